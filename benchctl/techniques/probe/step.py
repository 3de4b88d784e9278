"""The ``probe`` step."""

from benchctl.calibration.recording import Recording
from benchctl.results.result import Result
from benchctl.spec.steps.probe import Probe
from benchctl.techniques import TECHNIQUES
from benchctl.techniques.probe.analysis import measure_with_probe
from benchctl.techniques.probe.input import ProbeInput


@TECHNIQUES.register("probe")
def probe(step: Probe, index: int, recording: Recording) -> list[Result]:
    sequence, missing = recording.sequence, set(recording.missing(index))
    if missing & set(step.standards):
        return []
    standards = [recording.corrected(index, name) for name in step.standards]
    return [
        measure_with_probe(
            ProbeInput(
                name,
                recording.corrected(index, capture),
                standards,
                step,
                sequence.analysis,
                sequence.samples[name],
            )
        )
        for name in step.sample
        if (capture := f"sample-{name}") not in missing
    ]
