"""From a slab's set-up to the explanations that are averaged, and the one that gives the value.

Some explanations are ways of reading the data, or give a length that nobody stated. The likeliest
is taken if it is one of those. The rest are mistakes, which only the user can put right.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import rms
from benchctl.physics.slab import Material
from benchctl.techniques.slab.methods.fit import fit
from benchctl.techniques.slab.rivals import (
    Rival,
    other_samples,
    other_setups,
    rival,
    with_a_mistake,
)
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.branch import Branches, is_ordinary, search
from benchctl.techniques.slab.solver.extraction import chosen
from benchctl.techniques.slab.solver.geometry import WIDEST_MISTAKE, to_faces, to_planes
from benchctl.techniques.slab.solver.pointwise import followed_phase
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Solution
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import Measured

UNEXPLAINED, _EXPLAINED = 6.0, 4.0
"""Misfits, over the stated error. Good measurements reach five. If the stated set-up is beyond the
first, only a rival that is within the second counts: among many tries, some come near by chance."""
HOPELESS = 0.25
"""An RMS misfit with which the value has no meaning."""
_FEWEST_POINTS = 5
_IN_REACH = 40.0
_AGAINST_A_GUESS = 18.0
"""Added to the score of what lies on another branch than a guess."""


@dataclass(frozen=True, eq=False)
class Ranking:
    setup: Setup
    """As it is best read."""
    solutions: list[Solution]
    """Of that set-up: one for each likely branch, best first."""
    explanations: list[Rival]
    readings: tuple[str, ...] = ()
    """The causes that were taken to be true."""

    @property
    def best(self) -> Rival:
        return min(self.explanations, key=lambda one: one.score)

    @property
    def misfit(self) -> float:
        """Of the stated set-up. One material for the band also misses a sample's sharp features, so
        it is no more than three times that of a fit at each point, if that is overdetermined."""
        own = chosen(self.solutions, self.setup.problem.guess)
        problem, placement = own.frame.problem.thinned, own.frame.placement
        usable, slab = problem.usable, problem.slab
        if problem.magnetic or own.view is not to_planes or not usable.both:
            return own.fit.misfit
        faces = to_faces(problem.s, usable, slab.line, problem.geometry, placement)
        at = slab.response(fit(slab, faces, Material(own.material(problem.frequency).eps)))
        model = to_planes(at.r, at.t, slab.line, problem.geometry, placement)
        return float(np.fmin(own.fit.misfit, 3 * rms(problem.channels(problem.s - model))))

    @property
    def unexplained(self) -> bool:
        """True if the stated set-up is far from the data."""
        most = UNEXPLAINED * self.solutions[0].problem.objective.stated_error
        return not (self.solutions[0].fit.misfit < most or self.misfit < most)


@np.errstate(all="ignore")
def rank(setup: Setup, solves_mu: bool = False, problem: Problem | None = None) -> Ranking:
    """``solves_mu`` is true of a method that gives μ whether or not it was asked to. ``problem`` is
    the setup's, with less of its data."""
    problem = problem or setup.problem
    ranking = _searched(setup, problem)
    if ranking.unexplained and ranking.best.causes in ((), ("branch",)):
        return _by_transmission(setup, problem) or ranking
    for cause in ranking.best.causes:
        if other := _taken(ranking, cause, problem, solves_mu):
            taken = [one for one in ranking.explanations if cause in one.causes]
            rest = [one for one in ranking.explanations if cause not in one.causes]
            shift = _total(taken) - _total(other.explanations)
            own = [replace(one, score=one.score + shift) for one in other.explanations]
            return replace(other, explanations=own + rest, readings=(cause, *other.readings))
    return _with_width(ranking) if setup.width_is_nominal and problem is setup.problem else ranking


def _searched(setup: Setup, problem: Problem) -> Ranking:
    """The search ends early at an explanation that leaves little for another to gain."""
    branches = Branches(problem)
    own = chosen(branches.plain, problem.guess)
    rivals = _with_mistakes(setup, branches.plain)
    if is_ordinary(own):
        return weighed(setup, branches.plain, rivals)
    if len(problem.thinned.s) < _FEWEST_POINTS:
        return weighed(setup, branches.every)
    most = UNEXPLAINED * problem.objective.stated_error
    others = list(other_setups(setup, replace(problem, most_misfit=most)))
    ranking = weighed(setup, branches.plain, rivals + others)
    best = ranking.best
    if own.fit.misfit < HOPELESS and len(best.causes) == 1 and is_ordinary(best.solution or own):
        return ranking
    if (freer := chosen(branches.every, problem.guess)) is not own:
        rivals = _with_mistakes(setup, branches.every)
    return weighed(setup, branches.every, [*rivals, *others, *other_samples(setup, freer)])


