"""``benchctl extract``."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from benchctl.cli.app import (
    About,
    Band,
    FixtureName,
    Json,
    MonteCarlo,
    Out,
    Strict,
    Text,
    Wall,
    command,
    keyed,
    option,
)
from benchctl.cli.reading_options import Reading, reading_flags
from benchctl.errors import InputError

if TYPE_CHECKING:
    from benchctl.units import Dimension

_LAYER = "LENGTH:EPS[:TAN]"


@command("extract", "sample.s2p --fixture WR-90 --thickness 9.626mm --out results")
@reading_flags()
def extract(
    files: Annotated[
        list[Path], typer.Argument(help="Calibrated files, folders, or a list of them.")
    ],
    fixture: FixtureName = None,
    thickness: Annotated[Text, option("LENGTH", "Such as 2mm or 2mm+-0.01mm.")] = None,
    holder: Annotated[
        Text, option("LENGTH", "Between the planes; by default the thickness.")
    ] = None,
    offset: Annotated[
        Text, option("LENGTH", "From plane 1 to the sample; found if left out.")
    ] = None,
    empty: Annotated[Path | None, option("FILE", "The empty holder: length, width, loss.")] = None,
    wall: Wall = None,
    air: Annotated[float | None, option("EPS", "ε′ of the empty line; by default 1.00059.")] = None,
    planes: Annotated[Text, option("faces|centre", "Where the reference planes are.")] = None,
    method: Annotated[str, option("NAME", "auto, fit, nrw, nist, sni, tef... or all.")] = "auto",
    magnetic: Annotated[bool, typer.Option("--magnetic", help="Solve for μ too.")] = False,
    guess: Annotated[float | None, option("EPS", "Take the branch nearest this ε′.")] = None,
    expect: Annotated[float | None, option("EPS", "A known ε′: explain any difference.")] = None,
    residual: Annotated[
        Text, option("LEVEL", "What the calibration leaves; by default -45dB.")
    ] = None,
    repeatability: Annotated[
        list[str] | None, option("KEY=VALUE", "Of the joints and cables: phase_drift=0.05deg.")
    ] = None,
    band: Band = None,
    gap: Annotated[Text, option("LENGTH", "Air across the height, or around the pin.")] = None,
    outer_gap: Annotated[
        Text, option("LENGTH", "Air at the other wall, or outer conductor.")
    ] = None,
    width: Annotated[Text, option("LENGTH", "Of a sample narrower than the guide.")] = None,
    side: Annotated[Text, option("LENGTH", "From the side wall to it; by default centred.")] = None,
    front: Annotated[list[str] | None, option(_LAYER, "A known layer before the sample.")] = None,
    back: Annotated[list[str] | None, option(_LAYER, "A known layer behind it.")] = None,
    gate: Annotated[Text, option("GATE", "In time: auto, a span, or START:STOP.")] = None,
    smoothing: Annotated[int | None, option("POINTS", "A moving average of S.")] = None,
    monte_carlo: MonteCarlo = None,
    dispersion: Annotated[
        Text, option("MODEL", "debye, drude, lorentz... Add +conductivity.")
    ] = None,
    mu_dispersion: Annotated[Text, option("MODEL", "The same for μ.")] = None,
    at: Annotated[list[str] | None, option("FREQUENCY...", "Give the values here too.")] = None,
    shielding: Annotated[
        bool, typer.Option("--shielding", help="Needs no thickness or phase.")
    ] = False,
    floor: Annotated[Path | None, option("FILE", "The holder closed by a metal plate.")] = None,
    metal_backed: Annotated[
        list[str] | None,
        option("THICKNESS...", "Reflection loss of these coatings, or of LOW:HIGH."),
    ] = None,
    axes: Annotated[
        Text, option("x,y,z", "For each file, the sample's axis along the field.")
    ] = None,
    material: Annotated[Text, option("NAME", "Also fit all of the files together.")] = None,
    backing: Annotated[
        Text, option("short|match|FILE", "For a reflection alone: what ends the holder.")
    ] = None,
    angle: Annotated[Text, option("DEGREES", "Of incidence, in free space.")] = None,
    polarisation: Annotated[Text, option("te|tm", "At that angle; by default te.")] = None,
    combine: Annotated[
        bool, typer.Option("--combine", help="The files are parts of one measurement.")
    ] = False,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Permittivity and permeability from measured files."""
    from benchctl.api.batches import extraction_jobs, listed, with_axes
    from benchctl.cli.batch import run_batch
    from benchctl.cli.output import finish
    from benchctl.results.orientations import with_principal_axes
    from benchctl.results.series import with_listed_series
    from benchctl.units import FREQUENCY, LENGTH

    sizes = keyed("--repeatability", repeatability, "loss=0.002dB")
    geometry = {"fixture": fixture, "thickness": thickness, "holder": holder, "offset": offset}
    line = {"empty": empty, "wall": wall, "air": air, "planes": planes}
    sample = {"gap": gap, "outer_gap": outer_gap, "front": front, "back": back, "guess": guess}
    sample |= {"width": width, "side": side, "material": material, "backing": backing}
    sample |= {"angle": angle, "polarisation": polarisation}
    analysis = {"method": method, "magnetic": magnetic, "band": band, "dispersion": dispersion}
    extras: dict[str, object] = {"gate": gate, "smoothing": smoothing, "monte_carlo": monte_carlo}
    extras |= {"residual": residual, "expect": expect, "repeatability": sizes or None}
    extras |= {"mu_dispersion": mu_dispersion, "shielding": shielding, "floor": floor}
    extras |= {"at": _and_following(at, files, FREQUENCY)}
    extras |= {"metal_backed": _and_following(metal_backed, files, LENGTH)}
    common = {**geometry, **line, **sample, **analysis, **extras, **reading}
    rows = with_axes(listed(files, common, combine), axes)
    outcome = with_principal_axes(run_batch(f"{len(rows)} files", extraction_jobs(rows)))
    finish(with_listed_series(outcome), as_json, out, strict=strict, about=about)


def _and_following(
    given: list[str] | None, files: list[Path], dimension: "Dimension"
) -> list[str] | None:
    """An option's further values, as in ``--at 9GHz 10GHz``, arrive as files. They are moved."""
    for path in list(files) if given else ():
        with suppress(InputError):
            if not path.exists() and dimension.parse(str(path)):
                given = [*(given or ()), str(path)]
                files.remove(path)
    return given
