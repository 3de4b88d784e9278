"""Thru-reflect-line."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from benchctl.spec.base import Distance, Length, MistakeError, Offset
from benchctl.spec.calibrations import CALIBRATIONS, Calibrate
from benchctl.spec.plan import Action, Capture, Reflect, Thru
from benchctl.units import show

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@CALIBRATIONS.register("trl")
class Trl(Calibrate):
    """The reference planes are at the ports' faces, which are the ends of the thru."""

    method: Literal["trl"] = "trl"
    line: Length = Field(description="The line's whole length.")
    thru: Distance = Field(0.0, description="Zero if the ports are joined directly.")
    reflect: Literal["short", "open"] = "short"
    reflect_offset: Offset = Field(0.0, description="From the port's face back to the reflect.")

    @model_validator(mode="after")
    def _longer_than_the_thru(self) -> Self:
        if self.line <= self.thru:
            raise MistakeError(("line",), "must be longer than the thru")
        return self

    def actions(self, sequence: "Sequence") -> list[Action]:
        thru = "THRU: join port 1 directly to port 2."
        if self.thru:
            thru = f"THRU: connect the {show(self.thru, 'm')} line between the ports."
        reflect = f"REFLECT: connect the {self.reflect} to each port."
        line = f"LINE: connect the empty {show(self.line, 'm')} line between the ports."
        return [
            Capture("thru", Thru(self.thru), thru, switch_terms=True),
            Capture("reflect", Reflect(self.reflect, self.reflect_offset), reflect),
            Capture("line", Thru(self.line), line),
        ]
