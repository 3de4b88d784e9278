"""An oven that lags behind its set-point, and a controller for it on loopback."""

import math
import re
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from benchctl.errors import InputError
from benchctl.simulator.loopback import Listener, answer
from benchctl.spec.simulate.devices import SimulatedOven

ROOM = 25.0
_SAMPLE_LAG = 0.25
"""The sample's time constant, as a share of the oven's."""
_FULL_POWER = 300.0
"""°C, where a heater that is stuck on would take it."""

Dialect = Callable[["Oven", str], str | None]


class Oven:
    """Two lags in a row: from the set-point to the sensor, and from there to the sample."""

    def __init__(self, spec: SimulatedOven, now: Callable[[], float]) -> None:
        self._spec, self._now, self._time = spec, now, now()
        self._sensor = self._sample = self.set_point = ROOM
        self.on = False
        self.fault: str | None = None
        """Once it has struck."""

    def hold(self, celsius: float) -> None:
        """As an operator does with no controller, who waits until it has settled."""
        self._sensor = self._sample = self.set_point = celsius
        self.on = True

    def temperatures(self) -> tuple[float, float]:
        """Of the sensor and of the sample, now."""
        lags, self._time = (self._now() - self._time) / self._spec.lag, self._now()
        goal = self.set_point if self.on and self.fault != "dead-heater" else ROOM
        goal = _FULL_POWER if self.fault == "runaway" else goal
        slow, fast = math.exp(-lags), math.exp(-lags / _SAMPLE_LAG)
        following = (self._sensor - goal) / (1 - _SAMPLE_LAG)
        self._sample = goal + following * slow + (self._sample - goal - following) * fast
        self._sensor = goal + (self._sensor - goal) * slow
        if self.fault is None and self._sensor > self._spec.above:
            self.fault = self._spec.fault
        return self._sensor, self._sample


def _julabo(oven: Oven, command: str) -> str | None:
    lost = oven.fault == "lost-sensor"
    if found := re.fullmatch(r"OUT_SP_00 (-?[\d.]+)", command):
        oven.set_point = float(found[1])
    elif found := re.fullmatch(r"OUT_MODE_05 ([01])", command):
        oven.on = found[1] == "1"
    return {
        "VERSION": "JULABO SIMULATED VERSION 1.0",
        "STATUS": "03 REMOTE START" if oven.on else "02 REMOTE STOP",
        "IN_PV_00": "---.--" if lost else f"{oven.temperatures()[0]:.2f}",
        "IN_SP_00": f"{oven.set_point:.2f}",
        "IN_SP_06": "0",
        "IN_MODE_01": "0",
        "IN_MODE_05": str(int(oven.on)),
    }.get(command)


def _lake_shore(model: str) -> Dialect:
    """Output n is controlled from input n, as the factory sets it."""

    def reply(oven: Oven, command: str) -> str | None:
        word, _, rest = command.partition(" ")
        channel, _, value = rest.partition(",")
        lost = oven.fault == "lost-sensor"
        if word == "SETP":
            oven.set_point = float(value) - 273.15
        elif word == "RANGE":
            oven.on = value != "0"
        return {
            "*IDN?": f"LSCI,MODEL{model},SIMULATED/#######,1.0",
            "KRDG?": f"{0 if lost else oven.temperatures()[0] + 273.15:+.3f}",
            "RDGST?": "128" if lost else "000",
            "SETP?": f"{oven.set_point + 273.15:+.3f}",
            "RANGE?": str(int(oven.on)),
            "RAMP?": "0,+0.0",
            "INTYPE?": "2,1,0,1,1",
            "OUTMODE?": f"1,{channel},0",
        }.get(word)

    return reply


DIALECTS: dict[str, Dialect] = {
    "Julabo": _julabo,
    "Lake Shore 335": _lake_shore("335"),
    "Lake Shore 336": _lake_shore("336"),
}


@contextmanager
def serving(oven: Oven, model: str) -> Iterator[str]:
    """The VISA address of the oven's controller."""
    if model not in DIALECTS:
        raise InputError(f"a dry run cannot simulate the {model}, only: {', '.join(DIALECTS)}")

    def converse(client: socket.socket) -> None:
        unread = b""
        while received := client.recv(4096):
            *lines, unread = re.split(rb"[\r\n]", unread + received)
            for line in filter(None, lines):
                oven.temperatures()
                if oven.fault in ("dropped-link", "lost-link"):
                    oven.fault = "over" if oven.fault == "dropped-link" else oven.fault
                    return
                reply = DIALECTS[model](oven, line.decode("latin-1"))
                answer(client, b"" if reply is None else f"{reply}\r\n".encode())

    listener = Listener(converse)
    listener.start()
    try:
        yield listener.resource
    finally:
        listener.stop()
