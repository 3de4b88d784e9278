"""What all simulated analysers share: the stimulus, sweeps, and the data that they leave."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from benchctl.arrays import Complex, Real, decibels
from benchctl.simulator import grammar
from benchctl.simulator.bench import Reading, SimulatedBench, Stimulus
from benchctl.simulator.faults import Faults
from benchctl.simulator.firmware import Firmware
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.model import Model, State
from benchctl.spec.simulated_analyser import SimulatedAnalyser

_MISSING = 9.91e37
_FORMATS: dict[str, Callable[[Complex], Real]] = {
    "MLOG": decibels,
    "MLIN": np.abs,
    "PHAS": lambda trace: np.angle(trace, deg=True),
    "UPH": lambda trace: np.degrees(np.unwrap(np.angle(trace))),
    "REAL": np.real,
    "IMAG": np.imag,
}


class Instrument(Firmware):
    users_traces: ClassVar[dict[str, str]]
    """What a previous user might have left on the screen."""

    def __init__(self, model: Model, bench: SimulatedBench) -> None:
        super().__init__()
        self.model, self.bench = model, bench
        self.state = self.preset()
        self.faults = Faults()
        self.pace = 0.0
        """The share of a sweep's time that really passes."""
        self.wired = (1, 2)
        """The ports that the bench is connected to. The others are open."""
        self.highest_power = -math.inf
        """The most that any triggered sweep has put out, in dBm."""
        self._reading: Reading | None = None
        self._stale: Reading | None = None
        self._average: Reading | None = None
        self._add_common_commands()
        self.add_commands()

    @abstractmethod
    def preset(self) -> State: ...

    @abstractmethod
    def add_commands(self) -> None: ...

    def arrange(self, wanted: SimulatedAnalyser) -> None:
        self.faults, self.pace = Faults(wanted.faults), wanted.pace
        if wanted.awkward:
            self.leave_awkward()

    def leave_awkward(self) -> None:
        """Every setting that a careless program would take for granted is the other way."""
        state = self.state
        if state.calibrated is None:
            self.calibrate(state.start, state.stop)
        state.traces |= self.users_traces
        state.selected = next(iter(self.users_traces))
        state.sweep_type, state.trigger_source, state.sweep_count = "CW", "MAN", 3
        state.averaging, state.average_count, state.output = True, 7, False
        state.data_format, state.export_format = "32", "DB"
        state.byte_order = "NORM" if state.byte_order == "SWAP" else "SWAP"
        self.status.report(ScpiError(-113))
        self.status.arm()

    def calibrate(self, low: float, high: float) -> None:
        """As if the user had calibrated at the front panel."""
        state = self.state
        state.start, state.stop, state.calibrated, state.correction = low, high, (low, high), True

    def change(self, key: str, value: Any) -> None:
        state = self.state
        if key == "if_bandwidth":
            value = min(step for step in self.model.if_bandwidths if step >= value)
        if key == "correction" and value and not self._covered():
            raise ScpiError(-221)
        unchanged = getattr(state, key) == value
        setattr(state, key, value)
        if key in ("start", "stop", "points", "sweep_type") and not unchanged:
            state.start = min(state.start, value) if key == "stop" else state.start
            state.stop = max(state.stop, state.start)
            state.correction &= self._covered()
            self._reading = self._stale = self._average = None

    def _covered(self) -> bool:
        band = self.state.calibrated
        return band is not None and band[0] <= self.state.start and self.state.stop <= band[1]

    def axis(self) -> Real:
        state, grid = self.state, self.state.grid
        if state.sweep_type == "LOG":
            return np.geomspace(state.start, state.stop, state.points)
        if state.sweep_type != "LIN":
            return np.full(state.points, state.start)
        if grid is not None and len(grid) == state.points:
            ends = (state.start, state.stop)
            if np.allclose(grid[[0, -1]], ends, rtol=0, atol=1):
                return grid
        return np.linspace(state.start, state.stop, state.points)

    def sweep_time(self) -> float:
        """Seconds for one direction."""
        return self.state.points * (1.0 / self.state.if_bandwidth + 30e-6)

    def port_powers(self) -> tuple[float, ...]:
        return (self.state.power,)

    def trigger(self, count: int) -> None:
        """Start ``count`` sweeps. Until they end, the data are those of the sweep before."""
        self.faults.count_sweep()
        self._stale = self._reading
        if self.faults.strikes("endless-sweep"):
            self.status.busy_for(math.inf)
            return
        if self.state.output:
            self.highest_power = max(self.highest_power, *self.port_powers())
        reading = self._sweep(count)
        if self.faults.strikes("queued-error"):
            self.status.report(ScpiError(-300, "Device-specific error;phase lock lost"))
            reading = replace(reading, s=reading.s * 0.5j)
        if self.faults.strikes("missing-data"):
            reading = replace(reading, s=reading.s.copy())
            reading.s[len(reading.s) // 2, 1, 1] = _MISSING * (1 + 1j)
        self._reading = reading
        self.status.busy_for(self.pace * 2 * count * self.sweep_time())

    def _sweep(self, count: int) -> Reading:
        state = self.state
        self.bench.sleep(2 * count * self.sweep_time())
        averages = min(count, state.average_count) if state.averaging else 1
        power = 0.0 if self.model.heads else state.power - self.model.preset_power
        power = power if state.output else -120.0
        stimulus = Stimulus(self.axis(), state.if_bandwidth, power, averages, state.correction)
        reading = self.bench.measure(stimulus)
        if state.averaging and self._average is not None:
            kept = (1 - 1 / state.average_count) ** count  # an uncleared average fades slowly
            reading = replace(reading, s=kept * self._average.s + (1 - kept) * reading.s)
        self._average = reading if state.averaging else None
        return reading

    def reading(self) -> Reading:
        """The last sweep; a fresh one if the analyser is running free."""
        if self.status.busy and self._stale is not None:
            return self._stale
        free = self.state.continuous and self.state.sweep_mode == "CONT"
        if self._reading is None or (free and self.state.trigger_source == "IMM"):
            self._reading = self._sweep(1)
        return self._reading

    def s_parameter(self, reading: Reading, to: int, source: int) -> Complex:
        if to in self.wired and source in self.wired:
            return reading.s[:, self.wired.index(to), self.wired.index(source)]
        return np.full(len(reading.s), complex(to == source))

    def switch_term(self, reading: Reading, idle: int, source: int) -> Complex:
        """a/b at port ``idle`` while ``source`` drives."""
        terms = {self.wired: reading.forward, self.wired[::-1]: reading.reverse}
        return terms.get((source, idle), np.zeros(len(reading.s), dtype=complex))

    def pairs(self, *traces: Complex) -> str | bytes:
        """Whole traces in turn, with the real and imaginary parts of each point together."""
        return self.transfer(np.concatenate(traces).view(float))

    def trace_data(self, command: Command, trace: Complex) -> str | bytes:
        """The selected trace, complex or as it is displayed."""
        shown = self.state.trace_formats.get(self.state.selected, "MLOG")
        kind = grammar.keyword(command.one(), ("SDATa", "FDATa"))
        if kind == "SDAT" or shown not in _FORMATS:
            return self.pairs(trace)
        return self.transfer(_FORMATS[shown](trace))

    def reset(self) -> None:
        self.state = self.preset()
        self._reading = self._stale = self._average = None
        self.status.busy_for(0)

    def _add_common_commands(self) -> None:
        model = self.model
        self.on_bare("*IDN?", lambda: model.identity)
        self.on_bare("*RST", self.reset)
        self.on_bare("SYSTem:PRESet", self._preset_keeping_format)
        self.on_number("[SENSe#:]FREQuency:STARt", "start", *model.frequencies)
        self.on_number("[SENSe#:]FREQuency:STOP", "stop", *model.frequencies)
        self.on_number("[SENSe#:]SWEep:POINts", "points", 1, model.most_points)
        bandwidths = model.if_bandwidths[0], model.if_bandwidths[-1]
        self.on_number("[SENSe#:]BANDwidth|BWIDth[:RESolution]", "if_bandwidth", *bandwidths)
        self.on_choice("[SENSe#:]SWEep:TYPE", "sweep_type", "LINear", "LOGarithmic", "POWer", "CW")
        self.on_switch("[SENSe#:]SWEep:TIME:AUTO", "automatic_time")
        self.on_switch("[SENSe#:]AVERage[:STATe]", "averaging")
        self.on_bare("[SENSe#:]AVERage:CLEar", lambda: setattr(self, "_average", None))
        self.on("CALCulate#:FORMat", self._set_trace_format)
        self.on_bare(
            "CALCulate#:FORMat?", lambda: self.state.trace_formats.get(self.state.selected, "MLOG")
        )

    def _preset_keeping_format(self) -> None:
        before = self.state
        self.reset()
        self.state.data_format, self.state.byte_order = before.data_format, before.byte_order

    def _set_trace_format(self, command: Command) -> None:
        scalar = ("MLOGarithmic", "MLINear", "PHASe", "UPHase", "REAL", "IMAGinary")
        shown = grammar.keyword(command.one(), (*scalar, "POLar", "SMITh", "COMPlex"))
        self.state.trace_formats[self.state.selected] = shown
