"""Analysing a whole session. ``run`` and ``replay`` both end here, so they cannot disagree."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from benchctl import installed
from benchctl.calibration.recording import Recording
from benchctl.calibration.solving import explained
from benchctl.errors import InputError, SessionError
from benchctl.instruments.settings import grid_text, receiver_text
from benchctl.physics.slab import Material
from benchctl.replay.analyser_state import (
    analyser_doubts,
    analyser_sections,
    capture_keys,
    source_files,
)
from benchctl.replay.materials import fit_materials
from benchctl.replay.sweeps import OneSweep
from benchctl.replay.verification import drift_beyond_stated, too_old, verification
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.orientations import with_principal_axes
from benchctl.results.result import Detail, Failure, Outcome, Result, Section, distinct
from benchctl.results.series import MOST_IN_FULL, TEMPERATURE, TIME, in_brief, trend
from benchctl.session.reader import Session
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.plan import Capture, capture_name
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps import STEPS, Step
from benchctl.spec.steps.series import Series
from benchctl.techniques import TECHNIQUES
from benchctl.units import show_band


def analyse_session(session: Session, sequence: Sequence) -> Outcome:
    recording = Recording(session, sequence)
    ready = [index for index in range(len(sequence.steps)) if _has_enough(recording, index)]
    failed: dict[int, InputError] = {}
    verified = _verifications(recording, failed)
    results: list[Result] = []
    trends: list[Result] = []
    sections: list[Section] = []
    analysed: set[tuple[int, str]] = set()
    for index in ready:
        step = sequence.steps[index]
        with _noting_failure(failed, index):
            if isinstance(step, Calibrate) and (section := recording.calibration(index).section):
                sections.append(section)
            if index in verified:
                sections.append(verified[index])
            found = _results(recording, index, verified) if _technique(step) else []
            if isinstance(step, Series):
                found = _sweeps(recording, index, verified, failed)
                trends += _trends(step, found)
            results += found
            analysed |= {(index, result.sample or result.name) for result in found}
    together = fit_materials(
        recording,
        ready,
        failed,
        lambda index: (
            *_drift_findings(recording, index, verified),
            *analyser_doubts(recording, index),
        ),
    )
    results += together.results
    if failed and not results:
        raise failed[min(failed)]
    sections += _unreported(recording, results) + analyser_sections(session)
    unmeasured = tuple(
        name
        for index, step in enumerate(sequence.steps)
        for name in step.limited(sequence)
        if (index, name) not in analysed and index not in failed
    )
    if findings := tuple(_left_undone(recording, unmeasured)):
        sections.append(Section("Session", findings=findings))
    lost = sorted(failed.keys() - together.answered)
    outcome = Outcome(
        sequence.name,
        distinct(results),
        tuple(sections),
        _provenance(session, sequence),
        session.folder,
        session.simulated,
        session.duration,
        (*(Failure(_label(sequence, at), str(failed[at])) for at in lost), *together.failures),
        unmeasured,
        series=distinct(trends),
        about=sequence.about.given if sequence.about else {},
    )
    return with_principal_axes(outcome)


def _left_undone(recording: Recording, unmeasured: tuple[str, ...]) -> Iterator[Finding]:
    session, steps = recording.session, recording.sequence.steps
    if session.set_point is not None and not session.simulated:
        yield Finding(
            Code.CONTROLLER_NOT_AT_REST,
            "DANGER: THE TEMPERATURE CONTROLLER WAS NOT PUT AT REST. It may still hold "
            f"{session.set_point} °C.",
            "Turn it off by hand, or have 'benchctl resume' put it at rest.",
        )
    if missing := [name for index in range(len(steps)) for name in recording.missing(index)]:
        names = ", ".join(missing[:8]) + (" and more" if len(missing) > 8 else "")
        message = f"The run ended before: {names}."
        if unmeasured:
            message += f" So the limits fail for: {', '.join(unmeasured)}."
        yield Finding(Code.INCOMPLETE_SESSION, message, "Finish it with 'benchctl resume'.")


def is_analysed(step: Step) -> bool:
    return bool(_technique(step)) or isinstance(step, Series)


def _technique(step: Step) -> Callable[[Any, int, Recording], list[Result]] | None:
    added = None if step.kind in STEPS else installed.find("technique", step.kind)
    return added.thing.results if added else TECHNIQUES.get(step.kind)


def results_after(recording: Recording, index: int, capture: Capture) -> list[Result]:
    """Those that ``capture``, of step ``index``, completes, as ``analyse_session`` gives them."""
    steps = recording.sequence.steps
    step, sample = steps[index], steps[index].sample_of(capture)
    if isinstance(step, Series):
        return _of_sweep(recording, index, _verifications(recording, {}), capture)
    own = [one.name for one in recording.planned(index) if step.sample_of(one) == sample]
    if not set(own).isdisjoint(recording.missing(index)):
        return []
    results = _results(recording, index, _verifications(recording, {}), step.alone(sample or ""))
    results = [one for one in results if step.simulated_samples() or one.name == sample]
    earlier = sum(
        sample in one.simulated_samples() for one in steps[:index] if one.kind != "series"
    )
    # A replay numbers the later results of one sample, as in "abs (2)".
    return list(distinct(results * (earlier + 1))[len(results) * earlier :])


def _verifications(recording: Recording, failed: dict[int, InputError]) -> dict[int, Section]:
    verified = {}
    for index, step in enumerate(recording.sequence.steps):
        if step.kind == "verify" and _has_enough(recording, index):
            with _noting_failure(failed, index):
                verified[index] = verification(recording, index)
    return verified


def _results(
    recording: Recording, index: int, verified: dict[int, Section], step: Step | None = None
) -> list[Result]:
    """Those of step ``index``, or of ``step`` in its place."""
    nearest = _nearest_verification(recording, index, verified)
    recording.allow_for(index, () if nearest is None else drift_beyond_stated(recording, nearest))
    more = (*_drift_findings(recording, index, verified), *analyser_doubts(recording, index))
    results = _measured(recording, index, step or recording.sequence.steps[index])
    if isinstance(recording, OneSweep):
        results = [*map(recording.labelled, results)]
    return [
        _with_truth(replace(one, findings=(*one.findings, *more)), recording) for one in results
    ]


def _of_sweep(
    recording: Recording, index: int, verified: dict[int, Section], sweep: Capture
) -> list[Result]:
    one = OneSweep(recording, index, sweep)
    return [] if one.missing(index) else _results(one, index, verified, one.step)


def _sweeps(
    recording: Recording, index: int, verified: dict[int, Section], failed: dict[int, InputError]
) -> list[Result]:
    """A sweep that cannot be analysed costs the series only its own result."""
    missing, errors = set(recording.missing(index)), dict[int, InputError]()
    made = [one for one in recording.planned(index) if one.name not in missing]
    results: list[Result] = []
    for at, sweep in enumerate(made):
        with _noting_failure(errors, at):
            found = _of_sweep(recording, index, verified, sweep)
            whole = len(made) <= MOST_IN_FULL or at in (0, len(made) - 1)
            results += found if whole else map(in_brief, found)
    if errors:
        at = min(errors)
        more = f" and {len(errors) - 1} more sweeps" if len(errors) > 1 else ""
        failed[index] = InputError(f"{made[at].name}{more}: {errors[at]}")
    return results


def _trends(step: Series, sweeps: list[Result]) -> list[Result]:
    """One; or with the method ``all``, one for each method."""
    groups: dict[str, list[Result]] = {}
    for one in (one for one in sweeps if one.material is not None):
        name, ending = f"{step.sample} series", f" ({one.method})"
        groups.setdefault(name + ending if one.name.endswith(ending) else name, []).append(one)
    against = TEMPERATURE if len(set(step.temperature)) > 1 else TIME
    return [trend(name, group, against) for name, group in groups.items()]


def _with_truth(result: Result, recording: Recording) -> Result:
    sequence, sample = recording.sequence, result.sample
    if not (
        recording.session.simulated and result.material and sample in sequence.simulate.samples
    ):
        return result
    from benchctl.simulator.materials import at_temperature, true_material

    if TEMPERATURE in result.conditions:
        sequence = at_temperature(sequence, result.conditions[TEMPERATURE])
    return replace(result, truth=Material(*true_material(sequence, sample, result.frequency)))


@contextmanager
def _noting_failure(failed: dict[int, InputError], index: int) -> Iterator[None]:
    """One step that cannot be analysed must not cost the others their results."""
    try:
        yield
    except SessionError:
        raise
    except InputError as error:
        failed[index] = error


def _label(sequence: Sequence, index: int) -> str:
    step = sequence.steps[index]
    return ", ".join(step.simulated_samples()) or f"steps.{index}.{step.kind}"


def _has_enough(recording: Recording, index: int) -> bool:
    missing, calibration = recording.missing(index), recording.sequence.calibration_step(index)
    if calibration is not None and recording.missing(calibration):
        return False
    in_part = recording.sequence.steps[index].useful_in_part
    return not missing or (in_part and len(missing) < len(recording.planned(index)))


def _measured(recording: Recording, index: int, step: Step) -> list[Result]:
    technique = _technique(step)
    assert technique is not None
    try:
        return technique(step, index, recording)
    except SessionError:
        raise
    except InputError as error:
        raise explained(error, recording.calibration(index).findings) from error


def _nearest_verification(
    recording: Recording, index: int, verified: dict[int, Section]
) -> int | None:
    """The next verification of the step's calibration, or else the last one."""
    in_force = recording.sequence.calibration_step
    same = [at for at in verified if in_force(at) == in_force(index)]
    later = [at for at in same if _when(recording, at) > _when(recording, index)]
    when = partial(_when, recording)
    return min(later, key=when) if later else max(same, key=when, default=None)


