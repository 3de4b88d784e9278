"""The Bench screen: ``benchctl check``, ``run``, ``resume``, ``watch`` and ``doctor``."""

import re
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from benchctl.api import instruments, running
from benchctl.api.interactive.editing import Row, as_overrides, flow, listed_rows
from benchctl.api.interactive.setups import sequence_text, setup_form, setup_overrides
from benchctl.api.interactive.stages import check_requests, record_of, stages_of, stages_to_measure
from benchctl.engine.operator import Answer
from benchctl.engine.requests import Add, Again, Amend, Check, Request
from benchctl.errors import InputError
from benchctl.files.output import publish
from benchctl.report.chart_data import chart_json
from benchctl.report.meter import Meter
from benchctl.report.network_charts import magnitude_chart
from benchctl.report.overview import findings_in_words
from benchctl.spec.about import About
from benchctl.spec.sequence import read_sequence
from benchctl.text import file_stem
from benchctl.ui.commands import command_line
from benchctl.ui.console import Asked, Console, Json, Values, call
from benchctl.ui.folder import OutsideError
from benchctl.ui.mistakes import beside_fields
from benchctl.ui.operator import PageOperator, stage_json
from benchctl.units import TEMPERATURE

_DRY_RUN_PACE = 0.2
"""Seconds between simulated live sweeps, which otherwise take no time."""


class Named(Asked):
    sequence: str


class Setup(Named):
    bench: str = ""
    dry_run: bool
    address: str = ""
    changes: Values
    samples: list[Row]
    calibration: str = ""

    def names(self, console: Console) -> tuple[str, str | None]:
        """The sequence and the bench: each a shipped name, or a file in the folder."""
        console.folder.path(self.sequence)
        console.folder.path(self.bench)
        return self.sequence, self.bench or None

    def overrides(self) -> list[str]:
        if any(key.strip().startswith("bench") for key in self.changes):
            raise InputError("only a bench's address can be changed here; edit its file")
        return setup_overrides(self.sequence, self.changes, self.samples) + self.addressed()

    def mistakes(self, error: InputError) -> list[dict[str, str | None]]:
        """A key of every sample, or of the added series, is named as the form has it."""
        text = str(error)
        if any(key.startswith("series.") for key in self.changes):
            text = re.sub(r"steps\.\d+\.series(\.(?=\w))?", _in_the_series, text)
        for key in (key for key in self.changes if key.startswith("every.")):
            own = re.escape(re.sub(r"^every\.|\.m(in|ax)$", "", key))
            text = re.sub(rf"samples\.[^:]+?\.{own}(\.m(in|ax))?(?=:)", key, text)
        groups = setup_form(read_sequence(self.sequence)[0])
        fields = [one["key"] for group in groups for one in group["fields"]]
        fields += [f"samples.{row.name}.thickness" for row in self.samples]
        fields += [*self.changes, "samples", "bench.address"]
        return beside_fields(InputError(text), fields, self.changes)

    def addressed(self) -> list[str]:
        return [f"bench.address={self.address}"] if self.address and not self.dry_run else []

    def earlier(self, console: Console) -> Path | None:
        """The session whose standards are to be reused."""
        return console.folder.session(self.calibration) if self.calibration else None

    def flags(self) -> dict[str, str | bool]:
        return {"bench": self.bench, "dry_run": self.dry_run}


class Saved(Setup):
    name: str


class Listed(Named):
    text: str = ""
    file: str = ""


class More(Asked):
    """Something besides the sequence's next task."""

    kind: Literal["add", "again", "amend", "verify"]
    name: str = ""
    thickness: str = ""
    reason: str = ""

    def changes(self) -> dict[str, str]:
        return {f"samples.{self.name}.thickness": self.thickness} if self.thickness else {}

    def request(self) -> Request:
        if self.kind == "amend" and not self.thickness:
            raise InputError("enter the right thickness")
        requests: dict[str, Request] = {
            "add": Add(self.name, {"thickness": self.thickness or None}),
            "again": Again(self.name),
            "amend": Amend(self.changes(), self.reason),
            "verify": Check(),
        }
        return requests[self.kind]


