"""What TRL, LRL and multiline TRL share: their estimates, their checks and their report."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from benchctl.arrays import Complex, Mask, Real, power, traces
from benchctl.calibration.connections import apart, misconnected, sample, typical, wrong
from benchctl.calibration.corrected import Corrector
from benchctl.calibration.error_terms import ErrorModel, Port
from benchctl.calibration.solving import CHECKS
from benchctl.calibration.standards import Standards
from benchctl.calibration.trl.multiline import propagation
from benchctl.calibration.trl.solver import MARGIN_DEGREES, TrlSolution, solve_trl
from benchctl.physics.constants import C0
from benchctl.physics.guides import Guide
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding, flagged
from benchctl.results.result import Detail, Section
from benchctl.spec.calibrations.trl import WithLines
from benchctl.units import show

_WEAKEST_REFLECT = 0.5
_MOST_MISFIT = 0.1
_MOST_PHASE = 0.3
"""In radians."""


def expected_gamma(spec: WithLines, standards: Standards) -> Complex:
    """The fixture's γ, or with no fixture the shortest line's, taken to start within one turn."""

    def estimate() -> Complex:
        if standards.guide is not None:
            return standards.guide.at(standards.frequency).gamma0
        lengths = {name: length for name, length in spec.lengths.items() if name in standards.raw}
        name = min(lengths, key=lengths.__getitem__)
        return each_line(spec, standards)[name].electrical / (lengths[name] - spec.thru)

    return standards.once(expected_gamma, estimate)


def expected_reflect(spec: WithLines, gamma: Complex) -> Complex:
    """As seen from the middle of the thru."""
    sign = 1 if spec.reflect == "open" else -1
    length = spec.thru - 2 * spec.reflect_offset
    value: Complex = sign * (np.exp(gamma * length) if length else np.ones(len(gamma)))
    return value


def effective_permittivity(gamma: Complex, frequency: Real) -> Complex:
    eps: Complex = -((gamma * C0 / (2 * np.pi * frequency)) ** 2)
    return eps


def each_line(spec: WithLines, standards: Standards) -> dict[str, TrlSolution]:
    """A single-line solution for every line so far."""

    def solved() -> dict[str, TrlSolution]:
        thru, reflect = standards["thru"], standards["reflect"]
        extras = {n: size - spec.thru for n, size in spec.lengths.items() if n in standards.raw}
        if standards.guide is not None:
            gamma = expected_gamma(spec, standards)
        elif len(extras) == 1 and spec.thru == 2 * spec.reflect_offset:  # then γ is not needed
            sign = 1 if spec.reflect == "open" else -1
            return {name: solve_trl(thru, reflect, standards[name], sign) for name in extras}
        else:
            name = min(extras, key=extras.__getitem__)
            gamma = solve_trl(thru, reflect, standards[name]).electrical / extras[name]
        estimate = expected_reflect(spec, gamma)
        return {
            name: solve_trl(thru, reflect, standards[name], estimate, np.exp(-gamma * extra))
            for name, extra in extras.items()
        }

    return standards.once(each_line, solved)


def blind(solutions: Mapping[str, TrlSolution]) -> Mask:
    """Where no line can be told from the thru."""
    every: Mask = np.all([one.degenerate for one in solutions.values()], axis=0)
    return every


def line_phase(solutions: Mapping[str, TrlSolution], frequency: Real) -> list[Finding]:
    subject = "The line" if len(solutions) == 1 else "Every line"
    return Finding.at(
        Code.LINE_PHASE,
        frequency,
        blind(solutions),
        f"{subject} is within {MARGIN_DEGREES:g}° of a multiple of 180° from the thru, "
        "where TRL cannot tell them apart.",
        "Use a line nearer a quarter wave at these frequencies, or several lines.",
    )


def inconsistent(
    spec: WithLines, standards: Standards, correct: Corrector, gamma: Complex, among: Mask
) -> list[Finding]:
    """Where the corrected standards are not what TRL assumes: passive, with matched lines.

    Several lines must also agree on γ, which is what shows a bad point in the thru.
    """
    faults = []
    # One line leaves the thru exactly as it is defined.
    for name in standards.raw.keys() - ({"thru"} if len(spec.lengths) == 1 else set()):
        s11, s21, s12, s22 = traces(standards.corrected(name, correct))
        most = _MOST_MISFIT if name in spec.lengths else 1 + _MOST_MISFIT
        faults += [power(wave) > most**2 for wave in (s11, s22)]
        faults += [power(wave) > (1 + _MOST_MISFIT) ** 2 for wave in (s21, s12)]
        if name in spec.lengths and len(spec.lengths) > 1:
            faults.append(power(s21 * np.exp(gamma * spec.lengths[name]) - 1) > _MOST_PHASE**2)
    return Finding.at(
        Code.INCONSISTENT_STANDARDS,
        standards.frequency,
        np.any(faults, axis=0) & among,
        "After correction a standard shows gain, or a line is mismatched, by more than "
        f"{_MOST_MISFIT:g}, or the lines disagree on their phase.",
        "Look for a higher mode, a resonance in the launches, or connections that do not repeat.",
    )


def check_lines(spec: WithLines, standards: Standards) -> list[Finding]:
    raw = standards.raw
    if findings := misconnected(standards, ["thru", *spec.lengths]):
        return findings
    if not {"thru", "reflect"} <= raw.keys():
        return []
    if apart(standards, "reflect", "thru") < _WEAKEST_REFLECT / 2:
        return [wrong(f"The reflect hardly reflects: the {spec.reflect} is not on both ports.")]
    if raw.keys().isdisjoint(spec.lengths):
        return []
    gamma = expected_gamma(spec, standards)
    solutions = each_line(spec, standards)
    findings = list(_wrong_lines(spec, standards, solutions))
    if not findings and standards.guide is None:
        findings = list(_contradictions(spec, solutions, gamma))
    if findings or len(solutions) < len(spec.lengths):
        return findings
    best = min(solutions.values(), key=lambda one: int(one.degenerate.sum()))
    findings = list(_wrong_reflect(spec, standards, best, expected_reflect(spec, gamma)))
    return findings + line_phase(solutions, standards.frequency)


for _method in ("trl", "lrl", "multiline-trl"):
    CHECKS.add(_method, check_lines)


def _wrong_lines(
    spec: WithLines, standards: Standards, solutions: Mapping[str, TrlSolution]
) -> Iterator[Finding]:
    beta = (standards.guide or Guide()).at(sample(standards.frequency)).gamma0.imag
    seen = {"thru": (np.ones(len(beta)), np.ones(len(beta)))}
    for name, solution in solutions.items():
        extra = spec.lengths[name] - spec.thru
        found, nominal = sample(solution.line), np.exp(-1j * beta * extra)
        twins = [
            other
            for other, (line, expected) in seen.items()
            if typical(found - line) < 0.2 * typical(nominal - expected) > 0.004
        ]
        seen[name] = found, nominal
        miss = np.degrees(typical(np.angle(found / nominal)))
        if twins:
            yield wrong(f"The {name} measures the same as the {twins[0]}.")
        elif standards.guide is not None and miss > _allowed(beta, extra):
            phase = np.nan_to_num(sample(solution.electrical.imag))
            slope = np.polyfit(beta, phase, 1)[0] if len(beta) > 1 else phase[0] / beta[0]
            yield wrong(
                f"The {name} measures about {show(slope + spec.thru, 'm', 3)} long, but is "
                f"declared as {show(spec.lengths[name], 'm')}.",
                "Check its length and unit, the fixture, and that it is empty; if they are right, "
                "connect the right line",
            )
        elif _inside_out(solution):
            yield wrong(f"The {name} measures shorter than the thru: the two look exchanged.")


def _allowed(beta: Real, extra: float) -> float:
    """The degrees by which a line's phase may miss what its length gives."""
    return float(np.clip(0.15 * np.degrees(np.median(beta) * extra), 15, 45))


