"""Getting started: a new folder to work in, and everything that can be named."""

import json
from pathlib import Path

from benchctl import installed, shipped
from benchctl.api.exported import exported
from benchctl.errors import InputError
from benchctl.files.output import publish
from benchctl.physics.liquids import liquids
from benchctl.spec.base import Spec
from benchctl.spec.bench import Bench
from benchctl.spec.calibrations import CALIBRATIONS
from benchctl.spec.document import Document
from benchctl.spec.fixture import metals, presets
from benchctl.spec.json_schema import json_schema
from benchctl.spec.sequence import Sequence, read_sequence
from benchctl.techniques.slab.methods import METHODS
from benchctl.text import suggest

_SCHEMAS: dict[str, type[Spec]] = {"sequence": Sequence, "bench": Bench}


@exported
def init(folder: str | Path = ".", sequence: str | None = None) -> list[Path]:
    """Write ``sequence.yaml``, ``bench.yaml`` and their JSON Schemas. No work is overwritten.

    Parameters
    ----------
    folder
        Where to write them.
    sequence
        A shipped sequence to copy, with its bench; by default they are commented templates.

    Returns
    -------
    The files that were written.

    Examples
    --------
    >>> benchctl.init("lab", "trl-wr90")[0].name
    'sequence.yaml'
    """
    sources = {kind: shipped.ROOT / "config/templates" / f"{kind}.yaml" for kind in _SCHEMAS}
    if sequence is not None:
        bench = read_sequence(sequence)[0].simulate.bench
        sources = {
            "sequence": shipped.locate("sequence", sequence),
            "bench": shipped.locate("bench", bench),
        }
    files = {}
    for kind, source in sources.items():
        pointer = f"# yaml-language-server: $schema={kind}.schema.json\n"
        files[Path(folder, f"{kind}.yaml")] = pointer + source.read_text(encoding="utf-8")
        files[Path(folder, f"{kind}.schema.json")] = (
            json.dumps(json_schema(_SCHEMAS[kind]), indent=1) + "\n"
        )
    publish(files, ours=[path for path, text in files.items() if _same_schema(path, text)])
    return list(files)


def _same_schema(path: Path, text: str) -> bool:
    """True if ``path`` holds the schema ``text``, as this release or another wrote it."""
    try:
        old, new = (json.loads(one)["anyOf"] for one in (path.read_bytes(), text))
        same = all(old[0][key] == new[0][key] for key in ("title", "additionalProperties"))
        return same and bool(old[1:] == new[1:])
    except (OSError, ValueError, LookupError, TypeError):
        return False


@exported
def catalogue(kind: str | None = None) -> dict[str, dict[str, str]]:
    """For each kind of thing that can be named, its names and a line about each.

    Parameters
    ----------
    kind
        Only this kind, such as ``"fixtures"``, ``"methods"`` or ``"sequences"``.

    Returns
    -------
    The lines, by kind and by name.

    Examples
    --------
    >>> "WR-90" in benchctl.catalogue("fixtures")["fixtures"]
    True
    """
    tables = {
        "sequences": _described("sequence", "description"),
        "benches": _described("bench", "description"),
        "drivers": _described("driver", "model"),
        "plugins": {one.name: f"{one.kind}, from {one.package}" for one in installed.every()}
        | {name: f"BROKEN: {reason}" for name, reason in installed.broken().items()},
        "calibrations": {
            name: (model.__doc__ or "").split("\n")[0] for name, model in CALIBRATIONS.items()
        },
        "methods": {"auto": "fit, or tef if the reflection is missing or contradicts the slab"}
        | {name: method.summary for name, method in METHODS.items()},
        "fixtures": {
            name: ", ".join(f"{key} {value}" for key, value in keys.items())
            for name, keys in presets().items()
        },
        "metals": metals(),
        "liquids": {
            name: "; ".join(m.source for m in models) for name, models in liquids().items()
        },
    }
    if kind is not None and kind not in tables:
        raise InputError(f"there is no list of '{kind}'. {suggest(kind, tables)}")
    return tables if kind is None else {kind: tables[kind]}


def _described(kind: str, key: str) -> dict[str, str]:
    return {
        name: str(Document.read(shipped.locate(kind, name, shipped.ROOT)).data.get(key, ""))
        for name in shipped.names(kind)
    }
