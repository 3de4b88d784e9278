"""Short-open-load-thru on the twelve-term model, without isolation, for all frequencies at once.

Each direction has its own load match, so it needs no switch terms.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, traces, two_port
from benchctl.calibration.connections import apart, misconnected, typical, wrong
from benchctl.calibration.corrected import Calibration, Corrector
from benchctl.calibration.error_terms import Port
from benchctl.calibration.kit import defined, kit_details
from benchctl.calibration.one_port import solve_one_port
from benchctl.calibration.solving import CHECKS, SOLVERS
from benchctl.calibration.standards import Standards
from benchctl.calibration.trl.lines import error_terms
from benchctl.physics.networks import flip
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Section
from benchctl.spec.calibrations.solt import ONE_PORTS, Solt
from benchctl.spec.kit import Kind
from benchctl.uncertainty.draws import Draw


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


def solve_solt(
    measured: Sequence[Complex], known: Sequence[Complex], one_path: bool = False
) -> TwelveTerms:
    """Each holds four S arrays: three pairs of reflections, then the thru.

    With ``one_path`` the device is turned round, so both directions have the forward terms.
    """
    forward = _direction(measured, known)
    if one_path:
        return TwelveTerms(forward, forward)
    return TwelveTerms(forward, _direction([flip(s) for s in measured], [flip(s) for s in known]))


def _direction(measured: Sequence[Complex], known: Sequence[Complex]) -> Direction:
    (m1, m2, m3), (g1, g2, g3) = ([s[:, 0, 0] for s in four[:3]] for four in (measured, known))
    source = solve_one_port((m1, m2, m3), (g1, g2, g3))
    t11, t21, t12, t22 = traces(known[3])
    seen = source.correct(measured[3][:, 0, 0])
    load = (seen - t11) / (t21 * t12 + t22 * (seen - t11))
    echoes = (1 - source.match * seen) * (1 - t22 * load)
    return Direction(source, load, measured[3][:, 1, 0] * echoes / t21)


_ORDER: tuple[Kind, ...] = (*ONE_PORTS, "thru")
_SAME = 0.1
_WORST_MATCH = 0.7
_MOST_DISAGREEMENT = 0.03


@SOLVERS.register("solt")
@np.errstate(all="ignore")
def solt(spec: Solt, standards: Standards) -> Calibration:
    frequency, known = standards.frequency, _known(spec, standards)
    model = solve_solt([standards[kind] for kind in _ORDER], known, standards.one_path)

    @np.errstate(all="ignore")
    def correct(raw: Complex) -> Complex:
        return model.correct(standards.unswitched(raw))

    def second_tier(s: Mapping[str, Complex], draw: Draw) -> Corrector:
        at = draw.index(frequency)
        return solve_solt([s[kind] for kind in _ORDER], [one[at] for one in known]).correct

    details = list(kit_details(spec))
    if standards.switch_terms is not None:
        details.append(Detail("match_disagreement", "Load less source match", _disagreement(model)))
    chart = error_terms(frequency, model.forward.source, model.reverse.source)
    return Calibration(
        correct,
        standards.residual(correct, second_tier),
        approximate=True,  # the kit's definitions have errors too
        section=Section("SOLT calibration", tuple(details), (chart,)),
    )


@CHECKS.register("solt")
def check_solt(spec: Solt, standards: Standards) -> list[Finding]:
    if (findings := misconnected(standards, ["thru"])) or "thru" not in standards.raw:
        return findings
    present = [kind for kind in ONE_PORTS if kind in standards.raw]
    findings = [
        wrong(f"The {second} measures the same as the {first}, on one port or both.")
        for first, second in itertools.combinations(present, 2)
        if apart(standards, first, second) < _SAME
    ]
    if findings or len(present) < len(ONE_PORTS):
        return findings
    model = solve_solt(
        [standards[kind] for kind in _ORDER], _known(spec, standards), standards.one_path
    )
    worst = max(typical(way.source.match) for way in (model.forward, model.reverse))
    redundant = standards.switch_terms is not None
    if worst > _WORST_MATCH or (redundant and _disagreement(model) > _MOST_DISAGREEMENT):
        message = "The standards do not agree with their definitions, or with the switch terms."
        return [wrong(message, "Check the definitions, and that no two standards were exchanged")]
    return []


def _known(spec: Solt, standards: Standards) -> list[Complex]:
    return [defined(spec.kit[kind], standards.frequency) for kind in _ORDER]


def _disagreement(model: TwelveTerms) -> float:
    """Free of switch terms, a port's match is the same whether it drives or is the load."""
    ways = (model.forward, model.reverse)
    return max(typical(one.load_match - other.source.match) for one, other in (ways, ways[::-1]))
