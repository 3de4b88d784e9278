"""Which files in a results folder are as benchctl wrote them, and so may be replaced.

A folder's ledger lists their checksums. Release 1.0 kept none, so its files are told by content.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from benchctl.files.output import explained
from benchctl.files.writing import patiently

LEDGER = ".benchctl.json"
REPORT = "report.html"
RESULTS = "results.json"
_KEY = "benchctl_results_sha256"

# What release 1.0 wrote. These must not follow later changes to the report.
_RESULTS_KEYS = {"session", "simulated", "duration_s", "passed", "results", "findings", "errors"}
_COLUMNS = (
    "eps_real,eps_imag,tan_delta,mu_real,mu_imag,"
    "u_eps_real,u_eps_imag,u_tan_delta,u_mu_real,u_mu_imag"
)
_HEADINGS = {f"frequency_hz,{_COLUMNS},flags", f"name,method,{_COLUMNS},passed,findings"}
_SIGNATURE = b'<p class="note">Analysed with benchctl '
_PLOT = re.compile(rb"(?s)\x89PNG.{8}IHDR\0\0\x03\x40\0\0\x01\xe1.{17}Software\0Matplotlib")
_TOUCHSTONE = re.compile(r"! benchctl \d[\w.]*: (.*)")


class Ledger:
    def __init__(self, folder: Path) -> None:
        self._folder, self.path = folder, folder / LEDGER
        listed = _json_object(self.path).get(_KEY)
        self._kept = isinstance(listed, dict)
        self._sums: dict[str, str] = listed if isinstance(listed, dict) else _unlisted(folder)

    def ours(self, paths: Iterable[Path]) -> set[Path]:
        """Those of ``paths`` that benchctl wrote, and that have not changed since."""
        known = {(name.casefold(), str(checksum)) for name, checksum in self._sums.items()}
        found = {path for path in paths if (self._name(path).casefold(), _checksum(path)) in known}
        return found | {self.path} if self._kept else found

    def text_with(self, files: Mapping[Path, bytes]) -> str:
        """The ledger once ``files`` are written."""
        sums = self._sums | {
            self._name(path): hashlib.sha256(content).hexdigest() for path, content in files.items()
        }
        return json.dumps({_KEY: sums}, indent=1) + "\n"

    def _name(self, path: Path) -> str:
        return path.relative_to(self._folder).as_posix()


def _unlisted(folder: Path) -> dict[str, str]:
    """The checksums of the results in a folder that has no ledger."""
    outcome = _json_object(folder / RESULTS)
    headings = set(_HEADINGS)
    try:
        headings |= {",".join(t) for one in outcome["results"] for t in one["tables"].values()}
    except (KeyError, TypeError, AttributeError):
        outcome = {}
    paths = [folder / RESULTS] if outcome.keys() >= _RESULTS_KEYS else []
    if _SIGNATURE in _content(folder / REPORT):
        paths.append(folder / REPORT)
    if paths:
        candidates = [*folder.glob("*.csv"), *folder.glob("*.s[12]p"), *folder.glob("plots/*.png")]
        paths += [path for path in candidates if _is_result(path, headings)]
    return {path.relative_to(folder).as_posix(): _checksum(path) for path in paths}


def _is_result(path: Path, headings: set[str]) -> bool:
    start = _content(path, 4096)
    if path.suffix == ".png":
        return _PLOT.match(start) is not None
    line = start.decode("utf-8-sig", "replace").partition("\n")[0]
    if path.suffix == ".csv":
        return line in headings
    # A result's first line gives the name that the file is called after; that of a capture or of
    # a converted file does not.
    found = _TOUCHSTONE.fullmatch(line)
    stem = re.sub(r"-\d+$", "", path.name.partition(".")[0]).rstrip("_")
    if found is None:
        return False
    return (re.sub(r"[^\w-]+", "-", found[1]).strip("-") or "unnamed").startswith(stem)


def _json_object(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(_content(path))
    except (ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def _checksum(path: Path) -> str:
    return hashlib.sha256(_content(path)).hexdigest() if path.is_file() else ""


def _content(path: Path, most: int = -1) -> bytes:
    if not path.is_file():
        return b""
    with explained(path), patiently(lambda: path.open("rb")) as file:
        return file.read(most)
