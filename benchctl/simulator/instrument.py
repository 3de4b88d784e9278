"""What all simulated analysers share: the stimulus, sweeps, and the data that they leave."""

import math
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from benchctl.arrays import Complex, Mask, Real, decibels
from benchctl.simulator import grammar
from benchctl.simulator.bench import Reading, SimulatedBench, Stimulus
from benchctl.simulator.faults import Faults
from benchctl.simulator.firmware import Firmware
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.hardware import Hardware
from benchctl.simulator.segments import SegmentTable
from benchctl.simulator.state import State
from benchctl.spec.simulate.analyser import SimulatedAnalyser

_MISSING = 9.91e37
SCALAR_FORMATS: dict[str, Callable[[Complex], Real]] = {
    "MLOG": decibels,
    "MLIN": np.abs,
    "PHAS": lambda trace: np.angle(trace, deg=True),
    "UPH": lambda trace: np.degrees(np.unwrap(np.angle(trace))),
    "REAL": np.real,
    "IMAG": np.imag,
}
_COVERED = {
    "full": [[1, 1], [1, 1]],
    "one-port": [[1, 0], [0, 0]],
    "forward": [[1, 0], [1, 0]],
    "normalised": [[1, 1], [1, 1]],
}
_ALWAYS_STEPPED = 1e3
"""At this IF bandwidth and below, the source steps even if it is told to ramp."""
_FIXTURE_DELAY = 100e-12
_OFF_TUNE = 1e-5


def corrects(state: State) -> Mask:
    """Which of the four S-parameters the channel's calibration covers."""
    return np.array(_COVERED[state.calibration], dtype=bool)


def received(bench: SimulatedBench, stimulus: Stimulus, state: State, lag: float) -> Reading:
    """One sweep. ``lag`` is the delay between the ports, as a share of the sweep's time."""
    reading, frequency = bench.measure(stimulus), stimulus.frequency
    s = reading.s.copy()
    if stimulus.corrected and state.calibration != "full":
        s = np.where(corrects(state), s, bench.measure(replace(stimulus, corrected=False)).s)
    if state.generation == "ANAL" and state.if_bandwidth > _ALWAYS_STEPPED:
        # The receiver has moved on by the time that the wave arrives, so it is off the IF's centre.
        s[:, [1, 0], [0, 1]] /= 1 + 2j * lag * np.ptp(frequency) / state.if_bandwidth
    if state.fixturing or state.networks:
        s *= np.exp(2j * np.pi * frequency * _FIXTURE_DELAY)[:, None, None]
    return replace(reading, s=s * _OFF_TUNE if state.frequency_offset else s)


def _two_thrus(frequency: Real) -> Complex:
    return np.tile(np.eye(4, dtype=complex)[[1, 0, 3, 2]], (len(frequency), 1, 1))


@dataclass
class _Memory:
    """The data that one channel holds."""

    reading: Reading | None = None
    stale: Reading | None = None
    average: Reading | None = None


