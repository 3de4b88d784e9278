"""The Files screen: ``benchctl extract``."""

import inspect
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from benchctl.api.examples import examples
from benchctl.api.interactive.samples import (
    contents,
    joint_result,
    lengths_in,
    other_files,
    results_of,
)
from benchctl.api.slab import extract
from benchctl.errors import InputError
from benchctl.files.simulated import all_simulated
from benchctl.results.result import Detail, Failure, Outcome, Result, distinct, title_of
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
_KEYWORDS = [*inspect.signature(extract).parameters][1:]
_FILES = {"empty": "Empty holder", "backing": "Backing"}


class Sample(Asked):
    file: str
    settings: Values


class Samples(Asked):
    samples: list[Sample]
    joint: bool = False
    """Whether to wait for the joint fits, which are slow."""


@call("files/contents")
def describe(console: Console, asked: Sample) -> Json:
    file = console.folder.file(asked.file)
    settings: Values = {key: value for key, value in asked.settings.items() if value}
    try:
        return asdict(contents(file, settings)) | {"mistakes": []}
    except InputError as error:
        return {"mistakes": beside_fields(error, _KEYWORDS)}


@call("files/extract")
def extract_samples(console: Console, asked: Samples) -> Json:
    """One outcome for all the samples. One with a mistake does not stop the rest.

    ``materials`` are those that can be fitted jointly. Their results follow the samples' own.
    """
    shared = Counter(map(_material, asked.samples))
    specimens: dict[str, list[tuple[Path, Values]]] = {}
    results: list[Result] = []
    sources: list[Detail] = []
    replies = []
    for sample in asked.samples:
        settings: Values = {key: value for key, value in sample.settings.items() if value}
        flags = {key: settings.get(key) for key in _KEYWORDS if key != "name"}
        reply: Json = {"command": command_line("extract", [sample.file], flags), "mistakes": []}
        names = {"File": sample.file} | {_FILES[k]: v for k, v in other_files(settings).items()}
        material = _material(sample)
        grouped = bool(material) and shared[material] > 1
        try:
            files = {label: console.folder.file(name) for label, name in names.items()}
            found = results_of(Path(sample.file), settings, grouped)
        except OutsideError:
            raise
        except InputError as error:
            reply["mistakes"] = beside_fields(error, _KEYWORDS, settings)
        else:
            reply["simulated"] = all_simulated(files.values())
            if found:
                reply |= {"result": len(results), "lengths": lengths_in(found[0])}
            if grouped:
                specimens.setdefault(material, []).append((Path(sample.file), settings))
            results += found
            sources += (Detail("file", label, path.name) for label, path in files.items())
        replies.append(reply)
    materials: dict[str, Json] = {name: {} for name, its in specimens.items() if len(its) > 1}
    failures = []
    for name in materials if asked.joint else ():
        try:
            results.append(joint_result(name, specimens[name]))
            materials[name] = {"result": len(results) - 1}
        except InputError as error:
            failures.append(Failure(name, str(error)))
            materials[name] = {"error": str(error)}
    outcome = Outcome(
        title_of(results),
        distinct(results),
        provenance=tuple(dict.fromkeys(sources)),
        simulated=all(reply["simulated"] for reply in replies if "simulated" in reply),
        failures=tuple(failures),
    )
    shown = console.shelf.show(outcome) if results else None
    return {"samples": replies, "materials": materials, "outcome": shown}


def _material(sample: Sample) -> str:
    return str(sample.settings.get("material") or "").strip()


@call("files/examples")
def example_samples(console: Console, asked: Asked) -> Json:
    written = examples(console.folder.path(_EXAMPLES))
    samples = [
        {"file": path.as_posix(), "settings": _EXAMPLE_SETTINGS[path.name], "example": about}
        for path, about in written.items()
        if path.name in _EXAMPLE_SETTINGS
    ]
    return {"samples": samples}
