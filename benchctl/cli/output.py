"""Ending a command that computed something."""

import sys
from collections.abc import Mapping
from pathlib import Path

import typer

from benchctl.cli.app import about_keys
from benchctl.cli.waiting import showing_progress
from benchctl.errors import InputError
from benchctl.report.data import json_text, outcome_json
from benchctl.results.result import Outcome
from benchctl.text import printable


def finish(
    outcome: Outcome,
    as_json: bool,
    out: Path | None,
    report: Path | None = None,
    drafts: Mapping[str, str] | None = None,
    *,
    strict: bool = False,
    about: list[str] | None = None,
) -> None:
    """Save under ``out`` if it is given, print, and exit with the outcome's status."""
    if about:
        from benchctl.api.files import with_about

        outcome = with_about(outcome, about_keys(about))
    if out is not None:
        from benchctl.api.files import save_with

        with showing_progress("Saving"):
            report = save_with(drafts or {}, outcome, out, all_cores=True)
    if as_json:
        print(json_text(outcome_json(outcome)))
    else:
        from rich.console import Console

        from benchctl.report.terminal import print_outcome

        print_outcome(Console(highlight=False), outcome)
        print(
            printable(f"Report: {report}") if report else "Add --out DIR for a report and tables."
        )
    for failure in outcome.failures:
        named = "" if failure.source in failure.message else f"{failure.source}: "
        print(printable(f"error: {named}{failure.message}"), file=sys.stderr)
    if outcome.failures:
        raise typer.Exit(InputError.exit_status)
    if not outcome.passed or (strict and any(one.trust != "sound" for one in outcome)):
        raise typer.Exit(1)


def finish_run(outcome: Outcome, as_json: bool, strict: bool) -> None:
    """As ``finish``, for a run, whose report is already in its session."""
    from benchctl.report.ledger import REPORT
    from benchctl.session.layout import RESULTS

    report = outcome.session and outcome.session / RESULTS / REPORT
    finish(outcome, as_json, None, report, strict=strict)
