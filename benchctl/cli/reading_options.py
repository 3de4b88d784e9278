"""The flags that name a measured file, and settle what it leaves unsaid."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from benchctl.cli.app import Text, option
from benchctl.errors import InputError

FrequencyUnit = Annotated[Text, option("UNIT", "If the file gives none.", "--frequency-unit")]
Decimal = Annotated[Text, option("point|comma", "The file's decimal mark.", "--decimal")]
Trace = Annotated[int | None, option("N", "Which of several traces or sweeps.", "--trace")]
_FLAGS = {
    "ports": Annotated[Text, option("1,3", "The ports to take from a larger file.")],
    "port_order": Annotated[Text, option("1,3:2,4", "A four-port's left and right pairs.")],
    "frequency_unit": FrequencyUnit,
    "format": Annotated[Text, option("ri|ma|db", "If the file does not say.")],
    "phase_unit": Annotated[Text, option("deg|rad", "If the file gives none.")],
    "decimal": Decimal,
    "columns": Annotated[Text, option("NAMES", "A table's columns, such as S11,S21.")],
    "trace": Trace,
}
Reading = dict[str, Any]
"""The flags' values, as the keywords of ``read``."""
_Command = Callable[..., None]


def reading_flags(port_order: bool = False) -> Callable[[_Command], _Command]:
    """Put the flags in the place of a command's keyword ``reading``, which gets their values."""
    flags = {name: hint for name, hint in _FLAGS.items() if port_order or name != "port_order"}

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def with_flags(**given: Any) -> None:
            reading = {name: given.pop(name) for name in flags}
            command(**given, reading=reading)

        parameters = []
        for one in inspect.signature(command).parameters.values():
            if one.name == "reading":
                parameters += [
                    one.replace(name=k, annotation=flags[k], default=None) for k in flags
                ]
            else:
                parameters.append(one)
        with_flags.__annotations__ = {one.name: one.annotation for one in parameters}
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        return with_flags

    return decorate


def named_file(flag: str, text: str, wanted: str) -> tuple[str, Path]:
    """The two parts of ``NAME=FILE``."""
    name, _, file = text.partition("=")
    if not (name and file):
        raise InputError(f"{flag} {text}: give the file with {wanted}")
    return name, Path(file)
