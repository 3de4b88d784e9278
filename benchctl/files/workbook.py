"""Excel workbooks (.xlsx). A sheet is read as lines of text, which the other readers take."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from itertools import compress, islice
from pathlib import Path
from typing import Any

from benchctl.errors import InputError
from benchctl.files.rows import MOST_TRACES, require_at_most
from benchctl.files.sheet_xml import MOST_ROWS, slimmed
from benchctl.inputs import note_inputs

_MOST_CELLS = 20_000_000
_LONGEST_TITLE = 31
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def is_workbook(path: Path) -> bool:
    with suppress(OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                return False
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    return False


def sheets_of(path: Path, largest: int, most_rows: int = MOST_ROWS + 1) -> dict[str, str]:
    """Each visible sheet's text by its title: a line for each row, with tabs between the cells.

    ``largest`` limits the bytes that it unpacks to. Nothing is computed: a formula gives the value
    that was saved with it, or else its own text.
    """
    note_inputs([path])
    try:
        copy, computed = slimmed(path, largest)
        values = _lines(copy, str(path), most_rows, formulas=False)
        if computed:
            written = _lines(copy, str(path), most_rows, formulas=True)
            values = {
                title: list(map(_merged, own, written[title])) for title, own in values.items()
            }
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"{path} is a damaged workbook ({str(error)[:80]})") from error
    return {title: "\n".join(_narrowed(own, str(path))) + "\n" for title, own in values.items()}


def _lines(file: io.BytesIO, source: str, most_rows: int, formulas: bool) -> dict[str, list[str]]:
    import openpyxl

    sheets: dict[str, list[str]] = {}
    count = 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not used
        book = openpyxl.load_workbook(file, read_only=True, data_only=not formulas)
        with closing(book):
            for sheet in (one for one in book.worksheets if one.sheet_state == "visible"):
                sheet.reset_dimensions()  # they are often wrong
                lines = sheets[sheet.title] = []
                for row in islice(sheet.iter_rows(values_only=True), most_rows):
                    count += len(row) or 1
                    require_at_most(count, _MOST_CELLS, "cells", source)
                    lines.append("\t".join(["" if cell is None else _text(cell) for cell in row]))
                require_at_most(len(lines), MOST_ROWS, "rows", source)
    return sheets


def _text(cell: object) -> str:
    text = " ".join(str(cell).split())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text


def _merged(values: str, written: str) -> str:
    cells = zip(values.split("\t"), written.split("\t"), strict=False)
    return "\t".join(value or own for value, own in cells)


def _narrowed(lines: list[str], source: str) -> list[str]:
    """With one empty column for each run of them, so that a note far to the right does no harm."""
    used: set[int] = set()
    for line in lines:
        cells = line.split("\t")
        used.update(compress(range(len(cells)), cells))
    require_at_most(len(used), MOST_TRACES, "columns", source)
    kept = [at in used or at + 1 in used for at in range(max(used, default=0) + 1)]
    return ["\t".join(compress(line.split("\t"), kept)).rstrip() for line in lines]


def workbook_bytes(sheets: Iterable[tuple[str, Mapping[str, Iterable[Any]]]]) -> bytes:
    """A sheet for each title and table. Text stays text, whatever it starts with."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book, taken = openpyxl.Workbook(write_only=True), set[str]()
    tables = [(title, list(_rows(table))) for title, table in sheets]
    for title, rows in tables:
        require_at_most(len(rows), MOST_ROWS, "rows for a sheet", f"'{title}'")
    for title, rows in tables:
        sheet = book.create_sheet(_free_title(title, taken))
        sheet.freeze_panes = "A2"
        for row in rows:
            for at, value in enumerate(row):
                if isinstance(value, str):
                    row[at] = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
                    row[at].data_type, row[at].quotePrefix = "s", value.startswith("=")
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _rows(table: Mapping[str, Iterable[Any]]) -> Iterator[list[Any]]:
    """The heading, then the rows. A missing number is an empty cell."""
    yield list(table)
    for row in zip(*table.values(), strict=True):
        plain = (cell.item() if hasattr(cell, "item") else cell for cell in row)
        yield [None if isinstance(c, float) and not math.isfinite(c) else c for c in plain]


def _free_title(title: str, taken: set[str]) -> str:
    """Excel allows 31 characters, not all of them, and ignores their case."""
    base = re.sub(r"[\\/?*\[\]:'\s]+", " ", _NOT_IN_XML.sub(" ", title)).strip() or "Sheet"
    free, number = base[:_LONGEST_TITLE], 1
    while free.casefold() in taken:
        number += 1
        free = f"{base[: _LONGEST_TITLE - len(str(number)) - 1]} {number}"
    taken.add(free.casefold())
    return free
