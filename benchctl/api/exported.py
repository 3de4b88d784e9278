"""What every exported function does besides its job: it checks the types of its arguments, and
its results remember the files that it read."""

import functools
import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

import numpy as np

from benchctl.errors import ArgumentError
from benchctl.files.measurement import Measurement
from benchctl.files.reading import Network, is_network
from benchctl.inputs import note_inputs, noting_inputs
from benchctl.results.result import Outcome, Result
from benchctl.spec.base import Spec
from benchctl.text import suggest
from benchctl.units import Measured

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made")
_WORDS = {
    str: "text",
    float: "a number",
    int: "a whole number",
    bool: "True or False",
    Path: "a path",
    Network: "a scikit-rf Network",
    Measurement: "",
    NoneType: "",
    np.ndarray: "an array",
}
_OPTIONAL = ("show", "failed", "offer_check", "thermometer", "analysing")
"""Methods that an operator's class may lack, as one that was written for release 1.1 does."""


def exported(function: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
    signature, shared = _spelt_out(inspect.signature(function))

    @functools.wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Made:
        bound = _bound(function.__name__, signature, arguments, keywords)
        with noting_inputs() as read:
            for value in bound.arguments.values():
                note_inputs(inputs_of(value))
            made = function(*bound.args, **bound.kwargs)
        remembering: Made = _with_inputs(made, frozenset(read))
        return remembering

    checked.__signature__ = signature  # type: ignore[attr-defined]
    checked.__doc__ = re.sub(r"\*\*\w+$", ", ".join(shared), function.__doc__ or "", flags=re.M)
    return checked


def _spelt_out(signature: inspect.Signature) -> tuple[inspect.Signature, list[str]]:
    """With a keyword for each key of a last ``**keywords: Unpack[...]``, and those keys."""
    own = [one for one in signature.parameters.values() if one.kind is not one.VAR_KEYWORD]
    if len(own) == len(signature.parameters):
        return signature, []
    *_, last = signature.parameters.values()
    keys = get_args(last.annotation)[0].__annotations__
    for name, hint in keys.items():
        default = False if hint is bool else None
        own.append(inspect.Parameter(name, last.KEYWORD_ONLY, default=default, annotation=hint))
    return signature.replace(parameters=own), list(keys)


def inputs_of(made: object) -> set[Path]:
    results = made.results if isinstance(made, Outcome) else [made]
    return {path for one in results if isinstance(one, Result) for path in one.inputs}


def _with_inputs(made: Any, read: frozenset[Path]) -> Any:
    if isinstance(made, Outcome):
        return replace(made, results=tuple(_with_inputs(result, read) for result in made))
    return replace(made, inputs=read) if isinstance(made, Result) and made.inputs != read else made


def _bound(
    name: str, signature: inspect.Signature, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> inspect.BoundArguments:
    known = signature.parameters
    for key in sorted(keywords.keys() - known.keys()):
        raise ArgumentError(f"{name}() has no option '{key}'. {suggest(key, known)}")
    try:
        bound = signature.bind(*arguments, **keywords)
    except TypeError as error:
        raise ArgumentError(f"{name}(): {error}") from None
    for key, value in bound.arguments.items():
        hint, default = known[key].annotation, known[key].default
        if value is None and default is not inspect.Parameter.empty:
            bound.arguments[key] = () if default == () else None
        elif not _fits(value, hint):
            raise ArgumentError(f"{name}(): {key} must be {_wanted(hint)}, not {_given(value)}")
        elif hint in (int, int | None) and isinstance(value, str | float):
            bound.arguments[key] = int(float(value))
    return bound


def _fits(value: Any, hint: Any) -> bool:
    """Loosely: a list does for a tuple, and text for a number. The schemas judge the values."""
    kind, inner = get_origin(hint) or hint, [one for one in get_args(hint) if one is not ...]
    if kind is Any:
        return True
    if kind in (Union, UnionType):
        return any(_fits(value, one) for one in inner)
    if kind is bool:
        return isinstance(value, str) or _number(value) is not None
    if kind in (float, int):
        number = _number(value)
        return number is not None and (kind is float or number.is_integer())
    if kind is Path:
        return isinstance(value, PathLike)
    if kind is np.ndarray:
        return isinstance(value, np.ndarray)
    if kind is Network:
        return is_network(value)
    if kind in (str, NoneType, Measurement, Result, Outcome):
        return isinstance(value, kind)
    if issubclass(kind, Mapping):
        if not isinstance(value, Mapping):
            return isinstance(value, Spec)
        return all(_fits(key, inner[0]) and _fits(one, inner[1]) for key, one in value.items())
    if issubclass(kind, Iterable):
        if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
            return False
        items = value if iter(value) is not value else ()  # looking would use an iterator up
        return all(any(_fits(item, one) for one in inner) for item in items)
    methods = (name for name in dir(kind) if not name.startswith("_") and name not in _OPTIONAL)
    return not isinstance(value, type) and all(hasattr(value, name) for name in methods)


def _number(value: Any) -> float | None:
    if isinstance(value, Measured):
        return value.value
    try:
        return None if getattr(value, "ndim", 0) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def _wanted(hint: Any) -> str:
    kind = get_origin(hint) or hint
    if kind in (Union, UnionType):
        return " or ".join(dict.fromkeys(filter(None, map(_wanted, get_args(hint)))))
    if kind in _WORDS:
        return _WORDS[kind]
    if kind is tuple and all(get_origin(one) is np.ndarray for one in get_args(hint)):
        return "a pair of NumPy arrays"
    if get_origin(hint):
        return "a dict" if issubclass(kind, Mapping) else "a list"
    return f"a benchctl.{kind.__name__}"


def _given(value: Any) -> str:
    if value is None or isinstance(value, float):
        return str(value)
    if isinstance(value, list | tuple | dict) and value:
        items = value.values() if isinstance(value, dict) else value
        kinds = " and ".join(dict.fromkeys(type(item).__name__ for item in items))
        return f"a {type(value).__name__} of {kinds}"
    return type(value).__name__
