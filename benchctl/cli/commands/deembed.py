"""``benchctl deembed``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Band, Json, Out, Strict, Text, command, option
from benchctl.cli.reading_options import Reading, reading_flags

File = Path | None


@command(
    "deembed",
    "board.s2p --thru 2x-thru.s2p --out results",
    "board.s2p --left a.s2p --right b.s2p --renormalise 75 --out results",
)
@reading_flags(port_order=True)
def deembed(
    files: Annotated[list[Path], typer.Argument(help="Devices in their fixture, calibrated.")],
    thru: Annotated[
        File, option("FILE", "The fixture's halves, joined.", "--thru", "--2x-thru")
    ] = None,
    impedance_correction: Annotated[
        bool, typer.Option("--impedance-correction", help="Fit the halves to the device's board.")
    ] = False,
    refine: Annotated[
        bool | None,
        typer.Option("--refine/--as-published", help="By default, refine a reflective thru."),
    ] = None,
    line_impedance: Annotated[Text, option("OHMS", "Of the thru, for a banded sweep.")] = None,
    left: Annotated[File, option("FILE", "Known fixture on port 1; its port 1 faces out.")] = None,
    right: Annotated[File, option("FILE", "Known fixture on port 2; its port 1 faces out.")] = None,
    extend: Annotated[Text, option("DELAY", "Port extension: 50ps, or 50ps:60ps.")] = None,
    extend_loss: Annotated[Text, option("LEVEL", "Its one-way loss at 1 GHz: 0.1dB.")] = None,
    renormalise: Annotated[
        Text, option("OHMS", "Refer the device to this.", "--renormalise", "--renormalize")
    ] = None,
    expected: Annotated[File, option("FILE", "Give the device's distance from this.")] = None,
    band: Band = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Take a fixture off measured files, and write the device and both halves."""
    from functools import partial

    from benchctl.api import deembedding as from_files
    from benchctl.api.batches import jobs_for
    from benchctl.cli.batch import run_batch
    from benchctl.cli.output import finish

    one = partial(
        from_files.deembed,
        thru=thru,
        left=left,
        right=right,
        impedance_correction=impedance_correction,
        refine=refine,
        line_impedance=line_impedance,
        extend=extend,
        extend_loss=extend_loss,
        renormalise=renormalise,
        expected=expected,
        band=band,
        **reading,
    )
    shared = [thru, left, right, expected]
    outcome = run_batch(f"{len(files)} files", jobs_for(one, files, shared), shared)
    finish(outcome, as_json, out, strict=strict, about=about)
