"""A stretch of a trace as a sum of resonances on a smooth background, behind a cable.

    S(f) = exp(-2πjfτ) · (background(f) + Σ d / (1 + 2j·(f - centre) / width))

Only τ and the poles are searched for: the rest is linear (variable projection). |S|² is a sum over
the same poles, so magnitudes alone are fitted in the same way. Points are weighted as in NPL report
MAT 58, so that each part of the wanted resonance's circle counts alike.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from benchctl.arrays import Complex, Real, rms

_MOST_POLES, _HIGHEST_DEGREE = 4, 2
_RICHER = 0.5
"""A further term must cut the square of the misfit that is not noise to this share."""
_CABLE = 0.95
"""A delay must cut the misfit to this share."""
_EXACT = 1e-4
"""Of the resonance's height: a misfit that no further term need explain."""
_TURNS = np.linspace(-3, 3, 145)
"""Of the cable's phase across the stretch, on each side of the trace's own mean."""


class Pole(NamedTuple):
    centre: float
    width: float
    """Between the half-power points. Both are in hertz."""

    def lorentzian(self, frequency: Real) -> Complex:
        return np.asarray(1 / (1 + 2j * (frequency - self.centre) / self.width))

    def overlaps(self, other: "Pole") -> bool:
        """True if no trace could tell the two apart."""
        apart = math.hypot(self.centre - other.centre, (self.width - other.width) / 2)
        return apart < min(self.width, other.width) / 3


@dataclass(frozen=True, eq=False)
class Stretch:
    frequency: Real
    trace: Complex
    has_phase: bool
    around: Pole
    """Roughly, the wanted resonance."""

    @cached_property
    def x(self) -> Real:
        """Frequency, in spans from the wanted resonance."""
        return np.asarray((self.frequency - self.around.centre) / np.ptp(self.frequency))

    @cached_property
    def emphasis(self) -> Real:
        return np.abs(self.around.lorentzian(self.frequency))

    @cached_property
    def gain(self) -> Real:
        """The change in what is fitted for a unit change in S. It is 2|S| if |S|² is fitted."""
        size = np.abs(self.trace)
        return np.ones(len(size)) if self.has_phase else 2 * np.maximum(size, 0.1 * size.max())


