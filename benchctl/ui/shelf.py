"""The outcomes that pages are showing, kept for their charts and downloads."""

import secrets
import shutil
import tempfile
import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

from cachetools import LRUCache

from benchctl.api.files import save, with_about
from benchctl.api.interactive.proposals import proposals
from benchctl.errors import InputError
from benchctl.report.chart_data import Window, chart_json
from benchctl.report.comparison import in_full
from benchctl.report.overview import chart_groups, overview
from benchctl.results.result import Outcome
from benchctl.text import file_stem

Download = Literal["html", "xlsx", "zip"]
_KEPT = 12


class GoneError(InputError):
    """What a page refers to is no longer there: an outcome, or a prompt."""


class Shelf:
    def __init__(self) -> None:
        self._outcomes: LRUCache[str, Outcome] = LRUCache(_KEPT)
        self._lock = threading.Lock()

    def show(self, outcome: Outcome) -> dict[str, Any]:
        """What a page needs to show ``outcome``, with the ``id`` by which it asks for more."""
        key = secrets.token_hex(8)
        with self._lock:
            self._outcomes[key] = outcome
        opens, outcome = 0 if outcome.series else None, in_full(outcome)
        shown: dict[str, Any] = overview(outcome) | {"id": key, "opens": opens}
        for result, words in zip(outcome, shown["results"], strict=True):
            words["proposals"] = [asdict(one) for one in proposals(result)]
        return shown

    def charts(
        self, key: str, result: int | None, group: str, zoom: tuple[int, Window] | None
    ) -> list[dict[str, Any]]:
        """A group's charts; or, with ``zoom``, a part of one of them in more detail."""
        outcome = in_full(self._outcome(key))
        try:
            charts = chart_groups(outcome, None if result is None else outcome[result])[group]()
            return [chart_json(charts[zoom[0]], zoom[1])] if zoom else [*map(chart_json, charts)]
        except LookupError:
            raise InputError(f"there is no such chart in '{group}'") from None

    def download(self, key: str, kind: Download, about: dict[str, str]) -> tuple[str, bytes]:
        """A file's name and content: the report, a workbook, or all that ``--out`` writes.

        What a session says about itself has priority over ``about``.
        """
        outcome = self._outcome(key)
        outcome = with_about(outcome, about | dict(outcome.about))
        with tempfile.TemporaryDirectory(prefix=".download-", dir=".") as scratch:
            file = save(outcome, Path(scratch, "out.xlsx" if kind == "xlsx" else "out"))
            if kind == "zip":
                file = Path(shutil.make_archive(str(file.parent), "zip", file.parent))
            return (
                f"{file_stem(outcome.about.get('title') or outcome.title)}.{kind}",
                file.read_bytes(),
            )

    def _outcome(self, key: str) -> Outcome:
        with self._lock:
            if key not in self._outcomes:
                raise GoneError("this result is no longer held; reload the page")
            return self._outcomes[key]
