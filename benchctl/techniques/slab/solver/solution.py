"""One explanation of a slab's data: a material for the whole band, in a geometry, with a score."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.physics.guides import Line, wavenumber
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.solver.families import Family
from benchctl.techniques.slab.solver.geometry import WIDEST_MISTAKE, Geometry, Placement, to_planes
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.uncertainty import defaults
from benchctl.uncertainty.objective import Fit, Model, Parameter, Values
from benchctl.uncertainty.propagation import quantities

View = Callable[[Complex, Complex, Line, Geometry, Placement], Complex]
"""From r and t at the faces to the S that is measured."""

_COST_OF_ORDER = 15.0
_QUADRATIC_TO = 8.0
"""Beyond this χ², the cost of being unphysical grows only as its logarithm."""


def cost_of_the_impossible(square: float) -> float:
    """Of a value that is impossible by this χ²."""
    return float(_QUADRATIC_TO * np.log1p(square / _QUADRATIC_TO))


def _slips(*sizes: float) -> dict[float, float]:
    """Mistakes of these standard deviations, each with the usual odds."""
    return dict.fromkeys(sizes, 0.03)


@dataclass(frozen=True, eq=False)
class Frame:
    """The set-up round a sample. Each of its parameters is the error in something stated."""

    problem: Problem
    placement: Placement

    def parameters(self) -> dict[Hashable, Parameter]:
        """Lengths are in metres, but the width's error is a share of it."""
        geometry, stated = self.problem.geometry, self.problem.tolerances
        position = Parameter(0.0, stated.offset, mistakes=_slips(0.3e-3, 1e-3, 3e-3))
        if self.placement.found:
            apart = abs(self.placement.shift - geometry.stated_shift)
            position = Parameter(0.0, max(stated.offset, abs(geometry.gap) / 3, apart))
        thickness = _slips(geometry.thickness / 50, geometry.thickness / 5)
        if stated.nominal_thickness:  # often wrong by tenths of a millimetre, but seldom by more
            thickness[geometry.thickness / 5] *= np.clip(
                10 * (5e-3 / geometry.thickness) ** 2, 1, 10
            )
        holder = _slips(0.1e-3, 0.3e-3, 1e-3, 3e-3, 10e-3)
        found: dict[Hashable, Parameter] = {
            "position": position,
            "thickness": Parameter(0.0, stated.thickness, mistakes=thickness),
            "holder": Parameter(0.0, stated.holder, mistakes=holder),
        }
        if geometry.guide.kc:
            width = _slips(0.003, 0.01, WIDEST_MISTAKE)
            found["width"] = Parameter(0.0, stated.width, mistakes=width)
        if stated.in_a_beam:
            # sin² of a tilt, with the field across or in its plane; and the variance of the
            # thickness over the beam, in square radians in vacuum.
            found["te"] = found["tm"] = Parameter(0.0, 0.0, None, _slips(0.03, 0.15), positive=True)
            if oblique := geometry.guide.oblique:  # it was stated, and so was the polarisation
                u = 2 * (oblique * (1 - oblique)) ** 0.5 * math.radians(defaults.ANGLE_DEGREES)
                del found["te"], found["tm"]
                name = "tm" if geometry.guide.in_plane else "te"
                found[name] = Parameter(0.0, u, mistakes=_slips(0.15))
            found["wedge"] = Parameter(0.0, 0.0, None, _slips(0.01, 0.03, 0.1), positive=True)
        return found

    def moved(self, errors: Values, frequency: Real) -> tuple[Line, Geometry, Placement]:
        """With a row of ``errors`` for each case, every length is a column."""
        stated, ties = self.problem.geometry, self.problem.tolerances
        error: Any = {"width": 0.0, "te": 0.0, "tm": 0.0, **errors}
        guide = replace(
            stated.guide,
            kc=stated.guide.kc / (1 + error["width"]),
            oblique=stated.guide.oblique + error["te"] + error["tm"],
            in_plane=stated.guide.in_plane + error["tm"],
        )
        longer = error["thickness"] * ties.filled + error["width"] * ties.holder_by_width
        geometry = replace(
            stated,
            thickness=stated.thickness + error["thickness"],
            holder=stated.holder + error["holder"] + longer,
            offset=None if stated.offset is None else stated.offset + error["position"],
        )
        line = guide.at(frequency)
        if ties.peeled:
            turned = (line.gamma0 - stated.guide.at(frequency).gamma0) * ties.peeled
            geometry = replace(geometry, path_loss=stated.path_loss + turned)
        return (
            line,
            geometry,
            replace(self.placement, shift=self.placement.shift + error["position"]),
        )

    def predicted(
        self,
        errors: Values,
        material: Material,
        view: View,
        frequency: Real,
        added: tuple[Complex | float, Complex | float] = (0.0, 0.0),
    ) -> Complex:
        """The problem's channels. ``added`` is what the slab's model leaves out of r and of t."""
        line, geometry, placement = self.moved(errors, frequency)
        if "wedge" in errors:
            step = np.sqrt(errors["wedge"] + 0j) / wavenumber(self.problem.thinned.frequency).mean()
            geometry = replace(geometry, thickness=geometry.thickness + np.array([step, -step]))
        at = Slab(line, geometry.thickness).response(material)
        s = view(at.r + added[0], at.t + added[1], line, geometry, placement)
        return self.problem.channels(s.mean(axis=0) if "wedge" in errors else s)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A material to start from. ``start`` has the parameters of ε, then those of μ."""

    placement: Placement
    eps: Family
    mu: Family | None
    start: tuple[Real, ...]

    def parameters(self, frequency: Real) -> dict[Hashable, Parameter]:
        """A sample that is not said to be magnetic has μ′ - 1 and μ″ as one more mistake."""
        found: dict[Hashable, Parameter] = {
            name: Parameter(*family.prior(start, frequency), start)
            for name, family, start in zip(
                ("eps", "mu"), (self.eps, self.mu), self.start, strict=False
            )
            if family
        }
        if not self.mu:
            found["magnetic"] = Parameter(np.zeros(2), 0.0, mistakes={0.1: 0.003, 1.0: 0.003})
        return found

    def at_start(self, frequency: Real) -> Material:
        return self.material(dict(zip(("eps", "mu"), self.start, strict=False)), frequency)

    def material(self, values: Values, frequency: Real) -> Material:
        eps = self.eps.value(values["eps"], frequency)
        if self.mu:
            return Material(eps, self.mu.value(values["mu"], frequency))
        excess = values.get("magnetic")
        return Material(eps, 1.0 if excess is None else 1 + excess @ np.array([[1], [-1j]]))

    @property
    def order(self) -> float:
        return self.eps.order + (self.mu.order if self.mu else 0.0)


class Fitted:
    """What a fit says of its material."""

    candidate: Candidate
    fit: Fit

    @property
    def problem(self) -> Problem:
        raise NotImplementedError

    @np.errstate(all="ignore")
    def slopes(self, frequency: Real) -> tuple[Real, Real]:
        """The ``QUANTITIES`` over frequency, and their slopes by each parameter."""
        fit, steps = self.fit, 1e-6 * self.fit.prior_u
        rows = fit.nearest + np.vstack([0 * steps, np.diag(steps)])
        values = quantities(self.candidate.material(fit.named(rows), frequency), frequency)
        return values[:, 0], (values[:, 1:] - values[:, :1]) / steps[:, None]

    @cached_property
    def _linearised(self) -> tuple[Real, Real]:
        return self.slopes(self.problem.thinned.frequency)

    @cached_property
    def medians(self) -> tuple[Real, Real]:
        """Of the ``QUANTITIES``, and their slopes: the mean over the middle half of the values."""
        values, slopes = self._linearised
        quarter = values.shape[1] // 4
        middle = values.argsort()[:, None, quarter : values.shape[1] - quarter]
        return np.median(values, axis=-1), np.take_along_axis(slopes, middle, axis=-1).mean(axis=-1)

    def answer(self, fit: Fit) -> tuple[Real, Real]:
        """The ``QUANTITIES`` and their standard uncertainties, by this fit with other priors."""
        values, slopes = self.medians
        variance = np.sum(slopes @ fit.covariance * slopes, axis=1)
        return values + slopes @ (fit.mean - fit.nearest), np.sqrt(np.abs(variance))

    @property
    def score(self) -> float:
        return self.fit.score + self.rarity

    @property
    def rarity(self) -> float:
        """-2·ln of the odds of such a material, against a plain one."""
        return _COST_OF_ORDER * self.candidate.order + self.unphysical

    @cached_property
    @np.errstate(all="ignore")
    def unphysical(self) -> float:
        """The cost of gain, and of an ε′ or μ′ below 1 that no loss goes with.

        A constant one cannot be. A dispersive one can, but its slabs are rarely many radians thick.
        """
        values, slopes = self._linearised
        variance = np.einsum("qin,qin->qn", self.fit.covariance @ slopes, slopes)
        slab, square, cost = self.problem.thinned.slab, 0.0, 0.0
        for family, real, loss in ((self.candidate.eps, 0, 1), (self.candidate.mu, 3, 4)):
            if family is None:
                continue
            gain, short = -values[loss], 1 - values[real] - np.abs(values[loss])
            square += np.nan_to_num(np.maximum(gain, 0) ** 2 / variance[loss]).max()
            if not family.order:
                square += np.nan_to_num(np.maximum(short, 0) ** 2 / variance[real]).max()
            elif (short > 0).any():
                cost = 2 * float(np.mean(slab.line.k0)) * slab.thickness
        return cost + cost_of_the_impossible(square)


@dataclass(frozen=True, eq=False)
class Solution(Fitted):
    frame: Frame
    candidate: Candidate
    view: View
    fit: Fit

    @property
    def problem(self) -> Problem:
        return self.frame.problem

    def material(self, frequency: Real) -> Material:
        values = self.fit.named(self.fit.nearest)
        own = {name: value for name, value in values.items() if name != "magnetic"}
        return self.candidate.material(own, frequency)

    @cached_property
    def _on_thinned(self) -> Material:
        return self.material(self.frame.problem.thinned.frequency)

    @cached_property
    def typical(self) -> tuple[complex, complex]:
        """The medians of ε and μ."""
        return self._on_thinned.typical()

    @property
    def eps(self) -> float:
        return self.typical[0].real

    @property
    def restart(self) -> Candidate:
        values = self.fit.named(self.fit.nearest)
        return replace(self.candidate, start=tuple(values[n] for n in ("eps", "mu") if n in values))

    def refitted(self, loose: tuple[Hashable, ...]) -> "Solution":
        start = self.fit.named(self.fit.nearest)
        parameters = {n: replace(one, start=start[n]) for n, one in self.fit.parameters.items()}
        return _fitted(self.frame, self.candidate, self.view, parameters, loose)

    def same_branch(self, other: "Solution") -> bool:
        slab = self.frame.problem.thinned.slab
        ours, theirs = (slab.response(one._on_thinned).electrical for one in (self, other))
        turn = np.median(np.minimum(np.abs(ours - theirs), np.abs(ours + theirs)), axis=-1)
        (a, _), (b, _) = self.typical, other.typical
        return bool(turn < 1 and abs(a - b) < 0.2 * max(abs(a), abs(b)))


def solved(
    problem: Problem,
    candidate: Candidate,
    view: View = to_planes,
    mistakes: Mapping[Hashable, float] = {},
) -> Solution:
    """The best material of the candidate's families, on its branch, and its score.

    ``mistakes`` are rough errors in the set-up. They are left free.
    """
    frame = Frame(problem, candidate.placement)
    parameters = frame.parameters() | candidate.parameters(problem.thinned.frequency)
    for name, error in mistakes.items():
        one, tail = parameters[name], dict(parameters[name].mistakes)
        if abs(error) > one.widest:  # beyond the usual ones, the odds fall as the size squared
            tail[abs(error)] = tail[one.widest] * (one.widest / error) ** 2
        parameters[name] = replace(one, start=error, mistakes=tail)
    return _fitted(frame, candidate, view, parameters, tuple(mistakes))


def _fitted(
    frame: Frame,
    candidate: Candidate,
    view: View,
    parameters: Mapping[Hashable, Parameter],
    loose: tuple[Hashable, ...],
) -> Solution:
    problem = frame.problem

    def predict(values: Values) -> Complex:
        frequency = problem.thinned.frequency
        return frame.predicted(values, candidate.material(values, frequency), view, frequency)

    fit = problem.objective.fit(
        [Model(parameters, predict)], parameters, loose, problem.most_misfit
    )
    return Solution(frame, candidate, view, fit)


def ranked(solutions: list[Solution]) -> list[Solution]:
    """The best on each branch, best first."""
    kept: list[Solution] = []
    for one in sorted(solutions, key=lambda one: np.nan_to_num(one.score, nan=np.inf)):
        if not kept or (np.isfinite(one.score) and not any(map(one.same_branch, kept))):
            kept.append(one)
    return kept
