"""``benchctl compare``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli import reading_options as reading
from benchctl.cli.app import About, Json, Out, Set, Strict, command, option


@command(
    "compare",
    "my-session --method fit --method nrw --out compared",
)
def compare(
    sessions: Annotated[
        list[Path], typer.Argument(help="Session folders, or tables of permittivity.")
    ],
    method: Annotated[list[str] | None, option("NAME", "May be repeated, or 'all'.")] = None,
    overrides: Set = None,
    dispersion: Annotated[str | None, option("MODEL", "Fit this to every curve.")] = None,
    frequency_unit: reading.FrequencyUnit = None,
    decimal: reading.Decimal = None,
    columns: Annotated[str | None, option("NAMES", "Such as freq_GHz,eps_real,tan_delta.")] = None,
    trace: reading.Trace = None,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Sessions, methods or tables of permittivity side by side. For S-parameters, use extract."""
    from benchctl.api.sessions import compare as side_by_side
    from benchctl.cli.output import finish

    methods = [name for names in method or () for name in names.split(",")]
    outcome = side_by_side(
        sessions,
        methods,
        overrides or (),
        dispersion=dispersion,
        frequency_unit=frequency_unit,
        decimal=decimal,
        columns=columns,
        trace=trace,
    )
    finish(outcome, as_json, out, strict=strict, about=about)
