"""A series: one sample's results against temperature or time, and the slope of that line."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from benchctl.arrays import Real
from benchctl.results.charts import Chart, Series
from benchctl.results.codes import NOTE, Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Outcome, Result
from benchctl.uncertainty import error_model
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import show_band, show_duration

TIME, TEMPERATURE = "time_s", "temperature_c"
MOST_IN_FULL = 20
"""Of a longer series, only the first and the last sweep keep their plots and S-parameters."""
_SHOWN = {"eps_real": "ε′", "tan_delta": "tan δ"}
_MAGNETIC = {"mu_real": "μ′", "mu_imag": "μ″"}
_IN_S = (
    error_model.CALIBRATION,
    error_model.RECONNECTION,
    error_model.JOINT_LOSS,
    error_model.MISFIT,
    error_model.BEAM,
)
"""Errors that stay as they are, but act on the result through an S that changes."""
_NOT_INCLUDED = (
    "thermal expansion of the sample and holder; the thermometer's error, and the sample's "
    "difference from it"
)


def with_conditions(result: Result, conditions: Mapping[str, float]) -> Result:
    shown = []
    if TEMPERATURE in conditions:
        shown.append(Detail(TEMPERATURE, "Temperature", conditions[TEMPERATURE], "°C"))
    if TIME in conditions:
        shown.append(Detail("elapsed", "Time", show_duration(conditions[TIME])))
    return replace(result, conditions=dict(conditions), details=(*shown, *result.details))


def in_brief(result: Result) -> Result:
    """Without what is large and can be made again, so that thousands fit in memory."""
    uncertainty = result.uncertainty and replace(result.uncertainty, covariance=None, patterns=None)
    return replace(result, s=None, charts=(), networks={}, uncertainty=uncertainty, brief=True)


def with_listed_series(outcome: Outcome) -> Outcome:
    """Files with conditions are one series; or, if any share a name, one for each name."""
    listed = [one for one in outcome.results if one.conditions and one.material is not None]
    names = Counter((one.sample, one.method) for one in listed)
    named = max(names.values(), default=0) > 1
    groups: dict[str, list[Result]] = {}
    for one in listed:
        method = f" ({one.method})" if f" ({one.method})" in one.name else ""
        name = f"{one.sample} series" if named else "series"
        groups.setdefault(name + method, []).append(one)
    series = []
    for name, group in groups.items():
        for key in (TEMPERATURE, TIME):
            known = [one for one in group if key in one.conditions]
            if len({one.conditions[key] for one in known}) > 1:
                line = trend(name, known, key)
                series.append(replace(line, findings=(*_unlike(known), *line.findings)))
                break
    return replace(outcome, series=tuple(series))


def _unlike(sweeps: Sequence[Result]) -> list[Finding]:
    """The slope's interval holds only for one sample, measured in one way."""
    seen = {
        "thickness": {one.detail("thickness_m") for one in sweeps},
        "fixture": {one.detail("fixture") for one in sweeps},
        "band": {show_band(one.frequency[0], one.frequency[-1]) for one in sweeps},
    }
    if not (differing := [what for what, values in seen.items() if len(values) > 1]):
        return []
    message = (
        f"The files differ in {' and '.join(differing)}, so their errors do not cancel from the "
        "slope, and they may not be of one sample."
    )
    advice = "Give each sample's files the same 'name', and the same settings."
    return [Finding(Code.SERIES_IN_DOUBT, message, advice)]


def trend(name: str, sweeps: Sequence[Result], against: str) -> Result:
    """The medians of ``sweeps``, in the order of measuring, and a line through the valid ones."""
    valid = [one for one in sweeps if one.uncertainty and one.trust != "invalid"]
    shown = _SHOWN | (_MAGNETIC if any(one.magnetic for one in valid) else {})
    x = np.array([one.conditions[against] for one in valid])
    details, lines = [], {}
    if len(set(x)) > 1:
        for key, label in shown.items():
            y, (slope, u) = _values(valid, key), _slope(valid, x, key)
            lines[key] = y.mean() + slope * (x - x.mean())
            details += _figures(key, label, against, slope, u, (x.mean(), y.mean()))
    details.append(Detail("sweeps", "Sweeps", len(sweeps)))
    if failing := sum(not one.passed for one in sweeps):
        details.append(Detail("failing", "Sweeps that FAIL a limit", failing))
    if lines and against == TEMPERATURE:
        details.append(Detail("not_included", "Not in the ±", _NOT_INCLUDED))
    charts = [
        _chart(valid, key, label, axis, lines.get(key) if axis == against else None)
        for axis in dict.fromkeys([against, TIME])
        if valid and all(axis in one.conditions for one in valid)
        for key, label in shown.items()
    ]
    return Result(
        name,
        "series",
        sweeps[0].frequency,
        findings=tuple(_doubts(sweeps)),
        details=tuple(details),
        charts=tuple(charts),
        tables={"series": _table(sweeps, shown)},
    )


