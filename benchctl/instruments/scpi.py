"""A SCPI conversation in the words of a driver file, with the error queue checked."""

import re
from collections.abc import Mapping, MutableSet

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InputError, InstrumentError
from benchctl.instruments.link import Link, LinkError, NoReplyError

LONGEST_BLOCK = 64_000_000
_LONGEST_ERROR_QUEUE = 100
_SHORT_WAIT = 1.0
"""Seconds for the first reply to a query that the firmware may lack."""
_FAULTS = range(-499, -299)
"""The error numbers of hardware and of the link. Any other is a verdict on the command."""


class RefusedError(InstrumentError):
    """The firmware does not take a command."""


class Scpi:
    def __init__(
        self, link: Link, commands: Mapping[str, str], timeout: float = _SHORT_WAIT
    ) -> None:
        self._link, self._commands = link, commands
        self._short_wait = min(timeout, _SHORT_WAIT)
        self.placeholders: dict[str, object] = {}
        """Those that are the same in every command, such as the channel."""
        self.unavailable: dict[str, str] = {}
        """The optional commands that the firmware refused, and its words."""
        self._answered: MutableSet[str] = set()
        self.last_key = ""
        """The driver file's name for the latest command, other than a look at the error queue."""
        self.used: MutableSet[str] = set()
        self.transcript: list[str] = []
        """The exchange so far. Whoever saves it also empties it."""

    def open(self) -> None:
        self.transcript.append("# connecting")
        self._link.open()

    def knows(self, key: str) -> bool:
        return key in self._commands and key not in self.unavailable

    def command(self, key: str, **values: object) -> str:
        """The driver file's text for ``key``. IEEE 488.2 common commands stand for themselves.

        A key may fill in placeholders of its own, as ``sweep_mode channel=2`` does.
        """
        key, *own = key.split(" ")
        values = self.placeholders | dict(pair.split("=", 1) for pair in own) | values
        self.last_key = self.last_key if key == "next_error" else key
        self.used.add(key)
        if key.startswith("*"):
            return key
        if key not in self._commands:
            raise InputError(f"the driver file has no command '{key}'")
        return filled(self._commands[key], values)

    def write(self, key: str, **values: object) -> None:
        message = self.command(key, **values)
        self._send(message, self.command("next_error"))
        self._raise_errors(message)

    def query(self, key: str, **values: object) -> str:
        self._send(self.command(key, **values))
        return self._line()

    def write_and_wait(self, key: str, seconds: float) -> None:
        """For a command after which the firmware may answer nothing until it is done."""
        self._send(self.command(key), "*OPC?")
        self.number(self._line(seconds))

    def get(self, setting: str) -> str:
        self._send(self._question(setting))
        return self._line()

    def ask(self, key: str, **values: object) -> str | None:
        """A query or setting that may be missing. A refusal costs one short wait, once."""
        if not self.knows(key):
            return None
        question = self._question(key, **values)
        if key not in self._answered:
            self._send(question)
            try:
                reply = self._line(self._short_wait)
            except NoReplyError:
                if self._was_refused(key, question):
                    return None
            else:
                self._answered.add(key)
                return reply
        self._send(question)
        return self._line()

    def _was_refused(self, key: str, question: str) -> bool:
        try:
            self.check_errors(question)
        except RefusedError as refusal:
            self.unavailable[key] = str(refusal)
            return True
        except InstrumentError:
            pass  # it was only slow, and its late reply must not be taken for the next
        self.open()
        self.write("*CLS")
        return False

    def _question(self, key: str, **values: object) -> str:
        text = self.command(key, value="", **values).strip()
        return text if "?" in text else f"{text}?"

    def go_to_local(self) -> None:
        """Nothing may follow, not even a look at the error queue: it would lock the panel again."""
        if self.knows("local"):
            self._send(self.command("local"))
        self._link.go_to_local()

    def set(self, setting: str, value: str) -> None:
        """Write a keyword or a switch, and make sure that it took."""
        self.write(setting, value=value)
        if not same(reply := self.get(setting), value):
            sent = self.command(setting, value=value)
            raise InstrumentError(f"after '{sent}' the analyser reads back '{reply[:60]}'")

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

    def numbers(self, key: str) -> Real:
        """A list in ASCII."""
        self._send(message := self.command(key))
        reply = self._link.read_line()
        try:
            values = np.array(reply.split(","), dtype=float)
        except ValueError:
            raise LinkError(f"the reply to '{message}' is not numbers: {reply[:60]!r}") from None
        self.transcript.append(f"< [{len(values)} numbers]")
        return values

    def check_errors(self, doing: str) -> None:
        self._send(self.command("next_error"))
        self._raise_errors(doing)

    def _raise_errors(self, doing: str) -> None:
        """Read the reply to ``next_error``, and the rest of the queue if it is an error."""
        errors: list[str] = []
        while (error := self._error()) and len(errors) < _LONGEST_ERROR_QUEUE:
            errors.append(error)
            self._send(self.command("next_error"))
        if errors:
            refused = any(int(error.partition(",")[0]) not in _FAULTS for error in errors)
            kind = RefusedError if refused else InstrumentError
            raise kind(f"the analyser reported {'; '.join(errors)} at '{doing}'")

    def _error(self) -> str:
        reply = self._line()
        if not re.match(r"[-+]?\d+\s*,", reply):
            raise LinkError(f"expected an entry of the error queue, not '{reply[:60]}'")
        # R&S echo the offending command inside the quotes, with its line feed.
        if '"' in reply and not reply.endswith('"'):
            reply += self._line()
        return reply if int(reply.partition(",")[0]) else ""

    def _send(self, *messages: str) -> None:
        self.transcript += [f"> {message}" for message in messages]
        self._link.send(*messages)

    def _line(self, within: float | None = None) -> str:
        reply = self._link.read_line() if within is None else self._link.read_line_within(within)
        self.transcript.append(f"< {reply}")
        return reply.strip()


def filled(text: str, values: Mapping[str, object]) -> str:
    """``text`` with each ``{name}`` that ``values`` has put in."""
    return re.sub(r"\{(\w+)\}", lambda at: str(values.get(at[1], at[0])), text)


def same(reply: str, value: str) -> bool:
    """True of two spellings of one value: ``REAL,+64`` and ``REAL,64``, ``SWE`` and ``SWEEP``."""
    return list(map(_meaning, reply.split(","))) == list(map(_meaning, value.split(",")))


def _meaning(word: str) -> float | str:
    try:
        return float(word)
    except ValueError:
        word = word.strip().upper()
    # SCPI's rule for the short form of a keyword.
    return word[: 3 if word[3] in "AEIOU" else 4] if word.isalpha() and len(word) > 4 else word


def unquoted(reply: str) -> str:
    """A string reply without its quotes, which are double on one make and single on the other."""
    return reply[1:-1] if reply[:1] in ("'", '"') else reply
