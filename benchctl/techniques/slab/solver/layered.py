"""A sample that is not uniform: two layers, or a core between two skins."""

import itertools
from dataclasses import replace
from functools import reduce

import numpy as np

from benchctl.arrays import Complex, Real, two_port
from benchctl.physics.networks import cascade
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.solver.geometry import to_planes
from benchctl.techniques.slab.solver.least_squares import minimise, safe_step
from benchctl.techniques.slab.solver.solution import Frame
from benchctl.uncertainty.objective import Fit, Model, Parameter, Values


def layered(frame: Frame, eps: complex, skins: bool) -> Fit | None:
    """The best such sample whose mean permittivity is near ``eps``, if it is a possible one.

    The parameter ``layers`` is the first material's share of the thickness, its ε′ and ε″, and
    those of the second.
    """
    problem = frame.problem

    def predict(values: Values) -> Complex:
        line, geometry, placement = frame.moved(values, problem.thinned.frequency)
        share, *parts = values["layers"].T[..., None]
        first, second = parts[0] - 1j * parts[1], parts[2] - 1j * parts[3]
        stack = [(share / (1 + skins), first), (1 - share, second)]
        responses = (
            Slab(line, part * geometry.thickness).response(Material(value))
            for part, value in (stack + stack[:1] if skins else stack)
        )
        s = reduce(cascade, (two_port(at.r, at.t, at.t, at.r) for at in responses))
        one = np.ones(s.shape[:-2])
        return problem.channels(s * to_planes(one, one, line, geometry, placement))

    def residuals(free: Real) -> Complex:
        values: Values = {"thickness": np.zeros(1), "holder": np.zeros(1)}
        predicted = predict({**values, "position": free[:, :1], "layers": free[:, 1:]})
        return (problem.channels(problem.thinned.s) - predicted).reshape(len(free), -1)

    # A shift is often found where one face reflects more than the other.
    shift = 0.0 if problem.geometry.gap else problem.geometry.stated_shift - frame.placement.shift
    starts = []
    for share, contrast in itertools.product((0.2, 0.5, 0.8), (0.35, 3.0)):
        second = eps / (share * contrast + 1 - share)
        starts.append([shift, share, contrast * second.real, -eps.imag, second.real, -eps.imag])
    step = float(safe_step(problem.thinned.slab, np.array([eps]))[0, 0])
    steps = np.array([problem.geometry.thickness / 10, 0.1, step, step, step, step])
    found, misfit = minimise(residuals, np.array(starts), steps, steps=20)
    possible = (np.abs(found[:, 1] - 0.5) < 0.49) & (found[:, [2, 4]] > 0.9).all(axis=1)
    possible &= (found[:, [3, 5]] > -0.02 * found[:, [2, 4]]).all(axis=1)
    if not possible.any():
        return None
    shift, share, *parts = found[np.where(possible, misfit, np.inf).argmin()]
    sizes = np.abs(parts) + 0.03 * np.array([0, parts[0], 0, parts[2]])
    frame = replace(frame, placement=replace(frame.placement, shift=frame.placement.shift + shift))
    parameters = frame.parameters()
    parameters["layers"] = Parameter(np.array([share, *parts]), np.array([0.3, *sizes]))
    return problem.objective.fit([Model(parameters, predict)], parameters)
