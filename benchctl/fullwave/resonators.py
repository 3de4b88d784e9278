"""The split cylinder and the TM010 cavity as bodies of revolution. Lengths are in metres.

``fineness`` divides the size of every element. Elements shrink towards the metal's inner corner,
where the field's slope is infinite.
"""

import numpy as np

from benchctl.arrays import Real
from benchctl.fullwave.axisymmetric import Body, graded

_ACROSS = 10
"""Elements in a radius, away from any corner."""
_AT_CORNER = 2e-3
"""Of the gap or the hole: the smallest element."""
_SHARE = 0.12
"""Of ρ: the largest element outside a rod."""
_TUBE = 4
"""The depth of a hole, in radii. The field falls by 2.4 nepers in each."""


def split_cylinder(
    radius: float, length: float, thickness: float, flange: float, fineness: float = 1
) -> Body:
    """A sheet between two cylinders, each ``length`` deep. ``flange`` is the sheet's radius."""
    face, first = thickness / 2, _AT_CORNER * thickness / fineness**3
    across, along = radius / _ACROSS / fineness, length / _ACROSS / fineness
    outside = graded(radius, flange, first, 2 * across) if flange > radius else []
    rho = np.append(graded(radius, 0, first, across), outside)
    z = np.append(
        graded(face, 0, first, min(face / fineness, along) / 2),
        graded(face, face + length, first, along),
    )
    return Body("TE", rho, z, lambda _, z: z < face, lambda rho, z: (rho > radius) & (z > face))


def rod_cavity(
    radius: float, height: float, rod: float, hole: float = 0.0, fineness: float = 1
) -> Body:
    """A rod on the axis, which goes on through a deep hole in each end. Both are given as radii."""
    end, across = height / 2, radius / _ACROSS / fineness
    corner = hole if hole > rod * (1 + _AT_CORNER) else rod
    first = _AT_CORNER * hole / fineness**3 if hole else radius

    def around(stop: float) -> Real:
        """Outside the rod the field has a part in 1/ρ, so elements grow in proportion to ρ."""
        return np.exp(graded(np.log(corner), np.log(stop), first / corner, _SHARE / fineness))

    inside = graded(rod, 0, first if corner == rod else rod, min(rod / 3 / fineness, across))
    rho = [inside, around(rod) if corner > rod else [], around(radius)]
    z = np.array([0, end])
    if hole:
        z = np.append(
            graded(end, 0, first, 2 * across),
            graded(end, end + _TUBE * hole, first, hole / fineness),
        )
    return Body(
        "TM",
        np.concatenate(rho),
        z,
        lambda rho, _: rho < rod,
        lambda rho, z: (rho > corner) & (z > end),
    )
