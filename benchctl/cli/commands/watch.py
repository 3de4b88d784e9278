"""``benchctl watch``."""

from typing import Annotated

import typer

from benchctl.cli.app import BenchName, DryRun, Json, Set, command, option

_DRY_RUN_PACE = 0.2
"""Seconds between simulated sweeps, which otherwise take no time."""


@command("watch", "trm-wband --dry-run --count 3")
def watch(
    sequence: Annotated[str | None, typer.Argument(help="Sweep this sequence's band.")] = None,
    bench: BenchName = None,
    dry_run: DryRun = False,
    count: Annotated[int | None, option("N", "Stop after N sweeps; by default at Ctrl-C.")] = None,
    overrides: Set = None,
    as_json: Json = False,
) -> None:
    """A live view of transmission, for aligning antennas."""
    import time
    from contextlib import closing

    from rich.live import Live

    from benchctl.api import instruments
    from benchctl.cli.console_operator import ConsoleOperator
    from benchctl.report.data import json_text
    from benchctl.report.meter import Meter

    meter, operator = Meter(), ConsoleOperator(yes=True)
    count = 1 if as_json and count is None else count
    sweeps = instruments.watch(
        sequence, bench, count=count, dry_run=dry_run, overrides=overrides or (), operator=operator
    )
    if as_json:
        readings = [meter.read(network.s[:, 1, 0]) for network in sweeps]
        print(json_text({"simulated": dry_run, "sweeps": readings}))
        return
    instruction = "Adjust for the highest level. Ctrl-C ends."
    print(f"SIMULATED. {instruction}" if dry_run else instruction)
    with closing(sweeps), Live(auto_refresh=False) as live:
        for network in sweeps:
            live.update(meter.view(network.f, network.s[:, 1, 0]), refresh=True)
            if dry_run:
                time.sleep(_DRY_RUN_PACE)
