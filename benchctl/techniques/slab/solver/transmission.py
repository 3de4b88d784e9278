"""Transmission/reflection extraction at every point, on the branch that the search chose."""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Index
from benchctl.errors import InputError
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.methods import METHODS, require_method
from benchctl.techniques.slab.methods.fit import tef
from benchctl.techniques.slab.solver.extraction import Extraction, chosen
from benchctl.techniques.slab.solver.geometry import Faces, Geometry, to_faces
from benchctl.techniques.slab.solver.placement import placeable, placements_by_reflection
from benchctl.techniques.slab.solver.pointwise import followed_phase, point_by_point
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Solution

_PLACING_POINTS = 256
_ASTRAY = 0.3
"""In radians or nepers."""


@np.errstate(all="ignore")  # a point with no answer becomes NaN, and is reported as such
def extract_slab(problem: Problem, method: str, solutions: list[Solution]) -> Extraction:
    """A slab's material, from its two-port S. ``solutions`` may rest on less than all of it."""
    usable, slab, geometry = problem.usable, problem.slab, problem.geometry
    solution = chosen(solutions, problem.guess)
    solution = _placed_anew(solution)
    solutions = [solution if one.fit is solution.fit else one for one in solutions]
    placement, searched = solution.frame.placement, solution.frame.problem
    if method == "auto":
        method = "fit" if searched.usable.reflection else "tef"
    way = METHODS[method]
    if not way.uses_reflection:
        usable = usable.without_reflection
    faces = to_faces(problem.s, usable, slab.line, geometry, placement)
    solver = (problem.magnetic and way.magnetic) or way.dielectric
    seed = _seed(problem, solution, faces if searched.usable.reflection else Faces(faces.t, None))
    material = solver(slab, faces, seed)

    def perturbed(index: Index, s: Complex, moved: Geometry) -> Material:
        line = moved.guide.at(problem.frequency[index])
        disturbed = to_faces(s, usable, line, moved, placement.moved(geometry, moved))
        return solver(Slab(line, moved.thickness), disturbed, material.take(index))

    return Extraction(problem, method, material, usable, solutions, seed, perturbed)


def _placed_anew(solution: Solution) -> Solution:
    """One reflection alone places the sample only once the branch is known."""
    frame, problem = solution.frame, solution.frame.problem
    if placeable(problem.usable, problem.geometry) or not frame.placement.found:
        return solution
    thin = problem.take(problem.unflagged(_PLACING_POINTS))
    faces = to_faces(thin.s, thin.usable, thin.slab.line, thin.geometry, frame.placement)
    by_t = tef(thin.slab, faces, solution.material(thin.frequency))
    predicted = np.nan_to_num(thin.slab.response(by_t).r)[None]
    (found,) = placements_by_reflection(
        thin.s, thin.usable, thin.slab.line, thin.geometry, predicted
    )
    return replace(solution, frame=replace(frame, placement=found)) if found.found else solution


def _seed(problem: Problem, solution: Solution, faces: Faces) -> Material:
    """The band's material, replaced by point values wherever it strays from the measured t."""
    model, magnetic = solution.material(problem.frequency), solution.candidate.mu is not None
    response = problem.slab.keep(model)
    size = np.abs(faces.t)
    near = np.abs(faces.t - response.t) < _ASTRAY * size
    index = np.flatnonzero((size > 5 * problem.noise) & ~near)
    if not len(index):
        return model
    log_t = response.log_t[index] + np.log(faces.t[index] / response.t[index])
    points = point_by_point(problem.take(index).slab, faces.take(index), log_t, magnetic)
    eps, mu = model.eps.copy(), np.full(len(model.eps), model.mu, dtype=complex)
    eps[index], mu[index] = points.eps, points.mu
    return Material(eps, mu if magnetic else 1.0)


@np.errstate(all="ignore")
def require_data(problem: Problem, method: str) -> None:
    usable, magnetic = problem.usable, problem.magnetic
    usable.require_transmission()
    if (magnetic or require_method(method, magnetic).needs_reflection) and not usable.reflection:
        what = "a magnetic sample" if magnetic else f"method '{method}'"
        raise InputError(f"{what} needs S11 or S22, and neither was measured")
    if magnetic and not placeable(usable, problem.geometry):
        raise InputError(
            "with only one reflection measured, a magnetic sample's position must be known: "
            "give --offset, or measure all four S-parameters"
        )
    if (magnetic or not usable.reflection or method == "tef") and not len(
        followed_phase(problem)[0]
    ):
        raise InputError(
            "the transmission is too close to the noise, and this method needs it; "
            "use a thinner sample, a narrower IF bandwidth or more power"
        )
