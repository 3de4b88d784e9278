"""A technique on files: the roles of its files, its form, and how it is called."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from benchctl.api.arguments import settings as checked
from benchctl.api.calibrating import calibrate
from benchctl.api.cavity import resonance
from benchctl.api.files import read
from benchctl.api.interactive.editing import as_overrides
from benchctl.api.interactive.forms import Field, keyword_fields, schema_fields, under
from benchctl.errors import InputError
from benchctl.results.result import Outcome, Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import Spec
from benchctl.spec.calibrations import CALIBRATIONS
from benchctl.spec.sample import Sample
from benchctl.text import suggest

Settings = Mapping[str, str | bool | list[str]]
"""A technique's keywords, as they are typed."""
Flags = dict[str, str | bool | list[str] | tuple[str, ...]]
"""A flag is repeated for a list, and takes all of a tuple at once."""
SLAB = "extract"
READING = [*inspect.signature(read).parameters][1:]
_OF_A_SAMPLE = ("name", "thickness", "guess", "rod", "gap", "outer_gap", "depth", "behind")


@dataclass(frozen=True)
class Role:
    """What a file can be in a measurement."""

    key: str
    """It starts with the keyword that takes the file. Roles that share one make a list."""
    label: str
    words: str = ""
    """A pattern for the words of a file's name that suggest it."""
    needed: bool = False
    many: bool = False
    asks: Field | None = None
    """What else must be said of such a file."""
    flag: str | None = None
    """The command's flag, if that is not the keyword; empty for an argument."""

    @property
    def keyword(self) -> str:
        return self.key.split()[0]


@dataclass(frozen=True)
class Part:
    """A file in its role."""

    file: str
    role: str
    answer: str = ""
    """To what the role asks."""


@dataclass(frozen=True)
class Technique:
    key: str
    family: str
    """What was measured. The techniques of one family share a picture."""
    title: str
    picture: dict[str, Any]
    """A connection, as a stage of a run has it."""
    function: Callable[..., Any]
    roles: tuple[Role, ...]
    subject: str | None
    """The role whose files each give a result; None if all the files together give one."""
    first: str = ""
    """The keys that most measurements need."""
    schemas: tuple[type[Spec], ...] = ()
    without: str = ""
    """Keywords that the form does not offer."""
    folds: Mapping[str, str] = field(default_factory=dict)
    """The keys of any further groups, by title."""

    def described(self) -> dict[str, Any]:
        named = {
            key: getattr(self, key) for key in ("key", "family", "title", "picture", "subject")
        }
        return named | {
            "about": self.about(),
            "roles": [*map(asdict, self.roles)],
            "groups": self._groups(),
        }

    def about(self) -> str:
        return (inspect.getdoc(self.function) or "").split("\n")[0].replace("``", "")

    def fields(self) -> list[Field]:
        files = [] if self.key == SLAB else [role.keyword for role in self.roles]
        without = ["data", *files, *self.without.split()]
        found = keyword_fields(self.function, (*self.schemas, Sample, Analysis), without)
        return [one | {"own": one["key"] in _OF_A_SAMPLE} for one in found]

    @cached_property
    def keys(self) -> list[str]:
        return [one["key"] for one in self.fields()]

    def outcome(self, parts: Sequence[Part], settings: Settings) -> Outcome:
        keywords: dict[str, Any] = dict(settings)
        for keyword, given in self._by_keyword(parts).items():
            files = [(p.answer, Path(p.file)) if p.answer else Path(p.file) for p in given]
            keywords[keyword] = files if len(files) > 1 or given[0].answer else files[0]
        result: Result = self.function(**keywords)
        return Outcome(result.name, (result,))

    def command(self, parts: Sequence[Part], settings: Settings) -> tuple[str, list[str], Flags]:
        """Its name, arguments and flags."""
        arguments: list[str] = []
        flags: Flags = {}
        for keyword, given in self._by_keyword(parts).items():
            flag, files = self._role(given[0].role).flag, tuple(part.file for part in given)
            if flag == "":
                arguments += files
            else:
                named = [f"{part.answer}={part.file}" for part in given if part.answer]
                flags[flag or keyword] = named or files
        flags |= {key: value for key, value in settings.items() if key != "name"}
        name = "cavity" if self.function is resonance else self.function.__name__
        return name.replace("_", "-"), arguments, flags

    def require_whole(self, parts: Sequence[Part]) -> None:
        for part in parts:
            role = self._role(part.role)
            if role.asks and role.asks.get("needed") and not part.answer:
                raise InputError(f"{part.file}: '{role.asks['label']}' is not filled in")
        for role in self.roles:
            count = sum(part.role == role.key for part in parts)
            if role.needed and not count:
                raise InputError(f"no file has the role '{role.label}'")
            if count > 1 and not role.many:
                raise InputError(f"only one file can have the role '{role.label}'")

    def _role(self, key: str) -> Role:
        roles = {role.key: role for role in self.roles}
        if key not in roles:
            raise InputError(f"there is no role '{key}' here. {suggest(key, roles)}")
        return roles[key]

    def _by_keyword(self, parts: Sequence[Part]) -> dict[str, list[Part]]:
        found: dict[str, list[Part]] = {}
        for role in self.roles:
            for part in (one for one in parts if one.role == role.key):
                found.setdefault(role.keyword, []).append(part)
        return found

    def _groups(self) -> list[dict[str, Any]]:
        """The first has no title, and is always open."""
        rest = {one["key"]: one for one in self.fields()}

        def taken(keys: Sequence[str]) -> list[Field]:
            return [rest.pop(key) for key in keys if key in rest]

        needed = [key for key, one in rest.items() if one.get("needed")]
        groups = {"": taken([*self.first.split(), *needed])}
        groups |= {title: taken(keys.split()) for title, keys in self.folds.items()}
        reading = [one | {"reading": True} for one in taken(READING)]
        groups |= {"Analysis": [*rest.values()], "How the file is read": reading}
        return [
            {"title": title, "fields": its} for title, its in groups.items() if its or not title
        ]


