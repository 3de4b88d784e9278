"""Materials from which a joint fit may start: one for each branch that all the specimens allow."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real, power, rms
from benchctl.physics.slab import Material, Slab, terminated
from benchctl.techniques.slab.joint.member import Member
from benchctl.techniques.slab.methods.scl import from_one_port, ways
from benchctl.techniques.slab.solver import scan
from benchctl.techniques.slab.solver.branch import search
from benchctl.techniques.slab.solver.families import families
from benchctl.techniques.slab.solver.geometry import Placement
from benchctl.techniques.slab.solver.least_squares import minimise
from benchctl.techniques.slab.solver.solution import Candidate, Solution, solved
from benchctl.uncertainty.mixture import WEIGHT

_ALIKE = 0.05
"""Specimens on one branch differ by about this share at most, with their gaps."""
_MOST_TRIED, _MOST_KEPT = 8, 3
_IN_REACH = 20.0


@dataclass(frozen=True, eq=False)
class Start:
    candidate: Candidate
    members: list[Member]
    seen: list[Material]
    """What each specimen looks like by itself, at its thinned points."""


def starts(members: list[Member]) -> list[Start]:
    """The likeliest first."""
    alone = [_alone(member) for member in members]
    if not any(alone):
        return _from_reflections(members)
    tried: list[Solution] = []
    for one in sorted(
        (one for found in alone for one in found),
        key=lambda one: one.score - min(s.score for f in alone if one in f for s in f),
    ):
        if len(tried) < _MOST_TRIED and all(_apart(one, other) > 1 for other in tried):
            tried.append(one)
    found = []
    for one in tried:
        cost, placed, seen = 0.0, [], []
        for member, own in zip(members, alone, strict=True):
            least = own[0].score if own else 0.0
            if own and min(_apart(one, other) for other in own) > 1:  # its search kept only a few
                at = replace(one.restart, placement=own[0].frame.placement)
                own = [*own, solved(member.problem, at, member.view)]
            costs = [WEIGHT * (s.score - least) + _IN_REACH * np.log1p(_apart(one, s)) for s in own]
            nearest = own[int(np.argmin(np.nan_to_num(costs, nan=np.inf)))] if own else one
            cost += np.nanmin(costs, initial=np.inf) if own else 0.0
            placed.append(
                replace(member, placement=nearest.frame.placement if own else Placement())
            )
            seen.append(nearest.material(member.problem.thinned.frequency))
        found.append((cost, Start(one.restart, placed, seen)))
    found.sort(key=lambda pair: pair[0])
    return [start for cost, start in found[:_MOST_KEPT] if cost <= found[0][0] + _IN_REACH]


def _alone(member: Member) -> list[Solution]:
    if not member.setup.backed:
        return search(member.problem)
    extraction = None if member.problem.magnetic else from_one_port(member.problem)
    return extraction.solutions if extraction else []


def _apart(one: Solution, other: Solution) -> float:
    """A χ² of the difference between their materials."""
    pairs = zip(one.typical, other.typical, strict=True)
    return float(sum(abs(a - b) ** 2 / abs(a * b) for a, b in pairs) / _ALIKE**2)


def _from_reflections(members: list[Member]) -> list[Start]:
    """ε and μ from reflections that each allow many pairs of them.

    Constant values are scanned for. Each point is then solved from the best, for a dispersive μ.
    """
    frequency = members[0].problem.thinned.frequency

    slabs, loads, reflections = [], [], []
    for problem in (member.problem for member in members):
        whole = problem.channels(problem.s)[:, 0] / ways(problem.slab.line, problem.geometry)[0]
        line = problem.geometry.guide.at(frequency)
        slabs.append(Slab(line, problem.geometry.thickness))
        loads.append(ways(line, problem.geometry)[1])
        reflections.append(np.interp(frequency, problem.frequency, whole))

    def misses(eps: Complex, mu: Complex) -> Complex:
        """The last axis is the specimens'."""
        found = []
        for slab, load, reflection in zip(slabs, loads, reflections, strict=True):
            at = slab.response(Material(eps, mu))
            found.append(reflection - terminated(at.r, at.t, load))
        return np.stack(found, axis=-1)

    def of_constants(parts: Real) -> Complex:
        return misses(*np.exp(_pairs(parts))[..., None]).reshape(len(parts), -1)

    vacuum = max(one.problem.slab.line.k0.max() * one.problem.geometry.thickness for one in members)
    count = int(np.clip(scan.LARGEST_EPS**0.5 * vacuum / 0.3, 24, 300))
    index, z = np.linspace(1, scan.LARGEST_EPS**0.5, count), np.geomspace(0.1, 10, 13)
    trials = np.array(
        [
            [np.log(n / impedance), -0.02, np.log(n * impedance), -loss]
            for n, impedance, loss in itertools.product(index, z, (0.02, 0.6))
        ]
    )
    nearest = trials[np.argsort(np.nan_to_num(power(of_constants(trials)).sum(axis=1), nan=9e9))]
    constants, misfit = minimise(of_constants, nearest[:24], np.full(4, 0.2))
    impossible = (np.exp(_pairs(constants))[0].real < 0.9) | (constants[:, 1::2] > 0.05).any(axis=1)
    kept: list[Real] = []
    for row in np.argsort(misfit + impossible):
        near = misfit[row] + impossible[row] < 3 * (misfit + impossible).min() + 0.01
        if near and all(np.abs(constants[row] - other).max() > 2 * _ALIKE for other in kept):
            kept.append(constants[row])

    found = []
    for constant in kept[:_MOST_KEPT]:
        points, _ = minimise(
            lambda parts: misses(*np.exp(_pairs(parts))),
            np.tile(constant, (len(frequency), 1)),
            np.full(4, 0.2),
        )
        proposals = []
        for kinds in itertools.product(families(frequency)[:4], repeat=2):
            pairs = zip(kinds, np.exp(_pairs(points)), strict=True)
            start = [
                kind.propose(frequency, row[None], np.ones((1, len(row))))[0] for kind, row in pairs
            ]
            one = Candidate(Placement(), kinds[0], kinds[1], tuple(start))
            material = one.at_start(frequency)
            miss = rms(misses(material.eps, np.asarray(material.mu)))
            proposals.append((np.nan_to_num((miss + 0.004) * np.exp(0.3 * one.order), nan=9), one))
        best = min(proposals, key=lambda pair: pair[0])[1]
        seen = [best.at_start(one.problem.thinned.frequency) for one in members]
        found.append(Start(best, members, seen))
    return found


def _pairs(parts: Real) -> Complex:
    """From rows of ln|ε|, arg ε, ln|μ| and arg μ, to ln ε and ln μ."""
    pairs: Complex = (parts[:, ::2] + 1j * parts[:, 1::2]).T
    return pairs
