"""All that the engine asks of an analyser: identify, set up, sweep, put back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from benchctl.arrays import Complex, Real
from benchctl.errors import InstrumentError
from benchctl.instruments.settings import Settings, UnsuitableError
from benchctl.instruments.waiting import Clock, Progress
from benchctl.spec.base import Power
from benchctl.spec.bench import Bench
from benchctl.spec.driver import Driver
from benchctl.spec.sweep import Sweep


class NoSwitchTermsError(InstrumentError):
    """The analyser cannot measure them, or does not know the driver file's names for them."""


class QuestionError(UnsuitableError):
    """The sweep can go on once the operator has done what the message asks."""


class Stimulus(Sweep):
    """The sweep to set. What is None stays as the analyser has it."""

    power_2: Power | None = None


@dataclass(frozen=True)
class Wanted:
    """What one capture must hold."""

    corrected: bool
    """True for the analyser's own calibration, and false for raw data."""
    ports: int = 2
    switch_terms: bool = False
    in_part: bool = False
    """True if a calibration that corrects only some of the parameters will do."""
    frequency: Real | None = None
    """That of the session's other captures, if it has any."""


@dataclass(frozen=True)
class Reading:
    """One sweep: frequencies in Hz, and a matrix of S-parameters for each."""

    frequency: Real
    s: Complex
    switch_terms: tuple[Complex, Complex] | None = None
    """Forward (a2/b2, while port 1 drives) and reverse (a1/b1)."""
    state: Mapping[str, Any] = field(default_factory=dict)
    """Anything else for the session to record with it, as JSON can hold it."""


@dataclass(frozen=True)
class Place:
    """What an instrument is given to work with."""

    bench: Bench
    driver: Driver
    clock: Clock
    tell: Callable[[str], None]
    ports: tuple[int, ...]


class Analyser(ABC):
    """A subclass needs only the four abstract methods.

    After an ``InstrumentError`` or an ``OSError`` the engine calls ``identify`` and ``set_up``
    again, and repeats the sweep. An ``UnsuitableError`` ends the run at once.
    """

    gives_switch_terms = False
    """If not, none are asked for, and a calibration that needs them says so."""

    def __init__(self, place: Place) -> None:
        self.bench, self.driver, self.clock = place.bench, place.driver, place.clock
        self.tell, self.ports = place.tell, place.ports
        self.found: dict[str, str] = {}
        """What ``put_back`` needs. The session records it, in case the run is killed."""
        self.transcript: list[str] = []
        """Lines for the session's log, which empties it."""

    @abstractmethod
    def identify(self) -> str:
        """Connect afresh to ``bench.address``, change nothing, and say which unit this is."""

    @abstractmethod
    def set_up(self, sweep: Stimulus) -> Settings | None:
        """Note in ``found`` what will change, set the sweep, and read it back if that can be."""

    @abstractmethod
    def sweep(self, wanted: Wanted, progress: Progress) -> Reading:
        """Make one fresh sweep. ``progress`` takes the fraction that is done."""

    @abstractmethod
    def put_back(self) -> None:
        """Leave the analyser as it was found."""

    def close(self) -> None:  # noqa: B027 - this and what follows are optional
        """End the connection, if there is one."""

    def release(self) -> None:  # noqa: B027
        """Give the front panel to the operator, until the next capture."""

    def connect(self, expected: str) -> str:
        """``identify``, and insist on the ``expected`` unit if there is one."""
        identity = self.identify()
        if expected not in ("", identity):
            raise UnsuitableError(
                f"the measurements so far were made with '{expected}', but the instrument "
                f"at {self.bench.address} is '{identity}'"
            )
        return identity

    def inherit(self, found: Mapping[str, str]) -> None:
        """Take over what a run that was killed would have put back."""
        self.found.update(found)

    def prompt(self, key: str, instruction: str | None) -> str | None:
        """What to ask of the operator before the capture ``key``. It is about to be shown."""
        return instruction

    def prepare(self, wanted: Wanted) -> dict[str, Any]:
        """Refuse a capture that cannot be made, or give the state that bears on its data."""
        return {"unchecked": ["state"]}

    def corrects(self, ports: int) -> bool:
        """True if the analyser is known to have a calibration of its own, which is on."""
        return False

    def explain(self, error: InstrumentError) -> str:
        """Words to add to a fault's message."""
        return ""

    @property
    def changed(self) -> bool:
        """False if ``put_back`` is known to have nothing to do."""
        return True

    @property
    def still_to_restore(self) -> str:
        """For the operator, if ``put_back`` has failed."""
        return "; ".join(f"{key} {value}" for key, value in self.found.items()) or "its settings"