class Model:
    """The best fit that has these poles, the wanted one first, and a background of this ``degree``.

    ``turns`` is the cable's phase across the stretch; None for a model with no cable.
    """

    def __init__(
        self, stretch: Stretch, poles: list[Pole], turns: float | None, degree: int
    ) -> None:
        self.stretch, self.poles, self.turns, self.degree = stretch, poles, turns, degree
        self._terms = _terms(stretch, poles, degree)
        self._cable = 1.0 if turns is None else np.exp(-2j * np.pi * turns * stretch.x)
        wanted = stretch.trace / self._cable if stretch.has_phase else np.abs(stretch.trace) ** 2
        weight = stretch.emphasis / stretch.gain
        self._sizes = np.linalg.lstsq(self._terms * weight[:, None], wanted * weight)[0]
        self.residual: Complex = (wanted - self._terms @ self._sizes) / stretch.gain

    @property
    def fitted(self) -> Complex:
        total = self._terms @ self._sizes
        return np.asarray(total * self._cable if self.stretch.has_phase else _root(total) + 0j)

    @cached_property
    def misfit(self) -> float:
        return rms(self.residual * self.stretch.emphasis) / rms(self.stretch.emphasis)

    @cached_property
    def noise(self) -> float:
        """The part of the misfit that changes from each point to the next."""
        emphasis = self.stretch.emphasis[1:-1]
        return rms(np.diff(self.residual, 2) * emphasis) / rms(emphasis) / 6**0.5

    @property
    def distortion(self) -> float:
        """The part that does not."""
        return math.sqrt(max(self.misfit**2 - self.noise**2, 0))

    def circle(self, index: int = 0) -> tuple[float, float]:
        """A pole's diameter, and |S| at its centre if it were not there.

        Magnitudes fit two circles. This is the smaller, which is that of weak coupling.
        """
        at = np.argmin(np.abs(self.stretch.frequency - self.poles[index].centre))
        own = [index] if self.stretch.has_phase else [index, index + len(self.poles)]
        rest = np.delete(self._terms[at], own) @ np.delete(self._sizes, own)
        if self.stretch.has_phase:
            return float(abs(self._sizes[index])), float(abs(rest))
        even, odd = self._sizes[own]
        swing = math.hypot(even, odd) / 2
        highest, lowest = _root(max(rest, 0) + even / 2 + np.array([swing, -swing]))
        return float(highest - lowest), float(_root(rest))

    @property
    def depth(self) -> float:
        """1 - Re(S/S_D) at the wanted pole's centre, with S_D the response without it."""
        detuned = self.circle()[1] + 1e-100
        if not self.stretch.has_phase:
            return float(1 - _root(detuned**2 + self._sizes[0]) / detuned)
        at = np.argmin(np.abs(self.stretch.frequency - self.poles[0].centre))
        rest = self._terms[at, 1:] @ self._sizes[1:]
        return float(-(self._sizes[0] * np.conj(rest)).real / detuned**2)

    def refined(self) -> "Model":
        from scipy.optimize import least_squares

        @lru_cache(maxsize=1)
        def model(*parameters: float) -> Model:
            return self._with(np.array(parameters))

        def residual(parameters: Real) -> Real:
            return np.asarray(model(*parameters).residual * self.stretch.emphasis).view(float)

        def jacobian(parameters: Real) -> Real:
            return model(*parameters)._jacobian()

        found = least_squares(
            residual, self._parameters, jacobian, method="lm", x_scale=1.0, ftol=1e-4, max_nfev=30
        )
        return self._with(found.x)

    def uncertainty(self) -> Real:
        """Standard uncertainties of the wanted pole's centre and width.

        They include how far one more term in the background moves it, beyond what noise would.
        """
        richer = with_best_delay(self.stretch, self.poles, self.degree + 1).refined()
        moved = np.subtract(richer.poles[0], self.poles[0])
        return np.asarray(
            np.sqrt(self._scatter() ** 2 + np.fmax(moved**2 - richer._scatter() ** 2, 0))
        )

    def _scatter(self) -> Real:
        parts = 2 if self.stretch.has_phase else 1
        answer = np.linalg.pinv(self._jacobian())[:2] * np.repeat(self.stretch.emphasis, parts)
        # A misfit that is smooth has fewer independent points than the trace.
        alike = min((self.distortion / (self.misfit + 1e-300)) ** 2, 0.9)
        sigma = self.misfit * math.sqrt((1 + alike) / (1 - alike) / parts)
        u = sigma * np.linalg.norm(answer, axis=1)
        return np.asarray(u * [self.stretch.around.width, self.poles[0].width])

    @property
    def _parameters(self) -> Real:
        """Each pole's offset and the logarithm of its width, and then any turns."""
        centre, width = self.stretch.around
        pairs = [((p.centre - centre) / width, math.log(p.width / width)) for p in self.poles]
        return np.append(pairs, [] if self.turns is None else [self.turns])

    def _with(self, values: Real) -> "Model":
        centre, width = self.stretch.around
        pairs = values[: 2 * len(self.poles)].reshape(-1, 2)
        poles = [Pole(centre + a * width, width * math.exp(np.clip(b, -9, 9))) for a, b in pairs]
        return Model(self.stretch, poles, None if self.turns is None else values[-1], self.degree)

    def _jacobian(self) -> Real:
        """Of the weighted residual, less what the linear terms take up (Kaufman's form)."""
        stretch, count = self.stretch, len(self.poles)
        sizes = self._sizes[:count] - (0 if stretch.has_phase else 1j * self._sizes[count:][:count])
        slopes = []
        for pole, size in zip(self.poles, sizes, strict=True):
            shape = pole.lorentzian(stretch.frequency)
            by_centre = 2j * shape**2 * stretch.around.width / pole.width
            slopes += [-size * by_centre, -size * shape * (1 - shape)]
        if self.turns is not None:
            slopes.append(2j * np.pi * stretch.x * stretch.trace / self._cable)
        weight = (stretch.emphasis / stretch.gain)[:, None]
        moved = np.transpose(slopes if stretch.has_phase else np.real(slopes)) * weight
        moved -= self._terms * weight @ np.linalg.lstsq(self._terms * weight, moved)[0]
        return np.ascontiguousarray(moved.T).view(float).T


