"""From a first look at the data, as if the sample filled the guide, to the real sample's branch."""

from dataclasses import replace

import numpy as np

from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.inversion import Start, start_from
from benchctl.fullwave.partial_fill import ladder
from benchctl.physics.slab import Material
from benchctl.results.codes import Code
from benchctl.techniques.slab.methods import Method
from benchctl.techniques.slab.partial_fill.as_filled import AsFilled
from benchctl.techniques.slab.partial_fill.shape import doubts
from benchctl.techniques.slab.ranking import Ranking, rank
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import chosen
from benchctl.techniques.slab.solver.geometry import Placement, Usable, to_faces
from benchctl.techniques.slab.solver.placement import (
    placeable,
    placements,
    placements_by_reflection,
)
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Solution

_PLACED_ON = 201


@np.errstate(all="ignore")
def rank_as_filled(setup: Setup, way: Method) -> Ranking:
    """A ranking of the data as they were measured settles how the file is to be read."""
    first, solves_mu = (
        setup.once("as measured", lambda: rank(setup)),
        way.dielectric is way.magnetic,
    )
    readings = tuple(
        one for one in first.readings if one in (Code.REVERSE_COPIED, Code.RENORMALISED)
    )
    setup = first.setup if readings else setup
    problem, seen = setup.problem, chosen(first.solutions, setup.problem.guess)
    magnetic = problem.magnetic or solves_mu
    transmission = problem.usable.without_reflection

    def resting_on(usable: Usable) -> Ranking:
        inverted = setup.once((usable, magnetic), lambda: _inverted(setup, seen, usable, magnetic))
        return rank(setup.as_if_filled(inverted), solves_mu)

    ranking = resting_on(problem.usable if way.uses_reflection else transmission)
    if not (magnetic or ranking.solutions[0].problem.usable.reflection):
        ranking = resting_on(transmission)
    return replace(ranking, readings=(*readings, *ranking.readings))


def _inverted(setup: Setup, seen: Solution, usable: Usable, magnetic: bool) -> AsFilled:
    problem, section = setup.problem, setup.section
    assert section is not None
    apparent = seen.material(problem.frequency)
    apparent = replace(apparent, mu=apparent.mu + 0 * apparent.eps if magnetic else 1.0)
    index = problem.unflagged(_PLACED_ON)
    thin, sign = problem.take(index), seen.frame.placement.sign
    placement, start = _placed(thin, section, usable, apparent.take(index), sign)
    unsure = doubts(section, setup.specimen.sample)
    return AsFilled(problem, section, unsure, usable, placement, start)


def _placed(
    problem: Problem, section: CrossSection, usable: Usable, apparent: Material, sign: int
) -> tuple[Placement, Start]:
    """The likely position at which the full-wave model fits best, and its material there."""
    s, line, geometry = problem.s, problem.slab.line, problem.geometry

    def start_at(at: Placement, used: Usable = usable) -> Start:
        faces = to_faces(s, used, line, geometry, at)
        return start_from(
            section, geometry.thickness, problem.frequency, faces.r, faces.t, apparent
        )

    measured = problem.usable
    places = [
        at
        for one in dict.fromkeys((sign, 1))
        for at in placements(s, measured, line, geometry, one)
    ]
    if not placeable(measured, geometry):
        eps = start_at(places[0], usable.without_reflection).material.eps
        model = ladder(section, geometry.thickness, problem.frequency, eps)[0]
        predicted = model.waves(problem.frequency, eps, np.ones_like(eps))[None, :, 0]
        places = placements_by_reflection(s, measured, line, geometry, predicted)
    # The other positions turn the reflection round, and could not then come so close to it.
    close, starts = 0.25 * np.median(np.abs(s[:, [0, 1], [0, 1]]).max(axis=1)), []
    for at in places if usable.reflection else places[:1]:
        starts.append((at, start_at(at)))
        if starts[-1][1].misfit < close:
            break
    return min(starts, key=lambda pair: pair[1].misfit)
