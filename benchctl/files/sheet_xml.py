"""A first look at a workbook's XML, many times quicker than openpyxl's reading of it.

It refuses a sheet that is past a limit, and takes out what has a format but no value.
"""

import io
import re
import zipfile
from pathlib import Path

from benchctl.errors import InputError
from benchctl.files.rows import MOST_POINTS, require_at_most

MOST_ROWS = 1_048_576
"""Excel's own limit."""
_MOST_SHEETS = 1000
_SHEET = re.compile(r"xl/worksheets/[^/]+")
_STRINGS = "xl/sharedStrings.xml"
_TAGS = rb"(?:\s*+<[^<>/][^<>]*+(?<!/)>)*+"
"""Those that open, down to the first text."""
_NUMBER = rb"\s*+[-+]?[.,]?\d"
_PREFIX = re.compile(rb"<(\w{1,30}:|)sheetData\b")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


def slimmed(path: Path, largest: int) -> tuple[io.BytesIO, bool]:
    """A copy of the workbook, and whether it has a formula. It may unpack to ``largest`` bytes."""
    copy, computed = io.BytesIO(), False
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy, "w") as slim:
        # zipfile never unpacks more than an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > largest:
            raise InputError(f"{path} unpacks to more than the limit of {largest / 1e6:g} MB")
        names = dict.fromkeys(archive.namelist())
        sheets = set(filter(_SHEET.fullmatch, names))
        require_at_most(len(sheets), _MOST_SHEETS, "sheets", str(path))
        strings = archive.read(_STRINGS) if _STRINGS in names else b""
        for name in names:
            content = archive.read(name)
            if name in sheets:
                content = _slimmed_sheet(content, strings, str(path))
                computed = computed or _FORMULA.search(content) is not None
            slim.writestr(name, content)
    return copy, computed


def _slimmed_sheet(xml: bytes, strings: bytes, source: str) -> bytes:
    found = _PREFIX.search(xml)
    prefix = found[1] if found else b""
    row, cell, end = b"<%brow" % prefix, b"<%bc" % prefix, b"</%brow>" % prefix
    count = xml.count(row + b" ") + xml.count(row + b">") + xml.count(row + b"/")
    require_at_most(count, MOST_ROWS, "rows", source)
    empty_cell = rb"%b\b[^<>]*+>(?:(?<=/>)|</%bc>)\s*+" % (cell, prefix)
    if count > MOST_POINTS:
        first_cell = rb"%b\b[^<>]*+>\s*+(?:%b)*+%b\b" % (row, empty_cell, cell)
        require_at_most(_numbers(first_cell, xml, strings), MOST_POINTS, "points", source)
    empty_row = rb"%b\b[^<>]*+>(?:(?<=/>)|\s*+(?:%b)*+%b)\s*+" % (row, empty_cell, end)
    # What has no address follows the one before it, which must then stay.
    xml = _without(empty_row, rb"</|%b\b[^<>]* r=" % row, xml)
    return _without(empty_cell, rb"</|%b\b[^<>]* r=" % cell, xml)


def _numbers(cell: bytes, xml: bytes, strings: bytes) -> int:
    """How many of the cells that start so hold a number, be it as text or as a shared string."""
    shared = rb'(?=[^<>]* t="s")[^<>]*+>%b(\d{1,9})' % _TAGS
    formula = rb"\s*+<(?:\w+:)?f\b[^<>]*+>(?:(?<=/>)|[^<]*+<[^<>]*+>)"
    own = rb"[^<>]*+>(?:%b)?+%b%b" % (formula, _TAGS, _NUMBER)
    indexes = re.findall(rb"%b(?:%b|%b)" % (cell, shared, own), xml)
    starts = re.findall(rb"<(?:\w+:)?si\b[^<>]*+>%b(%b)?" % (_TAGS, _NUMBER), strings)
    return sum(not at or any(starts[int(at) : int(at) + 1]) for at in indexes)


def _without(item: bytes, then: bytes, xml: bytes) -> bytes:
    """Without each run of ``item`` that ``then`` follows."""
    follows = re.compile(then).match
    run = b"%b(?:%b)*+" % (item, item)
    return re.sub(run, lambda found: b"" if follows(xml, found.end()) else found[0], xml)
