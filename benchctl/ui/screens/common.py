"""What every screen asks for: the things that can be chosen, what was typed, and charts."""

from dataclasses import asdict
from typing import Literal

from benchctl.api.interactive.forms import schema_fields
from benchctl.api.interactive.samples import fixture_shapes
from benchctl.api.interactive.techniques import techniques
from benchctl.api.interactive.terms import explanations
from benchctl.api.starting import catalogue
from benchctl.files.reading import LARGEST_FILE
from benchctl.spec.about import About
from benchctl.ui.console import Asked, Console, Json, call
from benchctl.version import __version__


class Charts(Asked):
    outcome: str
    result: int | None
    group: str
    zoom: tuple[int, tuple[float, float]] | None = None


class Typed(Asked):
    name: Literal["about", "bench", "drafts", "files", "sessions"]
    state: Json


@call("about")
def about(console: Console, asked: Asked) -> Json:
    return {
        "version": __version__,
        "folder": str(console.folder.root),
        "catalogue": catalogue(),
        "shapes": fixture_shapes(),
        "largest_file": LARGEST_FILE,
        "techniques": {key: one.described() for key, one in techniques().items()},
        "report_fields": schema_fields(About, "about"),
        "explanations": explanations(),
        "memory": console.memory.recall(console.folder),
    }


@call("remember")
def remember(console: Console, asked: Typed) -> Json:
    console.memory.keep(console.folder, asked.name, asked.state)
    return {}


@call("quit")
def end(console: Console, asked: Asked) -> Json:
    console.ended.set()
    return {}


@call("listing")
def listing(console: Console, asked: Asked) -> Json:
    return asdict(console.folder.listing())


@call("charts")
def charts(console: Console, asked: Charts) -> Json:
    return {"charts": console.shelf.charts(asked.outcome, asked.result, asked.group, asked.zoom)}
