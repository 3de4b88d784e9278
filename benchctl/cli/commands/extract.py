"""``benchctl extract``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import Band, FixtureName, Json, Out, Wall, command, option

Text = str | None
_LAYER = "LENGTH:EPS[:TAN]"


@command("extract", "sample.s2p --fixture WR-90 --thickness 9.626mm --out results")
def extract(
    files: Annotated[list[Path], typer.Argument(help="Calibrated S-parameters.")],
    fixture: FixtureName = None,
    thickness: Annotated[Text, option("LENGTH", "Such as 2mm or 2mm+-0.01mm.")] = None,
    holder: Annotated[Text, option("LENGTH", "Between the planes; else the thickness.")] = None,
    offset: Annotated[Text, option("LENGTH", "From plane 1 to the sample; else found.")] = None,
    empty: Annotated[Path | None, option("FILE", "The empty holder: its length and loss.")] = None,
    wall: Wall = None,
    air: Annotated[float | None, option("EPS", "ε′ of the empty line; else 1.00059.")] = None,
    planes: Annotated[Text, option("faces|centre", "Where the reference planes are.")] = None,
    method: Annotated[str, option("NAME", "auto, fit, nrw, nist, sni, tef... or all.")] = "auto",
    magnetic: Annotated[bool, typer.Option("--magnetic", help="Solve for μ too.")] = False,
    guess: Annotated[float | None, option("EPS", "Take the branch nearest this ε′.")] = None,
    band: Band = None,
    gap: Annotated[Text, option("LENGTH", "Air across the height, or round the pin.")] = None,
    outer_gap: Annotated[Text, option("LENGTH", "Air inside a coax's outer conductor.")] = None,
    front: Annotated[list[str] | None, option(_LAYER, "A known layer before the sample.")] = None,
    back: Annotated[list[str] | None, option(_LAYER, "A known layer behind it.")] = None,
    gate: Annotated[Text, option("GATE", "In time: auto, a span, or START:STOP.")] = None,
    smoothing: Annotated[int | None, option("POINTS", "A moving average of S.")] = None,
    monte_carlo: Annotated[int | None, option("TRIALS", "Cross-check the uncertainty.")] = None,
    dispersion: Annotated[Text, option("MODEL", "djordjevic-sarkar, debye or cole-cole.")] = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Permittivity and permeability from measured files."""
    from benchctl.analysis import from_files
    from benchctl.analysis.result import Detail, Outcome, distinct
    from benchctl.cli.output import finish

    options = from_files.Options(
        holder=holder,
        offset=offset,
        empty=empty,
        wall=wall,
        air=air,
        planes=planes,
        method=method,
        magnetic=magnetic,
        guess=guess,
        band=band,
        gap=gap,
        outer_gap=outer_gap,
        front=front,
        back=back,
        gate=gate,
        smoothing=smoothing,
        monte_carlo=monte_carlo,
        dispersion=dispersion,
    )
    results = [
        r for file in files for r in from_files.extract_each(file, fixture, thickness, options)
    ]
    sources = tuple(Detail("file", "File", file.name) for file in [*files, *filter(None, [empty])])
    title = files[0].stem if len(files) == 1 else f"{len(files)} files"
    finish(Outcome(title, distinct(results), provenance=sources), as_json, out)
