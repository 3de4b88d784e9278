"""A SCPI conversation in the words of a driver file, with the error queue checked."""

import re
from collections.abc import Mapping

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InputError, InstrumentError
from benchctl.instruments.link import Link, LinkError

LONGEST_BLOCK = 64_000_000
_LONGEST_ERROR_QUEUE = 100


class Scpi:
    def __init__(self, link: Link, commands: Mapping[str, str]) -> None:
        self._link, self._commands = link, commands
        self.transcript: list[str] = []
        """The exchange so far. Whoever saves it also empties it."""

    def command(self, key: str, **values: object) -> str:
        """The driver file's text for ``key``. IEEE 488.2 common commands stand for themselves."""
        if key.startswith("*"):
            return key
        if key not in self._commands:
            raise InputError(f"the driver file has no command '{key}'")
        return re.sub(r"\{(\w+)\}", lambda at: str(values.get(at[1], at[0])), self._commands[key])

    def write(self, key: str, **values: object) -> None:
        message = self.command(key, **values)
        self._send(message, self.command("next_error"))
        self._raise_errors(self._line(), message)

    def query(self, key: str, **values: object) -> str:
        self._send(self.command(key, **values))
        return self._line()

    def get(self, setting: str) -> str:
        self._send(self.command(setting, value="").strip() + "?")
        return self._line()

    def number(self, reply: str) -> float:
        try:
            return float(reply)
        except ValueError:
            raise LinkError(f"expected a number from the analyser, not '{reply[:60]}'") from None

    def block(self, key: str, byte_order: str, **values: object) -> Real:
        """A definite-length block of 64-bit floats, read by its declared length."""
        message = self.command(key, **values)
        self._send(message)
        start = self._link.read_bytes(2)
        if not re.fullmatch(rb"#[1-9]", start):
            raise LinkError(f"the reply to '{message}' starts {start!r}, not as a binary block")
        digits = self._link.read_bytes(int(start[1:]))
        if not digits.isdigit() or int(digits) > LONGEST_BLOCK or int(digits) % 8:
            raise LinkError(f"the reply to '{message}' declares an impossible length, {digits!r}")
        content = self._link.read_bytes(int(digits) + 1)
        if content[-1:] != b"\n":
            raise LinkError(f"the reply to '{message}' does not end where it said it would")
        self.transcript.append(f"< [block of {int(digits)} bytes]")
        return np.frombuffer(content[:-1], dtype=f"{byte_order}f8").astype(float)

    def check_errors(self, doing: str) -> None:
        self._raise_errors(self.query("next_error"), doing)

    def _raise_errors(self, reply: str, doing: str) -> None:
        errors: list[str] = []
        while self.number(reply.partition(",")[0]) and len(errors) < _LONGEST_ERROR_QUEUE:
            errors.append(reply)
            reply = self.query("next_error")
        if errors:
            raise InstrumentError(f"the analyser reported {'; '.join(errors)} at '{doing}'")

    def _send(self, *messages: str) -> None:
        self.transcript += [f"> {message}" for message in messages]
        self._link.send(*messages)

    def _line(self) -> str:
        reply = self._link.read_line()
        self.transcript.append(f"< {reply}")
        return reply.strip()
