"""A result or an outcome at a Python prompt: as text, HTML, a figure or a data frame."""

from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from benchctl.errors import InputError
from benchctl.report.answers import (
    answers,
    basis,
    finding_in_words,
    further_details,
    other_readings,
    verdicts,
    what_ifs,
)
from benchctl.report.comparison import comparison_charts, comparison_rows, summary_table
from benchctl.report.data import result_table
from benchctl.report.material_charts import material_charts
from benchctl.results.charts import Chart
from benchctl.results.result import Outcome, Result
from benchctl.text import printable, suggest, those_true

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_MOST_ROWS = 8
_MOST_CHARTS = 8
Rows = list[list[str]]


def as_text(shown: Result | Outcome) -> str:
    """A few lines: the answer, and the codes of what is doubtful."""
    if isinstance(shown, Result):
        rows = _answers(shown) or _details(shown)
        kept = _verdicts(shown)
    else:
        rows, kept = comparison_rows(shown) if shown.results or shown.failures else [], []
    if len(rows) > _MOST_ROWS + 1:
        rows = [*rows[:_MOST_ROWS], [f"and {len(rows) - _MOST_ROWS} more"]]
    if shown.findings:
        kept.append(["Findings", ", ".join(dict.fromkeys(one.code for one in shown.findings))])
    lines = [*_aligned(rows), *(f"{label}: {text}" for label, text in kept)]
    return "\n  ".join(map(printable, [_heading(shown), *lines]))


def as_html(shown: Result | Outcome) -> str:
    """The same with every detail, and each finding in full."""
    notes = [f"{one.code}: {finding_in_words(one)}" for one in shown.findings]
    if isinstance(shown, Result):
        rows = [*_answers(shown), *_details(shown), *_verdicts(shown)]
        rows += [["Other reading", text] for text in other_readings(shown)]
        rows += [["What if", text] for text in what_ifs(shown)]
        table = "".join(f"<tr>{_cells('th', r[:1])}{_cells('td', r[1:])}</tr>" for r in rows)
    else:
        heading, *rows = comparison_rows(shown)
        table = f"<tr>{_cells('th', heading)}</tr>"
        table += "".join(f"<tr>{_cells('td', row)}</tr>" for row in rows)
        notes += [f"{failure.source}: {failure.message}" for failure in shown.failures]
    # The classes keep a notebook from reading text between two dollar signs as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">{_cells("strong", [_heading(shown)])}'
        f"<table>{table}</table><ul>{_cells('li', notes)}</ul></div>"
    )


def as_figure(shown: Result | Outcome, name: str | None) -> "Figure":
    from benchctl.report.plots import sheet

    main, others = _charts(shown)
    if name is None:
        return sheet((main or others)[:_MOST_CHARTS], as_text(shown))
    for charts in (main, others):
        if named := [chart for chart in charts if chart.name == name]:
            return sheet(named[:_MOST_CHARTS], "")
    names = dict.fromkeys(chart.name for chart in (*main, *others))
    raise InputError(f"there is no chart '{name}'. {suggest(str(name), names)}")


def as_dataframe(shown: Result | Outcome, table: str | None) -> "DataFrame":
    import pandas

    if table is None:
        columns = _points(shown) if isinstance(shown, Result) else summary_table(shown)
        return pandas.DataFrame(dict(columns))
    results = [shown] if isinstance(shown, Result) else [*shown.results, *shown.series]
    frames = [
        (r.name, pandas.DataFrame(dict(r.tables[table]))) for r in results if table in r.tables
    ]
    if not frames:
        names = dict.fromkeys(name for result in results for name in result.tables)
        raise InputError(f"there is no table '{table}'. {suggest(str(table), names)}")
    if isinstance(shown, Result):
        return frames[0][1]
    for name, frame in frames:
        frame.insert(0, "name", name, allow_duplicates=True)
    return pandas.concat([frame for _, frame in frames], ignore_index=True)


def _heading(shown: Result | Outcome) -> str:
    if isinstance(shown, Result):
        about = basis(shown) if len(shown.frequency) else shown.method
        mark = "" if shown.truth is None else ", SIMULATED"
        return f"Result '{shown.name}' is {shown.trust} ({about}){mark}"
    count = "1 result" if len(shown) == 1 else f"{len(shown)} results"
    notes = [count, *those_true({"SIMULATED": shown.simulated, "not passed": not shown.passed})]
    return f"Outcome '{shown.title}' ({', '.join(notes)})"


def _answers(result: Result) -> Rows:
    return [[answer.label, answer.value] for answer in answers(result)]


def _details(result: Result) -> Rows:
    return [[detail.label, detail.text] for detail in further_details(result)]


def _verdicts(result: Result) -> Rows:
    return [["PASS" if passed else "FAIL", text] for passed, text in verdicts(result)]


def _aligned(rows: Rows) -> list[str]:
    count = max(map(len, rows), default=0)
    widths = [max(len(row[at]) for row in rows if at < len(row)) for at in range(count)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _cells(tag: str, texts: list[str]) -> str:
    return "".join(
        f'<{tag} style="text-align:left">{escape(printable(text))}</{tag}>' for text in texts
    )


def _charts(shown: Result | Outcome) -> tuple[list[Chart], list[Chart]]:
    """Those of the material, and the rest."""
    if isinstance(shown, Result):
        return material_charts(shown), list(shown.charts)
    own = [(r, chart) for r in shown for chart in material_charts(r)]
    further = [(r, chart) for r in shown for chart in r.charts]
    main, others = (
        [replace(chart, title=f"{result.name}: {chart.title}") for result, chart in group]
        for group in (own, further)
    )
    others += [chart for section in shown.sections for chart in section.charts]
    overlays = [chart for one in shown.series for chart in one.charts] + comparison_charts(shown)
    return (overlays, main + others) if overlays else (main, others)


def _points(result: Result) -> dict[str, Any]:
    """The columns of the result's CSV file; for a device, its S-parameters too."""
    columns = dict(result_table(result))
    if result.material is None and result.s is not None:
        for source, to in np.ndindex(result.s.shape[1:]):
            name, trace = f"s{to + 1}{source + 1}", result.s[:, to, source]
            columns |= {f"{name}_real": trace.real, f"{name}_imag": trace.imag}
    return columns | {"flagged": result.flagged}
