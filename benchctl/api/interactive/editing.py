"""A sequence's settings as a form shows them, and a form's changes as ``--set`` writes them."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchctl.errors import InputError
from benchctl.files.file_list import PLACE, pasted_samples, read_sample_list
from benchctl.spec.base import SHORTHAND
from benchctl.spec.document import Document, Overrides, as_pairs
from benchctl.spec.sample import Sample, shared_keys
from benchctl.spec.sequence import Sequence, read_sequence
from benchctl.spec.simulate.sample import material_keys
from benchctl.spec.steps import Step

_BARE = re.compile(r"(?i)(?!null$)-?\w([\w .±°+-]*\w)?")


@dataclass(frozen=True)
class Row:
    """A sample that is to be measured."""

    name: str
    like: str
    """The sequence's own sample whose settings and steps it takes."""
    thickness: str = ""
    listed: dict[str, Any] | None = None
    """Its other keys, if it comes from a list. It then takes only what samples share."""


def as_overrides(changes: Mapping[str, Any]) -> list[str]:
    """Empty text asks for a key's default."""
    return [f"{key}={_written(value)}" for key, value in changes.items()]


def _written(value: Any) -> str:
    plain = isinstance(value, str) and not value.startswith(("[", "{", '"', "'"))
    return value if plain else flow(value)


def flow(value: Any) -> str:
    """YAML on one line, with quotes only where they are needed, since shells differ over them."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(k)}: {flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(flow, value)) + "]"
    bare = isinstance(value, str) and _BARE.fullmatch(value)
    return value if bare else json.dumps(value, ensure_ascii=False)


def spelt_out(written: Any, meant: Any) -> Any:
    """A document's data, with no bare value left beside the keys that ``--set`` has added."""
    if isinstance(written, list) and isinstance(meant, list):
        return [spelt_out(*pair) for pair in zip(written, meant, strict=True)]
    if not isinstance(written, dict):
        return written
    if SHORTHAND in written:
        return meant.model_dump(mode="json", exclude_unset=True)
    if isinstance(meant, Step) and list(written) == [meant.kind]:
        return {meant.kind: spelt_out(written[meant.kind], meant)}
    inner = meant if isinstance(meant, dict) else getattr(meant, "__dict__", {})
    return {key: spelt_out(one, inner.get(key)) for key, one in written.items()}


def listed_rows(sequence: Sequence, listed: Path | str) -> list[Row]:
    """The samples in a file, or in pasted text."""
    like = next((name for step in sequence.steps for name in step.simulated_samples()), None)
    if like is None:
        raise InputError("the sequence measures no sample, so it takes no list of them")
    keys = Sample.model_fields
    found = (
        read_sample_list(listed, keys) if isinstance(listed, Path) else pasted_samples(listed, keys)
    )
    rows: dict[str, Row] = {}
    for cells in found:
        place, name = cells.pop(PLACE), cells.pop("name")
        if name in rows:
            raise InputError(f"{place}: '{name}' is listed twice")
        if rows and cells is found[-1] and name.lower() in ("total", "sum", "mean", "average"):
            raise InputError(f"{place}: '{name}' looks like a summary; remove it, or rename it")
        own = name if name in sequence.samples else like
        if sequence.samples[own].thickness and "thickness" not in cells:
            raise InputError(f"{place}: '{name}' has no thickness")
        document = Document({}, place)
        document.override(
            {k: v.split("|") if k in ("front", "back") else v for k, v in cells.items()}
        )
        document.places.clear()
        document.validate(Sample)
        rows[name] = Row(name, own, document.data.pop("thickness", ""), document.data)
    return list(rows.values())


def with_listed(name: str | Path, path: Path, overrides: Overrides) -> dict[str, Any]:
    """``overrides``, with what puts the samples in ``path`` in place of the sequence's."""
    pairs = dict(as_pairs(overrides))
    after = {
        k: v for k, v in pairs.items() if k.startswith(("samples.", "simulate.samples.", "bench."))
    }
    before = {key: value for key, value in pairs.items() if key not in after}
    changes = sample_changes(name, listed_rows(read_sequence(name, before)[0], path), before)
    kept = {key: value for key, value in before.items() if key.partition(".")[0] != "steps"}
    return kept | changes | after


def sample_changes(
    name: str | Path, rows: Iterable[Row], overrides: Overrides = ()
) -> dict[str, Any]:
    """What makes the sequence ``name`` measure ``rows``, in place of its own samples."""
    (sequence, document), rows = read_sequence(name, overrides), list(rows)
    _require_usable(rows, sequence)
    own = sequence.settings()
    changes: dict[str, Any] = {}
    if [(r.name, r.like, r.listed) for r in rows] != [(one, one, None) for one in sequence.samples]:
        written, steps = spelt_out(document.data, sequence), []
        for step, text in zip(sequence.steps, written["steps"], strict=True):
            steps += _steps_for(rows, step.kind, getattr(step, "sample", None), text)
        changes = {"samples": {row.name: _keys(row, written["samples"][row.like]) for row in rows}}
        changes["steps"] = steps
        if simulated := (written.get("simulate") or {}).get("samples"):
            kept = {key: one for key, one in simulated.items() if key not in sequence.samples}
            copies = {
                row.name: one if row.listed is None else material_keys(one)
                for row in rows
                if (one := simulated.get(row.like))
            }
            changes["simulate.samples"] = kept | copies
    return changes | {
        f"samples.{row.name}.thickness": row.thickness
        for row in rows
        if row.listed is None and row.thickness != own.get(f"samples.{row.like}.thickness", "")
    }


def _keys(row: Row, like: dict[str, Any] | None) -> dict[str, Any]:
    if row.listed is None:
        return like or {}
    thickness = {"thickness": row.thickness} if row.thickness else {}
    return shared_keys(like or {}) | thickness | row.listed


def _require_usable(rows: list[Row], sequence: Sequence) -> None:
    names = [row.name for row in rows]
    for row in rows:
        if not row.name or "=" in row.name:
            raise InputError("samples: each needs a name, with no '=' in it")
        if names.count(row.name) > 1:
            raise InputError(f"samples: two are named '{row.name}'")
        if row.like not in sequence.samples:
            raise InputError(f"samples: the sequence has none named '{row.like}'")
        if row.name != row.like and sequence.samples[row.like].thickness and not row.thickness:
            raise InputError(f"samples.{row.name}.thickness: enter its thickness")


def _steps_for(rows: list[Row], kind: str, measured: Any, written: Any) -> list[Any]:
    """A step, once for each row that is like its sample; or once, if it takes a list of them."""
    if not measured:
        return [written]
    keys = written[kind] if isinstance(written[kind], dict) else {}
    if isinstance(measured, list):
        names = [row.name for row in rows if row.like in measured]
        return [{kind: keys | {"sample": names}}] if names else []
    return [{kind: keys | {"sample": row.name}} for row in rows if row.like == measured]
