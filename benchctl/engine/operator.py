"""The person at the bench, and the clock on the wall, as services that the engine is given."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import Enum

from benchctl.engine.requests import Request
from benchctl.instruments.waiting import Progress
from benchctl.results.findings import Finding
from benchctl.results.result import Result


class Answer(Enum):
    """What an ``Operator`` replies to a prompt."""

    CONTINUE = "continue"
    REDO = "redo"
    STOP = "stop"
    ALL = "all"
    """Measure every standard of the calibration again."""


class Operator:
    """Agrees to everything and shows nothing. Subclass it to involve a person."""

    def ask(self, instruction: str, redo: str | None) -> Answer | Request:
        """Have ``instruction`` carried out. ``redo`` names what may be measured again instead."""
        return Answer.CONTINUE

    def review(self, redo: str) -> Answer | Request:
        """The last chance to measure ``redo`` again."""
        return Answer.CONTINUE

    def doubt(self, findings: Sequence[Finding], redo: str, standards: bool) -> Answer | None:
        """``redo`` looks wrong. None means that nobody was there to judge.

        ``standards`` is true if ``Answer.ALL`` is on offer.
        """
        return None

    def thermometer(self, instruction: str) -> float | None:
        """The sample's temperature in °C, if the bench has no controller. None if nobody knows."""
        return None

    def show(self, result: Result) -> None:
        """A sample has just been measured or amended. It is what a replay would give now."""

    def failed(self, sample: str, reason: str) -> None:
        """In place of ``show``, if the analysis failed. The run goes on."""
        self.tell(f"'{sample}' is recorded, but has no result: {reason}")

    def offer_check(self, reason: str) -> None:
        """The calibration is worth verifying."""
        self.tell(reason)

    def tell(self, message: str) -> None:
        """Something worth knowing that needs no answer."""

    @contextmanager
    def progress(self, label: str) -> Iterator[Progress]:
        yield lambda fraction: None

    @contextmanager
    def analysing(self) -> Iterator[None]:
        """Around the analysis at the end of a run, which can take long."""
        yield


class WallClock:
    def now(self) -> float:
        return time.time()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)
