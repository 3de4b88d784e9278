"""The ``probe`` step: an open-ended probe on port 1, its standards, then the samples."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from benchctl import units
from benchctl.physics.liquids import liquid
from benchctl.spec.base import ONE_OR_MORE, Spec, span
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import SharedStandardsStep, step
from benchctl.units import Dimension, Measured

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

_CELSIUS = Dimension("temperature", "°C", {"°c": "1", "c": "1", "degc": "1"}, "°C")
_DEFAULT_UNCERTAINTY = 0.5


def _celsius(value: Any) -> Measured:
    if isinstance(value, Measured):
        return value
    centre, *rest = (_CELSIUS.parse(part, "°C") for part in re.split(r"±|\+/?-", str(value)))
    if not -30 <= centre <= 100:
        raise ValueError(f"{centre:g} °C is not the temperature of a liquid; give degrees Celsius")
    return Measured(centre, abs(rest[0]) if rest else _DEFAULT_UNCERTAINTY)


Celsius = Annotated[
    Measured,
    PlainValidator(_celsius),
    PlainSerializer(lambda t: f"{t.value!r} ± {t.u!r} °C", return_type=str),
    WithJsonSchema({"type": ["string", "number"], "examples": ["25 ± 0.2 °C"]}),
]
Radii = Annotated[tuple[float, float], span(units.LENGTH)]


class ProbeSetup(Spec):
    liquids: Annotated[list[str], ONE_OR_MORE] = Field(
        ["water"], min_length=1, max_length=8, description="The reference liquids, by name."
    )
    temperature: Celsius = Field(description="Of the liquids; ± 0.5 °C unless stated.")
    radii: Radii | None = Field(None, description="Of the aperture: '0.3 mm:1 mm'.")

    short: bool = Field(True, description="Measure a short. Any three standards are enough.")
    open: bool = Field(True, description="Measure the probe in air.")

    @property
    def standards(self) -> list[str]:
        """In the order of measuring. In a session these name their captures."""
        return [name for name in ("open", "short") if getattr(self, name)] + self.liquids

    @model_validator(mode="after")
    def _enough(self) -> Self:
        if len(self.standards) < 3:
            raise ValueError(
                "a probe needs three standards, out of a short, an open and reference liquids, "
                f"and has only: {', '.join(self.standards)}"
            )
        return self

    @field_validator("liquids")
    @classmethod
    def _known_and_distinct(cls, names: list[str]) -> list[str]:
        known = [liquid(name).name for name in names]
        for name in known:
            if known.count(name) > 1:
                raise ValueError(f"{name} is given twice; each standard must be another liquid")
        return names

    @field_validator("radii")
    @classmethod
    def _an_aperture(cls, radii: tuple[float, float]) -> tuple[float, float]:
        if radii[0] < 1e-6 or radii[1] > 0.1:
            raise ValueError("a probe's radii lie between 1 µm and 100 mm")
        return radii


@dataclass(frozen=True, eq=False)
class ProbeIn(Device):
    one_port: ClassVar[bool] = True

    setup: ProbeSetup
    medium: Literal["air", "short", "liquid", "sample"]
    name: str = ""


@step("probe")
class Probe(SharedStandardsStep, ProbeSetup):
    """Calibrate a probe at its tip, and measure samples with it. It needs no other calibration."""

    def actions(self, sequence: "Sequence") -> list[Action]:
        clamp = "Clamp the probe on port 1 so that its cable cannot move"
        press = "Press the short against the probe's tip."
        dip = "Clean and dry the tip, then put it in {}, with no bubble under it."
        captures: list[Action] = []
        if self.open:
            dry = f"{clamp}, with its tip dry, in air."
            captures.append(Capture("open", ProbeIn(self, "air"), dry))
        if self.short:
            instruction = press if self.open else f"{clamp}. {press}"
            captures.append(Capture("short", ProbeIn(self, "short"), instruction))
        if not captures:
            dip = f"Keep the probe's cable still. {dip}"
        for name in self.liquids:
            instruction = dip.format(f"{name} at {self.temperature.value:g} °C")
            captures.append(Capture(name, ProbeIn(self, "liquid", name), instruction))
        for name in self.sample:
            instruction = dip.format(f"'{name}'")
            captures.append(Capture(f"sample-{name}", ProbeIn(self, "sample", name), instruction))
        return captures

    def sample_of(self, capture: Capture) -> str | None:
        assert isinstance(capture.device, ProbeIn)
        return capture.device.name if capture.device.medium == "sample" else None
