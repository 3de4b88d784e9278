"""The operator, at a page in the browser."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchctl.api.interactive.stages import Stage, record_of
from benchctl.engine.operator import Answer, Operator
from benchctl.errors import SessionError
from benchctl.instruments.waiting import Progress
from benchctl.report.overview import findings_in_words
from benchctl.results.findings import Finding
from benchctl.ui.activity import Activity

_PROGRESS_STEP = 0.02


class PageOperator(Operator):
    """Before each prompt and sweep, it reads from ``session`` how far the run has come."""

    def __init__(self, activity: Activity, session: Path | None = None) -> None:
        self._activity, self._session = activity, session

    def ask(self, instruction: str, redo: str | None) -> Answer:
        stages = self.look()
        due = next((at for at, stage in enumerate(stages) if not stage.take), None)
        # A repeat that is resumed is asked for with the words of the first of its kind.
        words = (one.instruction for one in reversed(stages[: (due or 0) + 1]) if one.instruction)
        connects = due is not None and instruction.endswith(next(words, "\0"))
        connection = stages[due or 0].connection if connects else None
        return self._prompt("connect", redo, text=instruction, connection=connection)

    def review(self, redo: str) -> Answer:
        self.look()
        return self._prompt("review", redo, text="Everything is measured.")

    def doubt(self, findings: Sequence[Finding], redo: str, standards: bool) -> Answer:
        latest = max(self.look(findings), key=_order)
        text, shown = f"'{redo}' looks wrong.", findings_in_words(findings)
        facts = {"text": text, "findings": shown, "connection": latest.connection}
        return self._prompt("doubt", redo, standards, **facts)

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

        self.look()
        advance(0.0)
        yield advance
        self._activity.update(progress=None)

    def look(self, doubts: Sequence[Finding] = ()) -> list[Stage]:
        """Show the session's stages. ``doubts`` are about the latest, and not yet on record."""
        stages: list[Stage] = []
        with suppress(SessionError):  # it is not begun yet
            stages = record_of(self._session).stages if self._session else []
        if stages:
            latest = max(stages, key=_order)
            shown = (
                replace(s, findings=(*s.findings, *doubts)) if s is latest else s for s in stages
            )
            self._activity.update(
                stages=[*map(stage_json, shown)], latest=latest.key if latest.take else None
            )
        return stages

    def _prompt(self, kind: str, redo: str | None, standards: bool = False, **facts: Any) -> Answer:
        allowed = [Answer.CONTINUE, *[Answer.REDO] * bool(redo), *[Answer.ALL] * standards]
        return self._activity.ask({"kind": kind, "redo": redo} | facts, [*allowed, Answer.STOP])


def stage_json(stage: Stage) -> dict[str, Any]:
    return vars(stage) | {"findings": findings_in_words(stage.findings)}


def _order(stage: Stage) -> int:
    """A capture's file is numbered in the order of taking."""
    number = Path(stage.take or "").name.partition("-")[0]
    return int(number) if number.isdecimal() else 0
