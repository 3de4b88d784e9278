"""Short-open-load-thru on the twelve-term model, without isolation, for all frequencies at once.

Each direction has its own load match, so it needs no switch terms.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from benchctl.arrays import Complex, traces, two_port
from benchctl.correction.error_model import Port
from benchctl.correction.one_port import solve_one_port
from benchctl.physics.networks import flip


@dataclass(frozen=True)
class Direction:
    """The errors with one port driving."""

    source: Port
    load_match: Complex
    transmission: Complex

    def waves(self, raw: Complex) -> tuple[Complex, Complex, Complex, Complex]:
        """a and b at the device's driven port, then at its other. ``raw`` is driven at port 1."""
        back = (raw[:, 0, 0] - self.source.directivity) / self.source.tracking
        through = raw[:, 1, 0] / self.transmission
        return 1 + self.source.match * back, back, self.load_match * through, through


@dataclass(frozen=True)
class TwelveTerms:
    forward: Direction
    reverse: Direction

    def correct(self, raw: Complex) -> Complex:
        """S = B·A⁻¹, where each column of A and B holds one direction's waves."""
        a1f, b1f, a2f, b2f = self.forward.waves(raw)
        a2r, b2r, a1r, b1r = self.reverse.waves(flip(raw))
        scale = 1 / (a1f * a2r - a1r * a2f)
        return two_port(
            (b1f * a2r - b1r * a2f) * scale,
            (b2f * a2r - b2r * a2f) * scale,
            (b1r * a1f - b1f * a1r) * scale,
            (b2r * a1f - b2f * a1r) * scale,
        )


def solve_solt(measured: Sequence[Complex], known: Sequence[Complex]) -> TwelveTerms:
    """Each holds four S arrays: three pairs of reflections, then the thru."""
    reverse = _direction([flip(s) for s in measured], [flip(s) for s in known])
    return TwelveTerms(_direction(measured, known), reverse)


def _direction(measured: Sequence[Complex], known: Sequence[Complex]) -> Direction:
    (m1, m2, m3), (g1, g2, g3) = ([s[:, 0, 0] for s in four[:3]] for four in (measured, known))
    source = solve_one_port((m1, m2, m3), (g1, g2, g3))
    t11, t21, t12, t22 = traces(known[3])
    seen = source.correct(measured[3][:, 0, 0])
    load = (seen - t11) / (t21 * t12 + t22 * (seen - t11))
    echoes = (1 - source.match * seen) * (1 - t22 * load)
    return Direction(source, load, measured[3][:, 1, 0] * echoes / t21)