def _contradictions(
    spec: WithLines, solutions: Mapping[str, TrlSolution], gamma: Complex
) -> Iterator[Finding]:
    """In any medium, the lines' phases are in the ratio of their lengths.

    Each is held to the shorter ones. Its phase may be known only to within whole turns, or only
    by its slope, so it is wrong only if both disagree.
    """
    names = sorted(solutions, key=spec.lengths.__getitem__)
    extras = [spec.lengths[name] - spec.thru for name in names]
    for count, (before, name) in enumerate(pairwise(names), 1):
        beta = propagation([solutions[n].line for n in names[:count]], extras[:count], gamma).imag
        miss = np.degrees(
            typical(np.angle(solutions[name].line * np.exp(1j * beta * extras[count])))
        )
        own, other = (np.ptp(solutions[n].electrical.imag) for n in (name, before))
        seen = own / other * extras[count - 1]
        if miss > _allowed(beta, extras[count]) and not abs(seen / extras[count] - 1) < 0.15:
            found = f": it measures about {show(seen + spec.thru, 'm', 3)}" if other else ""
            yield wrong(
                f"If the {before} is {show(spec.lengths[before], 'm')} long, the {name} cannot be "
                f"{show(spec.lengths[name], 'm')} in any medium{found}.",
                "Check the order of the lengths and their units; if they are right, connect the "
                "right line",
            )
            return


