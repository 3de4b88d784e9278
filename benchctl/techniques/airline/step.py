"""The ``airlines`` step."""

from benchctl.calibration.recording import Recording
from benchctl.results.result import Result
from benchctl.spec.fixture import Fixture
from benchctl.spec.steps.airlines import Airlines
from benchctl.techniques import TECHNIQUES
from benchctl.techniques.airline.analysis import measure_airlines
from benchctl.techniques.airline.input import AirlineInput
from benchctl.techniques.specimen import Specimen


@TECHNIQUES.register("airlines")
def airlines(step: Airlines, index: int, recording: Recording) -> list[Result]:
    sequence = recording.sequence
    measured = [recording.corrected(index, capture.name) for capture in recording.planned(index)]
    fixture = sequence.fixture or Fixture(preset="coax")
    specimen = Specimen(step.sample, fixture, sequence.samples[step.sample])
    return [measure_airlines(AirlineInput(specimen, measured, sequence.analysis, step))]
