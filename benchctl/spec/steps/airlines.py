"""The ``airlines`` step: two lengths of coaxial line, each empty and filled.

Or lines that cannot be emptied, such as a board's traces.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from benchctl.spec.base import Length, MeasuredDistance, MistakeError, Spec, quantity
from benchctl.spec.board import BoardSection
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import OneSampleStep, refuse_filters, require_sample, step
from benchctl.units import SHARE, Measured, show

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

Route = Literal["trace", "deembed"]
Which = Literal["short", "long"]


@dataclass(frozen=True)
class Airline(Device):
    """Empty if ``sample`` is None."""

    which: Which
    length: float
    sample: str | None


@dataclass(frozen=True)
class BoardLine(Device):
    length: float
    sample: str
    section: BoardSection | None


class LineChoices(Spec):
    method: Route = Field("trace", description="'deembed' splits the short line as a 2X-thru.")
    lines: Annotated[list[MeasuredDistance], Field(min_length=2, max_length=12)] | None = Field(
        None, description="The lengths of lines that cannot be emptied. Only differences count."
    )
    uniformity: Annotated[float, quantity(SHARE)] | None = Field(
        None, description="The standard deviation of ε′ from one line to the next: '0.5 %'."
    )
    section: BoardSection | None = Field(
        None, description="Of those lines, for their substrate's ε: 'microstrip:3mm:1.55mm:50um'."
    )

    @property
    def in_order(self) -> list[Measured]:
        return sorted(self.lines or (), key=lambda length: length.value)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({length.value for length in self.in_order}) < len(self.in_order):
            raise MistakeError(("lines",), "two lines have the same length")
        if self.section and not self.lines:
            raise MistakeError(("section",), "is for a board's lines, and not for airlines")
        if not 0 <= (self.uniformity or 0) <= 0.1:
            raise MistakeError(("uniformity",), "must be from 0 to 10 %; write it like '0.5 %'")
        return self


@step("airlines")
class Airlines(OneSampleStep, LineChoices):
    """Measure a material by the two-airline method, or from a set of lines."""

    needs_calibration: ClassVar[bool] = True

    short: Length = Field(50e-3, description="For the prompts and dry runs; no result uses it.")
    long: Length = Field(60e-3, description="The longer line's length.")

    def actions(self, sequence: "Sequence") -> list[Action]:
        if self.lines:
            return [
                Capture(
                    f"line-{number}",
                    BoardLine(length.value, self.sample, self.section),
                    f"Connect the {show(length.value, 'm')} line of '{self.sample}'.",
                )
                for number, length in enumerate(self.in_order, 1)
            ]
        lines: dict[Which, float] = {"short": self.short, "long": self.long}
        states = {"empty": None, "filled": self.sample}
        return [
            Capture(
                f"{state}-{which}",
                Airline(which, length, sample),
                f"Connect the {which} airline ({show(length, 'm')}), "
                + (f"filled from end to end with '{sample}'" if sample else "empty")
                + ", with its male end at port 1.",
            )
            for state, sample in states.items()
            for which, length in lines.items()
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        require_sample(self.sample, sequence.samples)
        if self.short >= self.long:
            raise MistakeError(("long",), "must be longer than the short line")
        if sequence.fixture and sequence.fixture.section.shape != "coax":
            raise MistakeError((), f"airlines are coaxial, and {sequence.fixture.label} is not")
        if sequence.analysis.magnetic or sequence.samples[self.sample].magnetic:
            raise MistakeError((), "two airlines give only the product με; use a 'measure' step")