class Instrument(Firmware):
    users_traces: ClassVar[dict[str, str]]
    """What a previous user might have left on the screen."""

    def __init__(self, model: Hardware, bench: SimulatedBench) -> None:
        super().__init__()
        self.model, self.bench = model, bench
        self.channels = {1: self.preset()}
        self.faults = Faults()
        self.pace = 0.0
        """The share of a sweep's time that really passes."""
        self.wired = (1, 2)
        """The ports that the bench is connected to. The others are open."""
        self.also_wired: tuple[int, ...] = ()
        """Two more, which make up ``four_port`` with them."""
        self.four_port: Callable[[Real], Complex] = _two_thrus
        """Its S at any frequencies. What lies between its first two ports is the bench's to say."""
        self.path_delay = 0.0
        """Seconds from one port to the other, beyond what the receivers are matched for."""
        self.overhead = 0.0
        """Seconds of retrace and band switching in each pass. No stated time includes them."""
        self.has_ratios = True
        """False if the firmware refuses the receiver ratios that give switch terms."""
        self.driven: dict[int, float] = {}
        """The most that each port has put out in any triggered sweep, in dBm."""
        self._memories: dict[int, _Memory] = defaultdict(_Memory)
        SegmentTable(self, model)
        self._add_common_commands()
        self.add_commands()

    @abstractmethod
    def preset(self) -> State: ...

    @abstractmethod
    def add_commands(self) -> None: ...

    def source_of(self, parameter: str) -> int:
        """The port that drives while ``parameter`` is measured."""
        return int(parameter[-1])

    @property
    def all_wired(self) -> tuple[int, ...]:
        return (*self.wired, *self.also_wired)

    @property
    def highest_power(self) -> float:
        return max(self.driven.values(), default=-math.inf)

    @property
    def _memory(self) -> _Memory:
        return self._memories[self.channel]

    def add_channel(self, number: int) -> State:
        """A copy of channel 1, unless it is there already."""
        if number not in self.channels:
            copy = self.channels[number] = deepcopy(self.channels[1])
            copy.traces = {f"{name}_{number}": what for name, what in copy.traces.items()}
            copy.selected = next(iter(copy.traces), "")
        return self.channels[number]

    def arrange(self, wanted: SimulatedAnalyser) -> None:
        self.faults, self.pace = Faults(wanted.faults), wanted.pace
        if wanted.awkward:
            self.leave_awkward()
        for number in range(wanted.channels):
            self.add_channel(number + 1)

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

    def calibrate(self, low: float, high: float, axis: Real | None = None) -> None:
        """As if the user had calibrated at the front panel: on ``axis``, or else evenly."""
        state = self.state
        state.start, state.stop, state.calibrated, state.correction = low, high, (low, high), True
        state.calibrated_axis = np.linspace(low, high, state.points) if axis is None else axis
        state.points, state.calibrated_generation = len(state.calibrated_axis), state.generation

    @property
    def correcting(self) -> bool:
        """True if the channel applies its calibration."""
        return self.state.correction

    def corrects(self, parameter: str) -> bool:
        """True if the calibration applies to a trace of ``parameter``."""
        ports = [int(port) for port in parameter[1:]] if parameter.startswith("S") else []
        if not (self.correcting and ports and set(ports) <= set(self.all_wired)):
            return False
        if not set(ports) <= set(self.wired):
            return self.state.calibration == "full"
        return bool(corrects(self.state)[self.wired.index(ports[0]), self.wired.index(ports[1])])

    def interpolates(self) -> bool:
        known, axis = self.state.calibrated_axis, self.axis()
        return known is not None and (len(known) != len(axis) or np.abs(known - axis).max() > 1)

    def change(self, key: str, value: Any) -> None:
        state = self.state
        if key == "if_bandwidth":
            value = min(step for step in self.model.if_bandwidths if step >= value)
        if key == "correction" and value and not self._covered():
            raise ScpiError(-221)
        if (key, value) == ("sweep_type", "SEGM") and not any(row.on for row in state.segments):
            raise ScpiError(-221)
        unchanged = getattr(state, key) == value
        setattr(state, key, value)
        if key in ("start", "stop", "points", "sweep_type") and not unchanged:
            state.start = min(state.start, value) if key == "stop" else state.start
            state.stop = max(state.stop, state.start)
            state.correction &= self._covered()
            self._memories.pop(self.channel, None)

    def _covered(self) -> bool:
        band, axis = self.state.calibrated, self.axis()
        return band is not None and bool(band[0] - 1 <= axis.min() and axis.max() <= band[1] + 1)

    def axis(self) -> Real:
        state, grid = self.state, self.state.grid
        if state.sweep_type == "SEGM":
            rows = (row for row in state.segments if row.on)
            return np.concatenate([np.linspace(row.start, row.stop, row.points) for row in rows])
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
        """Seconds for one pass, in which one port drives."""
        return len(self.axis()) * (1.0 / self.state.if_bandwidth + 30e-6)

    def passes(self) -> int:
        return max(len(self.sources()), 2)

    def _duration(self, count: int) -> float:
        return count * self.passes() * (self.sweep_time() + self.overhead)

    def port_powers(self) -> tuple[float, ...]:
        return (self.state.power,) * self.model.ports

    def sources(self) -> set[int]:
        """The ports that a sweep drives: each trace's, and both for a full calibration."""
        state = self.state
        needed = set(map(self.source_of, state.traces.values()))
        if state.correction and state.calibration == "full":
            needed.update(self.all_wired)
        return needed - state.sources_off if state.output else set()

    def other_channels_time(self) -> float:
        """Seconds that each sweep waits for its turn."""
        return 0.0

    def trigger(self, count: int) -> None:
        """Start ``count`` sweeps. Until they end, the data are those of the sweep before."""
        self.faults.count_sweep()
        self._memory.stale = self._memory.reading
        if self.faults.strikes("endless-sweep"):
            self.status.busy_for(math.inf)
            return
        for port in self.sources():
            self.driven[port] = max(self.driven.get(port, -math.inf), self.port_powers()[port - 1])
        reading = self._sweep(count)
        if self.faults.strikes("queued-error"):
            self.status.report(ScpiError(-300, "Device-specific error;phase lock lost"))
            reading = replace(reading, s=reading.s * 0.5j)
        if self.faults.strikes("missing-data"):
            reading = replace(reading, s=reading.s.copy())
            reading.s[len(reading.s) // 2, 1, 1] = _MISSING * (1 + 1j)
        if self.faults.strikes("zero-data"):
            reading = Reading(0 * reading.s, 0 * reading.forward, 0 * reading.reverse)
        self._memory.reading = reading
        waiting = count * self.other_channels_time()
        self.bench.sleep(waiting)
        self.status.busy_for(self.pace * (self._duration(count) + waiting))

    def _sweep(self, count: int) -> Reading:
        state, memory = self.state, self._memory
        self.bench.sleep(self._duration(count))
        averages = min(count, state.average_count) if state.averaging else 1
        power = self.port_powers()[self.wired[0] - 1] - self.model.preset_power
        power = (0.0 if self.model.heads else power) if state.output else -120.0
        stimulus = Stimulus(self.axis(), state.if_bandwidth, power, averages, self.correcting)
        reading = received(self.bench, stimulus, state, self.path_delay / self.sweep_time())
        for column, port in enumerate(self.wired):
            if port in state.sources_off:
                reading.s[:, :, column] = 0
        if state.averaging and memory.average is not None:
            kept = (1 - 1 / state.average_count) ** count  # an uncleared average fades slowly
            reading = replace(reading, s=kept * memory.average.s + (1 - kept) * reading.s)
        memory.average = reading if state.averaging else None
        return reading

    @property
    def running_free(self) -> bool:
        state = self.state
        return state.continuous and state.sweep_mode == "CONT" and state.trigger_source == "IMM"

    def reading(self) -> Reading:
        """The last sweep; a fresh one if the analyser is running free."""
        memory = self._memory
        if self.status.busy and memory.stale is not None:
            return memory.stale
        if memory.reading is None or self.running_free:
            memory.reading = self._sweep(1)
        return memory.reading

    def switch_source(self, command: Command, on: bool) -> None:
        off = self.state.sources_off
        (off.discard if on else off.add)(self.port_of(command))

    def port_of(self, command: Command) -> int:
        """The port that a header's second suffix names."""
        if not 1 <= command.suffixes[1] <= self.model.ports:
            raise ScpiError(-114)
        return command.suffixes[1]

    def s_parameter(self, reading: Reading, to: int, source: int) -> Complex:
        if to in self.wired and source in self.wired:
            return reading.s[:, self.wired.index(to), self.wired.index(source)]
        if {to, source} <= set(every := self.all_wired):
            return self.four_port(self.axis())[:, every.index(to), every.index(source)]
        return np.full(len(reading.s), complex(to == source))

    def switch_term(self, reading: Reading, idle: int, source: int) -> Complex:
        """a/b at port ``idle`` while ``source`` drives."""
        if self.model.one_reference:
            return 1 / self.s_parameter(reading, idle, source)
        terms = {self.wired: reading.forward, self.wired[::-1]: reading.reverse}
        return terms.get((source, idle), np.zeros(len(reading.s), dtype=complex))

    def pairs(self, *traces: Complex) -> str | bytes:
        """Whole traces in turn, with the real and imaginary parts of each point together."""
        return self.transfer(np.concatenate(traces).view(float))

    def trace_data(self, command: Command, trace: Complex) -> str | bytes:
        """The selected trace, complex or as it is displayed."""
        shown = self.state.trace_formats.get(self.state.selected, "MLOG")
        kind = grammar.keyword(command.one(), ("SDATa", "FDATa"))
        if kind == "SDAT" or shown not in SCALAR_FORMATS:
            return self.pairs(trace)
        return self.transfer(SCALAR_FORMATS[shown](trace))

    def reset(self) -> None:
        self.channels = {1: self.preset()}
        self._memories.clear()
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
        types = ("LINear", "LOGarithmic", "SEGMent", "POWer", "CW")
        self.on_choice("[SENSe#:]SWEep:TYPE", "sweep_type", *types)
        self.on_switch("[SENSe#:]SWEep:TIME:AUTO", "automatic_time")
        self.on_switch("[SENSe#:]AVERage[:STATe]", "averaging")
        self.on_bare("[SENSe#:]AVERage:CLEar", lambda: setattr(self._memory, "average", None))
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
