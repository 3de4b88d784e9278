"""What kind of material a result shows, and so which figures describe it."""

import math
from dataclasses import replace

import numpy as np

from benchctl.arrays import spread
from benchctl.physics.guides import wavenumber
from benchctl.results.codes import Code
from benchctl.results.explanations import OTHER_EXPLANATIONS
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result, Table
from benchctl.uncertainty.propagation import COVERAGE, QUANTITIES
from benchctl.units import show, show_band

_FILM = 0.25e-3
"""A conductor that is thinner than this, or than ``_thin`` over the whole band, is a film."""
_CHANGE = 0.2
"""Of a quantity's size: a larger change over the band leaves its median with little meaning."""
_LEAST_SIZE = {"eps_real": 1.0, "eps_imag": 1.0, "tan_delta": 0.25, "mu_real": 1.0, "mu_imag": 0.5}
_MOST_POINTS = 2001


def is_conductor(result: Result) -> bool:
    """True if the conduction current leads, and σ is steadier over the band than ε″."""
    if result.material is None or not result.used.any():
        return False
    summary = result.summary
    if not summary["eps_imag"] > max(abs(summary["eps_real"]), 1):
        return False
    frequency, loss = (
        [np.median(half) for half in np.array_split(values[result.used], 2) if len(half)]
        for values in (result.frequency, result.values["eps_imag"])
    )
    if frequency[-1] < 1.1 * frequency[0]:
        return summary["eps_imag"] > 3 * abs(summary["eps_real"])
    return bool(loss[0] > loss[-1] * (frequency[-1] / frequency[0]) ** 0.5)


def eps_is_resolved(result: Result) -> bool:
    u = result.uncertainty.summary["eps_real"] if result.uncertainty else 0.0
    return not (is_conductor(result) and COVERAGE * u > abs(result.summary["eps_real"]))


def ranges(result: Result) -> dict[str, tuple[float, float]]:
    """The least and the most of each quantity that changes strongly over the band."""
    if result.material is None or not result.used.any():
        return {}
    index = np.flatnonzero(result.used)
    index, found = index[spread(len(index), _MOST_POINTS)], {}
    for key, least in _LEAST_SIZE.items():
        values = result.values[key][index]
        u = result.uncertainty.points[key][index] if result.uncertainty else 0 * values
        if not np.ptp(values) > _CHANGE * (size := max(abs(result.summary[key]), least)):
            continue
        telling = values[u <= max(_CHANGE * size, 3 * np.median(u))]
        surely = np.max(values - 3 * u) - np.min(values + 3 * u)
        if surely > 0.25 * _CHANGE * size and np.ptp(telling) > _CHANGE * size:
            found[key] = float(telling.min()), float(telling.max())
    return found


def with_character(result: Result) -> Result:
    """With a conductor's own figures, and the range of whatever changes strongly."""
    details, findings = [], []
    if is_conductor(result):
        details += _of_a_conductor(result)
    if not eps_is_resolved(result):
        message = "Conduction hides the rest of the permittivity, so ε′ and tan δ are not resolved."
        findings.append(Finding(Code.EPS_NOT_RESOLVED, message, "Use the conductivity."))
    for key, ends in ranges(result).items():
        details += [
            Detail(f"{key}_{end}", "", value)
            for end, value in zip(("min", "max"), ends, strict=True)
        ]
    if not (details or findings):
        return result
    return replace(
        result, details=(*result.details, *details), findings=(*result.findings, *findings)
    )


def _of_a_conductor(result: Result) -> list[Detail]:
    """The sheet resistance of a film is 1/(σ·d), in ohms per square."""
    assert result.uncertainty is not None
    thickness, sigma = result.detail("thickness_m"), result.summary["conductivity"]
    if thickness is None or not thickness < max(_FILM, _thin(result)):
        return []
    # A film shows σ·d, so most of the error that its thickness gives σ cancels.
    shares = {term: u["conductivity"] / sigma for term, u in result.uncertainty.budget.items()}
    thicker = next(one.u or 0.0 for one in result.details if one.key == "thickness_m") / thickness
    shares["thickness"] = thicker - shares.get("thickness", 0.0)
    shares.pop(OTHER_EXPLANATIONS, None)  # for a film, these are other thicknesses too
    ohms = 1 / (sigma * thickness)
    u = ohms * math.hypot(*shares.values())
    return [Detail("sheet_resistance_ohm", "Sheet resistance", ohms, "Ω/□", u)]


def _thin(result: Result) -> float:
    """√2/|γ| at the top of the band. For a good conductor that is the skin depth."""
    top = np.flatnonzero(result.used)[-1]
    index = abs(result.eps[top] * result.mu[top]) ** 0.5
    return float(2**0.5 / (wavenumber(result.frequency)[top] * index))


def with_spot_values(result: Result, frequencies: list[float]) -> Result:
    """With the table ``at``: the material at the frequencies that the user names."""
    if not frequencies or not result.solved.any():
        return result
    grid, wanted = result.frequency[result.solved], np.array(frequencies)
    inside = (wanted >= grid[0] * (1 - 1e-9)) & (wanted <= grid[-1] * (1 + 1e-9))
    points = result.uncertainty.points if result.uncertainty else {}
    columns = result.values | {f"u_{key}": points[key] for key in QUANTITIES if key in points}
    table: Table = {"frequency_hz": wanted} | {
        key: np.where(inside, np.interp(wanted, grid, values[result.solved]), np.nan)
        for key, values in columns.items()
    }
    table = {**table, "flagged": np.interp(wanted, result.frequency, result.flagged) > 0}
    findings = [
        Finding(
            Code.OUTSIDE_BAND,
            f"{show(one, 'Hz')} is outside the data, which cover {show_band(grid[0], grid[-1])}.",
            "A dispersion model can give values outside the band.",
        )
        for one in wanted[~inside]
    ]
    return replace(
        result, tables={**result.tables, "at": table}, findings=(*result.findings, *findings)
    )
