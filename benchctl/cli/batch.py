"""A batch, with a progress bar."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from benchctl.api import batches
from benchctl.cli.waiting import showing_progress
from benchctl.results.result import Outcome
from benchctl.text import printable


def run_batch(
    title: str, jobs: Sequence[batches.Job], shared: Sequence[Path | None] = ()
) -> Outcome:
    def shown(attempts: Iterator[Any]) -> Iterable[Any]:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        # One job may take long, as a joint fit does: the bar names it, and its clock runs.
        count = TextColumn("{task.completed} of {task.total}")
        label = TextColumn("{task.description}", markup=False)
        columns = BarColumn(), count, TimeElapsedColumn(), label
        names = [printable(Path(name).name) for name, _ in jobs]
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(names[0], total=len(jobs))
            for attempt, following in zip(attempts, [*names[1:], title], strict=True):
                bar.update(task, advance=1, description=following)
                yield attempt

    with showing_progress("Working") if len(jobs) == 1 else nullcontext():
        return batches.run_batch(title, jobs, shared, shown)
