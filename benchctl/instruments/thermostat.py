"""All that the engine asks of a temperature controller. Every value is in °C."""

from abc import ABC, abstractmethod

from benchctl.instruments.waiting import Clock
from benchctl.spec.bench import Bench


class Thermostat(ABC):
    """benchctl keeps to the bench's limits, and calls ``connect`` again after a fault."""

    def __init__(self, bench: Bench, clock: Clock) -> None:
        assert bench.temperature is not None
        self.spec, self.clock = bench.temperature, clock
        self.address, self.timeout = self.spec.address or "", bench.timeout

    @abstractmethod
    def connect(self) -> None:
        """Connect afresh to ``address``, and change nothing."""

    @abstractmethod
    def set(self, celsius: float) -> float:
        """Write the set-point, and return it as it reads back."""

    @abstractmethod
    def start(self) -> None:
        """Turn the control on."""

    @abstractmethod
    def read(self) -> float:
        """The temperature now."""

    def check(self) -> list[str]:
        """Raise if its settings do not suit. Return what it could not be asked about."""
        return []

    def close(self) -> None:  # noqa: B027 - optional
        """End the connection, if there is one."""
