"""``benchctl capture``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import DryRun, Json, Set, command, option


@command("capture", "sample.s2p --bench lab.yaml", "t.s2p --bench znb --dry-run --switch-terms")
def capture(
    file: Annotated[Path, typer.Argument(help="The new Touchstone file.")],
    bench: Annotated[str, option("BENCH", "A bench file, or a shipped name.", "--bench")],
    raw: Annotated[bool, typer.Option("--raw", help="Without the analyser's calibration.")] = False,
    switch_terms: Annotated[
        bool, typer.Option("--switch-terms", help="Raw, and save them too; needs a thru.")
    ] = False,
    one_port: Annotated[
        bool, typer.Option("--one-port", help="S11 alone. Automatic for a .s1p file.")
    ] = False,
    four_port: Annotated[
        bool, typer.Option("--four-port", help="All 16 parameters. Automatic for a .s4p file.")
    ] = False,
    channel: Annotated[
        int | None, option("N", "The analyser's channel; by default the bench's.")
    ] = None,
    spacing: Annotated[str | None, option("KIND", "Of the points: linear or log.")] = None,
    segments: Annotated[
        list[str] | None,
        option("START:STOP:POINTS", "A segment of the sweep. May be repeated.", "--segment"),
    ] = None,
    dry_run: DryRun = False,
    overrides: Set = None,
    as_json: Json = False,
) -> None:
    """Save one sweep as Touchstone. The analyser's sweep is used, or --set sweep.KEY=VALUE."""
    import json

    from benchctl.api import instruments
    from benchctl.cli.console_operator import ConsoleOperator
    from benchctl.text import printable

    network = instruments.capture(
        bench,
        file,
        raw=raw,
        switch_terms=switch_terms,
        one_port=one_port,
        four_port=four_port,
        channel=channel,
        spacing=spacing,
        segments=segments or None,
        dry_run=dry_run,
        overrides=overrides or (),
        operator=ConsoleOperator(yes=True),
    )
    files = [str(file), str(instruments.switch_file(file))] if switch_terms else [str(file)]
    about = network.comments.split("\n")
    if as_json:
        print(json.dumps({"files": files, "points": len(network.f), "comments": about}))
    else:
        print(printable("\n".join([*about, f"Saved {len(network.f)} points: {', '.join(files)}"])))
