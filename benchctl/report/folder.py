"""Saving an outcome as a folder: the report, its plots, tables and corrected S-parameters."""

import base64
from collections.abc import Sequence
from pathlib import Path

from benchctl.analysis.charts import Chart
from benchctl.analysis.result import Outcome, Result
from benchctl.files.touchstone import touchstone_text
from benchctl.files.writing import csv_text, write_file
from benchctl.parallel import each
from benchctl.report import answers
from benchctl.report.comparison import comparison_charts, comparison_rows, summary_table
from benchctl.report.data import json_text, outcome_json, result_table
from benchctl.report.material_charts import material_charts
from benchctl.text import file_stem
from benchctl.version import __version__

REPORT = "report.html"
_MOST_ILLUSTRATED = 20
"""Beyond this many results, the report stays small enough to send by leaving plots to files."""
_WORTH_A_POOL = 24


def save(outcome: Outcome, folder: str | Path, all_cores: bool = False) -> Path:
    """Write everything under ``folder``, and return the report's path."""
    folder = Path(folder)
    write_file(folder / "results.json", json_text(outcome_json(outcome)) + "\n")
    names = [result.name for result in outcome.results] + [s.title for s in outcome.sections]
    stems = _distinct_stems([*names, "summary"])
    for result, stem in zip(outcome.results, stems, strict=False):
        _save_data(result, folder, stem, outcome.simulated)
    charts = [[*material_charts(result), *result.charts] for result in outcome.results]
    overlays = comparison_charts(outcome)
    groups = [*charts, *(section.charts for section in outcome.sections), overlays]
    if len(outcome.results) > 1:
        write_file(folder / f"{stems[-1]}.csv", csv_text(summary_table(outcome)))
    images = _save_plots(groups, stems, folder, all_cores)
    write_file(folder / REPORT, _html(outcome, charts, overlays, images))
    return folder / REPORT


def _distinct_stems(names: list[str]) -> list[str]:
    """File names that differ even where letter case is ignored."""
    stems: list[str] = []
    taken: set[str] = set()
    for name in names:
        stem, number = file_stem(name), 1
        while stem.lower() in taken:
            number += 1
            stem = f"{file_stem(name)}-{number}"
        taken.add(stem.lower())
        stems.append(stem)
    return stems


def _save_data(result: Result, folder: Path, stem: str, simulated: bool) -> None:
    tables = {f".{file_stem(name)}": table for name, table in result.tables.items()}
    if result.material is not None:
        tables[""] = result_table(result)
    for suffix, table in tables.items():
        write_file(folder / f"{stem}{suffix}.csv", csv_text(table))
    networks = {f".{file_stem(name)}": s for name, s in result.networks.items()}
    if result.s is not None:
        networks[""] = result.s
    for suffix, s in networks.items():
        about = [f"benchctl {__version__}: {result.name}{suffix}", *["SIMULATED"] * simulated]
        text = touchstone_text(result.frequency, s, about, result.z0)
        write_file(folder / f"{stem}{suffix}.s{s.shape[1]}p", text)


def _save_plots(
    groups: Sequence[Sequence[Chart]], stems: list[str], folder: Path, all_cores: bool
) -> dict[int, bytes]:
    from benchctl.report.plots import draw  # matplotlib takes most of a second to import

    charts = [(stem, chart) for group, stem in zip(groups, stems, strict=True) for chart in group]
    drawn, images = (
        each(draw, [chart for _, chart in charts], _WORTH_A_POOL if all_cores else None),
        {},
    )
    for (stem, chart), image in zip(charts, drawn, strict=True):
        images[id(chart)] = image
        write_file(folder / "plots" / f"{stem}.{file_stem(chart.name)}.png", image)
    return images


def _html(
    outcome: Outcome, charts: list[list[Chart]], overlays: list[Chart], images: dict[int, bytes]
) -> str:
    from jinja2 import Environment, StrictUndefined

    source = Path(__file__).with_name("report.html.j2").read_text(encoding="utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string(source).render(
        outcome=outcome,
        charts=charts,
        overlays=overlays,
        most_illustrated=_MOST_ILLUSTRATED,
        comparison=comparison_rows(outcome) if len(outcome.results) > 1 else [],
        image=lambda chart: "data:image/png;base64," + base64.b64encode(images[id(chart)]).decode(),
        answers=answers.answers,
        basis=answers.basis,
        shown=answers.shown_quantities,
        labels=answers.LABELS,
        version=__version__,
    )
    return page.lstrip()
