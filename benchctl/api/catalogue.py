"""Everything that can be named without a path."""

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.extraction.methods import METHODS
from benchctl.spec.document import Document
from benchctl.spec.fixture import metals, presets
from benchctl.text import suggest


def catalogue(kind: str | None = None) -> dict[str, dict[str, str]]:
    """For each kind of thing, or just ``kind``, its names and a line about each."""
    tables = {
        "sequences": _described("sequence", "description"),
        "benches": _described("bench", "description"),
        "drivers": _described("driver", "model"),
        "methods": {"auto": "fit, or tef if the reflection is missing or contradicts the slab"}
        | {name: method.summary for name, method in METHODS.items()},
        "fixtures": {
            name: ", ".join(f"{key} {value}" for key, value in keys.items())
            for name, keys in presets().items()
        },
        "metals": metals(),
    }
    if kind is not None and kind not in tables:
        raise InputError(f"there is no list of '{kind}'. {suggest(kind, tables)}")
    return tables if kind is None else {kind: tables[kind]}


def _described(kind: str, key: str) -> dict[str, str]:
    return {
        name: str(Document.read(shipped.locate(kind, name, shipped.ROOT)).data.get(key, ""))
        for name in shipped.names(kind)
    }
