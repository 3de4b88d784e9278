"""A sequence as the Bench screen's form: its fields, what their changes mean, and its file.

Keys are those of ``--set``, with two more kinds. ``every.KEY`` is that key of every sample, and
``series.KEY`` is of a series that is added at the end.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from benchctl.api.interactive.editing import Row, as_overrides, flow, sample_changes, spelt_out
from benchctl.api.interactive.forms import filled, schema_fields, under
from benchctl.spec import sequence as spec
from benchctl.spec.fixture import DIMENSIONS, Fixture
from benchctl.spec.limits import Limits, NetworkLimits
from benchctl.spec.sample import Sample
from benchctl.spec.steps.series import Series
from benchctl.spec.sweep import Sweep

Group = dict[str, Any]
"""A ``title``, its ``fields``, and whether it starts ``open``."""
_NOT_TYPED = ("sample", "content", "port2", "instruction", "states")
_OF_EVERY_SAMPLE = {"probe": ("gap", "depth", "behind"), "measure": ("gap", "guess", "magnetic")}
_MOST_OPEN = 8
"""A step with more fields starts folded."""


def setup_form(sequence: spec.Sequence) -> list[Group]:
    sweep = filled(schema_fields(Sweep, "sweep", ("segments",)), sequence.sweep)
    groups = [*_fixture(sequence), *step_groups(sequence)]
    groups.append({"title": "Sweep", "fields": under("sweep", sweep), "open": True})
    if first := next(iter(sequence.samples.values()), None):
        keys = {key for step in sequence.steps for key in _OF_EVERY_SAMPLE.get(step.kind, ())}
        shared = [one for one in schema_fields(Sample) if one["key"] in keys]
        limits = filled(schema_fields(Limits, "limits"), first.limits or Limits())
        limits.sort(key=lambda one: one["key"].split(".")[0] in NetworkLimits.model_fields)
        groups.append({"title": "Every sample", "fields": under("every", filled(shared, first))})
        groups.append({"title": "Limits", "fields": under("every.limits", limits)})
        if not any(isinstance(step, Series) for step in sequence.steps):
            series = schema_fields(Series, "series")
            series[0] |= {"placeholder": "the last one", "needed": False}
            groups.append({"title": "A series", "fields": under("series", series)})
    return [group for group in groups if group["fields"]]


def step_groups(sequence: spec.Sequence) -> list[Group]:
    """A step's ``method`` decides which keys it has, so a calibration's is not among them."""
    groups = []
    for index, step in enumerate(sequence.steps):
        method = getattr(step, "method", "") if step.kind == "calibrate" else ""
        without = (*_NOT_TYPED, "method") if method else _NOT_TYPED
        scope = method or ("airline" if step.kind == "airlines" else step.kind)
        fields = filled(schema_fields(type(step), scope, without), step)
        name = method or ", ".join(step.simulated_samples()[:1])
        title = f"Step {index + 1}: {step.kind.replace('_', ' ')} {name}".strip()
        shown = len(fields) <= _MOST_OPEN and len(sequence.steps) <= _MOST_OPEN
        keyed = under(f"steps.{index}.{step.kind}", fields)
        groups.append({"title": title, "fields": keyed, "open": shown})
    return [group for group in groups if group["fields"]]


def _fixture(sequence: spec.Sequence) -> list[Group]:
    if sequence.fixture is None:
        return []
    shape = sequence.fixture.section.shape
    keys = ("preset", "holder", "beam" if shape == "free-space" else "wall")
    fields = {one["key"]: one for one in filled(schema_fields(Fixture), sequence.fixture)}
    sizes = [fields[key] | {"placeholder": "the fixture's"} for key in DIMENSIONS[shape or "coax"]]
    chosen = [*(fields[key] for key in keys), *sizes]
    return [{"title": "Fixture", "fields": under("fixture", chosen), "open": True}]


def setup_overrides(name: str, changes: Mapping[str, Any], rows: Sequence[Row]) -> list[str]:
    """What makes the sequence ``name`` as the form shows it."""
    every, series = (_below(prefix, changes) for prefix in ("every.", "series."))
    own = {key: one for key, one in changes.items() if not key.startswith(("every.", "series."))}
    original, document = spec.read_sequence(name)
    bare: dict[str, Any] = {
        f"steps.{index}": {step: {}}
        for index, step in enumerate(document.data["steps"])
        if isinstance(step, str) and _below(f"steps.{index}.", own)
    }
    before = as_overrides(bare | {k: one for k, one in own.items() if k.startswith("steps.")})
    samples = sample_changes(name, rows, before)
    if series := {key: one for key, one in series.items() if one}:
        changed, document = spec.read_sequence(name, before)
        steps = samples.get("steps") or spelt_out(document.data["steps"], changed.steps)
        samples["steps"] = [*steps, {"series": {"sample": rows[-1].name} | series}]
    after = {key: one for key, one in own.items() if not key.startswith("steps.")}
    for row in rows:
        its = _without_empty_bounds(every, original.samples[row.like])
        after |= {f"samples.{row.name}.{key}": one for key, one in its.items()}
    return [*([] if "steps" in samples else before), *as_overrides(samples | after)]


def _below(prefix: str, changes: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removeprefix(prefix): one for key, one in changes.items() if key.startswith(prefix)}


def _without_empty_bounds(changes: dict[str, Any], sample: Sample) -> dict[str, Any]:
    """A limit whose two ends are both cleared is no limit."""
    found = dict(changes)
    for key in changes:
        limit, _, end = key.rpartition(".")
        if end in ("min", "max"):
            old = getattr(sample.limits, limit.removeprefix("limits."), None)
            ends = (
                changes.get(f"{limit}.{one}", getattr(old, one, None)) for one in ("min", "max")
            )
            if all(one in ("", None) for one in ends):
                found = {k: v for k, v in found.items() if not k.startswith(f"{limit}.")}
                found[limit] = ""
    return found


def sequence_text(name: str, overrides: Sequence[str]) -> str:
    """The sequence ``name`` with its changes, as a file of its own."""
    sequence, document = spec.read_sequence(name, overrides)
    lines = []
    for key, value in spelt_out(document.data, sequence).items():
        if key == "steps":
            lines += [f"{key}:", *(f"  - {flow(step)}" for step in value)]
        elif key in ("samples", "simulate") and value:
            lines += [f"{key}:", *(f"  {flow(k)}: {flow(one)}" for k, one in value.items())]
        else:
            lines.append(f"{key}: {flow(value)}")
    return "\n".join(lines) + "\n"
