"""A session's sequence: as it began, with what was added and amended since."""

from copy import deepcopy

from benchctl import installed
from benchctl.errors import InputError, SessionError
from benchctl.replay.preflight import mistakes_in
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Section
from benchctl.session import layout
from benchctl.session.reader import Event, Session
from benchctl.spec.document import Document, Overrides
from benchctl.spec.sequence import Sequence

_ALREADY_HAPPENED = ("sweep", "simulate", "bench")


def recorded_sequence(
    session: Session, overrides: Overrides = (), as_recorded: bool = False
) -> Sequence:
    """With any changes that a replay can honestly make. ``as_recorded`` leaves amendments out."""
    document = recorded_document(session, as_recorded)
    original = document.validate(Sequence)
    changed = document.override(overrides)
    for path in changed:
        if path[0] in _ALREADY_HAPPENED:
            raise InputError(document.blame(path, "a replay cannot change what was measured"))
    sequence = document.validate(Sequence) if changed else original
    if changed and not captures_of(sequence) <= captures_of(original):
        raise InputError("a replay cannot change the steps to need captures that were never made")
    document.refuse(mistakes_in(sequence))
    return sequence


def recorded_document(session: Session, as_recorded: bool = False) -> Document:
    installed.require(session.manifest, "technique")
    document = Document(
        deepcopy(session.manifest["sequence"]), str(session.folder / layout.MANIFEST)
    )
    for event in session.events:
        try:
            if event["event"] == "added":
                extend(document, event)
            elif event["event"] == "amended" and not as_recorded:
                document.override(dict(event["changes"]))
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise SessionError(
                f"{session.folder / layout.EVENTS}: what was {event['event']} at {event['time']} "
                f"is damaged ({error})"
            ) from error
    document.places.clear()
    return document


def extend(document: Document, added: Event) -> None:
    """Apply an ``added`` event. Every earlier step keeps its index."""
    data, added = document.data, deepcopy(added)
    data["samples"].update(added.get("samples", {}))
    data["simulate"]["samples"].update(added.get("simulated", {}))
    if "joins" in added:
        (settings,) = data["steps"][added["joins"]].values()
        settings["sample"] += list(added["samples"])
    else:
        data["steps"].append(added["step"])


def captures_of(sequence: Sequence) -> set[tuple[str, bool]]:
    return {(task.key, task.corrected) for task in sequence.captures()}


def amendments(session: Session) -> list[Section]:
    """One section, with a note for each amendment, if there are any."""
    notes = []
    for event in (one for one in session.events if one["event"] == "amended"):
        was = event.get("was", {})
        changes = "; ".join(
            f"{key} is {'not set' if value is None else value}"
            + (f", and was {was[key]}" if key in was else "")
            for key, value in event["changes"].items()
        )
        when = event["time"][:16].replace("T", " ")
        reason = f" Reason: {event['reason']}" if event.get("reason") else ""
        notes.append(Finding(Code.AMENDED, f"Amended on {when} UTC: {changes}.{reason}"))
    return [Section("Amendments", findings=tuple(notes))] if notes else []
