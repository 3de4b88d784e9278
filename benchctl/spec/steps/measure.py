"""Steps that measure the sample holder, full or empty."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from benchctl.spec.analysis import Analysis
from benchctl.spec.base import MistakeError
from benchctl.spec.plan import Action, Capture, Device, Holder
from benchctl.spec.sample import Sample
from benchctl.spec.steps import OneSampleStep, Step, require_sample, step
from benchctl.spec.steps.backing import BackedHolder, require_backing

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence

MOST_REPEATS = 1000
_BEHIND = {"short": "a short", "match": "a matched load", "measured": "the backing"}
_FIELD = {"te": "across the plane of incidence (TE)", "tm": "in the plane of incidence (TM)"}


@dataclass(frozen=True)
class ShortedHolder(Device):
    """The holder on port 1, with a short at its far end."""

    one_port: ClassVar[bool] = True

    sample: str


@dataclass(frozen=True)
class ShortedEmptyHolder(Device):
    one_port: ClassVar[bool] = True


@dataclass(frozen=True)
class ClosedHolder(Device):
    """With a metal plate in the sample's place."""


@step("measure")
class Measure(OneSampleStep):
    """Measure a sample in the holder."""

    needs_calibration: ClassVar[bool] = True
    useful_in_part: ClassVar[bool] = True

    repeats: int = Field(1, ge=1, le=MOST_REPEATS, description="How many sweeps to average.")
    reinsert: bool = Field(False, description="Take the sample out and put it back each repeat.")
    shorted: bool = Field(False, description="One port, with a short behind the sample.")

    def held(self, sequence: "Sequence") -> Sample:
        """The sample, with the backing that it has in this step."""
        sample = sequence.samples[self.sample]
        return sample.model_copy(update={"backing": "short"}) if self.shorted else sample

    def actions(self, sequence: "Sequence") -> list[Action]:
        sample = self.held(sequence)
        device: Device = Holder(self.sample)
        first = (
            f"Put sample '{self.sample}' in the holder, and connect the holder between the ports."
        )
        if sequence.in_free_space:
            first = (
                f"Take everything else out of the beam. Put sample '{self.sample}' in the holder, "
                f"flat{'' if sample.angle else ' and square to the beam'}."
            )
        if sample.backing:
            behind = _BEHIND[sample.backing]
            if sequence.in_free_space and sample.backing == "match":
                behind = "an absorber"
            first = f"Put sample '{self.sample}' in the holder on port 1, with {behind} behind it."
            device = (
                ShortedHolder(self.sample)
                if sample.backing == "short"
                else BackedHolder(self.sample, sample.backing)
            )
        if sample.angle:
            first += (
                f" The beam must meet it at {sample.angle:g}° from its normal, with the electric "
                f"field {_FIELD[sample.te_or_tm]}."
            )
        again = f"Take sample '{self.sample}' out and put it back." if self.reinsert else None
        return [
            Capture(f"{self.sample}-{repeat + 1}", device, again if repeat else first)
            for repeat in range(self.repeats)
        ]

    def check(self, sequence: "Sequence") -> None:
        require_sample(self.sample, sequence.samples)
        thickness, fixture = sequence.samples[self.sample].thickness, sequence.fixture
        if fixture is None:
            raise MistakeError((), "the sequence needs a 'fixture', such as 'fixture: WR-90'")
        if thickness is None and not sequence.analysis.shielding:
            raise MistakeError(("sample",), f"samples.{self.sample} needs a 'thickness'")
        backing = sequence.samples[self.sample].backing
        if self.shorted and backing not in (None, "short"):
            raise MistakeError(("shorted",), f"samples.{self.sample} has 'backing: {backing}'")
        require_backing(self, sequence)

    def settings(self, sequence: "Sequence") -> Analysis:
        """The sequence's, but a sample on a backing has only one method."""
        analysis, backed = sequence.analysis, self.held(sequence).backing
        return analysis.model_copy(update={"method": "scl"}) if backed else analysis


@step("empty")
class Empty(Step):
    """Measure the empty holder, for its true length and loss."""

    needs_calibration: ClassVar[bool] = True

    shorted: bool = Field(False, description="One port, with a short at the holder's end.")

    def actions(self, sequence: "Sequence") -> list[Action]:
        if self.shorted:
            instruction = "Connect the empty sample holder to port 1, with the short behind it."
            return [Capture("empty", ShortedEmptyHolder(), instruction)]
        instruction = "Connect the empty sample holder between the ports."
        if sequence.in_free_space:
            instruction = "Leave the sample holder empty, with nothing in the beam."
        return [Capture("empty", Holder(None), instruction)]

    def check(self, sequence: "Sequence") -> None:
        if not any(other.kind in ("measure", "series") for other in sequence.steps):
            raise MistakeError((), "the empty holder is useful only with a 'measure' step")


@step("floor")
class Floor(Step):
    """Measure the holder closed by a metal plate: the most shielding that it can show."""

    needs_calibration: ClassVar[bool] = True

    def actions(self, sequence: "Sequence") -> list[Action]:
        instruction = (
            "Put a metal plate in the sample's place, and close the holder as for a sample."
        )
        return [Capture("floor", ClosedHolder(), instruction)]

    def check(self, sequence: "Sequence") -> None:
        limited = (one.limits and one.limits.on_shielding for one in sequence.samples.values())
        if not (sequence.analysis.shielding or any(limited)):
            raise MistakeError((), "the floor is useful only with 'analysis: {shielding: true}'")