def _inside_out(solution: TrlSolution) -> bool:
    """True if the root with the line's nominal phase needs an analyser with no directivity."""
    port, usable = solution.model.port1, ~solution.degenerate
    product = port.directivity * port.match
    return bool(usable.any()) and typical((product / (product - port.tracking))[usable]) > 1


def _wrong_reflect(
    spec: WithLines, standards: Standards, solution: TrlSolution, expected: Complex
) -> Iterator[Finding]:
    if not (usable := ~solution.degenerate).any():
        return
    ratio = (solution.reflect / expected)[usable]
    # Its sign is settled at the bottom of the band, and only followed from there.
    angle = np.degrees(typical(np.angle(ratio[: max(len(ratio) // 20, 1)] ** 2) / 2))
    if (size := typical(ratio)) < _WEAKEST_REFLECT:
        yield wrong(f"The reflect's magnitude is {size:.2f}, too little for the {spec.reflect}.")
    elif spec.reflect == "open" and standards.guide is not None and standards.guide.cutoff:
        yield wrong(
            "The reflect is declared as an open, but an open waveguide radiates, and this "
            f"reflects {size:.2f}. If it is a short, every S11 and S22 has the wrong sign.",
            "Declare 'reflect: short', with its 'reflect_offset'; or else connect the right one",
        )
    elif angle > 60:
        yield wrong(
            f"The reflect is {angle:.0f}° from the declared {spec.reflect}, so the sign of every "
            "S11 and S22 is in doubt.",
            "Check 'reflect_offset'; if it is right, connect the right standard",
        )


def error_terms(frequency: Real, *ports: Port) -> Chart:
    series = tuple(
        magnitude(f"{name}, port {number}", frequency, term)
        for number, port in enumerate(ports, 1)
        for name, term in (("directivity", port.directivity), ("match", port.match))
    )
    return Chart("error-terms", "Raw error terms", "dB", series)


def quality(
    title: str,
    spec: WithLines,
    standards: Standards,
    model: ErrorModel,
    gamma: Complex,
    reflect: Complex,
    findings: list[Finding],
) -> Section:
    """``gamma`` is the lines' as measured."""
    frequency, several = standards.frequency, len(spec.lengths) > 1
    extras = {name: length - spec.thru for name, length in spec.lengths.items()}
    phases = {name: np.degrees(gamma.imag * extra) for name, extra in extras.items()}
    series = [Series(name if several else "measured", frequency, y) for name, y in phases.items()]
    if standards.guide is not None and not several:
        nominal = np.degrees(standards.guide.at(frequency).gamma0.imag * extras["line"])
        series.append(Series("nominal", frequency, nominal, style="dashed"))
    every, good = np.concatenate(list(phases.values())), ~flagged(findings, frequency)
    good = good if good.any() else ~good
    eps = effective_permittivity(sample(gamma[good]), sample(frequency[good])).real
    shaded = tuple(ends for finding in findings for ends in finding.ranges)
    about = "Phase of the line beyond the thru"
    return Section(
        title,
        (
            Detail("reference_planes", "Reference planes", "at the ports' faces (the thru's ends)"),
            Detail("line_phase_deg", "Line phase", f"{every.min():.1f}° to {every.max():.1f}°"),
            Detail("eps_effective", "Line's (β/k0)²", float(np.median(eps))),
            Detail("reflect", "Reflect magnitude", typical(reflect[good])),
        ),
        (
            Chart("line-phase", about, "Degrees", tuple(series), shaded=shaded),
            error_terms(frequency, model.port1, model.port2),
        ),
    )
