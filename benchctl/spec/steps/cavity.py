"""The ``cavity`` step: a resonance, without and with a rod."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from benchctl.spec.base import Name
from benchctl.spec.cavity import CavitySetup
from benchctl.spec.plan import Action, Capture, Device
from benchctl.spec.steps import Step, refuse_filters, require_sample, step

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@dataclass(frozen=True, eq=False)
class Resonator(Device):
    """Empty if ``sample`` is None."""

    step: "Cavity"
    sample: str | None


@step("cavity")
class Cavity(Step, CavitySetup):
    """Measure a rod by cavity perturbation. It needs no calibration."""

    sample: Name
    parameter: Literal["S21", "S11"] = Field("S21", description="S11 for a cavity with one port.")

    def magnetic(self, sequence: "Sequence") -> bool:
        return sequence.analysis.magnetic or sequence.samples[self.sample].magnetic

    def actions(self, sequence: "Sequence") -> list[Action]:
        field = "magnetic" if self.magnetic(sequence) else "electric"
        insert = (
            f"Without moving the cables, put '{self.sample}' right across the cavity, along the "
            f"{field} field where that is strongest."
        )
        return [
            Capture("empty", Resonator(self, None), "Connect the empty cavity."),
            Capture("loaded", Resonator(self, self.sample), insert),
        ]

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        require_sample(self.sample, sequence.samples)
        self.require_suitable(sequence.fixture, self.magnetic(sequence))

    def simulated_samples(self) -> list[str]:
        return [self.sample]
