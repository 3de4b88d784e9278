"""What a measurement of the empty holder says about its length and loss."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real, from_decibels, rms, spread
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics.guides import Guide
from benchctl.physics.noise import FEWEST_POINTS
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail
from benchctl.spec.fixture import Fixture
from benchctl.techniques.slab.signal_to_noise import signal_to_noise
from benchctl.techniques.slab.solver.geometry import (
    WIDEST_MISTAKE,
    Geometry,
    Usable,
    mean_transmission,
    transmits,
    unwrapped_log,
)
from benchctl.techniques.slab.solver.placement import shortest_holder
from benchctl.techniques.slab.solver.position import alignments, polish
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, Error
from benchctl.uncertainty.error_model import Scales
from benchctl.uncertainty.objective import Measurement, Model, Objective, Parameter, Values

_TRIAL_RESISTIVITY = 1e-8
_POINTS = 64


@dataclass(frozen=True)
class EmptyHolder:
    guide: Guide
    """With the wall resistivity that explains the loss, if the guide has walls."""
    length: float
    path_loss: float
    misfit: float
    """RMS difference between the measurement and a plain empty line."""

    def fill(self, geometry: Geometry) -> Geometry:
        return replace(geometry, guide=self.guide, holder=self.length, path_loss=self.path_loss)


def find_holder(frequency: Real, t: Complex, guide: Guide, expected: float) -> EmptyHolder:
    """Fit an empty line to ``t``. ``expected`` settles the whole turns on a very narrow band."""
    beta = guide.at(frequency).gamma0.imag
    turn = 2 * np.pi / beta.mean()
    if np.ptp(beta) > 0.02 * beta.mean():
        expected = -float(np.polyfit(beta, unwrapped_log(t, frequency).imag, 1)[0])
    return fit_holder(frequency, t, guide, alignments(t, beta, expected, 3 * turn)[0].length)


def fit_holder(frequency: Real, t: Complex, guide: Guide, length: float) -> EmptyHolder:
    """Fit an empty line to ``t``, from a ``length`` that is right to a fraction of a turn."""
    loss = -np.log(np.abs(t))
    trial = replace(guide, resistivity=_TRIAL_RESISTIVITY).at(frequency).gamma0
    # With the planes less than a radian apart, what loss there is cannot be the walls'.
    walled = (guide.g_series or guide.g_shunt) and length * trial.imag.max() > 1
    for _ in range(2):
        if walled:
            shape = trial.real * length
            scale = max(float(shape @ loss / (shape @ shape)), 0.0)
            guide = replace(guide, resistivity=_TRIAL_RESISTIVITY * scale**2)
        gamma = guide.at(frequency).gamma0
        length = polish(t, gamma.imag, length)
    path_loss = float(np.mean(loss - gamma.real * length))
    return EmptyHolder(guide, length, path_loss, rms(t - np.exp(-gamma * length - path_loss)))


_NOT_EMPTY = 0.1
"""An RMS difference from a plain line that no empty holder shows."""
_LEAST_SHORT = 0.7


class MeasuredHolder:
    def __init__(self, empty: Corrected, frequency: Real, stated: Geometry) -> None:
        """``frequency`` is the sample's grid, which the empty holder's need not match."""
        self._empty = empty.within((frequency[0] * (1 - 1e-6), frequency[-1] * (1 + 1e-6)))
        s = self._empty.s
        self._usable = usable = Usable.of(s)
        through = transmits(s, usable)
        if not (through or usable.reflection):
            raise InputError(f"the empty holder, {empty.name}, holds no measurement")
        self._passes = passes = 1 if through else 2
        """With a short at its end, the wave goes there and back."""
        found = find_holder(
            self._empty.frequency, self._wave(s), stated.guide, passes * stated.holder
        )
        self._found = replace(
            found, length=found.length / passes, path_loss=found.path_loss / passes
        )

    def _wave(self, s: Complex) -> Complex:
        """What has travelled along the holder."""
        if self._passes == 1:
            return mean_transmission(s, self._usable)
        return -self._reflection(s)

    def _reflection(self, s: Complex) -> Complex:
        return s[..., 0, 0] if self._usable.s11 else s[..., 1, 1]

    def fill(self, geometry: Geometry) -> Geometry:
        """``geometry`` with this holder's length and loss."""
        return self._found.fill(geometry)

    def length_by_width(self) -> float:
        """The change in the length that is found, over the share by which the guide is wider."""
        line = self._found.guide.at(self._empty.frequency)
        beta = line.gamma0.imag  # its change with that share is kc²/β
        return -self._found.length * line.guide.kc**2 / float(np.mean(beta**2))

    def width(self) -> tuple[float, float]:
        """The share by which the guide is wider than stated, and its standard uncertainty.

        A length turns the phase in proportion to β, and a width in proportion to 1/β.
        """
        found, index = self._found, spread(len(self._empty.s), _POINTS)
        frequency = self._empty.frequency[index]

        def predict(values: Values) -> Complex:
            line = replace(found.guide, kc=found.guide.kc / (1 + values["width"])).at(frequency)
            wave: Complex = np.exp(-line.gamma0 * values["length"] - values["loss"]) ** self._passes
            return wave

        errors = [
            replace(e, patterns=self._wave(e.patterns)) for e in self._empty.errors(frequency)
        ]
        parameters: dict[Hashable, Parameter] = {
            "width": Parameter(0.0, WIDEST_MISTAKE),
            "length": Parameter(found.length, 0.1 * abs(found.length) + 1e-3),
            "loss": Parameter(found.path_loss, 0.1),
        }
        objective = Objective([Measurement(self._wave(self._empty.s[index]), errors)])
        return objective.fit([Model(parameters, predict)], parameters).found("width")

    def errors(self, scales: Scales) -> list[Error]:
        """Those in its length (the real part, in mm) and its loss (the imaginary part, in Np).

        The fit is to the whole band, so what scatters from point to point averages away.
        """
        empty = self._empty.scaled(scales)
        index = spread(len(empty.s), _POINTS)
        t = self._wave(empty.s[index]) * self._passes
        beta = self._found.guide.at(empty.frequency[index]).gamma0.imag
        found = []
        if empty.calibration.residual is None:  # otherwise a sequence's repeatability states it
            lost = 1j * math.log(from_decibels(defaults.EMPTY_LOSS_DB))
            found.append(Error("the empty holder's loss", 0, np.array([lost])))
        for error in empty.errors(empty.frequency[index]):
            if error.common:
                change = -self._wave(error.patterns) / t
                both = change.imag @ beta / (beta @ beta) * 1e3 + 1j * change.real.mean(axis=-1)
                found.append(replace(error, patterns=both))
        return found

    @property
    def u_length(self) -> float:
        return float(sum(np.sum(e.patterns.real**2) for e in self.errors({})) ** 0.5 / 1e3)

    def drawn(self, geometry: Geometry, draw: Draw, scales: Scales) -> Geometry:
        """``geometry`` with a draw's errors in its length and loss."""

        def errors() -> list[Error]:
            return [replace(e, patterns=e.patterns[:, None]) for e in self.errors(scales)]

        longer, lossier = (np.ravel(draw.added(id(self), errors)) + 0j).view(float)[:2]
        return replace(
            geometry, holder=geometry.holder + longer / 1e3, path_loss=geometry.path_loss + lossier
        )

    def details(self) -> tuple[Detail, ...]:
        unknown = len(self._empty.s) < FEWEST_POINTS or self._empty.known_noise is not None
        if unknown or self._passes == 2:
            return ()
        return signal_to_noise(self._empty.s)[:1]

    def findings(self, fixture: Fixture, thickness: float) -> list[Finding]:
        found, name = self._found, self._empty.name
        reflection = float(np.median(np.abs(self._reflection(self._empty.s))))
        advice = "Check that the files are not swapped, and that the fixture is the right one."
        shorted = self._passes == 2
        plain = reflection > _LEAST_SHORT if shorted else reflection <= _NOT_EMPTY
        if found.misfit > _NOT_EMPTY or not plain:
            line = "line with a short" if shorted else "line"
            message = (
                f"'{name}' is not like an empty {fixture.label} {line}: "
                f"it differs by {found.misfit:.2g} and reflects {reflection:.2g}."
            )
            return [Finding(Code.HOLDER_NOT_EMPTY, message, advice)]
        stated = fixture.holder.value if fixture.holder else None
        if stated is not None and abs(found.length - stated) > 0.1 * max(stated, thickness):
            doubt = f"not the {stated * 1e3:.2f} mm that was stated"
        elif found.length < shortest_holder(thickness) and fixture.section.shape != "free-space":
            doubt = "which is less than the sample's thickness"
        else:
            return []
        message = f"The empty holder, '{name}', is {found.length * 1e3:.2f} mm long, {doubt}."
        return [Finding(Code.HOLDER_DIFFERS, f"{message} The measured length was used.", advice)]
