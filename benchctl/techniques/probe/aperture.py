"""The admittance of a flanged coaxial aperture on a layered material, and its inverse.

The aperture is cut into rings, which narrow towards its two edges. Ring i has a voltage v_i, and a
field E_ρ = v_i/(ρ·L_i), where L_i is the logarithm of the ratio of its radii. Galerkin's method
gives the admittance as the stationary value of jω·2πε0·b·vᵀMv for Σv = 1. In units of b:

    M_ij = ∫ K(ζ)·F_i(ζ)·F_j(ζ)·ζ dζ  +  Σ_n (ε_line/γ_n)·G_in·G_jn

F is a ring's Hankel transform, and K is the material's TM admittance: ε/√(ζ² - k²) for a half
space. G is a ring's overlap with the line's mode TM0n. The problem is that of Baker-Jarvis and
others, IEEE Trans. Instrum. Meas. 43, 711 (1994).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import legvander

from benchctl.arrays import Complex, Real, spread
from benchctl.physics.guides import wavenumber
from benchctl.physics.roots import secant
from benchctl.spec.fixture import LABORATORY_AIR

_RINGS = 12
_LARGEST_KB = 12.0
"""The path of the integral passes above every branch point and surface wave up to this Re(k)·b."""
_ARCH = np.array([0, *((1 + 1j) * np.array([0.03, 0.12, 0.4])), *(np.arange(1, 16, 2) + 1j), 16])
_REACH, _TAIL_NODES = 1500, 16
"""Beyond the arch, K·ζ is smooth in ln ζ, so a few values of it carry the whole tail."""
_DYNAMIC_MODES, _MODES = 8, 350
"""The line's modes beyond the first few are so far below cutoff that γ is their wavenumber."""
_STAGES, _STAGED_POINTS = 6, 256
_ROWS = 2000


@dataclass(frozen=True)
class Placement:
    """How a material lies against the probe. Lengths are in metres."""

    gap: float = 0.0
    depth: float | None = None
    on_metal: bool = False
    """What is behind a material of finite depth: metal, or else air."""


IMMERSED = Placement()


