"""``benchctl snr``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Json, Out, Strict, command
from benchctl.cli.reading_options import Reading, reading_flags


@command("snr", "empty.s2p")
@reading_flags()
def snr(
    file: Annotated[Path, typer.Argument(help="An empty line, calibrated.")],
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """The analyser's signal-to-noise ratio, from an empty line."""
    from benchctl.api.guides import signal_to_noise
    from benchctl.cli.output import finish
    from benchctl.files.provenance import all_simulated
    from benchctl.results.result import Outcome

    result = signal_to_noise(file, **reading)
    outcome = Outcome("Signal to noise", (result,), simulated=all_simulated([file]))
    finish(outcome, as_json, out, strict=strict, about=about)
