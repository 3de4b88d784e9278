"""CITIfile, as HP, Agilent and Keysight analysers and simulators write it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InputError
from benchctl.files.cells import SPACES, separator_of, split
from benchctl.files.headings import Heading, Part, places_in
from benchctl.files.hints import Hints
from benchctl.files.numerals import Numerals, plain_table
from benchctl.files.rows import (
    MOST_POINTS,
    MOST_TRACES,
    no_data,
    other_sweep,
    require_at_most,
    wrong_length,
)
from benchctl.files.traces import Column, chosen, complex_from, incomplete

_FORMATS = {"RI": "ri", "MAGANGLE": "ma", "MA": "ma", "DBANGLE": "db", "DB": "db"}
_ENDS = ("END", "VAR_LIST_END", "SEG_LIST_END")
_Rows = list[tuple[int, str]]


@dataclass
class _Package:
    name: str = ""
    variables: list[tuple[str, int]] = field(default_factory=list)
    """Each one's name and count, from the slowest to change."""
    sweeps: list[Real] = field(default_factory=list)
    declared: list[tuple[str, str]] = field(default_factory=list)
    """Each array's name and format."""
    arrays: list[tuple[int, _Rows]] = field(default_factory=list)
    """Each one's first line, and its rows."""


def is_citi(lines: list[str]) -> bool:
    return any(line.lstrip(' \t"')[:8].upper() == "CITIFILE" for line in lines[:100])


def citi_columns(lines: list[str], source: str, hints: Hints) -> list[Column]:
    packages = _packages(lines, source)
    if not any(package.arrays for package in packages):
        raise no_data(source, lines)
    columns = [column for package in packages for column in _columns(package, source, hints)]
    if not columns:
        names = ", ".join([name for package in packages for name, _ in package.declared][:6])
        raise InputError(f"{source} holds {names or 'undeclared arrays'}, but no S-parameters")
    return columns


def _packages(lines: list[str], source: str) -> list[_Package]:
    packages = [_Package()]
    stripped = (line.strip().strip('",;') for line in lines)
    rows = ((n, line) for n, line in enumerate(stripped, 1) if line and line[0] not in "!#")
    for count, (number, line) in enumerate(rows):
        require_at_most(count, 3 * MOST_TRACES, "keyword lines", source)
        keyword, *words = line.split()
        package = packages[-1]
        match keyword.upper(), words:
            case "CITIFILE", _:
                packages.append(_Package())
            case "NAME", [name, *_]:
                package.name = name
            case "VAR", [name, *_, size]:
                package.variables.append((name, _count(size, source, number)))
            case "DATA", [*name_words, form] if name_words:
                package.declared.append(("".join(name_words), form.upper()))
            case "VAR_LIST_BEGIN", _:
                package.sweeps.append(_table(_list(rows, source, number), 1, source)[:, 0])
            case "SEG_LIST_BEGIN", _:
                package.sweeps.append(_segments(_list(rows, source, number), source))
            case "BEGIN", _:
                package.arrays.append((number, _list(rows, source, number)))
    return packages


def _count(word: str, source: str, line: int) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,17}", word[:30]):
        raise InputError(f"{source}:{line}: '{word[:40]}' is not a number of points")
    require_at_most(int(word[:30]), MOST_POINTS, "points", source)
    return int(word[:30])


def _list(rows: Iterator[tuple[int, str]], source: str, start: int) -> _Rows:
    found: _Rows = []
    for number, line in rows:
        if line.upper() in _ENDS:
            if not found:
                raise InputError(f"{source}:{start}: this list is empty")
            return found
        found.append((number, line))
        require_at_most(len(found), MOST_POINTS, "points", source)
    last = found[-1][0] if found else start
    raise InputError(f"{source}:{last}: there is no END line; the file may have been cut off")


def _table(rows: _Rows, width: int, source: str) -> Real:
    plain = plain_table([row for _, row in rows], ",")
    if plain is not None and plain.shape[1] == width:
        return plain
    separator = (width > 1 and separator_of(rows[0][1])) or SPACES
    cells: list[str] = []
    for line, row in rows:
        own = split(row, separator)
        if len(own) != width:
            raise wrong_length(source, line, len(own), width)
        cells += own
    lines = [line for line, _ in rows for _ in range(width)]
    return Numerals.of(source, cells[:500], "").reals(cells, lines).reshape(-1, width)


def _segments(rows: _Rows, source: str) -> Real:
    counts = [_count(row.split()[-1], source, line) for line, row in rows]
    require_at_most(sum(counts), MOST_POINTS, "points", source)
    ends = _table([(line, " ".join(row.split()[1:]) or row) for line, row in rows], 3, source)
    return np.concatenate([np.linspace(a, b, n) for (a, b, _), n in zip(ends, counts, strict=True)])


def _columns(package: _Package, source: str, hints: Hints) -> Iterator[Column]:
    if not package.arrays and not package.declared:
        return
    if len(package.arrays) != len(package.declared):
        line = package.arrays[-1][1][-1][0] if package.arrays else 1
        raise InputError(
            f"{source}:{line}: {len(package.declared)} arrays are declared but "
            f"{len(package.arrays)} follow; the file may have been cut off"
        )
    for (name, form), (line, rows) in zip(package.declared, package.arrays, strict=True):
        places, where = places_in(name[:40]), f"{source}:{line}"
        if not places and name.upper() != "S":
            continue
        if form not in _FORMATS:
            raise incomplete(where, f"{name}, in the format {form},")
        frequency, index = _sweep(package, where, hints)
        values = _table(rows, 2, source)
        if len(values) != (wanted := math.prod(count for _, count in package.variables)):
            raise InputError(f"{where}: {name} has {len(values)} points, not {wanted}")
        shaped = complex_from(_FORMATS[form], *values.T).reshape([n for _, n in package.variables])
        memory = package.name.upper() == "MEMORY"
        place = places[0] if places else None
        heading = Heading(name, Part.COMPLEX, place, memory=memory, bare=not places)
        yield Column(where, heading, frequency, shaped[index])


def _sweep(package: _Package, where: str, hints: Hints) -> tuple[Real, tuple[int | slice, ...]]:
    """The frequencies, and the index that takes one sweep of them from an array."""
    names = [name for name, _ in package.variables]
    axis = next((k for k, name in enumerate(names) if name.lower().startswith("freq")), None)
    if names and axis is None:
        raise other_sweep(where, names[-1].lower()[:40])
    counts = [count for _, count in package.variables]
    if axis is None or not package.sweeps:
        raise InputError(f"{where}: the file does not list its frequencies; save it as data")
    if counts != [len(sweep) for sweep in package.sweeps] or len(counts) > 16:
        raise InputError(f"{where}: the lists of values are not as long as the VAR lines say")
    others = [k for k in range(len(names)) if k != axis]
    shape = [counts[k] for k in others]
    require_at_most(math.prod(counts), MOST_POINTS, "points", where)

    def describe(n: int) -> str:
        at = zip(others, np.unravel_index(n, shape), strict=True)
        return ", ".join(f"{names[k]} = {package.sweeps[k][i]:g}" for k, i in at)

    problem = f"{where}: this is a family of {math.prod(shape)} sweeps"
    pick = chosen(range(math.prod(shape)), describe, problem, hints)
    index: list[int | slice] = list(map(int, np.unravel_index(pick, shape))) if shape else []
    index.insert(axis, slice(None))
    return package.sweeps[axis], tuple(index)
