"""Mistakes in a sequence that only the physics, or the list of methods, can reveal."""

from benchctl.analysis.fixtures import guide_of
from benchctl.errors import InputError
from benchctl.extraction.methods import require_method
from benchctl.spec.base import MistakeError
from benchctl.spec.sequence import Sequence
from benchctl.units import show


def mistakes_in(sequence: Sequence) -> list[MistakeError]:
    mistakes = []
    magnetic = sequence.analysis.magnetic or any(s.magnetic for s in sequence.samples.values())
    try:
        require_method(sequence.analysis.method, magnetic)
    except InputError as error:
        mistakes.append(MistakeError(("analysis", "method"), str(error)))
    sweep, band, fixture = sequence.sweep, sequence.analysis.band, sequence.fixture
    if fixture and sweep.start and sweep.start <= (cutoff := guide_of(fixture).cutoff):
        message = f"{fixture.label} carries nothing below its cut-off, {show(cutoff, 'Hz')}"
        mistakes.append(MistakeError(("sweep", "start"), message))
    if band and sweep.start and sweep.stop and (band[1] < sweep.start or band[0] > sweep.stop):
        mistakes.append(MistakeError(("analysis", "band"), "lies outside the sweep"))
    return mistakes
