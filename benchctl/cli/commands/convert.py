"""``benchctl convert``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import command, option
from benchctl.cli.reading_options import Reading, reading_flags


@command(
    "convert",
    "sample.s2p --ports 2,1 --out reversed.s2p",
    "forward=first.s2p reverse=turned.s2p --out both.s2p",
)
@reading_flags(port_order=True)
def convert(
    files: Annotated[list[Path], typer.Argument(help="A file, or its parts: S11=FILE S21=FILE.")],
    out: Annotated[Path, option("FILE", "A new Touchstone file, or .xlsx.", "--out")],
    *,
    reading: Reading,
) -> None:
    """Save any readable file as plain Touchstone, which every command reads with no flag."""
    from benchctl.api.files import write_converted
    from benchctl.cli.waiting import showing_progress
    from benchctl.files.hints import Hints
    from benchctl.files.measurement import names_of
    from benchctl.text import printable
    from benchctl.units import show_band

    hints = Hints.of(reading, renormalise=True)
    with showing_progress("Converting"):
        data = write_converted(files[0] if len(files) == 1 else files, out, hints)
    names = names_of(data.measured) or "zeros"
    band = show_band(data.frequency[0], data.frequency[-1])
    print(printable(f"Saved {names} at {len(data.frequency)} points, {band}: {out}"))
    if data.pairs:
        print(
            "The file held mixed-mode parameters. These are the single-ended ones that give them."
        )
    if data.u_magnitude is not None:
        print("The file's uncertainties are left out: there is no place for them.")
