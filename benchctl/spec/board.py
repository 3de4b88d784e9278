"""The cross-section of a line on a board."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from benchctl.spec.base import MeasuredLength, Spec

_PLANAR = ("width", "height", "thickness")
_COPLANAR = ("width", "gap", "height", "thickness")
_SIZES = {
    "microstrip": _PLANAR,
    "stripline": _PLANAR,
    "coplanar": _COPLANAR,
    "grounded-coplanar": _COPLANAR,
}


class BoardSection(Spec):
    kind: Literal["microstrip", "stripline", "coplanar", "grounded-coplanar"] = Field(
        description="'coplanar' has air behind its substrate."
    )
    width: MeasuredLength = Field(description="Of the trace.")
    gap: MeasuredLength | None = Field(None, description="From a coplanar trace to its ground.")
    height: MeasuredLength = Field(
        description="Of the substrate; in stripline, between the planes."
    )
    thickness: MeasuredLength = Field(description="Of the copper.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        kind, *sizes = (part.strip() for part in data.split(":"))
        if len(sizes) != len(keys := _SIZES.get(kind.lower(), ())) or not keys:
            raise ValueError(
                "write it as microstrip:W:H:T, stripline:W:B:T, coplanar:W:GAP:H:T or "
                "grounded-coplanar:W:GAP:H:T"
            )
        return {"kind": kind.lower(), **dict(zip(keys, sizes, strict=True))}

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.gap is None) == ("gap" in _SIZES[self.kind]):
            raise ValueError("a coplanar line has a gap, and no other line has one")
        if self.thickness.value >= min(self.height.value, self.width.value):
            raise ValueError("the copper's thickness must be less than the width and the height")
        if not 0.01 <= self.width.value / self.height.value <= 100:
            raise ValueError("the width must be from a hundredth to a hundred times the height")
        return self
