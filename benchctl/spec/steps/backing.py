"""The ``backing`` step: the reflection of what will end the holder."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from benchctl.spec.base import MistakeError
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import OneSampleStep, Step, step

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@dataclass(frozen=True)
class BackedHolder(Device):
    """The holder on port 1, with a matched load or the measured backing at its far end."""

    one_port: ClassVar[bool] = True

    sample: str
    backing: Literal["match", "measured"]


@dataclass(frozen=True)
class BareBacking(Device):
    one_port: ClassVar[bool] = True


@step("backing")
class Backing(Step):
    """Measure the backing alone, for the samples after it that have 'backing: measured'."""

    needs_calibration: ClassVar[bool] = True

    def actions(self, sequence: "Sequence") -> list[Action]:
        instruction = "Put the backing alone on port 1, with its face at the reference plane."
        return [Capture("backing", BareBacking(), instruction)]

    def check(self, sequence: "Sequence") -> None:
        if not any(sample.backing == "measured" for sample in sequence.samples.values()):
            raise MistakeError((), "this step is useful only if a sample has 'backing: measured'")


def backing_step(sequence: "Sequence", index: int) -> int | None:
    """The latest one before step ``index``. Its reflection is corrected, so any will do."""
    earlier = reversed(range(index))
    return next((at for at in earlier if isinstance(sequence.steps[at], Backing)), None)


def require_backing(own: OneSampleStep, sequence: "Sequence") -> None:
    measured = any(isinstance(other, Backing) for other in sequence.steps_before(own))
    if sequence.samples[own.sample].backing == "measured" and not measured:
        raise MistakeError(
            ("sample",), "its backing is 'measured', so a step '- backing' must come first"
        )
