"""Users' text: reading it however it was saved, and making it safe to reuse."""

import codecs
import difflib
import re
from collections.abc import Iterable
from pathlib import Path

from benchctl.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)$")


def read_text(path: Path, largest: int) -> str:
    """The file's text with ``\\n`` line ends. ``largest`` is the size limit in bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file")
        with path.open("rb") as file:
            raw = file.read(largest + 1) if path.stat().st_size <= largest else None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if raw is None or len(raw) > largest:
        raise InputError(f"{path} is larger than the limit of {largest / 1e6:g} MB")
    text = _decode(raw).rstrip("\x1a")
    if re.search(r"[\x00-\x08]", text[:4096]):
        kind = "a Python pickle, which is never loaded" if raw[:1] == b"\x80" else "a binary file"
        raise InputError(f"{path} is not text: it is {kind}")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    head = raw[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if len(head) > 8 and zeros.count(0) > 0.8 * len(zeros):
            return raw.decode(encoding, errors="replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def printable(text: str) -> str:
    """``text`` with control characters, which a terminal would obey, made visible."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def file_stem(name: str) -> str:
    """A name that is safe in a path on every system."""
    stem = re.sub(r"[^\w-]+", "-", name).strip("-")[:60] or "unnamed"
    return f"{stem}_" if _WINDOWS_DEVICES.match(stem) else stem


def suggest(word: str, choices: Iterable[str]) -> str:
    """The nearest of ``choices`` as a question, or else the whole list."""
    known = {choice.lower(): choice for choice in choices}
    if close := difflib.get_close_matches(word.lower(), known, n=1):
        return f"Did you mean '{known[close[0]]}'?"
    return f"Choose from: {', '.join(sorted(known.values()))}." if known else "None is defined."