class Resume(Asked):
    session: str
    more: More | None = None


class Wish(Asked):
    prompt: str
    more: More


class Reading(Asked):
    prompt: str
    text: str


class Job(Asked):
    id: str


class Reply(Asked):
    prompt: str
    answer: Answer


@call("bench/sequence")
def sequence(console: Console, asked: Named) -> Json:
    """What the form starts from."""
    console.folder.path(asked.sequence)
    found = read_sequence(asked.sequence)[0]
    return {
        "settings": found.settings(),
        "groups": setup_form(found),
        "samples": list(found.samples),
        "bench": found.simulate.bench,
    }


@call("bench/list")
def sample_list(console: Console, asked: Listed) -> Json:
    """The form's rows, from pasted cells or from a file in the folder."""
    console.folder.path(asked.sequence)
    listed = console.folder.path(asked.file) if asked.file else asked.text
    return {"samples": [*map(asdict, listed_rows(read_sequence(asked.sequence)[0], listed))]}


@call("bench/check")
def check(console: Console, asked: Setup) -> Json:
    try:
        job = running.check(*asked.names(console), overrides := asked.overrides())
    except OutsideError:
        raise
    except InputError as error:
        return {"mistakes": asked.mistakes(error)}
    earlier = asked.earlier(console)
    try:
        stages, reused = stages_to_measure(replace(job, dry_run=asked.dry_run), earlier)
    except InputError as error:
        return {"mistakes": [{"field": "calibration", "message": str(error)}]}
    unreachable = not (asked.dry_run or job.bench.address)
    place = "the folder where sweeps are saved" if job.by_folder else "the analyser's VISA address"
    missing = {"field": "bench.address", "message": f"give {place}"}
    return {
        "mistakes": [missing] if unreachable else [],
        "name": job.sequence.name,
        "description": job.sequence.description,
        "bench": job.bench.name,
        "address": job.bench.address,
        "by_folder": job.by_folder,
        "heating": job.heating,
        "stages": [*map(stage_json, stages)],
        "reused": reused and asdict(reused) | {"session": asked.calibration},
        "findings": findings_in_words(job.findings),
        "command": _run_command(asked, overrides),
    }


@call("bench/save")
def save(console: Console, asked: Saved) -> Json:
    """A new sequence file. It goes beside the old one, which may name files that are near it."""
    if not (name := asked.name.strip().removesuffix(".yaml")):
        raise InputError("give the sequence a name")
    source = asked.names(console)[0]
    overrides = [one for one in asked.overrides() if one not in asked.addressed()]
    text = sequence_text(source, [*overrides, f"name={flow(name)}"])
    file = console.folder.path((Path(source).parent / f"{file_stem(name)}.yaml").as_posix())
    publish({file: text})
    return {"sequence": file.as_posix()}


@call("bench/run")
def run(console: Console, asked: Setup) -> Json:
    names, overrides = asked.names(console), asked.overrides()
    job = running.check(*names, overrides)
    session = console.folder.path(running.new_folder(job.sequence.name).as_posix())
    work = partial(
        running.run,
        *names,
        dry_run=asked.dry_run,
        overrides=overrides,
        out=session,
        about=_about(console, job.sequence.about),
        calibration=asked.earlier(console),
    )
    stages = [*map(stage_json, stages_of(job.sequence))]
    facts = {"title": job.sequence.name, "simulated": asked.dry_run, "stages": stages}
    return _record(console, session, work, facts | {"command": _run_command(asked, overrides)})


@call("bench/resume")
def resume(console: Console, asked: Resume) -> Json:
    record = record_of(session := console.folder.session(asked.session))
    flags: dict[str, Any] = {}
    work, changes = partial(running.resume, session), {}
    if more := asked.more:
        if more.kind == "amend":
            raise InputError("an amendment needs no run; save it on the Sessions screen")
        check_requests(session, [more.request()])
        changes, flag = more.changes(), "redo" if more.kind == "again" else more.kind
        flags = {flag: more.name or True}
        work = partial(work, overrides=changes, **flags)
    facts = {
        "title": record.sequence.name,
        "simulated": record.simulated,
        "stages": [*map(stage_json, record.stages)],
        "command": command_line("resume", [asked.session], flags, as_overrides(changes)),
    }
    return _record(console, session, work, facts)