def _when(recording: Recording, index: int) -> tuple[float, int]:
    """The order of measuring, which a redo makes another than that of the steps."""
    return max(recording.times(index), default=0.0), index


def _drift_findings(
    recording: Recording, index: int, verified: dict[int, Section]
) -> list[Finding]:
    """What a verification found, or else the calibration's age."""
    nearest = _nearest_verification(recording, index, verified)
    later = nearest is not None and _when(recording, nearest) > _when(recording, index)
    if nearest is not None and (later or verified[nearest].findings):
        return list(verified[nearest].findings)
    vouched = recording.sequence.calibration_step(index) if nearest is None else nearest
    if vouched is None or not recording.times(vouched) or not recording.times(index):
        return []
    return too_old(max(recording.times(index)) - max(recording.times(vouched)))


def _unreported(recording: Recording, results: list[Result]) -> list[Section]:
    """Doubts about standards that no result carries, as when a run only calibrates."""
    reported = {finding for result in results for finding in result.findings}
    doubts = (one for at in range(len(recording.sequence.steps)) for one in recording.doubts(at))
    left = tuple(dict.fromkeys(one for one in doubts if one not in reported))
    return [Section("Standards", findings=left)] if left else []


def _provenance(session: Session, sequence: Sequence) -> tuple[Detail, ...]:
    manifest = session.manifest
    reused = {str(event["reused_from"]) for event in session.events if "reused_from" in event}
    facts = {
        "Sequence": sequence.name,
        "Description": sequence.description,
        "Recorded": manifest.get("created"),
        "Bench": manifest["bench"].get("name"),
        "Analyser": manifest["instrument"].get("identity"),
        "Sweep": _sweep(session),
        "Files": "; ".join(
            f"{capture_name(key)}: {', '.join(file['name'] for file in files)}"
            for key in capture_keys(session)
            if (files := source_files(session, key))
        ),
        "Plugins": ", ".join(dict.fromkeys(one["package"] for one in manifest.get("plugins", ()))),
        "Calibration": ", ".join(s.method for s in sequence.steps if isinstance(s, Calibrate)),
        "Standards from": ", ".join(sorted(reused)),
        "Recorded with": ", ".join(f"{k} {v}" for k, v in manifest.get("versions", {}).items()),
    }
    return tuple(
        Detail(label.lower().replace(" ", "_"), label, str(v)) for label, v in facts.items() if v
    )


def _sweep(session: Session) -> str:
    settings = session.manifest["instrument"].get("settings")
    if not settings:
        first = (session.capture(key).frequency for key in capture_keys(session))
        return next(map(grid_text, first), "")
    spacing = settings.get("spacing", "linear")
    kind = "" if spacing == "linear" else f" ({spacing})"
    band = show_band(settings["start"], settings["stop"])
    return f"{band}, {settings['points']} points{kind}, {receiver_text(settings)}"
