"""The ``series`` step: one sample again and again, over time or at a list of temperatures."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from benchctl.spec.base import Duration, MistakeError, Temperature, TemperatureStep
from benchctl.spec.plan import Action, Capture, Hold
from benchctl.spec.steps import OneSampleStep, Step, require_sample, step
from benchctl.spec.steps.airlines import Airlines
from benchctl.spec.steps.backing import require_backing
from benchctl.spec.steps.measure import Measure

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

MOST_SWEEPS = 10_000
_AS_A_LIST = BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given])


@step("series")
class Series(OneSampleStep):
    """Measure a sample repeatedly: as an earlier step does, or else as a slab in the holder."""

    useful_in_part: ClassVar[bool] = True

    count: int = Field(1, ge=1, description="How many sweeps; at each temperature, if any.")
    every: Duration = Field(0.0, description="From the start of one of those sweeps to the next.")
    temperature: Annotated[list[Temperature], _AS_A_LIST] = Field(
        default_factory=list, description="The set-points, in order: [25 °C, 50 °C]."
    )
    within: TemperatureStep = Field(0.5, description="The window around each; by default 0.5 K.")
    settle: Duration = Field(300.0, description="The time in the window first; by default 5 min.")
    timeout: Duration = Field(7200.0, description="The time allowed to reach it; by default 2 h.")

    @model_validator(mode="after")
    def _repeats(self) -> Self:
        if not self.temperature and self.count == 1:
            raise ValueError("give a 'count' and 'every', or a list under 'temperature'")
        if self.every and self.count == 1:
            raise MistakeError(("every",), "this needs a 'count'")
        if self.count * max(len(self.temperature), 1) > MOST_SWEEPS:
            raise MistakeError(("count",), f"a series has at most {MOST_SWEEPS:,} sweeps")
        return self

    def repeated(self, sequence: "Sequence") -> tuple[int, Step]:
        """The measurement of one sweep, and the index of the step that has its other captures."""
        here = len(sequence.steps_before(self))
        for at in reversed(range(here)):
            other = sequence.steps[at]
            if self.sample not in other.simulated_samples() or isinstance(other, Series):
                continue
            if isinstance(other, Measure):
                return here, Measure(sample=self.sample, shorted=other.shorted)
            if sequence.calibration_step(at) != sequence.calibration_step(here):
                raise MistakeError((), f"a calibration comes between this and its '{other.kind}'")
            return at, other.alone(self.sample)
        return here, Measure(sample=self.sample)

    def actions(self, sequence: "Sequence") -> list[Action]:
        last = self.repeated(sequence)[1].actions(sequence)[-1]
        assert isinstance(last, Capture)
        first = f"{last.instruction} Leave it there until the series ends."
        set_points: list[float | None] = [*self.temperature] or [None]
        holds = [
            Hold(self.every if repeat else None, celsius, self.within, self.settle, self.timeout)
            for celsius in set_points
            for repeat in range(self.count)
        ]
        return [
            replace(
                last, name=f"{self.sample}-{n}", instruction=first if n == 1 else None, hold=one
            )
            for n, one in enumerate(holds, 1)
        ]

    def check(self, sequence: "Sequence") -> None:
        require_sample(self.sample, sequence.samples)
        at, repeated = self.repeated(sequence)
        if isinstance(repeated, Airlines):
            raise MistakeError((), "two airlines must be exchanged by hand, so they make no series")
        if repeated.needs_calibration and sequence.calibration_step(at) is None:
            raise MistakeError((), "no calibration comes before this step")
        require_backing(self, sequence)
        repeated.check(sequence)
