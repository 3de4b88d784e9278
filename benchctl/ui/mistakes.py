"""Putting each line of an error beside the field that it is about."""

import re
from collections.abc import Iterable

from benchctl.errors import BenchctlError


def beside_fields(
    error: BenchctlError, fields: Iterable[str], filled: Iterable[str] = ()
) -> list[dict[str, str | None]]:
    """A line belongs to the key that it starts with, or else to the first flag that it names.

    Failing those, it belongs to the first of the ``filled`` fields that it speaks of.
    What each of several samples or steps gives rise to is said once.
    """
    keys, filled = sorted(fields, key=len, reverse=True), list(filled)
    mistakes: list[dict[str, str | None]] = []
    for line in str(error).splitlines():
        new = _placed(line, keys, filled)
        said = [one["field"] for one in mistakes if one["message"] == new["message"]]
        if not said or new["field"] not in (None, *said):
            mistakes.append(new)
    return mistakes


def _placed(line: str, keys: list[str], filled: list[str]) -> dict[str, str | None]:
    for key in keys:
        start = rf"(?:.*: )?(?:--set )?{re.escape(key)}(?:\.\w+)*: |\w+\(\): {re.escape(key)} "
        if found := re.match(start, line):
            return {"field": key, "message": line[found.end() :].removesuffix(", not str")}
    line = re.sub(r"^--set [^:]+: (?:[\w.]+: )?", "", line)
    flags = [flag.replace("-", "_") for flag in re.findall(r"--([a-z][a-z-]+)", line)]
    words = re.findall(r"(?<![\w/\\.-])[a-z]+(?![\w/\\-]|\.\w)", line)  # not a file's name
    named = [flag for flag in flags if flag in keys]
    named += [key for word in words for key in filled if key.rpartition(".")[2] == word]
    return {"field": named[0] if named else None, "message": line}
