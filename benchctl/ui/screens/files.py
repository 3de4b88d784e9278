"""The Files screen: ``benchctl extract``."""

import inspect
from dataclasses import asdict
from pathlib import Path

from benchctl.api.examples import examples
from benchctl.api.interactive.samples import contents, lengths_in, results_of
from benchctl.api.slab import extract
from benchctl.errors import InputError
from benchctl.files.simulated import all_simulated
from benchctl.results.result import Detail, Outcome, Result, distinct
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


class Sample(Asked):
    file: str
    settings: Values


class Samples(Asked):
    samples: list[Sample]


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
    """One outcome for all the samples. One with a mistake does not stop the rest."""
    results: list[Result] = []
    sources: list[Detail] = []
    replies = []
    for sample in asked.samples:
        settings: Values = {key: value for key, value in sample.settings.items() if value}
        flags = {key: settings.get(key) for key in _KEYWORDS if key != "name"}
        reply: Json = {"command": command_line("extract", [sample.file], flags), "mistakes": []}
        names = {"File": sample.file, "Empty holder": str(settings.get("empty", ""))}
        try:
            files = {label: console.folder.file(name) for label, name in names.items() if name}
            found = results_of(Path(sample.file), settings)
        except OutsideError:
            raise
        except InputError as error:
            reply["mistakes"] = beside_fields(error, _KEYWORDS, settings)
        else:
            reply |= {"result": len(results), "simulated": all_simulated(files.values())}
            reply["lengths"] = lengths_in(found[0])
            results += found
            sources += (Detail("file", label, path.name) for label, path in files.items())
        replies.append(reply)
    outcome = Outcome(
        results[0].name if len(results) == 1 else f"{len(results)} results",
        distinct(results),
        provenance=tuple(dict.fromkeys(sources)),
        simulated=all(reply["simulated"] for reply in replies if "result" in reply),
    )
    return {"samples": replies, "outcome": console.shelf.show(outcome) if results else None}


@call("files/examples")
def example_samples(console: Console, asked: Asked) -> Json:
    written = examples(console.folder.path(_EXAMPLES))
    samples = [
        {"file": path.as_posix(), "settings": _EXAMPLE_SETTINGS[path.name], "example": about}
        for path, about in written.items()
        if path.name in _EXAMPLE_SETTINGS
    ]
    return {"samples": samples}
