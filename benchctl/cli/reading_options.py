"""The flags that settle what a measured file leaves unsaid."""

from typing import Annotated, Any

import typer

from benchctl.cli.app import Text, option

Ports = Annotated[Text, option("1,3", "The ports to take from a larger file.", "--ports")]
FrequencyUnit = Annotated[Text, option("UNIT", "If the file gives none.", "--frequency-unit")]
Format = Annotated[Text, option("ri|ma|db", "If the file does not say.", "--format")]
PhaseUnit = Annotated[Text, option("deg|rad", "If the file gives none.", "--phase-unit")]
Decimal = Annotated[Text, option("point|comma", "The file's decimal mark.", "--decimal")]
Columns = Annotated[Text, option("NAMES", "A table's columns, such as S11,S21.", "--columns")]
Trace = Annotated[int | None, option("N", "Which of several traces or sweeps.", "--trace")]
PortOrder = Annotated[
    Text, option("1,3:2,4", "A four-port's left and right pairs.", "--port-order")
]
Combine = Annotated[bool, typer.Option("--combine", help="The files are parts of one measurement.")]


def keywords(flags: dict[str, Any]) -> dict[str, Any]:
    """The keywords of ``read``, from a command's ``locals()``."""
    names = ("ports", "frequency_unit", "phase_unit", "decimal", "columns", "trace")
    return {name: flags[name] for name in (*names, "port_order") if name in flags} | {
        "format": flags["form"]
    }
