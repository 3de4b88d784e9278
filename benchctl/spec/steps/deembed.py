"""The ``deembed`` step: a 2X-thru, then the same fixture with a device in it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from benchctl.spec.base import Name
from benchctl.spec.deembedding import Removal
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import Step, refuse_filters, require_sample, step

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@dataclass(frozen=True)
class Board(Device):
    """A fixture's two halves: round ``sample``, or joined as a 2X-thru if it is None."""

    sample: str | None


@step("deembed")
class Deembed(Step, Removal):
    """Measure a device in its fixture, and take the fixture off."""

    needs_calibration: ClassVar[bool] = True

    sample: Name

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"sample": data} if isinstance(data, str) else data

    def actions(self, sequence: "Sequence") -> list[Action]:
        mounted = f"Connect the fixture with '{self.sample}' in it, the same way round."
        return [
            Capture("2x-thru", Board(None), "Connect the 2X-thru between the ports."),
            Capture(f"{self.sample}-in-fixture", Board(self.sample), mounted),
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        require_sample(self.sample, sequence.samples)

    def simulated_samples(self) -> list[str]:
        return [self.sample]
