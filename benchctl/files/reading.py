"""The one way in for measured data. The content, not the name, tells the format."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from benchctl.errors import InputError
from benchctl.files.columns import has_trace_heading, is_columns, read_columns
from benchctl.files.measurement import Measurement
from benchctl.files.tables import is_table, read_table
from benchctl.files.touchstone import is_touchstone, read_touchstone
from benchctl.text import read_text

if TYPE_CHECKING:
    import skrf

LARGEST_FILE = 200_000_000
Source: TypeAlias = "str | Path | skrf.Network | Measurement"


def load(source: Source) -> Measurement:
    """A file, or a scikit-rf network, as a checked measurement."""
    if isinstance(source, Measurement):
        return source
    if isinstance(source, str | Path):
        return parse(read_text(Path(source), LARGEST_FILE), str(source))
    return Measurement.of(source)


def parse(text: str, source: str) -> Measurement:
    if not text.strip():
        raise InputError(f"{source}:1: the file is empty")
    if is_touchstone(text):
        return read_touchstone(text, source).tidied()
    if has_trace_heading(text):
        return read_columns(text, source).tidied()
    if is_table(text):
        return read_table(text, source).tidied()
    if re.search(r"(?i)\.s\d+p$", source):
        return read_touchstone(text, source).tidied()
    if is_columns(text):
        return read_columns(text, source).tidied()
    raise InputError(f"{source} holds no S-parameters in a known format")
