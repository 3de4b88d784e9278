"""From a measurement of a device in its fixture to a finished result."""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Real, from_decibels
from benchctl.calibration.two_x_thru.halves import Halves, split
from benchctl.errors import InputError
from benchctl.physics.networks import as_two_port, cascade, deembed, flip, matched_line
from benchctl.physics.sweeps import impedance_step, renormalised, resampled
from benchctl.results.charts import Chart, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.limits import verdicts
from benchctl.results.result import Detail, Result
from benchctl.spec.steps.deembed import DeembeddingSettings
from benchctl.techniques.deembedding.errors import with_errors
from benchctl.techniques.deembedding.input import DeembeddingInput
from benchctl.techniques.deembedding.quality import network_figures, passivity, thru_quality
from benchctl.techniques.deembedding.reflectometry import fixture_faults, tdr_charts
from benchctl.units import show

_LOSS_STATED_AT = 1e9
_UNLIKE = {Code.FIXTURE_DIFFERS, Code.FILES_SWAPPED}


def remove_fixture(given: DeembeddingInput) -> Result:
    """By automatic fixture removal (AFR) if there is a 2X-thru; else by what is known."""
    whole, options = given.whole.within(given.settings.band), given.options
    s = {role: one.within(given.settings.band).s for role, one in given.fixtures.items()}
    alone = "port extension" if options.extend else "renormalisation"
    measured = Result(
        given.name,
        "known fixture" if s else alone,
        whole.frequency,
        s=whole.s,
        z0=given.z0,
        findings=(*whole.calibration.findings, *given.findings),
        sample=given.name,
    )
    if "thru" in s:
        result = without_thru(measured, s["thru"], options)
    else:
        result = without_fixtures(measured, s.get("left"), s.get("right"), options)
    result = with_errors(result, given, [result.networks.get(f"fixture-{k}") for k in (1, 2)])
    # Impedance correction makes any two fixtures agree.
    if result.method in ("ieee370-nzc", "band-pass") and not {*result.codes} & _UNLIKE:
        result = replace(result, checks=("2x-thru",))
    else:
        result = replace(result, further_check="a known device, such as a longer line")
    return replace(result, verdicts=verdicts(result, given.limits))


def without_thru(measured: Result, thru: Complex, options: DeembeddingSettings) -> Result:
    """``measured`` with the halves of the 2X-thru taken off. Both are on one grid."""
    assert measured.s is not None
    above_dc = measured.frequency > 0
    frequency, whole = measured.frequency[above_dc], as_two_port(measured.s)[above_dc]
    thru, correct, z0 = thru[above_dc], options.impedance_correction, measured.z0
    halves = split(frequency, thru, z0, whole if correct else None, options.refine)
    details, findings = thru_quality(frequency, thru, halves)
    if halves.method == "band-pass":
        findings += _band_findings(frequency, options)
        step = impedance_step(options.line_impedance or z0, z0, len(frequency))
        left, right = cascade(halves.left, step), cascade(flip(step), halves.right)
        halves = replace(halves, left=left, right=right)
    seen = {"2X-thru": thru, "with the fixture": whole, "device": halves.remove(whole)}
    result = replace(
        measured,
        method=halves.method,
        details=(*_split_details(halves), *details),
        findings=(*measured.findings, *findings, *fixture_faults(frequency, thru, whole, halves)),
        charts=tuple(tdr_charts(frequency, seen, halves, z0)),
    )
    sides = [halves.left, flip(halves.right)]
    if not above_dc.all():
        sides = [_with_dc(frequency, side) for side in sides]
    return without_fixtures(result, sides[0], sides[1], options)


