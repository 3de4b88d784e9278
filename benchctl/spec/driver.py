"""A driver file: how to recognise one model, what it can do, and the SCPI it speaks."""

import re
from pathlib import Path

from pydantic import Field, field_validator

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.spec.base import Frequency, Spec
from benchctl.spec.document import Document

_LONGEST_CHAIN = 8


class Limits(Spec):
    lowest_frequency: Frequency
    highest_frequency: Frequency
    points: int = Field(ge=2)


class Driver(Spec):
    model: str
    family: str = Field(description="The built-in procedure that uses these commands.")
    identity: str = Field(description="A regular expression that the *IDN? reply must match.")
    limits: Limits
    commands: dict[str, str]

    @field_validator("identity")
    @classmethod
    def _compiles(cls, pattern: str) -> str:
        try:
            re.compile(pattern)
        except re.error as error:
            raise ValueError(f"not a regular expression: {error}") from error
        return pattern


def read_driver(name: str, beside: Path = Path()) -> Driver:
    """A driver file or shipped name. One that ``extends`` another gives only what differs."""
    return _inherit(name, beside, _LONGEST_CHAIN).validate(Driver)


def _inherit(name: str, beside: Path, depth: int) -> Document:
    document = Document.read(shipped.locate("driver", name, beside))
    if (parent_name := document.data.pop("extends", None)) is None:
        return document
    if depth == 0:
        raise InputError(document.blame(("extends",), "the files extend each other in a circle"))
    parent = _inherit(str(parent_name), document.folder, depth - 1)
    for key, inherited in parent.data.items():
        own = document.data.setdefault(key, inherited)
        if isinstance(own, dict) and isinstance(inherited, dict):
            document.data[key] = inherited | own
    document.places = parent.places | document.places
    return document