def _slope(sweeps: Sequence[Result], x: Real, key: str) -> tuple[float, float]:
    """By least squares, with its standard uncertainty from the sweeps' own budgets.

    An error that they share counts only as far as its effect changes along the series. All the
    drift that any of them allows for is taken to happen steadily, from the first to the last.
    """
    y, weights = _values(sweeps, key), (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    slope = float(weights @ y)
    time = np.array([one.conditions.get(TIME, at) for at, one in enumerate(sweeps)], dtype=float)
    elapsed = (time - time.min()) / (np.ptp(time) or 1.0)
    budgets = [one.uncertainty.budget for one in sweeps if one.uncertainty]
    shared = noise = 0.0
    for term in {term for budget in budgets for term in budget}:
        u = np.array([budget[term][key] if term in budget else 0.0 for budget in budgets])
        if "noise" in term or term == "resonance fit":
            noise += np.sum((weights * u) ** 2)
        elif term.startswith(error_model.DRIFT):
            shared += (u.max() * (weights @ elapsed)) ** 2
        else:
            shared += (weights @ u) ** 2
            shared += (u.mean() * _change_in_s(sweeps, x)) ** 2 if term in _IN_S else 0.0
    if (freedom := len(x) - 2) > 0:
        from scipy.special import stdtrit

        residual = y - y.mean() - slope * (x - x.mean())
        scatter = residual @ residual / freedom * (weights @ weights)
        noise = max(noise, scatter * (stdtrit(freedom, 0.975) / COVERAGE) ** 2)
    return slope, float(np.sqrt(shared + noise))


def _change_in_s(sweeps: Sequence[Result], x: Real) -> float:
    """As a share of S, for each unit of ``x``. If that is unknown, all of it over the series."""
    kept = [(at, one.s) for at, one in zip(x, sweeps, strict=True) if one.s is not None]
    kept.sort(key=lambda pair: pair[0])
    if (
        not kept
        or kept[-1][0] - kept[0][0] < np.ptp(x) / 2
        or kept[0][1].shape != kept[-1][1].shape
    ):
        return float(1 / np.ptp(x))
    (low, first), (high, last) = kept[0], kept[-1]
    change = np.nansum(np.abs(last - first) ** 2) / np.nansum(np.abs(first) ** 2)
    return float(np.sqrt(change) / (high - low))


def _figures(
    key: str, label: str, against: str, slope: float, u: float, middle: tuple[float, float]
) -> list[Detail]:
    if against == TIME:
        return [Detail(f"{key}_per_hour", f"Mean slope of {label}", 3600 * slope, "/h", 3600 * u)]
    figures = [Detail(f"{key}_per_kelvin", f"Slope of {label}", slope, "/K", u)]
    if key == "eps_real":
        about, ppm = f"Temperature coefficient at {middle[0]:.0f} °C", 1e6 / middle[1]
        figures.append(
            Detail("coefficient_ppm_per_kelvin", about, slope * ppm, "ppm/K", u * abs(ppm))
        )
    return figures


def _values(sweeps: Sequence[Result], key: str) -> Real:
    return np.array([one.summary.get(key, np.nan) for one in sweeps])


def _u(sweeps: Sequence[Result], key: str) -> Real:
    return np.array([one.uncertainty.summary[key] if one.uncertainty else np.nan for one in sweeps])


def _chart(sweeps: Sequence[Result], key: str, label: str, axis: str, line: Real | None) -> Chart:
    x = np.array([one.conditions[axis] for one in sweeps])
    name, unit = "temperature", "°C"
    if axis == TIME:
        size, unit = (3600, "h") if x.max() > 3 * 3600 else (60, "min")
        name, x = "time", x / size
    y, half = _values(sweeps, key), COVERAGE * _u(sweeps, key)
    few = len(x) <= MOST_IN_FULL or axis == TEMPERATURE
    series = [Series("median, with 95 % interval", x, y, half, "points" if few else "line")]
    if line is not None:
        ends = [x.argmin(), x.argmax()]
        series.append(Series("fitted line", x[ends], line[ends], style="dashed"))
    return Chart(
        f"{key.replace('_', '-')}-against-{name}",
        f"{label} against {name}",
        label,
        tuple(series),
        f"{name.capitalize()} ({unit})",
        "",
        robust=False,
    )


def _table(sweeps: Sequence[Result], shown: Mapping[str, str]) -> dict[str, Any]:
    table: dict[str, Any] = {"name": [one.name for one in sweeps]}
    for key in (TIME, TEMPERATURE):
        if any(key in one.conditions for one in sweeps):
            table[key] = [one.conditions.get(key, np.nan) for one in sweeps]
    invalid = np.array([one.trust == "invalid" for one in sweeps])
    for key in shown:
        table[key] = np.where(invalid, np.nan, _values(sweeps, key))
        table[f"u_{key}"] = np.where(invalid, np.nan, _u(sweeps, key))
    return table | {
        "trust": [one.trust for one in sweeps],
        "passed": [one.passed for one in sweeps],
    }


def _doubts(sweeps: Sequence[Result]) -> list[Finding]:
    unsound = [one for one in sweeps if one.trust != "sound"]
    if not unsound:
        return []
    codes = dict.fromkeys(f.code for one in unsound for f in one.findings if f.severity != NOTE)
    message = (
        f"{len(unsound)} of {len(sweeps)} sweeps are not sound ({', '.join(codes)}). The first is "
        f"{unsound[0].name}. Invalid ones are left out of the line."
    )
    return [Finding(Code.SERIES_IN_DOUBT, message, "See those results' findings.")]
