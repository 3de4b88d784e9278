"""What all SCPI firmware shares: dispatch, settings, status commands and data transfer."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, ClassVar

from benchctl.arrays import Real
from benchctl.simulator import grammar
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.state import State
from benchctl.simulator.status import Status

Reply = str | bytes | None
Handler = Callable[[Command], Reply]


class Firmware(ABC):
    clamps: ClassVar[bool]
    """True if a value out of range is silently clamped, false if it is refused."""
    plus_sign: ClassVar[bool] = True
    """True if it prints a whole number with its sign, as in ``+1``."""
    length_digits: ClassVar[int] = 1
    """The fewest in the header of a binary block."""
    shared: ClassVar[tuple[str, ...]] = ("output", "data_format", "byte_order")
    """The settings that belong to the whole instrument."""

    def __init__(self) -> None:
        self.status = Status()
        self.channels: dict[int, State] = {}
        self.channel = 1
        """The one that the command in hand addresses."""
        self.remote = False
        """Any message locks the front panel."""
        self._handlers: list[tuple[re.Pattern[str], Handler]] = []
        self._look_up = lru_cache(maxsize=1000)(self._search)
        self._add_status_commands()
        self.on("FORMat[:DATA]", self._set_format)
        self.on_bare("FORMat[:DATA]?", self._format)
        self.on_choice("FORMat:BORDer", "byte_order", "NORMal", "SWAPped")

    @property
    def state(self) -> State:
        return self.channels[self.channel]

    @contextmanager
    def addressing(self, channel: int) -> Iterator[None]:
        if channel not in self.channels:
            raise ScpiError(-114)
        before = self.channel
        self._turn_to(channel)
        try:
            yield
        finally:
            self._turn_to(before)

    def _turn_to(self, channel: int) -> None:
        if channel == self.channel:
            return
        for key in self.shared:
            setattr(self.channels[channel], key, getattr(self.state, key))
        self.channel = channel

    def lack(self, *headers: str) -> None:
        """Be a firmware that does not know these headers."""
        self._handlers = [
            entry for entry in self._handlers if not any(map(entry[0].fullmatch, headers))
        ]
        self._look_up.cache_clear()

    @abstractmethod
    def real(self, value: float) -> str:
        """A number as this firmware prints it."""

    def integer(self, value: int) -> str:
        return f"{value:+d}" if self.plus_sign else str(value)

    @abstractmethod
    def change(self, key: str, value: Any) -> None:
        """Set ``key``, and whatever the firmware changes along with it."""

    def describe(self, error: ScpiError, message: str) -> ScpiError:
        """The entry that the queue gets when ``message`` causes ``error``."""
        return error

    def execute(self, message: str) -> bytes | None:
        """Run one line. A command that fails is queued, sends nothing, and ends the line."""
        replies, self.remote = [], True
        try:
            for command in grammar.commands(message):
                if (reply := self.dispatch(command)) is not None:
                    replies.append(reply.encode("latin-1") if isinstance(reply, str) else reply)
        except ScpiError as error:
            self.status.report(self.describe(error, message))
        return b";".join(replies) + b"\n" if replies else None

    def dispatch(self, command: Command) -> Reply:
        handler, suffixes = self._look_up(command.header)
        of_channel = suffixes and not command.header.startswith("DISP")
        with self.addressing(suffixes[0] if of_channel else 1):
            return handler(Command(command.header, command.arguments, suffixes))

    def _search(self, header: str) -> tuple[Handler, tuple[int, ...]]:
        """The first handler that takes ``header``, and the header's numeric suffixes."""
        for pattern, handler in self._handlers:
            if found := pattern.fullmatch(header):
                return handler, tuple(int(digits or 1) for digits in found.groups())
        raise ScpiError(-113)

    def on(self, notation: str, handler: Handler) -> None:
        self._handlers.append((grammar.header_pattern(notation), handler))

    def on_bare(self, notation: str, action: Callable[[], Reply]) -> None:
        """A command that takes no argument."""

        def handler(command: Command) -> Reply:
            command.exactly(0)
            return action()

        self.on(notation, handler)

    def on_ignored(self, notation: str, count: int = 1) -> None:
        """A command that changes nothing that is simulated, such as the screen."""

        def handler(command: Command) -> None:
            command.exactly(count)

        self.on(notation, handler)

    def on_switch(self, notation: str, key: str) -> None:
        self.on(notation, lambda command: self.change(key, grammar.boolean(command.one())))
        self.on_bare(f"{notation}?", lambda: str(int(getattr(self.state, key))))

    def on_choice(self, notation: str, key: str, *choices: str) -> None:
        self.on(notation, lambda command: self.change(key, grammar.keyword(command.one(), choices)))
        self.on_bare(f"{notation}?", lambda: str(getattr(self.state, key)))

    def on_number(
        self, notation: str, key: str | Callable[[Command], str], lowest: float, highest: float
    ) -> None:
        """A setting with a range, which is whole-numbered if its limits are."""
        whole = isinstance(lowest, int) and isinstance(highest, int)

        def write(command: Command) -> None:
            value = self.bounded(command, lowest, highest)
            self.change(key(command) if callable(key) else key, round(value) if whole else value)

        def read(command: Command) -> str:
            value = getattr(self.state, key(command) if callable(key) else key)
            if command.arguments:
                value = grammar.number(command.one(), lowest, highest)
            return self.integer(int(value)) if whole else self.real(value)

        self.on(notation, write)
        self.on(f"{notation}?", read)

    def bounded(self, command: Command, lowest: float, highest: float) -> float:
        """The command's one number, clamped or refused if it is out of range."""
        asked = grammar.number(command.one(), lowest, highest)
        if not (self.clamps or lowest <= asked <= highest):
            raise ScpiError(-222)
        return min(max(asked, lowest), highest)

    def transfer(self, values: Real) -> str | bytes:
        """Numbers in the current data format."""
        if self.state.data_format == "ASC":
            return ",".join(map(self.real, values.tolist()))
        order = ">" if self.state.byte_order == "NORM" else "<"
        content = values.astype(f"{order}f{int(self.state.data_format) // 8}").tobytes()
        length = str(len(content)).zfill(self.length_digits)
        return f"#{len(length)}{length}".encode() + content

    def next_error(self) -> str:
        error = self.status.next_error()
        text = error.text.replace('"', '""')
        return f'{self.integer(error.code)},"{text}"'

    def _add_status_commands(self) -> None:
        status = self.status
        self.on_bare("*CLS", status.clear)
        self.on_bare("*OPC", status.arm)
        self.on_bare("*OPC?", lambda: self.integer(1) if status.wait() else None)
        self.on_bare("*WAI", self._wait)
        self.on_bare("*ESR?", lambda: self.integer(status.read_events()))
        self.on_bare("*STB?", lambda: self.integer(status.status_byte()))
        self._on_mask("*ESE", "event_enable")
        self._on_mask("*SRE", "service_enable")
        self.on_bare("SYSTem:ERRor[:NEXT]?", self.next_error)

    def _wait(self) -> None:
        self.status.wait()

    def _on_mask(self, header: str, key: str) -> None:
        def write(command: Command) -> None:
            if not 0 <= (mask := grammar.number(command.one(), 0, 255)) <= 255:
                raise ScpiError(-222)
            setattr(self.status, key, int(mask))

        self.on(header, write)
        self.on_bare(f"{header}?", lambda: self.integer(getattr(self.status, key)))

    def _set_format(self, command: Command) -> None:
        kind, *size = command.between(1, 2)
        if grammar.keyword(kind, ("ASCii", "REAL")) == "ASC":
            self.state.data_format = "ASC"
        else:
            self.state.data_format = grammar.keyword((size or ["32"])[0].lstrip("+"), ("32", "64"))

    def _format(self) -> str:
        size = self.state.data_format
        return f"ASC,{self.integer(0)}" if size == "ASC" else f"REAL,{self.integer(int(size))}"
