"""A resonant cavity, and the rod that is put in it."""

import math
import re
from typing import Any, Self

from pydantic import Field, model_validator

from benchctl import units
from benchctl.spec.base import MeasuredLength, MistakeError, Spec
from benchctl.spec.fixture import Fixture


class Rod(Spec):
    """A cross-section, written as a diameter, ``1 mm``, or a bar's two sides, ``1x2 mm``."""

    diameter: MeasuredLength | None = None
    width: MeasuredLength | None = None
    thickness: MeasuredLength | None = None

    @classmethod
    def expand(cls, data: Any) -> Any:
        if isinstance(data, dict | Rod):
            return data
        if isinstance(data, str) and re.search("[x×]", data):
            sides = units.parse_range(data, units.LENGTH, "[x×]")
            return dict(zip(("width", "thickness"), sides, strict=True))
        return {"diameter": data}

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if not (self.diameter is None) == (self.width is not None) == (self.thickness is not None):
            raise ValueError("give either a 'diameter', or a 'width' and a 'thickness'")
        return self

    @property
    def area(self) -> units.Measured:
        if self.diameter:
            area = math.pi * self.diameter.value**2 / 4
            return units.Measured(area, 2 * area * self.diameter.u / self.diameter.value)
        assert self.width is not None
        assert self.thickness is not None
        a, b = self.width, self.thickness
        return units.Measured(a.value * b.value, math.hypot(a.u * b.value, b.u * a.value))


class CavitySetup(Spec):
    """The cavity's cross-section is the fixture's."""

    length: MeasuredLength | None = Field(None, description="Of a rectangular cavity.")
    rod: Rod = Field(description="It spans the cavity, along the field.")

    def require_suitable(self, fixture: Fixture | None, magnetic: bool) -> None:
        shape = fixture and fixture.section.shape
        if shape not in ("rectangular", "circular"):
            raise MistakeError(
                (), "a cavity needs a rectangular or circular fixture: WR-90, or circular:76mm"
            )
        if shape == "rectangular" and self.length is None:
            raise MistakeError(("length",), "a rectangular cavity needs its length")
        if shape == "circular" and magnetic:
            raise MistakeError((), "TM010 has no magnetic field on its axis; use a TE10p cavity")
