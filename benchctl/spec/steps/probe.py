"""The ``probe`` step: an open-ended probe on port 1, its standards, then the samples."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from benchctl import units
from benchctl.physics.liquids import liquid
from benchctl.spec.base import MistakeError, Name, Spec, span
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import Step, refuse_filters, require_sample, step
from benchctl.units import Dimension, Measured

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

_CELSIUS = Dimension("temperature", "°C", {"°c": "1", "c": "1", "degc": "1"}, "°C")
_USUAL_U = 0.5


def _celsius(value: Any) -> Measured:
    if isinstance(value, Measured):
        return value
    centre, *rest = (_CELSIUS.parse(part, "°C") for part in re.split(r"±|\+/?-", str(value)))
    if not -30 <= centre <= 100:
        raise ValueError(f"{centre:g} °C is not the temperature of a liquid; give degrees Celsius")
    return Measured(centre, abs(rest[0]) if rest else _USUAL_U)


Celsius = Annotated[
    Measured,
    PlainValidator(_celsius),
    PlainSerializer(lambda t: f"{t.value!r} ± {t.u!r} °C", return_type=str),
    WithJsonSchema({"type": ["string", "number"], "examples": ["25 ± 0.2 °C"]}),
]
Radii = Annotated[tuple[float, float], span(units.LENGTH)]
ONE_OR_MORE = BeforeValidator(lambda given: [given] if isinstance(given, str) else given)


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
        return [*["open"] * self.open, *["short"] * self.short, *self.liquids]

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
class Probe(Step, ProbeSetup):
    """Calibrate a probe at its tip, and measure samples with it. It needs no other calibration."""

    useful_in_part: ClassVar[bool] = True
    shares_standards: ClassVar[bool] = True

    sample: Annotated[list[Name], ONE_OR_MORE] = Field(
        min_length=1, description="One name, or a list of them."
    )

    def actions(self, sequence: "Sequence") -> list[Action]:
        still = "Clamp the probe on port 1 so that its cable cannot move"
        clamp = f"{still}, with its tip dry, in air."
        dip = "Clean and dry the tip, then put it in {}, with no bubble under it."
        warm = f"at {self.temperature.value:g} °C"
        first: list[Action] = [Capture("open", ProbeIn(self, "air"), clamp)] * self.open
        press = "Press the short against the probe's tip."
        press = press if self.open else f"{still}. {press}"
        dip = dip if self.open or self.short else "Keep the probe's cable still. " + dip
        return [
            *first,
            *[Capture("short", ProbeIn(self, "short"), press)] * self.short,
            *(
                Capture(name, ProbeIn(self, "liquid", name), dip.format(f"{name} {warm}"))
                for name in self.liquids
            ),
            *(
                Capture(f"sample-{name}", ProbeIn(self, "sample", name), dip.format(f"'{name}'"))
                for name in self.sample
            ),
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        for name in self.sample:
            require_sample(name, sequence.samples)
            if self.sample.count(name) > 1:
                raise MistakeError(("sample",), f"'{name}' is given twice")
            if sequence.analysis.magnetic or sequence.samples[name].magnetic:
                raise MistakeError((), "a probe cannot measure permeability")

    def sample_of(self, capture: Capture) -> str | None:
        assert isinstance(capture.device, ProbeIn)
        return capture.device.name if capture.device.medium == "sample" else None

    def simulated_samples(self) -> list[str]:
        return self.sample
