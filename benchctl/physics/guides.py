"""Uniform guides carrying one TE or TEM mode, with lossy walls.

Per unit length, and relative to free space, every such guide is a series and a shunt branch:

    series = μ + δ·g_series            shunt = ε - (kc/k0)² / (μ + δ·g_shunt)
    γ = j·k0·√(series·shunt)           z = √(series/shunt)

where δ = Zs/(jωμ0) is the complex skin depth and the g are fixed by the cross-section: 2/b and
2/b + 4/a in a rectangular guide. γ² is linear in ε, so wall loss comes out of it in closed form.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.physics.constants import C0, MU0

_TE11_ROOT = 1.841_183_781_340_659  # first zero of J1′
TM01_ROOT = 2.404_825_557_695_773  # first zero of J0


@dataclass(frozen=True)
class Guide:
    """A cross-section, its walls, and the gas that fills it when it is empty."""

    kc: float = 0.0
    """Cut-off wavenumber of the working mode."""
    kc_next: float = math.inf
    """Cut-off wavenumber of the next mode."""
    g_series: float = 0.0
    g_shunt: float = 0.0
    resistivity: float = 0.0
    air: float = 1.0
    oblique: float = 0.0
    """In free space, sin² of the angle of incidence."""
    in_plane: float = 0.0
    """The same if the electric field lies in the plane of incidence (TM), and otherwise 0."""

    @property
    def cutoff(self) -> float:
        """Cut-off frequency of the empty guide."""
        return cutoff_frequency(self.kc, self.air)

    @property
    def next_cutoff(self) -> float:
        """Above this frequency the empty guide carries a second mode."""
        return cutoff_frequency(self.kc_next, self.air)

    def at(self, frequency: Real) -> "Line":
        return Line(self, frequency)


def cutoff_frequency(kc: float, eps: float) -> float:
    return kc * C0 / (2 * math.pi * math.sqrt(eps))


def wavenumber(frequency: Real) -> Real:
    """k0, in vacuum."""
    return frequency * (2 * math.pi / C0)


def complex_depth(resistivity: float, frequency: Real) -> Complex:
    """δ = Zs/(jωμ0), in metres: (1 - j)/2 times the skin depth."""
    depth: Complex = (1 - 1j) * np.sqrt(resistivity / (4 * math.pi * MU0 * frequency))
    return depth


def rectangular(width: float, height: float) -> Guide:
    """TE10."""
    return Guide(
        kc=math.pi / width,
        kc_next=min(2 * math.pi / width, math.pi / height),
        g_series=2 / height,
        g_shunt=2 / height + 4 / width,
    )


def circular(diameter: float) -> Guide:
    """TE11."""
    radius = diameter / 2
    g_series = 2 / (radius * (_TE11_ROOT**2 - 1))
    return Guide(_TE11_ROOT / radius, TM01_ROOT / radius, g_series, g_series + 2 / radius)


def coaxial(inner: float, outer: float) -> Guide:
    """TEM, from the two diameters. The next mode is TE11, one wavelength around the mean circle."""
    return Guide(
        kc_next=4 / (inner + outer), g_series=(2 / inner + 2 / outer) / math.log(outer / inner)
    )


def parallel_plate(spacing: float, te1: bool) -> Guide:
    """TEM, or TE1 with the electric field along the plates."""
    if te1:
        return Guide(kc=math.pi / spacing, kc_next=2 * math.pi / spacing, g_shunt=4 / spacing)
    return Guide(kc_next=math.pi / spacing, g_series=2 / spacing)


class Line:
    """A guide on a frequency grid."""

    def __init__(self, guide: Guide, frequency: Real) -> None:
        self.guide = guide
        self.frequency = frequency
        self.k0 = wavenumber(frequency)
        self.cutoff_ratio = (guide.kc / self.k0) ** 2 + guide.air * guide.oblique
        self._jk0 = 1j * self.k0
        depth = complex_depth(guide.resistivity, frequency) if guide.resistivity else 0.0
        self.wall_series: Complex | float = depth * guide.g_series
        self.wall_shunt: Complex | float = depth * guide.g_shunt

    def wave(self, eps: Complex | complex, mu: Complex | complex = 1.0) -> tuple[Complex, Complex]:
        """Propagation constant γ and relative wave impedance z of the filled guide."""
        series = mu + self.wall_series
        index = np.sqrt(series * (eps - self.cutoff_ratio / (mu + self.wall_shunt)) + 0j)
        if isinstance(mu, np.ndarray):  # if μ′ and ε′ are negative, the other root is passive
            z = series / index
            index = np.where(z.real * np.abs(index) < index.imag * np.abs(z), -index, index)
        z = series / index
        if np.count_nonzero(self.guide.in_plane):
            z = z * (1 - self.guide.air * self.guide.in_plane / (series * eps))
        return self._jk0 * index, z

    @cached_property
    def _empty(self) -> tuple[Complex, Complex]:
        return self.wave(self.guide.air)

    @property
    def gamma0(self) -> Complex:
        return self._empty[0]

    @property
    def z0(self) -> Complex:
        return self._empty[1]

    def passage(self, length: Real | float) -> Complex | float:
        """exp(-γ0·length): one pass along the empty line."""
        return np.exp(-length * self.gamma0) if np.count_nonzero(length) else 1.0

    def permittivity(self, gamma: Complex, mu: Complex | complex = 1.0) -> Complex:
        """The ε that gives ``gamma``."""
        shunt = -((gamma / self.k0) ** 2) / (mu + self.wall_series)
        eps: Complex = shunt + self.cutoff_ratio / (mu + self.wall_shunt)
        return eps

    def permeability(self, gamma: Complex, z: Complex) -> Complex:
        """The μ that gives ``gamma`` and ``z``."""
        index = gamma / (1j * self.k0)
        mu: Complex = z * index - self.wall_series
        if self.guide.in_plane:  # z = index/ε
            mu = z * (index + self.cutoff_ratio / index)
        return mu
