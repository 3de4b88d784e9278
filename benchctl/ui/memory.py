"""What was typed into the page. It is kept in the folder, so that any later console finds it."""

import json
import threading
from typing import Any

from benchctl.decoding import decode
from benchctl.files.writing import patiently, write_file
from benchctl.ui.folder import Folder

FILE = ".benchctl-console.json"


class Memory:
    def __init__(self) -> None:
        self._lock = threading.RLock()

    def recall(self, folder: Folder) -> dict[str, dict[str, Any]]:
        """Each part of the page's state, by name. A damaged file is put aside, and not lost."""
        with self._lock:
            if not (path := folder.path(FILE)).is_file():
                return {}
            try:
                kept = json.loads(decode(patiently(path.read_bytes)))
            except (ValueError, RecursionError):
                kept = None
            if isinstance(kept, dict) and all(isinstance(one, dict) for one in kept.values()):
                return kept
            folder.keep(path, path.with_suffix(".damaged"), reuse=False)
            return {}

    def keep(self, folder: Folder, name: str, state: dict[str, Any]) -> None:
        with self._lock:
            folder.path(f"{FILE}.partial")
            write_file(folder.path(FILE), json.dumps(self.recall(folder) | {name: state}))
