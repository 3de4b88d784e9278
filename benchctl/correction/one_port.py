"""The three-term calibration of one port, from three known reflections."""

from collections.abc import Sequence

from benchctl.arrays import Complex
from benchctl.correction.error_model import Port

Known = Complex | complex


def solve_one_port(measured: Sequence[Complex], known: tuple[Known, Known, Known]) -> Port:
    """Each standard gives m = directivity + Γ·m·match + Γ·(tracking - directivity·match)."""
    (m1, m2, m3), (g1, g2, g3) = measured, known
    a1, b1, a2, b2 = g1 * m1 - g3 * m3, g1 - g3, g2 * m2 - g3 * m3, g2 - g3
    determinant = a1 * b2 - a2 * b1
    match = ((m1 - m3) * b2 - (m2 - m3) * b1) / determinant
    rest = (a1 * (m2 - m3) - a2 * (m1 - m3)) / determinant
    directivity = m3 - g3 * (m3 * match + rest)
    return Port(directivity, match, rest + directivity * match)