def fit_poles(stretch: Stretch, others: list[Pole]) -> Model:
    """The simplest model that explains the stretch, with the ``others`` that are known of."""
    best = _fit_from(stretch, [stretch.around, *others][:_MOST_POLES], 0)
    chance = best.noise * (16 / len(stretch.x)) ** 0.25
    while best.distortion > max(chance, _EXACT * best.circle()[0]):
        better = best
        if best.degree < _HIGHEST_DEGREE:
            better = _fit_from(stretch, best.poles, best.degree + 1)
        if better.distortion > chance and len(best.poles) < _MOST_POLES:
            more = _fit_from(stretch, [*best.poles, _largest_bump(best)], best.degree)
            better = more if more.misfit < better.misfit and _resolved(more) else better
        if better.distortion**2 >= _RICHER * best.distortion**2 or better.misfit >= best.misfit:
            break
        best = better
    if best.turns is None or abs(best.turns) > 1:
        return best
    plain = Model(stretch, best.poles, None, best.degree).refined()
    return best if best.misfit < _CABLE * plain.misfit else plain


def with_best_delay(stretch: Stretch, poles: list[Pole], degree: int = 0) -> Model:
    """The poles stay as they are. The delay is scanned, because it has many false minima."""
    if not stretch.has_phase:
        return Model(stretch, poles, None, degree)
    trace, x = stretch.trace, stretch.x
    steps = trace[1:] * trace[:-1].conj()
    spacing = np.average(np.diff(x), weights=np.abs(steps) + 1e-300)
    mean = -np.angle(steps.sum()) / (2 * np.pi * spacing)
    # The square of a Lorentzian takes up a small error in its pole.
    terms = np.column_stack(
        [_terms(stretch, poles, 0), poles[0].lorentzian(stretch.frequency) ** 2]
    )
    turned = trace * np.exp(2j * np.pi * np.outer(mean + _TURNS, x))
    explained = np.linalg.norm(turned @ np.linalg.qr(terms)[0].conj(), axis=1)
    return Model(stretch, poles, float(mean + _TURNS[np.argmax(explained)]), degree)


def _fit_from(stretch: Stretch, poles: list[Pole], degree: int) -> Model:
    return with_best_delay(stretch, poles, degree).refined()


def _terms(stretch: Stretch, poles: list[Pole], degree: int) -> Complex:
    shapes = [pole.lorentzian(stretch.frequency) for pole in poles]
    if not stretch.has_phase:
        shapes = [shape.real for shape in shapes] + [shape.imag for shape in shapes]
    return np.column_stack([*shapes, *(stretch.x**n for n in range(degree + 1))])


def _largest_bump(model: Model) -> Pole:
    """Where one more resonance would explain the most."""
    frequency, total = model.stretch.frequency, np.cumsum(np.append(0, model.residual))
    bumps = []
    for points in 2 ** np.arange(1, int(math.log2(len(frequency))) - 1):
        gain = np.abs(total[points:] - total[:-points]) ** 2 / points
        low, high = frequency[np.argmax(gain) + np.array([0, points - 1])]
        bumps.append((gain.max(), Pole((low + high) / 2, high - low)))
    return max(bumps)[1]


def _resolved(model: Model) -> bool:
    """False if a pole only takes up a stray point, or the shape of another."""
    poles, step = model.poles, np.median(np.diff(model.stretch.frequency))
    return all(
        pole.width > step and not any(map(pole.overlaps, poles[:at]))
        for at, pole in enumerate(poles)
    )


def _root(power: Real) -> Real:
    return np.asarray(np.sqrt(np.maximum(power, 0)))
