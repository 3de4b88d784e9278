"""What the bench is doing. It runs on a thread of the server's, and pages only look and answer."""

import contextvars
import secrets
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from types import UnionType
from typing import Any

from benchctl.engine.operator import Answer
from benchctl.engine.requests import Request
from benchctl.errors import BenchctlError, InputError, StoppedError
from benchctl.text import printable
from benchctl.ui.shelf import GoneError

Reply = Answer | Request | float
"""A number is a thermometer's reading."""


@dataclass
class _Question:
    id: str
    allowed: list[Answer]
    others: type | UnionType | tuple[()]
    answer: Reply | None = None


class Activity:
    """One job at a time, since there is one analyser. ``state`` is all that a page shows of it."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._state: dict[str, Any] = {"version": 0, "kind": None, "running": False}
        self._question: _Question | None = None
        self._thread: threading.Thread | None = None
        self._closed = False

    @property
    def state(self) -> dict[str, Any]:
        """Never changed in place."""
        return self._state

    def start(self, kind: str, work: Callable[[], object], **facts: Any) -> None:
        with self._changed:
            if self._state["running"] or self._closed:
                raise InputError("the bench is in use; stop what it is doing first")
            self._reset(kind=kind, id=secrets.token_hex(8), running=True, notices=[], **facts)
            context = contextvars.copy_context()  # it holds which files may be read
            self._thread = threading.Thread(target=context.run, args=(self._carry_out, work))
            self._thread.start()

    def update(self, **facts: Any) -> None:
        with self._changed:
            self._state = self._state | facts | {"version": self._state["version"] + 1}
            self._changed.notify_all()

    def ask(
        self,
        prompt: dict[str, Any],
        allowed: list[Answer],
        others: type | UnionType | tuple[()] = (),
    ) -> Reply:
        """Show ``prompt`` on every page, and wait for the first answer: one that is
        ``allowed``, or of the type ``others``."""
        question = _Question(secrets.token_hex(8), allowed, others)
        with self._changed:
            self._question = question
            shown = prompt | {"id": question.id, "answers": [one.value for one in allowed]}
            self.update(prompt=shown)
            self._changed.wait_for(
                lambda: question.answer is not None or self._state.get("stopping")
            )
            self._question = None
            self.update(prompt=None)
        return Answer.STOP if question.answer is None else question.answer

    def answer(self, prompt: str, answer: Reply) -> None:
        """A prompt takes one answer, so a second tab or a late click does nothing."""
        with self._changed:
            question = self._question
            if question is None or question.id != prompt or question.answer is not None:
                raise GoneError("that prompt was already answered")
            if answer not in question.allowed and not isinstance(answer, question.others):
                said = f"'{answer.value}'" if isinstance(answer, Answer) else "that"
                raise InputError(f"{said} is not an answer to this prompt")
            question.answer = answer
            self.update(prompt=None)

    def stop(self, job: str) -> None:
        """As Ctrl-C does. It is no error if ``job`` has ended, and a later one is left alone."""
        with self._changed:
            if self._state["running"] and self._state["id"] == job:
                self.update(stopping=True)

    def dismiss(self, job: str) -> None:
        """Forget ``job``, if it has ended."""
        with self._changed:
            if not self._state["running"] and self._state.get("id") == job:
                self._reset(kind=None, running=False)

    def pause(self, seconds: float = 0.0) -> None:
        """For the job to call now and then. It raises if the job is to stop."""
        with self._changed:
            if self._changed.wait_for(lambda: self._state.get("stopping"), seconds):
                raise StoppedError("stopped")

    def close(self) -> None:
        """Stop, and wait until the analyser is as it was found."""
        with self._changed:
            self._closed = True
            self.stop(self._state.get("id", ""))
        if self._thread is not None:
            self._thread.join()

    def _reset(self, **facts: Any) -> None:
        self._state = facts | {"version": self._state["version"] + 1}

    def _carry_out(self, work: Callable[[], object]) -> None:
        ending, reason = "finished", ""
        try:
            work()
        except StoppedError:
            ending = "stopped"
        except (BenchctlError, OSError) as error:
            ending, reason = "failed", str(error)
            with suppress(OSError):  # no page may be open, and a heater may be on
                print(printable(reason), file=sys.stderr, flush=True)
        except Exception as error:  # a page must not wait for ever on a thread that has died
            traceback.print_exc()
            ending, reason = "failed", f"an error in benchctl itself: {error!r}"
        self.update(running=False, ending=ending, reason=reason, prompt=None, progress=None)
