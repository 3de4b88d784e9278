"""SCPI as an instrument reads it: long and short forms, any case, suffixes and ``;`` chains."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

_TEXTS = {
    -102: "Syntax error",
    -104: "Data type error",
    -108: "Parameter not allowed",
    -109: "Missing parameter",
    -113: "Undefined header",
    -114: "Header suffix out of range",
    -131: "Invalid suffix",
    -213: "Init ignored",
    -221: "Settings conflict",
    -222: "Data out of range",
    -224: "Illegal parameter value",
    -300: "Device-specific error",
    -350: "Queue overflow",
}
_UNITS = {"": 1, "HZ": 1, "KHZ": 1e3, "MHZ": 1e6, "GHZ": 1e9, "DBM": 1, "S": 1, "MS": 1e-3}


class ScpiError(Exception):
    def __init__(self, code: int, text: str = "") -> None:
        self.code, self.text = code, text or _TEXTS[code]
        super().__init__(code, self.text)


@dataclass(frozen=True)
class Command:
    header: str
    """Upper case, from the root, and ending in ``?`` if it is a query."""
    arguments: list[str]
    suffixes: tuple[int, ...] = ()

    def one(self) -> str:
        return self.exactly(1)[0]

    def exactly(self, count: int) -> list[str]:
        return self.between(count, count)

    def between(self, fewest: int, most: int) -> list[str]:
        if not fewest <= len(self.arguments) <= most:
            raise ScpiError(-109 if len(self.arguments) < fewest else -108)
        return self.arguments


def commands(message: str) -> Iterator[Command]:
    """The commands in one line. After ``;`` a header continues from its neighbour's branch."""
    branch = ""
    for unit in _split(message, ";"):
        if not unit:
            continue
        header, *rest = unit.split(None, 1)
        header = header.upper()
        if not header.startswith("*"):
            header = header[1:] if header.startswith(":") else branch + header
            branch = header[: header.rfind(":") + 1]
        yield Command(header, _split(rest[0], ",") if rest else [])


def _split(text: str, separator: str) -> list[str]:
    if separator not in text:
        return [text.strip()]
    pieces = [""]
    for token in re.findall(r"""'[^']*'|"[^"]*"|.""", text, re.DOTALL):
        if token == separator:
            pieces.append("")
        else:
            pieces[-1] += token
    return [piece.strip() for piece in pieces]


@cache
def header_pattern(notation: str) -> re.Pattern[str]:
    """A matcher for a manual's notation, such as ``SENSe#:BANDwidth|BWIDth[:RESolution]``.

    Each ``#`` captures its numeric suffix.
    """
    pattern = re.sub(
        r"[A-Za-z]+(?:\|[A-Za-z]+)*",
        lambda words: (
            "(?:" + "|".join(f"{short(w)}|{w.upper()}" for w in words[0].split("|")) + ")"
        ),
        notation.replace("?", r"\?").replace("*", r"\*"),
    )
    return re.compile(pattern.replace("[", "(?:").replace("]", ")?").replace("#", r"(\d{0,9})"))


@cache
def short(word: str) -> str:
    return re.sub("[a-z]", "", word)


def keyword(argument: str, choices: tuple[str, ...]) -> str:
    """The short form of the choice that ``argument`` spells."""
    for choice in choices:
        if argument.upper() in (short(choice), choice.upper()):
            return short(choice)
    raise ScpiError(-224)


def boolean(argument: str) -> bool:
    return keyword(argument, ("ON", "OFF", "1", "0")) in ("ON", "1")


def number(argument: str, lowest: float, highest: float) -> float:
    """A value with an optional unit, or MIN or MAX. The range is not enforced here."""
    found = re.fullmatch(
        r"([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d{1,3})?)\s*([A-Z]*)", argument.upper()
    )
    if not found:
        if not argument.isalpha():
            raise ScpiError(-104)
        return lowest if keyword(argument, ("MINimum", "MAXimum")) == "MIN" else highest
    if found[2] not in _UNITS:
        raise ScpiError(-131)
    return float(found[1]) * _UNITS[found[2]]


def string(argument: str) -> str:
    if len(argument) < 2 or argument[0] not in "'\"" or argument[-1] != argument[0]:
        raise ScpiError(-104)
    return argument[1:-1].replace(argument[0] * 2, argument[0])
