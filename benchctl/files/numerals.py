"""Numbers as each country and program writes them."""

import re
from array import array
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.rows import batches

_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[ \xa0\u202f\u2009'’]\d{3})+(?:[.,]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_OTHER = {",": ".", ".": ","}
_LONGEST = 100
_SAMPLED_CELLS = 1000


def _value(cell: str) -> float | complex | None:
    """A lone point or comma is taken to mark decimals."""
    if len(cell) > _LONGEST or "_" in cell:
        return None
    with suppress(ValueError):
        return float(cell)
    if cell[-1:] == ",":
        return None
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[^-+\d.,]", "", cell)
    for mark, grouped in _GROUPED.items():
        if cell.count(",") + cell.count(".") > 1 and grouped.fullmatch(cell):
            cell = cell.replace(mark, "")
    cell = cell.replace(",", ".").lower()
    with suppress(ValueError):
        return float(cell.replace("d", "e"))
    if re.search(r"\d[ij]\)?$", cell):
        with suppress(ValueError):
            return complex(re.sub(r" ?([-+]) ?", r"\1", cell).replace("+-", "-").replace("i", "j"))
    return None


def is_number(cell: str) -> bool:
    return _value(cell) is not None


def plain_table(rows: list[str], separator: str | None = None) -> Real | None:
    """The quick way, for rows that are all plain numbers and equally long."""
    try:
        return np.loadtxt(rows, delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None


@dataclass(frozen=True)
class Numerals:
    """One file's way with numbers, which settles whether ``8,200`` is eight or eight thousand."""

    source: str
    marks: frozenset[str]
    """Those known to mark decimals."""

    @classmethod
    def of(cls, source: str, sample: Iterable[str], decimal: str) -> "Numerals":
        if decimal:
            return cls(source, frozenset("," if decimal == "comma" else "."))
        marks = set()
        for cell in sample:
            if is_number(cell) and not _EITHER.fullmatch(cell):
                for mark in filter(cell.__contains__, ",."):
                    marks.add(_OTHER[mark] if _GROUPED[mark].fullmatch(cell) else mark)
        return cls(source, frozenset(marks))

    def read(self, cells: Sequence[str], lines: Iterable[int]) -> Real | Complex:
        """``lines`` gives each cell's line, for messages."""
        joined = "\n".join(cells)
        if "_" not in joined and not (self.marks == {","} and "." in joined):
            plain = joined.replace(",", ".").split("\n") if self.marks == {","} else cells
            with suppress(ValueError):
                return np.array(plain, dtype=float)
        return np.array([self._one(cell, line) for cell, line in zip(cells, lines, strict=False)])

    def reals(self, cells: Sequence[str], lines: Sequence[int] | NDArray[np.intc]) -> Real:
        values = self.read(cells, lines)
        if np.iscomplexobj(values):
            at = next(k for k, cell in enumerate(cells) if isinstance(_value(cell), complex))
            raise InputError(f"{self.source}:{lines[at]}: '{cells[at]}' is not a real number")
        return values

    def _one(self, cell: str, line: int) -> float | complex:
        either = _EITHER.fullmatch(cell)
        if either and not (either[1] in self.marks or (either[1] == "." and not self.marks)):
            if not self.marks:
                raise InputError(
                    f"{self.source}:{line}: the comma in '{cell}' could mark decimals or "
                    "thousands; give --decimal comma or --decimal point"
                )
            cell = cell.replace(either[1], "")
        value = _value(cell)
        if value is None:
            what = f"'{cell[:40]}' is not a number" if cell else "a number is missing"
            raise InputError(f"{self.source}:{line}: {what}")
        return value


@dataclass
class Rows:
    """Lines of numbers, of any lengths."""

    texts: list[str] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("i"))
    """Each one's line in the file."""

    def numbers(
        self, cells_of: Callable[[str], list[str]], source: str, decimal: str
    ) -> tuple[Real, NDArray[np.intc]]:
        """All of them in one array, and how many each row has."""
        values, lengths = array("d"), array("i")
        opening = (cell for text in self.texts for cell in cells_of(text))
        numerals = Numerals.of(source, islice(opening, _SAMPLED_CELLS), decimal)
        spaced = numerals.marks != {","} and cells_of(self.texts[0]) == self.texts[0].split()
        for batch in batches(self.texts):
            texts = self.texts[batch]
            found = plain_table([" ".join(texts)]) if spaced else None
            if found is None:
                rows = list(map(cells_of, texts))
                lengths.extend(map(len, rows))
                lines = np.repeat(self.lines[batch], lengths[batch])
                found = numerals.reals(list(chain.from_iterable(rows)), lines)
            else:
                lengths.extend(map(len, map(str.split, texts)))
            values.frombytes(found.tobytes())
        return np.frombuffer(values), np.frombuffer(lengths, dtype=np.intc)
