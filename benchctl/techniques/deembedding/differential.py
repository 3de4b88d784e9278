"""A differential device without its fixture, as in IEEE 370.

Each mode of the 2X-thru is split as a two-port of its own. The halves come off the whole four-port,
so the device keeps its mode conversion; the fixture's own is not removed, only reported.
"""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Real, decibels
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics import multiport
from benchctl.physics.mixed_mode import IMPEDANCE_RATIO, Order, from_modes, reordered, to_modes
from benchctl.physics.sweeps import renormalised
from benchctl.results.charts import Chart, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.limits import verdicts
from benchctl.results.result import Detail, Result, Table
from benchctl.techniques.deembedding.analysis import extension, remove_fixture
from benchctl.techniques.deembedding.errors import with_errors
from benchctl.techniques.deembedding.input import DeembeddingInput
from benchctl.techniques.deembedding.quality import network_figures, passivity

_MODES = {"d": "Differential", "c": "Common"}
_ROWS = {"d": slice(2), "c": slice(2, 4)}
_MOST_CONVERSION = 0.01
_FLOOR = 1e-5
"""Of the plot, so that a perfectly balanced model does not stretch its axis."""
_COMMON_DETAILS = ("fixture_delay_s", "line_impedance_ohm", "residual_db", "separation_db")


def remove_differential_fixture(given: DeembeddingInput, order: Order) -> Result:
    """The traces of ``given`` have the left pair first. The result has its ports in ``order``.

    Limits, and the figures that name no mode, are the differential mode's.
    """
    options, whole = given.options, given.whole.within(given.settings.band)
    frequency = whole.frequency
    known = {role: one.within(given.settings.band).s for role, one in given.fixtures.items()}
    if "thru" in known:
        result, sides = _split(given, known["thru"])
    else:
        method = "known fixture" if known else "port extension"
        method = method if known or options.extend else "renormalisation"
        result = Result(given.name, method, frequency, findings=given.findings, sample=given.name)
        sides = [known.get("left"), known.get("right")]
    halves = [_extended(side, extension(frequency, options, k)) for k, side in enumerate(sides)]
    try:
        device = multiport.deembed(halves[0], whole.s, halves[1])
    except np.linalg.LinAlgError:
        raise InputError("the fixture does not transmit, so it cannot be removed") from None
    z0 = options.renormalise or given.z0
    device = renormalised(device, given.z0, z0)
    mixed, back = to_modes(device), tuple(np.argsort(order))
    result = replace(
        result,
        s=_mode(mixed, "d"),
        z0=z0,
        details=(*result.details, *_details(frequency, mixed, z0, order)),
        findings=(*result.findings, *passivity(frequency, device)),
        charts=(*_charts(frequency, mixed, to_modes(whole.s), known.get("thru")), *result.charts),
        tables={"mixed_mode": _table(frequency, mixed)},
        networks={
            f"fixture-{number}": reordered(renormalised(half, given.z0, z0), back)
            for number, (half, side) in enumerate(zip(halves, sides, strict=True), 1)
            if side is not None or options.extend
        },
    )
    result = with_errors(result, _in_mode(given, "d"), [_mode(to_modes(h), "d") for h in halves])
    return replace(result, s=reordered(device, back), verdicts=verdicts(result, given.limits))


def _mode(mixed: Complex, mode: str) -> Complex:
    return mixed[:, _ROWS[mode], _ROWS[mode]]


def _split(given: DeembeddingInput, thru: Complex) -> tuple[Result, list[Complex | None]]:
    """What the two splits found, and the single-ended halves."""
    differential, common = (_one_mode(given, mode) for mode in _MODES)
    sides: list[Complex | None] = [
        from_modes(multiport.side_by_side(differential.networks[name], common.networks[name]))
        for name in ("fixture-1", "fixture-2")
    ]
    details = [
        d
        for d in differential.details
        if not d.key.startswith(("device_", "z0_", "u_s", "largest"))
    ]
    details += [
        replace(d, key=f"common_{d.key}", label=f"{d.label}, common mode")
        for d in common.details
        if d.key in _COMMON_DETAILS
    ]
    conversion = _conversion(to_modes(thru))
    details.append(
        Detail("thru_mode_conversion_db", "Mode conversion of the thru", _top(conversion), "dB")
    )
    # The common mode's troubles do not spoil the differential mode, so they flag no point.
    findings = [
        replace(f, message=f"{name} mode: {f.message}", excludes=f.excludes and one is differential)
        for name, one in zip(_MODES.values(), (differential, common), strict=True)
        for f in one.findings
        if f.code != Code.NON_PASSIVE
    ]
    if conversion.max() > _MOST_CONVERSION:
        findings.append(
            Finding(
                Code.FIXTURE_MODE_CONVERSION,
                f"The 2X-thru turns up to {conversion.max():.2g} of one mode into the other, which "
                "is not removed. The device's mode conversion may be wrong by the same amount.",
                "Check the port order, and that the two cables and traces of each pair are equally "
                "long.",
            )
        )
    charts = [
        replace(chart, name=f"{chart.name}-{name.lower()}", title=f"{name} mode: {chart.title}")
        for name, one in zip(_MODES.values(), (differential, common), strict=True)
        for chart in one.charts
        if chart.name.startswith("tdr-")
    ]
    return replace(
        differential,
        details=tuple(details),
        findings=(*given.findings, *findings),
        charts=tuple(charts),
    ), sides


