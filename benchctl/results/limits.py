"""Judging a result against its declared limits."""

import math
from dataclasses import replace

import numpy as np

from benchctl.arrays import Mask, Real, decibels, is_measured
from benchctl.results.character import eps_is_resolved
from benchctl.results.findings import flagged
from benchctl.results.result import Result, Verdict
from benchctl.spec.limits import Bounds, LengthBounds, LevelBounds, NetworkLimits
from benchctl.uncertainty.propagation import COVERAGE, QUANTITIES
from benchctl.units import show_band

_LEVELS = {
    "s11": (1, 0, 0),
    "s21": (1, 1, 0),
    "s12": (1, 0, 1),
    "s22": (1, 1, 1),
    "return_loss": (-1, 0, 0),
    "insertion_loss": (-1, 1, 0),
    "isolation": (-1, 1, 0),
    "reverse_isolation": (-1, 0, 1),
}
"""The sign, row and column of each level."""
_ROUNDING = 1e-9
_HOLE = 4
"""A step this many times as wide as those beside it is a hole between a sweep's segments."""
_TABULATED = {
    "skin_depth": ("skin_depth", "skin_depth_m"),
    "shielding": ("shielding", "total_db"),
    "shielding_reflection": ("shielding", "reflection_db"),
    "shielding_absorption": ("shielding", "absorption_db"),
    "reflection_loss": ("reflection_loss", "reflection_loss_db"),
}
"""The table and the column of each."""


def _tabulated(result: Result, name: str, column: str, low: float, high: float) -> Real:
    if name not in result.tables:
        return np.zeros(0)
    frequency, values = result.tables[name]["frequency_hz"], result.tables[name][column]
    # Shielding is measured directly, so a doubt about the material there does not concern it.
    doubts = result.findings if name != "shielding" else ()
    kept: Real = values[(frequency >= low) & (frequency <= high) & ~flagged(doubts, frequency)]
    return kept


def level(result: Result, name: str) -> Real:
    """In dB over frequency; NaN if that S-parameter was not measured."""
    sign, row, column = _LEVELS[name]
    if result.s is None or max(row, column) >= result.s.shape[1]:
        return np.full(len(result.frequency), np.nan)
    trace = result.s[:, row, column]
    return sign * decibels(trace) if is_measured(trace) else np.full(len(trace), np.nan)


def verdicts(result: Result, limits: NetworkLimits | None) -> tuple[Verdict, ...]:
    """A quantity fails if it was not measured, solved or resolved, or has only flagged points."""
    if limits is None:
        return ()
    low, high = limits.band or (0, math.inf)
    inside = (result.frequency >= low) & (result.frequency <= high) & ~result.flagged
    found = []
    for name, bounds in limits:
        if not isinstance(bounds, Bounds):
            continue
        if name in QUANTITIES:
            values = _of_the_material(result, name, result.used & inside)
        elif name == "sheet_resistance":
            values = _sheet_resistance(result, result.used & inside)
        elif name in _TABULATED:
            values = _tabulated(result, *_TABULATED[name], low, high)
            if name in ("shielding", "shielding_absorption") and bounds.max is not None:
                bounded = _tabulated(result, "shielding", "at_least", low, high).any()
                values = np.zeros(0) if bounded else values  # a lower bound meets no upper limit
        else:
            values = level(result, name)[inside]
        found.append(_judge(name, bounds, values))
    if limits.band and not covers(result.frequency, limits.band):
        swept = " and ".join(show_band(*part[[0, -1]]) for part in _segments(result.frequency))
        more = f"; but only {swept} was measured"
        return tuple(replace(one, limit=one.limit + more, passed=False) for one in found)
    return tuple(found)


def covers(frequency: Real, band: tuple[float, float]) -> bool:
    """True if all of ``band`` was swept, to within a step at each end. Zero is any start."""
    low, high = band[0] or frequency[0], band[1]
    for part in _segments(frequency):
        steps = np.diff(part) if len(part) > 1 else np.zeros(1)
        first, last = part[0] - steps[0], part[-1] + steps[-1]
        if first <= low * (1 + _ROUNDING) and high * (1 - _ROUNDING) <= last:
            return True
    return False


def _segments(frequency: Real) -> list[Real]:
    """The stretches of a sweep that have no hole in them."""
    steps = np.diff(frequency)
    if len(steps) < 2:
        return [frequency]
    # Two steps to each side, so that one point in the middle of a hole does not hide it.
    padded = np.pad(steps, 2, constant_values=np.nan)
    before, after = (
        np.fmin(padded[n : n + len(steps)], padded[n + 1 :][: len(steps)]) for n in (0, 3)
    )
    beside = np.fmax(before, after)
    return np.split(frequency, np.flatnonzero(steps > _HOLE * beside) + 1)


def _of_the_material(result: Result, name: str, points: Mask) -> Real:
    """The median over ``points``; both ends of a loss that is not resolved; or nothing."""
    if not points.any():
        return np.zeros(0)
    # Conduction can hide ε′, and tan δ changes sign with ε′ whatever the loss is.
    if name in ("eps_real", "tan_delta") and not eps_is_resolved(result):
        return np.zeros(0)
    if name == "tan_delta" and np.median(result.values["eps_real"][points]) <= 0:
        return np.zeros(0)
    value = float(np.median(result.values[name][points]))
    # If another set-up is likelier than the stated one, its value must pass too.
    likelier = (one for one in result.alternatives if one.get("probability", 0) > 0.5)
    values = [value, *(value + one[name] - result.summary[name] for one in likelier if name in one)]
    if name != "tan_delta" or result.uncertainty is None:
        return np.array(values)
    u = result.uncertainty.summary[name]
    if not np.array_equal(points, result.used):  # a part averages less of the errors away
        u = max(u, float(np.median(result.uncertainty.points[name][points])))
    if value < COVERAGE * u:
        return np.array([0.0, max(value, 0.0) + COVERAGE * u])
    return np.array(values)


def _sheet_resistance(result: Result, points: Mask) -> Real:
    """1/(σ·d), with the median σ over ``points``."""
    if result.detail("sheet_resistance_ohm") is None or not points.any():
        return np.zeros(0)
    sigma = np.median(result.conductivity[points])
    return np.array([1 / (sigma * result.detail("thickness_m"))]) if sigma > 0 else np.zeros(0)


_UNITS = {LevelBounds: " dB", LengthBounds: " m"}


def _judge(name: str, bounds: Bounds, values: Real) -> Verdict:
    unit = next((unit for kind, unit in _UNITS.items() if isinstance(bounds, kind)), "")
    ends = (("at least", bounds.min), ("at most", bounds.max))
    limit = ", ".join(f"{words} {end:g}{unit}" for words, end in ends if end is not None)
    if not len(values):
        return Verdict(name, limit, math.nan, passed=False)
    low = -math.inf if bounds.min is None else bounds.min
    high = math.inf if bounds.max is None else bounds.max
    margins = np.minimum(values - low, high - values)
    worst = int(np.argmin(margins))
    return Verdict(name, limit, float(values[worst]), bool(margins[worst] >= 0))
