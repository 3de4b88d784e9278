"""The Files screen: ``benchctl extract``, and every other technique from files."""

from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

from benchctl.api.examples import examples
from benchctl.api.interactive.roles import propose
from benchctl.api.interactive.samples import (
    contents,
    joint_result,
    lengths_in,
    other_files,
    outcome_of,
    results_of,
)
from benchctl.api.interactive.technique import SLAB, Part
from benchctl.api.interactive.techniques import technique_named
from benchctl.errors import InputError
from benchctl.files.provenance import all_simulated
from benchctl.results.result import Detail, Failure, Outcome, Result, Section, distinct, title_of
from benchctl.text import suggest
from benchctl.ui.commands import command_line
from benchctl.ui.console import Asked, Console, Json, Values, call
from benchctl.ui.folder import OutsideError
from benchctl.ui.mistakes import beside_fields

_EXAMPLES = "examples"
_HOLDER: Values = {"fixture": "WR-90", "holder": "9.626 mm", "wall": "brass"}
_EXAMPLE_SETTINGS: dict[str, Values] = {
    "sample.s2p": {"fixture": "WR-90", "thickness": "9.626 mm", "wall": "brass"},
    "sheet.s2p": _HOLDER | {"thickness": "2 mm"},
    "absorber.s2p": _HOLDER | {"thickness": "2 mm"},  # for the user to find that it is magnetic
}


class Sample(Asked):
    """What gives one result: a file in its role, the ``others`` that it needs, and settings."""

    file: str
    settings: Values
    technique: str = SLAB
    role: str = "data"
    answer: str = ""
    others: tuple[Part, ...] = ()

    @property
    def typed(self) -> Values:
        return {key: value for key, value in self.settings.items() if value}

    @property
    def parts(self) -> list[Part]:
        return [Part(self.file, self.role, self.answer), *self.others]

    @property
    def material(self) -> str:
        return str(self.settings.get("material") or "").strip()

    def mistakes(self, error: InputError) -> list[dict[str, str | None]]:
        keys = technique_named(self.technique).keys
        text = str(error)
        for key in (key for key in keys if key.startswith("set.")):  # a calibration's
            text = text.replace(f"--set {key.removeprefix('set.')}:", f"{key}:")
        return beside_fields(InputError(text), keys, self.typed)


class Dropped(Asked):
    files: list[str]
    beside: tuple[str, str] | None = None
    """The technique and the file that are open."""


class Samples(Asked):
    samples: list[Sample]
    joint: bool = False
    """Whether to wait for the joint fits, which are slow."""


@call("files/propose")
def proposal(console: Console, asked: Dropped) -> Json:
    for name in asked.files:
        console.folder.file(name)
    beside = (
        asked.beside if asked.beside and console.folder.path(asked.beside[1]).is_file() else None
    )
    return asdict(propose(asked.files, beside and (technique_named(beside[0]).key, beside[1])))


@call("files/contents")
def describe(console: Console, asked: Sample) -> Json:
    file = console.folder.file(asked.file)
    try:
        return asdict(contents(file, asked.typed)) | {"mistakes": []}
    except InputError as error:
        return {"mistakes": asked.mistakes(error)}


@call("files/extract")
def extract_samples(console: Console, asked: Samples) -> Json:
    """One outcome for all the samples. One with a mistake does not stop the rest.

    ``materials`` are those that can be fitted jointly. Their results follow the samples' own.
    """
    shared = Counter(one.material for one in asked.samples if one.material)
    specimens: dict[str, list[Sample]] = {}
    results: list[Result] = []
    sections: dict[tuple[object, ...], Section] = {}
    sources: list[Detail] = []
    replies = []
    for sample in asked.samples:
        reply: Json = {"mistakes": []}
        grouped = shared[sample.material] > 1
        try:
            files = _files(console, sample)
            name, arguments, flags = technique_named(sample.technique).command(
                sample.parts, sample.typed
            )
            reply["command"] = name and command_line(name, arguments, flags)
            found = _outcome(sample, grouped)
        except OutsideError:
            raise
        except InputError as error:
            reply["mistakes"] = sample.mistakes(error)
        else:
            reply["simulated"] = all_simulated(files)
            if found.results:
                reply |= {"result": len(results), "lengths": lengths_in(found[0])}
            if grouped:
                specimens.setdefault(sample.material, []).append(sample)
            results += (replace(one, inputs=frozenset(files)) for one in found)
            sections |= {(one.title, one.details): one for one in found.sections}
            sources += (Detail("file", label, path.name) for path, label in files.items())
        replies.append(reply)
    materials: dict[str, Json] = {name: {} for name, its in specimens.items() if len(its) > 1}
    failures = []
    for name in materials if asked.joint else ():
        try:
            joint = joint_result(name, [(Path(one.file), one.typed) for one in specimens[name]])
            read = frozenset(path for one in specimens[name] for path in _files(console, one))
            results.append(replace(joint, inputs=read))
            materials[name] = {"result": len(results) - 1}
        except InputError as error:
            failures.append(Failure(name, str(error)))
            materials[name] = {"error": str(error)}
    outcome = Outcome(
        title_of(results),
        distinct(results),
        tuple(sections.values()),
        provenance=tuple(dict.fromkeys(sources)),
        simulated=all(reply["simulated"] for reply in replies if "simulated" in reply),
        failures=tuple(failures),
    )
    shown = console.shelf.show(outcome) if results else None
    return {"samples": replies, "materials": materials, "outcome": shown}


def _files(console: Console, sample: Sample) -> dict[Path, str]:
    """Each file that it needs, and what that is."""
    how = technique_named(sample.technique)
    named = [(part.file, part.role) for part in sample.parts]
    if how.key == SLAB:
        named += [(file, role) for role, file in other_files(sample.typed).items()]
    paths = {console.folder.file(file).absolute(): role for file, role in named}
    how.require_whole(sample.parts)
    for key in sorted(sample.typed.keys() - how.keys):
        raise InputError(f"there is no setting '{key}' here. {suggest(key, how.keys)}")
    labels = {role.key: role.label for role in how.roles} | {how.subject: "File"}
    return {path: labels[role] for path, role in paths.items()}


def _outcome(sample: Sample, grouped: bool) -> Outcome:
    if sample.technique == SLAB:
        return Outcome("", results_of(Path(sample.file), sample.typed, grouped))
    return outcome_of(sample.technique, sample.parts, sample.typed)


@call("files/examples")
def example_samples(console: Console, asked: Asked) -> Json:
    written = examples(console.folder.path(_EXAMPLES))
    samples = [
        {"file": path.as_posix(), "settings": _EXAMPLE_SETTINGS[path.name], "example": about}
        for path, about in written.items()
        if path.name in _EXAMPLE_SETTINGS
    ]
    return {"samples": samples}