def _in_mode(given: DeembeddingInput, mode: str) -> DeembeddingInput:
    def alone(one: Corrected) -> Corrected:
        return Corrected(one.name, one.frequency, _mode(to_modes(one.s), mode))

    fixtures = {role: alone(one) for role, one in given.fixtures.items()}
    return replace(given, whole=alone(given.whole), fixtures=fixtures)


def _one_mode(given: DeembeddingInput, mode: str) -> Result:
    later = dict.fromkeys(
        ["extend", "extend_loss", "renormalise"] + (["line_impedance"] if mode == "c" else [])
    )
    two_port = replace(
        _in_mode(given, mode),
        options=given.options.model_copy(update=later),
        limits=None,
        z0=given.z0 * IMPEDANCE_RATIO[mode],
        findings=(),
    )
    try:
        return remove_fixture(two_port)
    except InputError as error:
        raise InputError(f"in the {_MODES[mode].lower()} mode, {error}") from error


def _extended(half: Complex | None, through: Complex) -> Complex:
    """``half``, then the same matched line on both ports of its inner side."""
    ways = np.repeat(np.column_stack([np.ones(len(through)), through]), 2, axis=1)
    plain = np.roll(np.eye(4), 2, axis=0) if half is None else half
    moved: Complex = ways[:, :, None] * plain * ways[:, None, :]
    return moved


def _conversion(mixed: Complex) -> Real:
    """The largest of Sdc and Scd at each frequency."""
    _, cd, dc, _ = multiport.blocks(mixed)
    largest: Real = np.abs([cd, dc]).max(axis=(0, 2, 3))
    return largest


def _top(size: Real) -> float:
    return float(decibels(size.max()))


def _details(frequency: Real, mixed: Complex, z0: float, order: Order) -> list[Detail]:
    return [
        Detail("port_order", "Ports, left:right", "{},{}:{},{}".format(*(k + 1 for k in order))),
        Detail("z0_ohm", "Reference impedance of each port", z0, "Ω"),
        Detail(
            "mode_conversion_db", "Mode conversion of the device", _top(_conversion(mixed)), "dB"
        ),
        *network_figures(frequency, _mode(mixed, "d"), "device"),
    ]


def _trace(mixed: Complex, name: str) -> Complex:
    """``name`` is like ``Scd21``."""
    row, column = (_ROWS[name[k]].start or 0 for k in (1, 2))
    return mixed[:, row + int(name[3]) - 1, column + int(name[4]) - 1]


def _table(frequency: Real, mixed: Complex) -> Table:
    table = {"frequency_hz": frequency}
    for name in (f"s{m}{n}" for m in ("dd", "cc", "cd", "dc") for n in (11, 21, 12, 22)):
        trace = _trace(mixed, name)
        table |= {f"{name}_real": trace.real, f"{name}_imag": trace.imag}
    return table


def _charts(frequency: Real, device: Complex, whole: Complex, thru: Complex | None) -> list[Chart]:
    def before_and_after(name: str, title: str) -> Chart:
        seen = {"device": device, "as measured": whole}
        series = tuple(magnitude(label, frequency, _trace(s, name)) for label, s in seen.items())
        return Chart(name.lower(), f"{title}, {name}", "dB", series)

    sizes = {name: np.abs(_trace(device, name)) for name in ("Scd21", "Sdc21", "Scd11")}
    if thru is not None:
        sizes["2X-thru, largest"] = _conversion(to_modes(thru))
    converted = [magnitude(name, frequency, size.clip(_FLOOR)) for name, size in sizes.items()]
    return [
        before_and_after("Sdd11", "Differential reflection"),
        before_and_after("Sdd21", "Differential transmission"),
        before_and_after("Scc11", "Common-mode reflection"),
        before_and_after("Scc21", "Common-mode transmission"),
        Chart("mode-conversion", "Mode conversion of the device", "dB", tuple(converted)),
    ]
