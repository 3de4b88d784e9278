"""Users' text: reading it however it was saved, and making it safe to reuse."""

import difflib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from benchctl.decoding import decode
from benchctl.errors import InputError
from benchctl.inputs import note_inputs, require_allowed

_BINARY = {
    b"\x80": "a Python pickle, which is never loaded",
    b"PK": "a zip archive, or a workbook that is damaged or not .xlsx",
    b"\xd0\xcf": "an old or locked workbook; save it as .xlsx, with no password",
    b"MATLAB": "a MATLAB file; save the data as Touchstone or CSV",
}
_SIGNS = str.maketrans("−–－＋", "---+")
_WINDOWS_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)$")


def read_text(path: Path, largest: int) -> str:
    """The file's text with ``\\n`` line ends. ``largest`` is the size limit in bytes."""
    require_allowed(path)
    note_inputs([path])
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file")
        with path.open("rb") as file:
            raw = file.read(largest + 1) if path.stat().st_size <= largest else None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if raw is None or len(raw) > largest:
        raise InputError(f"{path} is larger than the limit of {largest / 1e6:g} MB")
    text = decode(raw).rstrip("\x1a")
    if re.search(r"[\x00-\x08]", text[:4096]):
        kind = next((k for start, k in _BINARY.items() if raw.startswith(start)), "a binary file")
        raise InputError(f"{path} is not text: it is {kind}")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def printable(text: str) -> str:
    """``text`` with control characters, which a terminal would obey, made visible."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def file_stem(name: str) -> str:
    """A name that is safe in a path on every system. Signs are kept: -20C is not 20C."""
    signed = name.translate(_SIGNS)
    trimmed = re.sub(r"^(?:-(?!\.?\d)|[^\w+-])+", "", signed)
    words = re.findall(r"[\w+-]+", trimmed)
    stem = "-".join(words).replace("-+", "+")[:60] or "unnamed"
    return f"{stem}_" if _WINDOWS_DEVICES.match(stem) else stem


def suggest(word: str, choices: Iterable[str]) -> str:
    """The nearest of ``choices`` as a question, or else the whole list."""
    known = {choice.lower(): choice for choice in choices}
    if close := difflib.get_close_matches(word.lower(), known, n=1):
        return f"Did you mean '{known[close[0]]}'?"
    return f"Choose from: {', '.join(sorted(known.values()))}." if known else "None is defined."


def those_true(conditions: Mapping[str, object]) -> tuple[str, ...]:
    """The names whose conditions hold."""
    return tuple(name for name, holds in conditions.items() if holds)
