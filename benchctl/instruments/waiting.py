"""Waiting for a sweep, with a deadline."""

from collections.abc import Callable
from typing import Protocol

from benchctl.errors import InstrumentError
from benchctl.instruments.scpi import Scpi

Progress = Callable[[float], None]
"""Told what fraction of a sweep is done."""
_OVERHEAD = 0.25
"""Seconds allowed for the retrace and band switches of one pass, which no stated time includes."""


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since 1970."""

    def sleep(self, seconds: float) -> None: ...


def time_allowed(stated: float, passes: int, timeout: float) -> float:
    """Seconds for ``passes``, in each of which one port drives for at most ``stated``."""
    return timeout + passes * (2 * stated + _OVERHEAD)


def overdue(expected: float, waited: float, alone: bool) -> InstrumentError:
    cause = "" if alone else "; if another channel is sweeping, put it in hold"
    return InstrumentError(
        f"the sweep should take {expected:.3g} s, but was running after {waited:.3g} s{cause}"
    )


def await_sweep(
    scpi: Scpi, clock: Clock, expected: float, allowed: float, progress: Progress, alone: bool
) -> None:
    """Poll for the operation-complete bit. ``alone`` is true if no other channel can sweep."""
    scpi.write("*OPC")
    began = clock.now()
    while not int(scpi.number(scpi.query("*ESR?"))) & 1:
        waited = clock.now() - began
        if waited > allowed:
            raise overdue(expected, waited, alone)
        progress(min(waited / max(expected, 1e-3), 0.99))
        clock.sleep(min(max(expected / 200, (waited - expected) / 10, 0.002), 0.2))
    progress(1.0)
