"""A sequence as a flat list of tasks: what the engine runs, and what a session should hold."""

from dataclasses import dataclass
from typing import ClassVar, Literal


@dataclass(frozen=True)
class Device:
    """What is between the ports. A dry run connects its simulated twin."""

    one_port: ClassVar[bool] = False
    """True if it is on port 1 alone."""


@dataclass(frozen=True)
class Thru(Device):
    """A length of the empty line; zero if the ports are joined directly."""

    length: float = 0.0


@dataclass(frozen=True)
class Reflect(Device):
    """The same short or open on each port, ``offset`` behind the reference plane."""

    kind: Literal["short", "open"] = "short"
    offset: float = 0.0


@dataclass(frozen=True)
class Holder(Device):
    """The sample holder; empty if ``sample`` is None."""

    sample: str | None


@dataclass(frozen=True)
class Hold:
    """What a sweep of a series waits for."""

    after: float | None
    """Seconds from the start of the sweep before; None for the first at its temperature."""
    celsius: float | None
    within: float
    settle: float
    timeout: float


@dataclass(frozen=True)
class Capture:
    """One recorded sweep."""

    name: str
    """Unique within its step."""
    device: Device
    instruction: str | None
    """What to ask of the operator first; None if nothing changes from the last capture."""
    switch_terms: bool = False
    """They can only be measured through something that transmits."""
    antenna: float = 0.0
    """How far behind its measuring position port 2's antenna must be."""
    hold: Hold | None = None
    narrow: str | None = None
    """A parameter, such as ``S21``, whose resonances each get a narrow sweep as well."""


@dataclass(frozen=True)
class Message:
    text: str


MOVE_BACK = Message("Move port 2's antenna and lens back to their measuring position.")


@dataclass(frozen=True)
class Pause:
    seconds: float


Action = Capture | Message | Pause


@dataclass(frozen=True)
class Task:
    step: int
    action: Action
    corrected: bool
    """True if the analyser applies its own calibration."""

    @property
    def antenna(self) -> float:
        return self.action.antenna if isinstance(self.action, Capture) else 0.0

    @property
    def celsius(self) -> float | None:
        hold = self.action.hold if isinstance(self.action, Capture) else None
        return hold.celsius if hold else None

    @property
    def capture(self) -> Capture:
        """The action of a task that is known to be a capture."""
        assert isinstance(self.action, Capture)
        return self.action

    @property
    def key(self) -> str:
        """Names a capture in a session."""
        return capture_key(self.step, self.capture.name)


def capture_key(step: int, name: str) -> str:
    return f"{step}/{name}"


def capture_name(key: str) -> str:
    return key.partition("/")[2]
