"""Where an input file came from: its checksum, its analyser, or benchctl's own simulator."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

_MAKERS = "Agilent|Keysight|Hewlett|Rohde ?[&-] ?Schwarz|Anritsu|Copper Mountain|CMT|Planar|Siglent"
_ANALYSER = re.compile(rf"(?im)^[!#] ?((?:{_MAKERS})[^\n]{{0,40}}\d[^\n]{{0,60}})")
"""A comment that starts with a maker, and goes on to a model."""
_CORRECTION = re.compile(r"(?m)^! ?Correction: S\d\d\(([^\n]+?)\)(?: |\r?$)")
_HEAD = 4096
MARK = "SIMULATED"
_MARKED = re.compile(rf"(?m)^! *(?:benchctl )?{MARK}\b".encode())
"""Further on in a comment, the word may be part of a user's name for a file or a sample."""
_OPENING = 2000


@dataclass(frozen=True)
class Input:
    name: str
    sha256: str
    """Empty if the file can no longer be read."""
    changed: bool = False
    """True if it was saved again after the analysis."""
    analyser: str = ""
    calibration: str = ""

    @classmethod
    def of(cls, path: Path, analysed: float) -> "Input":
        """``analysed`` is a time in seconds since 1970."""
        try:
            with path.open("rb") as file:
                head = file.read(_HEAD).decode("utf-8", "replace")
                file.seek(0)
                checksum = hashlib.file_digest(file, "sha256").hexdigest()
            changed = path.stat().st_mtime > analysed
        except OSError:
            return cls(path.name, "")
        said = (
            found[1].strip() if (found := one.search(head)) else ""
            for one in (_ANALYSER, _CORRECTION)
        )
        return cls(path.name, checksum, changed, *said)


def all_simulated(files: Iterable[str | Path | None]) -> bool:
    """True if there are files, and each one has an opening comment that starts with the mark."""
    paths = [Path(file) for file in files if file]
    return bool(paths) and all(map(_is_marked, paths))


def _is_marked(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe cannot be read a second time
            return False
        with path.open("rb") as file:
            return _MARKED.search(file.read(_OPENING)) is not None
    except (OSError, ValueError):
        return False
