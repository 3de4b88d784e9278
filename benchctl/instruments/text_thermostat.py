"""A temperature controller that takes lines of text, in the words of its driver file."""

import math
import re

from benchctl.errors import InstrumentError
from benchctl.instruments.link import NoReplyError, VisaLink
from benchctl.instruments.scpi import filled
from benchctl.instruments.thermostat import Thermostat
from benchctl.instruments.waiting import Clock
from benchctl.spec.bench import Bench
from benchctl.units import ZERO_CELSIUS

_TERMINATIONS = {"CR": "\r", "LF": "\n", "CRLF": "\r\n"}


class TextThermostat(Thermostat):
    def __init__(self, bench: Bench, clock: Clock) -> None:
        super().__init__(bench, clock)
        assert self.spec.driver is not None
        self._driver = driver = self.spec.driver
        self._placeholders = self.spec.model_dump(include={"input", "output", "heater_range"})
        self._placeholders["input_number"] = "ABCD".index(self.spec.input) + 1
        self._zero = ZERO_CELSIUS if driver.kelvin else 0.0
        serial = driver.serial.model_dump() if driver.serial else {}
        ending = _TERMINATIONS[driver.termination]
        self._link = VisaLink(self.address, bench.backend, bench.timeout, ending, serial)

    def connect(self) -> None:
        self._link.open()
        identity = self._query(self._driver.commands.identify)
        if not re.search(self._driver.identity, identity):
            raise InstrumentError(f"another instrument is at its address: '{identity}'")

    def check(self) -> list[str]:
        return self._require("connected")

    def set(self, celsius: float) -> float:
        self._write(self._driver.commands.set.replace("{value}", f"{celsius + self._zero:.2f}"))
        return self._celsius(self._driver.commands.set_point)

    def start(self) -> None:
        self._write(self._driver.commands.start)
        self._require("started")

    def read(self) -> float:
        self._require("read")
        return self._celsius(self._driver.commands.read)

    def close(self) -> None:
        self._link.close()

    def _require(self, when: str) -> list[str]:
        unanswered = []
        for check in (one for one in self._driver.checks.values() if one.when == when):
            try:
                reply = self._query(check.query)
            except NoReplyError:
                if not check.optional:
                    raise
                unanswered.append(check.problem)
                self.connect()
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
        self.clock.sleep(self._driver.pause)

    def _query(self, query: str) -> str:
        self._link.send(self._filled(query))
        # Some answer a command with an empty line, which then comes first.
        return self._link.read_line().strip() or self._link.read_line().strip()

    def _filled(self, text: str) -> str:
        return filled(text, self._placeholders)
