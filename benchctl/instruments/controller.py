"""A bench's temperature controller, kept within its limits and recovered after faults."""

from benchctl import installed
from benchctl.errors import InstrumentError
from benchctl.instruments.reconnecting import Reconnecting
from benchctl.instruments.text_thermostat import TextThermostat
from benchctl.instruments.thermostat import Thermostat
from benchctl.instruments.waiting import Clock
from benchctl.spec.bench import Bench

_ROUNDING = 0.051
"""Some controllers keep a set-point to a tenth of a kelvin."""
_RETRY_PAUSE = 1.0


class Controller:
    def __init__(self, bench: Bench, clock: Clock) -> None:
        assert bench.temperature is not None
        self.spec, self._clock, self._retries = bench.temperature, clock, bench.retries
        added = None if self.spec.driver else installed.find("controller", self.spec.model)
        self._device: Thermostat = (added.thing if added else TextThermostat)(bench, clock)
        self._attempt = Reconnecting(self._device.connect, self._after_fault).attempt
        self._unchecked: list[str] | None = None

    def check(self) -> list[str]:
        """Require its settings to suit, and return what it could not be asked about."""
        if self._unchecked is None:
            self._unchecked = self._attempt(self._device.check)
        return self._unchecked

    def set(self, celsius: float) -> None:
        if problem := self.spec.refusal(celsius):
            raise InstrumentError(problem)
        self.check()

        def set_and_read_back() -> None:
            if not abs((got := self._device.set(celsius)) - celsius) <= _ROUNDING:
                raise InstrumentError(
                    f"it was set to {celsius:g} °C, but keeps {got:g} °C; check its own limits, "
                    "and that its remote control is on"
                )

        self._attempt(set_and_read_back)

    def start(self) -> None:
        self._attempt(self._device.start)

    def read(self) -> float:
        return float(self._attempt(self._device.read))

    def close(self) -> None:
        self._device.close()

    def _after_fault(self, error: InstrumentError, failures: int) -> None:
        if failures > self._retries:
            raise InstrumentError(f"the {self.spec.label}: {error}") from error
        self._clock.sleep(_RETRY_PAUSE)
