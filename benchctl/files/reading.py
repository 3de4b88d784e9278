"""The one way in for measured data. The content, not the name, tells the format."""

import re
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol, TypeAlias, TypeGuard

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError, NoDataError
from benchctl.files.citi import citi_columns, is_citi
from benchctl.files.combining import Piece, combine
from benchctl.files.geometry import header_in
from benchctl.files.headings import places_in, understand
from benchctl.files.hints import NO_HINTS, Hints
from benchctl.files.mdif import is_mdif, read_mdif
from benchctl.files.measurement import Header, Measurement
from benchctl.files.rows import lines_of
from benchctl.files.tables import table_columns
from benchctl.files.touchstone import is_touchstone, read_touchstone
from benchctl.files.traces import assemble, chosen
from benchctl.files.workbook import is_workbook, sheets_of
from benchctl.inputs import note_inputs
from benchctl.text import read_text

LARGEST_FILE = 200_000_000


class Network(Protocol):
    """A ``skrf.Network``, named here without the wait for scikit-rf to load."""

    f: Any
    s: Any
    z0: Any


def is_network(value: object) -> TypeGuard[Network]:
    return all(hasattr(value, name) for name in Network.__annotations__)


Source: TypeAlias = str | Path | Network | Measurement
Sources: TypeAlias = Source | Sequence[Source] | Mapping[str, Source] | tuple[Real, Complex]
"""One source; several that each hold part of a measurement, as ``{"S11": a, "S21": b}``; or the
frequencies in hertz and S."""


@contextmanager
def _within_memory(source: object) -> Iterator[None]:
    """A file that is too large for this computer is a bad input, which does not end a batch."""
    try:
        yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)  # they hold the data
        name = source if isinstance(source, str | PathLike) else "this"
        raise InputError(
            f"{name} needs more memory than is free; close other programs, or save fewer ports or "
            "points"
        ) from None


def load(source: Sources, hints: Hints = NO_HINTS) -> Measurement:
    """A file, several that belong together, or a scikit-rf network, as a checked measurement."""
    if isinstance(source, Measurement):
        return source.selected(hints)
    with _within_memory(source), np.errstate(all="ignore"):  # ``tidied`` refuses any overflow
        if isinstance(source, str | PathLike):
            name, path = split_name(str(source))
            if not name:
                return _alone(_piece_of(path, hints), hints)
            source = [source]
        if isinstance(source, list | tuple) and any(isinstance(x, np.ndarray) for x in source):
            source = _of_arrays(source)
        if isinstance(source, Mapping | list | tuple):
            named = source.items() if isinstance(source, Mapping) else map(_with_name, source)
            pieces = [(name, _piece_of(one, hints)) for name, one in named]
            return combine(pieces, hints).selected(hints).tidied()
        if not is_network(source):
            raise InputError(f"expected a path or a scikit-rf Network, not {type(source).__name__}")
        data = Measurement.of(source, hints)
    note_inputs([Path(data.source)])  # ``read`` names a network after its file
    return data.selected(hints)


def _of_arrays(pair: Sequence[Any]) -> Any:
    wanted = (
        "give two arrays of numbers: the frequencies in hertz, and S with the shape "
        "(frequencies, ports, ports)"
    )
    try:
        frequency, s = (np.asarray(one, dtype=complex) for one in pair)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if frequency.imag.any():
        raise InputError(f"{wanted}. The first array is complex")
    traces = s[:, None, None] if s.ndim == 1 else s
    ports = traces.shape[-1] if traces.ndim == 3 else 0
    if not ports or traces.shape != (*frequency.shape, ports, ports):
        raise InputError(f"{wanted}. These have the shapes {frequency.shape} and {s.shape}")
    z0 = np.full(traces.shape[:2], 50.0)
    return SimpleNamespace(f=frequency.real, s=traces, z0=z0, name="arrays")


def parse(text: str, source: str, hints: Hints = NO_HINTS) -> Measurement:
    with np.errstate(all="ignore"):
        return _alone(_piece(lines_of(text, source), source, hints), hints)


