"""A uniform slab that fills a guide's cross-section, seen from its two faces.

With Γ the reflection at one face and T = exp(-γd) one pass through it:

    r = Γ(1 - T²)/(1 - Γ²T²)        t = T(1 - Γ²)/(1 - Γ²T²)

r is S11 and t is S21. The thickness d is in metres, and γ in 1/m.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Index, complex_median, logarithm
from benchctl.physics.guides import Line


@dataclass(frozen=True)
class Material:
    """Relative permittivity and permeability over frequency. Loss is a negative imaginary part."""

    eps: Complex
    mu: Complex | complex = 1.0

    def __repr__(self) -> str:
        eps, mu = Material(np.ravel(self.eps), np.ravel(self.mu)).typical()
        return f"<Material: {np.size(self.eps)} points, median ε {eps:.4g}, μ {mu:.4g}>"

    def typical(self) -> tuple[complex, complex]:
        """The medians of ε and μ, over the points that have an answer."""
        solved = np.isfinite(self.eps * self.mu)
        if not solved.any():
            return complex("nan"), complex("nan")
        both = np.array([self.eps, np.broadcast_to(self.mu, solved.shape)])[:, solved]
        eps, mu = complex_median(both)
        return complex(eps), complex(mu)

    def take(self, index: Index) -> "Material":
        mu = self.mu
        return Material(self.eps[index], mu[index] if isinstance(mu, np.ndarray) else mu)


def terminated(r: Complex, t: Complex, load: Complex | complex) -> Complex:
    """r + t²·Γ_L/(1 - r·Γ_L): the reflection of a symmetric two-port with ``load`` behind it."""
    seen: Complex = r + t**2 * load / (1 - r * load)
    return seen


def face_and_pass(r: Complex, t: Complex) -> tuple[Complex, Complex]:
    """Γ and T from r and t: the first step of Nicolson-Ross-Weir (NRW).

        Γ = X ± √(X² - 1),    X = (r² - t² + 1)/2r,    T = (r + t - Γ)/(1 - (r + t)·Γ)

    The root with |Γ| ≤ 1 is taken, in a form that stays finite as r → 0. Source:
    Rohde & Schwarz, "Measurement of Dielectric Material Properties", annex 2.
    """
    b = 1 + r**2 - t**2
    root = np.sqrt(b**2 - 4 * r**2)
    below = b + np.where((np.conj(b) * root).real < 0, -root, root)
    face = np.divide(2 * r, below, out=np.zeros_like(below), where=below != 0)
    return face, (r + t - face) / (1 - (r + t) * face)


class Slab:
    def __init__(self, line: Line, thickness: Any) -> None:
        """``thickness`` is a number, or a column of them for several slabs at once."""
        self.line, self.thickness = line, thickness
        self._kept: tuple[Material, Response] | None = None

    def response(self, material: Material) -> "Response":
        kept = self._kept
        if kept and kept[0].eps is material.eps and np.array_equal(kept[0].mu, material.mu):
            return kept[1]
        return Response(self, material)

    def keep(self, material: Material) -> "Response":
        """As ``response``, for a material that will be asked about again."""
        self._kept = material, self.response(material)
        return self._kept[1]

    def impedance(self, face: Complex) -> Complex:
        """z = z0·(1 + Γ)/(1 - Γ): the filled guide's wave impedance, in z0's units."""
        z: Complex = self.line.z0 * (1 + face) / (1 - face)
        return z


class Response:
    """A slab's reflection and transmission, and their derivatives."""

    def __init__(self, slab: Slab, material: Material) -> None:
        self._line, self._eps, self._mu = slab.line, material.eps, material.mu
        self.gamma, self._z = slab.line.wave(material.eps, material.mu)
        self.electrical: Complex = self.gamma * slab.thickness
        self.face: Complex = (self._z - slab.line.z0) / (self._z + slab.line.z0)
        one_pass = np.exp(-self.electrical)
        self._face2, self._pass2 = self.face * self.face, one_pass * one_pass
        self._echoes = np.reciprocal(1 - self._face2 * self._pass2)
        self._entry = (1 - self._face2) * self._echoes
        self.r: Complex = self.face * (1 - self._pass2) * self._echoes
        self.t: Complex = one_pass * self._entry

    @property
    def log_t(self) -> Complex:
        """ln t, with every whole turn of phase kept."""
        log: Complex = logarithm(self._entry) - self.electrical
        return log

    def _r_partials(self) -> tuple[Complex, Complex]:
        """∂r/∂ln γ and ∂r/∂ln z."""
        by_gamma = 2 * self.electrical * self.face * self._pass2 * self._entry * self._echoes
        return by_gamma, (1 - self._pass2) * self._entry * (self._echoes - 0.5)

    def _log_t_by_gamma(self) -> Complex:
        """∂ln t/∂ln γ. The other partial, ∂ln t/∂ln z, is -r."""
        slope: Complex = self.electrical * (1 - 2 * self._echoes)
        return slope

    def _by_eps(self) -> tuple[Complex, Complex]:
        """∂ln γ/∂ε and ∂ln z/∂ε."""
        if self._line.guide.in_plane:  # z = index/ε, where index² = εμ - sin²θ
            slope = self._mu / (2 * (self._z * self._eps) ** 2)
            return slope, slope - 1 / self._eps
        slope = self._z * self._z * (0.5 / (self._mu + self._line.wall_series))
        return slope, -slope

    def _by_mu(self) -> tuple[Complex, Complex]:
        """∂ln γ/∂μ and ∂ln z/∂μ."""
        line, (per_eps, _) = self._line, self._by_eps()
        if line.guide.in_plane:
            return per_eps * self._eps / self._mu, per_eps * self._eps / self._mu
        series = 0.5 / (self._mu + line.wall_series)
        shunt = line.cutoff_ratio / (self._mu + line.wall_shunt) ** 2 * per_eps
        return series + shunt, series - shunt

    def _carried(self, gamma: Complex, z: Complex) -> tuple[Complex, Complex]:
        """The changes in r and in ln t, from those in ln γ and in ln z."""
        r_gamma, r_z = self._r_partials()
        return r_gamma * gamma + r_z * z, self._log_t_by_gamma() * gamma - self.r * z

    def log_t_by_eps(self) -> Complex:
        """∂ln t/∂ε."""
        gamma, z = self._by_eps()
        slope: Complex = self._log_t_by_gamma() * gamma - self.r * z
        return slope

    def by_eps(self) -> tuple[Complex, Complex]:
        """∂r/∂ε and ∂ln t/∂ε."""
        return self._carried(*self._by_eps())

    def by_mu(self) -> tuple[Complex, Complex]:
        """∂r/∂μ and ∂ln t/∂μ."""
        return self._carried(*self._by_mu())
