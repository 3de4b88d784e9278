"""A sequence as the operator meets it, capture by capture, and how far a session has come."""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from benchctl.calibration.recording import Recording
from benchctl.engine.earlier import EarlierCalibration
from benchctl.engine.job import Job
from benchctl.engine.requests import Request, measured_samples, require_possible
from benchctl.errors import InputError
from benchctl.replay.recorded import recorded_sequence
from benchctl.report.ledger import RESULTS
from benchctl.report.network_charts import magnitude_chart
from benchctl.results.charts import Chart
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.session import layout
from benchctl.session.reader import Event, Session
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.driver import FOLDER
from benchctl.spec.plan import Capture
from benchctl.spec.sequence import Sequence
from benchctl.units import show_duration


@dataclass(frozen=True)
class Stage:
    """One capture."""

    key: str
    name: str
    instruction: str | None
    """None if nothing is reconnected for it."""
    connection: dict[str, Any]
    """What is between the ports: the ``line``'s shape, the kind of ``device``, and so on."""
    checked: bool
    """True of a standard, which is checked as soon as it is captured."""
    take: str | None = None
    """The file of the capture that counts, once there is one."""
    findings: tuple[Finding, ...] = ()
    after_wrong: str | None = None
    """The name of an earlier standard that is wrong, and that this capture depends on."""


@dataclass(frozen=True)
class Reused:
    """The standards that an earlier session supplies."""

    standards: list[str]
    age: str


@dataclass(frozen=True)
class Record:
    """A session, without its analysis."""

    sequence: Sequence
    bench: str
    created: str
    simulated: bool
    stages: list[Stage]
    measured: list[str]
    """The samples that can be measured again."""
    calibration_age: str | None

    @property
    def complete(self) -> bool:
        return all(stage.take for stage in self.stages)


def stages_of(sequence: Sequence) -> list[Stage]:
    line = sequence.fixture.section.shape if sequence.fixture else "coax"
    stages = []
    for task in sequence.tasks():
        if isinstance(capture := task.action, Capture):
            device, step = capture.device, sequence.steps[task.step]
            facts = {k: v for k, v in vars(device).items() if isinstance(v, str | float)}
            connection = facts | {"line": line, "device": type(device).__name__}
            connection |= {"antenna": capture.antenna, "ports": 2 - sequence.one_port(task)}
            checked = isinstance(step, Calibrate) or step.kind == "verify"
            stages.append(Stage(task.key, capture.name, capture.instruction, connection, checked))
    return stages


def stages_to_measure(job: Job, calibration: Path | None) -> tuple[list[Stage], Reused | None]:
    """Without the standards that the session ``calibration`` supplies. It raises if it cannot."""
    stages = stages_of(job.sequence)
    if calibration is None:
        return stages, None
    earlier = EarlierCalibration(job, Session(calibration))
    age = time.time() - min(map(earlier.session.swept, earlier.keys.values()))
    names = [stage.name for stage in stages if stage.key in earlier.keys]
    reused = Reused(names, show_duration(max(age, 0)))
    return [stage for stage in stages if stage.key not in earlier.keys], reused


def record_of(folder: Path) -> Record:
    session = Session(folder)
    sequence = recorded_sequence(session)
    raised: dict[str, list[Finding]] = {}
    for event in session.events:
        if event["event"] == "capture":
            raised[event["key"]] = []
        elif event["event"] == "finding":
            raised.setdefault(str(event.get("key")), []).append(_finding(event))
    stages = [
        replace(one, take=session.event_of(one.key).get("file"), findings=(*raised[one.key],))
        if session.has(one.key)
        else one
        for one in stages_of(sequence)
    ]
    stages = list(_after_wrong_standards(stages, sequence))
    bench, created = session.manifest["bench"].get("name"), session.manifest.get("created")
    return Record(
        sequence,
        str(bench or ""),
        str(created or ""),
        session.simulated,
        stages,
        [*measured_samples(session, sequence)],
        _age(session, sequence),
    )


def saved_trust(folder: Path) -> list[str]:
    """That of each result, when the session's report was last written."""
    file = folder / layout.RESULTS / RESULTS
    try:
        return _trust_in(file.resolve(), file.stat().st_mtime_ns)
    except (OSError, ValueError, LookupError, TypeError):
        return []


@lru_cache(1000)
def _trust_in(file: Path, version: int) -> list[str]:
    return [str(result["trust"]) for result in json.loads(file.read_bytes())["results"]]


def inbox_of(folder: Path) -> Path | None:
    """Where the session's run looks for the operator's files, if it does."""
    session = Session(folder)
    if session.simulated or session.manifest.get("driver", {}).get("family") != FOLDER:
        return None
    return Path((session.latest("resumed") or session.manifest)["bench"]["address"])


def _age(session: Session, sequence: Sequence) -> str | None:
    at = sequence.calibration_step(len(sequence.steps) - 1)
    if at is None or not (times := Recording(session, sequence).times(at)):
        return None
    return show_duration(max(time.time(), session.began + session.duration) - min(times))


def check_requests(folder: Path, requests: list[Request]) -> None:
    """Raise if the session could not grant them."""
    require_possible(Session(folder), requests)


def _after_wrong_standards(stages: list[Stage], sequence: Sequence) -> Iterator[Stage]:
    wrong: dict[int | None, str] = {}
    """By the calibration's step."""
    for stage in stages:
        step = int(stage.key.partition("/")[0])
        at = sequence.calibration_step(step)
        yield replace(stage, after_wrong=wrong.get(at) or wrong.get(sequence.first_tier(step)))
        if at is not None and any(one.code == Code.WRONG_STANDARD for one in stage.findings):
            wrong.setdefault(at, stage.name)


def capture_chart(folder: Path, key: str) -> Chart:
    """A standard as it was swept; anything else corrected, if a calibration is in force."""
    session = Session(folder)
    if not session.has(key):
        raise InputError(f"{folder} holds no capture '{key}'")
    recording = Recording(session, sequence := recorded_sequence(session))
    number, _, name = key.partition("/")
    step, raw = int(number), session.capture(key)
    s, state = (
        raw.s,
        "corrected by the analyser" if session.event_of(key).get("corrected") else "raw",
    )
    at = sequence.calibration_step(step)
    if at is not None and at != step and recording.planned(at) and not recording.missing(at):
        try:
            s, state = recording.corrected(step, name).s, "corrected"
        except InputError:
            state += ", since the calibration failed"
    return magnitude_chart(raw.frequency, s, f"{name}, {state}")


def _finding(event: Event) -> Finding:
    code, message, advice, severity = (
        str(event.get(key, "")) for key in ("code", "message", "advice", "severity")
    )
    ranges = tuple((low, high) for low, high in event.get("frequency_ranges_hz", ()))
    return Finding(code, message, advice, ranges, severity=severity)
