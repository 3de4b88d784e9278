"""A driver file: how to recognise one model, what it can do, and the SCPI it speaks."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Field, field_validator

from benchctl import installed, shipped
from benchctl.errors import InputError
from benchctl.spec.base import Frequency, MistakeError, Spec
from benchctl.spec.document import Document

FOLDER = "folder"
"""The model and the family of any analyser whose operator saves each sweep as a file."""
_LONGEST_CHAIN = 8


def _compiles(pattern: str) -> str:
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"not a regular expression: {error}") from error
    return pattern


Expression = Annotated[str, AfterValidator(_compiles)]


class Limits(Spec):
    lowest_frequency: Frequency
    highest_frequency: Frequency
    points: int = Field(ge=2)
    ports: int = Field(2, ge=2)
    heads: bool = Field(False, description="True if it can drive millimetre-wave heads.")
    one_reference_receiver: Expression | None = Field(
        None,
        description="A regular expression for the units that cannot measure switch terms. It is "
        "looked for in the replies to *IDN? and *OPT?, joined by a comma.",
    )


class Driver(Spec):
    model: str
    family: str = Field(description="The built-in procedure that uses these commands.")
    identity: Expression = Field(
        description="A regular expression that the *IDN? reply must match."
    )
    limits: Limits = Field(description="The widest of any unit that ``identity`` matches.")
    commands: dict[str, str]
    values: dict[str, str] | None = Field(
        None, description="What a capture sets, by a command's key, where it is not the family's."
    )
    unconfirmed: dict[str, str] = Field(
        default_factory=dict, description="What no manual confirms about a command, by its key."
    )

    @field_validator("commands", "values", "unconfirmed", mode="before")
    @classmethod
    def _without_blanks(cls, entries: Any) -> Any:
        """A key with nothing after it removes an inherited entry."""
        if not isinstance(entries, dict):
            return entries
        return {key: text for key, text in entries.items() if text is not None}

    @field_validator("commands", "values")
    @classmethod
    def _one_line_each(cls, commands: dict[str, str]) -> dict[str, str]:
        for key, text in commands.items():
            if not re.fullmatch(r"[ -~]+", text):
                raise MistakeError((key,), "a command is one line of ASCII text")
        return commands


def read_driver(name: str, beside: Path = Path()) -> Driver:
    """A driver file, a shipped name, or a plug-in's analyser."""
    if added := from_plugin("driver", name, beside):
        return Driver(model=name, family=name, identity="", limits=added.limits, commands={})
    return inherited("driver", name, beside).validate(Driver)


def from_plugin(kind: str, name: str, beside: Path) -> installed.Addition | None:
    """None if ``name`` is a file or a shipped ``driver`` or ``controller``. Raises if unknown."""
    try:
        shipped.locate(kind, name, beside)
    except InputError as error:
        if added := installed.find("analyser" if kind == "driver" else "controller", name):
            return added
        raise InputError(f"{error}{installed.perhaps_broken()}") from error
    return None


def drivers_for(identity: str) -> list[str]:
    """The shipped drivers of the analyser that gives this reply to ``*IDN?``."""
    drivers = {name: read_driver(name, shipped.ROOT) for name in shipped.names("driver")}
    return [
        name for name, one in drivers.items() if one.commands and re.search(one.identity, identity)
    ]


def inherited(kind: str, name: str, beside: Path, depth: int = _LONGEST_CHAIN) -> Document:
    """A file that ``extends`` another gives only what differs."""
    document = Document.read(shipped.locate(kind, name, beside))
    if (parent_name := document.data.pop("extends", None)) is None:
        return document
    if depth == 0:
        raise InputError(document.blame(("extends",), "the files extend each other in a circle"))
    # A corrected copy may keep the name of the shipped file that it extends.
    itself = shipped.locate(kind, str(parent_name), document.folder) == Path(document.source)
    parent = inherited(
        kind, str(parent_name), shipped.ROOT if itself else document.folder, depth - 1
    )
    for key, theirs in parent.data.items():
        own = document.data.setdefault(key, theirs)
        if isinstance(own, dict) and isinstance(theirs, dict):
            document.data[key] = theirs | own
    document.places = parent.places | document.places
    return document
