"""The person at the bench, and the clock on the wall, as services that the engine is given."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from typing import Protocol

from benchctl.instruments.analyser import Progress


class Answer(Enum):
    CONTINUE = "continue"
    REDO = "redo"
    STOP = "stop"


class Operator:
    """Agrees to everything and shows nothing. Subclass it to involve a person."""

    def ask(self, instruction: str, redo: str | None) -> Answer:
        """Have ``instruction`` carried out. ``redo`` names what may be measured again instead."""
        return Answer.CONTINUE

    def review(self, redo: str) -> Answer:
        """The last chance to measure ``redo`` again."""
        return Answer.CONTINUE

    def tell(self, message: str) -> None:
        """Something worth knowing that needs no answer."""

    @contextmanager
    def progress(self, label: str) -> Iterator[Progress]:
        yield lambda fraction: None


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since 1970."""

    def sleep(self, seconds: float) -> None: ...


class WallClock:
    def now(self) -> float:
        return time.time()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)
