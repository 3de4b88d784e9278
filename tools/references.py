"""Writes the manual's references for the commands, the YAML keys, the drivers and Python.

    python tools/references.py

A test fails if the pages differ from what this would write.
"""

import inspect
import re
from pathlib import Path

import typer

import benchctl
from benchctl import shipped
from benchctl.cli.app import app
from benchctl.registry import import_all
from benchctl.spec.base import Spec
from benchctl.spec.bench import Bench
from benchctl.spec.driver import read_driver
from benchctl.spec.json_schema import json_schema
from benchctl.spec.sequence import Sequence
from benchctl.units import show

DOCS = Path(__file__).parents[1] / "docs"
MADE = "This page is made from the code, by `python tools/references.py`."


def joined(parts):
    return "\n".join(filter(None, parts))


def table(heading, rows):
    if not rows:
        return ""
    lines = [heading, ["---"] * len(heading), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def commands():
    import_all("benchctl.cli.commands")
    root = typer.main.get_command(app)
    parts = [f"# Commands\n\n{MADE}\n\n{' '.join(root.help.partition(chr(10))[2].split())}\n"]
    for name, command in sorted(root.commands.items()):
        rows = [[f"`{spelling(one)}`", getattr(one, "help", "") or ""] for one in command.params]
        examples = "\n".join(re.findall(r"benchctl .*", command.epilog))
        parts.append(f"## {name}\n\n{inspect.cleandoc(command.help)}\n\n```text\n{examples}\n```\n")
        parts.append(table(["Argument or flag", "Meaning"], rows))
    return joined(parts)


def spelling(parameter):
    if parameter.param_type_name == "argument":
        return parameter.name.upper() + ("..." if parameter.nargs < 0 else "")
    flags = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return flags if parameter.is_flag else f"{flags} {parameter.metavar or 'VALUE'}"


def keys():
    more = "[Sequences](sequences.md) and [Instruments](instruments.md) show them in use."
    parts = [f"# YAML keys\n\n{MADE}\n{more}\n"]
    for title, model in (("A sequence", Sequence), ("A bench", Bench)):
        schema = json_schema(model)
        parts += sections(title, schema, schema["$defs"], {}, "##")
    return joined(parts)


def choices(schema):
    """The schemas that ``schema`` allows, with its alternatives opened out."""
    return (
        [one for part in schema["anyOf"] for one in choices(part)]
        if "anyOf" in schema
        else [schema]
    )


def inner(schema, path):
    """The name of each model that ``schema`` holds, with the path of keys that leads to it."""
    for one in choices(schema):
        if "$ref" in one:
            yield one["$ref"].rpartition("/")[2], path
        elif isinstance(one.get("items"), dict):
            yield from inner(one["items"], path)
        elif isinstance(one.get("additionalProperties"), dict):
            yield from inner(one["additionalProperties"], f"{path}.NAME")
        else:
            for key, value in one.get("properties", {}).items():
                yield from inner(value, f"{path}.{key}")


def sections(title, schema, models, seen, level, path=""):
    """A table for this model, then one for each model in it that has none yet."""
    full, rows, below = choices(schema)[0], [], []
    for key, value in full.get("properties", {}).items():
        meaning = [value.get("description", "")]
        for name, place in sorted(inner(value, f"{path}.{key}".lstrip("."))):
            if name in seen:
                meaning.append(f"As `{seen[name]}`." if key != "steps" else "")
            else:
                seen[name] = place
                below.append((name, place))
        rows.append([f"`{key}`", form(value), default(full, key), " ".join(meaning)])
    about = full.get("description", "").replace("``", "`")
    parts = [f"{level} {title}\n", about and f"{about}\n"]
    parts.append(table(["Key", "Values", "Default", "Meaning"], rows))
    for name, place in below:
        method = choices(models[name])[0].get("properties", {}).get("method", {}).get("const")
        heading = f"`{place}`, method `{method}`" if method else f"`{place}`"
        parts += sections(heading, models[name], models, seen, "###", place)
    return parts


def kinds_of(base):
    for kind in base.__subclasses__():
        yield kind
        yield from kinds_of(kind)


def default(schema, key):
    """As a user would write it. The models hold it in SI units."""
    if key in schema.get("required", ()):
        return "required"
    value = next(
        field.get_default(call_default_factory=True)
        for kind in kinds_of(Spec)
        for name, field in kind.model_fields.items()
        if (kind.__name__, field.alias or name) == (schema["title"], key)
    )
    if value in (None, "", [], (), {}) or isinstance(value, Spec):
        return ""
    examples = (
        one["examples"][0] for one in choices(schema["properties"][key]) if "examples" in one
    )
    unit = next(examples, "").rpartition(" ")[2]
    parts = [written(one, unit) for one in (value if isinstance(value, list | tuple) else [value])]
    return f"`{(':' if unit else ', ').join(parts)}`"


def written(value, unit):
    if isinstance(value, bool):
        return str(value).lower()
    if value and (base := {"mm": "m", "GHz": "Hz"}.get(unit)):
        return show(value, base)
    return f"{value:g} {unit}".strip() if isinstance(value, float) else str(value)


def form(schema):
    words = {"array": "a list", "object": "by name", "boolean": "true or false", "string": "text"}
    found = []
    for one in choices(schema):
        if values := one.get("enum") or ([one["const"]] if "const" in one else None):
            found += [f"`{value}`" for value in values]
        elif "examples" in one:
            found.append(f"such as `{one['examples'][0]}`")
        elif "$ref" in one:
            found.append("keys")
        elif isinstance(kind := one.get("type"), str) and kind != "null":
            found.append(words.get(kind, f"a {kind}".replace("a integer", "a whole number")))
    return ", ".join(dict.fromkeys(found))


def unconfirmed():
    drivers = {}
    for name in shipped.names("driver"):
        driver = read_driver(name)
        for key, doubt in driver.unconfirmed.items():
            drivers.setdefault((key, driver.commands[key], doubt), []).append(name)
    rows = [
        [", ".join(names), f"`{key}`", f"`{command}`", doubt]
        for (key, command, doubt), names in drivers.items()
    ]
    more = "[Instruments](instruments.md#what-is-unconfirmed) says what else is unconfirmed."
    heading = ["Drivers", "Key", "Command", "What is unconfirmed"]
    return f"# Unconfirmed commands\n\n{MADE}\n{more}\n\n{table(heading, rows)}"


def python():
    more = "[The Python API](api.md) explains how the parts fit together."
    parts = [f"# Python reference\n\n{MADE}\n{more}\n"]
    exports = {name: getattr(benchctl, name) for name in sorted(benchctl.__all__)}
    parts.append("## Functions\n")
    parts += [function(name, one) for name, one in exports.items() if inspect.isfunction(one)]
    rows = [
        [f"`{name}`", inspect.getdoc(one).partition("\n\n")[0].replace("``", "`"), members(one)]
        for name, one in exports.items()
        if inspect.isclass(one)
    ]
    return "\n".join([*parts, "## Classes\n", table(["Class", "What it is", "Attributes"], rows)])


def function(name, one):
    about, *rest = re.split(r"\n(\w+)\n-{4,}\n", inspect.getdoc(one).replace("``", "`"))
    blocks = dict(zip(rest[::2], rest[1::2], strict=True))
    signature = inspect.signature(one)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    call = signature.replace(parameters=bare, return_annotation=signature.empty)
    described = re.findall(r"^(\S.*)\n((?:    .*\n?)+)", blocks.get("Parameters", ""), re.MULTILINE)
    rows = [[", ".join(f"`{n}`" for n in names.split(", ")), text] for names, text in described]
    parts = [f"### {name}\n", f"`{name}{call}`\n", about.strip() + "\n"]
    parts.append(table(["Parameter", "Meaning"], rows))
    parts.append(f"Returns: {blocks['Returns'].strip()}\n")
    return joined([*parts, f"```pycon\n{blocks['Examples'].strip()}\n```\n"])


def members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("benchctl")]
    names = (name for base in ours for name in [*inspect.get_annotations(base), *vars(base)])
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names) if not name.startswith("_"))


PAGES = {
    "commands.md": commands,
    "keys.md": keys,
    "python.md": python,
    "unconfirmed.md": unconfirmed,
}

if __name__ == "__main__":
    for page, write in PAGES.items():
        (DOCS / page).write_text(write(), encoding="utf-8")
