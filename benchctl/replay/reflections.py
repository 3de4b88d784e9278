"""What one reflection of a magnetic sample will give, said before it is measured."""

import numpy as np

from benchctl.errors import InputError
from benchctl.physics.constants import C0
from benchctl.replay.materials import materials_of
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps.measure import Measure

_LONGEST_PHASE = 0.25
"""Radians, in air. Beyond this, ε moves the μ of any usual material too far."""
_ADVICE = "For ε and μ, add another thickness or position of the short, with the same 'material'"


def require_enough_reflections(step: Measure, sequence: Sequence) -> None:
    if not _is_alone(step, sequence):
        return
    sample, frequency = step.held(sequence), sequence.sweep.frequencies()
    phase = 0.0
    if frequency is not None and sample.thickness:
        low, high = sequence.analysis.band or (0, np.inf)
        used = frequency[(frequency >= low) & (frequency <= high)]
        phase = 2 * np.pi * np.median(used) / C0 * sample.thickness.value if len(used) else 0.0
    if sample.backing != "short" or phase > _LONGEST_PHASE:
        raise InputError(
            "one reflection of a magnetic sample cannot give both ε and μ. It gives μ alone only "
            f"if the sample is on a short and electrically very short; this one is not. {_ADVICE}"
        )


def mu_alone(sequence: Sequence) -> list[Finding]:
    steps = (step for step in sequence.steps if isinstance(step, Measure))
    names = dict.fromkeys(step.sample for step in steps if _is_alone(step, sequence))
    message = "One reflection of '{}' gives only μ, and only where it is electrically very short."
    return [Finding(Code.EPS_NOT_MEASURED, message.format(name), f"{_ADVICE}.") for name in names]


def _is_alone(step: Measure, sequence: Sequence) -> bool:
    sample = step.held(sequence)
    if not (sample.backing and (sample.magnetic or sequence.analysis.magnetic)):
        return False
    together = materials_of(sequence, range(len(sequence.steps)))
    return (sample.material or "").strip() not in together
