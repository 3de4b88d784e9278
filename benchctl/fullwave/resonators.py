"""The split cylinder and the TM010 cavity as bodies of revolution. Lengths are in metres.

``fineness`` divides the size of every element. Elements shrink towards the metal's inner corner,
where the field's slope is infinite.
"""

import numpy as np

from benchctl.arrays import Real
from benchctl.fullwave.axisymmetric import Body, graded

_ACROSS, _ALONG = 12, 22
"""Elements in a radius and in a length, away from any corner."""
_AT_CORNER = 2e-3
"""Of the gap or the hole: the smallest element."""
_SHARE = 0.04
"""Of ρ: the largest element outside a rod."""
_TUBE = 4
"""The depth of a hole, in radii. The field falls by 2.4 nepers in each."""


def split_cylinder(
    radius: float, length: float, thickness: float, flange: float, fineness: float = 1
) -> Body:
    """A sheet between two cylinders, each ``length`` deep. ``flange`` is the sheet's radius."""
    face, first = thickness / 2, _AT_CORNER * thickness
    across, along = radius / _ACROSS, length / _ALONG
    rho = graded(radius, 0, first, across, fineness)
    if flange > radius:
        rho = np.append(rho, graded(radius, flange, first, 2 * across, fineness))
    z = np.append(
        graded(face, 0, first, min(face / 3, along), fineness),
        graded(face, face + length, first, along, fineness),
    )

    def recession(rho: Real, z: Real) -> Real:
        """The sheet's face stays, except beside the corner, where there is hardly any field."""
        flanges = np.clip(2 + (rho - radius) / (face / 10), 0, 1)
        up = np.maximum(flanges * np.minimum(z / face, 1), np.clip(z / face - 1, 0, 1))
        return np.array([np.minimum(rho / radius, 1), up])

    return Body(
        "TE", rho, z, lambda _, z: z < face, lambda rho, z: (rho > radius) & (z > face), recession
    )


def rod_cavity(
    radius: float, height: float, rod: float, hole: float = 0.0, fineness: float = 1
) -> Body:
    """A rod on the axis, which goes on through a deep hole in each end. Both are given as radii."""
    end, across = height / 2, radius / _ACROSS
    corner = hole if hole > rod * (1 + _AT_CORNER) else rod
    first = _AT_CORNER * hole if hole else radius * fineness**3

    def around(stop: float) -> Real:
        """Outside the rod the field has a part in 1/ρ, so elements grow in proportion to ρ."""
        return np.exp(graded(np.log(corner), np.log(stop), first / corner, _SHARE, fineness))

    inside = graded(rod, 0, first if corner == rod else rod, min(rod / 6, across), fineness)
    rho = [inside, around(radius)]
    if corner > rod:
        rho.append(around(rod))
    z = np.array([0, end])
    if hole:
        z = np.append(
            graded(end, 0, first, 2 * across, fineness),
            graded(end, end + _TUBE * hole, first, hole, fineness),
        )
    return Body(
        "TM",
        np.concatenate(rho),
        z,
        lambda rho, _: rho < rod,
        lambda rho, z: (rho > corner) & (z > end),
    )
