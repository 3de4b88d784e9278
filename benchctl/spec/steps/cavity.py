"""The ``cavity`` step: a resonance, without and with a rod."""

import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, model_validator

from benchctl import units
from benchctl.errors import InputError
from benchctl.spec.base import Distance, MeasuredLength, MistakeError, Spec
from benchctl.spec.fixture import Fixture
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import (
    OneSampleStep,
    refuse_filters,
    require_changeable_sweep,
    require_sample,
    step,
)

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

_WIDEST_SHARE = 1 / 3
"""Of the cavity's width: the widest bar or hole."""


class Rod(Spec):
    """A cross-section, written as a diameter, ``1 mm``, or a bar's two sides, ``1x2 mm``."""

    diameter: MeasuredLength | None = Field(None, description="Of a round rod.")
    width: MeasuredLength | None = Field(None, description="One side of a bar.")
    thickness: MeasuredLength | None = Field(None, description="The other side of a bar.")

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
        given = {key for key, size in self if size is not None}
        if given not in ({"diameter"}, {"width", "thickness"}):
            raise ValueError("give either a 'diameter', or a 'width' and a 'thickness'")
        return self

    @property
    def sides(self) -> tuple[float, float]:
        """Of a bar."""
        assert self.width is not None
        assert self.thickness is not None
        return self.width.value, self.thickness.value

    @property
    def area(self) -> float:
        return math.pi * self.diameter.value**2 / 4 if self.diameter else math.prod(self.sides)

    @property
    def across(self) -> float:
        """The diameter of the smallest hole that it passes through."""
        return self.diameter.value if self.diameter else math.hypot(*self.sides)


class CavitySetup(Spec):
    """The cavity's cross-section is the fixture's."""

    length: MeasuredLength | None = Field(
        None, description="Of a rectangular cavity; or a circular one's height."
    )
    rod: Rod = Field(description="It spans the cavity, along the field.")
    hole: Distance | None = Field(
        None, description="The diameter of the two holes that the rod passes through; 0 for none."
    )

    def require_suitable(self, fixture: Fixture | None, magnetic: bool) -> None:
        if fixture is None or fixture.section.shape not in ("rectangular", "circular"):
            raise MistakeError(
                (), "a cavity needs a rectangular or circular fixture: WR-90, or circular:76mm"
            )
        circular = fixture.section.shape == "circular"
        if not circular and self.length is None:
            raise MistakeError(("length",), "a rectangular cavity needs its length")
        if circular and magnetic:
            raise MistakeError((), "TM010 has no magnetic field on its axis; use a TE10p cavity")
        if self.hole:
            self._require_usable_holes(self.hole, _width(fixture), magnetic)

    def require_thin(self, fixture: Fixture, magnetic: bool) -> None:
        """Not a part of the schema, because a session that was recorded with any rod must open."""
        # Only a round rod in a round cavity is solved exactly. A magnetic one may cover an end.
        exact = fixture.section.shape == "circular" and self.rod.diameter
        widest = _width(fixture) * (1 if exact or magnetic else _WIDEST_SHARE)
        if self.rod.across >= widest:
            raise InputError(
                f"a rod that is {units.show(self.rod.across, 'm')} across is not thin: this cavity "
                f"takes less than {units.show(widest, 'm')}. Give the cross-section of a rod that "
                "spans the cavity along the field. For a disc or a sheet, use split-cylinder"
            )

    def _require_usable_holes(self, hole: float, width: float, magnetic: bool) -> None:
        if magnetic:
            raise MistakeError(("hole",), "holes are modelled only for a rod in the electric field")
        if self.length is None:
            raise MistakeError(
                ("length",), "the holes' effect needs the cavity's height, as length"
            )
        if not self.rod.across * (1 - 1e-9) <= hole < width * _WIDEST_SHARE:
            raise MistakeError(
                ("hole",),
                f"a hole must take the rod, which is {units.show(self.rod.across, 'm')} across, "
                f"and be under {units.show(width * _WIDEST_SHARE, 'm')}",
            )


def _width(fixture: Fixture) -> float:
    return fixture.section.size("diameter" if fixture.section.shape == "circular" else "width")


@dataclass(frozen=True, eq=False)
class Resonator(Device):
    """Empty if ``sample`` is None."""

    step: "Cavity"
    sample: str | None


@step("cavity")
class Cavity(OneSampleStep, CavitySetup):
    """Measure a rod by the shift of a cavity's resonance. It needs no calibration."""

    parameter: Literal["S21", "S11"] = Field("S21", description="S11 for a cavity with one port.")
    narrow: bool | None = Field(
        None, description="True: also sweep narrowly across each resonance."
    )

    def magnetic(self, sequence: "Sequence") -> bool:
        return sequence.analysis.magnetic or sequence.samples[self.sample].magnetic

    def actions(self, sequence: "Sequence") -> list[Action]:
        field = "magnetic" if self.magnetic(sequence) else "electric"
        insert = (
            f"Without moving the cables, put '{self.sample}' right across the cavity, along the "
            f"{field} field where that is strongest."
        )
        narrow = self.parameter if self.narrow else None
        return [
            Capture("empty", Resonator(self, None), "Connect the empty cavity.", narrow=narrow),
            Capture("loaded", Resonator(self, self.sample), insert, narrow=narrow),
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        require_changeable_sweep(self, self.narrow, sequence)
        require_sample(self.sample, sequence.samples)
        self.require_suitable(sequence.fixture, self.magnetic(sequence))
