"""The Sessions screen: ``benchctl replay`` and ``compare``."""

from benchctl.api import running, sessions
from benchctl.api.interactive.editing import as_overrides
from benchctl.api.interactive.setups import step_groups
from benchctl.api.interactive.stages import capture_chart, record_of, saved_trust
from benchctl.errors import InputError, SessionError
from benchctl.report.chart_data import chart_json
from benchctl.ui.commands import command_line
from benchctl.ui.console import Asked, Console, Json, Values, call
from benchctl.ui.mistakes import beside_fields
from benchctl.ui.operator import more_json, stage_json

_EXAMPLES = {"sessions/example-abs": "trl-wr90", "sessions/example-absorber": "magnetic-absorber"}


class Named(Asked):
    session: str


class Replay(Named):
    changes: Values


class Amendment(Named):
    changes: Values
    reason: str = ""


class Title(Named):
    title: str


class Capture(Named):
    key: str


class Several(Asked):
    sessions: list[str]


@call("sessions/list")
def listed(console: Console, asked: Asked) -> Json:
    """Newest first. One that cannot be read is listed with the reason."""
    rows = [_row(console, name) for name in console.folder.listing().sessions]
    return {"sessions": sorted(rows, key=lambda row: row.get("created", ""), reverse=True)}


@call("sessions/open")
def open_session(console: Console, asked: Named) -> Json:
    record = record_of(console.folder.session(asked.session))
    stages = [*map(stage_json, record.stages)]
    return {
        "settings": record.sequence.settings(),
        "steps": step_groups(record.sequence),
        "stages": stages,
        "more": more_json(record),
    }


@call("sessions/replay")
def replay(console: Console, asked: Replay) -> Json:
    session, overrides = console.folder.session(asked.session), as_overrides(asked.changes)
    reply: Json = {"command": command_line("replay", [asked.session], None, overrides)}
    try:
        outcome = sessions.replay(session, overrides)
    except SessionError as error:
        return reply | {"mistakes": beside_fields(error, ())}
    except InputError as error:
        return reply | {"mistakes": beside_fields(error, asked.changes, asked.changes)}
    return reply | {"mistakes": [], "outcome": console.shelf.show(outcome)}


@call("sessions/amend")
def amend(console: Console, asked: Amendment) -> Json:
    running.amend(console.folder.session(asked.session), as_overrides(asked.changes), asked.reason)
    return {}


@call("sessions/title")
def retitle(console: Console, asked: Title) -> Json:
    running.amend(console.folder.session(asked.session), {"about.title": asked.title or None})
    return {}


@call("sessions/compare")
def compare(console: Console, asked: Several) -> Json:
    outcome = sessions.compare([console.folder.session(name) for name in asked.sessions])
    command = command_line("compare", asked.sessions)
    return {"command": command, "mistakes": [], "outcome": console.shelf.show(outcome)}


@call("sessions/capture")
def capture(console: Console, asked: Capture) -> Json:
    return chart_json(capture_chart(console.folder.session(asked.session), asked.key))


@call("sessions/examples")
def examples(console: Console, asked: Asked) -> Json:
    """Two unattended dry runs, to open and to compare."""
    for name, sequence in _EXAMPLES.items():
        if not (path := console.folder.path(name)).exists():
            running.run(sequence, dry_run=True, out=path)
    return {"sessions": list(_EXAMPLES)}


def _row(console: Console, name: str) -> Json:
    try:
        record = record_of(folder := console.folder.session(name))
    except InputError as error:
        return {"session": name, "problem": str(error)}
    about = record.sequence.about.given if record.sequence.about else {}
    return {
        "session": name,
        "title": about.get("title") or record.sequence.name,
        "about": about,
        "trust": saved_trust(folder),
        "samples": list(record.sequence.samples),
        "bench": record.bench,
        "created": record.created,
        "simulated": record.simulated,
        "complete": record.complete,
        "captured": sum(stage.take is not None for stage in record.stages),
        "planned": len(record.stages),
    }
