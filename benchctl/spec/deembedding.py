"""How a fixture is taken off a measurement."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from benchctl.spec.base import POSITIVE, Delay, Level, Spec
from benchctl.units import Dimension

_RESISTANCE = Dimension("resistance", "ohm", {"ohm": "1", "ohms": "1", "ω": "1"}, "ohm")
Ohms = Annotated[float, BeforeValidator(lambda v: _RESISTANCE.parse(str(v), "ohm")), POSITIVE]


def _for_each_port(value: Any) -> Any:
    """One value stands for both ports."""
    ports = value.split(":") if isinstance(value, str) else value
    ports = list(ports) if isinstance(ports, list | tuple) else [ports]
    return ports * 2 if len(ports) == 1 else ports


class Removal(Spec):
    """The fixture comes off first, then any extension; the impedance is changed last."""

    impedance_correction: bool = Field(
        False, description="Fit the halves to the fixture that is round the device."
    )
    refine: bool | None = Field(
        None, description="False: IEEE 370 as published. By default, only if the thru needs it."
    )
    line_impedance: Ohms | None = Field(
        None, description="Of the fixture's line, which a banded sweep cannot find."
    )
    extend: Annotated[tuple[Delay, Delay], BeforeValidator(_for_each_port)] | None = Field(
        None, description="One-way delay to take off each port: '50 ps' or '50 ps:60 ps'."
    )
    extend_loss: Annotated[tuple[Level, Level], BeforeValidator(_for_each_port)] | None = Field(
        None, description="Its one-way loss at 1 GHz, which grows as √f."
    )
    renormalise: Ohms | None = Field(None, description="Refer the device to this impedance.")
