"""The ``split_cylinder`` step."""

from benchctl.calibration.recording import Recording
from benchctl.results.result import Result
from benchctl.spec.steps.split_cylinder import SplitCylinder
from benchctl.techniques import TECHNIQUES
from benchctl.techniques.split_cylinder.analysis import measure_in_split_cylinder
from benchctl.techniques.split_cylinder.input import SplitCylinderInput


@TECHNIQUES.register("split_cylinder")
def split_cylinder(step: SplitCylinder, index: int, recording: Recording) -> list[Result]:
    sequence, missing = recording.sequence, recording.missing(index)
    if "empty" in missing:
        return []
    empty = recording.corrected(index, "empty")
    return [
        measure_in_split_cylinder(
            SplitCylinderInput(
                name,
                sequence.samples[name],
                step,
                empty,
                recording.corrected(index, capture),
                sequence.analysis,
            )
        )
        for name in step.sample
        if (capture := f"sample-{name}") not in missing
    ]
