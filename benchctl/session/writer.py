"""Recording a session. A capture counts once its event is on disk, and never changes after."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Self

from benchctl.errors import SessionError
from benchctl.files.touchstone import touchstone_text
from benchctl.files.writing import patiently, write_file
from benchctl.session import layout
from benchctl.session.claim import require_unused
from benchctl.session.layout import Recorded
from benchctl.session.reader import Session
from benchctl.spec.plan import capture_name
from benchctl.text import file_stem
from benchctl.version import __version__

_PACKAGES = ("numpy", "scipy", "scikit-rf", "pyvisa", "pyvisa-py")


class SessionWriter:
    """Adds to ``session``, on disk and in memory. Its folder must be claimed."""

    def __init__(self, session: Session, now: Callable[[], float]) -> None:
        self.session, self.folder, self._now = session, session.folder, now
        # A crash can leave a capture's file with no event, and even that is not overwritten.
        numbers = (path.name.partition("-")[0] for path in self.folder.glob(f"{layout.CAPTURES}/*"))
        self._count = max((int(number) for number in numbers if number.isdecimal()), default=0)
        events = self.folder / layout.EVENTS
        self._whole_lines = events.read_bytes().rfind(b"\n") + 1 if events.exists() else 0

    @classmethod
    def begin(cls, folder: Path, manifest: dict[str, Any], now: Callable[[], float]) -> Self:
        require_unused(folder)
        whole = {"format": 1, "created": _stamp(now()), "versions": versions()}
        _write_manifest(folder, whole | manifest)
        return cls(Session(folder), now)

    def event(self, kind: str, **fields: Any) -> None:
        if (needed := layout.EVENT_FORMATS.get(kind, 1)) > int(self.session.manifest["format"]):
            _write_manifest(self.folder, self.session.manifest | {"format": needed})
            self.session.manifest["format"] = needed
        event = {"event": kind, "time": _stamp(self._now()), **fields}
        line = json.dumps(event).encode("ascii") + b"\n"
        with (
            _writing(self.folder / layout.EVENTS) as path,
            patiently(lambda: path.open("ab")) as file,
        ):
            if file.tell() > self._whole_lines:
                file.truncate(self._whole_lines)  # half a line, from a crash or a full disk
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
        self._whole_lines += len(line)
        self.session.note(event)

    def log(self, transcript: list[str]) -> None:
        """Move ``transcript`` into the SCPI log."""
        with (
            _writing(self.folder / layout.SCPI_LOG) as path,
            patiently(lambda: path.open("a", encoding="utf-8", newline="\n")) as file,
        ):
            file.writelines(f"{line}\n" for line in transcript)
        transcript.clear()

    def capture(self, key: str, data: Recorded, corrected: bool, **more: Any) -> None:
        parts = [(data.s, data.described(corrected))]
        if data.switch_terms is not None:
            parts.append((data.switch_terms, layout.SWITCH_TERMS))
        kind = "SIMULATED capture" if self.session.simulated else "capture"
        title = f"benchctl {kind}, {_stamp(data.time)}"
        texts = (touchstone_text(data.frequency, s, [title, f"{key}: {what}"]) for s, what in parts)
        contents = [text.encode("utf-8", "replace") for text in texts]
        self._store(
            key,
            contents,
            corrected=corrected,
            swept=_stamp(data.time),
            analyser=data.analyser,
            **more,
        )

    def adopt(self, key: str, source: Session, source_key: str) -> None:
        """Copy a capture from another session, byte for byte."""
        self._store(
            key,
            [content for _, content in source.files(source_key)],
            corrected=source.event_of(source_key).get("corrected", False),
            swept=_stamp(source.swept(source_key)),
            analyser=source.event_of(source_key).get("analyser", {}),
            reused_from=source.folder.resolve().name,
        )

    def _store(self, key: str, contents: list[bytes], **fields: Any) -> None:
        self._count += 1
        stem = f"{layout.CAPTURES}/{self._count:03d}-{file_stem(capture_name(key))}"
        entries = []
        for name, content in zip((f"{stem}.s2p", f"{stem}.switch.s2p"), contents, strict=False):
            with _writing(self.folder / name) as path:
                write_file(path, content, durable=True)
            entries.append({"file": name, "sha256": layout.checksum(content)})
        switch = {"switch_terms": entries[1]} if entries[1:] else {}
        self.event("capture", key=key, **fields, **entries[0], **switch)


def _write_manifest(folder: Path, manifest: dict[str, Any]) -> None:
    with _writing(folder / layout.MANIFEST) as path:
        write_file(path, json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", durable=True)


@cache
def versions() -> dict[str, str]:
    return {"benchctl": __version__} | {name: version(name) for name in _PACKAGES}


@contextmanager
def _writing(path: Path) -> Iterator[Path]:
    try:
        yield path
    except OSError as error:
        raise SessionError(f"cannot write {path}: {error.strerror}") from error


def _stamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds")
