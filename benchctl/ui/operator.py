"""The operator, at a page in the browser."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchctl.api.interactive.stages import Record, Stage, inbox_of, record_of
from benchctl.engine.operator import Answer, Operator
from benchctl.engine.requests import Check, Request
from benchctl.errors import SessionError, StoppedError
from benchctl.instruments.waiting import Progress
from benchctl.report.overview import findings_in_words
from benchctl.results.findings import Finding
from benchctl.results.result import Result
from benchctl.ui.activity import Activity
from benchctl.ui.board import Board

_PROGRESS_STEP = 0.02
_QUICK, _PACE = 0.05, 10
"""A look that takes more seconds, as in a long series, is made in only one part of the time."""


class PageOperator(Operator):
    """Before each prompt and sweep, it reads from ``session`` how far the run has come."""

    def __init__(self, activity: Activity, session: Path | None = None) -> None:
        self._activity, self._session = activity, session
        self._board = Board()
        self._next_look = 0.0

    def ask(self, instruction: str, redo: str | None) -> Answer | Request:
        stages = self.look()
        due = next((at for at, stage in enumerate(stages) if not stage.take), None)
        # A repeat that is resumed is asked for with the words of the first of its kind.
        words = (one.instruction for one in reversed(stages[: (due or 0) + 1]) if one.instruction)
        connects = due is not None and next(words, "\0") in instruction
        connection = stages[due or 0].connection if connects else None
        if self._session and "inbox" not in self._activity.state:
            inbox = inbox_of(self._session)
            self._activity.update(inbox=inbox and str(inbox))
        return self._prompt("connect", redo, text=instruction, connection=connection)

    def review(self, redo: str) -> Answer | Request:
        self.look()
        return self._prompt("review", redo, text="Everything is measured.")

    def doubt(self, findings: Sequence[Finding], redo: str, standards: bool) -> Answer:
        latest = max(self.look(findings), key=_order)
        text, shown = f"'{redo}' looks wrong.", findings_in_words(findings)
        facts = {"text": text, "findings": shown, "connection": latest.connection}
        answer = self._prompt("doubt", redo, standards, **facts)
        assert isinstance(answer, Answer)
        return answer

    def thermometer(self, instruction: str) -> float:
        self.look()
        reply = self._activity.ask({"kind": "reading", "text": instruction}, [Answer.STOP], float)
        if not isinstance(reply, float):
            raise StoppedError("stopped")
        return reply

    def show(self, result: Result) -> None:
        self._board.add(result)
        if not result.conditions:
            self._activity.update(board=self._board.shown(), check=None)

    def failed(self, sample: str, reason: str) -> None:
        self._board.fail(sample, reason)

    def offer_check(self, reason: str) -> None:
        self._activity.update(check=reason)

    def tell(self, message: str) -> None:
        if message not in (notices := self._activity.state["notices"]):
            self._activity.update(notices=[*notices, message])

    @contextmanager
    def progress(self, label: str) -> Iterator[Progress]:
        shown = -1.0

        def advance(fraction: float) -> None:
            nonlocal shown
            if fraction < 1:  # a sweep that is finished is worth keeping
                self._activity.pause()
            if abs(fraction - shown) >= _PROGRESS_STEP:
                shown = fraction
                self._activity.update(progress={"label": label, "fraction": fraction})

        if (began := time.monotonic()) >= self._next_look:
            self.look()
            took = time.monotonic() - began
            self._next_look = began + _PACE * took * (took > _QUICK)
        advance(0.0)
        yield advance
        self._activity.update(progress=None)

    def look(self, doubts: Sequence[Finding] = ()) -> list[Stage]:
        """Show the session's stages. ``doubts`` are about the latest, and not yet on record."""
        record = None
        with suppress(SessionError):  # it is not begun yet
            record = record_of(self._session) if self._session else None
        stages = record.stages if record else []
        if record and stages:
            latest = max(stages, key=_order)
            shown = (
                replace(s, findings=(*s.findings, *doubts)) if s is latest else s for s in stages
            )
            self._activity.update(
                stages=[*map(stage_json, shown)],
                latest=latest.key if latest.take else None,
                board=self._board.shown(),
                more=more_json(record),
            )
        return stages

    def _prompt(
        self, kind: str, redo: str | None, standards: bool = False, **facts: Any
    ) -> Answer | Request:
        offered = {Answer.CONTINUE: True, Answer.REDO: redo, Answer.ALL: standards}
        allowed = [answer for answer, yes in offered.items() if yes]
        prompt = {"kind": kind, "redo": redo, "requests": kind != "doubt"} | facts
        reply = self._activity.ask(
            prompt, [*allowed, Answer.STOP], () if kind == "doubt" else Request
        )
        assert not isinstance(reply, float)
        if isinstance(reply, Check):
            self._activity.update(check=None)
        return reply


def more_json(record: Record) -> dict[str, Any]:
    """What the form for more measurements needs."""
    slabs = any(sample.thickness for sample in record.sequence.samples.values())
    return {"measured": record.measured, "slabs": slabs, "calibration_age": record.calibration_age}


def stage_json(stage: Stage) -> dict[str, Any]:
    return vars(stage) | {"findings": findings_in_words(stage.findings)}


def _order(stage: Stage) -> int:
    """A capture's file is numbered in the order of taking."""
    number = Path(stage.take or "").name.partition("-")[0]
    return int(number) if number.isdecimal() else 0