def _with_mistakes(setup: Setup, solutions: list[Solution]) -> list[Rival]:
    """Each mistake on the chosen branch, and on those that are near enough to gain by one."""
    own = chosen(solutions, solutions[0].problem.guess)
    near = (one for one in solutions if one is own or one.score < own.score + _IN_REACH)
    bases = (rival(setup, one, None if one is own else "branch") for one in near)
    return [one for base in bases for one in with_a_mistake(setup, base)]


def _with_width(ranking: Ranking) -> Ranking:
    """With the guide's width as it is fitted, if the data show that it is not the nominal one."""
    setup, best = ranking.setup, ranking.best
    if setup.width is None or "fixture" in best.causes:
        return ranking
    error, u = best.fit.found("width")
    if not COVERAGE * math.hypot(u, setup.problem.tolerances.width) < abs(error) < WIDEST_MISTAKE:
        return ranking
    setup = setup.with_width(Measured(setup.width.value * (1 + error), setup.width.value * u))
    explanations = [
        replace(one, causes=tuple(cause for cause in one.causes if cause != "width"))
        for one in ranking.explanations
    ]
    return Ranking(setup, search(setup.problem), explanations)


def weighed(setup: Setup, solutions: list[Solution], tried: list[Rival] | None = None) -> Ranking:
    """The stated set-up on each branch, and those ``tried`` that explain the data. By default they
    are the mistakes that the chosen solution's own fit can score."""
    problem = solutions[0].problem
    own = chosen(solutions, problem.guess)
    stated = rival(setup, own)
    tried = _with_mistakes(setup, solutions) if tried is None else tried
    error = problem.objective.stated_error
    most = error * (UNEXPLAINED if own.fit.misfit < UNEXPLAINED * error else _EXPLAINED)
    rivals: list[Rival] = []
    for one in sorted(tried, key=lambda one: np.nan_to_num(one.score, nan=np.inf)):
        if one.fit.misfit < min(most, HOPELESS) and not any(
            _repeats(one, other) for other in rivals
        ):
            rivals.append(one)
    if rivals and rivals[0].score < stated.score:  # it may have a further mistake
        rivals += [one for one in with_a_mistake(setup, rivals[0]) if one.score < rivals[0].score]
    rivals += [rival(setup, one, "branch") for one in solutions if one is not own]
    rivals = [one for one in rivals if np.isfinite([one.score, *one.answer, *one.u]).all()]
    if problem.guess is not None:
        rivals = [
            one
            if chosen(solutions, one.answer[0]) is own
            else replace(one, score=one.score + _AGAINST_A_GUESS)
            for one in rivals
        ]
    return Ranking(setup, solutions, [replace(stated, score=min(1e300, stated.score)), *rivals])


def _repeats(one: Rival, other: Rival) -> bool:
    """True if two searches have found the same thing."""
    near = abs(one.answer[0] - other.answer[0]) < 2 * math.hypot(one.u[0], other.u[0])
    alike = one.causes == other.causes and (one.freed == other.freed or "angle" not in one.causes)
    return near and (alike or {*one.causes, *other.causes} == {"holder", "planes"})


def _total(explanations: list[Rival]) -> float:
    return -2 * float(np.logaddexp.reduce([-one.score / 2 for one in explanations]))


def _taken(ranking: Ranking, cause: str, problem: Problem, solves_mu: bool) -> Ranking | None:
    """The ranking if ``cause`` is true, unless only the user may say that it is."""
    setup, best = ranking.setup, ranking.best
    if best.setup is not None:
        return rank(best.setup, solves_mu)
    if cause == "lost-reflection":
        return _by_transmission(setup, problem)
    if cause == "magnetic" and solves_mu:
        return rank(setup, problem=replace(problem, magnetic=True))
    return None


def _by_transmission(setup: Setup, problem: Problem) -> Ranking | None:
    """With the reflection set aside in every explanation, if the transmission can do alone."""
    if problem.magnetic or not problem.usable.both or not len(followed_phase(problem)[0]):
        return None
    usable = problem.usable.without_reflection
    setup = setup.trusting(usable)
    return rank(setup, problem=setup.problem.only(usable))
