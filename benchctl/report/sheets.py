"""An outcome as the sheets of a workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

from benchctl.files.provenance import Input
from benchctl.report.comparison import in_full, summary_table
from benchctl.report.data import result_table
from benchctl.results.result import Outcome, Table
from benchctl.results.tables import s_parameter_table
from benchctl.version import __version__


def sheets(outcome: Outcome, inputs: Sequence[Input]) -> Iterator[tuple[str, Table]]:
    """Titles and tables: what concerns every result, then each result's own."""
    yield "Summary", summary_table(outcome)
    outcome = in_full(outcome)
    parts = [(one.name, one.details, one.findings) for one in outcome.results]
    parts += [(one.title, one.details, one.findings) for one in outcome.sections]
    findings = [
        (name, f.code, f.severity, f.message, f.where, f.advice)
        for name, _, own in parts
        for f in own
    ]
    findings += [
        (failure.source, "error", "", failure.message, "", "") for failure in outcome.failures
    ]
    yield "Findings", _table(("name", "code", "severity", "message", "where", "advice"), findings)
    about = [
        *((key.capitalize(), text) for key, text in outcome.about.items()),
        ("Analysed with", f"benchctl {__version__}"),
    ]
    if outcome.simulated:
        about.append(("Data", "SIMULATED"))
    details: list[Sequence[Any]] = [(outcome.title, label, text, "") for label, text in about]
    details += [(one.name, "SHA-256", one.sha256, "") for one in inputs]
    parts.insert(0, (outcome.title, outcome.provenance, ()))
    details += [(name, d.label, d.value, d.unit) for name, own, _ in parts for d in own]
    yield "Details", _table(("name", "detail", "value", "unit"), details)
    for result in outcome.results:
        if result.material is not None:
            yield result.name, result_table(result)
        elif result.s is not None and "s_parameters" not in result.tables:
            yield result.name, s_parameter_table(result.frequency, result.s)
        for name, table in result.tables.items():
            yield f"{result.name[:16]} {name}", table


def _table(heading: Sequence[str], rows: Sequence[Sequence[Any]]) -> Table:
    return {name: [row[k] for row in rows] for k, name in enumerate(heading)}
