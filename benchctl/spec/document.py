"""A YAML file as plain data that remembers where each key was written.

Scalars stay text until a schema says what they are, so a sample named ``no`` or ``001`` keeps its
name and ``1e9`` is a number wherever one is wanted.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from benchctl.decoding import require_legible
from benchctl.errors import InputError
from benchctl.spec.base import SHORTHAND, TAG, KeyPath, MistakeError
from benchctl.text import read_text, suggest

LARGEST_FILE = 1_000_000
DEEPEST_NESTING = 32
MOST_VALUES = 100_000
"""After aliases are expanded."""
_MISTAKES_SHOWN = 10
_BACKSLASHES = "Put text with backslashes, such as a Windows path, in single quotes."
_SPACING = re.compile("[ \xa0\u2007\u2009\u202f\u3000]+")

Model = TypeVar("Model", bound=BaseModel)
Overrides = Iterable[str] | Mapping[str, Any]
"""``KEY=VALUE`` strings, or a mapping from dotted keys to values."""


@dataclass
class Document:
    data: Any
    source: str = ""
    places: dict[KeyPath, str] = field(default_factory=dict)
    folder: Path = Path()
    """Where the files that this one names are looked for."""
    spelling: Callable[[str], str] = str
    """A dotted key as its user knows it, where that is a flag or a keyword."""

    @classmethod
    def read(cls, path: Path) -> "Document":
        document = cls.parse(read_text(path, LARGEST_FILE), str(path))
        if not isinstance(document.data, dict):
            what = "is empty" if document.data is None else "does not hold 'key: value' lines"
            raise InputError(f"{path} {what}")
        document.folder = path.parent
        return document

    @classmethod
    def parse(cls, text: str, source: str) -> "Document":
        text = _with_plain_spaces(text)
        try:
            root = _composed(text)
        except yaml.YAMLError as error:
            raise InputError(_syntax_message(error, text, source)) from error
        except (ValueError, OverflowError) as error:  # an escape past the end of Unicode
            raise InputError(f"{source}: not valid YAML: {error}. {_BACKSLASHES}") from error
        reader = _Reader(source)
        return cls(None if root is None else reader.value(root, ()), source, reader.places)

    def override(self, overrides: Overrides) -> list[KeyPath]:
        """Apply ``--set``, and return the keys that were set."""
        return [self._set(key, value) for key, value in as_pairs(overrides)]

    def _set(self, key: str, value: Any) -> KeyPath:
        holder = self.data
        path: KeyPath = ()
        parts = key.split(".")
        while True:
            step, parts = _next_key(holder, parts, key)
            path += (step,)
            if not parts:
                break
            below = holder[step] if isinstance(holder, list) else holder.get(step)
            if not isinstance(below, dict | list):
                below = holder[step] = {} if below is None else {SHORTHAND: below}
                self.places[path] = f"--set {key}"
            holder = below
        holder[step] = deepcopy(value)
        self.places = {at: place for at, place in self.places.items() if at[: len(path)] != path}
        self.places[path] = f"--set {key}"
        return path

    def validate(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(self.data, context={"folder": self.folder})
        except ValidationError as error:
            mistakes = [self.blame(*_explain(detail)) for detail in error.errors()]
            raise InputError("\n".join(list(dict.fromkeys(mistakes))[:_MISTAKES_SHOWN])) from error

    def refuse(self, mistakes: Iterable[MistakeError]) -> None:
        """Raise them as one error, if there are any."""
        if lines := [self.blame(one.path, str(one)) for one in mistakes]:
            raise InputError("\n".join(lines))

    def blame(self, path: KeyPath, message: str) -> str:
        """``message`` with the file, line and key that it is about."""
        known = (path[:length] for length in range(len(path), 0, -1))
        place = next((self.places[at] for at in known if at in self.places), self.source)
        key = self.spelling(".".join(map(str, path)))
        return ": ".join(part for part in (place, "" if key in place else key, message) if part)


def _with_plain_spaces(text: str) -> str:
    """Text pasted from a page has no-break spaces, which YAML does not take as spaces.

    Those between two words are part of the user's text, and stay.
    """

    def plain(run: re.Match[str]) -> str:
        before, after = text[run.start() - 1 : run.start()], text[run.end() : run.end() + 1]
        return " " * len(run[0]) if before in "\n:-,[{" or after in "\n:#,]}" else run[0]

    return text if text.isascii() else _SPACING.sub(plain, text)


@lru_cache(maxsize=32)
def _composed(text: str) -> yaml.Node | None:
    """Every job reads the same driver files, and parsing them is most of the time that it takes."""
    root: yaml.Node | None = yaml.compose(text, Loader=_ShallowLoader)
    return root


class _ShallowLoader(yaml.SafeLoader):
    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise yaml.MarkedYAMLError(
                problem=f"nested deeper than the limit of {DEEPEST_NESTING} levels",
                problem_mark=self.get_mark(),
            )
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


class _Reader:
    """Turns YAML nodes into dicts, lists and strings."""

    def __init__(self, source: str) -> None:
        self._source, self._count = source, 0
        self.places: dict[KeyPath, str] = {}

    def _place(self, node: yaml.Node) -> str:
        return f"{self._source}:{node.start_mark.line + 1}"

    def value(self, node: yaml.Node, path: KeyPath) -> Any:
        self._count += 1
        if self._count > MOST_VALUES or len(path) > DEEPEST_NESTING:
            raise InputError(
                f"{self._place(node)}: aliases expand past the limit of {MOST_VALUES} values "
                f"or {DEEPEST_NESTING} levels"
            )
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            self.places |= {(*path, i): self._place(item) for i, item in enumerate(node.value)}
            return [self.value(item, (*path, i)) for i, item in enumerate(node.value)]
        require_legible(node.value, self._place(node))
        return None if node.tag.endswith(":null") else node.value

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, item in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self._place(key)}: a key must be plain text")
            if key.tag.endswith(":merge"):
                for source in item.value if isinstance(item, yaml.SequenceNode) else [item]:
                    if not isinstance(source, yaml.MappingNode):
                        raise InputError(f"{self._place(key)}: '<<' needs a mapping")
                    merged = self.value(source, (*path, "<<")) | merged
                continue
            require_legible(key.value, self._place(key))
            at = (*path, key.value)
            if key.value in own:
                raise InputError(
                    f"{self._place(key)}: {'.'.join(map(str, at))}: duplicate key, first given at "
                    f"{self.places[at]}. Remove or rename one of them."
                )
            self.places[at] = self._place(key)
            own[key.value] = self.value(item, at)
        return merged | own


def _syntax_message(error: yaml.YAMLError, text: str, source: str) -> str:
    if isinstance(error, yaml.reader.ReaderError):
        line = text.count("\n", 0, error.position) + 1
        return f"{source}:{line}: a control character is not allowed in YAML; remove it"
    mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
    if mark:  # half of a two-byte character can look like a bracket
        require_legible(text.split("\n")[: mark.line + 1][-1], f"{source}:{mark.line + 1}")
    hint = "Check the indentation, and quote text that holds ': ' or '#'."
    at = mark.index if mark and isinstance(error, yaml.scanner.ScannerError) else None
    if at is not None and text[at : at + 1] == "\t":
        hint = "Use spaces: YAML does not allow tabs here."
    elif at is not None and "\\" in text[max(at - 2, 0) : at]:
        hint = _BACKSLASHES
    return f"{source}:{mark.line + 1 if mark else 1}: not valid YAML: {problem}. {hint}"


def as_pairs(overrides: Overrides) -> list[tuple[str, Any]]:
    return list(overrides.items() if isinstance(overrides, Mapping) else map(_split, overrides))


def _split(override: str) -> tuple[str, Any]:
    key, equals, text = override.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {override}: write KEY=VALUE, such as analysis.method=nist")
    text = text.strip()
    structured = text[:1] in ("[", "{", '"', "'") or text in ("", "~", "null")
    return key.strip(), Document.parse(text, f"--set {key}").data if structured else text


def _next_key(holder: Any, parts: list[str], key: str) -> tuple[Any, list[str]]:
    if isinstance(holder, list):
        if not parts[0].isdecimal() or int(parts[0]) >= len(holder):
            raise InputError(f"--set {key}: '{parts[0]}' must be a number, 0 to {len(holder) - 1}")
        return int(parts[0]), parts[1:]
    # A name may itself hold dots, so the longest key that exists wins.
    length = next((n for n in range(len(parts), 1, -1) if ".".join(parts[:n]) in holder), 1)
    return ".".join(parts[:length]), parts[length:]


def _explain(detail: ErrorDetails) -> tuple[KeyPath, str]:
    path = tuple(part for part in detail["loc"] if not str(part).startswith((TAG, "[key]")))
    context, given = detail.get("ctx", {}), detail["input"]
    if isinstance(cause := context.get("error"), ValueError):
        return path + (cause.path if isinstance(cause, MistakeError) else ()), str(cause)
    if detail["type"] == "missing":
        return path, "this key is required"
    if detail["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        return path, f"'{given}' is not allowed. {suggest(str(given), choices)}"
    if detail["type"] in ("model_type", "dict_type"):
        return path, "expected 'key: value' pairs here"
    if detail["type"] in ("too_long", "string_too_long"):
        what = "characters" if isinstance(given, str) else "items"
        return path, f"this has {len(given):,} {what}, and the limit is {context['max_length']:,}"
    if detail["type"] == "too_short":
        return path, f"give at least {context['min_length']}"
    message = detail["msg"].split(", unable")[0].replace("Input should", "must")
    return path, f"{message}, not '{given}'" if isinstance(given, str | int | float) else message
