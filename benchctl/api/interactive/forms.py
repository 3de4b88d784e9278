"""A form's fields, from a schema or from a function's keywords. The page only draws them."""

import inspect
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel

from benchctl.api.arguments import Keys

Field = dict[str, Any]
"""A ``key``, ``label`` and ``help``. It may have a ``unit`` for bare numbers, a ``placeholder``,
``options`` or named ``choices``, and be a ``tick``, a ``list``, ``wide`` or ``needed``."""
Schema = dict[str, Any]
_NUMBERS_AND_WORDS = {"string", "number", "integer", "boolean"}


def schema_fields(
    model: type[BaseModel], scope: str = "", without: Collection[str] = ()
) -> list[Field]:
    """One for each value that can be typed. Keys inside keys are dotted."""
    fields = _leaves(_schema(model), _schema(model), scope)
    return [one for one in fields if not set(one["key"].split(".")) & set(without)]


def keyword_fields(
    function: Callable[..., Any], models: Iterable[type[BaseModel]], without: Collection[str]
) -> list[Field]:
    """Each keyword has the unit and the options of the first of ``models`` that has that key."""
    explained, schemas, fields = _explained(function), [*map(_schema, models)], []
    for key, keyword in inspect.signature(function).parameters.items():
        if key in without or keyword.annotation == Keys | None:
            continue
        root = next((one for one in schemas if key in one["properties"]), None)
        shape = _shape(root["properties"][key], root) if root else None
        field = {"help": explained.get(key), "needed": keyword.default is keyword.empty}
        field |= (shape or {}) | {"tick": keyword.annotation in (bool, bool | None)}
        if isinstance(keyword.default, str):
            field["placeholder"] = keyword.default
        fields.append(_worded(key, function.__name__, field))
    return fields


def filled(fields: Iterable[Field], given: BaseModel) -> list[Field]:
    """With the ``value`` that was written for each, or else its default as the placeholder."""
    written = given.model_dump(mode="json", exclude_unset=True)
    whole = given.model_dump(mode="json")
    found = []
    for field in fields:
        value, default = (_at(tree, field["key"]) for tree in (written, whole))
        if value is None and isinstance(default, str | int | float) and not field.get("tick"):
            found.append({"placeholder": str(default)} | field | {"value": ""})
        else:
            found.append(field | {"value": "" if default is None else default})
    return found


def under(prefix: str, fields: Iterable[Field]) -> list[Field]:
    return [one | {"key": f"{prefix}.{one['key']}"} for one in fields]


def _at(tree: Any, key: str) -> Any:
    for part in key.split("."):
        tree = tree.get(part) if isinstance(tree, dict) else None
    return tree


@cache
def _schema(model: type[BaseModel]) -> Schema:
    return model.model_json_schema()


def _forms(schema: Schema, root: Schema) -> list[Schema]:
    """The ways in which a value may be written."""
    if "$ref" in schema:
        return _forms(root["$defs"][schema["$ref"].rpartition("/")[2]], root)
    if "anyOf" in schema:
        return [form for one in schema["anyOf"] for form in _forms(one, root)]
    return [] if schema.get("type") == "null" else [schema]


def _leaves(schema: Schema, root: Schema, scope: str) -> Iterator[Field]:
    for key, one in schema["properties"].items():
        field = {"help": one.get("description"), "needed": key in schema.get("required", ())}
        if (shape := _shape(one, root)) is not None:
            yield _worded(key, scope, field | shape)
        elif inner := next((form for form in _forms(one, root) if "properties" in form), None):
            label = _worded(key, scope, {})["label"]
            for leaf in under(key, _leaves(inner, root, key)):
                yield leaf | {"label": f"{label}: {leaf['label'].lower()}", "needed": False}


def _shape(schema: Schema, root: Schema) -> Field | None:
    """How one value is entered; None if one field cannot hold it."""
    for form in _forms(schema, root):
        kinds = form.get("type", ())
        if "enum" in form:
            return {"options": form["enum"]}
        if kinds == "array":
            item = _shape(form.get("items") or form.get("prefixItems", [{}])[0], root)
            return None if item is None else item | {"list": True}
        if _NUMBERS_AND_WORDS & ({kinds} if isinstance(kinds, str) else set(kinds)):
            example = str(form.get("examples", [""])[0])
            return {"tick": kinds == "boolean", "unit": example.rpartition(" ")[2]}
    return None


def _worded(key: str, scope: str, field: Field) -> Field:
    label = key.replace("_", " ").capitalize()
    own = _wording().get(key, {}) | _wording().get(f"{scope}.{key}", {})
    return {name: one for name, one in ({"key": key, "label": label} | field | own).items() if one}


@cache
def _wording() -> Mapping[str, Field]:
    text = Path(__file__).with_name("fields.yaml").read_text(encoding="utf-8")
    return dict(yaml.safe_load(text))


def _explained(function: Callable[..., Any]) -> dict[str, str]:
    """Each keyword's text, from the docstring's Parameters."""
    entries = re.findall(r"(?m)^(\w[\w, ]*)\n((?: +.+\n?)+)", inspect.getdoc(function) or "")
    return {
        key: re.sub(r'``"?(.*?)"?``', r"\1", " ".join(text.split()))
        for keys, text in entries
        for key in keys.split(", ")
    }
