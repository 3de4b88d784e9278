"""Plots as data. An analysis says what is worth seeing, and the report draws it."""

from dataclasses import dataclass
from typing import Literal

from benchctl.arrays import Complex, Real, decibels


@dataclass(frozen=True)
class Series:
    label: str
    x: Real
    y: Real
    half_width: Real | None = None
    """Drawn as a band on both sides of ``y``."""
    style: Literal["line", "dashed", "points"] = "line"
    colour: int | None = None
    """Series with the same number share a colour."""

    def __repr__(self) -> str:
        return f"<Series {self.label!r}: {len(self.x)} points>"


@dataclass(frozen=True)
class Map:
    """A quantity over a chart's two axes, shown as colour under its series."""

    label: str
    x: Real
    y: Real
    values: Real
    """A row for each ``y``, and a column for each ``x``. NaN is left blank."""
    y_unit: str = ""
    """As a chart's ``x_unit``. It applies to the series too."""
    signed: bool = False
    """Two colours, which meet at zero."""
    to_scale: bool = False
    """Both axes are lengths, to be drawn alike."""


@dataclass(frozen=True)
class Chart:
    name: str
    """Unique within a result; the plot's file is named after it."""
    title: str
    y_label: str
    series: tuple[Series, ...]
    x_label: str = "Frequency"
    x_unit: str = "Hz"
    """An SI unit, to which the report adds a suitable prefix; empty for a plain number."""
    shaded: tuple[tuple[float, float], ...] = ()
    shaded_label: str = "flagged"
    log_x: bool = False
    robust: bool = True
    """Scale the y axis to the bulk of the data, not to a spike."""
    map: Map | None = None

    def __repr__(self) -> str:
        return f"<Chart {self.name!r}: {self.title}>"


def magnitude(label: str, frequency: Real, wave: Complex, colour: int | None = None) -> Series:
    return Series(label, frequency, decibels(wave), colour=colour)