def without_fixtures(
    measured: Result, port1: Complex | None, port2: Complex | None, options: DeembeddingSettings
) -> Result:
    """``measured`` with known fixtures taken off. Port 1 of each faces the analyser."""
    assert measured.s is not None
    frequency, ports = measured.frequency, measured.s.shape[1]
    sides = [_extended(frequency, s, options, port) for port, s in enumerate((port1, port2))]
    with np.errstate(all="ignore"):
        device = deembed(sides[0], as_two_port(measured.s), flip(sides[1]))[:, :ports, :ports]
    if not (solved := np.isfinite(device).all(axis=(1, 2))).all():
        at = show(frequency[np.argmin(solved)], "Hz")
        raise InputError(f"the fixture transmits nothing at {at}, so it cannot be removed")
    z0 = options.renormalise or measured.z0
    device = renormalised(device, measured.z0, z0)
    removed = {
        f"fixture-{port + 1}": renormalised(sides[port], measured.z0, z0)
        for port, given in enumerate((port1, port2)[:ports])
        if given is not None or options.extend
    }
    details = [Detail("z0_ohm", "Reference impedance", z0, "Ω")]
    if ports == 2 and (port1 is None) != (port2 is None):
        details.append(
            Detail("only_port", "Fixture removed only at port", 2 if port1 is None else 1)
        )
    return replace(
        measured,
        s=device,
        z0=z0,
        networks=removed,
        details=(*measured.details, *details, *network_figures(frequency, device, "device")),
        findings=(*measured.findings, *passivity(frequency, device)),
        charts=(*_before_and_after(frequency, measured.s, device), *measured.charts),
    )


def extension(frequency: Real, options: DeembeddingSettings, port: int) -> Complex:
    """A port extension's S21 = 10^(-loss·√(f/1 GHz)/20)·exp(-2πj·f·delay)."""
    delay, loss = (pair[port] if pair else 0.0 for pair in (options.extend, options.extend_loss))
    size = from_decibels(-loss) ** np.sqrt(frequency / _LOSS_STATED_AT)
    through: Complex = size * np.exp(-2j * np.pi * frequency * delay)
    return through


def _extended(
    frequency: Real, fixture: Complex | None, options: DeembeddingSettings, port: int
) -> Complex:
    if fixture is not None and not options.extend:
        return fixture
    line = matched_line(extension(frequency, options, port))
    return line if fixture is None else cascade(fixture, line)


def _with_dc(frequency: Real, s: Complex) -> Complex:
    """A real network's response at -f is the conjugate of that at f, and DC lies between."""
    axis = np.concatenate([-frequency[3::-1], frequency[:4]])
    at_dc = resampled(axis, np.concatenate([s[3::-1].conj(), s[:4]]), np.zeros(1))
    return np.concatenate([at_dc.real, s])


def _split_details(halves: Halves) -> list[Detail]:
    details = [Detail("fixture_delay_s", "Delay of each half", halves.delay / 2, "s")]
    if halves.line_impedance:
        variant = "refined for a reflective thru" if halves.refined else "as published"
        details.append(Detail("ieee370", "IEEE 370", variant))
        details.append(
            Detail("line_impedance_ohm", "Line at the split", halves.line_impedance, "Ω")
        )
    return details


def _band_findings(frequency: Real, options: DeembeddingSettings) -> list[Finding]:
    far = f"The sweep starts at {show(frequency[0], 'Hz')}, too far from DC for a step response"
    findings = []
    if options.impedance_correction:
        message = f"{far}, so there is no impedance correction."
        findings.append(
            Finding(Code.NO_IMPEDANCE_CORRECTION, message, "Start the sweep at 10 MHz.")
        )
    if options.line_impedance is None:
        message = f"{far}, so the device is referred to the fixture's own line, as after TRL."
        advice = "In waveguide that is correct. Otherwise, give the line's impedance."
        findings.append(Finding(Code.REFERENCE_IMPEDANCE, message, advice))
    return findings


def _before_and_after(frequency: Real, whole: Complex, device: Complex) -> list[Chart]:
    shown = [("Reflection", 0), ("Transmission", 1)][: device.shape[1]]
    return [
        Chart(
            title.lower(),
            f"{title}, S{row + 1}1",
            "dB",
            (
                magnitude("device", frequency, device[:, row, 0]),
                magnitude("as measured", frequency, whole[:, row, 0]),
            ),
        )
        for title, row in shown
    ]
