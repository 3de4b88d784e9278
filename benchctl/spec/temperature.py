"""A bench's temperature controller, and the driver file that holds its words."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from benchctl.spec.base import Duration, MistakeError, Spec, Temperature
from benchctl.spec.driver import Expression, from_plugin, inherited

_Line = Annotated[str, Field(pattern=r"^[ -~]+$")]


class ControllerCommands(Spec):
    """``{input}``, ``{output}`` and ``{heater_range}`` stand for the bench's."""

    identify: _Line = Field(description="Asks what it is.")
    set: _Line = Field(pattern=r"^[ -~]*\{value\}[ -~]*$", description="Sets the set-point.")
    set_point: _Line = Field(description="Reads the set-point back.")
    read: _Line = Field(description="Reads the temperature.")
    start: _Line = Field(description="Turns the control on.")


class ControllerCheck(Spec):
    when: Literal["connected", "started", "read"] = Field(description="After what it is asked.")
    query: _Line = Field(description="What is asked.")
    reply: Expression = Field(description="A regular expression for the start of a good reply.")
    problem: str = Field(description="What another reply means.")
    optional: bool = Field(False, description="True if some units do not answer.")


class SerialPort(Spec):
    baud_rate: int = Field(gt=0, description="As set on the controller.")
    data_bits: int = Field(8, ge=5, le=8, description="As set on the controller.")
    parity: Literal["none", "odd", "even"] = Field("none", description="As set on the controller.")


class ControllerDriver(Spec):
    model: str = Field(description="For messages.")
    identity: Expression = Field(description="A regular expression that its name must match.")
    kelvin: bool = Field(False, description="True if its values are in kelvin, and not in °C.")
    termination: Literal["CR", "LF", "CRLF"] = Field("LF", description="What ends a command.")
    pause: Duration = Field(0.0, description="After a command that has no reply.")
    serial: SerialPort | None = Field(None, description="For an ASRL address.")
    commands: ControllerCommands = Field(description="Its words.")
    checks: dict[str, ControllerCheck] = Field(
        default_factory=dict, description="Replies that must be right, by any name."
    )
    unconfirmed: dict[str, str] = Field(
        default_factory=dict, description="What no source confirms, by a command's or check's name."
    )


class TemperatureControl(Spec):
    model: str = Field(
        description="julabo, lakeshore-335, lakeshore-336, a plug-in's, or a driver file's path."
    )
    address: str | None = Field(None, description="The VISA resource. A dry run never opens it.")
    lowest: Temperature = Field(description="No set-point may be below this.")
    highest: Temperature = Field(description="No set-point may be above this.")
    rest: Temperature = Field(25.0, description="The set-point after a series; by default 25 °C.")
    input: Literal["A", "B", "C", "D"] = Field("A", description="A Lake Shore's sensor.")
    output: int = Field(1, ge=1, le=4, description="A Lake Shore's heater.")
    heater_range: int = Field(1, ge=1, le=3, description="A Lake Shore's: 1 is low, and 3 high.")
    driver: ControllerDriver | None = Field(
        default=None, validate_default=True, description="By default, read from the model's file."
    )

    @field_validator("driver", mode="before")
    @classmethod
    def _from_its_file(cls, given: Any, info: ValidationInfo) -> Any:
        if given is not None:
            return given
        if "model" not in info.data:
            raise ValueError("it needs a 'model'")
        beside = (info.context or {}).get("folder", Path())
        if from_plugin("controller", info.data["model"], beside):
            return None
        return inherited("controller", info.data["model"], beside).validate(ControllerDriver)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.lowest >= self.highest:
            raise MistakeError(("highest",), "must be above 'lowest'")
        if problem := self.refusal(self.rest):
            raise MistakeError(("rest",), problem)
        return self

    @property
    def label(self) -> str:
        """For messages."""
        return self.driver.model if self.driver else self.model

    def refusal(self, celsius: float) -> str:
        """Why this cannot be a set-point; empty if it can."""
        if self.lowest <= celsius <= self.highest:
            return ""
        return (
            f"{celsius:g} °C is outside the bench's 'lowest' and 'highest', "
            f"{self.lowest:g} °C to {self.highest:g} °C"
        )
