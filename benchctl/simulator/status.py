"""The IEEE 488.2 error queue and status registers, and the sweep that they wait for."""

import math
import time

from benchctl.simulator.grammar import ScpiError

_QUEUE_LENGTH = 100
_OPERATION_COMPLETE, _DEVICE_ERROR, _EXECUTION_ERROR, _COMMAND_ERROR = 1, 8, 16, 32
_ERROR_QUEUED, _EVENT_SUMMARY, _SERVICE_REQUEST = 4, 32, 64


class Status:
    def __init__(self) -> None:
        self.errors: list[ScpiError] = []
        self.event_enable = self.service_enable = 0
        self._events, self._armed, self._busy_until = 0, False, 0.0

    def report(self, error: ScpiError) -> None:
        full = len(self.errors) >= _QUEUE_LENGTH
        self.errors[_QUEUE_LENGTH - 1 :] = [ScpiError(-350) if full else error]
        kinds = {1: _COMMAND_ERROR, 2: _EXECUTION_ERROR}
        self._events |= kinds.get(-error.code // 100, _DEVICE_ERROR)

    def next_error(self) -> ScpiError:
        return self.errors.pop(0) if self.errors else ScpiError(0, "No error")

    def clear(self) -> None:
        self.errors.clear()
        self._events, self._armed = 0, False

    def busy_for(self, seconds: float) -> None:
        """Start an overlapped operation, in place of any that is running."""
        self._busy_until = time.monotonic() + seconds

    @property
    def busy(self) -> bool:
        return time.monotonic() < self._busy_until

    def wait(self) -> bool:
        """Sit out the operation. False, at once, if it will never end."""
        if math.isinf(self._busy_until):
            return False
        while self.busy:
            time.sleep(0.005)
        return True

    def arm(self) -> None:
        """``*OPC``."""
        self._armed = True

    def read_events(self) -> int:
        events, self._events = self._events_now(), 0
        return events

    def status_byte(self) -> int:
        byte = _ERROR_QUEUED if self.errors else 0
        if self._events_now() & self.event_enable:
            byte |= _EVENT_SUMMARY
        return byte | _SERVICE_REQUEST if byte & self.service_enable else byte

    def _events_now(self) -> int:
        if self._armed and not self.busy:
            self._events, self._armed = self._events | _OPERATION_COMPLETE, False
        return self._events
