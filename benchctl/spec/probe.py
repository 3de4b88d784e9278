"""What is known about an open-ended probe and its standards."""

import re
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
)

from benchctl import units
from benchctl.spec.base import Spec, span
from benchctl.spec.liquids import liquid
from benchctl.units import Dimension, Measured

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
    liquids: Annotated[list[str], ONE_OR_MORE] = Field(["water"], min_length=1, max_length=8)
    temperature: Celsius = Field(description="Of the liquids; ± 0.5 °C unless stated.")
    radii: Radii | None = Field(None, description="Of the aperture: '0.3 mm:1 mm'.")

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
