"""``benchctl calibrate``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, FixtureName, Json, Out, Set, Strict, command, option
from benchctl.cli.reading_options import Reading, named_file, reading_flags


@command(
    "calibrate",
    "trl device.s2p --standard thru=t.s2p --standard reflect=r.s2p --standard line=l.s2p "
    "--set line=9.626mm --switch-terms t.switch.s2p --fixture WR-90 --out corrected",
)
@reading_flags()
def calibrate(
    method: Annotated[
        str, typer.Argument(help="trl, lrl, multiline-trl, solt, sol, unknown-thru, trm...")
    ],
    devices: Annotated[list[Path] | None, typer.Argument(help="Raw files to correct.")] = None,
    standards: Annotated[
        list[str] | None,
        option("NAME=FILE", "A raw standard. Name it twice if each port has a file.", "--standard"),
    ] = None,
    switch_terms: Annotated[
        list[Path] | None,
        option("FILE", "Forward as S21 and reverse as S12; or give it twice, forward first."),
    ] = None,
    fixture: FixtureName = None,
    settings: Set = None,
    *,
    reading: Reading,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Calibrate from raw files. --set takes the keys of a sequence's calibrate step."""
    from benchctl.api import calibrating as raw_files
    from benchctl.cli.output import finish
    from benchctl.cli.waiting import showing_progress

    files: dict[str, tuple[Path, ...]] = {}
    for standard in standards or ():
        name, file = named_file("--standard", standard, "its name: NAME=FILE, as in thru=thru.s2p")
        files[name] = (*files.get(name, ()), file)
    with showing_progress("Calibrating"):
        outcome = raw_files.calibrate(
            method,
            files,
            devices or (),
            settings=settings or (),
            fixture=fixture,
            switch_terms=tuple(switch_terms) if switch_terms else None,
            **reading,
        )
    finish(outcome, as_json, out, strict=strict, about=about)
