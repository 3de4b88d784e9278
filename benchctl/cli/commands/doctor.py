"""``benchctl doctor``."""

from pathlib import Path
from typing import Annotated

from benchctl.cli.app import DryRun, Json, Set, command, option
from benchctl.errors import InstrumentError


@command("doctor", "--bench lab.yaml", "--bench znb --dry-run")
def doctor(
    bench: Annotated[str, option("BENCH", "A bench file, or a shipped name.", "--bench")],
    dry_run: DryRun = False,
    overrides: Set = None,
    out: Annotated[Path | None, option("FILE", "Where to save the exchange.", "--out")] = None,
    as_json: Json = False,
) -> None:
    """Try every command that the bench's driver depends on. It makes one short sweep."""
    import json
    from dataclasses import asdict

    from benchctl.api import instruments
    from benchctl.cli.console_operator import ConsoleOperator
    from benchctl.cli.examination import examination_text, new_log
    from benchctl.engine.job import bench_job

    log, operator = new_log(out), ConsoleOperator(yes=True)
    found = instruments.doctor(
        bench, dry_run=dry_run, overrides=overrides or (), log=log, operator=operator
    )
    if as_json:
        facts = {"identity": found.identity, "simulated": dry_run, "passed": found.passed}
        trials = [asdict(trial) for trial in found.trials]
        print(json.dumps(facts | {"problem": found.problem, "commands": trials, "log": str(log)}))
    else:
        print(examination_text(found, bench_job(bench, dry_run, overrides or ()), log))
    if not found.passed:
        refused = [trial.key for trial in found.trials if trial.status == "refused"]
        raise InstrumentError(found.problem or f"the analyser refused: {', '.join(refused)}")
