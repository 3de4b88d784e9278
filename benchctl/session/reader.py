"""Reading a session. Nothing here changes it."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

from benchctl.errors import SessionError
from benchctl.files.measurement import Measurement
from benchctl.files.reading import parse
from benchctl.session import layout
from benchctl.session.layout import Recorded

_REQUIRED = {"sequence": dict, "bench": dict, "instrument": dict, "simulated": bool}


class Session:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.parent if folder.name == layout.MANIFEST else folder
        self.manifest = self._read_manifest()
        self.events = self._read_events()
        # A capture that was redone stays on disk; the last take is the one that counts.
        self._captures = {e["key"]: e for e in self.events if e["event"] == "capture"}

    @property
    def simulated(self) -> bool:
        return bool(self.manifest["simulated"])

    @property
    def began(self) -> float:
        return _seconds(self.events[0]) if self.events else 0.0

    @property
    def duration(self) -> float:
        """Seconds from the first event to the last."""
        return _seconds(self.events[-1]) - self.began if self.events else 0.0

    def has(self, key: str) -> bool:
        return key in self._captures

    def capture(self, key: str) -> Recorded:
        event = self._captures[key]
        data = self._verified(event)
        switch = self._verified(event["switch_terms"]).s if "switch_terms" in event else None
        return Recorded(data.frequency, data.s, switch, _seconds(event))

    def _verified(self, entry: dict[str, Any]) -> Measurement:
        path = self.folder / layout.CAPTURES / Path(str(entry.get("file"))).name
        content = self._bytes(path)
        if layout.checksum(content) != entry.get("sha256"):
            raise SessionError(
                f"{path} does not match its recorded checksum: it was changed or damaged after it "
                "was captured. Restore it from a copy, or measure it again."
            )
        return parse(content.decode("utf-8"), str(path))

    def _bytes(self, path: Path) -> bytes:
        try:
            return path.read_bytes()
        except OSError as error:
            raise SessionError(f"cannot read {path}: {error.strerror}") from error

    def _read_manifest(self) -> dict[str, Any]:
        path = self.folder / layout.MANIFEST
        if not path.is_file():
            raise SessionError(f"{self.folder} is not a session: it has no {layout.MANIFEST}")
        try:
            manifest: dict[str, Any] = json.loads(self._bytes(path))
            version = int(manifest["format"])
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise SessionError(f"{path} is damaged: {error}") from error
        if version > layout.FORMAT:
            raise SessionError(
                f"{self.folder} is a session of format {version}, from a newer benchctl; this one "
                f"reads up to format {layout.FORMAT}. Upgrade benchctl to open it."
            )
        for key, kind in _REQUIRED.items():
            if not isinstance(manifest.get(key), kind):
                raise SessionError(f"{path} is damaged: '{key}' is missing")
        return manifest

    def _read_events(self) -> list[dict[str, Any]]:
        path = self.folder / layout.EVENTS
        # Text after the last line end was cut off by a crash, and its capture never finished.
        lines = self._bytes(path).split(b"\n")[:-1] if path.exists() else []
        events = []
        for number, line in enumerate(lines, 1):
            try:
                event = json.loads(line)
                _seconds(event)
                if event["event"] == "capture":
                    event["key"] = str(event["key"])
            except (ValueError, KeyError, TypeError, RecursionError) as error:
                raise SessionError(f"{path}:{number}: this line is damaged ({error})") from error
            events.append(event)
        return events


def _seconds(event: dict[str, Any]) -> float:
    return datetime.fromisoformat(event["time"]).timestamp()
