"""The command that does what a view shows, written for this system's shell."""

import shlex
import subprocess
import sys
from collections.abc import Iterable, Mapping

_WINDOWS = sys.platform == "win32"


def command_line(
    name: str,
    arguments: Iterable[str] = (),
    flags: Mapping[str, str | bool | list[str] | tuple[str, ...] | None] | None = None,
    overrides: Iterable[str] = (),
) -> str:
    words = ["benchctl", name, *(f"./{one}" if one[:1] == "-" else one for one in arguments)]
    for key, value in (flags or {}).items():
        flag = f"--{key.replace('_', '-')}"
        if isinstance(value, list):
            words += [word for one in value for word in (flag, one)]
        elif isinstance(value, tuple):
            words += [flag, *value]
        elif value:
            words += [flag] if value is True else [flag, value]
    for override in overrides:
        words += ["--set", override]
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if not _WINDOWS:
        return shlex.quote(word)
    # The space makes it quote, which also keeps & < > | from the shell.
    return word if shlex.quote(word) == word else '"' + subprocess.list2cmdline([f" {word}"])[2:]
