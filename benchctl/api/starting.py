"""A new folder with a bench and a sequence to start from."""

import json
from pathlib import Path

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.files.writing import write_file
from benchctl.spec.base import Spec
from benchctl.spec.bench import Bench
from benchctl.spec.json_schema import json_schema
from benchctl.spec.sequence import Sequence, read_sequence

_SCHEMAS: dict[str, type[Spec]] = {"sequence": Sequence, "bench": Bench}


def init(folder: str | Path = ".", sequence: str | None = None) -> list[Path]:
    """Write ``sequence.yaml``, ``bench.yaml`` and their JSON Schemas. Nothing is overwritten.

    They are commented templates, or else a copy of the shipped ``sequence`` and of its bench.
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
    if present := [str(path) for path in files if path.suffix == ".yaml" and path.exists()]:
        raise InputError(f"{' and '.join(present)} would be overwritten; choose another folder")
    for path, text in files.items():
        write_file(path, text)
    return list(files)
