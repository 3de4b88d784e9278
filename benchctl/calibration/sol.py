"""The calibrations that solve each port from its short, open and load, and need no known thru."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Real, decibels
from benchctl.calibration import plate
from benchctl.calibration.connections import misconnected, typical, wrong
from benchctl.calibration.corrected import Calibration, Corrector
from benchctl.calibration.error_terms import ErrorModel, Port
from benchctl.calibration.kit import defined, kit_details
from benchctl.calibration.one_port import only_s11, solve_one_port
from benchctl.calibration.solving import CHECKS, SOLVERS
from benchctl.calibration.standards import Standards
from benchctl.calibration.trl.lines import error_terms
from benchctl.physics.networks import largest_gain
from benchctl.physics.sweeps import group_delay, steady_phase
from benchctl.results.charts import Chart, magnitude
from benchctl.results.codes import DOUBT, Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Section
from benchctl.spec.calibrations.solt import ONE_PORTS, Sol, UnknownThru, WithKit
from benchctl.spec.kit import Definition
from benchctl.uncertainty.draws import Draw

_SAME = 0.05
_WORST_MATCH = 0.7
_MOST_GAIN = 1.05
_CLEAR_SIGN = np.radians(60)
_OFFSET_SHORTS = (
    "For two shorts and a load, use the method 'one-port', whose standards are short, offset-short "
    "and match. Its 'offset' is the distance between the shorts, 0.2998 mm for each ps of delay, "
    "and its reference plane is the first short's face."
)


def _ports(
    s: Mapping[str, Complex] | Standards, known: Sequence[Complex], count: int
) -> list[Port]:
    return [
        solve_one_port([s[kind][:, k, k] for kind in ONE_PORTS], [one[:, k, k] for one in known])
        for k in range(count)
    ]


def _known(spec: WithKit, frequency: Real) -> list[Complex]:
    return [defined(spec.kit[kind], frequency) for kind in ONE_PORTS]


@SOLVERS.register("sol")
@np.errstate(all="ignore")
def sol(spec: Sol, standards: Standards) -> Calibration:
    frequency, known = standards.frequency, _known(spec, standards.frequency)
    (port,) = _ports(standards.raw, known, 1)

    def second_tier(s: Mapping[str, Complex], draw: Draw) -> Corrector:
        return only_s11(*_ports(s, [one[draw.index(frequency)] for one in known], 1))

    return Calibration(
        only_s11(port),
        standards.residual(only_s11(port), second_tier),
        findings=_coaxial_offsets(spec, standards),
        approximate=True,  # the kit's definitions have errors too
        section=Section("SOL calibration", kit_details(spec), (error_terms(frequency, port),)),
    )


def _coaxial_offsets(spec: Sol, standards: Standards) -> tuple[Finding, ...]:
    """Three standards fit any definitions, so the data cannot show which line the offsets are."""
    hollow = standards.guide is not None and standards.guide.cutoff > 0
    if not (hollow and (spec.short.delay or spec.open.delay)):
        return ()
    message = (
        "A standard's 'delay' describes a coaxial line, but the fixture is a waveguide. The result "
        "holds only if the standards are coaxial."
    )
    return (Finding(Code.WRONG_STANDARD, message, _OFFSET_SHORTS, severity=DOUBT),)


def solve_unknown_thru(one: Port, two: Port, thru: Complex, estimate: Complex | None) -> ErrorModel:
    """A thru whose S21 equals its S12 gives the forward tracking: t² = r1·r2·M21/M12.

    Of the two roots, each point takes the one that brings the thru's S21 nearer ``estimate``.
    """
    root = np.sqrt(one.tracking * two.tracking * thru[:, 1, 0] / thru[:, 0, 1])
    if estimate is not None:
        through = ErrorModel(one, two, root).correct(thru)[:, 1, 0]
        root = np.where((through * estimate.conj()).real < 0, -root, root)
    return ErrorModel(one, two, root)


@SOLVERS.register("unknown-thru")
@np.errstate(all="ignore")
def unknown_thru(spec: UnknownThru, standards: Standards) -> Calibration:
    frequency, known, thru = (
        standards.frequency,
        _known(spec, standards.frequency),
        standards["thru"],
    )
    one, two = _ports(standards, known, 2)
    either = solve_unknown_thru(one, two, thru, None).correct(thru)[:, 1, 0]
    estimate, findings = _signed(either, spec, standards)
    model = solve_unknown_thru(one, two, thru, estimate)
    found = model.correct(thru)

    @np.errstate(all="ignore")
    def correct(raw: Complex) -> Complex:
        return model.correct(standards.unswitched(raw))

    def second_tier(s: Mapping[str, Complex], draw: Draw) -> Corrector:
        at = draw.index(frequency)
        first, second = _ports(s, [standard[at] for standard in known], 2)
        return solve_unknown_thru(first, second, s["thru"], estimate[at]).correct

    if standards.switch_terms is None:
        findings.append(
            Finding(
                Code.NO_SWITCH_TERMS,
                "An unknown thru cannot show the analyser's load match, and no switch terms were "
                "given for it.",
                "Give --switch-terms, unless the files are already free of them.",
            )
        )
    through, usable = found[:, 1, 0], np.isfinite(found).all(axis=(1, 2))
    details = [
        Detail(
            "thru_loss_db", "The thru's median loss", -float(np.nanmedian(decibels(through))), "dB"
        )
    ]
    if usable.sum() > 1:
        delay = group_delay(frequency[usable], through[usable])
        details.append(Detail("thru_delay_s", "The thru's delay", delay, "s"))
    traces = (magnitude(f"S{k + 1}1", frequency, found[:, k, 0]) for k in (0, 1))
    charts = error_terms(frequency, one, two), Chart("thru", "The thru", "dB", tuple(traces))
    return Calibration(
        correct,
        standards.residual(correct, second_tier),
        findings=tuple(findings),
        approximate=True,
        section=Section("Unknown-thru calibration", (*kit_details(spec), *details), charts),
    )


def _signed(
    either: Complex, spec: UnknownThru, standards: Standards
) -> tuple[Complex, list[Finding]]:
    """The thru's S21, from values of either sign: continuous, and with no phase at β = 0."""
    frequency, beta = standards.frequency, plate.gamma_of(standards).imag
    stated = defined(spec.kit["thru"], frequency)[:, 1, 0]
    phase = steady_phase(np.nan_to_num((either / stated) ** 2)) / 2
    start, sure = phase[0], spec.thru != Definition()
    agrees = sure and np.ptp(phase) < _CLEAR_SIGN and abs(start) < _CLEAR_SIGN
    if not agrees and len(beta) > 2:
        low = slice(max(len(beta) // 3, 3))
        start, sure = np.polyfit(beta[low], phase[low], 1)[1], True
    half_turns = round(start / np.pi)
    signed = stated * np.exp(1j * (phase - np.pi * half_turns))
    if sure and abs(start - np.pi * half_turns) < _CLEAR_SIGN:
        return signed, []
    message = "The thru's phase does not point at 0° or 180° at DC, so the sign of S21 is in doubt."
    advice = "Give the thru's rough delay, as 'thru: {delay: 50 ps}', or its waveguide as fixture."
    return signed, [Finding(Code.THRU_SIGN, message, advice)]


@CHECKS.register("sol")
@CHECKS.register("unknown-thru")
def check_kit(spec: Sol | UnknownThru, standards: Standards) -> list[Finding]:
    raw, count = standards.raw, 2 if spec.two_port else 1
    if spec.two_port and (findings := misconnected(standards, ["thru"])):
        return findings
    present = [kind for kind in ONE_PORTS if kind in raw]
    where = ", on one port or both" if count > 1 else ""
    sizes = [
        max((typical(raw[kind][:, k, k]) for kind in present), default=0) for k in range(count)
    ]
    findings = [
        wrong(f"The {second} measures the same as the {first}{where}.")
        for first, second in itertools.combinations(present, 2)
        if any(
            typical((raw[first] - raw[second])[:, k, k]) <= _SAME * sizes[k] for k in range(count)
        )
    ]
    if findings or len(present) < len(ONE_PORTS):
        return findings
    ports = _ports(raw, _known(spec, standards.frequency), count)
    sound = all(typical(port.match) <= _WORST_MATCH for port in ports)
    if sound and spec.two_port and standards.switch_terms is not None:
        model = solve_unknown_thru(ports[0], ports[1], standards["thru"], None)
        sound = typical(largest_gain(model.correct(standards["thru"]))) <= _MOST_GAIN
    if sound:
        return []
    message = "The standards do not agree with their definitions."
    finding = wrong(message, "Check the definitions, and that no two standards were exchanged")
    if isinstance(spec, Sol):
        finding = replace(finding, advice=f"{finding.advice} {_OFFSET_SHORTS}")
    return [finding]
