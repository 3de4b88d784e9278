"""Wildcards and ``~`` on Windows, whose shells pass them on as they were typed."""

import glob
import inspect
import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, get_args

from typer.models import ArgumentInfo

SHELL_EXPANDS = sys.platform != "win32"


def from_home(arguments: Sequence[str]) -> list[str]:
    return [
        str(Path(one).expanduser()) if not SHELL_EXPANDS and one[:2] in ("~", "~/", "~\\") else one
        for one in arguments
    ]


def expanding(command: Callable[..., Any]) -> Callable[..., Any]:
    """Expand each file argument that does not exist as written. An option has no wildcards."""

    @wraps(command)
    def expanded(**given: Any) -> Any:
        for name, hint in () if SHELL_EXPANDS else inspect.get_annotations(command).items():
            if any(isinstance(part, ArgumentInfo) for part in get_args(hint)):
                given[name] = _expanded(given[name])
        return command(**given)

    return expanded


def _expanded(value: object) -> object:
    if isinstance(value, Path):
        return matches[0] if len(matches := _matches(value)) == 1 else value
    if isinstance(value, list):
        # Brackets are a set of characters only if no file has them in its name.
        return [match for path in value for match in _matches(path) or _glob(str(path)) or [path]]
    return value


def _matches(path: Path) -> list[Path]:
    """With the wildcards that no name on Windows can hold: ``*`` and ``?``."""
    return [path] if os.path.lexists(path) else _glob(str(path).replace("[", "[[]"))


def _glob(pattern: str) -> list[Path]:
    return sorted(map(Path, glob.glob(pattern, recursive=True)))  # noqa: PTH207 - may be absolute
