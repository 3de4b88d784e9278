"""The steps of a sequence. Each module here registers one kind."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, TypeVar

from pydantic import Field

from benchctl.registry import Registry
from benchctl.spec.base import ONE_OR_MORE, MistakeError, Name, Spec
from benchctl.spec.plan import Action, Capture
from benchctl.text import suggest

if TYPE_CHECKING:
    from benchctl.spec.analysis import Analysis
    from benchctl.spec.sequence import Sequence


class Step(Spec):
    """Written in YAML as one key, the kind, with its settings below."""

    kind: ClassVar[str]
    needs_calibration: ClassVar[bool] = False
    useful_in_part: ClassVar[bool] = False
    """True if the step has a result even when only some of its captures were made."""
    shares_standards: ClassVar[bool] = False
    """True if its ``sample`` is a list, with one capture each after the step's own standards."""

    @abstractmethod
    def actions(self, sequence: "Sequence") -> list[Action]:
        """What the engine does for this step."""

    def check(self, sequence: "Sequence") -> None:
        """Raise ``MistakeError`` if the step does not suit the rest of the sequence."""

    def simulated_samples(self) -> list[str]:
        """The samples that a dry run needs a material for."""
        return []

    def sample_of(self, capture: Capture) -> str | None:
        """The sample or device that ``capture`` is made for; None of a shared standard."""
        return next(iter(self.simulated_samples()), None)

    def alone(self, sample: str) -> Self:
        """The same step, for this one sample."""
        if not self.simulated_samples():
            return self
        return self.model_copy(update={"sample": [sample] if self.shares_standards else sample})

    def written(self) -> dict[str, Any]:
        """As a sequence holds it."""
        return {self.kind: self.model_dump(mode="json", exclude_none=True)}

    def limited(self, sequence: "Sequence") -> list[str]:
        """The names of what this step measures against limits."""
        return [name for name in self.simulated_samples() if sequence.samples[name].limits]


class OneSampleStep(Step):
    sample: Name = Field(description="Its name under 'samples'.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"sample": data} if isinstance(data, str) else data

    def simulated_samples(self) -> list[str]:
        return [self.sample]


class SharedStandardsStep(Step):
    """It measures standards of its own, and then the permittivity of each sample."""

    useful_in_part: ClassVar[bool] = True
    shares_standards: ClassVar[bool] = True

    sample: Annotated[list[Name], ONE_OR_MORE] = Field(
        min_length=1, description="One name, or a list of them."
    )

    def check(self, sequence: "Sequence") -> None:
        refuse_filters(sequence.analysis)
        for name in self.sample:
            require_sample(name, sequence.samples)
            if self.sample.count(name) > 1:
                raise MistakeError(("sample",), f"'{name}' is given twice")
            if sequence.analysis.magnetic or sequence.samples[name].magnetic:
                fixture = self.kind.replace("_", " ")
                raise MistakeError((), f"a {fixture} cannot measure permeability")

    def simulated_samples(self) -> list[str]:
        return self.sample


STEPS: Registry[str, Any] = Registry(__name__)
"""The schema of each kind: a ``Step`` class, or a union of them."""

AnyStep = TypeVar("AnyStep", bound=type[Step])


def step(kind: str) -> Callable[[AnyStep], AnyStep]:
    """Register a ``Step`` class."""

    def register(model: AnyStep) -> AnyStep:
        model.kind = kind
        STEPS.add(kind, model)
        return model

    return register


def require_sample(name: str, samples: Mapping[str, Any]) -> None:
    if name not in samples:
        raise MistakeError(
            ("sample",), f"'{name}' is not under 'samples'. {suggest(name, samples)}"
        )


def refuse_filters(analysis: "Analysis") -> None:
    """For a step that analyses its traces as they were measured."""
    gated = analysis.gate and analysis.gate.enabled
    if gated or analysis.smoothing > 1:
        key = "gate" if gated else "smoothing"
        raise MistakeError(
            (), f"this step needs its traces as they were measured; remove 'analysis.{key}'"
        )


def require_changeable_sweep(own: Step, narrow: bool | None, sequence: "Sequence") -> None:
    """For a step whose sweep is changed while it runs, if it is ``narrow``."""
    if narrow and any(other.kind == "calibrate" for other in sequence.steps_before(own)):
        raise MistakeError(("narrow",), "a calibration holds for one sweep; measure before it")
    if narrow and sequence.sweep.kind != "linear":
        raise MistakeError(("narrow",), "this needs a linear sweep, with evenly spaced points")
