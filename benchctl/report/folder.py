"""Saving an outcome as a folder: the report, its plots, tables and corrected S-parameters."""

import base64
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from benchctl.files.output import publish, require_free
from benchctl.files.provenance import MARK
from benchctl.files.touchstone import touchstone_text
from benchctl.files.writing import csv_text, encoded
from benchctl.parallel import each
from benchctl.report import answers, first_page
from benchctl.report.comparison import comparison_charts, in_full, summary_table
from benchctl.report.data import json_text, outcome_json, result_table, spectra_csv
from benchctl.report.ledger import REPORT, RESULTS, Ledger
from benchctl.report.material_charts import material_charts
from benchctl.results.charts import Chart
from benchctl.results.result import Outcome, Result
from benchctl.text import file_stem
from benchctl.version import __version__

_MOST_ILLUSTRATED = 20
"""Beyond this many results, the report stays small enough to send by leaving plots to files."""
_WORTH_A_POOL = 24


def save(
    outcome: Outcome,
    folder: str | Path,
    all_cores: bool = False,
    inputs: Collection[Path] = (),
    drafts: Mapping[str, str] | None = None,
) -> Path:
    """Write everything under ``folder``, or nothing, and return the report's path.

    Only earlier results that are not among ``inputs`` are replaced. ``drafts`` are further files,
    by name, for the user to keep and edit.
    """
    folder = Path(folder)
    texts = {RESULTS: json_text(outcome_json(outcome)) + "\n"}
    whole, outcome = outcome, in_full(outcome)
    names = [result.name for result in outcome.results]
    names += [section.stem or section.title for section in outcome.sections]
    *stems, spectra = _distinct_stems([*names, "summary", "spectra"])
    for result, stem in zip(outcome.results, stems, strict=False):
        texts |= _data_files(result, stem, outcome.simulated)
    if len(outcome.results) > 1:
        texts[f"{stems[-1]}.csv"] = csv_text(summary_table(whole))
    charts = [[*material_charts(result), *result.charts] for result in outcome.results]
    overlays = comparison_charts(outcome)
    groups = [*charts, *(section.charts for section in outcome.sections), overlays]
    plots = [
        (folder / "plots" / f"{stem}.{file_stem(chart.name)}.png", chart)
        for group, stem in zip(groups, stems, strict=True)
        for chart in group
    ]
    files = {folder / name: encoded(text) for name, text in texts.items()}
    if any(result.brief for result in whole.results):
        files[folder / f"{spectra}.csv"] = spectra_csv(whole.results)
    kept = {folder / name: text for name, text in (drafts or {}).items()}
    ledger, paths = Ledger(folder), [*files, *(path for path, _ in plots), folder / REPORT]
    require_free([*paths, *kept], ledger.ours(paths), inputs)  # before the wait for the plots
    images = _draw([chart for _, chart in plots], all_cores)
    files |= {path: images[id(chart)] for path, chart in plots}
    files[folder / REPORT] = encoded(
        _html(outcome, len(whole.series), charts, overlays, images, inputs)
    )
    ledger = Ledger(folder)
    publish({ledger.path: ledger.text_with(files), **kept, **files}, ledger.ours(files), inputs)
    return folder / REPORT


def _distinct_stems(names: list[str]) -> list[str]:
    """File names that differ even where letter case is ignored. None is another's name."""
    stems: list[str] = []
    taken: set[str] = set()
    given = {name.lower() for name in names}
    for name in names:
        stem, number = file_stem(name), 1
        while stem.lower() in taken or (stem.lower() in given and stem.lower() != name.lower()):
            number += 1
            stem = f"{file_stem(name)}-{number}"
        taken.add(stem.lower())
        stems.append(stem)
    return stems


def _data_files(result: Result, stem: str, simulated: bool) -> dict[str, str]:
    tables = {f".{file_stem(name)}": table for name, table in result.tables.items()}
    if result.material is not None:
        tables[""] = result_table(result)
    texts = {f"{stem}{suffix}.csv": csv_text(table) for suffix, table in tables.items()}
    networks = {f".{file_stem(name)}": s for name, s in result.networks.items()}
    if result.s is not None:
        networks[""] = result.s
    for suffix, s in networks.items():
        about = [f"benchctl {__version__}: {result.name}{suffix}"]
        if simulated:
            about.append(MARK)
        text = touchstone_text(result.frequency, s, about, result.z0)
        texts[f"{stem}{suffix}.s{s.shape[1]}p"] = text
    return texts


def _draw(charts: Sequence[Chart], all_cores: bool) -> dict[int, bytes]:
    from benchctl.report.plots import draw  # matplotlib takes most of a second to import

    images = each(draw, charts, _WORTH_A_POOL if all_cores else None)
    return dict(zip(map(id, charts), images, strict=True))


def _html(
    outcome: Outcome,
    series: int,
    charts: list[list[Chart]],
    overlays: list[Chart],
    images: dict[int, bytes],
    paths: Collection[Path],
) -> str:
    """The first ``series`` of the results are those of a whole series."""
    from jinja2 import Environment, StrictUndefined

    source = Path(__file__).with_name("report.html.j2").read_text(encoding="utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    inputs = first_page.described(outcome, paths)
    page = environment.from_string(source).render(
        outcome=outcome,
        charts=charts,
        overlays=overlays,
        most_illustrated=_MOST_ILLUSTRATED,
        series=series,
        inputs=inputs,
        heading=first_page.facts(outcome, inputs),
        rows=[first_page.row(result) for result in outcome.results],
        left_out=first_page.left_out(outcome.results),
        image=lambda chart: "data:image/png;base64," + base64.b64encode(images[id(chart)]).decode(),
        words=answers,
    )
    return page.lstrip()
