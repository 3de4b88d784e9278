"""A slab's material from files, with no session."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from benchctl.analysis.corrected import Corrected
from benchctl.analysis.material import measure_material
from benchctl.analysis.result import Result
from benchctl.analysis.setup import Specimen
from benchctl.errors import InputError
from benchctl.extraction.methods import require_method
from benchctl.files.measurement import Measurement
from benchctl.files.reading import Source, load
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import Spec
from benchctl.spec.document import Document
from benchctl.spec.fixture import Fixture
from benchctl.spec.sample import Sample

Settings = TypeVar("Settings", bound=Spec)
Quantity = str | float
"""Text with a unit, or a number in SI units."""


def settings(model: type[Settings], **given: Any) -> Settings:
    """Keyword arguments checked as a sequence's keys would be."""
    return Document(given).validate(model)


def fixture_from(fixture: str | dict[str, Any], **more: Any) -> Fixture:
    """A fixture's name or keys, with ``more`` keys that are not None laid over them."""
    try:
        keys = Fixture.expand(fixture)
    except ValueError as error:
        raise InputError(f"fixture: {error}") from error
    document = Document(keys | {key: value for key, value in more.items() if value is not None})
    try:
        return document.validate(Fixture)
    except InputError as error:
        raise InputError(str(error).replace("preset:", "fixture:")) from error


def extract(
    data: Source,
    fixture: str | dict[str, Any] | None = None,
    thickness: Quantity | None = None,
    *,
    holder: Quantity | None = None,
    offset: Quantity | None = None,
    empty: "Source | None" = None,
    wall: str | None = None,
    air: float | None = None,
    planes: str | None = None,
    method: str = "auto",
    magnetic: bool = False,
    guess: float | None = None,
    band: str | tuple[Quantity, Quantity] | None = None,
    name: str | None = None,
) -> Result:
    """The permittivity of a slab, from a file or a scikit-rf network of calibrated data.

    Lengths and frequencies are text with a unit (``"2 mm ± 0.01 mm"``) or numbers in SI units.
    Geometry that is left out is taken from the file's header, if it has one.
    """
    analysis = settings(
        Analysis, method=method, magnetic=magnetic, guess=guess, band=band, planes=planes
    )
    require_method(analysis.method, analysis.magnetic)
    measured = two_ports(load(data))
    header = measured.header
    if fixture is None and header.cutoff is not None:
        fixture = {"cutoff": header.cutoff} if header.cutoff else "coax"
    thickness = header.thickness if thickness is None else thickness
    if fixture is None:
        raise InputError("name the fixture with --fixture, such as WR-90, coax or free-space")
    if thickness is None:
        raise InputError(f"{measured.source} does not state a thickness; give --thickness 2mm")
    specimen = Specimen(
        name or Path(measured.source).stem,
        fixture_from(
            fixture, holder=header.holder if holder is None else holder, wall=wall, air=air
        ),
        settings(Sample, thickness=thickness, offset=header.offset if offset is None else offset),
    )
    reference = None if empty is None else Corrected.of(two_ports(load(empty)))
    return measure_material(specimen, [Corrected.of(measured)], analysis, reference)


def two_ports(data: Measurement) -> Measurement:
    """A one-port as a two-port of which only S11 was measured."""
    ports = data.s.shape[1]
    if ports > 2:
        raise InputError(f"{data.source} has {ports} ports; pick two with --ports 1,2")
    if ports == 2:
        return data
    return replace(data, s=np.pad(data.s, ((0, 0), (0, 1), (0, 1))), u_magnitude=None, u_phase=None)
