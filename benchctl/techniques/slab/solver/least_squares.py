"""Many small real least-squares problems at once, which SciPy would take one at a time."""

from collections.abc import Callable

import numpy as np

from benchctl.arrays import Complex, Real, power
from benchctl.physics.slab import Material, Response, Slab

Residuals = Callable[[Real], Real]
"""From (problem, parameter) to (problem, residual). Residuals may be complex."""

_NUDGE = 1e-6


def minimise(residuals: Residuals, start: Real, scale: Real, steps: int = 25) -> tuple[Real, Real]:
    """The best parameters, and the RMS residual of each problem.

    ``scale`` is the largest step that each parameter may take.
    """
    here, trust = start.astype(float), np.ones((len(start), 1))
    scale = np.broadcast_to(scale, here.shape)
    miss = residuals(here)
    cost = _cost(miss)
    for _ in range(steps):
        nudged = (residuals(here + _NUDGE * scale * unit) for unit in np.eye(here.shape[1]))
        slopes = np.nan_to_num(np.stack([other - miss for other in nudged], axis=-1) / _NUDGE)
        step = -solve_linear(slopes, np.nan_to_num(miss))
        step *= trust / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
        trial = here + step * scale
        trial_miss = residuals(trial)
        better = (_cost(trial_miss) <= cost)[:, None]
        here, miss = np.where(better, trial, here), np.where(better, trial_miss, miss)
        cost, trust = _cost(miss), np.where(better, np.minimum(2 * trust, 1), trust / 4)
        if not (np.abs(step) > 1e-9).any():
            break
    return here, np.sqrt(cost)


def _cost(miss: Real) -> Real:
    cost: Real = np.nan_to_num(power(miss).mean(axis=-1), nan=np.inf, posinf=np.inf)
    return cost


def solve_linear(design: Complex, target: Complex) -> Real:
    """For each problem, the real weights for which ``design @ weights`` is nearest ``target``."""
    valid = np.isfinite(target) & np.isfinite(design.sum(-1))
    design, target = np.where(valid[..., None], design, 0), np.where(valid, target, 0)
    adjoint = design.conj().swapaxes(-1, -2)
    normal = np.nan_to_num((adjoint @ design).real, posinf=0, neginf=0)
    # A slight ridge keeps the solve regular when the data leave a weight free.
    ridge = 1e-13 * np.trace(normal, axis1=-2, axis2=-1) + 1e-200
    normal += ridge[:, None, None] * np.eye(normal.shape[-1])
    weights: Real = np.linalg.solve(normal, (adjoint @ target[..., None]).real)[..., 0]
    return weights


def fit_permittivity(
    slab: Slab, start: Complex, residuals: Callable[[Response], Real]
) -> tuple[Complex, Real]:
    """One ε for each entry of ``start``, and its RMS residual.

    ``residuals`` is given responses of shape (problem, frequency). The slab's frequencies are one
    row that all problems share, or a row for each.
    """

    def of_parts(parts: Real) -> Real:
        return residuals(slab.response(Material(parts[:, :1] - 1j * parts[:, 1:])))

    parts = np.stack([start.real, -start.imag], axis=-1)
    found, misfit = minimise(of_parts, parts, safe_step(slab, start))
    return found[:, 0] - 1j * found[:, 1], misfit


def safe_step(slab: Slab, eps: Complex) -> Real:
    """For each ε, the change that moves the phase through the slab by at most 0.4 radian."""
    vacuum = np.max(np.atleast_2d(slab.line.k0), axis=-1) * slab.thickness
    step: Real = (0.8 * np.abs(np.sqrt(eps + 0j)) / vacuum + 0.16 / vacuum**2)[:, None]
    return step
