"""Other network parameters, and other reference impedances, as S-parameters."""

import numpy as np

from benchctl.arrays import Complex, Real

# +1 where the matrix gives a port's voltage from its current, and -1 for the reverse.
_SIGNS = {"z": (1, 1), "y": (-1, -1), "h": (1, -1), "g": (-1, 1)}


def scattering(kind: str, matrix: Complex, references: Real) -> Complex:
    """S = D (M + 1)⁻¹ (M - 1), where M is ``matrix`` once normalised and D holds the signs."""
    signs = np.resize(_SIGNS[kind], len(references))
    scale, one = references ** (-signs / 2), np.eye(len(references))
    normalised = matrix * np.outer(scale, scale)
    s: Complex = signs[:, None] * np.linalg.solve(normalised + one, normalised - one)
    return s


def rereferenced(s: Complex, old: Real, new: Real) -> Complex:
    """S′ = K (S - Γ)(1 - Γ S)⁻¹ K⁻¹, with Γ each port's step and K = 1/√(1 - Γ²)."""
    step = (new - old) / (new + old)
    k, gamma = 1 / np.sqrt(1 - step**2), np.diag(step)
    moved: Complex = (s - gamma) @ np.linalg.inv(np.eye(len(old)) - gamma @ s) * np.outer(k, 1 / k)
    return moved
