"""Mistakes in a sequence that only the physics, or the list of methods, can reveal."""

from collections.abc import Iterator

import numpy as np

from benchctl.calibration.corrected import Corrected
from benchctl.calibration.fixture import guide_of
from benchctl.calibration.gating import Interval, TimeDomain
from benchctl.errors import InputError
from benchctl.physics.constants import C0
from benchctl.replay.materials import materials_of
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.limits import covers
from benchctl.spec.base import MistakeError
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.calibrations.free_space import Grl, Normalise
from benchctl.spec.limits import NetworkLimits
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps.airlines import Airlines
from benchctl.spec.steps.cavity import Cavity
from benchctl.spec.steps.component import Component
from benchctl.spec.steps.deembed import Deembed
from benchctl.spec.steps.measure import Empty, Measure
from benchctl.spec.steps.series import Series
from benchctl.techniques.slab.feasibility import require_feasible, sample_size
from benchctl.techniques.slab.methods import require_method
from benchctl.techniques.slab.partial_fill.shape import section_of
from benchctl.techniques.slab.solver.geometry import Usable
from benchctl.units import show

_LONGEST_PHASE = 0.25
"""Radians, in air. Beyond this, ε moves the μ of any usual material too far."""
_ADVICE = "For ε and μ, add another thickness or position of the short, with the same 'material'"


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
    return mistakes + _gate_mistakes(sequence)


def steps_bound_to_fail(sequence: Sequence) -> Iterator[MistakeError]:
    """Steps that could be measured, but not analysed. In a replay each costs only its result."""
    yield from _empty_bands(sequence)
    for index, step in enumerate(sequence.steps):
        kind, at = step.kind, sequence.calibration_step(index)
        step = step.repeated(sequence)[1] if isinstance(step, Series) else step
        calibration = None if at is None else sequence.steps[at]
        two_port = not isinstance(calibration, Calibrate) or calibration.two_port
        try:
            if isinstance(step, Measure):
                assert sequence.fixture is not None
                sample = step.with_backing(sequence)
                both = two_port and not sample.backing
                usable = Usable(True, both, both, both)
                if sample.thickness is None:  # it is measured for its shielding alone
                    usable.require_transmission()
                else:
                    require_feasible(sequence.fixture, sample, step.settings(sequence), usable)
                    require_enough_reflections(step, sequence)
            elif isinstance(step, Airlines) and sequence.fixture:
                section_of(sequence.fixture, sequence.samples[step.sample])
            elif isinstance(step, Cavity) and sequence.fixture:
                step.require_thin(sequence.fixture, step.magnetic(sequence))
            if isinstance(step, Empty) and not (two_port or step.shorted):
                raise InputError("this step needs a two-port calibration, or 'shorted: true'")
            if isinstance(step, Airlines | Deembed) and not two_port:
                raise InputError("this step needs a two-port calibration")
            by_default = isinstance(step, Normalise) and sequence.analysis.gate is None
            gates = by_default or isinstance(step, Grl)
            if gates and (frequency := sequence.sweep.frequencies()) is not None:
                TimeDomain(frequency)  # these calibrations gate without being asked to
        except InputError as error:
            key = ("sample",) if hasattr(step, "sample") else ()
            yield MistakeError(("steps", index, kind, *key), str(error))


def _empty_bands(sequence: Sequence) -> Iterator[MistakeError]:
    """Bands that hold no point of the sweep, so that there is nothing to analyse or to judge."""
    if (frequency := sequence.sweep.frequencies()) is None:
        return
    if band := sequence.analysis.band:
        if band[1] < frequency[0] or band[0] > frequency[-1]:
            return  # ``mistakes_in`` says so
        nothing = np.zeros((len(frequency), 1, 1), dtype=complex)
        try:
            frequency = Corrected("sweep", frequency, nothing).within(band).frequency
        except InputError as error:
            yield MistakeError(("analysis", "band"), str(error))
            return
    for path, limits in _limits(sequence):
        band = limits.band if limits else None
        if band and not ((frequency >= band[0]) & (frequency <= band[1])).any():
            message = "holds no point that is analysed, so these limits could only fail"
            yield MistakeError((*path, "limits", "band"), message)
        elif band and not covers(frequency, band):
            message = "is wider than what is analysed, so these limits could only fail"
            yield MistakeError((*path, "limits", "band"), message)


def _limits(sequence: Sequence) -> Iterator[tuple[tuple[str | int, ...], NetworkLimits | None]]:
    for index, step in enumerate(sequence.steps):
        if isinstance(step, Component):
            path = ("steps", index, step.kind)
            yield path, step.limits
            yield from (((*path, "states", key), one.limits) for key, one in step.states.items())
    for name in dict.fromkeys(name for step in sequence.steps for name in step.limited(sequence)):
        if name in sequence.samples:
            yield ("samples", name), sequence.samples[name].limits


def _gate_mistakes(sequence: Sequence) -> list[MistakeError]:
    sweep, gate = sequence.sweep, sequence.analysis.gate
    if not (gate and gate.enabled) or (frequency := sweep.frequencies()) is None:
        return []
    try:
        domain = TimeDomain(frequency)
        if gate.start is not None and gate.stop is not None:
            domain.require_room(Interval(gate.start, gate.stop))
        elif gate.span is not None:
            domain.require_room(Interval(-gate.span / 2, gate.span / 2))
    except InputError as error:
        return [MistakeError(("analysis", "gate"), str(error))]
    return []


def warnings_in(sequence: Sequence) -> list[Finding]:
    """What is worth knowing before a run, but need not stop it."""
    fixture, samples = sequence.fixture, sequence.samples.items()
    small = [f for name, sample in samples if fixture for f in sample_size(name, fixture, sample)]
    return small + mu_alone(sequence)


def require_enough_reflections(step: Measure, sequence: Sequence) -> None:
    if not _is_alone(step, sequence):
        return
    sample, frequency = step.with_backing(sequence), sequence.sweep.frequencies()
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
    sample = step.with_backing(sequence)
    if not (sample.backing and (sample.magnetic or sequence.analysis.magnetic)):
        return False
    together = materials_of(sequence, range(len(sequence.steps)))
    return (sample.material or "").strip() not in together
