"""``benchctl probe``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Band, Json, MonteCarlo, Out, Strict, Text, command, option
from benchctl.cli.reading_options import Reading, named_file, reading_flags


@command("probe", "oil.csv --short s.csv --open o.csv --liquid water=w.csv --temperature 25")
@reading_flags()
def probe(
    files: Annotated[list[Path], typer.Argument(help="The probe's reflection in each sample.")],
    liquid: Annotated[
        list[str], option("NAME=FILE", "water, ethanol, saline:0.9%... May be repeated.")
    ],
    temperature: Annotated[str, option("CELSIUS", "Of the liquids: 25, or 25+-0.2.")],
    short: Annotated[Path | None, option("FILE", "The probe, shorted.")] = None,
    open_: Annotated[Path | None, option("FILE", "The probe in air.", "--open")] = None,
    radii: Annotated[Text, option("INNER:OUTER", "Of the aperture, if you know them.")] = None,
    gap: Annotated[Text, option("LENGTH", "Air between the probe and the sample.")] = None,
    depth: Annotated[Text, option("LENGTH", "Of a sample that the field reaches through.")] = None,
    behind: Annotated[Text, option("air|metal", "What lies behind that depth.")] = None,
    band: Band = None,
    dispersion: Annotated[Text, option("MODEL", "Fit debye[:N] or cole-cole.")] = None,
    conductivity: Annotated[
        bool, typer.Option("--conductivity", help="Fit a DC conductivity in that model.")
    ] = False,
    at: Annotated[list[str] | None, option("FREQUENCY", "Give the values here too.")] = None,
    monte_carlo: MonteCarlo = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Permittivity of liquids and soft solids from an open-ended probe."""
    from functools import partial

    from benchctl.api import probe as from_files
    from benchctl.api.batches import jobs_for
    from benchctl.cli.batch import run_batch
    from benchctl.cli.output import finish

    liquids = [named_file("--liquid", text, "its name, as in water=water.csv") for text in liquid]
    one = partial(
        from_files.probe,
        short=short,
        open=open_,
        liquids=liquids,
        temperature=temperature,
        radii=radii,
        gap=gap,
        depth=depth,
        behind=behind,
        band=band,
        dispersion=dispersion,
        conductivity=conductivity,
        at=at,
        monte_carlo=monte_carlo,
        **reading,
    )
    shared = [short, open_, *(file for _, file in liquids)]
    outcome = run_batch(f"{len(files)} files", jobs_for(one, files, shared), shared)
    finish(outcome, as_json, out, strict=strict, about=about)
