"""Going on after a fault, with an analyser or a temperature controller."""

from collections.abc import Callable
from typing import TypeVar

from benchctl.errors import InstrumentError

Value = TypeVar("Value")


class Reconnecting:
    """Connects before the first action, and again after any that did not end well."""

    def __init__(
        self, connect: Callable[[], None], after_fault: Callable[[InstrumentError, int], None]
    ) -> None:
        """``after_fault`` is given each fault and their count so far. It raises to give up."""
        self._connect, self._after_fault = connect, after_fault
        self.in_step = False

    def attempt(self, action: Callable[[], Value]) -> Value:
        failures = 0
        while True:
            try:
                fresh, self.in_step = not self.in_step, False  # Ctrl-C may leave a reply unread
                if fresh:
                    self._connect()
                value = action()
            except (InstrumentError, OSError) as error:
                failures += 1
                own = error if isinstance(error, InstrumentError) else InstrumentError(str(error))
                self._after_fault(own, failures)
            else:
                self.in_step = True
                return value
