"""What is known about a sample before it is measured."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from benchctl.spec.base import Angle, Length, MeasuredDistance, MeasuredLength, MeasuredOffset, Spec
from benchctl.spec.limits import Limits


def _in_degrees(angle: Any) -> Any:
    return f"{angle} deg" if isinstance(angle, str) and angle.strip()[-1:].isdigit() else angle


_Incidence = Annotated[Angle, BeforeValidator(_in_degrees), Field(gt=-85, lt=85)]
_Polarisation = Annotated[Literal["te", "tm"], BeforeValidator(lambda word: str(word).lower())]


class Layer(Spec):
    """A known, non-magnetic layer, such as a liquid cell's window or a film's carrier."""

    thickness: MeasuredLength = Field(description="Along the line.")
    eps: float = Field(ge=1, description="Its ε′.")
    tan_delta: float = Field(0.0, ge=0, description="Its loss tangent.")
    u_eps: float | None = Field(None, ge=0, description="Standard uncertainty; by default 1 %.")
    u_tan_delta: float | None = Field(
        None, ge=0, description="Standard uncertainty; by default a fifth."
    )

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        if not 1 <= data.count(":") <= 2:
            raise ValueError("write a layer as THICKNESS:EPS or THICKNESS:EPS:TAN_DELTA")
        return dict(zip(("thickness", "eps", "tan_delta"), data.split(":"), strict=False))


class Sample(Spec):
    thickness: MeasuredLength | None = Field(None, description="Along the line: '5 mm ± 0.01 mm'.")
    offset: MeasuredOffset | None = Field(
        None, description="From reference plane 1 to the front face; found if left out."
    )
    gap: MeasuredDistance | None = Field(
        None,
        description="Air across a waveguide's height, around a coax's centre conductor, or in "
        "front of a probe.",
    )
    outer_gap: MeasuredDistance | None = Field(
        None, description="Inside a coax's outer conductor, or at a waveguide's other broad wall."
    )
    width: MeasuredLength | None = Field(
        None, description="Of a full-height sample that is narrower than its waveguide."
    )
    side: MeasuredDistance | None = Field(
        None, description="From the side wall to that sample; centred if left out."
    )
    front: list[Layer] = Field(default_factory=list, description="In order from port 1.")
    back: list[Layer] = Field(default_factory=list, description="In order towards port 2.")
    size: Length | None = Field(None, description="The smallest width, in free space.")
    depth: MeasuredLength | None = Field(
        None, description="Of a sample on a probe, if the field reaches through it."
    )
    behind: Literal["air", "metal"] | None = Field(
        None, description="What lies behind that depth; air if left out."
    )
    material: str | None = Field(
        None, description="Samples that share it are also fitted together."
    )
    backing: Literal["short", "match", "measured"] | None = Field(
        None, description="What ends the holder, for one port. 'measured' needs a 'backing' step."
    )
    angle: _Incidence | None = Field(None, description="Of incidence, in free space: '30 deg'.")
    polarisation: _Polarisation | None = Field(
        None, description="te, the default, has E across the plane of incidence, and tm in it."
    )
    magnetic: bool = Field(False, description="Solve for permeability too.")
    guess: float | None = Field(None, description="Takes the branch nearest this ε′.")
    expect: float | None = Field(None, ge=1, description="A known ε′: explain any difference.")
    axis: Literal["x", "y", "z"] | None = Field(
        None, description="The sample's own axis that lies along the electric field."
    )
    part: str = Field("", description="Samples of one part, with different axes, are compared.")
    limits: Limits | None = Field(None, description="What makes the result pass or fail.")
    notes: str = Field("", description="Free text, kept in the session.")

    @model_validator(mode="after")
    def _behind_a_depth(self) -> Self:
        if self.behind and not self.depth:
            raise ValueError(f"{self.behind} is behind the sample, so give the sample's depth too")
        return self

    @property
    def te_or_tm(self) -> Literal["te", "tm"]:
        """The ``polarisation``, or its default."""
        return self.polarisation or "te"

    @property
    def layers(self) -> float:
        """The thickness of all the known layers."""
        return sum(layer.thickness.value for layer in self.front + self.back)


def shared_keys(written: dict[str, Any]) -> dict[str, Any]:
    """What one more sample takes from a sequence's: its mounting and its limits, not what it is."""
    shared = ("front", "back", "backing", "angle", "polarisation", "magnetic", "limits")
    return {key: value for key, value in written.items() if key in shared}
