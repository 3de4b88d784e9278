"""Writing files so that a crash leaves either the whole file or none of it."""

import csv
import io
import math
import os
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")
_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
"""Seconds between attempts on a file that another program holds."""


def patiently(action: Callable[..., Value], *arguments: Any) -> Value:
    """``action(*arguments)``. On Windows, a virus scanner holds each new file for a moment."""
    for wait in _WAITS:
        try:
            return action(*arguments)
        except PermissionError:
            time.sleep(wait)
    return action(*arguments)


def encoded(content: str | bytes) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def write_file(path: Path, content: str | bytes, durable: bool = False) -> None:
    """For a folder that benchctl holds; elsewhere, use ``output.publish``.

    ``durable`` also waits until the bytes are on the disk itself.
    """
    partial = path.with_name(path.name + ".partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    with patiently(lambda: partial.open("wb")) as file:
        file.write(encoded(content))
        if durable:
            file.flush()
            os.fsync(file.fileno())
    patiently(partial.replace, path)


def csv_text(columns: Mapping[str, Iterable[Any]]) -> str:
    """A table for spreadsheets. A missing number is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows(zip(*(map(_cell, column) for column in columns.values()), strict=True))
    # Without a byte-order mark, Excel reads µ in the computer's code page.
    table = text.getvalue()
    return table if table.isascii() else f"\ufeff{table}"


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        return f"'{value}" if value.lstrip()[:1] in ("=", "+", "-", "@") else value
    if isinstance(value, float):
        return repr(float(value)) if math.isfinite(value) else ""
    return value
