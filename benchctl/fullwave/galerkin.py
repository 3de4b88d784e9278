"""The equations for a sample that fills its guide, with any permittivity tensor.

The electric field is a sum of the empty guide's modes across, times Legendre polynomials along.
For every such field F, with k the wavenumber in vacuum and δ the walls' complex skin depth:

    ∫ curl F·curl E/μ dV - δ ∮ curl F·curl E/μ² dS - k² ∫ F·εE dV + jk Σ Y·F·E = 2jk·Y·F

The sum is over each mode at each face, where Y is its exact admittance in the empty guide, relative
to that of free space. On the right is the working mode at the face that is driven. The integral
over the wall is its surface impedance, to first order in δ.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from benchctl.arrays import Complex, Real
from benchctl.fullwave.convergence import evanescent_root
from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.elements import orthonormal
from benchctl.fullwave.shapes import Points, Shape, area_and_wall, gauss, wall_factors
from benchctl.physics.guides import complex_depth, wavenumber

Tensor = Callable[[Real, Real, Real], Complex]
"""From positions x, y and z, in metres, to ε at each: an array with two more axes, of 3 each."""


@dataclass(frozen=True)
class Basis:
    shapes: list[Shape]
    degree: int

    @property
    def unknowns(self) -> int:
        """A TM mode has an axial field too."""
        fields = sum(2 if shape.pattern.kind == "TM" else 1 for shape in self.shapes)
        return fields * (self.degree + 1)


class Equations:
    """A(f) = Σ weight·matrix + jk·facesᵀ·Y·faces, of which only the weights and Y change."""

    def __init__(
        self, section: CrossSection, thickness: float, tensor: Tensor, basis: Basis
    ) -> None:
        self._section, self._shapes = section, basis.shapes
        self._kc = np.array([shape.pattern.kc for shape in basis.shapes])
        self._tm = np.array([shape.pattern.kind == "TM" for shape in basis.shapes])
        area, wall = area_and_wall(section, float(self._kc.max()))
        self._wall = np.array([wall_factors(section, shape, wall) for shape in basis.shapes]).T
        orders = np.arange(basis.degree + 1)
        z, weight = gauss(1.0, 2 * (basis.degree // 2 + 4))
        along = orthonormal(basis.degree, 2 * z - 1)
        scale = np.sqrt(2 * orders + 1)
        slope = legendre.legder(np.diag(scale), scl=2 / thickness) / scale[:-1, None]
        slope = np.vstack([slope, 0 * orders])
        field, *curls = self._fields(area)
        mass = _mass(field, area, tensor, z * thickness, along * np.sqrt(weight)[:, None])
        self.matrices = [thickness * _curl_curl(curls, area, slope), thickness * mass]
        if section.resistivity:
            self.matrices.append(thickness * _curl_curl(self._fields(wall)[1:], wall, slope))
        self._thickness = thickness
        transverse = np.eye(len(basis.shapes), field.shape[1])
        self._ends = orthonormal(basis.degree, np.array([-1.0, 1.0]))
        self.faces: Real = np.vstack([np.kron(transverse, end) for end in self._ends])
        """From the unknowns to each mode's amplitude at the front face, then at the back."""
        self.ports = [0, len(basis.shapes)]

    def weights(self, frequency: Real, added: Complex, mu: Complex) -> tuple[Complex, Complex]:
        """Those of ``matrices``, and that of the unit matrix, for a uniform ε that is ``added``."""
        square = wavenumber(frequency) ** 2
        depth = complex_depth(self._section.resistivity, frequency)
        weights = np.stack([1 / mu, -square, -depth / mu**2], axis=1)
        return weights[:, : len(self.matrices)], -square * added * self._thickness

    def loads(self, frequency: Real) -> Complex:
        """jk·Y, for each row of ``faces``."""
        k, air = wavenumber(frequency)[:, None], self._section.air
        depth = complex_depth(self._section.resistivity, frequency)[:, None]
        cutoff = (self._kc / k) ** 2
        series = 1 + depth * self._wall[0] - self._tm * cutoff / air
        shunt = air - ~self._tm * cutoff / (1 + depth * self._wall[1])
        # Exactly at its cut-off, a TM mode's admittance is infinite.
        series = np.where(series == 0, 1e-16, series)
        return np.tile(1j * k * evanescent_root(series * shunt) / series, 2)

    def load(self, system: Complex, loads: Complex) -> None:
        """Add facesᵀ·loads·faces to ``system``. Each mode touches only its own unknowns."""
        size, block = self._ends.shape[1], self._ends.T @ self._ends
        for mode, load in enumerate(loads[: self.ports[1]]):
            own = slice(mode * size, (mode + 1) * size)
            system[own, own] += load * block

    def _fields(self, points: Points) -> tuple[Real, Real, Real]:
        """Each field e, z × e and curl e, as arrays over component, field and point."""
        values = [shape.at(self._section, points.x, points.y) for shape in self._shapes]
        potential = np.array([one[0] for one in values])
        across = np.array([one[1] for one in values]).transpose(1, 0, 2)
        count, kc, tm = len(values), self._kc[:, None], self._tm
        field, turned, curl = np.zeros((3, 3, count + tm.sum(), len(points.x)))
        field[:2, :count], field[2, count:] = across, potential[tm]
        turned[0], turned[1] = -field[1], field[0]
        curl[2, :count] = -kc * potential * ~tm[:, None]
        curl[:, count:] = -kc[tm] * turned[:, :count][:, tm]
        return field, turned, curl


def _curl_curl(curls: Sequence[Real], points: Points, slope: Real) -> Real:
    """curl(e·p(z)) = (z × e)·p′ + (curl e)·p."""
    parts = [
        (np.hstack(list(part * np.sqrt(points.weight))), along)
        for part, along in zip(curls, (slope, np.eye(len(slope))), strict=True)
    ]
    return np.asarray(sum(np.kron(a @ b.T, p.T @ q) for a, p in parts for b, q in parts))


def _mass(field: Real, area: Points, tensor: Tensor, z: Real, along: Real) -> Complex:
    """``along`` has the polynomials at ``z``, times the roots of its weights."""
    flat = np.hstack(list(field * area.weight))
    planes = []
    for depth in z:
        eps = tensor(area.x, area.y, np.full(len(area.x), depth))
        real, imaginary = (
            flat @ np.hstack(list(np.einsum("qij,jsq->isq", part, field))).T
            for part in (eps.real, eps.imag)
        )
        planes.append(real + 1j * imaginary)
    products = along[:, :, None] * along[:, None, :]
    mass: Complex = np.tensordot(np.array(planes), products, (0, 0)).transpose(0, 2, 1, 3)
    unknowns = field.shape[1] * along.shape[1]
    return mass.reshape(unknowns, unknowns)
