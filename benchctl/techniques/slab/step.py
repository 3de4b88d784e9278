"""The ``measure`` step: a slab in the holder."""

from benchctl.calibration.corrected import Corrected
from benchctl.calibration.recording import Recording
from benchctl.errors import InputError
from benchctl.results.result import Result
from benchctl.spec.steps.backing import backing_step
from benchctl.spec.steps.measure import Measure
from benchctl.techniques import TECHNIQUES
from benchctl.techniques.slab.analysis import SlabInput, measure_material
from benchctl.techniques.specimen import Specimen


@TECHNIQUES.register("measure")
def measure(step: Measure, index: int, recording: Recording) -> list[Result]:
    return measure_material(*slab_input(step, index, recording))


def slab_input(step: Measure, index: int, recording: Recording) -> SlabInput:
    sequence, missing = recording.sequence, recording.missing(index)
    assert sequence.fixture is not None
    names = [capture.name for capture in recording.planned(index) if capture.name not in missing]
    sample = step.with_backing(sequence)
    backing = _backing(index, recording) if sample.backing == "measured" else None
    floor, empty = (_nearest(kind, index, recording) for kind in ("floor", "empty"))
    specimen = Specimen(
        step.sample, sequence.fixture, sample, sequence.repeatability, backing, floor
    )
    repeats = [recording.corrected(index, name) for name in names]
    return SlabInput(specimen, repeats, step.settings(sequence), empty)


def _backing(index: int, recording: Recording) -> Corrected:
    at = backing_step(recording.sequence, index)
    if at is None or recording.missing(at):
        raise InputError("the sample's backing is 'measured', but no step before it measured one")
    return recording.corrected(at, "backing")


def _nearest(kind: str, index: int, recording: Recording) -> Corrected | None:
    """The capture of the latest such step under the same calibration, or else the next one."""
    sequence = recording.sequence
    found = [
        at
        for at, step in enumerate(sequence.steps)
        if step.kind == kind
        and sequence.calibration_step(at) == sequence.calibration_step(index)
        and not recording.missing(at)
    ]
    nearest = min(found, key=lambda at: (at > index, abs(at - index)), default=None)
    return None if nearest is None else recording.corrected(nearest, kind)
