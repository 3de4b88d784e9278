"""The phase of transmission, and the material at each frequency on one branch of it."""

import numpy as np

from benchctl.arrays import Complex, Index, Real, runs
from benchctl.physics.slab import Material, Response, Slab, face_and_pass
from benchctl.techniques.slab.solver.geometry import Faces, Placement, to_faces, unwrapped_log
from benchctl.techniques.slab.solver.newton import descend
from benchctl.techniques.slab.solver.problem import Problem

_SIGNAL_TO_NOISE = 5.0


def followed_phase(problem: Problem) -> tuple[Index, Complex]:
    """The longest stretch in which the transmission stands clear of the noise, and ln t there."""
    only_t = problem.usable.without_reflection
    t = to_faces(problem.s, only_t, problem.slab.line, problem.geometry, Placement()).t
    run = _clear_run(t if problem.flagged is None else t * ~problem.flagged, problem.noise)
    run = run if len(run) else _clear_run(t, problem.noise)
    return run, unwrapped_log(t[run], problem.frequency[run])


def point_by_point(slab: Slab, faces: Faces, log_t: Complex, magnetic: bool) -> Material:
    """On the branch that ``log_t`` names."""
    line = slab.line
    if magnetic and faces.r is not None:
        gamma, face = closed_form(slab, faces.r, faces.t, log_t)
        mu = line.permeability(gamma, slab.impedance(face))
        return Material(line.permittivity(gamma, mu), mu)

    def equations(response: Response) -> list[tuple[Complex, Complex]]:
        return [(log_t - response.log_t, response.log_t_by_eps())]

    return Material(descend(slab, _start(slab, faces, log_t), equations, 12, 1e-3)[0])


def closed_form(slab: Slab, r: Complex, t: Complex, log_t: Complex) -> tuple[Complex, Complex]:
    """γ on the branch that ``log_t`` names, and Γ."""
    face, one_pass = face_and_pass(r, t)
    return -(log_t + np.log(one_pass / t)) / slab.thickness, face


def _sheet(slab: Slab, log_t: Complex) -> Complex:
    """ε of a slab so thin that it acts as a shunt admittance, Y = 2/t - 2."""
    line = slab.line
    admittance = 2 * (np.exp(-log_t - line.gamma0 * slab.thickness) - 1)
    eps: Complex = line.guide.air + admittance / (1j * line.k0 * slab.thickness * line.z0)
    return eps


def from_a_sheet(slab: Slab, t: Complex) -> Complex:
    """The ε that gives ``t``, starting from that of a very thin slab."""

    def equations(response: Response) -> list[tuple[Complex, Complex]]:
        return [(np.log(t / response.t), response.log_t_by_eps())]

    return descend(slab, _sheet(slab, np.log(t)), equations, 30, 1e-3)[0]


def _start(slab: Slab, faces: Faces, log_t: Complex) -> Complex:
    """A first ε from ln t, which also holds the mismatch at the faces and their echoes."""
    line, lag = slab.line, -log_t.imag
    rough = line.permittivity(1j * lag / slab.thickness)
    mismatch = -np.log(np.abs(slab.response(Material(rough.real + 0j)).t))
    thick = line.permittivity((np.maximum(-log_t.real - mismatch, 0) + 1j * lag) / slab.thickness)
    # Under a quarter wave the echoes make most of the phase.
    starts = [thick, np.where(lag < np.pi / 2, _sheet(slab, log_t), thick)]
    if faces.r is not None:
        # Near a half wave of a high permittivity t alone has two roots. A sound r picks one.
        starts.append(line.permittivity(closed_form(slab, faces.r, faces.t, log_t)[0]))
    misses = np.abs(slab.response(Material(np.array(starts))).log_t - log_t)
    best: Complex = np.choose(np.nan_to_num(misses, nan=np.inf).argmin(axis=0), starts)
    return best


def _clear_run(t: Complex, noise: Real) -> Index:
    width = min(9, len(t))
    level = np.convolve(np.abs(t), np.ones(width) / width, mode="same")
    stretches = runs((level > _SIGNAL_TO_NOISE * noise) & (t != 0))
    first, last = max(stretches, key=lambda run: run[1] - run[0], default=(0, -1))
    return np.arange(first, last + 1 if last - first + 1 >= 0.04 * len(t) else first)