@dataclass(frozen=True)
class Aperture:
    inner: float
    outer: float
    """Both are radii, in metres."""
    filling: float
    """The ε′ between the conductors."""

    def admittance(self, frequency: Real, eps: Complex, placement: Placement = IMMERSED) -> Complex:
        """Over that of the probe's own line. NaN where the aperture is too large for the model."""
        k0 = wavenumber(frequency) * self.outer
        found = np.full(len(k0), np.nan + 0j)
        within = np.flatnonzero(k0 * np.sqrt(eps).real < _LARGEST_KB)
        for rows in np.array_split(within, len(within) // _ROWS + 1):
            found[rows] = self._capacitance(k0[rows, None], eps[rows, None], placement)
        y: Complex = 1j * k0 * found * math.log(self.outer / self.inner) / self.filling**0.5
        return y

    def _capacitance(self, k0: Real, eps: Complex, placement: Placement) -> Complex:
        """In units of 2πε0·b."""
        zeta, outside = _spectrum(self.inner / self.outer)
        cutoffs, inside, static = _line_modes(self.inner / self.outer)

        def layer(of: Complex | float, thickness: float, behind: Complex | None) -> Complex:
            gamma = np.sqrt(zeta**2 - k0**2 * of)
            own, tanh = of / gamma, np.tanh(gamma * thickness / self.outer)
            seen: Complex = own / tanh
            return seen if behind is None else own * (behind + own * tanh) / (own + behind * tanh)

        if placement.depth is None:
            kernel = eps / np.sqrt(zeta**2 - k0**2 * eps)
        else:
            air = LABORATORY_AIR / np.sqrt(zeta**2 - k0**2 * LABORATORY_AIR)
            kernel = layer(eps, placement.depth, None if placement.on_metal else air)
        if placement.gap:
            kernel = layer(LABORATORY_AIR, placement.gap, kernel)
        in_line = (cutoffs**2 - k0**2 * self.filling + 0j) ** -0.5 @ inside + static
        matrix = (kernel @ outside + self.filling * in_line).reshape(-1, _RINGS, _RINGS)
        capacitance: Complex = 1 / np.linalg.solve(matrix, np.ones((_RINGS, 1))).sum(axis=(1, 2))
        return capacitance

    def permittivity(
        self, frequency: Real, y: Complex, near: Complex, placement: Placement = IMMERSED
    ) -> Complex:
        """The ε close to ``near`` that has the admittance ``y``; or NaN."""
        return secant(lambda at, eps: self.admittance(frequency[at], eps, placement), y, near)

    @np.errstate(all="ignore")
    def permittivity_in_stages(
        self, frequency: Real, y: Complex, start: Complex, placement: Placement = IMMERSED
    ) -> Complex:
        """The ε that has the admittance ``y``, reached in stages so as to stay on one branch."""
        few = spread(len(y), _STAGED_POINTS)
        eps, first = start[few], self.admittance(frequency[few], start[few], placement)
        for stage in np.linspace(0, 1, _STAGES + 1)[1:]:
            between = first * (y[few] / first) ** stage
            eps = self.permittivity(frequency[few], between, eps, placement)
        if len(few) == len(y):
            return eps
        if not (solved := np.isfinite(eps)).any():
            return np.nan * y
        near = np.interp(frequency, frequency[few][solved], eps[solved])
        return self.permittivity(frequency, y, near, placement)


def _rings(ratio: float) -> tuple[Real, Real]:
    """The rings' edges, and each one's L."""
    logarithms = math.log(ratio) * (1 + np.cos(np.linspace(0, np.pi, _RINGS + 1))) / 2
    return np.exp(logarithms), np.diff(logarithms)


def _products(rows: Complex) -> Complex:
    """Each row's outer product with itself, flattened."""
    products: Complex = (rows[:, :, None] * rows[:, None, :]).reshape(len(rows), -1)
    return products


def _gauss(corners: Complex) -> tuple[Complex, Complex]:
    """The nodes and the weights of a path through ``corners``."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    lengths = np.diff(corners)[:, None]
    return np.ravel(corners[:-1, None] + lengths * (nodes + 1) / 2), np.ravel(lengths * weights / 2)


@lru_cache(maxsize=32)
def _spectrum(ratio: float) -> tuple[Complex, Complex]:
    """Values of ζ, and the matrix that K at each of them multiplies."""
    from scipy.special import j0, jv

    edges, widths = _rings(ratio)
    arch, weights = _gauss(_ARCH)
    on_arch = _products(np.diff(jv(0, np.outer(arch, edges))) / widths) * (weights / arch)[:, None]

    first = _ARCH[-1].real
    tail, weights = _gauss(np.arange(first, _REACH, 3.0))
    transforms = np.diff(j0(np.outer(tail, edges))) / widths * (weights**0.5 / tail)[:, None]
    nodes = np.polynomial.legendre.leggauss(_TAIL_NODES)[0]
    places = 2 * np.log(tail / first) / math.log(_REACH / first) - 1
    shares = np.linalg.solve(
        legvander(nodes, _TAIL_NODES - 1).T, legvander(places, _TAIL_NODES - 1).T
    )
    few = first * (_REACH / first) ** ((nodes + 1) / 2)
    on_tail = shares @ _products(transforms) * few[:, None]
    return np.concatenate([arch, few]), np.concatenate([on_arch, on_tail])


@lru_cache(maxsize=32)
def _line_modes(ratio: float) -> tuple[Real, Real, Real]:
    """The cutoff wavenumbers and GGᵀ of the first TM0n modes, and the sum over the others."""
    from scipy.special import j0, y0

    def potential(k: Real, rho: Real | float) -> Real:
        value: Real = j0(k * rho) * y0(k * ratio) - y0(k * rho) * j0(k * ratio)
        return value

    # The phase of J0 + jY0 turns by nπ between the conductors.
    k = np.arange(1, _MODES + 1) * np.pi / (1 - ratio)
    for _ in range(12):
        cosine = j0(k) * j0(k * ratio) + y0(k) * y0(k * ratio)
        k = k + np.arctan(potential(k, 1.0) / cosine) / (1 - ratio)
    edges, widths = _rings(ratio)
    moduli = np.hypot(j0(k * ratio), y0(k * ratio)) / np.hypot(j0(k), y0(k))
    norms = np.sqrt(2 * (moduli**2 - 1)) / np.pi
    products = _products(np.diff(potential(k[:, None], edges)) / widths / norms[:, None])
    first = _DYNAMIC_MODES
    return k[:first], products[:first], 1 / k[first:] @ products[first:]
