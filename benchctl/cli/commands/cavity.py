"""``benchctl cavity``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Band, Json, MonteCarlo, Out, Strict, Text, command, option
from benchctl.cli.reading_options import Reading, reading_flags
from benchctl.errors import InputError


@command(
    "cavity",
    "empty.s2p loaded.s2p --fixture WR-90 --length 140mm --rod 1mm+-0.005mm",
    "empty.s2p loaded.s2p --fixture circular:76mm --rod 2mm --length 20mm --hole 2.2mm",
    "resonator.s2p",
)
@reading_flags()
def cavity(
    empty: Annotated[Path, typer.Argument(help="The empty cavity. Alone, it gives f and Q.")],
    loaded: Annotated[Path | None, typer.Argument(help="The cavity with the rod in it.")] = None,
    fixture: Annotated[Text, option("NAME", "WR-90 or 22.86x10.16mm; circular:76mm.")] = None,
    length: Annotated[
        Text, option("LENGTH", "Of a rectangular cavity; a circular one's height.")
    ] = None,
    rod: Annotated[Text, option("SIZE", "A diameter, or a bar's sides: 1x2mm.")] = None,
    hole: Annotated[Text, option("DIAMETER", "Of the holes that the rod passes through.")] = None,
    guess: Annotated[float | None, option("EPS", "Take the resonance nearest this ε′.")] = None,
    magnetic: Annotated[
        bool, typer.Option("--magnetic", help="The rod is at the magnetic maximum: give μ.")
    ] = False,
    air: Annotated[
        float | None, option("EPS", "ε′ of the empty cavity; by default 1.00059.")
    ] = None,
    parameter: Annotated[Text, option("S21|S11", "By default, S21 if it resonates.")] = None,
    band: Band = None,
    monte_carlo: MonteCarlo = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """A rod's permittivity or permeability in a resonant cavity, or a resonator's Q."""
    from benchctl.api import cavity as from_files
    from benchctl.api.batches import outcome_of
    from benchctl.cli.output import finish

    if loaded is None:
        if fixture or length or rod or hole or guess or magnetic or monte_carlo:
            raise InputError("give the loaded cavity's trace after the empty one's")
        result = from_files.resonance(empty, parameter=parameter, band=band, **reading)
    elif fixture is None or rod is None:
        raise InputError(
            "describe the cavity and the rod: --fixture WR-90 --length 140mm --rod 1mm"
        )
    else:
        result = from_files.cavity(
            empty,
            loaded,
            fixture,
            rod,
            length=length,
            hole=hole,
            guess=guess,
            magnetic=magnetic,
            air=air,
            parameter=parameter,
            band=band,
            monte_carlo=monte_carlo,
            **reading,
        )
    finish(outcome_of(result, [empty, loaded]), as_json, out, strict=strict, about=about)
