"""One more result for each ``material`` that several samples of a session share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from benchctl.calibration.recording import Recording
from benchctl.errors import InputError
from benchctl.results.findings import Finding
from benchctl.results.limits import verdicts
from benchctl.results.result import Failure, Result
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps.measure import Measure
from benchctl.techniques.slab.analysis import SlabInput
from benchctl.techniques.slab.joint.analysis import measure_together
from benchctl.techniques.slab.short_sample import NeedsAnotherError
from benchctl.techniques.slab.step import slab_input

_Steps = dict[int, Measure]
"""The steps that measure one specimen, by their index."""


@dataclass
class Together:
    results: list[Result] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    answered: set[int] = field(default_factory=set)
    """The steps that have no result alone, and for which a joint result stands."""


def materials_of(sequence: Sequence, indices: Iterable[int]) -> dict[str, list[_Steps]]:
    """The specimens of each material that has several, among these steps.

    A sample that is measured again on the same backing is still one specimen. It has the sweeps
    of its latest calibration.
    """
    materials: dict[str, dict[tuple[str, str | None], _Steps]] = {}
    for index in indices:
        step = sequence.steps[index]
        if isinstance(step, Measure) and (name := (step.held(sequence).material or "").strip()):
            specimens = materials.setdefault(name, {})
            steps = specimens.setdefault((step.sample, step.held(sequence).backing), {})
            if any(
                sequence.calibration_step(at) != sequence.calibration_step(index) for at in steps
            ):
                steps.clear()
            steps[index] = step
    return {name: list(its.values()) for name, its in materials.items() if len(its) > 1}


def fit_materials(
    recording: Recording,
    ready: Iterable[int],
    failed: Mapping[int, InputError],
    doubts: Callable[[int], Iterable[Finding]],
) -> Together:
    """A step that ``failed`` is left out, unless all that it lacks is another specimen."""
    lone = {at for at, error in failed.items() if isinstance(error.__cause__, NeedsAnotherError)}
    usable = (index for index in ready if index in lone or index not in failed)
    together = Together()
    for name, specimens in materials_of(recording.sequence, usable).items():
        steps = {index: step for one in specimens for index, step in one.items()}
        try:
            result = measure_together(name, [_input(one, recording) for one in specimens])
        except (ValueError, ArithmeticError) as error:  # bad input, or a singular matrix
            together.failures.append(Failure(name, str(error)))
            continue
        findings = (*result.findings, *(one for index in steps for one in doubts(index)))
        result = replace(result, findings=tuple(dict.fromkeys(findings)))
        waiting = [step for index, step in steps.items() if index in lone]
        together.results.append(_with_verdicts(result, waiting, recording.sequence))
        together.answered |= lone & steps.keys()
    return together


def _input(steps: _Steps, recording: Recording) -> SlabInput:
    """Without the sample's limits, which are for its own result."""
    *earlier, last = (slab_input(step, index, recording) for index, step in steps.items())
    sample = last.specimen.sample.model_copy(update={"limits": None})
    repeats = [sweep for one in (*earlier, last) for sweep in one.repeats]
    return last._replace(specimen=replace(last.specimen, sample=sample), repeats=repeats)


def _with_verdicts(result: Result, steps: list[Measure], sequence: Sequence) -> Result:
    """Those of the samples that have no result of their own."""
    found = (one for step in steps for one in verdicts(result, step.held(sequence).limits))
    return replace(result, verdicts=tuple(dict.fromkeys(found)))
