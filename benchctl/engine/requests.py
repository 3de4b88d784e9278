"""What an operator may ask for besides the next task, and the event that each request becomes."""

import json
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from benchctl.errors import InputError
from benchctl.replay.outcome import is_analysed
from benchctl.replay.preflight import mistakes_in, steps_bound_to_fail
from benchctl.replay.recorded import captures_of, extend, recorded_document, recorded_sequence
from benchctl.session.reader import Event, Session
from benchctl.spec.document import Document
from benchctl.spec.plan import Task
from benchctl.spec.sample import shared_keys
from benchctl.spec.sequence import Sequence
from benchctl.spec.simulate.sample import material_keys
from benchctl.text import suggest


@dataclass(frozen=True)
class Add:
    """One more sample, measured as the last one is."""

    name: str
    keys: Mapping[str, Any] = field(default_factory=dict)
    """What is known of it, such as its ``thickness``."""
    simulated: Mapping[str, Any] = field(default_factory=dict)
    """In a dry run, how its material differs from the last one's."""


@dataclass(frozen=True)
class Again:
    """Measure a sample again. Its result stands until the new sweep is made."""

    name: str


@dataclass(frozen=True)
class Amend:
    changes: Mapping[str, Any]
    reason: str = ""


@dataclass(frozen=True)
class Check:
    """A ``verify`` step, now."""


Request = Add | Again | Amend | Check


def granted(session: Session, request: Request) -> Event:
    """The event that records ``request``, without its time. It raises if that cannot be done."""
    sequence = recorded_sequence(session)
    match request:
        case Amend():
            return _amended(session, sequence, request)
        case Again():
            return _again(session, sequence, request.name)
        case Add():
            return _added(session, sequence, _one_more(sequence, request))
        case Check():
            return _added(session, sequence, _verification(session, sequence))


def require_possible(session: Session, requests: Iterable[Request]) -> None:
    """Try ``requests`` in turn, and write nothing."""
    trial = deepcopy(session)
    for request in requests:
        if (event := granted(trial, request))["event"] != "redo":
            trial.note(event)


def _amended(session: Session, before: Sequence, request: Amend) -> Event:
    if not request.changes:
        raise InputError("there is nothing to amend; give --set KEY=VALUE")
    try:
        changes = json.loads(json.dumps(dict(request.changes), allow_nan=False))
    except (TypeError, ValueError) as error:
        raise InputError(f"an amendment holds only text and numbers: {error}") from error
    after = recorded_sequence(session, changes)
    if captures_of(after) != captures_of(before) or len(after.steps) != len(before.steps):
        raise InputError("an amendment cannot take steps or captures away, or add any")
    if [task.celsius for task in after.tasks()] != [task.celsius for task in before.tasks()]:
        raise InputError("an amendment cannot change a set-point")
    if unknown := after.samples.keys() - before.samples.keys():
        name = min(unknown)
        raise InputError(f"the session has no sample '{name}'. {suggest(name, before.samples)}")
    _refuse_new_mistakes(before, after)
    known = before.settings()
    was = {key: known[key] for key in changes if key in known}
    return {"event": "amended", "changes": changes, "was": was, "reason": request.reason}


def measured_samples(session: Session, sequence: Sequence) -> dict[str, list[Task]]:
    """For each, the captures that the session has of the last step that measured it."""
    found: dict[str, list[Task]] = {}
    for task in sequence.captures():
        step = sequence.steps[task.step]
        if is_analysed(step) and session.has(task.key) and (sample := step.sample_of(task.capture)):
            if sample not in found or found[sample][0].step != task.step:
                found[sample] = []
            found[sample].append(task)
    return found


def _again(session: Session, sequence: Sequence, name: str) -> Event:
    if name not in (measured := measured_samples(session, sequence)):
        raise InputError(f"no sample '{name}' has been measured. {suggest(name, measured)}")
    index = measured[name][0].step
    made = (task.step for task in sequence.captures() if session.has(task.key))
    if sequence.calibration_step(index) == sequence.calibration_step(max(made)):
        return {"event": "redo", "keys": [task.key for task in measured[name]]}
    # The bench was calibrated again, so the old standards do not describe it.
    return _added(session, sequence, {"step": sequence.steps[index].alone(name).written()})


def _one_more(sequence: Sequence, request: Add) -> Event:
    name = request.name
    if not name.strip():
        raise InputError("the new sample needs a name")
    if name in sequence.samples:
        raise InputError(f"there is already a sample '{name}'; measure it again, or rename this")
    measuring = [at for at, step in enumerate(sequence.steps) if step.simulated_samples()]
    if not measuring:
        raise InputError("this sequence measures no sample, so none can be added")
    index = max(measuring, key=lambda at: (sequence.steps[at].kind != "series", at))
    step = sequence.steps[index]
    like = step.simulated_samples()[-1]
    written = sequence.model_dump(mode="json", exclude_none=True)
    sample = Document(shared_keys(written["samples"][like]))
    sample.override(request.keys)
    if sequence.samples[like].thickness and not sample.data.get("thickness"):
        raise InputError(f"'{name}' needs a thickness (samples.{name}.thickness)")
    event: Event = {"samples": {name: sample.data}}
    if like in sequence.simulate.samples:
        material = Document(material_keys(written["simulate"]["samples"][like]))
        material.override(request.simulated)
        event["simulated"] = {name: material.data}
    if step.shares_standards:
        return event | {"joins": index}
    return event | {"step": step.alone(name).written()}


def _verification(session: Session, sequence: Sequence) -> Event:
    at = sequence.calibration_step(len(sequence.steps) - 1)
    if at is None:
        raise InputError("this sequence has no calibration to verify")
    own = [task for task in sequence.captures() if task.step == at]
    if not all(session.has(task.key) for task in own):
        raise InputError("the last calibration is not finished, so it cannot be verified yet")
    earlier = [step for step in sequence.steps[at:] if step.kind == "verify"]
    names = [task.capture.name for task in own]
    standard = "thru" if "thru" in names or not names else names[0]
    return {"step": earlier[-1].written() if earlier else {"verify": {"standard": standard}}}


def _added(session: Session, before: Sequence, event: Event) -> Event:
    document = recorded_document(session)
    document.source = ""
    extend(document, event)
    after = document.validate(Sequence)
    _refuse_new_mistakes(before, after)
    for name in event.get("samples", ()):  # as the session's own: text, with every default
        event["samples"][name] = after.samples[name].model_dump(mode="json", exclude_none=True)
    return {"event": "added"} | event


def _refuse_new_mistakes(before: Sequence, after: Sequence) -> None:
    old, new = (
        [(one.path, str(one)) for one in (*mistakes_in(sequence), *steps_bound_to_fail(sequence))]
        for sequence in (before, after)
    )
    if mistakes := [message for path, message in new if (path, message) not in old]:
        raise InputError("\n".join(dict.fromkeys(mistakes)))
