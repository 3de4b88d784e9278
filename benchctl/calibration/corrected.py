"""Corrected S-parameters, together with what is known about their errors."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from benchctl.arrays import Complex, Mask, Real, is_measured
from benchctl.errors import InputError
from benchctl.files.measurement import Measurement
from benchctl.physics.guides import Guide
from benchctl.physics.noise import FEWEST_POINTS, two_port_noise
from benchctl.results.findings import Finding
from benchctl.results.result import Section
from benchctl.spec.repeatability import Repeatability
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, Error, merged
from benchctl.uncertainty.error_model import (
    RECONNECTION,
    Band,
    Scales,
    Source,
    drift,
    group_of,
    joints,
    lossless_residual,
    residual_terms,
)
from benchctl.units import show_band

Corrector = Callable[[Complex], Complex]


def unchanged(s: Complex) -> Complex:
    return s


@dataclass(frozen=True, eq=False)
class Calibration:
    """A solved calibration. The default is one made elsewhere, of which nothing is known."""

    correct: Corrector = unchanged
    """Raw S to corrected S, on the full grid."""
    residual: Source | None = None
    """The errors that the standards' own errors leave in corrected data."""
    planes: Literal["faces", "centre"] = "faces"
    findings: tuple[Finding, ...] = ()
    """Passed on to every result that rests on this calibration."""
    not_included: tuple[str, ...] = ()
    section: Section | None = None
    approximate: bool = False
    """True if ``residual`` leaves out errors that the method itself makes."""
    needs_gate: bool = False

    def after(self, first: "Calibration") -> "Calibration":
        """As a second tier. It corrects what errors the first leaves, so they are not carried."""
        return replace(
            self,
            correct=lambda raw: self.correct(first.correct(raw)),
            findings=(*first.findings, *self.findings),
        )


@dataclass(frozen=True, eq=False)
class Corrected:
    name: str
    frequency: Real
    s: Complex
    calibration: Calibration = field(default_factory=Calibration)
    sources: tuple[Source, ...] = ()
    """Errors beyond trace noise and the calibration's."""
    known_noise: Real | None = None
    """The noise, if the trace is no longer a fair witness to it."""
    stated_errors: bool = False
    """True if a file gave the uncertainty of its own values."""
    joints_known: bool = False
    """True if ``sources`` already hold the errors of connecting it."""
    scales: Scales = field(default_factory=dict)
    """How large the errors have proved to be."""
    z0: float = 50.0
    """The impedance that its file is labelled with."""
    measured: Mask | None = None
    """Which traces hold data, if a zero does not show it: a corrected thru reflects exactly 0."""

    @classmethod
    def of(cls, data: Measurement) -> "Corrected":
        """A file's data, without any point at DC."""
        stated = () if data.u_magnitude is None else (_stated_errors(data),)
        return cls(
            data.source,
            data.frequency,
            data.s,
            sources=stated,
            stated_errors=bool(stated),
            z0=data.z0,
        ).only(data.frequency > 0)

    @cached_property
    def noise(self) -> Real:
        """RMS trace noise on each element of ``s``."""
        return two_port_noise(self.s) if self.known_noise is None else self.known_noise

    def with_error_model(
        self, guide: Guide, residual: float | None, size: Repeatability, connection: Hashable
    ) -> "Corrected":
        """With an allowance for every error of which nothing is known yet.

        ``residual`` is in dB, and ``connection`` tells this measurement from others of its set.
        """
        band, calibration = Band(self.frequency, guide), self.calibration
        modelled = calibration.residual is not None and not calibration.approximate
        usual = defaults.MODELLED_RESIDUAL_DB if modelled else defaults.RESIDUAL_DB
        level = usual if residual is None else residual
        more = [residual_terms(level, band)]
        if not (modelled or self.stated_errors) or residual is not None:
            more.append(lossless_residual(level, band))
        if calibration.residual is None:
            more.append(drift(size, defaults.AGE, band, ("since the calibration", connection)))
        if not self.joints_known:
            size = size.defaulting_to(reflection=level, loss=defaults.JOINT_LOSS_DB)
            more.append(joints(size, RECONNECTION, connection, band))
        return replace(self, sources=(*self.sources, *more), joints_known=True)

    def in_a_set(self, size: Repeatability, connection: Hashable) -> "Corrected":
        """One of several traces in coax that calibrate each other, so that only changes count."""
        if self.joints_known:
            return self
        band = Band(self.frequency, Guide())
        more = joints(size, RECONNECTION, connection, band)
        ageing = drift(size, defaults.BETWEEN_TRACES, band, connection)
        return replace(self, sources=(*self.sources, more, ageing), joints_known=True)

    def scaled(self, scales: Scales) -> "Corrected":
        both = {key: size * self.scales.get(key, 1.0) for key, size in scales.items()}
        return replace(self, scales=self.scales | both, known_noise=self.noise)

    def filtered(self, s: Complex) -> "Corrected":
        """With a gated or smoothed ``s``, which is not credited with the noise it has lost."""
        return replace(self, s=s, known_noise=self.noise)

    def only(self, keep: Mask) -> "Corrected":
        if keep.all():
            return self
        if not keep.any():
            raise InputError(f"{self.name} has no usable frequency")
        return replace(
            self, frequency=self.frequency[keep], s=self.s[keep], known_noise=self.noise[keep]
        )

    def within(self, band: tuple[float, float] | None) -> "Corrected":
        if band is None:
            return self
        keep = (self.frequency >= band[0] * (1 - 1e-9)) & (self.frequency <= band[1] * (1 + 1e-9))
        if not keep.any():
            swept = show_band(self.frequency[0], self.frequency[-1])
            raise InputError(f"the band {show_band(*band)} holds no point of the data ({swept})")
        return self.only(keep)

    def errors(self, frequency: Real, noise_term: str = "trace noise") -> list[Error]:
        """Those of S, at some of its frequencies."""
        index = np.searchsorted(self.frequency, frequency)
        s, noise = self.s[index], self.noise[index]
        if len(self.s) < FEWEST_POINTS and not (noise.any() or self.stated_errors):
            noise_term, noise = "noise, assumed for a short sweep", noise + defaults.NOISE
        sources = filter(None, [*self.sources, self.calibration.residual])
        found = [Error.noise(noise_term, id(self), noise)]
        found += (error for source in sources for error in source(frequency, s))
        measured = is_measured(self.s) if self.measured is None else self.measured
        return [one.times(measured * self._scale_of(one)) for one in merged(found)]

    def _scale_of(self, error: Error) -> float:
        group = group_of(error)
        return 1.0 if group is None else self.scales.get(group, 1.0)

    def drawn(self, draw: Draw, noise_term: str = "trace noise") -> Complex:
        """S at the draw's points, with the draw's errors."""
        errors = draw.added(id(self), lambda: self.errors(draw.frequency, noise_term))
        s: Complex = self.s[draw.index(self.frequency)] + errors
        return s


def _stated_errors(data: Measurement) -> Source:
    """A file gives no correlations, so its errors are taken as common to the band and to both
    directions: the case in which nothing averages away."""
    zero = np.zeros(data.s.shape)
    u_magnitude, u_phase = (zero if u is None else u for u in (data.u_magnitude, data.u_phase))
    reflection = np.eye(data.s.shape[1], dtype=bool)

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        index = np.searchsorted(data.frequency, frequency)
        parts = (np.exp(1j * np.angle(s)) * u_magnitude[index], 1j * s * u_phase[index])
        patterns = [part * where for part in parts for where in (reflection, ~reflection)]
        yield Error("stated in the file", id(data), np.array(patterns))

    return errors
