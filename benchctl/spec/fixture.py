"""The line that holds the sample."""

import re
from functools import cache, cached_property
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from benchctl import shipped, units
from benchctl.errors import InputError
from benchctl.spec.base import (
    Frequency,
    Length,
    MeasuredDistance,
    MeasuredLength,
    MistakeError,
    Spec,
)
from benchctl.spec.document import Document
from benchctl.text import suggest

LABORATORY_AIR = 1.00059
Shape = Literal["rectangular", "circular", "coax", "parallel-plate", "free-space", "cutoff"]
DIMENSIONS: dict[Shape, tuple[str, ...]] = {
    "rectangular": ("width", "height"),
    "circular": ("diameter",),
    "coax": ("inner", "outer"),
    "parallel-plate": ("spacing",),
    "cutoff": ("cutoff",),
    "free-space": (),
}


class Section(Spec):
    """A cross-section. The dimensions that are given decide its shape."""

    shape: Shape | None = Field(None, description="Found from the dimensions if it is left out.")
    width: MeasuredLength | None = Field(None, description="Of a rectangular guide, inside.")
    height: MeasuredLength | None = Field(None, description="Of a rectangular guide, inside.")
    diameter: MeasuredLength | None = Field(None, description="Of a circular guide, inside.")
    inner: MeasuredLength | None = Field(None, description="Diameter of the centre conductor.")
    outer: MeasuredLength | None = Field(None, description="Inside diameter of the outer one.")
    spacing: MeasuredLength | None = Field(None, description="Between parallel plates.")
    mode: Literal["TEM", "TE1"] = Field("TE1", description="The mode between parallel plates.")
    cutoff: Frequency | None = Field(None, description="For a guide known only by its cut-off.")

    @property
    def sized(self) -> bool:
        """True if the walls' dimensions are known."""
        return any(getattr(self, size) for size in _LENGTHS)

    def size(self, name: str) -> float:
        """The nominal value of a dimension that this shape has."""
        return float(getattr(self, name).value)


class Fixture(Section):
    preset: str | None = Field(None, description="WR-90, 7mm, coax, free-space and so on.")
    holder: MeasuredDistance | None = Field(
        None, description="Distance between the reference planes; by default the thickness."
    )
    wall: str | None = Field(None, description="A metal or a conductivity; by default lossless.")
    beam: Length | None = Field(None, description="In free space, the beam's radius at the sample.")
    air: float = Field(LABORATORY_AIR, ge=1, le=100, description="ε′ of the empty line.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        return _parse(data) if isinstance(data, str) else data

    @field_validator("preset")
    @classmethod
    def _known_preset(cls, name: str) -> str:
        for known in presets():
            if _plain(known) == _plain(name):
                return known
        raise ValueError(
            f"'{name}' is not a known fixture. {suggest(name, presets())} "
            "Dimensions work too, as in '22.86x10.16mm' or 'coax:3.04/7mm'."
        )

    @field_validator("wall")
    @classmethod
    def _known_wall(cls, wall: str) -> str:
        conductivity(wall)
        return wall

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.section.sized and self.wall:
            raise MistakeError(
                ("wall",), "wall loss needs the line's dimensions; name a size, such as '7mm'"
            )
        return self

    @cached_property
    def section(self) -> Section:
        """The preset, overlaid with any dimensions given beside it, and with its shape named."""
        own = {key: value for key in Section.model_fields if (value := getattr(self, key))}
        given = (presets()[self.preset] if self.preset else {}) | own
        named: list[Any] = [given["shape"]] if "shape" in given else []
        shapes = [shape for shape, keys in DIMENSIONS.items() if given.keys() & set(keys)]
        shapes = list(dict.fromkeys(shapes + named))
        if len(shapes) != 1:
            raise ValueError(
                f"these dimensions mix two shapes: {' and '.join(shapes)}"
                if shapes
                else "give a preset, such as WR-90, coax or free-space, or dimensions"
            )
        missing = [key for key in DIMENSIONS[shapes[0]] if key not in given]
        if missing and (shapes[0] != "coax" or len(missing) == 1):
            raise MistakeError((missing[0],), f"a {shapes[0]} fixture needs this key")
        section = Section.model_validate(given | {"shape": shapes[0]})
        for small, large in (("inner", "outer"), ("height", "width")):
            if small in given and section.size(small) >= section.size(large):
                raise MistakeError((small,), f"must be less than the {large}")
        return section

    @property
    def resistivity(self) -> float:
        return 1 / conductivity(self.wall) if self.wall else 0.0

    @property
    def label(self) -> str:
        section = self.section
        sizes = [units.show(section.size(key), "m", 5) for key in _LENGTHS if getattr(self, key)]
        sizes += [units.show(self.cutoff, "Hz")] if self.cutoff else []
        return " ".join([self.preset or str(section.shape), " × ".join(sizes)]).strip()


_LENGTHS = ("width", "height", "diameter", "inner", "outer", "spacing")


@cache
def presets() -> dict[str, dict[str, str]]:
    table: dict[str, dict[str, str]] = Document.read(shipped.ROOT / "config/fixtures.yaml").data
    return table


@cache
def metals() -> dict[str, str]:
    table: dict[str, str] = Document.read(shipped.ROOT / "config/metals.yaml").data
    return table


def conductivity(wall: str) -> float:
    """In S/m, from a metal's name or a value such as ``16 MS/m`` or ``1.6e7``."""
    text = metals().get(wall.strip().lower(), wall.strip())
    if not text[:1].isdigit():
        raise InputError(f"'{wall}' is not a known metal. {suggest(wall, metals())}")
    value = units.CONDUCTIVITY.parse(text, implied="S/m")
    if value < 1e3:
        raise InputError(f"{wall} is too poor a conductor for a wall; brass is 16 MS/m")
    return value


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]|airline|type|(?<=\d)\.0+(?=\s*mm)", "", name.lower())


def _parse(text: str) -> dict[str, Any]:
    """A fixture in one word: a preset, ``22.86x10.16mm``, or ``shape:dimensions``."""
    shape, colon, sizes = text.strip().partition(":")
    if not colon:
        if not re.search(r"[\d\s][a-z]*\s*[x×]\s*\d", text):
            return {"preset": text}
        shape, sizes = "rectangular", text
    if shape == "parallel-plate-tem":
        return {"spacing": sizes, "mode": "TEM"}
    keys = next((keys for name, keys in DIMENSIONS.items() if name == shape.lower()), None)
    if not keys:
        raise ValueError(f"'{shape}' is not a shape. {suggest(shape, DIMENSIONS)}")
    if len(keys) == 1:
        return {keys[0]: sizes}
    both = re.split(r"[x×]|(?<!\+)/", sizes)
    if len(both) != 2:
        raise ValueError(f"'{sizes}' is not two sizes; write them like '22.86x10.16mm'")
    first, second = map(str.strip, both)
    if first[-1:].isdigit() and (unit := re.search(r"(?![eE][-+\d])[^\W\d]+", second)):
        first += unit[0]
    return dict(zip(keys, (first, second), strict=True))