class Calibration(Technique):
    """The standards' raw files, and those of any devices to correct."""

    @property
    def method(self) -> str:
        return self.key.split()[1]

    def about(self) -> str:
        return (CALIBRATIONS[self.method].__doc__ or "").split("\n")[0]

    def fields(self) -> list[Field]:
        asked = [name for role in self.roles if role.asks for name in (role.keyword, "lines")]
        without = ("method", "file", "content", "port2", *asked)
        own = schema_fields(CALIBRATIONS[self.method], self.method, without)
        rest = ("method", "standards", "devices", "settings", "switch_terms")
        return [*under("set", own), *keyword_fields(calibrate, (), rest)]

    def outcome(self, parts: Sequence[Part], settings: Settings) -> Outcome:
        files, keys, rest = self._sorted(parts, settings)
        devices, terms = files.pop("devices", ()), files.pop("switch_terms", None)
        standards: dict[str, Any] = files
        return calibrate(self.method, standards, devices, settings=keys, switch_terms=terms, **rest)

    def command(self, parts: Sequence[Part], settings: Settings) -> tuple[str, list[str], Flags]:
        files, keys, rest = self._sorted(parts, settings)
        devices, terms = files.pop("devices", ()), files.pop("switch_terms", ())
        standards = [f"{name}={file}" for name, its in files.items() for file in its]
        flags: Flags = {"standard": standards, "switch_terms": list(terms), "set": keys}
        return "calibrate", [self.method, *devices], flags | rest

    def _sorted(
        self, parts: Sequence[Part], settings: Settings
    ) -> tuple[dict[str, tuple[str, ...]], list[str], dict[str, Any]]:
        """The files by name, the keys of the ``calibrate`` step, and the other keywords."""
        given = self._by_keyword(parts)
        keys = {key[4:]: value for key, value in settings.items() if key.startswith("set.")}
        keys |= {name: its[0].answer for name, its in given.items() if its[0].answer}
        keys |= {f"{one.role.split()[1]}.file": one.file for one in given.pop("kit", ())}
        if self.method == "multiline-trl":
            lines = given.pop("line")
            keys["lines"] = [one.answer for one in lines]
            given |= {f"line-{number}": [one] for number, one in enumerate(lines, 1)}
            del keys["line"]
        files = {name: tuple(one.file for one in its) for name, its in given.items()}
        rest = {key: value for key, value in settings.items() if not key.startswith("set.")}
        return files, as_overrides(keys), rest


class Plugin(Technique):
    """A package's technique. It has a file for each of its prompts, and no command."""

    def fields(self) -> list[Field]:
        own = schema_fields(self.schemas[0], self.key)
        return [
            one | {"needed": False, "own": True} if one["key"] == "name" else one for one in own
        ]

    def outcome(self, parts: Sequence[Part], settings: Settings) -> Outcome:
        keys: dict[str, Any] = {"name": Path(parts[0].file).stem}
        for key, value in settings.items():
            *outer, last = key.split(".")
            holder = keys
            for name in outer:
                holder = holder.setdefault(name, {})
            holder[last] = value
        step: Any = checked(self.schemas[0], **keys)
        files = {part.role: part.file for part in parts}
        sweeps = [read(files[role.key]) for role in self.roles]
        try:
            result = step.analyse(dict(zip(step.prompts(), sweeps, strict=True)))
        except InputError:
            raise
        except Exception as error:  # it is somebody else's code
            raise InputError(f"the plug-in's technique '{self.title}' failed: {error!r}") from error
        return Outcome(result.name, (result,))

    def command(self, parts: Sequence[Part], settings: Settings) -> tuple[str, list[str], Flags]:
        return "", [], {}
