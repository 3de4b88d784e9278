"""Several results side by side: methods, samples or sessions."""

import math
from dataclasses import replace

import numpy as np

from benchctl.report.answers import answers, axis_label, shown_quantities
from benchctl.report.data import conductivity_last
from benchctl.report.material_charts import TITLES
from benchctl.results.character import eps_is_resolved
from benchctl.results.charts import Chart, Series
from benchctl.results.result import Outcome, Result, Table
from benchctl.uncertainty.propagation import COVERAGE, QUANTITIES

_MOST_CURVES = 16
CONDITIONS = ("temperature_c", "elapsed")
_LOSSES = {"insertion_loss_db": "Insertion loss", "return_loss_db": "Return loss"}


def in_full(outcome: Outcome) -> Outcome:
    """What people are shown: each series first, and no result that is kept in brief."""
    results = (*outcome.series, *(one for one in outcome.results if not one.brief))
    return replace(outcome, results=results, series=())


def comparable(outcome: Outcome) -> list[Result]:
    """The material results, if there are enough of them to compare."""
    materials = [result for result in outcome.results if result.material is not None]
    return materials if len(materials) > 1 else []


def comparison_rows(outcome: Outcome) -> list[list[str]]:
    """A heading and a row for each result, as text. Columns that would be empty are left out."""
    rows = []
    for result in outcome.results:
        shown = answers(result)
        row = {"Name": result.name, "Method": result.method, "Trust": result.trust}
        row |= {d.label: d.text for d in result.details if d.key in CONDITIONS}
        row |= {a.label: a.value for a in shown}
        row |= {f"True {a.label}": a.truth for a in shown if a.truth}
        row |= {_LOSSES[d.key]: d.text for d in result.details if d.key in _LOSSES and not shown}
        row["Status"] = ("PASS" if result.passed else "FAIL") if result.verdicts else ""
        rows.append(row | {"Findings": ", ".join(dict.fromkeys(result.codes))})
    rows += [{"Name": failure.source, "Status": "FAILED"} for failure in outcome.failures]
    columns = dict.fromkeys(key for row in rows for key, text in row.items() if text)
    heading = sorted(columns, key=lambda key: (key == "Findings", key == "Status"))
    return [heading, *([row.get(key, "") for key in heading] for row in rows)]


def summary_table(outcome: Outcome) -> Table:
    """The same at full precision, for a spreadsheet."""
    results = outcome.results
    spreads = [result.uncertainty.summary if result.uncertainty else {} for result in results]
    table = {
        "name": [result.name for result in results],
        "method": [result.method for result in results],
        **{key: [result.summary.get(key, math.nan) for result in results] for key in QUANTITIES},
        **{f"u_{key}": [u.get(key, math.nan) for u in spreads] for key in QUANTITIES},
        "passed": [result.passed for result in results],
        "findings": [" ".join(dict.fromkeys(result.codes)) for result in results],
        "trust": [result.trust for result in results],
    }
    conditions = dict.fromkeys(key for result in results for key in result.conditions)
    return {
        **conductivity_last(table),
        **{key: [result.conditions.get(key, math.nan) for result in results] for key in conditions},
    }


def comparison_charts(outcome: Outcome) -> list[Chart]:
    """The curves on one pair of axes, with their 95 % bands and without flagged points."""
    results = [one for one in comparable(outcome) if one.trust != "invalid"][:_MOST_CURVES]
    charts = []
    shown = [shown_quantities(result) for result in results]
    for key in dict.fromkeys(key for keys in shown for key in keys[:2]):
        series = tuple(
            Series(
                result.name,
                result.frequency,
                np.where(result.used, result.values[key], np.nan),
                COVERAGE * result.uncertainty.points[key] if result.uncertainty else None,
                style="dashed" if number >= 8 else "line",
            )
            for number, result in enumerate(results)
            if key == "conductivity" or eps_is_resolved(result)
        )
        charts.append(Chart(key.replace("_", "-"), TITLES[key], axis_label(key), series))
    return charts
