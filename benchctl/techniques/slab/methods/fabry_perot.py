"""Magnitudes alone, around each frequency at which the sample is a whole number of half waves."""

from typing import Any

import numpy as np

from benchctl.arrays import Complex, Index, Real, spread
from benchctl.errors import InputError
from benchctl.physics.guides import Line
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.methods import METHODS, Method
from benchctl.techniques.slab.solver import scan
from benchctl.techniques.slab.solver.extraction import Extraction, chosen, scored
from benchctl.techniques.slab.solver.geometry import (
    Faces,
    Geometry,
    Placement,
    Usable,
    to_faces,
    to_planes,
)
from benchctl.techniques.slab.solver.least_squares import fit_permittivity
from benchctl.techniques.slab.solver.problem import Problem

_WINDOW = np.linspace(-0.25, 0.25, 41)
"""The stretch fitted around each resonance, in half waves through the slab."""


def _magnitudes(s: Complex, usable: Usable, line: Line, geometry: Geometry) -> Faces:
    """|r| and |t| at the faces. Only the empty line's loss matters, not its length."""
    size = np.abs(s) + 0j
    ends = [size[:, port, port] for port, has in enumerate((usable.s11, usable.s22)) if has]
    t = np.abs(
        to_faces(size, Usable(False, usable.s21, usable.s12, False), line, geometry, Placement()).t
    )
    gain = np.exp(line.gamma0.real * geometry.gap + geometry.path_loss)
    return Faces(t, np.abs(np.prod(ends, axis=0)) ** (1 / len(ends)) * gain if ends else None)


def half_waves(slab: Slab, material: Material) -> Real:
    count: Real = slab.response(material).electrical.imag / np.pi
    return count


def at_resonances(slab: Slab, faces: Faces, seed: Material) -> Material:
    """NaN except at the point nearest each resonance."""
    return _round_each(slab, faces, seed, half_waves(slab, seed))


def _round_each(slab: Slab, faces: Faces, seed: Material, count: Real) -> Material:
    orders = np.arange(max(np.ceil(count[0]), 1), np.floor(count[-1]) + 1)
    eps = np.full(len(count), np.nan + 0j)
    if len(orders):
        rows = (
            np.interp(orders[:, None] + _WINDOW, count, np.arange(len(count))).round().astype(int)
        )
        middle = rows[:, len(_WINDOW) // 2]
        windows = Slab(slab.line.guide.at(slab.line.frequency[rows]), slab.thickness)
        residuals = scan.power_residuals(faces.take(rows))
        eps[middle] = fit_permittivity(windows, seed.eps[middle], residuals)[0]
    return Material(eps)


def from_magnitudes(problem: Problem) -> Extraction | None:
    slab, usable, geometry = problem.slab, problem.usable, problem.geometry
    if not usable.transmission:
        return None
    faces = _magnitudes(problem.s, usable, slab.line, geometry)
    index = spread(len(faces.t), scan.POINTS)
    found = scan.scan(problem.take(index).slab, scan.power_residuals(faces.take(index)))
    phase = np.exp(1j * np.angle(problem.thinned.s))

    def without_phase(r: Complex, t: Complex, line: Line, *place: Any) -> Complex:
        seen: Complex = np.abs(to_planes(r, t, line, *place)) * phase
        return seen

    solutions = scored(problem, found[0], without_phase)
    seed = Material(np.full(len(faces.t), chosen(solutions, problem.guess).typical[0]))
    count = half_waves(slab, seed)
    material = _round_each(slab, faces, seed, count)
    if np.isnan(material.eps).all():
        raise InputError(
            f"method 'fabry-perot' needs a resonance in the band, but the sample is only "
            f"{count[0]:.2f} to {count[-1]:.2f} half waves long; use another thickness or method"
        )

    def perturbed(index: Index, s: Complex, moved: Geometry) -> Material:
        line = moved.guide.at(problem.frequency[index])
        disturbed = _magnitudes(s, usable, line, moved)
        return _round_each(Slab(line, moved.thickness), disturbed, seed.take(index), count[index])

    return Extraction(
        problem,
        "fabry-perot",
        material,
        usable,
        solutions,
        seed,
        perturbed,
        sparse=True,
        uses_phase=False,
    )


METHODS.add(
    "fabry-perot",
    Method(
        "magnitudes alone, at the half-wave resonances",
        at_resonances,
        needs_reflection=False,
        special=from_magnitudes,
        needs_phase=False,
    ),
)
