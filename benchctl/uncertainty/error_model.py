"""The errors in corrected S-parameters, stated before the data are looked at.

Each is a small error box at a port. With reflections ρ towards the analyser and ρ′ towards the
sample, and a transmission 1 + τ, a box at port 1 gives, to first order:

    δS11 = ρ + 2τ·S11 + ρ′·S11²      δS21 = S21·(τ + ρ′·S11)      δS22 = ρ′·S21·S12

A lossless box moves ε′ and leaves the loss alone, and a shunt step at each flange looks just like
more sample. No fit can find such errors, so the data may show them to be larger than stated, but
never smaller. The residual terms ripple over the band, and their size is measured either way.
"""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real, from_decibels, power, traces, two_port
from benchctl.physics.constants import DB_PER_NEPER
from benchctl.physics.guides import Guide
from benchctl.spec.repeatability import Repeatability
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Error

Source = Callable[[Real, Complex], Iterable[Error]]
"""From some of a sweep's frequencies, and S at them, to errors in that S."""

CALIBRATION, RECONNECTION, DRIFT = "calibration", "reconnection", "drift"
JOINT_LOSS, BEAM = "loss in the joints", "the beam"
SMOOTH, RIPPLE, FINE_RIPPLE = "residual terms", "residual ripple", "fine ripple"
DISCREPANCY = "discrepancy"
MEASURED_TERMS = (SMOOTH, RIPPLE, FINE_RIPPLE, DISCREPANCY)
"""Those that leave their mark in the misfit, and may therefore prove smaller than stated."""
MISFIT = "model misfit"
"""Their one name in a budget."""
SIZED_TERMS = (
    dict.fromkeys((SMOOTH, DISCREPANCY), (1.0, 0.04))
    | dict.fromkeys((RIPPLE, FINE_RIPPLE), (1.0, 0.15))
    | dict.fromkeys((CALIBRATION, RECONNECTION, DRIFT), (12.0, 0.04))
)
"""The errors whose size the data may change: how many observations the stated size is worth, and
the share of the data to which its patterns may grow. They are first-order forms in the measured S,
and if they were larger they could cancel it. A miss beyond that is left to the scatter."""

Group = tuple[str, Hashable]
Scales = dict[Group, float]
"""Each group's measured size, over its stated one."""

_HALF_CYCLES = np.arange(2, 8)
"""Over the band, in ``RIPPLE``. Fewer are ``SMOOTH``, and more are ``FINE_RIPPLE``."""
_FINE_CELLS = 24


def group_of(error: Error) -> Group | None:
    """The errors that have one size with this one; None if the data cannot change its size.

    Reflection and transmission ripple apart. A calibration's noise is known from its traces.
    """
    if error.term in MEASURED_TERMS:
        return error.term, error.key
    return (error.term, None) if error.common and error.term in SIZED_TERMS else None


class _Boxes:
    """δS of a two-port, from an error box at either port."""

    def __init__(self, s: Complex) -> None:
        self.unit = np.zeros((2, 3, *s.shape), dtype=complex)
        """For each port, δS by ρ, by ρ′ and by τ."""
        for port, (outer, inner, through) in enumerate(self.unit):
            outer[:, port, port] = 1
            inner[...] = s[:, :, port, None] * s[:, None, port, :]
            through[:, port, :] += s[:, port, :]
            through[:, :, port] += s[:, :, port]

    def patterns(self, kinds: list[tuple[complex, complex, complex]], sizes: Real) -> Complex:
        """At each port, each kind of box (ρ, ρ′, τ), with each row of ``sizes``."""
        of_kind = np.array(kinds) @ self.unit.reshape(2, 3, -1)
        sized: Complex = of_kind[:, :, None] * sizes.repeat(4, axis=-1)
        return sized.reshape(-1, *self.unit.shape[2:])


_SHUNT, _SERIES, _STEP = (-1j, -1j, -1j), (1j, 1j, -1j), (1 + 0j, -1 + 0j, 0j)
_GAIN, _DELAY = (0j, 0j, 1 + 0j), (0j, 0j, -1j)


