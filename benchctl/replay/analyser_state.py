"""Findings from what was recorded of the analyser's state with each capture."""

from collections.abc import Iterable, Mapping
from typing import Any

from benchctl.calibration.recording import Recording
from benchctl.results.codes import NOTE, Code
from benchctl.results.findings import Finding
from benchctl.results.result import Section
from benchctl.session.reader import Session
from benchctl.spec.plan import capture_name

_WORDS: dict[str, tuple[str, str]] = {
    Code.PORT_EXTENSIONS: (
        "Port extensions are on. A PNA normally leaves them out of the data, which then differ "
        "from its screen. An R&S includes them, which moves the reference planes.",
        "Turn them off, and give the sample's position to benchctl.",
    ),
    Code.FIXTURING: (
        "Fixturing is on, so the data include the analyser's embedding, de-embedding or change of "
        "reference impedance.",
        "Turn it off, unless it puts the reference planes where you want them.",
    ),
    Code.FREQUENCY_OFFSET: (
        "Frequency offset is on, so the receivers may not be tuned to the source.",
        "Turn it off, and measure again.",
    ),
    Code.INTERPOLATED_CORRECTION: (
        "The sweep is not the one that was calibrated, as far as the analyser tells, so its "
        "correction is interpolated.",
        "Sweep as it was calibrated, or calibrate it on this sweep.",
    ),
    Code.CHANGED_SINCE_CALIBRATION: (
        "The analyser marks its correction as doubtful: a setting has changed since it was "
        "calibrated.",
        "Calibrate it again, in a stepped sweep with this power and IF bandwidth.",
    ),
    Code.PARTIAL_CALIBRATION: (
        "The analyser's calibration is not a full one, so the mismatch of its ports is still in "
        "the data.",
        "Make a full calibration of the ports that are measured.",
    ),
    Code.NO_SWITCH_TERMS: (
        "No switch terms were measured, so the calibration takes each port's match to be the same "
        "whether it drives or not. The difference stays in the data as ripple, and is not in the "
        "stated uncertainty. In a simulated WR-90 bench, it moves single points by up to 2 % in ε′ "
        "and 0.02 in tan δ.",
        "Calibrate at the front panel and use 'calibrate: analyser', or use 'calibrate: solt'. "
        "Neither needs them. With a folder, 'switch_terms: true' in the bench prompts for them.",
    ),
    Code.PORT_2_DRIVEN: (
        "Only S11 is recorded, but the analyser drives port 2 too, for its two-port calibration "
        "or for another trace in the channel.",
        "If that matters, use a one-port calibration, in a channel with no other traces.",
    ),
}


def findings_of(state: Mapping[str, Any]) -> list[Finding]:
    """A code that this release does not know is still reported."""
    findings = [
        Finding(code, *_WORDS.get(code, (f"The analyser was recorded with: {code}.", "")))
        for code in map(str, state.get("active", ()))
    ]
    if unchecked := ", ".join(str(key).replace("_", " ") for key in state.get("unchecked", ())):
        message = f"The firmware or the driver file has no way to check: {unchecked}."
        if unchecked == "state":
            message = (
                "The analyser's state could not be checked: whether its correction is on or off as "
                "the sequence needs, its other settings, and that each sweep is a fresh one."
            )
        findings.append(Finding(Code.ANALYSER_NOT_CHECKED, message, "Look at the front panel."))
    return findings


def source_files(session: Session, key: str) -> list[dict[str, str]]:
    """The ``name`` and ``sha256`` of each file that the operator saved for a capture."""
    state = session.event_of(key).get("analyser") if session.has(key) else None
    return list(state.get("files", ())) if isinstance(state, dict) else []


def capture_keys(session: Session) -> list[str]:
    """Of those that count."""
    keys = dict.fromkeys(event["key"] for event in session.events if event["event"] == "capture")
    return list(filter(session.has, keys))


def saved_twice(session: Session) -> dict[str, Finding]:
    """By the capture's key. Real sweeps have noise, so two with the same numbers are one."""
    first: dict[str, str] = {}
    findings = {}
    for key in (key for key in capture_keys(session) if source_files(session, key)):
        numbers = str(session.event_of(key)["analyser"].get("numbers", key))
        if (other := first.setdefault(numbers, key)) != key:
            names = " and ".join(f"'{capture_name(one)}'" for one in (other, key))
            message = f"The files of {names} hold the same numbers, so they are one sweep."
            advice = "Make a new sweep, and save that. The analyser may be in hold."
            findings[other] = findings[key] = Finding(Code.SAME_SWEEP, message, advice)
    return findings


def _findings_about(session: Session, keys: Iterable[str]) -> tuple[Finding, ...]:
    found: list[Finding] = []
    twice = saved_twice(session)
    for key in filter(session.has, keys):
        if isinstance(state := session.event_of(key).get("analyser"), dict):
            found += findings_of(state) + ([twice[key]] if key in twice else [])
    return tuple(dict.fromkeys(found))


def analyser_sections(session: Session) -> list[Section]:
    """One section, if the state of the analyser bears on any capture that counts."""
    findings = _findings_about(session, capture_keys(session))
    return [Section("Analyser", findings=findings)] if findings else []


def analyser_doubts(recording: Recording, index: int) -> list[Finding]:
    """Those that bear on the trust in a step's results: from its captures and its standards."""
    steps = {index, recording.sequence.calibration_step(index)}
    keys = [
        recording.key(at, one.name)
        for at in steps
        if at is not None
        for one in recording.planned(at)
    ]
    return [one for one in _findings_about(recording.session, sorted(keys)) if one.severity != NOTE]
