"""The public interface as it stands: for each section, a list of names under each owner."""

import dataclasses
import enum
import inspect

import typer

import benchctl
from benchctl import plugins
from benchctl.cli.app import app
from benchctl.spec.bench import Bench
from benchctl.spec.driver import Driver
from benchctl.spec.json_schema import json_schema
from benchctl.spec.sequence import Sequence
from support.examples import commands

_PROSE_AS_KEYS = ("results[].uncertainty.budget",)


def flags():
    every = {"benchctl": typer.main.get_command(app)} | commands()
    return {name: _flags_of(command) for name, command in every.items()}


def _flags_of(command):
    options = [one for one in command.params if one.param_type_name == "option"]
    arguments = [f"argument-{n + 1}" for n in range(len(command.params) - len(options))]
    return arguments + [flag for one in options for flag in (*one.opts, *one.secondary_opts)]


def json_keys(value, place=""):
    """Every key of a command's output, after its place: ``results[].summary``, ``eps_real``."""
    if isinstance(value, list):
        for item in value:
            yield from json_keys(item, f"{place}[]")
    elif isinstance(value, dict) and place not in _PROSE_AS_KEYS:
        for key, item in value.items():
            yield place, key
            yield from json_keys(item, f"{place}.{key}".lstrip("."))


def yaml_keys():
    """Each mapping's keys and fixed words, by its place in the file."""
    found = {}
    for name, model in (("sequence", Sequence), ("bench", Bench), ("driver", Driver)):
        schema = json_schema(model)
        for place, word in _walk(schema, name, schema.get("$defs", {})):
            found.setdefault(place, set()).add(word)
    return {place: sorted(words) for place, words in found.items()}


def _walk(schema, place, definitions):
    if not isinstance(schema, dict):
        return
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for word in schema.get("enum", [schema["const"]] if "const" in schema else []):
        yield place, str(word)
    for choice in schema.get("anyOf", []):
        yield from _walk(choice, place, definitions)
    for key, inner in schema.get("properties", {}).items():
        yield place, key
        yield from _walk(inner, f"{place}.{key}", definitions)
    yield from _walk(schema.get("items"), f"{place}[]", definitions)
    yield from _walk(schema.get("additionalProperties"), f"{place}.NAME", definitions)


def python_names():
    found = {module.__name__: sorted(module.__all__) for module in (benchctl, plugins)}
    exports = {name: getattr(benchctl, name) for name in benchctl.__all__}
    exports |= {name: getattr(plugins, name) for name in ("Reading", "Settings", "Wanted")}
    exports |= {name: getattr(plugins, name) for name in plugins.__all__ if name.islower()}
    for base in (plugins.Analyser, plugins.Thermostat, plugins.Technique):
        # One more abstract method would break every plug-in, as one more argument does a call.
        found[f"{base.__name__} subclass()"] = sorted(base.__abstractmethods__)
        for method in base.__abstractmethods__:
            found[f"{base.__name__}.{method}()"] = arguments_of(getattr(base, method))
    for name, exported in exports.items():
        if inspect.isclass(exported):
            found |= _members(name, exported)
        elif callable(exported):
            found[f"{name}()"] = arguments_of(exported)
    return found


def _members(name, kind):
    if issubclass(kind, enum.Enum):
        return {name: list(kind.__members__)}
    if issubclass(kind, Exception):
        return {name: [f"is-{base.__name__}" for base in kind.__mro__[1:-2]]}
    public = {key: getattr(kind, key) for key in dir(kind) if not key.startswith("_")}
    fields = (
        [one.name for one in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    methods = {
        f"{name}.{key}()": arguments_of(member)
        for key, member in public.items()
        if inspect.isroutine(member) and callable(member)
    }
    return {name: sorted({*public, *fields}), f"{name}()": arguments_of(kind)} | methods


def arguments_of(function):
    """``2/fixture`` may be given second, by position; ``band=`` may be left out."""
    given = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    return [
        f"{place}/" * (one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD))
        + one.name
        + "=" * (one.default is not one.empty or one.kind is one.VAR_POSITIONAL)
        for place, one in enumerate(given, 1)
    ]


def broken(pinned, current):
    """What a program written against ``pinned`` would miss in ``current``."""
    faults = [f"{owner} is gone" for owner in pinned if owner not in current]
    for owner in pinned.keys() & current.keys():
        was = set(pinned[owner])
        faults += [f"{owner} has lost {name}" for name in was - _serves(current[owner])]
        if owner.endswith("()"):
            needed = (name for name in current[owner] if not name.endswith("="))
            faults += [f"{owner} now needs {name}" for name in needed if not _serves([name]) & was]
    return sorted(faults)


def _serves(names):
    """An argument may become optional, and a keyword may gain a position."""
    forms = {*names, *(name.removesuffix("=") for name in names)}
    return forms | {form.partition("/")[2] for form in forms if form.partition("/")[0].isdigit()}
