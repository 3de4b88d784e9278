"""The mark that benchctl puts in the header of every Touchstone file that it has simulated."""

import re
from collections.abc import Iterable
from pathlib import Path

MARK = "SIMULATED"
_MARKED = re.compile(rf"(?m)^! *(?:benchctl )?{MARK}\b".encode())
"""Further on in a comment, the word may be part of a user's name for a file or a sample."""
_OPENING = 2000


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
