"""Which files in a folder are new. Nothing here changes one."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from benchctl.files.reading import LARGEST_FILE

_NO_SWEEP = re.compile(
    r"(?is)[.~].*|thumbs\.db|desktop\.ini|.*(~|\.(tmp|part|partial|crdownload|lock|log"
    r"|png|jpe?g|bmp|gif|tiff?|pdf|sta|csa|cst|cal|cfg|zvx|znx))"
)
"""Hidden and unfinished files, and the pictures and states that are saved beside a sweep."""
_REMEMBERED = 200
"""Of so many files, the latest, the content is noted. A folder may hold years of work."""


class Version(NamedTuple):
    """A file as it is now. It stays the same if the file is only renamed."""

    modified: int
    size: int
    file: int | str


Files = dict[Path, Version]


class Inbox:
    def __init__(self, folder: Path) -> None:
        self._folder, self._opened = folder, False
        self._old: set[Version] = set()
        self._contents: dict[Path, str] = {}
        """Of the files that were there at the start. Saved again unchanged, one is still old."""
        self._taken: dict[Path, tuple[int, str]] = {}
        self._came_together: Files = {}
        """If the operator leaves just one of these, that is the sweep."""

    def open(self) -> None:
        """The first time, whatever is there becomes old."""
        present = self._present()
        if not self._opened:
            latest = sorted(present, key=lambda path: present[path].modified)[-_REMEMBERED:]
            self._contents = {path: _checksum(path) for path in latest}
            self._old, self._opened = set(present.values()), True

    def new(self) -> Files:
        present = self._present()
        new = {path: version for path, version in present.items() if version not in self._old}
        for path in [path for path in new if self._contents.get(path) and self._unchanged(path)]:
            self._old.add(new.pop(path))
        left = {path: one for path, one in present.items() if one in self._came_together.values()}
        return new or (left if len(left) == 1 else {})

    def pass_over(self) -> list[Path]:
        """Those that are new now never will be again."""
        self._came_together = {}
        with suppress(OSError):  # the wait for the sweep will say so
            self._old.update((new := self.new()).values())
            return list(new)
        return []

    def refuse(self, files: Files) -> None:
        self._old.update(files.values())
        self._came_together = files if len(files) > 1 else {}
        self._taken = {path: one for path, one in self._taken.items() if path not in files}

    def take(self, path: Path) -> dict[str, Any]:
        """What a session records of the file."""
        version, checksum = _version(path), _checksum(path)
        self._old.add(version)
        self._taken[path], self._came_together = (version.size, checksum), {}
        return {"name": os.fsencode(path.name).decode("utf-8", "replace"), "sha256": checksum}

    def grew(self, path: Path) -> bool:
        """True if the file was taken, and what was taken has proved to be only its start."""
        size, checksum = self._taken.get(path, (LARGEST_FILE, ""))
        return path.stat().st_size > size and _checksum(path, size) == checksum

    def _unchanged(self, path: Path) -> bool:
        return _checksum(path) == self._contents[path]

    def _present(self) -> Files:
        present = {}
        with os.scandir(self._folder) as entries:
            paths = [Path(e) for e in entries if e.is_file() and not _NO_SWEEP.fullmatch(e.name)]
        for path in sorted(paths):
            with suppress(FileNotFoundError):
                present[path] = _version(path)
        return present


def _version(path: Path) -> Version:
    status = path.stat()
    return Version(status.st_mtime_ns, status.st_size, status.st_ino or path.name)


def _checksum(path: Path, size: int = LARGEST_FILE) -> str:
    """Empty if the file cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.sha256(file.read(min(size, path.stat().st_size))).hexdigest()
    except OSError:
        return ""
