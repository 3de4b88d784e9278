"""``benchctl split-cylinder``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Json, MonteCarlo, Out, Strict, Text, command, option
from benchctl.cli.reading_options import Reading, reading_flags


@command("split-cylinder", "closed.s2p sheet.s2p --thickness 1.5mm+-0.005mm --length 25mm")
@reading_flags()
def split_cylinder(
    empty: Annotated[Path, typer.Argument(help="S21 with the halves closed on each other.")],
    loaded: Annotated[list[Path], typer.Argument(help="S21 with each sheet between them.")],
    thickness: Annotated[str, option("LENGTH", "Of the sheets: 1.5mm, or 1.5mm+-0.005mm.")],
    length: Annotated[str, option("LENGTH", "The depth of each half.")],
    diameter: Annotated[Text, option("LENGTH", "Roughly: finds and checks the empty mode.")] = None,
    guess: Annotated[float | None, option("EPS", "Take the resonance nearest this ε′.")] = None,
    band: Annotated[Text, option("LOW:HIGH", "Where the loaded TE011 lies.")] = None,
    air: Annotated[float | None, option("EPS", "ε′ of the air; by default 1.00059.")] = None,
    monte_carlo: MonteCarlo = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Permittivity and low loss of sheets, from a split-cylinder resonator."""
    from functools import partial

    from benchctl.api import split_cylinder as from_files
    from benchctl.api.batches import jobs_for
    from benchctl.cli.batch import run_batch
    from benchctl.cli.output import finish

    one = partial(
        from_files.split_cylinder,
        empty,
        thickness=thickness,
        length=length,
        diameter=diameter,
        guess=guess,
        band=band,
        air=air,
        monte_carlo=monte_carlo,
        **reading,
    )
    outcome = run_batch(f"{len(loaded)} files", jobs_for(one, loaded, [empty]), [empty])
    finish(outcome, as_json, out, strict=strict, about=about)
