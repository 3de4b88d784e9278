"""``benchctl run``."""

from pathlib import Path
from typing import Annotated

from benchctl.cli.app import (
    About,
    BenchName,
    DryRun,
    Json,
    SequenceName,
    Set,
    Strict,
    Yes,
    about_keys,
    command,
    option,
)


@command("run", "trl-wr90 --dry-run --yes", "my.yaml --bench lab.yaml --calibration this-morning")
def run(
    sequence: SequenceName,
    bench: BenchName = None,
    dry_run: DryRun = False,
    overrides: Set = None,
    yes: Yes = False,
    out: Annotated[Path | None, option("DIR", "The new session's folder.", "--out")] = None,
    calibration: Annotated[
        Path | None, option("SESSION", "Reuse this session's standards.", "--calibration")
    ] = None,
    samples: Annotated[
        Path | None, option("LIST", "A CSV or workbook of the samples to measure.", "--samples")
    ] = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Run a sequence, record it, and report the result."""
    from benchctl.api import running
    from benchctl.cli.console_operator import ConsoleOperator
    from benchctl.cli.output import finish_run

    operator = ConsoleOperator(yes, dry_run)
    outcome = running.run(
        sequence,
        bench,
        dry_run=dry_run,
        overrides=overrides or (),
        out=out,
        operator=operator,
        calibration=calibration,
        samples=samples,
        about=about_keys(about),
    )
    finish_run(outcome, as_json, strict)
