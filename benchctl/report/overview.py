"""An outcome as a page shows it: the report's words as plain data, and its charts in groups."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from benchctl.report import answers as words
from benchctl.report import network_charts
from benchctl.report.comparison import comparison_charts, comparison_rows
from benchctl.report.material_charts import material_charts
from benchctl.results.charts import Chart
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Outcome, Result
from benchctl.units import show_duration

Groups = dict[str, Callable[[], list[Chart]]]
"""By title. A group's charts are made only when somebody looks at it."""
_FIT, _TIME = ("s-parameters", "residual"), "time-response"


def overview(outcome: Outcome) -> dict[str, Any]:
    rehearsed = outcome.simulated and outcome.duration
    return {
        "title": outcome.title,
        "about": dict(outcome.about),
        "simulated": outcome.simulated,
        "duration": show_duration(outcome.duration or 0) if rehearsed else None,
        "findings": findings_in_words(outcome.findings),
        "failures": [{"source": one.source, "message": one.message} for one in outcome.failures],
        "results": [result_in_words(result, outcome) for result in outcome.results],
        "comparison": comparison_rows(outcome) if len(outcome) > 1 else None,
        "groups": list(chart_groups(outcome, None)),
        "sections": [
            {"title": one.title, "details": _rows(one.details)}
            for one in outcome.sections
            if one.details
        ],
        "provenance": _rows(outcome.provenance),
    }


def findings_in_words(findings: Iterable[Finding]) -> list[dict[str, str]]:
    keys = ("code", "severity", "message", "advice", "where")
    return [
        {key: getattr(one, key) for key in keys} | {"heading": words.heading_of(one)}
        for one in words.gravest_first((*findings,))
    ]


def chart_groups(outcome: Outcome, result: Result | None) -> Groups:
    """One result's charts, or else all of them overlaid; then those of the calibration."""
    groups: Groups = {}
    if result is not None:
        groups = _groups_of(result)
    elif sum(one.material is not None and one.trust != "invalid" for one in outcome) > 1:
        groups["Material"] = partial(comparison_charts, outcome)
    if shared := [chart for section in outcome.sections for chart in section.charts]:
        groups["Calibration"] = shared.copy
    return groups


def _groups_of(result: Result) -> Groups:
    """An invalid result has no curves of its material, since they mean nothing."""
    groups: Groups = {}
    valid, material = result.trust != "invalid", result.material is not None
    fit = [chart for chart in result.charts if material and chart.name in _FIT]
    gated = [chart for chart in result.charts if chart.name == _TIME]
    rest = [chart for chart in result.charts if not any(chart is one for one in fit + gated)]
    if material and valid and len(result.frequency) > 1:
        groups["Material"] = partial(material_charts, result)
    if fit:
        groups["Model fit"] = fit.copy
    if rest and (valid or not material):
        groups["More plots" if groups else "Plots"] = rest.copy
    if result.s is not None and len(result.frequency) > 1:
        sweep = (result.frequency, result.s)
        groups["S-parameters"] = lambda: [
            network_charts.magnitude_chart(*sweep),
            network_charts.phase_chart(*sweep),
        ]
        groups["Time and Smith"] = lambda: [
            *(gated or network_charts.time_charts(*sweep)),
            *network_charts.smith_charts(*sweep),
        ]
    return groups


def result_in_words(result: Result, outcome: Outcome) -> dict[str, Any]:
    return {
        "name": result.name,
        "trust": result.trust,
        "meaning": words.meaning_of_trust(result),
        "method": result.method,
        "basis": words.basis(result),
        "answers": [vars(answer) for answer in words.answers(result)],
        "findings": findings_in_words(result.findings),
        "what_ifs": words.what_ifs(result),
        "other_readings": words.other_readings(result),
        "verdicts": [{"text": text, "passed": passed} for passed, text in words.verdicts(result)],
        "details": _rows(words.further_details(result)),
        "budget": _budget(result),
        "groups": list(chart_groups(outcome, result)),
    }


def _rows(details: Iterable[Detail]) -> list[tuple[str, str]]:
    """A figure's ± is always its 95 % interval."""
    return [
        (one.label, f"{one.text} (95 %)" if re.search(r"± ?\d", one.text) else one.text)
        for one in details
    ]


def _budget(result: Result) -> dict[str, Any] | None:
    """Each term's standard uncertainty, and its share of the variance; the largest first."""
    uncertainty, keys = result.uncertainty, words.shown_quantities(result)
    if uncertainty is None or result.trust == "invalid" or not keys:
        return None
    total = uncertainty.summary
    terms = sorted(uncertainty.budget.items(), key=lambda term: -term[1][keys[0]])
    return {
        "quantities": [words.axis_label(key) for key in keys],
        "terms": [
            {
                "name": name,
                "sizes": [f"{u[key]:.1e}" for key in keys],
                "shares": [(u[key] / total[key]) ** 2 if total[key] else 0 for key in keys],
            }
            for name, u in terms
        ],
        "combined": [f"{total[key]:.1e}" for key in keys],
        "not_included": uncertainty.not_included,
    }
