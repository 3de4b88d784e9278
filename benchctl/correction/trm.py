"""Thru-reflect-match in closed form, for all frequencies at once."""

from benchctl.arrays import Complex, traces
from benchctl.correction.error_model import ErrorModel
from benchctl.correction.thru_reflect import finish
from benchctl.physics.networks import transfer


def solve_trm(
    thru: Complex, reflect: Complex, match: Complex, reflect_estimate: Complex | complex = -1.0
) -> tuple[ErrorModel, Complex]:
    """The error model and the reflect's true value, from S arrays free of switch terms.

    A perfect match shows each port's directivity, and port 2's, seen back through the thru, is
    the other column of port 1's box.
    """
    thru_t = transfer(thru)
    t11, t21, t12, t22 = traces(thru_t)
    seen = match[:, 1, 1]
    c = (t21 + t22 * seen) / (t11 + t12 * seen)
    return finish(match[:, 0, 0], c, thru_t, reflect, reflect_estimate)
