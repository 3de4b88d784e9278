"""Fitting dispersion models, with no starting values.

ε∞, the strengths and the conductivity enter linearly, and are kept from going negative so that
the model is passive. Only times, centres and widths are searched for.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.physics.dispersion import (
    Drude,
    Lorentz,
    Relaxation,
    Shape,
    Spectrum,
    Wideband,
    conduction,
)

_BEYOND = math.log(30)
"""How far outside the band, in log f, a relaxation may lie."""
_STARTS = 12
_WORTH_A_POLE = 0.8
"""Another pole must cut the misfit to this share."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The data to be fitted. The misfit is in units of their uncertainties."""

    frequency: Real
    eps: Complex
    u_real: Real
    u_imag: Real
    conducting: bool = False
    least: float = 1.0
    """That ε∞ may be. Above a resonance that the model lacks, μ∞ can lie below 1."""

    def constant(self) -> Spectrum:
        return self._linear([])[0]

    def drude(self) -> Spectrum:
        def shapes(x: Real) -> list[Shape]:
            return [Drude(math.exp(x[0]))]

        low, high = np.log(self.frequency[[0, -1]]) + 3 * _BEYOND * np.array([-1, 1])
        starts = [[one] for one in np.linspace(low, high, 2 * _STARTS)[1:-1]]
        return self._linear(shapes(self._search(shapes, starts, [low], [high])))[0]

    def lorentz(self, poles: int) -> Spectrum:
        """Each resonance is started where the others leave the most loss unexplained."""

        def shapes(x: Real) -> list[Shape]:
            return [Lorentz(*pair) for pair in sorted(np.exp(x).reshape(-1, 2).tolist())]

        low, high = np.log(self.frequency[[0, -1]])
        found, left = np.zeros(0), self.eps
        for count in range(1, poles + 1):
            peak = math.log(self.frequency[(left.imag / self.u_imag).argmin()])
            deepest = math.log(self.frequency[left.imag.argmin()])
            centres = [peak, deepest, *np.linspace(low - 1, high + 1, _STARTS)]
            starts = [[*found, at, at + share] for at in centres for share in range(-7, 2)]
            bounds = [low - _BEYOND, low - 12] * count, [high + _BEYOND, high + 2 * _BEYOND] * count
            found = self._search(shapes, starts, *bounds)
            left = self.eps - self._linear(shapes(found))[0](self.frequency)
        return self._linear(shapes(found))[0]

    def djordjevic_sarkar(self, low: float, high: float) -> Spectrum:
        return self._linear([Wideband(low, high)])[0]

    def cole_cole(self) -> Spectrum:
        def shapes(x: Real) -> list[Shape]:
            return [Relaxation(math.exp(x[0]), float(x[1]))]

        shortest, longest = self._times
        starts = [[time, alpha] for time in self._trial_times for alpha in (0.05, 0.4, 0.8)]
        return self._linear(shapes(self._search(shapes, starts, [shortest, 0], [longest, 0.98])))[0]

    def debye(self, poles: int, exactly: bool) -> Spectrum:
        """Poles are added one by one: ``exactly`` so many, or for as long as they help."""

        def shapes(x: Real) -> list[Shape]:
            return [Relaxation(math.exp(time)) for time in np.sort(x)[::-1]]

        times, before = np.zeros(0), math.inf
        for count in range(1, poles + 1):
            starts = [[*times, time] for time in self._trial_times]
            starts.append(list(np.linspace(*self._times, count + 2)[1:-1]))
            more = self._search(shapes, starts, *([end] * count for end in self._times))
            misfit = float(np.sqrt(np.mean(self._linear(shapes(more))[1] ** 2)))
            if not exactly and (misfit > _WORTH_A_POLE * before or before < 0.1):
                break
            times, before = more, misfit
        return self._linear(shapes(times))[0]

    def uncertainty_of(
        self, figures: Callable[[Spectrum], Real], model: Spectrum, common: Complex, scatter: Real
    ) -> Real:
        """Of some ``figures`` of the fitted ``model``, to first order.

        ``common`` has a row for each error that the band shares. ``scatter`` holds the variances of
        ε′ and of ε″ at each point, which are taken to be no less than the model's own miss.
        """
        others, here = list(_nudged(model, self.conducting)), model(self.frequency)
        slopes = np.array([self._weighted(one(self.frequency) - here) for one in others])
        sizes = np.linalg.norm(slopes, axis=1, keepdims=True) + 1e-300
        moved = np.array([figures(one) - figures(model) for one in others]) / sizes
        gain = np.linalg.pinv(slopes / sizes, rcond=1e-9) @ moved
        own = np.maximum(
            np.ravel(scatter / np.array([self.u_real, self.u_imag]) ** 2),
            self._weighted(self.eps - here) ** 2,
        )
        shared = np.array([self._weighted(row) for row in common]).reshape(-1, len(own)) @ gain
        u: Real = np.sqrt(own @ gain**2 + (shared**2).sum(axis=0))
        return u

    @property
    def _times(self) -> tuple[float, float]:
        """The range of log τ."""
        longest, shortest = -np.log(2 * math.pi * self.frequency[[0, -1]])
        return shortest - _BEYOND, longest + _BEYOND

    @property
    def _trial_times(self) -> Real:
        return np.linspace(*self._times, _STARTS + 2)[1:-1]

    def _search(
        self,
        shapes: Callable[[Real], list[Shape]],
        starts: list[list[float]],
        lowest: list[float],
        highest: list[float],
    ) -> Real:
        from scipy.optimize import least_squares

        def misses(x: Real) -> Real:
            return self._linear(shapes(x))[1]

        ranked = sorted(np.array(starts), key=lambda x: float(np.sum(misses(x) ** 2)))
        # The best few often lie side by side, so the last start is tried whatever its rank.
        tried = [*ranked[:2], np.array(starts[-1])]
        fits = (least_squares(misses, x, bounds=(lowest, highest), max_nfev=60) for x in tried)
        best: Real = min(fits, key=lambda fit: fit.cost).x
        return best

    def _linear(self, shapes: Sequence[Shape]) -> tuple[Spectrum, Real]:
        from scipy.optimize import nnls

        columns = [np.ones(len(self.frequency)), *(shape(self.frequency) for shape in shapes)]
        if self.conducting:
            columns.append(conduction(self.frequency))
        design = np.column_stack([self._weighted(column) for column in columns])
        scale, wanted = np.linalg.norm(design, axis=0), self._weighted(self.eps - self.least)
        found = nnls(design / scale, wanted, maxiter=1000)[0] / scale
        terms = tuple(zip(found[1:].tolist(), shapes, strict=False))
        conductivity = float(found[-1]) if self.conducting else 0.0
        return Spectrum(self.least + float(found[0]), terms, conductivity), design @ found - wanted

    def _weighted(self, eps: Complex) -> Real:
        return np.concatenate([eps.real / self.u_real, eps.imag / self.u_imag])


def _nudged(model: Spectrum, conducting: bool) -> Iterator[Spectrum]:
    """The model with each number that was fitted moved a little, in turn."""

    def more(value: float) -> float:
        return value * (1 + 1e-6) if value else 1e-6

    yield replace(model, eps_infinity=more(model.eps_infinity))
    if conducting:
        yield replace(model, conductivity=more(model.conductivity))
    for at, (strength, shape) in enumerate(model.terms):
        # Wideband's corners are set, and so is a Debye relaxation's α of zero.
        fitted = {} if isinstance(shape, Wideband) else vars(shape)
        nudged = {key: v + 1e-6 if key == "alpha" else more(v) for key, v in fitted.items() if v}
        shapes = [type(shape)(**fitted | {key: value}) for key, value in nudged.items()]
        for term in [(more(strength), shape), *((strength, one) for one in shapes)]:
            yield replace(model, terms=(*model.terms[:at], term, *model.terms[at + 1 :]))
