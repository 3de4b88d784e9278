"""The short-circuit line: one reflection, with a short or any backing behind the sample."""

import numpy as np

from benchctl.arrays import Complex, Index, spread, two_port
from benchctl.errors import InputError
from benchctl.physics.guides import Line
from benchctl.physics.slab import Material, Response, Slab, terminated
from benchctl.techniques.slab.methods import METHODS, Method, reflection_of
from benchctl.techniques.slab.solver import scan
from benchctl.techniques.slab.solver.extraction import Extraction, chosen, scored
from benchctl.techniques.slab.solver.geometry import (
    Faces,
    Geometry,
    Placement,
    Usable,
    transmits,
)
from benchctl.techniques.slab.solver.newton import solve
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import View


def _solve(slab: Slab, seen: Complex, short: Complex | complex, seed: Material) -> Material:
    def equations(response: Response) -> list[tuple[Complex, Complex]]:
        r_slope, log_t_slope = response.by_eps()
        echo = response.t * short / (1 - response.r * short)
        slope = r_slope * (1 + echo**2) + 2 * echo * response.t * log_t_slope
        return [(seen - terminated(response.r, response.t, short), slope)]

    return Material(solve(slab, seed.eps, equations))


def from_two_port(slab: Slab, faces: Faces, seed: Material) -> Material:
    """With both ports measured, the short is put against the sample by calculation."""
    return _solve(slab, terminated(reflection_of(faces), faces.t, -1), -1, seed)


def backed(port: int) -> View:
    """The S of a sample on its backing, as ``port`` sees it."""

    def view(r: Complex, t: Complex, line: Line, geometry: Geometry, at: Placement) -> Complex:
        before, short = ways(line, geometry)
        value = terminated(r, t, short) * before
        return two_port(value * (1 - port), 0 * value, 0 * value, value * port)

    return view


def from_one_port(problem: Problem) -> Extraction | None:
    """``holder`` runs from the plane to the short, which the sample touches by default."""
    s, usable, geometry = problem.s, problem.usable, problem.geometry
    if transmits(s, usable):
        return None
    if not usable.reflection:
        raise InputError("method 'scl' needs S11 or S22, and neither was measured")
    port = 0 if usable.s11 else 1
    before, short = ways(problem.slab.line, geometry)
    seen = s[:, port, port] / before
    index = spread(len(seen), scan.POINTS)
    found = scan.scan(
        problem.take(index).slab, lambda at: seen[index] - terminated(at.r, at.t, short[index])
    )

    used = Usable(port == 0, False, False, port == 1)
    solutions = scored(problem.only(used), found[0], view := backed(port))
    seed = chosen(solutions, problem.guess).material(problem.frequency)
    material = _solve(problem.slab, seen, short, seed)

    def perturbed(index: Index, s: Complex, moved: Geometry) -> Material:
        line = moved.guide.at(problem.frequency[index])
        before, short = ways(line, moved)
        slab = Slab(line, moved.thickness)
        return _solve(slab, s[:, port, port] / before, short, material.take(index))

    return Extraction(problem, "scl", material, used, solutions, seed, perturbed, view)


def ways(line: Line, geometry: Geometry) -> tuple[Complex, Complex]:
    """The round trip from the plane to the front face, and the backing seen from the back."""
    before = geometry.gap if geometry.offset is None else geometry.offset
    there_and_back = np.exp(-2 * (line.gamma0 * before + geometry.path_loss))
    load = geometry.backing(line.frequency) if geometry.backing else -1
    return there_and_back, load * np.exp(-2 * line.gamma0 * (geometry.gap - before))


METHODS.add(
    "scl", Method("one port, with a short or another backing", from_two_port, special=from_one_port)
)
