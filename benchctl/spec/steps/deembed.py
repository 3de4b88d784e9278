"""The ``deembed`` step: a 2X-thru, then the same fixture with a device in it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from benchctl.spec.base import POSITIVE, Delay, Level, Spec
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import OneSampleStep, refuse_filters, require_sample, step
from benchctl.units import Dimension

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

_RESISTANCE = Dimension("resistance", "ohm", {"ohm": "1", "ohms": "1", "ω": "1"}, "ohm")
Ohms = Annotated[float, BeforeValidator(lambda v: _RESISTANCE.parse(str(v), "ohm")), POSITIVE]


def _for_each_port(value: Any) -> Any:
    """One value stands for both ports."""
    ports = value.split(":") if isinstance(value, str) else value
    ports = list(ports) if isinstance(ports, list | tuple) else [ports]
    return ports * 2 if len(ports) == 1 else ports


class DeembeddingSettings(Spec):
    """The fixture comes off first, then any extension; the impedance is changed last."""

    impedance_correction: bool = Field(
        False, description="Fit the halves to the fixture that is around the device."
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


@dataclass(frozen=True)
class Board(Device):
    """A fixture's two halves: round ``sample``, or joined as a 2X-thru if it is None."""

    sample: str | None


@step("deembed")
class Deembed(OneSampleStep, DeembeddingSettings):
    """Measure a device in its fixture, and take the fixture off."""

    needs_calibration: ClassVar[bool] = True

    def actions(self, sequence: "Sequence") -> list[Action]:
        mounted = f"Connect the fixture with '{self.sample}' in it, the same way round."
        return [
            Capture("2x-thru", Board(None), "Connect the 2X-thru between the ports."),
            Capture(f"{self.sample}-in-fixture", Board(self.sample), mounted),
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        require_sample(self.sample, sequence.samples)
