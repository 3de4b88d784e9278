"""What all simulated analysers share: dispatch, the error queue, status, stimulus and transfer."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from benchctl.arrays import Real
from benchctl.simulator import grammar
from benchctl.simulator.bench import Reading, SimulatedBench, Stimulus
from benchctl.simulator.grammar import Command, ScpiError

Handler = Callable[[Command], str | bytes | None]
_QUEUE_LENGTH = 100


@dataclass(frozen=True)
class Model:
    """One model's hardware and firmware."""

    identity: str
    frequencies: tuple[float, float]
    most_points: int
    if_bandwidths: tuple[float, ...]
    powers: tuple[float, float]
    preset_power: float


@dataclass
class State:
    """The settings of the one channel."""

    start: float
    stop: float
    if_bandwidth: float
    power: float
    points: int = 201
    sweep_type: str = "LIN"
    averaging: bool = False
    average_count: int = 1
    output: bool = True
    correction: bool = False
    calibrated: tuple[float, float] | None = None
    """The band that the analyser's own calibration covers."""
    continuous: bool = True
    trigger_source: str = "IMM"
    sweep_mode: str = "CONT"
    sweep_count: int = 1
    data_format: str = "ASC"
    byte_order: str = "NORM"
    traces: dict[str, str] = field(default_factory=dict)
    selected: str = ""
    grid: Real | None = None
    """An uneven grid taken from a file, until the stimulus is changed."""


