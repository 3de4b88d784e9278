"""What ``doctor`` found, in words."""

import itertools
from datetime import datetime
from pathlib import Path

from benchctl.engine.doctor import Examination
from benchctl.engine.job import Job
from benchctl.text import printable


def new_log(out: Path | None) -> Path:
    """``out`` itself if it names a file, or else a new name in that folder or this one."""
    if out is not None and out.suffix and not out.is_dir():
        return out
    stem = f"doctor-{datetime.now():%Y%m%d-%H%M%S}"
    names = (f"{stem}-{n}.log" if n > 1 else f"{stem}.log" for n in itertools.count(1))
    return next(path for name in names if not (path := (out or Path()) / name).exists())


def examination_text(found: Examination, job: Job, log: Path) -> str:
    lines = ["SIMULATED: no instrument was used."] if job.dry_run else []
    if found.identity:
        lines.append(found.identity)
        if job.bench.heads:
            lines.append(f"Frequency plan: {job.bench.heads.plan_text}")
        for trial in found.trials:
            doubt = f"  (unconfirmed: {trial.unconfirmed})" if trial.unconfirmed else ""
            status = trial.status.upper() if trial.status == "refused" else trial.status
            lines.append(f"  {status:<11}  {trial.key:<21}  {trial.command}{doubt}")
            if trial.reason:
                lines.append(f"{'':15}{trial.reason}")
    if refused := [trial for trial in found.trials if trial.status == "refused"]:
        lines += [
            "",
            "To fix this, save these lines as my-driver.yaml beside your bench file, put in the",
            "commands from your firmware's manual, and set 'model: my-driver.yaml' in the bench:",
            "",
            f"extends: {job.bench.model}",
            "commands:",
            *(f'  {trial.key}: "{trial.command}"' for trial in refused),
            "",
        ]
    elif found.passed:
        lines.append(found.verdict)
    return printable("\n".join([*lines, f"The exchange is saved in {log}"]))
