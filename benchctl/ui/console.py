"""What the screens share, and how a function becomes something that a page can call."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict

from benchctl.ui.activity import Activity
from benchctl.ui.folder import Folder
from benchctl.ui.memory import Memory
from benchctl.ui.shelf import Shelf

Json = dict[str, Any]
Values = dict[str, str | bool | list[str]]
"""A form's fields, by their keys."""
Function = TypeVar("Function", bound=Callable[..., Json])
CALLS: dict[str, Callable[..., Json]] = {}


@dataclass(frozen=True)
class Console:
    folder: Folder = field(default_factory=Folder)
    shelf: Shelf = field(default_factory=Shelf)
    activity: Activity = field(default_factory=Activity)
    memory: Memory = field(default_factory=Memory)
    ended: Event = field(default_factory=Event)
    """Set when a page asks the console to quit."""


class Asked(BaseModel):
    """The body of a call."""

    model_config = ConfigDict(extra="forbid", frozen=True)


def call(name: str) -> Callable[[Function], Function]:
    """Serve ``function(console, asked)`` as ``POST call/NAME``; the body is ``asked``."""

    def register(function: Function) -> Function:
        CALLS[name] = function
        return function

    return register