@call("bench/watch")
def watch(console: Console, asked: Setup) -> Json:
    names, activity = asked.names(console), console.activity
    ends = ("sweep.start", "sweep.stop", "sweep.power")
    band = as_overrides({key: value for key, value in asked.changes.items() if key in ends})
    overrides = band + asked.addressed()

    def work() -> None:
        meter, operator = Meter(), PageOperator(activity)
        sweeps = instruments.watch(
            *names, dry_run=asked.dry_run, overrides=overrides, operator=operator
        )
        with closing(sweeps):
            for count, sweep in enumerate(sweeps, 1):
                chart = chart_json(magnitude_chart(sweep.f, sweep.s, "Live trace, raw"))
                activity.update(sweeps=count, level=meter.read(sweep.s[:, 1, 0]), chart=chart)
                activity.pause(_DRY_RUN_PACE * asked.dry_run)

    command = command_line("watch", [asked.sequence], asked.flags(), overrides)
    activity.start("watch", work, title="Live trace", simulated=asked.dry_run, command=command)
    return activity.state


@call("bench/doctor")
def doctor(console: Console, asked: Setup) -> Json:
    (name, bench), activity = asked.names(console), console.activity
    bench = bench or str(read_sequence(name)[0].simulate.bench)

    def work() -> None:
        found = instruments.doctor(
            bench,
            dry_run=asked.dry_run,
            overrides=asked.addressed(),
            operator=PageOperator(activity),
        )
        activity.update(examination=asdict(found) | {"passed": found.passed})

    command = command_line("doctor", [], asked.flags() | {"bench": bench}, asked.addressed())
    activity.start("doctor", work, title="Doctor", simulated=asked.dry_run, command=command)
    return activity.state


@call("bench/answer")
def answer(console: Console, asked: Reply) -> Json:
    console.activity.answer(asked.prompt, asked.answer)
    return console.activity.state


@call("bench/request")
def request(console: Console, asked: Wish) -> Json:
    wanted = asked.more.request()
    if session := console.activity.state.get("session"):
        check_requests(console.folder.session(session), [wanted])
    console.activity.answer(asked.prompt, wanted)
    return console.activity.state


@call("bench/reading")
def reading(console: Console, asked: Reading) -> Json:
    console.activity.answer(asked.prompt, TEMPERATURE.parse(asked.text, "°C"))
    return console.activity.state


@call("bench/stop")
def stop(console: Console, asked: Job) -> Json:
    console.activity.stop(asked.id)
    return console.activity.state


@call("bench/dismiss")
def dismiss(console: Console, asked: Job) -> Json:
    console.activity.dismiss(asked.id)
    return console.activity.state


def _in_the_series(found: re.Match[str]) -> str:
    return "series." if found[1] else "series.count"


def _about(console: Console, own: About | None) -> dict[str, str]:
    """Who measures, and where, unless the sequence says so itself."""
    typed = console.memory.recall(console.folder).get("about", {})
    said = own.given if own else {}
    return {k: typed[k] for k in ("operator", "laboratory") if typed.get(k) and k not in said}


def _run_command(asked: Setup, overrides: list[str]) -> str:
    flags = asked.flags() | {"calibration": asked.calibration}
    return command_line("run", [asked.sequence], flags, overrides)


def _record(console: Console, session: Path, work: Callable[..., object], facts: Json) -> Json:
    operator = PageOperator(console.activity, session)

    def attended() -> None:
        try:
            work(operator=operator)
        finally:
            console.activity.update(begun=bool(operator.look()))

    console.activity.start("run", attended, session=session.as_posix(), **facts)
    return console.activity.state
