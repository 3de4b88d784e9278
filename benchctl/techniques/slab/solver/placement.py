"""The places between the planes at which the sample may lie."""

import numpy as np

from benchctl.arrays import Complex, Real, power
from benchctl.physics.guides import Line
from benchctl.techniques.slab.solver.geometry import Geometry, Placement, Usable, to_faces
from benchctl.techniques.slab.solver.position import alignments, polish

_COHERENT = 0.7
_PROUD = 1e-3
"""How far a sample may stand out of its holder."""


def shortest_holder(thickness: float) -> float:
    """That a sample of this thickness can lie in, standing a little proud."""
    return min(0.95 * thickness, thickness - 2 * _PROUD)


def placements(
    s: Complex, usable: Usable, line: Line, geometry: Geometry, sign: int = 1
) -> list[Placement]:
    """The likeliest positions, from S11/S22 if both were measured.

    That ratio repeats every quarter wave while the reflection changes sign, so the second entry,
    if there is one, is the best position with the other sign.
    """
    if not (usable.s11 and usable.s22):
        return [Placement(geometry.stated_shift, sign=sign)]
    ratio, beta = s[:, 0, 0] * np.conj(s[:, 1, 1]), 4 * line.gamma0.imag
    best, *others = alignments(ratio, beta, geometry.stated_shift, _reach(line, geometry))
    quarter = 2 * np.pi / np.average(beta, weights=power(ratio) + 1e-300)
    odd = [other for other in others if round((other.length - best.length) / quarter) % 2]
    return [
        Placement(polish(ratio, beta, peak.length), peak.coherence > _COHERENT, sign)
        for peak in [best, *odd[:1]]
    ]


def within_holder(places: list[Placement], geometry: Geometry) -> list[Placement]:
    """Without the places outside the holder, if the likeliest is inside it.

    A change in the reflection's sign exchanges ε and μ. On a narrow band that fits as well as the
    truth, so the holder must decide for a magnetic sample.
    """
    inside = [one for one in places if abs(one.shift) < geometry.gap / 2 + _PROUD]
    return inside if places[0] in inside else places


def placements_by_reflection(
    s: Complex, usable: Usable, line: Line, geometry: Geometry, predicted: Complex
) -> list[Placement]:
    """Where one reflection alone lines up with each row of ``predicted`` whose size suits it."""
    if placeable(usable, geometry):
        return []
    centred = np.asarray(to_faces(s, usable, line, geometry, Placement()).r)
    predicted = np.where(np.abs(predicted) < 10, predicted, 10)
    likely = np.argsort(np.abs(np.abs(predicted) - np.abs(centred)).mean(axis=1))[:3]
    beta, reach, side = 2 * line.gamma0.imag, _reach(line, geometry), 1 if usable.s11 else -1
    peaks = (alignments(centred * np.conj(predicted[row]), beta, 0.0, reach)[0] for row in likely)
    return [Placement(side * peak.length, peak.coherence > _COHERENT) for peak in peaks]


def placeable(usable: Usable, geometry: Geometry) -> bool:
    """True if the sample can be placed without assuming that it is non-magnetic."""
    return usable.s11 == usable.s22 or geometry.offset is not None or geometry.gap == 0


def _reach(line: Line, geometry: Geometry) -> float:
    """How far off centre to look: beyond the holder, in case its length is wrong."""
    wavelength: Real = 2 * np.pi / line.gamma0.imag.max()
    return abs(geometry.gap) / 2 + float(wavelength) * (40 if geometry.gap < 0 else 2)