def texts_of(path: Path) -> dict[str, str]:
    """A file's text, or that of each of a workbook's sheets, by a name for messages."""
    if not is_workbook(path):
        return {str(path): read_text(path, LARGEST_FILE)}
    return {f"{path}[{title}]": text for title, text in sheets_of(path, LARGEST_FILE).items()}


def split_name(argument: str) -> tuple[str, str]:
    """``S21=FILE`` or ``reverse=FILE`` as its two halves. The first is empty for a plain path."""
    found = re.fullmatch(r"(?is)(s[1-9][1-9]|forward|reverse)=(.+)", argument)
    return (found[1], found[2]) if found and not Path(argument).exists() else ("", argument)


def _with_name(source: Source) -> tuple[str, Source]:
    return split_name(str(source)) if isinstance(source, str | Path) else ("", source)


def _alone(piece: Piece, hints: Hints) -> Measurement:
    """A lone trace that the file does not name may be named by the file's own name."""
    path = Path(piece.source)
    place = understand(path.stem).place if len(places_in(path.stem)) < 2 else None
    named = place is not None or path.suffix.lower() == ".s1p"
    lone = replace(hints, any_trace=hints.any_trace or named)
    data = piece.whole or assemble(piece.columns, piece.source, lone)
    if data.s.shape[1] == 1 and not data.receivers and place in ((2, 1), (1, 2)):
        data = replace(data, receivers=place[:1], sources=place[1:])
    return replace(data, header=piece.header).selected(hints).tidied()


def _piece_of(source: Source, hints: Hints) -> Piece:
    if not isinstance(source, str | PathLike):
        data = load(source, Hints(renormalise=hints.renormalise))
        return Piece(data.source, data.header, whole=data)
    if is_workbook(Path(source)):
        return _from_sheets(texts_of(Path(source)), str(source), hints)
    lines = lines_of(read_text(Path(source), LARGEST_FILE), str(source))
    return _piece(lines, str(source), hints)


def _from_sheets(texts: dict[str, str], source: str, hints: Hints) -> Piece:
    """Sheets of other things are passed over. The rest are one sweep in parts, or a choice."""
    pieces, refusals = [], []
    for name, text in texts.items():
        try:
            piece = _piece(lines_of(text, name), name, hints)
            pieces.append(_titled(piece, name.removeprefix(source)))
        except NoDataError as refusal:
            refusals.append((len(text), refusal))
    if not pieces:
        longest = max(refusals, key=lambda one: one[0], default=None)
        raise longest[1] if longest else InputError(f"{source} has no sheet that is not hidden")
    parts = [{(c.heading.place, c.heading.part) for c in piece.columns} for piece in pieces]
    if all(parts) and sum(map(len, parts)) == len(set().union(*parts)):
        header = next((piece.header for piece in pieces if piece.header != Header()), Header())
        return Piece(source, header, [column for piece in pieces for column in piece.columns])
    problem = f"{source} has {len(pieces)} sheets of data"
    piece = chosen(pieces, lambda one: one.source.removeprefix(source)[1:-1], problem, hints)
    return replace(piece, source=source, whole=piece.whole and replace(piece.whole, source=source))


def _titled(piece: Piece, title: str) -> Piece:
    """A sheet's title may be all that names its trace."""
    places = set(places_in(title))
    if len(places) != 1 or any(column.heading.place for column in piece.columns):
        return piece
    headings = (replace(column.heading, place=min(places)) for column in piece.columns)
    columns = [replace(c, heading=h) for c, h in zip(piece.columns, headings, strict=True)]
    return replace(piece, columns=columns)


def _piece(lines: list[str], source: str, hints: Hints) -> Piece:
    if not any(map(str.strip, lines)):
        raise NoDataError(f"{source}:1: the file is empty")
    header = header_in(lines)
    if is_citi(lines):
        return Piece(source, header, citi_columns(lines, source, hints))
    if is_mdif(lines):
        return Piece(source, header, whole=read_mdif(lines, source, hints))
    if is_touchstone(lines, source):
        return Piece(source, header, whole=read_touchstone(lines, source, hints))
    return Piece(source, header, table_columns(lines, source, hints))
