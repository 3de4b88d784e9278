"""Reading a session. Nothing here changes it."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

from benchctl.errors import SessionError
from benchctl.files.reading import parse
from benchctl.session import layout
from benchctl.session.layout import Recorded

Event = dict[str, Any]
_REQUIRED = {"sequence": dict, "bench": dict, "instrument": dict, "simulated": bool}


class Session:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.parent if folder.name == layout.MANIFEST else folder
        self.manifest = self._read_manifest()
        self.events: list[Event] = []
        self._captures: dict[str, Event] = {}
        for event in self._read_events():
            self.note(event)

    def note(self, event: Event) -> None:
        """Take in an event that is on disk."""
        self.events.append(event)
        # A capture that is redone stays on disk, but no longer counts.
        if event["event"] == "capture":
            self._captures[event["key"]] = event
        elif event["event"] == "redo":
            for key in event["keys"]:
                self._captures.pop(key, None)

    def latest(self, *kinds: str) -> Event | None:
        return next((event for event in reversed(self.events) if event["event"] in kinds), None)

    @property
    def simulated(self) -> bool:
        return bool(self.manifest["simulated"])

    @property
    def began(self) -> float:
        first = next((one for one in self.events if one["event"] != "amended"), None)
        return _seconds(first) if first else 0.0

    @property
    def duration(self) -> float:
        """Seconds from the first event at the bench to the last."""
        last = next((one for one in reversed(self.events) if one["event"] != "amended"), None)
        return _seconds(last) - self.began if last else 0.0

    @property
    def set_point(self) -> float | None:
        """In °C: what a run last gave the controller, unless it then put it at rest."""
        last = self.latest("set_point", "rested")
        return last.get("celsius") if last and last["event"] == "set_point" else None

    def has(self, key: str) -> bool:
        return key in self._captures

    def event_of(self, key: str) -> Event:
        """The record of the take of ``key`` that counts."""
        return self._captures[key]

    def swept(self, key: str) -> float:
        """When ``key`` was measured, which for a reused standard is before this session."""
        return _seconds(self._captures[key], "swept")

    def capture(self, key: str) -> Recorded:
        data, *switch = (parse(content.decode("utf-8"), name) for name, content in self.files(key))
        return Recorded(data.frequency, data.s, switch[0].s if switch else None, self.swept(key))

    def files(self, key: str) -> list[tuple[str, bytes]]:
        """The path and checked content of a capture, then of its switch terms if it has them."""
        event = self._captures[key]
        entries = [event, event["switch_terms"]] if "switch_terms" in event else [event]
        return [self._verified(entry) for entry in entries]

    def _verified(self, entry: Event) -> tuple[str, bytes]:
        path = self.folder / layout.CAPTURES / Path(str(entry.get("file"))).name
        content = self._bytes(path)
        if layout.checksum(content) != entry.get("sha256"):
            raise SessionError(
                f"{path} does not match its recorded checksum: it was changed or damaged after it "
                "was captured. Restore it from a copy, or measure it again with 'benchctl resume'."
            )
        return str(path), content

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
        if not _is_list_of(manifest.get("plugins", []), "kind", "name", "package"):
            raise SessionError(f"{path} is damaged: 'plugins' does not name them")
        return manifest

    def _read_events(self) -> list[Event]:
        path = self.folder / layout.EVENTS
        # Text after the last line end was cut off by a crash, and its capture never finished.
        lines = self._bytes(path).split(b"\n")[:-1] if path.exists() else []
        events = []
        for number, line in enumerate(lines, 1):
            try:
                event = json.loads(line)
                _require_usable(event)
            except (ValueError, KeyError, TypeError, RecursionError) as error:
                raise SessionError(f"{path}:{number}: this line is damaged ({error})") from error
            events.append(event)
        return events


def _require_usable(event: Event) -> None:
    """Kinds of event that this release does not know are kept, and ignored."""
    _seconds(event)
    if event["event"] == "capture":
        _seconds(event, "swept")
        event["key"] = str(event["key"])
        if not isinstance(event.get("switch_terms", {}), dict):
            raise TypeError("'switch_terms' names no file")
        state = event.get("analyser")
        if isinstance(state, dict) and not _is_list_of(state.get("files", []), "name", "sha256"):
            raise TypeError("'files' names none")
        if "temperature" in event:
            event["temperature"] = {k: float(v) for k, v in dict(event["temperature"]).items()}
            if "before_c" in event["temperature"] and "set_c" not in event["temperature"]:
                raise TypeError("'temperature' has no set-point")
    elif event["event"] == "redo":
        event["keys"] = [str(key) for key in event["keys"]]


def _is_list_of(entries: object, *keys: str) -> bool:
    """True of a list of mappings that each have text under these keys."""
    return isinstance(entries, list) and all(
        isinstance(one, dict) and isinstance(one.get(key), str) for one in entries for key in keys
    )


def _seconds(event: Event, key: str = "time") -> float:
    return datetime.fromisoformat(event[key] if key in event else event["time"]).timestamp()
