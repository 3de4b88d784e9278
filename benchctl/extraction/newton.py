"""Gauss-Newton for one complex permittivity at each frequency, all frequencies at once."""

from collections.abc import Callable, Sequence

import numpy as np

from benchctl.arrays import Complex
from benchctl.physics.slab import Material, Response, Slab

Equations = Callable[[Response], Sequence[tuple[Complex, Complex]]]
"""For a trial response, each equation's (measured - modelled, ∂modelled/∂ε)."""

_LARGEST_STEP = 0.6
"""In radians of phase through the slab: short enough never to jump a branch."""


def solve(
    slab: Slab, start: Complex, equations: Equations, steps: int = 40, tolerance: float = 1e-8
) -> Complex:
    """The ε near ``start`` that best meets ``equations``; NaN where it does not settle."""
    eps, moved = descend(slab, start, equations, steps, tolerance)
    return np.where(moved < 1e-3, eps, np.nan)


def descend(
    slab: Slab, start: Complex, equations: Equations, steps: int, tolerance: float
) -> tuple[Complex, Complex]:
    """The last iterate, and how far in radians its step moved."""
    eps = start
    per_eps = (slab.line.k0 * slab.thickness) ** 2  # |∂(γd)²/∂ε|
    for _ in range(steps):
        response = slab.response(Material(eps))
        pairs = equations(response)
        step = sum(np.conj(slope) * miss for miss, slope in pairs) / sum(
            slope.real**2 + slope.imag**2 for _, slope in pairs
        )
        moved = np.abs(step) * per_eps / (2 * np.abs(response.electrical) + _LARGEST_STEP)
        eps = eps + step / np.maximum(moved / _LARGEST_STEP, 1.0)
        if not (moved > tolerance).any():
            break
    return eps, moved
