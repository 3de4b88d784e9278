"""Finding how many whole turns of phase the sample holds, with no initial guess.

Every plausible count is solved point by point on a thinned grid. A material for the whole band is
proposed from each, and the few that come near the data are fitted and scored. A plain material is
tried first. Conductors, resonances and negative values are tried unless it accounts for the data.
"""

import itertools
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Index, Real, complex_median, power, spread
from benchctl.physics.slab import Material, Response, Slab
from benchctl.techniques.slab.solver import scan
from benchctl.techniques.slab.solver.families import Family, Smooth, families
from benchctl.techniques.slab.solver.geometry import Faces, Placement, to_faces
from benchctl.techniques.slab.solver.placement import (
    placements,
    placements_by_reflection,
    within_holder,
)
from benchctl.techniques.slab.solver.pointwise import (
    closed_form,
    followed_phase,
    from_a_sheet,
    point_by_point,
)
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Candidate, Solution, ranked, solved
from benchctl.uncertainty.error_model import DISCREPANCY, FINE_RIPPLE, RIPPLE

_POINTS = 96
_MOST_BRANCHES = 160
_BACKWARD_TURNS = 2
"""How many turns of phase advance a material of negative index may have."""
_FINALISTS = 4
_NEAR, _NEAR_FLOOR = 3.0, 0.004
"""A candidate is scored if its miss is within this factor of the least, or so small anyway."""
_LOSSY = 0.3

Proposal = tuple[float, Candidate]
"""With its RMS miss."""


def search(problem: Problem) -> list[Solution]:
    """The best solution on each likely branch, best first."""
    branches = Branches(problem)
    return branches.plain if is_ordinary(branches.plain[0]) else branches.every


def is_ordinary(solution: Solution) -> bool:
    """True of a plain dielectric for which no error need be much larger than stated."""
    eps, scales = solution.typical[0], solution.fit.scales
    plain = abs(eps.imag) < _LOSSY * eps.real < _LOSSY * scan.LARGEST_EPS
    # No mistake imitates ripple, and the discrepancy is stated at a quarter of the other terms.
    allowed = {RIPPLE: 2, FINE_RIPPLE: 2, DISCREPANCY: 4}
    growth = (size / allowed.get(term, 1) for (term, _), size in scales.items())
    return plain and solution.rarity < 6 and max(growth, default=np.inf) < 1.6


