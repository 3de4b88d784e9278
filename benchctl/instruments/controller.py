"""A temperature controller. Every value is in °C, and whatever is set is read back."""

import math
import re
from collections.abc import Callable
from typing import TypeVar

from benchctl.errors import InstrumentError
from benchctl.instruments.link import Link, NoReplyError
from benchctl.instruments.waiting import Clock
from benchctl.spec.temperature import TemperatureControl
from benchctl.units import ZERO_CELSIUS

Value = TypeVar("Value")
_ROUNDING = 0.051
"""Some controllers keep a set-point to a tenth of a kelvin."""
_RETRY_PAUSE = 1.0


class Controller:
    def __init__(self, spec: TemperatureControl, link: Link, clock: Clock, retries: int) -> None:
        self.spec, self._driver, self._link = spec, spec.driver, link
        self._clock, self._retries = clock, retries
        self._zero = ZERO_CELSIUS if self._driver.kelvin else 0.0
        self._in_step = False
        self._unchecked: list[str] | None = None

    def check(self) -> list[str]:
        """Require its settings to suit, and return what it could not be asked about."""
        if self._unchecked is None:
            self._unchecked = self._attempt(lambda: self._require("connected"))
        return self._unchecked

    def set(self, celsius: float) -> None:
        if problem := self.spec.refusal(celsius):
            raise InstrumentError(problem)
        self.check()

        def set_and_read_back() -> None:
            value = f"{celsius + self._zero:.2f}"
            self._write(self._driver.commands.set.replace("{value}", value))
            if abs((got := self._celsius(self._driver.commands.set_point)) - celsius) > _ROUNDING:
                raise InstrumentError(
                    f"it was set to {celsius:g} °C, but keeps {got:g} °C; check its own limits, "
                    "and that its remote control is on"
                )

        self._attempt(set_and_read_back)

    def start(self) -> None:
        def start_and_check() -> None:
            self._write(self._driver.commands.start)
            self._require("started")

        self._attempt(start_and_check)

    def read(self) -> float:
        def checked() -> float:
            self._require("read")
            return self._celsius(self._driver.commands.read)

        return self._attempt(checked)

    def close(self) -> None:
        self._link.close()

    def _attempt(self, action: Callable[[], Value]) -> Value:
        """``action()``, on a fresh link after each fault, a bounded number of times."""
        failures = 0
        while True:
            try:
                fresh, self._in_step = not self._in_step, False  # Ctrl-C may leave a reply unread
                if fresh:
                    self._connect()
                value = action()
            except InstrumentError as error:
                failures += 1
                if failures > self._retries:
                    raise InstrumentError(f"the {self._driver.model}: {error}") from error
                self._clock.sleep(_RETRY_PAUSE)
            else:
                self._in_step = True
                return value

    def _connect(self) -> None:
        self._link.open()
        identity = self._query(self._driver.commands.identify)
        if not re.search(self._driver.identity, identity):
            raise InstrumentError(f"another instrument is at its address: '{identity}'")

    def _require(self, when: str) -> list[str]:
        unanswered = []
        for check in (one for one in self._driver.checks.values() if one.when == when):
            try:
                reply = self._query(check.query)
            except NoReplyError:
                if not check.optional:
                    raise
                unanswered.append(check.problem)
                self._connect()
                continue
            if not re.match(self._filled(check.reply), reply):
                raise InstrumentError(
                    f"{check.problem} ('{self._filled(check.query)}' gave '{reply}')"
                )
        return unanswered

    def _celsius(self, query: str) -> float:
        reply = self._query(query)
        try:
            celsius = round(float(reply) - self._zero, 6)
        except ValueError:
            celsius = math.nan
        if not -ZERO_CELSIUS < celsius < math.inf:
            raise InstrumentError(
                f"'{self._filled(query)}' gave '{reply}', which is no temperature; check the sensor"
            )
        return celsius

    def _write(self, command: str) -> None:
        self._link.send(self._filled(command))
        self._clock.sleep(self._driver.pause)

    def _query(self, query: str) -> str:
        self._link.send(self._filled(query))
        # Some answer a command with an empty line, which then comes first.
        return self._link.read_line().strip() or self._link.read_line().strip()

    def _filled(self, text: str) -> str:
        words = self.spec.model_dump(include={"input", "output", "heater_range"})
        words["input_number"] = "ABCD".index(self.spec.input) + 1
        for key, word in words.items():
            text = text.replace(f"{{{key}}}", str(word))
        return text