class Instrument(ABC):
    def __init__(self, model: Model, bench: SimulatedBench) -> None:
        self.model, self.bench = model, bench
        self.state = self.preset()
        self.errors: list[ScpiError] = []
        self._event_status = 0
        self._reading: Reading | None = None
        self._handlers: list[tuple[re.Pattern[str], Handler]] = []
        self._add_common_commands()
        self.add_commands()

    @abstractmethod
    def preset(self) -> State: ...

    @abstractmethod
    def add_commands(self) -> None: ...

    @abstractmethod
    def real(self, value: float) -> str:
        """A number as this firmware prints it."""

    @abstractmethod
    def integer(self, value: int) -> str: ...

    def execute(self, message: str) -> bytes | None:
        """Run one line. A command that fails is queued, sends nothing, and ends the line."""
        replies = []
        try:
            for command in grammar.commands(message):
                if (reply := self._dispatch(command)) is not None:
                    replies.append(reply.encode("latin-1") if isinstance(reply, str) else reply)
        except ScpiError as error:
            self.errors[_QUEUE_LENGTH - 1 :] = [
                error if len(self.errors) < _QUEUE_LENGTH else ScpiError(-350)
            ]
            self._event_status |= 32 if -200 < error.code <= -100 else 16
        return b";".join(replies) + b"\n" if replies else None

    def _dispatch(self, command: Command) -> str | bytes | None:
        for pattern, handler in self._handlers:
            if found := pattern.fullmatch(command.header):
                if found.groups() and found[1] not in (None, "", "1"):
                    raise ScpiError(-114)
                return handler(command)
        raise ScpiError(-113)

    def on(self, notation: str, handler: Handler) -> None:
        self._handlers.append((grammar.header_pattern(notation), handler))

    def on_bare(self, notation: str, action: Callable[[], str | bytes | None]) -> None:
        """A command that takes no argument."""

        def handler(command: Command) -> str | bytes | None:
            command.exactly(0)
            return action()

        self.on(notation, handler)

    def on_switch(self, notation: str, key: str) -> None:
        self.on(notation, lambda command: self.change(key, grammar.boolean(command.one())))
        self.on_bare(f"{notation}?", lambda: str(int(getattr(self.state, key))))

    def on_choice(self, notation: str, key: str, *choices: str) -> None:
        self.on(notation, lambda command: self.change(key, grammar.keyword(command.one(), choices)))
        self.on_bare(f"{notation}?", lambda: str(getattr(self.state, key)))

    def on_number(self, notation: str, key: str, lowest: float, highest: float) -> None:
        """A setting that is silently clamped to its range."""
        whole = isinstance(getattr(self.state, key), int)

        def write(command: Command) -> None:
            value = min(max(grammar.number(command.one(), lowest, highest), lowest), highest)
            self.change(key, round(value) if whole else value)

        def read(command: Command) -> str:
            value = getattr(self.state, key)
            if command.arguments:
                value = grammar.number(command.one(), lowest, highest)
            return self.integer(int(value)) if whole else self.real(value)

        self.on(notation, write)
        self.on(f"{notation}?", read)

    def change(self, key: str, value: Any) -> None:
        """Set ``key``, and whatever the firmware changes along with it."""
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
            state.grid = self._reading = None

    def calibrate(self, low: float, high: float) -> None:
        """As if the user had calibrated at the front panel."""
        state = self.state
        state.start, state.stop, state.calibrated, state.correction = low, high, (low, high), True

    def _covered(self) -> bool:
        band = self.state.calibrated
        return band is not None and band[0] <= self.state.start and self.state.stop <= band[1]

    def axis(self) -> Real:
        state = self.state
        if state.grid is not None:
            return state.grid
        if state.sweep_type == "LOG":
            return np.geomspace(state.start, state.stop, state.points)
        stop = state.stop if state.sweep_type == "LIN" else state.start
        return np.linspace(state.start, stop, state.points)

    def sweep_time(self) -> float:
        """Seconds for one direction."""
        return self.state.points * (1.0 / self.state.if_bandwidth + 30e-6)

    def sweep(self, count: int) -> Reading:
        state = self.state
        self.bench.sleep(2 * count * self.sweep_time())
        averages = min(count, state.average_count) if state.averaging else 1
        power = state.power - self.model.preset_power if state.output else -120.0
        stimulus = Stimulus(self.axis(), state.if_bandwidth, power, averages, state.correction)
        self._reading = self.bench.measure(stimulus)
        return self._reading

    def reading(self) -> Reading:
        """The last sweep; a fresh one if the analyser is running free."""
        free = self.state.continuous and self.state.sweep_mode == "CONT"
        return self.sweep(1) if free or self._reading is None else self._reading

    def transfer(self, values: Real) -> str | bytes:
        """Numbers in the current data format."""
        if self.state.data_format == "ASC":
            return ",".join(map(self.real, values.tolist()))
        order = ">" if self.state.byte_order == "NORM" else "<"
        content = values.astype(
            order + ("f8" if self.state.data_format == "64" else "f4")
        ).tobytes()
        length = str(len(content))
        return f"#{len(length)}{length}".encode() + content

    def _add_common_commands(self) -> None:
        self.on_bare("*IDN?", lambda: self.model.identity)
        self.on_bare("*RST", self.reset)
        self.on_bare("*CLS", self._clear_status)
        self.on_bare("*WAI", lambda: None)
        self.on_bare("*OPC", self._complete)
        self.on_bare("*OPC?", lambda: self.integer(1))
        self.on_bare("*ESR?", self._read_event_status)
        self.on_bare("SYSTem:ERRor[:NEXT]?", self._next_error)
        self.on("FORMat[:DATA]", self._set_format)
        self.on_bare("FORMat[:DATA]?", self._format)
        self.on_choice("FORMat:BORDer", "byte_order", "NORMal", "SWAPped")
        model = self.model
        self.on_number("SENSe#:FREQuency:STARt", "start", *model.frequencies)
        self.on_number("SENSe#:FREQuency:STOP", "stop", *model.frequencies)
        self.on_number("SENSe#:SWEep:POINts", "points", 1, model.most_points)
        bandwidths = model.if_bandwidths[0], model.if_bandwidths[-1]
        self.on_number("SENSe#:BANDwidth|BWIDth[:RESolution]", "if_bandwidth", *bandwidths)
        self.on_number("SOURce#:POWer#[:LEVel][:IMMediate][:AMPLitude]", "power", *model.powers)
        self.on_bare("SENSe#:SWEep:TIME?", lambda: self.real(self.sweep_time()))
        self.on_switch("SENSe#:AVERage[:STATe]", "averaging")
        self.on_bare("SENSe#:AVERage:CLEar", lambda: None)

    def reset(self) -> None:
        self.state, self._reading = self.preset(), None

    def _clear_status(self) -> None:
        self.errors.clear()
        self._event_status = 0

    def _complete(self) -> None:
        self._event_status |= 1

    def _read_event_status(self) -> str:
        status, self._event_status = self._event_status, 0
        return self.integer(status)

    def _next_error(self) -> str:
        error = self.errors.pop(0) if self.errors else ScpiError(0, "No error")
        return f'{self.integer(error.code)},"{error.text}"'

    def _set_format(self, command: Command) -> None:
        kind, *size = command.exactly(min(max(len(command.arguments), 1), 2))
        if grammar.keyword(kind, ("ASCii", "REAL")) == "ASC":
            self.state.data_format = "ASC"
        else:
            self.state.data_format = grammar.keyword((size or ["32"])[0].lstrip("+"), ("32", "64"))

    def _format(self) -> str:
        size = self.state.data_format
        return f"ASC,{self.integer(0)}" if size == "ASC" else f"REAL,{self.integer(int(size))}"
