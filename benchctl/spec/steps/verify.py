"""The ``verify`` step."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from benchctl.spec.base import Level, MistakeError
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.plan import Action, Capture, Thru
from benchctl.spec.steps import Step, step
from benchctl.text import suggest

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

_FLUSH_THRU = Capture("thru", Thru(), "THRU: join port 1 directly to port 2.")


@step("verify")
class Verify(Step):
    """Measure one of the calibration's standards again, to see whether the bench has drifted."""

    needs_calibration: ClassVar[bool] = True

    standard: str = Field("thru", description="Which standard to measure again.")
    tolerance: Level = Field(-40.0, lt=0, description="The change in any S that counts as drift.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"standard": data} if isinstance(data, str) else data

    def actions(self, sequence: "Sequence") -> list[Action]:
        first = self._standards(sequence)[self.standard]
        instruction = f"Check for drift. {first.instruction or f'Connect the {self.standard}.'}"
        name = f"verify-{self.standard}"
        return [replace(first, name=name, instruction=instruction, switch_terms=False)]

    def check(self, sequence: "Sequence") -> None:
        if self.standard not in (standards := self._standards(sequence)):
            raise MistakeError(
                ("standard",),
                f"the calibration has no '{self.standard}'. {suggest(self.standard, standards)}",
            )

    def _standards(self, sequence: "Sequence") -> dict[str, Capture]:
        here = len(sequence.steps_before(self))
        calibration = sequence.steps[sequence.calibration_step(here) or 0]
        assert isinstance(calibration, Calibrate)
        # Of the analyser's own calibration, we know only what it should make of a flush thru.
        captures = [_FLUSH_THRU] if calibration.on_analyser else calibration.standards(sequence)
        return {capture.name: capture for capture in captures}
