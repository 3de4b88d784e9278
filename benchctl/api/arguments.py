"""Checking a function's keywords as a sequence's keys are checked."""

from collections.abc import Sequence
from typing import Any, TypedDict, TypeVar

import numpy as np

from benchctl.errors import InputError
from benchctl.files.measurement import Measurement
from benchctl.spec.base import Spec
from benchctl.spec.dispersion import Dispersion
from benchctl.spec.document import Document
from benchctl.spec.fixture import Fixture

Settings = TypeVar("Settings", bound=Spec)


Quantity = str | float
"""Text with a unit, or a number in SI units."""
Span = str | tuple[Quantity, Quantity]
"""``"LOW:HIGH"``, or the two ends."""
Keys = dict[str, Any]
"""What a sequence would hold under the key of the same name."""


class TableReading(TypedDict, total=False):
    """What a table may not say about itself. ``read`` explains each."""

    frequency_unit: str | None
    decimal: str | None
    columns: str | Sequence[str] | None
    trace: int | None


class Reading(TableReading, total=False):
    """The same for a file of S-parameters."""

    ports: str | int | Sequence[int] | None
    format: str | None
    phase_unit: str | None


class PairReading(Reading, total=False):
    """The same where it may hold a differential pair."""

    port_order: str | Sequence[int] | None


def settings(model: type[Settings], /, **given: Any) -> Settings:
    """Keyword arguments checked as a sequence's keys would be."""
    return Document(given).validate(model)


def fixture_from(fixture: str | dict[str, Any], **more: Any) -> Fixture:
    """A fixture's name or keys, with ``more`` keys that are not None laid over them."""
    try:
        keys = Fixture.expand(fixture)
    except ValueError as error:
        raise InputError(f"fixture: {error}") from error
    keys = keys | {key: value for key, value in more.items() if value is not None}
    document = Document(keys, spelling=lambda key: "fixture" if key == "preset" else key)
    return document.validate(Fixture)


def dispersion_with(model: str | Keys, **more: Any) -> Keys:
    """A dispersion model's name or keys, with ``more`` keys laid over them."""
    return dict(Dispersion.expand(model)) | more


def two_ports(data: Measurement) -> Measurement:
    """A one-port as a two-port of which only S11 was measured, or S21 if the file says so."""
    ports = data.s.shape[1]
    if ports > 2:
        raise InputError(f"{data.source} has {ports} ports; pick two with --ports 1,2")
    if ports == 2:
        return data
    row = int(data.receivers != data.sources)
    return data.rearranged(lambda trace: np.pad(trace, ((0, 0), (row, 1 - row), (0, 1))))
