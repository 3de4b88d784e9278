"""``benchctl snr``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli import reading_options as reading
from benchctl.cli.app import About, Json, Out, Strict, command


@command("snr", "empty.s2p")
def snr(
    file: Annotated[Path, typer.Argument(help="An empty line, calibrated.")],
    ports: reading.Ports = None,
    frequency_unit: reading.FrequencyUnit = None,
    form: reading.Format = None,
    phase_unit: reading.PhaseUnit = None,
    decimal: reading.Decimal = None,
    columns: reading.Columns = None,
    trace: reading.Trace = None,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """The analyser's signal-to-noise ratio, from an empty line."""
    from benchctl.api.guides import signal_to_noise
    from benchctl.cli.output import finish
    from benchctl.files.simulated import all_simulated
    from benchctl.results.result import Outcome

    result = signal_to_noise(file, **reading.keywords(locals()))
    outcome = Outcome("Signal to noise", (result,), simulated=all_simulated([file]))
    finish(outcome, as_json, out, strict=strict, about=about)
