"""Splitting delimited text into blocks of rows, and rows into cells."""

import csv
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.numerals import Numerals, is_number, plain_table
from benchctl.files.rows import MOST_POINTS, MOST_TRACES, batches, require_at_most, wrong_length
from benchctl.units import FREQUENCY

SPACES = " "
"""As a separator, any run of white space."""
SEPARATORS = (";", "\t", ",", "|", SPACES)
COMMENT = re.compile(r'[\s"]*+(?!#(?:DIV/0!|N/A|VALUE!|REF!|NUM!|NAME\?))(?:[!#%]++|//)')
_BLANK = ' \t\xa0",;|'
_STARTS_AS_A_NUMBER = re.compile(r"[\s\"',;|(]*+[-+]?[.,]?\d")
_NAMES_FREQUENCY = re.compile(r"(?i)\W*+(?:freq|[kmg]?hz\b)")
_FREQUENCY = re.compile(r'(?i)[\s"]*+(\d[\d.,]{0,30}+(?:e[-+]?\d{1,3})? ?[kmgt]?hz)\b')
_OPEN_CELL = re.compile(r'(?:^|[,;|\t])"(?:[^"]|"")*+$')
_LINES_IN_A_CELL = 20
_MOST_TEXT_LINES = 20_000
_MOST_BLOCKS = 1000
_SAMPLED_ROWS = 100