@dataclass(frozen=True, eq=False)
class Band:
    """A sweep in a line, which sets how each error changes with frequency."""

    frequency: Real
    guide: Guide

    def rise(self, frequency: Real) -> Real:
        """1 at the top of the sweep."""
        share: Real = frequency / self.frequency[-1]
        return share

    def waves(self, frequency: Real, half_cycles: Real) -> Real:
        """Chebyshev polynomials over the sweep's points, with an RMS of about 1."""
        place = (np.searchsorted(self.frequency, frequency) + 0.5) / len(self.frequency)
        waves: Real = np.cos(half_cycles[:, None] * np.arccos(2 * place - 1))
        return waves * np.where(half_cycles > 0, 2**0.5, 1)[:, None]


def joints(size: Repeatability, term: str, connection: Hashable, band: Band) -> Source:
    """A small shunt susceptance, stretch and loss at each port, the same for one ``connection``."""

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        rise, beta = band.rise(frequency)[None], band.guide.at(frequency).gamma0.imag[None]
        boxes = _Boxes(s)
        step = boxes.patterns([_SHUNT], from_decibels(size.reflection) * rise)
        stretch = boxes.patterns([_DELAY], size.length * beta)
        loss = boxes.patterns([_GAIN], size.loss / DB_PER_NEPER + 0 * rise)
        yield Error(term, connection, np.concatenate([step, stretch]))
        yield Error(JOINT_LOSS, connection, loss)

    return errors


def drift(size: Repeatability, seconds: float, band: Band, key: Hashable = "steady") -> Source:
    """Each port's gain and phase, changing at a steady but unknown rate for ``seconds``."""

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        rise, boxes = band.rise(frequency)[None], _Boxes(s)
        gain = boxes.patterns([_GAIN], size.gain_drift / DB_PER_NEPER + 0 * rise)
        phase = boxes.patterns([_DELAY], math.radians(size.phase_drift) * rise)
        yield Error(DRIFT, key, np.concatenate([gain, phase]) * (seconds / 3600))

    return errors


def verified_drift(grid: Real, standard: Complex, change: Complex) -> Source:
    """Any share of the ``change`` that a ``standard`` showed when it was measured again.

    A change in its transmission or strong reflections is one of tracking, and the rest is one of
    directivity. A thru cannot show how its change is split between the ports.
    """
    strong = np.abs(standard) > 0.5
    relative = np.where(strong, change / np.where(strong, standard, 1), 0)
    outer = np.where(strong, 0, change)[:, [0, 1], [0, 1]].T
    through = (relative[:, [0, 1], [0, 1]].T + relative[:, 1, 0] + relative[:, 0, 1]) / 2

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        sizes = np.array([np.interp(frequency, grid, one) for one in (*outer, *through / 2**0.5)])
        unit = _Boxes(s).unit
        found = np.concatenate([unit[:, 0], unit[:, 2]]) * sizes[..., None, None]
        yield Error("drift, as verified", 0, found)

    return errors


def lossless_residual(level: float, band: Band) -> Source:
    """What the joints and sizes of a calibration's standards leave: an RMS of ``level`` dB."""

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        shapes = band.waves(frequency, np.arange(2)) * [[0.9**0.5], [0.1**0.5]]
        size, boxes = from_decibels(level) / 3**0.5 * shapes, _Boxes(s)
        reactive = boxes.patterns([_SHUNT, _SERIES], size * band.rise(frequency))
        steps = boxes.patterns([_STEP], size)
        yield Error(CALIBRATION, "lossless", np.concatenate([reactive, steps]))

    return errors


