"""Ending a command that computed something."""

from pathlib import Path

import typer
from rich.console import Console

from benchctl.analysis.result import Outcome
from benchctl.report.data import json_text, outcome_json
from benchctl.text import printable


def finish(outcome: Outcome, as_json: bool, out: Path | None, report: Path | None = None) -> None:
    """Save under ``out`` if it is given, print, and exit with 1 if a limit failed."""
    if out is not None:
        from benchctl.api.files import save

        report = save(outcome, out)
    if as_json:
        print(json_text(outcome_json(outcome)))
    else:
        from benchctl.report.terminal import print_outcome

        print_outcome(Console(highlight=False), outcome)
        print(
            printable(f"Report: {report}") if report else "Add --out DIR for a report and tables."
        )
    if not outcome.passed:
        raise typer.Exit(1)
