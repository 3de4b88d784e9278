"""The console's folder. It is the current one, so a name means what it does in a command."""

import filecmp
import itertools
import os
import re
import secrets
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.files.writing import patiently
from benchctl.inputs import reading_only_in
from benchctl.report.ledger import RESULTS
from benchctl.session.layout import MANIFEST
from benchctl.spec.document import Document
from benchctl.text import file_stem

UPLOADS = "uploads"
_DATA = re.compile(r"(?i)\.(s\d+p|ts|csv|tsv|txt|dat|prn|cti|citi|mdf|mdif|xlsx)")
_DEEPEST, _MOST_FOLDERS = 3, 2000
"""The folder may be somebody's whole home."""


class OutsideError(InputError):
    """A name leads out of the folder."""


@dataclass
class Listing:
    files: list[str] = field(default_factory=list)
    sequences: dict[str, str] = field(default_factory=dict)
    benches: dict[str, str] = field(default_factory=dict)
    sessions: list[str] = field(default_factory=list)


class Folder:
    def __init__(self) -> None:
        self.root = Path.cwd().resolve()

    def confined(self) -> AbstractContextManager[None]:
        """Also refuses what a file in the folder names, such as a kit or a driver."""
        return reading_only_in(self.root, *shipped.folders())

    def path(self, name: str) -> Path:
        """``name``, if it leads to a place in the folder when links are followed."""
        # On Windows, even to resolve \\host\share would reach out to the host.
        if "\0" in name or PureWindowsPath(name).anchor or not self._holds(Path(name)):
            raise OutsideError(f"'{name}' is outside the console's folder")
        return Path(name)

    def file(self, name: str) -> Path:
        if not (path := self.path(name)).is_file():
            raise InputError(f"there is no file '{name}' in the console's folder")
        return path

    def session(self, name: str) -> Path:
        path = self.path(name)
        if (path / MANIFEST).is_file() and not all(map(self._holds, path.rglob("*"))):
            raise OutsideError(f"'{name}' has a link that leads outside the console's folder")
        return path

    def listing(self) -> Listing:
        found = Listing()
        for path in self._walk():
            name = path.as_posix()
            if path.is_dir():
                found.sessions.append(name)
            elif _DATA.fullmatch(path.suffix):
                found.files.append(name)
            elif path.suffix.lower() in (".yaml", ".yml"):
                keys = _keys_of(path)
                about = str(keys.get("description") or keys.get("name") or "")
                if "steps" in keys:
                    found.sequences[name] = about
                elif "model" in keys and not keys.keys() & {"commands", "extends"}:
                    found.benches[name] = about
        return found

    def upload_path(self, name: str) -> Path:
        """Where a dropped file would go, under a name that every system allows."""
        if re.search(r"[/\\]", name) or not name.strip(". "):
            raise OutsideError(f"'{name}' is not the name of a file")
        path = Path(re.sub(r'[<>:"|?*\x00-\x1f]', "_", name).strip(". "))
        first = path.name.partition(".")[0]
        prefix = "_" if file_stem(first) == f"{first}_" else ""  # a reserved name, such as NUL
        return self.path(f"{UPLOADS}/{prefix}{path.stem[:80]}{path.suffix[:10]}")

    def inbox(self, bench: Mapping[str, Any]) -> Path:
        """The folder in which the bench, in this state, is waiting for a file."""
        asking = (bench.get("prompt") or {}).get("kind") == "connect" or bench.get("progress")
        if not (bench.get("inbox") and asking):
            raise InputError("the bench is not waiting for a file")
        if not self._holds(inbox := Path(bench["inbox"])):
            raise OutsideError(f"'{inbox}' is outside the console's folder")
        return inbox

    @contextmanager
    def arriving(self) -> Iterator[Path]:
        """A name for an upload until it is kept. In a temporary folder it would become private."""
        path = self.root / f".upload-{secrets.token_hex(8)}"
        try:
            yield path
        finally:
            patiently(path.unlink, True)

    def keep(self, arrived: Path, wanted: Path, reuse: bool = True) -> Path:
        """Move a file to ``wanted``, or beside it if another has that name. None is replaced.

        With ``reuse``, a file that is already there with the same content will do.
        """
        for number in itertools.count(1):
            path = wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted
            try:
                path.touch(exist_ok=False)
            except FileExistsError:
                if (
                    reuse
                    and self._holds(path)
                    and path.is_file()
                    and filecmp.cmp(arrived, path, False)
                ):
                    break
            else:
                patiently(arrived.replace, path)
                break
        return path

    def _holds(self, path: Path) -> bool:
        return Path(os.path.realpath(self.root / path)).is_relative_to(self.root)

    def _walk(self) -> Iterator[Path]:
        """Files, and the folders of sessions. What is inside sessions and results is left out."""
        for place, folders, files in itertools.islice(os.walk("."), _MOST_FOLDERS):
            at, closed = Path(place), MANIFEST in files or (RESULTS in files and place != ".")
            deeper = not closed and len(at.parts) < _DEEPEST
            folders[:] = sorted(one for one in folders if deeper and not one.startswith("."))
            if MANIFEST in files:
                yield from filter(self._holds, [at])
            elif not closed:
                yield from filter(self._holds, (at / name for name in sorted(files)))


def _keys_of(path: Path) -> dict[str, object]:
    """A file that cannot be read is offered as a sequence, so that its mistake can be seen."""
    try:
        return dict(Document.read(path).data)
    except InputError:
        return {"steps": None}