def residual_terms(level: float, band: Band) -> Source:
    """Directivity, match and tracking that are each in error by an RMS of ``level`` dB.

    A third of the power is smooth, a third ripples a few times over the band, and a third faster.
    """
    size = from_decibels(level) / 3**0.5

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        s11, s21, s12, s22 = traces(s)
        slow = band.waves(frequency, np.arange(2)) * (size / 2)
        kinds = [(1 + 0j, 0j, 0j), (0j, 1 + 0j, 0j), (0j, 0j, 0.5 + 0j)]
        smooth = _Boxes(s).patterns(kinds, slow)
        yield Error(SMOOTH, "terms", np.concatenate([smooth, 1j * smooth]))

        # Ripples are taken to be independent in the three traces that a reciprocal slab has.
        zero, passed = 0 * s11, power(s21 * s12)
        front, back = (np.sqrt(1 + power(r) + power(r) ** 2 + passed) for r in (s11, s22))
        through = np.sqrt(0.5 + power(s11) + power(s22))
        parts = {
            "reflection": [two_port(front, zero, zero, zero), two_port(zero, zero, zero, back)],
            "transmission": [two_port(zero, s21 * through, s12 * through, zero)],
        }
        waves = band.waves(frequency, _HALF_CYCLES) / len(_HALF_CYCLES) ** 0.5
        waves = two_port(waves, waves, waves, waves)
        for key, shapes in parts.items():
            both = np.concatenate([shapes, 1j * np.array(shapes)]) * (size / 2**0.5)
            yield Error(RIPPLE, key, (both[:, None] * waves).reshape(-1, *s.shape))
            yield Error(FINE_RIPPLE, key, both, _FINE_CELLS)

        # The discrepancy turns and tilts each trace alone. It cannot scale one, or it could explain
        # any data away.
        level, slope, bend = band.waves(frequency, np.arange(3)) * (size / 4)
        gains = np.array([1j * level, slope, 1j * slope, bend / 2, 1j * bend / 2])
        alone = {
            "reflection": [two_port(s11, zero, zero, zero), two_port(zero, zero, zero, s22)],
            "transmission": [two_port(zero, s21, s12, zero)],
        }
        for key, shapes in alone.items():
            patterns = np.array(shapes)[:, None] * gains[..., None, None]
            yield Error(DISCREPANCY, key, patterns.reshape(-1, *s.shape))

    return errors


def unexplained(size: Complex, band: Band) -> list[Error]:
    """What a model misses of traces that are not S-parameters, each a column of ``size``.

    It tilts, ripples and ripples fast. It has no level, or it could explain any data away.
    """
    alone = np.eye(size.shape[1])[:, None] * size / 6**0.5
    both = np.concatenate([alone, 1j * alone])

    def waves(half_cycles: Real) -> Complex:
        shapes = band.waves(band.frequency, half_cycles) / len(half_cycles) ** 0.5
        patterns: Complex = (both[:, None] * shapes[..., None]).reshape(-1, *size.shape)
        return patterns

    return [
        Error(DISCREPANCY, 0, waves(np.arange(1, 3))),
        Error(RIPPLE, 0, waves(_HALF_CYCLES[1:])),
        Error(FINE_RIPPLE, 0, both, _FINE_CELLS),
    ]


def wall_loss(guide: Guide, length: float) -> Source:
    """The loss along a holder whose walls were not measured."""
    share = defaults.NAMED_WALLS if guide.resistivity else defaults.UNNAMED_WALLS
    walled = replace(guide, resistivity=guide.resistivity or defaults.WALL_RESISTIVITY)

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        nepers = share * length * walled.at(frequency).gamma0.real
        yield Error("wall loss", 0, (s * nepers[:, None, None])[None])

    return errors


def beam(band: Band) -> Source:
    """In free space, what a sample that is not quite flat and square deflects or defocuses.

    Stray waves tilt a weak transmission over the band, and so change the delay that counts its
    turns. They are taken to be under a third of it.
    """

    def errors(frequency: Real, s: Complex) -> Iterable[Error]:
        back, through = defaults.BEAM_REFLECTION, defaults.BEAM_TRANSMISSION
        shares = np.array(
            [[[back, 0], [0, back]], [[back / 2, 0], [0, -back / 2]], [[0, through], [through, 0]]]
        )
        yield Error(BEAM, 0, shares[:, None] * s)
        stray = np.fmin(from_decibels(defaults.BEAM_STRAY_DB) / (np.abs(s) + 1e-300), 1 / 3)
        tilt = s * stray * (1 - np.eye(2)) * band.waves(frequency, np.ones(1))[0, :, None, None]
        yield Error(BEAM, "stray", np.array([tilt, 1j * tilt]))

    return errors
