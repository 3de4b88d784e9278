"""Drawing charts, as a PNG or as a figure."""

import io
import math
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure, SubFigure
from PIL import Image

from benchctl.report.axes import COLOURS, MOST_SHADES, extremes, prefixed, y_limits
from benchctl.results.charts import Chart, Map, Series
from benchctl.text import printable

_STYLE = {"text.parse_math": False, "font.size": 9, "axes.formatter.useoffset": False}
_SIZE = (6.4, 3.7)
"""Of one chart, in inches."""


@contextmanager
def _styled() -> Iterator[None]:
    with rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script the font lacks
        yield


class Sheet(Figure):
    """A figure that shows in a notebook even if pyplot was never used."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with _styled():
            self.savefig(image, format="png")
        return image.getvalue()


class _Blank(threading.local):
    """A figure for each thread, which is wiped and used again. To make its ticks and lay out their
    text takes as long as all the rest of a plot."""

    def __init__(self) -> None:
        self._axes: dict[bool, Axes] = {}

    def axes_for(self, chart: Chart) -> Axes:
        axes = None if chart.map else self._axes.get(chart.log_x)
        if axes is None:
            figure = Figure(figsize=_SIZE, dpi=130)
            FigureCanvasAgg(figure)
            axes = _new_axes(figure, chart)
            if not chart.map:
                self._axes[chart.log_x] = axes
        for drawn in (*axes.lines, *axes.collections, *axes.patches, *axes.figure.texts):
            drawn.remove()
        axes.containers.clear()
        axes.legend_ = None
        axes.relim()
        axes.set(xlim=(1, 10) if chart.log_x else (0, 1), ylim=(0, 1), autoscale_on=True)
        return axes


_BLANK = _Blank()


def draw(chart: Chart) -> bytes:
    with _styled():
        _paint(axes := _BLANK.axes_for(chart), chart)
        canvas: Any = axes.figure.canvas
        canvas.draw()
    image, pixels = io.BytesIO(), Image.fromarray(np.asarray(canvas.buffer_rgba()))
    pixels.convert("RGB").save(image, "png", compress_level=2)
    return image.getvalue()


def sheet(charts: Sequence[Chart], otherwise: str) -> Figure:
    """The charts, two in a row; if there are none, the text ``otherwise``."""
    columns, rows = 1 + (len(charts) > 1), max(math.ceil(len(charts) / 2), 1)
    with _styled():
        figure = Sheet(figsize=(_SIZE[0] * columns, _SIZE[1] * rows), dpi=100)
        cells = figure.add_gridspec(rows, columns)
        for number, chart in enumerate(charts):
            _paint(_new_axes(figure.add_subfigure(cells[number]), chart), chart)
        if not charts:
            figure.text(0.05, 0.95, otherwise, verticalalignment="top")
    return figure


def _new_axes(figure: Figure | SubFigure, chart: Chart) -> Axes:
    axes = figure.add_axes((0.15, 0.125, 0.7 if chart.map else 0.825, 0.73))
    # Left to itself, each label measures every tick's text to find its place.
    axes.xaxis.set_label_coords(0.5, -0.1)
    axes.set_title("", y=1)
    if not chart.map:
        axes.yaxis.set_label_coords(-0.135, 0.5)
        axes.grid(color="#dddddd", linewidth=0.6)
        axes.tick_params(bottom=False, left=False, pad=1)  # the grid shows the ticks
        axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    if chart.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(axis="x", which="minor", labelbottom=False)
    return axes


def _paint(axes: Axes, chart: Chart) -> None:
    figure = axes.figure
    mapped = [chart.map.x] if chart.map else []
    scale, unit = prefixed([*mapped, *(series.x for series in chart.series)], chart.x_unit)
    if chart.map:
        _map(figure, axes, chart, chart.map, scale)
    else:
        _lines(axes, chart, scale)
    _shade(axes, chart, scale)
    axes.set_xlabel(printable(chart.x_label) + (f" ({unit})" if unit else ""))
    figure.text(0.15, 0.95, printable(chart.title), weight="bold", size=10)
    _legend(axes)


def _lines(axes: Axes, chart: Chart, scale: float) -> None:
    for number, series in enumerate(chart.series):
        _plot(axes, series, scale, number)
    axes.set_ylabel(printable(chart.y_label))
    if limits := y_limits(chart):
        axes.set_ylim(*limits)
    axes.margins(x=0.01)


def _map(figure: Figure | SubFigure, axes: Axes, chart: Chart, shown: Map, scale: float) -> None:
    y_scale, unit = prefixed([shown.y], shown.y_unit)
    x, y = shown.x / scale, shown.y / y_scale
    colours = axes.pcolormesh(
        x,
        y,
        np.ma.masked_invalid(shown.values),
        shading="nearest",
        cmap="RdBu_r" if shown.signed else "YlOrRd",
        norm=CenteredNorm() if shown.signed else None,
    )
    figure.colorbar(colours, axes.inset_axes((1.03, 0, 0.03, 1)), label=printable(shown.label))
    for series in chart.series:
        style = {"line": "-", "dashed": "--", "points": "o"}[series.style]
        label = " " + printable(series.label)
        axes.plot(series.x / scale, series.y / y_scale, style, color="k", lw=0.9, label=label)
    axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    axes.set_ylabel(printable(chart.y_label) + (f" ({unit})" if unit else ""))
    if shown.to_scale:
        axes.set_aspect(y_scale / scale, anchor="W")


def _plot(axes: Axes, series: Series, scale: float, number: int) -> None:
    solved = np.flatnonzero(np.isfinite(series.y))
    sparse = not (np.diff(solved) == 1).any()
    index = solved if sparse else extremes(series.y)
    x, y = series.x[index] / scale, series.y[index]
    colour = COLOURS[(number if series.colour is None else series.colour) % len(COLOURS)]
    label = " " + printable(series.label)  # a leading underscore would hide it from the legend
    if series.style == "points" or sparse:
        error = None if series.half_width is None else series.half_width[index]
        axes.errorbar(x, y, error, fmt="o", markersize=4, color=colour, label=label)
        return
    dashed = series.style == "dashed"
    axes.plot(
        x, y, "--" if dashed else "-", color=colour, linewidth=1.4 if dashed else 1, label=label
    )
    if series.half_width is not None:
        half = series.half_width[index]
        axes.fill_between(x, y - half, y + half, color=colour, alpha=0.18, linewidth=0)


def _shade(axes: Axes, chart: Chart, scale: float) -> None:
    every = max(len(chart.shaded) // MOST_SHADES, 1)
    for number, (low, high) in enumerate(chart.shaded[::every]):
        label = chart.shaded_label if number == 0 else None
        axes.axvspan(low / scale, high / scale, color="#f3d9a4", alpha=0.6, zorder=0, label=label)


def _legend(axes: Axes) -> None:
    count = len(axes.get_legend_handles_labels()[1])
    if 0 < count <= 4:
        axes.legend(
            loc="lower left", bbox_to_anchor=(-0.015, 1), ncols=4, frameon=False, fontsize=8,
            columnspacing=1, handletextpad=0.2, borderaxespad=0.2,
        )  # fmt: skip
    elif count:
        axes.legend(loc="best", ncols=2, fontsize=7, framealpha=0.85)
