"""The ``component`` step: S-parameters against limits, with no material model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from benchctl.spec.base import Angle, Name, Spec
from benchctl.spec.limits import NetworkLimits
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import Step, step

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@dataclass(frozen=True)
class Part(Device):
    name: str
    angle: float


class State(Spec):
    angle: Angle | None = Field(None, description="About the beam's axis, from the electric field.")
    instruction: str | None = Field(None, description="What to tell the operator.")
    limits: NetworkLimits | None = Field(None, description="What makes the result pass or fail.")


@step("component")
class Component(Step):
    """Measure a device in each of its named states."""

    needs_calibration: ClassVar[bool] = True
    useful_in_part: ClassVar[bool] = True

    name: Name = Field(description="Of the device.")
    states: dict[Name, State] = Field(
        default_factory=dict, description="Each way in which it is measured, by name."
    )
    limits: NetworkLimits | None = Field(
        None, description="For states that have none of their own."
    )

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    def labelled(self) -> dict[str, State]:
        """The states by the names of their captures and results."""
        states = {f"{self.name} {label}": state for label, state in self.states.items()}
        return states or {self.name: State()}

    def sample_of(self, capture: Capture) -> str | None:
        return capture.name

    def limited(self, sequence: "Sequence") -> list[str]:
        return [label for label, state in self.labelled().items() if state.limits or self.limits]

    def actions(self, sequence: "Sequence") -> list[Action]:
        where = "in the beam" if sequence.in_free_space else "between the ports"
        captures: list[Action] = []
        for label, state in self.labelled().items():
            turned = "" if state.angle is None else f", turned to {state.angle:g}°"
            instruction = state.instruction or f"Put '{label}' {where}{turned}."
            captures.append(Capture(label, Part(self.name, state.angle or 0.0), instruction))
        return captures