class Branches:
    @np.errstate(all="ignore")
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        usable, geometry = problem.usable, problem.geometry
        run, log_t = followed_phase(problem)
        if len(run):
            chosen = spread(len(run), _POINTS)
            turns = _plausible_turns(problem.slab, run, -log_t.imag)
            self._thin, self._log_t = (
                problem.take(run[chosen]),
                log_t[chosen] - 2j * np.pi * turns[:, None],
            )
        else:  # opaque: only the reflection can tell
            self._thin = problem.thinned
            self._log_t = np.zeros((0, len(self._thin.s)), dtype=complex)
        self._slab = self._thin.slab
        self._families = families(problem.thinned.frequency)
        line, wide = self._slab.line, problem.take(problem.unflagged(2048))
        self._places = placements(wide.s, usable, wide.slab.line, geometry, problem.sign)
        if problem.magnetic:
            self._places = within_holder(self._places, geometry)
        self._by_t = Material(self._log_t)
        if not problem.magnetic and len(self._log_t):
            self._by_t = point_by_point(
                self._slab, self._faces(self._places[0]), self._log_t, False
            )
            predicted = self._slab.keep(self._by_t).r
            self._places += placements_by_reflection(
                self._thin.s, usable, line, geometry, predicted
            )

    def _faces(self, at: Placement) -> Faces:
        thin = self._thin
        return to_faces(thin.s, self._problem.usable, self._slab.line, thin.geometry, at)

    @cached_property
    @np.errstate(all="ignore")
    def plain(self) -> list[Solution]:
        """With a nearly constant ε and μ."""
        proposals = [one for at in self._places for one in self._proposals(at, everything=False)]
        finalists = self._shortlist(proposals, _FINALISTS - 1)
        return ranked([solved(self._problem, one) for one in finalists])

    @cached_property
    @np.errstate(all="ignore")
    def every(self) -> list[Solution]:
        """With any passive material."""
        proposals = [one for at in self._places for one in self._proposals(at, everything=True)]
        finalists = [*self._shortlist(proposals, _FINALISTS + 2), *self._scanned()]
        return ranked(self.plain + [solved(self._problem, one) for one in finalists])

    def _rows(self, faces: Faces, everything: bool) -> Material:
        """Point-by-point values, a row for each way of solving the data."""
        slab, log_t = self._slab, self._log_t
        if everything and len(log_t):
            log_t = np.concatenate(
                [log_t[:1] + 2j * np.pi * np.arange(_BACKWARD_TURNS, 0, -1)[:, None], log_t]
            )
        if self._problem.magnetic:
            rows = point_by_point(slab, faces, log_t, True)
            return _with_steadied(rows) if everything else rows
        parts = [self._by_t.eps]
        if faces.r is not None and (everything or not len(log_t)):
            gamma, face = closed_form(slab, faces.r, faces.t, log_t)
            front = slab.line.permittivity(
                1j * slab.line.k0 * (1 + slab.line.wall_series) / slab.impedance(face)
            )
            parts += [slab.line.permittivity(gamma), front[None]]
        if everything and len(log_t):
            parts.append(from_a_sheet(slab, faces.t)[None])
        return Material(np.concatenate(parts)) if len(parts) > 1 else self._by_t

    def _proposals(self, at: Placement, everything: bool) -> Iterator[Proposal]:
        frequency, faces = self._thin.frequency, self._faces(at)
        rows, among = self._rows(faces, everything), self._families[: None if everything else 1]
        weights = _weights(self._slab.response(rows), faces, self._problem.magnetic)
        values = (rows.eps, np.asarray(rows.mu))
        choices = [
            list(_fitted(among, frequency, value, weight))
            for value, weight in zip(values, weights, strict=False)
        ]
        for parts in itertools.product(*choices):
            kinds, parameters, curves = zip(*parts, strict=True)
            response = self._slab.response(Material(*curves))
            miss = power(faces.t - response.t)
            if faces.r is not None:
                miss = (miss + power(faces.r - response.r)) / 2
            misses = np.sqrt(np.nan_to_num(miss.mean(axis=-1), nan=np.inf, posinf=np.inf))
            best = np.argsort(misses, kind="stable")[:_FINALISTS]
            if (guess := self._problem.guess) is not None:
                best = np.append(best, _nearest(np.median(curves[0].real, axis=-1), guess))
            for row in np.unique(best):
                mu = kinds[1] if len(kinds) > 1 else None
                yield (
                    float(misses[row]),
                    Candidate(at, kinds[0], mu, tuple(p[row] for p in parameters)),
                )

    def _shortlist(self, proposals: list[Proposal], most: int) -> list[Candidate]:
        def merit(proposal: Proposal) -> float:
            return float((proposal[0] + _NEAR_FLOOR) * np.exp(0.15 * proposal[1].order))

        frequency = self._thin.frequency[[len(self._thin.s) // 2]]

        def eps_of(one: Candidate) -> complex:
            return complex(one.eps.value(one.start[0], frequency)[0])

        def repeats(one: Candidate, other: Candidate) -> bool:
            alike = (one.placement, one.eps, one.mu) == (other.placement, other.eps, other.mu)
            return alike and abs(eps_of(one) - eps_of(other)) < 0.01 * abs(eps_of(one))

        proposals.sort(key=merit)
        kept: list[Candidate] = []
        for proposal in proposals:
            if len(kept) == most or merit(proposal) > _NEAR * merit(proposals[0]):
                break
            if not any(repeats(proposal[1], other) for other in kept):
                kept.append(proposal[1])
        if (guess := self._problem.guess) is not None:
            every = np.array([eps_of(one).real for _, one in proposals])
            kept.append(proposals[_nearest(every, guess)][1])
        return kept

    def _scanned(self) -> Iterator[Candidate]:
        """Constant permittivities, found with no count of turns: the sweep may be too coarse."""
        problem, plain = self._problem.thinned, self._families[0]
        assert isinstance(plain, Smooth)
        for at in () if problem.magnetic else self._places[:2]:
            faces = to_faces(problem.s, problem.usable, problem.slab.line, problem.geometry, at)
            eps, miss = scan.scan(problem.slab, scan.residuals(faces))
            for value in eps[miss <= _NEAR * miss[0]][:2]:
                yield Candidate(at, plain, None, (plain.constant(value),))


def _nearest(eps: Real, guess: float) -> int:
    return int(
        np.nan_to_num(np.abs(np.sqrt(eps + 0j) - complex(guess) ** 0.5), nan=np.inf).argmin()
    )


def _fitted(
    among: list[Family], frequency: Real, values: Complex, weight: Real
) -> Iterator[tuple[Family, Real, Complex]]:
    """Each family's parameters for each row, and the curves that they give, without any gain."""
    values = np.nan_to_num(values)
    for family in among:
        proposed = [family.propose(frequency, values, weight)]
        if isinstance(family, Smooth) and not family.order:
            # Where a row jumps between roots, its median is the better start.
            proposed.append(family.constant(complex_median(values)))
        for parameters in proposed:
            curves = family.value(parameters, frequency)
            yield family, parameters, curves.real + 1j * np.minimum(curves.imag, 0)


def _weights(response: Response, faces: Faces, magnetic: bool) -> list[Real]:
    """How much S moves for a change in ε, and in μ, that the other cannot make up for."""
    r_eps, t_eps = response.by_eps()
    t_eps = t_eps * response.t
    found = [np.sqrt(power(t_eps) + power(r_eps) * (faces.r is not None))]
    if magnetic:
        r_mu, t_mu = response.by_mu()
        t_mu = t_mu * response.t
        area = np.abs(r_eps * t_mu - r_mu * t_eps)
        found = [area / np.sqrt(power(r_mu) + power(t_mu)), area / found[0]]
    found = [np.nan_to_num(weight, posinf=0) for weight in found]
    return [np.minimum(one, 3 * np.median(one, axis=-1, keepdims=True)) for one in found]


def _with_steadied(rows: Material) -> Material:
    """Adds rows in which each point takes the branch that keeps ε, or μ, most nearly constant.

    Across a sharp resonance the phase turns too fast to follow, but only one of them resonates.
    """
    eps, mu = rows.eps, np.asarray(rows.mu)
    points, picks = np.arange(eps.shape[1]), []
    for values in (eps, mu):
        distance = np.abs(values[None] - values[:, [0, -1]].T.reshape(-1, 1, 1))
        picks.append(np.nan_to_num(distance, nan=np.inf).argmin(axis=1))
    chosen = np.unique(np.concatenate(picks), axis=0)
    return Material(*(np.concatenate([values, values[chosen, points]]) for values in (eps, mu)))


def _plausible_turns(slab: Slab, run: Index, lag: Real) -> Real:
    frequency, middle = slab.line.frequency[run], len(lag) // 2
    first = int(np.ceil((-lag[middle] - 0.5) / (2 * np.pi)))
    width = float(np.ptp(frequency) / frequency[middle])
    most = slab.line.k0[run[middle]] * slab.thickness / (2 * np.pi) * scan.LARGEST_EPS**0.5
    if width > 0.02:
        # Group delay gives the count roughly: ripple and dispersion make up the margin.
        most = 1.7 * max(lag[-1] - lag[0], 0) / (2 * np.pi * width) + 0.5 / width
    last = first + int(most) + 1
    return np.arange(max(first, (first + last - _MOST_BRANCHES) // 2), last + 1)[:_MOST_BRANCHES]
