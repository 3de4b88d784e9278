"""Where the sample sits, and moving the reference planes onto its faces."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import (
    Complex,
    Index,
    Mask,
    Real,
    is_measured,
    logarithm,
    traces,
    two_port,
)
from benchctl.errors import InputError
from benchctl.physics.guides import Guide, Line

LEAKAGE = 3e-3
"""A transmission below this is crosstalk: there is a short in the way."""
WIDEST_MISTAKE = 0.03
"""A guide that differs from its stated width by a larger share is another guide."""


@dataclass(frozen=True)
class Geometry:
    """A slab between two reference planes."""

    guide: Guide
    thickness: float
    holder: float
    """Distance between the planes: zero if they meet, as after a free-space calibration."""
    offset: float | None = None
    """From plane 1 to the front face, if it is known."""
    path_loss: float = 0.0
    """Nepers lost between the planes that the guide's walls do not account for."""
    backing: Callable[[Real], Complex] | None = None
    """For a reflection alone, that of what ends the holder at plane 2. None is a short."""

    @property
    def gap(self) -> float:
        return self.holder - self.thickness

    @property
    def stated_shift(self) -> float:
        """How far past the middle ``offset`` puts the sample."""
        return 0.0 if self.offset is None else self.offset - self.gap / 2


@dataclass(frozen=True)
class Usable:
    """Which S-parameters hold a measurement."""

    s11: bool = True
    s21: bool = True
    s12: bool = True
    s22: bool = True

    @classmethod
    def of(cls, s: Complex) -> "Usable":
        return cls(*map(bool, traces(is_measured(s))))

    @property
    def transmission(self) -> bool:
        return self.s21 or self.s12

    @property
    def reflection(self) -> bool:
        return self.s11 or self.s22

    @property
    def both(self) -> bool:
        return self.reflection and self.transmission

    @property
    def without_reflection(self) -> "Usable":
        return replace(self, s11=False, s22=False)

    def require_transmission(self) -> None:
        if not self.transmission:
            raise InputError(
                "S21 and S12 were not measured (they are absent, zero or -200 dB); "
                "for a reflection alone, say what lies behind the sample with --backing short, "
                "which uses method 'scl' ('shorted: true' in a step); "
                "if the file's one trace is the transmission, give it as S21=FILE"
            )

    def mask(self) -> Mask:
        return np.array([[self.s11, self.s12], [self.s21, self.s22]])


@dataclass(frozen=True)
class Placement:
    shift: float = 0.0
    """From midway between the planes to the middle of the sample, towards port 2."""
    found: bool = False
    """True if the data fixed it; false if it was taken as given, or cannot be seen."""
    sign: int = 1
    """-1 if the calibration left both reflections with the wrong sign."""

    def moved(self, nominal: Geometry, drawn: Geometry) -> "Placement":
        """With the error in a stated offset, unless the data fixed the position."""
        if self.found or nominal.offset is None:
            return self
        return replace(self, shift=self.shift + drawn.stated_shift - nominal.stated_shift)


@dataclass(frozen=True)
class Faces:
    """Transmission and reflection at the sample's faces, averaged over the two directions."""

    t: Complex
    r: Complex | None

    def take(self, index: Index) -> "Faces":
        return Faces(self.t[index], None if self.r is None else self.r[index])


def mean_transmission(s: Complex, usable: Usable) -> Complex:
    _, s21, s12, _ = traces(s)
    mean: Complex = (s21 + s12) * 0.5 if usable.s21 and usable.s12 else s21 if usable.s21 else s12
    return mean


def transmits(s: Complex, usable: Usable) -> bool:
    """True if a transmission was measured, and is more than crosstalk."""
    return usable.transmission and bool(np.median(np.abs(mean_transmission(s, usable))) > LEAKAGE)


def to_faces(s: Complex, usable: Usable, line: Line, geometry: Geometry, at: Placement) -> Faces:
    """Take away the empty line on both sides of the sample."""
    s11, _, _, s22 = traces(s)
    gap = line.passage(-geometry.gap) * np.exp(geometry.path_loss)
    t = mean_transmission(s, usable) * gap
    if not usable.reflection:
        return Faces(t, None)
    turn = at.sign * line.passage(-2 * at.shift)
    front, back = s11 * (gap * turn), s22 * (gap / turn)
    if not (usable.s11 and usable.s22):
        return Faces(t, front if usable.s11 else back)
    # The root of S11·S22 is exactly independent of position. It takes its sign from the mean,
    # and gives way to the mean at a reflection null, where the two are mostly noise.
    mean, difference = (front + back) * 0.5, (front - back) * 0.5
    clear = np.abs(difference) < 0.3 * np.abs(mean)
    ratio = np.divide(difference, mean, out=np.zeros_like(mean), where=clear)
    return Faces(t, mean * np.sqrt(1 - ratio**2 + 0j))


def to_planes(r: Complex, t: Complex, line: Line, geometry: Geometry, at: Placement) -> Complex:
    """The S that a slab with this r and t shows at the reference planes."""
    gap = line.passage(geometry.gap) * np.exp(-geometry.path_loss)
    turn = at.sign * line.passage(-2 * at.shift)
    back, through = r * gap, t * gap
    return two_port(back / turn, through, through, back * turn)


def unwrapped_log(t: Complex, frequency: Real) -> Complex:
    """ln t with continuous phase.

    Each step is expected to follow the trace's own delay, so wide ones are not lost.
    """
    log = logarithm(t)
    steps, turned = np.diff(frequency), np.diff(log.imag)
    lag: Real | float = 0.0
    if len(t) > 2 and np.ptp(steps) < 0.01 * steps[0]:
        # A network only delays, so on an even grid a step of nearly a whole turn is still followed.
        lag = float(np.angle(np.vdot(t[1:], t[:-1])))
        lag += 2 * np.pi if lag < -np.pi / 4 else 0
    elif len(t) > 2:
        for share in (0.3, 0.5, 0.7, 0.85):  # the narrow steps vouch for the wider ones
            narrow = steps <= np.quantile(steps, share)
            followed = turned - 2 * np.pi * np.round((turned + lag) / (2 * np.pi))
            lag = -steps * followed[narrow].sum() / steps[narrow].sum()
    log.imag[1:] -= 2 * np.pi * np.cumsum(np.round((turned + lag) / (2 * np.pi)))
    return log
