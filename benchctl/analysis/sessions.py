"""Analysing a whole session. ``run`` and ``replay`` both end here, so they cannot disagree."""

from copy import deepcopy

from benchctl.analysis.findings import Finding
from benchctl.analysis.preflight import mistakes_in
from benchctl.analysis.recording import Recording
from benchctl.analysis.result import Detail, Outcome, Result, Section, distinct
from benchctl.analysis.techniques import TECHNIQUES
from benchctl.errors import InputError
from benchctl.session import layout
from benchctl.session.reader import Session
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.document import Document, Overrides
from benchctl.spec.plan import Capture
from benchctl.spec.sequence import Sequence
from benchctl.units import show, show_band

_ALREADY_HAPPENED = ("sweep", "simulate", "bench")


def recorded_sequence(session: Session, overrides: Overrides = ()) -> Sequence:
    """The session's sequence, with any changes that a replay can honestly make."""
    document = Document(
        deepcopy(session.manifest["sequence"]), str(session.folder / layout.MANIFEST)
    )
    original = document.validate(Sequence)
    changed = document.override(overrides)
    for path in changed:
        if path[0] in _ALREADY_HAPPENED:
            raise InputError(document.blame(path, "a replay cannot change what was measured"))
    sequence = document.validate(Sequence) if changed else original
    if not _captures(sequence) <= _captures(original):
        raise InputError("a replay cannot change the steps to need captures that were never made")
    if mistakes := mistakes_in(sequence):
        raise InputError("\n".join(document.blame(one.path, str(one)) for one in mistakes))
    return sequence


def _captures(sequence: Sequence) -> set[tuple[str, bool]]:
    return {(t.key, t.corrected) for t in sequence.tasks() if isinstance(t.action, Capture)}


def analyse_session(session: Session, sequence: Sequence) -> Outcome:
    recording = Recording(session, sequence)
    results: list[Result] = []
    sections: list[Section] = []
    unfinished: list[str] = []
    for index, step in enumerate(sequence.steps):
        missing, planned = recording.missing(index), recording.planned(index)
        unfinished += missing
        calibration = sequence.calibration_step(index)
        if calibration is not None and recording.missing(calibration):
            continue
        if missing and (not step.useful_in_part or len(missing) == len(planned)):
            continue
        if isinstance(step, Calibrate) and (section := recording.calibration(index).section):
            sections.append(section)
        if step.kind in TECHNIQUES:
            results += TECHNIQUES[step.kind](step, index, recording)
    if unfinished:
        names = ", ".join(unfinished[:8]) + (" and more" if len(unfinished) > 8 else "")
        advice = "Finish it with 'benchctl resume'."
        finding = Finding("incomplete-session", f"The run ended before: {names}.", advice)
        sections.append(Section("Session", findings=(finding,)))
    return Outcome(
        sequence.name,
        distinct(results),
        tuple(sections),
        _provenance(session, sequence),
        session.folder,
        session.simulated,
        session.duration,
    )


def _provenance(session: Session, sequence: Sequence) -> tuple[Detail, ...]:
    manifest = session.manifest
    facts = {
        "Sequence": sequence.name,
        "Description": sequence.description,
        "Recorded": manifest.get("created"),
        "Bench": manifest["bench"].get("name"),
        "Analyser": manifest["instrument"].get("identity"),
        "Sweep": _sweep(manifest["instrument"].get("settings")),
        "Calibration": ", ".join(s.method for s in sequence.steps if isinstance(s, Calibrate)),
        "Recorded with": ", ".join(f"{k} {v}" for k, v in manifest.get("versions", {}).items()),
    }
    return tuple(
        Detail(label.lower().replace(" ", "_"), label, str(v)) for label, v in facts.items() if v
    )


def _sweep(settings: dict[str, float] | None) -> str:
    if not settings:
        return ""
    return (
        f"{show_band(settings['start'], settings['stop'])}, {settings['points']} points, "
        f"IF {show(settings['if_bandwidth'], 'Hz')}, {settings['power']:g} dBm, "
        f"{settings['averages']} averaged"
    )