def split(line: str, separator: str) -> list[str]:
    """Empty cells are kept, apart from those at the end."""
    if separator == SPACES and '"' not in line and "'" not in line:
        return line.split()
    if '"' in line:
        line = " ".join(line.split()) if separator == SPACES else line
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [line]
    else:
        cells = line.split(None if separator == SPACES else separator)
    cells = [cell.strip().lstrip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def separator_of(row: str) -> str | None:
    """The one that makes most of ``row`` numbers, if it is a row of numbers at all."""

    def share(separator: str) -> float:
        cells = list(filter(None, split(row[:1000], separator)))
        count = sum(map(is_number, cells))
        enough = count >= 3 or (count == 2 and is_number(cells[0]))
        return count / len(cells) if enough else 0

    shares = {mark: share(mark) for mark in SEPARATORS if mark in row or mark == SPACES}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > (0.5 if best == SPACES else 0.25) else None


@dataclass
class Block:
    """Rows of numbers, and the lines of text above them."""

    source: str
    above: list[tuple[int, str]]
    separator: str
    decimal: str
    rows: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    in_hertz: bool = False
    """True if each row gave its own unit, which has been applied."""

    @property
    def where(self) -> str:
        return f"{self.source}:{self.lines[0]}"

    @cached_property
    def first(self) -> list[str]:
        return split(self.rows[0], self.separator)

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that hold numbers."""
        require_at_most(len(self.first), MOST_TRACES, "columns", self.source)
        first, second, last = (
            {k for k, cell in enumerate(split(row, self.separator)) if is_number(cell)}
            for row in (self.rows[0], self.rows[:2][-1], self.rows[-1])
        )
        # The first row may be the one with a bad cell.
        return sorted(first | (second & last) if len(self.rows) > 2 else first)

    def require_first_row(self) -> None:
        """A first row with one spoilt cell would otherwise pass for a title."""
        if self.above:
            number, line = self.above[-1]
            cells = dict(enumerate(split(line, self.separator)))
            numbers = {k for k, cell in cells.items() if is_number(cell)}
            spoilt = [cells.get(k) for k in self.numeric if k not in numbers]
            alike = len(spoilt) == 1 and 2 <= len(numbers) == len(self.numeric) - 1
            if alike and spoilt[0] is not None and not COMMENT.match(line):
                raise InputError(f"{self.source}:{number}: '{spoilt[0][:40]}' is not a number")

    def add(self, number: int, line: str, in_hertz: str) -> None:
        """``in_hertz`` is ``line`` with its own unit applied, if it has one."""
        if self.in_hertz and in_hertz == line:
            raise InputError(
                f"{self.source}:{number}: this frequency has no unit, but line {self.lines[0]} has "
                "one. Give a unit in every row, or only in the heading"
            )
        if len(self.rows) == 1 and self.separator == SPACES:
            # A text such as 'see note 3' makes the first row look as if spaces divided it.
            other = separator_of(line) or SPACES
            if len(split(self.rows[0], other)) == len(split(line, other)):
                self.separator = other
        self.rows.append(in_hertz if self.in_hertz else line)
        self.lines.append(number)

    def column(self, index: int, gaps: bool = False) -> Real | Complex:
        """With ``gaps``, an empty cell is NaN, not a mistake."""
        if self._plain is not None and index < self._plain.shape[1]:
            return self._plain[:, index]
        cells: list[str] = []
        for count, columns in self._batches:
            cells += columns[index].split("\n") if index < len(columns) else [""] * count
        return self._numerals.read([cell or "nan" for cell in cells] if gaps else cells, self.lines)

    @cached_property
    def _plain(self) -> Real | None:
        separator = None if self.separator == SPACES else self.separator
        rows = [row.rstrip(_BLANK) for row in self.rows]
        return None if self.decimal == "comma" else plain_table(rows, separator)

    @cached_property
    def _batches(self) -> list[tuple[int, list[str]]]:
        """For each batch, its number of rows, and each column's cells joined into one text."""
        width, joined = self.numeric[-1] + 1, []
        for batch in batches(self.rows):
            rows = [split(row, self.separator) for row in self.rows[batch]]
            for line, row in zip(self.lines[batch], rows, strict=True):
                # One number too many may be a decimal comma, or two rows run together.
                if len(row) < width or (
                    len(row) > max(len(self.first), width) and is_number(row[width])
                ):
                    raise wrong_length(self.source, line, len(row), width)
            joined.append((len(rows), list(map("\n".join, zip_longest(*rows, fillvalue="")))))
        return joined

    @cached_property
    def _numerals(self) -> Numerals:
        sample = self.rows[:: len(self.rows) // _SAMPLED_ROWS + 1]
        cells = (cell for row in sample for cell in split(row, self.separator))
        return Numerals.of(self.source, cells, self.decimal)


def _in_hertz(line: str) -> str:
    """Simulators start each row with its own unit, which changes as the frequency rises."""
    if found := _FREQUENCY.match(line):
        with suppress(InputError):
            hertz = FREQUENCY.parse(found[1].replace(",", "."))
            return f"{line[: found.start(1)]}{hertz:.15e}{line[found.end() :]}"
    return line


def _with_whole_cells(lines: list[str]) -> list[str]:
    """A quoted cell that runs over several lines is moved to the first, leaving the rest blank."""
    whole, done = list(lines), 0
    for at in (at for at, line in enumerate(lines) if '"' in line and line.count('"') % 2):
        if at < done or COMMENT.match(lines[at]) or not _OPEN_CELL.search(lines[at][-1000:]):
            continue
        count = 1
        for end in range(at + 1, min(at + _LINES_IN_A_CELL, len(lines))):
            if _STARTS_AS_A_NUMBER.match(lines[end]) and separator_of(lines[end]):
                break  # a stray quote must not swallow rows
            count += lines[end].count('"')
            if count % 2 == 0:
                whole[at : end + 1] = [" ".join(lines[at : end + 1])] + [""] * (end - at)
                done = end + 1
                break
    return whole


def blocks_in(lines: list[str], source: str, decimal: str) -> list[Block]:
    """Text between rows starts a new block, unless it is a comment that is no heading."""
    blocks: list[Block] = []
    above: list[tuple[int, str]] = []
    block, begun, leads, texts = None, 0, False, 0
    for number, line in enumerate(_with_whole_cells(lines), 1):
        if not line.strip(_BLANK):
            continue
        comment = COMMENT.match(line)
        if block and comment and not _NAMES_FREQUENCY.match(line):
            continue
        row = _in_hertz(line) if "z" in line or "Z" in line else line
        if not (block and leads and _STARTS_AS_A_NUMBER.match(line)):
            separator = None if comment else separator_of(row)
            if separator is None or (block and leads):
                texts += 1
                require_at_most(texts, _MOST_TEXT_LINES, "lines of text", source)
                word = line.strip(_BLANK).upper()
                if marker := re.match(r"(BEGIN|END)\b", word):
                    begun = number if marker[1] == "BEGIN" else 0
                above.append((number, line))
                block = None
                continue
            if block is None:
                block, above = Block(source, above, separator, decimal), []
                leads = _STARTS_AS_A_NUMBER.match(line) is not None
                block.in_hertz = row != line
                blocks.append(block)
                require_at_most(len(blocks), _MOST_BLOCKS, "blocks of rows", source)
        block.add(number, line, row)
        require_at_most(len(block.rows), MOST_POINTS, "points", source)
    if begun and blocks:
        last = max(blocks[-1].lines[-1], begun)
        raise InputError(f"{source}:{last}: there is no END line; the file may have been cut off")
    return blocks
