"""What every analyser does the same way: configure, read back, sweep, and put things back."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from benchctl.arrays import Complex, Real, two_port
from benchctl.errors import InstrumentError
from benchctl.instruments.scpi import Scpi
from benchctl.spec.driver import Driver
from benchctl.spec.sweep import Sweep
from benchctl.units import show, show_band

S_PARAMETERS = ("S11", "S21", "S12", "S22")
SWITCH_TERMS = ("forward", "reverse")
_MISSING = 9e37
Progress = Callable[[float], None]
"""Told what fraction of a sweep is done."""


@dataclass(frozen=True)
class Settings:
    """The stimulus, as read back."""

    start: float
    stop: float
    points: int
    if_bandwidth: float
    power: float
    averages: int


class Analyser(ABC):
    saved: ClassVar[tuple[str, ...]]
    """Every setting that a run may change, in the order in which they are put back."""

    def __init__(self, scpi: Scpi, driver: Driver) -> None:
        self.scpi, self.driver = scpi, driver
        self._found: dict[str, str] = {}
        self._axis: Real = np.empty(0)
        self._averages = 1

    def identify(self) -> str:
        identity = self.scpi.query("*IDN?")
        if not re.search(self.driver.identity, identity):
            raise InstrumentError(
                f"the bench file says {self.driver.model}, but the instrument says '{identity}'"
            )
        return identity

    def configure(self, sweep: Sweep) -> Settings:
        """Set everything that a capture relies on, without a preset."""
        self.scpi.write("*CLS")
        self._remember()
        self._prepare()
        self._averages = sweep.averages
        wanted = {
            "start": sweep.start,
            "stop": sweep.stop,
            "points": sweep.points,
            "if_bandwidth": sweep.if_bandwidth,
            "power": sweep.power,
            "average_count": sweep.averages,
            "averaging": int(sweep.averages > 1),
            "output": 1,
        }
        for key, value in wanted.items():
            if value is not None:
                self.scpi.write(key, value=f"{value:.15g}")
        settings = self._read_back()
        _require_grid(sweep, settings)
        self._axis = self._block("read_axis")
        return settings

    def use_correction(self, on: bool) -> None:
        try:
            self.scpi.write("correction", value=int(on))
            applied = bool(self._setting("correction"))
        except InstrumentError as error:
            if not on or type(error) is not InstrumentError:
                raise
            applied = False
        if applied != on:
            raise InstrumentError(
                "the analyser has no calibration that covers this sweep; calibrate it at the front "
                "panel, or use a sequence that calibrates in software"
                if on
                else "the analyser would not turn its correction off"
            )

    def capture(
        self, switch_terms: bool, progress: Progress
    ) -> tuple[Real, Complex, Complex | None]:
        """One averaged sweep: frequencies, S, and the switch terms if asked for."""
        expected = self.scpi.number(self.scpi.query("sweep_time")) * 2 * self._averages
        self.scpi.write("clear_average")
        self.scpi.query("*ESR?")
        self._trigger(self._averages)
        self.scpi.write("*OPC")
        self._await_sweep(expected, progress)
        s = two_port(*map(self._trace, S_PARAMETERS))
        terms = None
        if switch_terms:
            forward, reverse = map(self._trace, SWITCH_TERMS)
            terms = two_port(0 * forward, forward, reverse, 0 * reverse)
        self.scpi.check_errors("the end of the sweep")
        return self._axis, s, terms

    def restore(self) -> None:
        for key, value in self._found.items():
            if self.scpi.get(key) != value:
                self.scpi.write(key, value=value)
        if self._found:
            self._remove_traces()

    def _remember(self) -> None:
        self._found = {key: self.scpi.get(key) for key in self.saved}

    @abstractmethod
    def _prepare(self) -> None:
        """Stop sweeping, choose the transfer format and a linear sweep, and add our traces."""

    @abstractmethod
    def _trigger(self, count: int) -> None:
        """Start ``count`` sweeps, and return without waiting."""

    @abstractmethod
    def _select(self, parameter: str) -> None:
        """Make our trace of an S-parameter or switch term the one that is read."""

    @abstractmethod
    def _remove_traces(self) -> None: ...

    def _setting(self, key: str) -> float:
        return self.scpi.number(self.scpi.get(key))

    def _block(self, key: str) -> Real:
        return self.scpi.block(key, byte_order="<")

    def _read_back(self) -> Settings:
        read = self._setting
        averages = int(read("average_count")) if read("averaging") else 1
        return Settings(
            read("start"),
            read("stop"),
            int(read("points")),
            read("if_bandwidth"),
            read("power"),
            averages,
        )

    def _await_sweep(self, expected: float, progress: Progress) -> None:
        began, allowed = time.monotonic(), 2 * expected + 10
        while not int(self.scpi.number(self.scpi.query("*ESR?"))) & 1:
            waited = time.monotonic() - began
            if waited > allowed:
                raise InstrumentError(
                    f"the sweep should take {expected:.3g} s, but was running after {waited:.3g} s"
                )
            progress(min(waited / max(expected, 1e-3), 0.99))
            time.sleep(min(max(expected / 200, 0.002), 0.2))
        progress(1.0)

    def _trace(self, parameter: str) -> Complex:
        self._select(parameter)
        values = self._block("read_trace")
        if len(values) != 2 * len(self._axis):
            raise InstrumentError(
                f"{parameter} has {len(values) // 2} points, not {len(self._axis)}"
            )
        if not (np.abs(values) < _MISSING).all():
            raise InstrumentError(f"the analyser marked points of {parameter} as missing (9.91E37)")
        return values.view(complex)


def _require_grid(sweep: Sweep, got: Settings) -> None:
    ends = ((sweep.start, got.start), (sweep.stop, got.stop))
    moved = any(wanted and abs(value - wanted) > 1 for wanted, value in ends)
    if moved or (sweep.points or got.points) != got.points:
        asked = show_band(sweep.start or got.start, sweep.stop or got.stop)
        raise InstrumentError(
            f"the sequence asks for {sweep.points or got.points} points from {asked}, but the "
            f"analyser set {got.points} from {show(got.start, 'Hz')} to {show(got.stop, 'Hz')}"
        )
