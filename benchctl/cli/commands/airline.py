"""``benchctl airline``."""

from pathlib import Path
from typing import Annotated

from benchctl.cli.app import About, Band, Json, MonteCarlo, Out, Strict, Text, command, option
from benchctl.cli.reading_options import Reading, named_file, reading_flags

Two = tuple[Path, Path] | None


@command(
    "airline",
    "--empty e50.s2p e60.s2p --filled f50.s2p f60.s2p --out results",
    "--filled trace100.s2p trace200.s2p --difference 100mm",
)
@reading_flags(port_order=True)
def airline(
    filled: Annotated[Two, option("SHORT LONG", "The lines with the material in.")] = None,
    empty: Annotated[Two, option("SHORT LONG", "The same, empty.")] = None,
    difference: Annotated[Text, option("LENGTH", "For lines that cannot be emptied.")] = None,
    line: Annotated[
        list[str] | None, option("LENGTH=FILE", "Or each such line. May be repeated.")
    ] = None,
    uniformity: Annotated[Text, option("PERCENT", "How ε′ scatters from line to line.")] = None,
    section: Annotated[
        Text,
        option(
            "KIND:SIZES",
            "For the substrate's ε: microstrip:W:H:T, stripline:W:B:T or coplanar:W:GAP:H:T.",
        ),
    ] = None,
    method: Annotated[str, option("trace|deembed", "By default, trace.")] = "trace",
    fixture: Annotated[str, option("NAME", "Such as 2.92mm; needed only for gaps.")] = "coax",
    gap: Annotated[Text, option("LENGTH", "Radial air gap at the centre conductor.")] = None,
    outer_gap: Annotated[Text, option("LENGTH", "Radial air gap at the outer one.")] = None,
    air: Annotated[float | None, option("EPS", "ε′ of the empty line; by default 1.00059.")] = None,
    band: Band = None,
    dispersion: Annotated[
        str, option("MODEL", "djordjevic-sarkar (the default), debye[:N], cole-cole or none.")
    ] = "djordjevic-sarkar",
    extend_to: Annotated[Text, option("FREQUENCY", "Tabulate the model up to here.")] = None,
    monte_carlo: MonteCarlo = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Dk and Df from two lengths of airline, or from a board's lines."""
    from benchctl.api import airline as from_files
    from benchctl.api.batches import outcome_of
    from benchctl.cli.output import finish

    lines = [named_file("--line", text, "its length, as in 10mm=line.s2p") for text in line or ()]
    result = from_files.airline(
        empty,
        filled,
        difference=difference,
        lines=lines or None,
        uniformity=uniformity,
        section=section,
        method=method,
        fixture=fixture,
        gap=gap,
        outer_gap=outer_gap,
        air=air,
        band=band,
        dispersion=dispersion,
        extend_to=extend_to,
        monte_carlo=monte_carlo,
        **reading,
    )
    files = [*(empty or ()), *(filled or ()), *(file for _, file in lines)]
    finish(outcome_of(result, files), as_json, out, strict=strict, about=about)
