"""What is known about a sample before it is measured."""

from pydantic import Field

from benchctl.spec.base import MeasuredLength, MeasuredOffset, Spec


class Sample(Spec):
    thickness: MeasuredLength | None = Field(None, description="Along the line: '5 mm ± 0.01 mm'.")
    offset: MeasuredOffset | None = Field(
        None, description="From reference plane 1 to the front face; found if left out."
    )
    magnetic: bool = Field(False, description="Solve for permeability too.")
    guess: float | None = Field(None, gt=0, description="Takes the branch nearest this ε′.")
    notes: str = ""
