"""Short-open-load-thru."""

from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field, model_validator

from benchctl.spec.base import MistakeError, Spec
from benchctl.spec.calibrations import CALIBRATIONS, Calibrate
from benchctl.spec.kit import Definition, Kind, KitStandard
from benchctl.spec.plan import Action, Capture

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

ONE_PORTS: tuple[Kind, ...] = ("short", "open", "load")


class OtherPort(Spec):
    short: Definition | None = None
    open: Definition | None = None
    load: Definition | None = None


@CALIBRATIONS.register("solt")
class Solt(Calibrate):
    """Every standard is known. The reference planes are where the definitions put them."""

    needs_switch_terms: ClassVar[bool] = False

    method: Literal["solt"] = "solt"
    short: Definition = Definition()
    open: Definition = Definition()
    load: Definition = Definition()
    thru: Definition = Definition()
    port2: OtherPort = Field(OtherPort(), description="Port 2's standards, where they differ.")

    @model_validator(mode="after")
    def _coefficients_in_place(self) -> Self:
        for kind, standard in self.kit.items():
            for key, owner in (("c", "open"), ("l", "short")):
                if kind != owner and any(getattr(one, key) for one in standard.definitions):
                    raise MistakeError((kind, key), f"only the {owner} has this key")
        return self

    @property
    def kit(self) -> dict[Kind, KitStandard]:
        kit: dict[Kind, KitStandard] = {"thru": KitStandard("thru", (self.thru,))}
        for kind in ONE_PORTS:
            first = getattr(self, kind)
            kit[kind] = KitStandard(kind, (first, getattr(self.port2, kind) or first))
        return kit

    def actions(self, sequence: "Sequence") -> list[Action]:
        kit, thru = self.kit, "THRU: connect the thru between the ports."
        if self.thru == Definition():
            thru = "THRU: join port 1 directly to port 2."
        return [
            Capture("thru", kit["thru"], thru, switch_terms=True),
            *(
                Capture(kind, kit[kind], f"{kind.upper()}: connect the {kind} to each port.")
                for kind in ONE_PORTS
            ),
        ]
