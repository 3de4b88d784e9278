"""Spectral elements across the layers of a partly filled guide.

A field along the layers is a continuous polynomial that is zero on both walls. A field across them
is a polynomial of one degree less, which may jump. The derivative takes the first space exactly
into the second, so there are no false modes. Elements shrink towards the sample's edges, where the
field is singular. In a coax the coordinate is ln ρ, in which the TEM field is constant.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from benchctl.arrays import Complex, Real
from benchctl.fullwave.cross_section import CrossSection

Mesh = tuple[tuple[tuple[float, int], ...], ...]
"""For each layer, its elements: the share of the layer that each takes, and its degree."""

_GROWTH = 6.0
_SMALLEST = 3e-6
"""Of the distance between the walls. Smaller elements would only add rounding error."""


def mesh_for(section: CrossSection, thickness: float, inside: Complex, level: int) -> Mesh:
    """``inside`` has the wavenumbers in the sample. Each ``level`` is finer than the last."""
    wavenumber = float(np.abs(inside).max())
    # In a lossy sample a wave dies out, however much room there is.
    most_radians = float((8 * np.abs(inside) / (np.abs(inside.imag) + 1e-9 * wavenumber)).max())
    layers = section.layers
    span = layers[-1][1] - layers[0][0]
    detail = min(thickness, 2 / wavenumber, *(high - low for low, high, _ in layers))
    smallest = max(detail * 0.4 ** (level + 1), _SMALLEST * span)
    mesh = []
    for index, (low, high, filled) in enumerate(layers):
        edged = (index > 0, index < len(layers) - 1)
        reach = (high - low) / max(sum(edged), 1)
        count = max(math.ceil(math.log(reach / smallest) / math.log(_GROWTH)), 0)
        ends = [0.0, *np.geomspace(reach, min(smallest, reach), count + 1)[::-1]]
        phase = max(wavenumber if filled else 0.0, math.pi / span)
        graded = [
            ((b - a) / (high - low), _degree(rank, min((b - a) * phase, most_radians), level))
            for rank, (a, b) in enumerate(pairwise(ends))
        ]
        if all(edged):
            graded += graded[::-1]
        elif edged[1]:
            graded.reverse()
        mesh.append(tuple(graded))
    return tuple(mesh)


def _degree(rank: int, radians: float, level: int) -> int:
    """Low at the edge, where a small element does more, and higher where there are waves."""
    return 1 + level + min(rank, 1) + int(0.55 * radians + radians**0.5)


def unknowns(mesh: Mesh) -> int:
    return sum(degree for layer in mesh for _, degree in layer)


def orthonormal(degree: int, x: Real) -> Real:
    """Legendre polynomials up to ``degree`` at ``x``, with a mean square of one on -1 to 1."""
    values: Real = legendre.legvander(x, degree) * np.sqrt(2 * np.arange(degree + 1) + 1)
    return values


@dataclass(frozen=True)
class Spaces:
    """Both spaces, in orthonormal bases that are the empty guide's own modes, lowest first."""

    derivative: Real
    """From along to across. Its only entries are the modes' wavenumbers, under the diagonal."""
    along: Real
    """∫ u·u′ over the sample alone, for fields along the layers."""
    across: Real
    """The same for fields across them."""

    @classmethod
    def on(cls, section: CrossSection, mesh: Mesh) -> "Spaces":
        size, radial = unknowns(mesh), section.shape == "coax"
        derivative, inside = np.zeros((size, size + 1)), np.zeros(size)
        masses = np.zeros((2, size + 1, size + 1))  # of the air, and of the sample
        first = 0
        for (low, high, filled), elements in zip(section.layers, mesh, strict=True):
            start, end = (math.log(low), math.log(high)) if radial else (low, high)
            at = start
            for share, degree in elements:
                length, last = share * (end - start), first + degree
                x, weight = legendre.leggauss(degree + 4)
                values, slopes = _lobatto(degree, x)
                metric = np.exp(2 * at + length * (x + 1)) if radial else 1.0
                block = slice(first, last + 1)
                masses[int(filled), block, block] += (
                    (values.T * weight * metric) @ values * length / 2
                )
                derivative[first:last, block] = slopes / math.sqrt(length)
                inside[first:last] = filled
                first, at = last, at + length
        masses = masses[:, 1:-1, 1:-1]
        whiten = np.linalg.inv(np.linalg.cholesky(masses.sum(axis=0))).T
        across, wavenumbers, along = np.linalg.svd(derivative[:, 1:-1] @ whiten)
        across, along = across[:, ::-1], whiten @ along[::-1].T
        return cls(
            np.diag(wavenumbers[::-1], -1)[:, :-1],
            along.T @ masses[1] @ along,
            (across.T * inside) @ across,
        )


def _lobatto(degree: int, x: Real) -> tuple[Real, Real]:
    """An element's shapes at ``x``, and their slopes in ``orthonormal`` terms for a unit length.

    The first and last are the two ramps. Those between are integrals of Legendre polynomials.
    """
    slopes = np.eye(degree, degree + 1)
    slopes[0, 0], slopes[0, -1] = -1, 1
    scale = np.sqrt(2 * np.arange(degree) + 1)[:, None]
    values = legendre.legval(x, legendre.legint(slopes * scale, lbnd=-1, scl=0.5)).T
    values[:, 0] += 1
    return values, slopes
