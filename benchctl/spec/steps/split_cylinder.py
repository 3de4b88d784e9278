"""The ``split_cylinder`` step: a TE011 resonance, closed and then with each sheet."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from pydantic import Field

from benchctl.spec.base import Length, MeasuredLength, MistakeError, Spec
from benchctl.spec.fixture import LABORATORY_AIR
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import (
    SharedStandardsStep,
    require_changeable_sweep,
    step,
)

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


class SplitCylinderSetup(Spec):
    length: MeasuredLength = Field(description="The depth of each half.")
    diameter: Length | None = Field(
        None, description="Roughly. It finds the empty TE011 in a wide sweep, and checks it."
    )
    air: float | None = Field(None, ge=1, le=2, description="Its ε′; by default 1.00059.")

    @property
    def air_eps(self) -> float:
        return LABORATORY_AIR if self.air is None else self.air


@dataclass(frozen=True, eq=False)
class Halves(Device):
    """Closed on each other if ``sample`` is None."""

    setup: SplitCylinderSetup
    sample: str | None


@step("split_cylinder")
class SplitCylinder(SharedStandardsStep, SplitCylinderSetup):
    """Measure sheets of low loss in a split cylinder. It needs no calibration."""

    narrow: bool | None = Field(
        None, description="True: also sweep narrowly across each resonance."
    )

    def actions(self, sequence: "Sequence") -> list[Action]:
        close = "Connect the split cylinder, and close its halves with nothing between them."
        clamp = "Without moving the coupling loops, clamp '{}' flat between the halves."
        narrow = "S21" if self.narrow else None
        return [
            Capture("empty", Halves(self, None), close, narrow=narrow),
            *(
                Capture(f"sample-{x}", Halves(self, x), clamp.format(x), narrow=narrow)
                for x in self.sample
            ),
        ]

    def check(self, sequence: "Sequence") -> None:
        super().check(sequence)
        require_changeable_sweep(self, self.narrow, sequence)
        for name in self.sample:
            if sequence.samples[name].thickness is None:
                raise MistakeError(("sample",), f"'{name}' needs a thickness, under 'samples'")

    def sample_of(self, capture: Capture) -> str | None:
        assert isinstance(capture.device, Halves)
        return capture.device.sample
