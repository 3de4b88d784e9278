"""The lowest mode of a resonator that is a body of revolution, by quadratic finite elements.

A mode that does not vary round the axis has one azimuthal field: E for TE, and H for TM. That field
is written as ρ·w(ρ, z), which leaves nothing singular on the axis. The plane z = 0 is a plane of
symmetry, and every other boundary is metal. ε is relative to the air, and k is the air's.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import skfem
from scipy.sparse.linalg import LinearOperator, eigs, splu

from benchctl.arrays import Complex, Mask, Real
from benchctl.errors import InputError

Region = Callable[[Real, Real], Mask]
"""Of ρ and z."""
_GROWTH = 2.5
_MOST_STEPS = 30
_RECESS = 1e-9


def graded(start: float, stop: float, first: float, largest: float, fineness: float) -> Real:
    """The rising edges of elements that grow from ``first``, at ``start``, to ``largest``."""
    sizes = [min(first / fineness**3, largest / fineness)]
    while sum(sizes) < abs(stop - start) * (1 - 1e-9):
        sizes.append(min(sizes[-1] * _GROWTH ** (1 / fineness), largest / fineness))
    inner = start + (stop - start) * np.cumsum(sizes)[:-1] / sum(sizes)
    return np.sort(np.concatenate([[start], inner, [stop]]))


def _curl(w: Any, rho: Real) -> Real:
    """Its components along ρ and z."""
    return np.array([-rho * w.grad[1], 2 * w + rho * w.grad[0]])


def _curl_curl(u: Any, v: Any, at: Any) -> Any:
    return (_curl(u, at.x[0]) * _curl(v, at.x[0])).sum(axis=0) * at.x[0]


def _mass(u: Any, v: Any, at: Any) -> Any:
    return u * v * at.x[0] ** 3


@dataclass(frozen=True, eq=False)
class Mode:
    eps: complex
    k: complex
    """k′·(1 + j/2Q), with the Q of the sample's loss alone."""
    filling: complex
    """The sample's share of the electric energy, which is -d(ln k²)/d(ln ε)."""
    w: Complex


class Body:
    """A grid with these edges, less the part in ``metal``. Each rectangle is two elements.

    ``recession`` is a motion of every point in which each wall goes back by one unit.
    """

    def __init__(
        self,
        kind: Literal["TE", "TM"],
        rho: Real,
        z: Real,
        sample: Region,
        metal: Region,
        recession: Callable[[Real, Real], Real] | None = None,
    ) -> None:
        mesh = skfem.MeshTri.init_tensor(np.unique(rho.round(12)), np.unique(z.round(12)))
        mesh = mesh.restrict(mesh.elements_satisfying(lambda x: ~metal(*x)))
        self._kind, self._mesh, self._recession = kind, mesh, recession
        self._filled = sample(*mesh.p[:, mesh.t].mean(axis=1))
        self._basis = basis = skfem.Basis(mesh, skfem.ElementTriP2())
        self._walls = mesh.facets_satisfying(lambda x: x.min(axis=0) > 0, boundaries_only=True)
        fixed = basis.get_dofs(self._walls).all() if kind == "TE" else []
        self._free = np.setdiff1d(np.arange(basis.N), fixed)
        self._parts = self._assembled(mesh)

    def mode(self, eps: complex) -> Mode:
        stiffness, mass = self._matrices(eps)
        start = np.ones(len(self._free))
        factors = splu(stiffness, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        inverse = LinearOperator(stiffness.shape, factors.solve, dtype=stiffness.dtype)
        w = eigs(stiffness, 1, mass, sigma=0, v0=start, ncv=8, tol=1e-7, OPinv=inverse)[1][:, 0]
        return self._with_field(eps, w / w[np.argmax(np.abs(w))], self._parts)

    def mode_at(self, k: complex, eps: complex) -> Mode:
        """With the ε that makes it resonate at ``k``, by Newton's method on 1/k² from ``eps``."""
        for _ in range(_MOST_STEPS):
            mode = self.mode(eps)
            step = ((mode.k / k) ** 2 - 1) / mode.filling
            eps *= 1 + step / max(1, -2 * step.real)
            if abs(step) < 1e-3:
                return Mode(eps, k, mode.filling, mode.w)
        raise InputError("no permittivity puts the resonance there; check the sizes and the mode")

    def wall_loss(self, mode: Mode) -> float:
        """1/Q of the walls for each metre of skin depth: ∮|H|²dS / 2∫|H|²dV.

        For TE, H is infinite at a corner and that sum converges slowly. But it is also the share
        by which k falls as the walls recede (Wheeler's rule), which converges quickly.
        """
        if self._kind == "TE":
            before, after = (
                self._with_field(mode.eps, mode.w, parts).k.real
                for parts in (self._parts, self._receded)
            )
            return (1 - after / before) / _RECESS
        walls = skfem.FacetBasis(self._mesh, self._basis.elem, facets=self._walls, intorder=7)
        w, rho = walls.interpolate(self._whole(mode)), walls.global_coordinates()[0]
        stored = sum(np.vdot(mode.w, part @ mode.w).real for part in self._parts[2:])
        return float(np.sum(np.abs(w) ** 2 * rho**3 * walls.dx) / (2 * stored))

    def field(self, mode: Mode) -> tuple[Real, Real, Real]:
        """ρ, z, and the size of the azimuthal field: a row for each z, and NaN in the metal."""
        places = self._basis.doflocs
        (rho, column), (z, row) = (np.unique(x.round(14), return_inverse=True) for x in places)
        size = np.full((len(z), len(rho)), np.nan)
        size[row, column] = np.abs(self._whole(mode)) * places[0]
        return rho, z, size / np.nanmax(size)

    @cached_property
    def _receded(self) -> list[Any]:
        assert self._recession is not None
        points = self._mesh.p + _RECESS * self._recession(*self._mesh.p)
        return self._assembled(skfem.MeshTri(points, self._mesh.t))

    def _assembled(self, mesh: Any) -> list[Any]:
        """The matrices of |curl|² in the air and in the sample, and then those of the field²."""
        regions = [
            skfem.Basis(mesh, self._basis.elem, intorder=7, elements=np.flatnonzero(part))
            for part in (~self._filled, self._filled)
        ]
        forms = map(skfem.BilinearForm, (_curl_curl, _mass))
        whole = (form.assemble(region) for form in forms for region in regions)
        return [matrix[self._free][:, self._free].tocsc() for matrix in whole]

    def _whole(self, mode: Mode) -> Complex:
        w = np.zeros(self._basis.N, dtype=complex)
        w[self._free] = mode.w
        return w

    def _matrices(self, eps: complex) -> tuple[Any, Any]:
        eps = eps if eps.imag else eps.real
        air_curl, curl, air_mass, mass = self._parts
        if self._kind == "TE":
            return (air_curl + curl).astype(type(eps)), air_mass + eps * mass
        return air_curl + curl / eps, (air_mass + mass).astype(type(eps))

    def _with_field(self, eps: complex, w: Complex, parts: list[Any]) -> Mode:
        """By Rayleigh's quotient, whose error is of second order in that of ``w``."""
        air_curl, curl, air_mass, mass = (w @ (one @ w) for one in parts)
        curl, mass = (curl, eps * mass) if self._kind == "TE" else (curl / eps, mass)
        filling = mass / (air_mass + mass) if self._kind == "TE" else curl / (air_curl + curl)
        return Mode(eps, complex(np.sqrt((air_curl + curl) / (air_mass + mass))), filling, w)
