"""Recording a session. A capture counts once its event is on disk, and never changes after."""

import json
import os
from collections.abc import Callable
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from benchctl.arrays import Complex, Real
from benchctl.errors import SessionError
from benchctl.files.touchstone import touchstone_text
from benchctl.files.writing import write_file
from benchctl.session import layout
from benchctl.text import file_stem
from benchctl.version import __version__

_PACKAGES = ("numpy", "scipy", "scikit-rf", "pyvisa", "pyvisa-py")


def require_unused(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise SessionError(f"{folder} already exists and is not empty; choose a new folder")


class SessionWriter:
    def __init__(self, folder: Path, now: Callable[[], float]) -> None:
        self.folder, self._now, self._count = folder, now, 0

    def begin(self, manifest: dict[str, Any]) -> None:
        require_unused(self.folder)
        versions = {"benchctl": __version__} | {name: version(name) for name in _PACKAGES}
        whole = {"format": layout.FORMAT, "created": self._time(), "versions": versions} | manifest
        text = json.dumps(whole, indent=2, ensure_ascii=False) + "\n"
        write_file(self.folder / layout.MANIFEST, text, durable=True)
        self.event("started")

    def event(self, kind: str, **fields: Any) -> None:
        line = json.dumps({"event": kind, "time": self._time(), **fields})
        self._append(layout.EVENTS, line + "\n", durable=True)

    def log(self, lines: list[str]) -> None:
        self._append(layout.SCPI_LOG, "".join(f"{line}\n" for line in lines), durable=False)

    def capture(
        self, key: str, frequency: Real, s: Complex, switch_terms: Complex | None, corrected: bool
    ) -> None:
        self._count += 1
        stem = f"{self._count:03d}-{file_stem(key.partition('/')[2])}"
        state = "corrected by the analyser" if corrected else "raw, with switch terms not removed"
        fields: dict[str, Any] = self._store(f"{stem}.s2p", frequency, s, f"{key}: {state}")
        if switch_terms is not None:
            about = f"{key}: switch terms, forward (a2/b2) as S21 and reverse (a1/b1) as S12"
            fields["switch_terms"] = self._store(
                f"{stem}.switch.s2p", frequency, switch_terms, about
            )
        self.event("capture", key=key, corrected=corrected, **fields)

    def _store(self, name: str, frequency: Real, s: Complex, about: str) -> dict[str, str]:
        comments = [f"benchctl capture, {self._time()}", about]
        content = touchstone_text(frequency, s, comments).encode("utf-8", "replace")
        write_file(self.folder / layout.CAPTURES / name, content, durable=True)
        return {"file": f"{layout.CAPTURES}/{name}", "sha256": layout.checksum(content)}

    def _append(self, name: str, text: str, durable: bool) -> None:
        try:
            with (self.folder / name).open("a", encoding="utf-8", newline="\n") as file:
                file.write(text)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
        except OSError as error:
            raise SessionError(f"cannot write {self.folder / name}: {error.strerror}") from error

    def _time(self) -> str:
        return datetime.fromtimestamp(self._now(), UTC).isoformat(timespec="milliseconds")
