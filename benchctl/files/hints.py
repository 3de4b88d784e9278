"""What a user can say about a file that does not say it itself."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from benchctl.errors import InputError
from benchctl.text import suggest
from benchctl.units import FREQUENCY

_CHOICES = {
    "frequency_unit": FREQUENCY.scales.keys(),
    "format": ("ri", "ma", "db"),
    "phase_unit": ("deg", "rad"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True)
class Hints:
    """A unit or format that a file states has priority over the one given here."""

    ports: tuple[int, ...] = ()
    mode: str = ""
    """``d`` or ``c`` if ``ports`` are balanced ones, of which this mode is wanted."""
    port_order: tuple[int, ...] = ()
    """A differential four-port's left pair and then its right pair, counted from 0."""
    frequency_unit: str = ""
    format: str = ""
    phase_unit: str = ""
    decimal: str = ""
    columns: tuple[str, ...] = ()
    trace: int = 0
    """Which of several traces or sweeps to take, counted from 1."""
    any_trace: bool = False
    """True if the job takes a lone trace whichever parameter it is, so its name does not matter."""
    renormalise: bool = False
    """True if ports that have impedances of their own are to be referred to one resistance.

    A sample's material is found from S as it is referred to the empty line, so that is the default.
    """

    magnitudes: bool = False
    """True if the job needs no phase, so that a magnitude alone is a trace."""

    @classmethod
    def of(
        cls, options: Mapping[str, Any], *, any_trace: bool = False, renormalise: bool = False
    ) -> "Hints":
        """The keywords of ``read`` among ``options``, checked."""
        given = {key: value for key, value in options.items() if value is not None}
        words = {key: str(given[key]).strip().lower() for key in _CHOICES if key in given}
        for key, word in words.items():
            if word not in _CHOICES[key]:
                flag = key.replace("_", "-")
                raise InputError(f"--{flag} cannot be '{word}'. {suggest(word, _CHOICES[key])}")
        named = [item.lower() for item in _items(given.get("ports", ()))]
        mode = next((m for m in "dc" if named and all(item[:1] == m for item in named)), "")
        ports = _counts([item.removeprefix(mode) for item in named], "--ports 1,3", most=4)
        trace = _counts(given.get("trace", ()), "--trace 2", most=1)
        columns = _items(given.get("columns", ()))
        return cls(
            ports,
            mode,
            _port_order(given.get("port_order", "")),
            columns=columns,
            trace=trace[0] if trace else 0,
            any_trace=any_trace,
            renormalise=renormalise,
            magnitudes=False,
            **words,
        )


NO_HINTS = Hints()


def _port_order(value: Any) -> tuple[int, ...]:
    text = ",".join(_items(value))
    ports = re.sub(r"[\s,:;/-]", "", text)
    if ports and sorted(ports) != list("1234"):
        raise InputError(
            f"--port-order cannot be '{text}'; name the left pair and then the right, as in 1,3:2,4"
        )
    return tuple(int(port) - 1 for port in ports)


def _items(value: Any) -> tuple[str, ...]:
    items = str(value).split(",") if isinstance(value, str | int | float) else value
    return tuple(str(item).strip() for item in items)


def _counts(value: Any, example: str, most: int) -> tuple[int, ...]:
    items = _items(value)
    usable = all(re.fullmatch(r"[1-9][0-9]{0,5}", item) for item in items)
    if not usable or len(items) > most or len(set(items)) < len(items):
        raise InputError(f"'{','.join(items)}' cannot be used; write it like {example}")
    return tuple(map(int, items))
