"""A table of measured files or of samples, each with its own thickness and other settings."""

import csv
import io
import re
from collections.abc import Collection
from pathlib import Path

from benchctl.decoding import require_legible
from benchctl.errors import InputError
from benchctl.files.rows import plain_letters
from benchctl.files.sheet_xml import MOST_ROWS
from benchctl.files.workbook import is_workbook, sheets_of
from benchctl.text import read_text, suggest

PLACE = "listed_at"
"""The key under which a row says where it is in its list."""
COLUMNS = (
    *("file", "name", "fixture", "thickness", "holder", "offset", "gap", "outer_gap"),
    *("empty", "wall", "planes", "method", "magnetic", "guess", "band", "notes"),
    *("axis", "part", "expect", "residual", "width", "side"),
    *("material", "backing", "angle", "polarisation", "floor"),
    *("time", "temperature"),
    *("ports", "frequency_unit", "format", "phase_unit", "decimal", "columns", "trace"),
)
_ALIASES = {"filename": "file", "file_name": "file", "path": "file", "sample": "name"}
_ALIASES |= {"polarization": "polarisation"}
_ALIASES |= dict.fromkeys(("note", "remark", "remarks", "comment", "comments"), "notes")
_ALIASES |= dict.fromkeys(("specimen", "sample_name", "sample_id", "specimen_id"), "name")
_HEADING = r'(?i)(?:.{0,500}[,;|\t])?[ "]*+(?:%s)[ "]*+(?:[,;|\t].*)?$'
_HEADINGS = {
    "file": re.compile(_HEADING % "file(?:[ _-]?name)?|path"),
    "name": re.compile(_HEADING % "name|(?:sample|specimen)(?:[ _-]?(?:name|id))?"),
}
"""By the column that every row of such a list must fill."""
_LISTED = {"file": "file", "name": "sample"}
_WITH_UNIT = re.compile(
    r"(.*?)(?:\s*[(\[/]\s*(\S+?)\s*[)\]]?|[_ ](mm|cm|um|µm|mil|in|deg|s|min|h|°?c|k))?"
)
_UNIT = re.compile(
    r"(?i)[(\[]?\s*([mcuµμn]?m|mils?|in|inch|[kmgt]?hz|deg(?:rees?)?|[°º]|s|min|h|°?c|k|-)\s*[)\]]?"
)
_TOTAL = re.compile(
    r"(?i)(?:(?:grand |sub-? ?)?total[es]?|sum|average|mean|count|summe|gesamt|ergebnis|итого?|合計"
    r"|合计|总计|합계) ?:?"
)
_NUMERIC = (
    *("thickness", "holder", "offset", "gap", "outer_gap", "width", "side"),
    *("guess", "expect", "band", "angle", "size", "time", "temperature"),
)
_AS_TYPED = ("file", "empty", "floor", "backing", "name", "material")
_LARGEST_FILE = 10_000_000
_OPENING = 4000
_OPENING_ROWS = 50
_DATA = re.compile(r"(?i)\.(s\d+p|ts|cti|citi|mdf|mdif|csv|dat|txt|xlsx)")


def data_files(folder: Path) -> list[Path]:
    """The files in ``folder`` whose endings suggest measured data, apart from lists of them."""
    paths = sorted(path for path in folder.iterdir() if _DATA.fullmatch(path.suffix))
    found = [
        path for path in paths if not path.name.startswith((".", "~$")) and not is_file_list(path)
    ]
    if not found:
        raise InputError(f"{folder} holds no Touchstone, CITI, MDIF, CSV, text or .xlsx file")
    return found


def is_file_list(path: Path) -> bool:
    if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx", ".xlsm"):
        return False
    try:
        return _has_heading(_text(path, _OPENING_ROWS))
    except InputError:
        return False


def _heading_in(text: str, needed: str) -> tuple[int, str] | None:
    """The number of lines above the one that has the column ``needed``, and that line."""
    lines = map(plain_letters, text[:_OPENING].split("\n"))
    found = ((at, line) for at, line in enumerate(lines) if _HEADINGS[needed].match(line))
    return next(found, None)


def _has_heading(text: str, needed: str = "file") -> bool:
    found = _heading_in(text, needed)
    return found is not None and found[1].lstrip(' "')[:1] not in "!#%"


def _text(path: Path, most_rows: int = MOST_ROWS + 1, needed: str = "file") -> str:
    """In a workbook, the list is the first sheet that has a list's heading."""
    if is_workbook(path):
        sheets = sheets_of(path, _LARGEST_FILE, most_rows).values()
        return next((text for text in sheets if _has_heading(text, needed)), "")
    return read_text(path, _LARGEST_FILE)


def read_file_list(path: Path) -> list[dict[str, str]]:
    """Paths are taken from the list's folder."""
    rows = _rows(_text(path), str(path), "file", COLUMNS, is_workbook(path))
    for row in rows:
        row.pop("notes", None)
        paths = {"file", "empty", "floor", "backing"}
        if (named := row.get("backing", "").lower()) in ("short", "match"):
            row["backing"] = named
            paths.remove("backing")
        for key in row.keys() & paths:
            row[key] = str(path.parent / row[key].replace("\\", "/"))
    return rows


def read_sample_list(path: Path, keys: Collection[str]) -> list[dict[str, str]]:
    """``keys`` are the columns that it may have besides ``name``."""
    text = _text(path, needed="name")
    return _rows(text, str(path), "name", ("name", *keys), is_workbook(path))


def pasted_samples(text: str, keys: Collection[str]) -> list[dict[str, str]]:
    """Cells that were copied without their heading are names, and thicknesses in millimetres."""
    text = "\n".join(text.splitlines())
    if _heading_in(text, "name"):
        return _rows(text, "line", "name", ("name", *keys))
    delimiter = next((one for one in "\t;|" if one in text), ",")
    return _rows(f"name{delimiter}thickness (mm)\n{text}", "line", "name", ("name", *keys), top=-1)


def _rows(
    text: str, source: str, needed: str, known: Collection[str], tabs: bool = False, top: int = 0
) -> list[dict[str, str]]:
    """Each row's cells that are not empty. A unit in the heading, as in ``thickness (mm)``, or in
    a row below it, is added to bare numbers. ``top`` is added to the number of each line."""
    found = _heading_in(text, needed)
    if found is None:
        raise InputError(f"{source} has no heading with a '{needed}' column")
    first, heading = found
    delimiter = "\t" if tabs else max(",;\t|", key=heading.count)
    table = io.StringIO(text.split("\n", first)[-1])
    reader = csv.reader(table, delimiter=delimiter, skipinitialspace=True)
    rows: list[dict[str, str]] = []
    first += top
    try:
        columns = [_column(cell, f"{source}:{first + 1}", known) for cell in next(reader)]
        for cells in reader:
            if not rows and _are_units(plain := list(map(plain_letters, cells)), columns):
                units = (cell.strip(" ()[]-") for cell in [*plain, *[""] * len(columns)])
                columns = [(key, u or own) for (key, own), u in zip(columns, units, strict=False)]
            elif any(map(str.strip, cells)) and not cells[0].startswith("```"):
                place = f"{source}:{first + reader.line_num}"
                row = _row(cells, columns, place, delimiter == ";", needed == "file")
                if needed == "file" and _is_total(cells, row.get("file", ""), source):
                    continue
                if needed not in row:
                    raise InputError(f"{place}: this row names no {_LISTED[needed]}")
                rows.append(row)
    except csv.Error as error:
        raise InputError(f"{source}:{first + reader.line_num}: {error}") from error
    if not rows:
        raise InputError(
            f"{source}:{first + 1}: there is a heading, but no {_LISTED[needed]} is listed"
        )
    return rows


def _is_total(cells: list[str], file: str, source: str) -> bool:
    """True of a row that a spreadsheet adds to sum up the others, and that names no file."""
    labelled = any(_TOTAL.fullmatch(plain_letters(cell).strip()) for cell in cells)
    if not labelled or _DATA.fullmatch(Path(file).suffix):
        return False
    return not (Path(source).parent / file).is_file()


def _are_units(cells: list[str], columns: list[tuple[str, str]]) -> bool:
    used = (cell.strip() for cell, (key, _) in zip(cells, columns, strict=False) if key != "notes")
    filled = list(filter(None, used))
    return bool(filled) and all(map(_UNIT.fullmatch, filled))


def _column(cell: str, place: str, known: Collection[str]) -> tuple[str, str]:
    """A heading's key and unit."""
    require_legible(cell, place)
    found = _WITH_UNIT.fullmatch(plain_letters(cell[:100]).strip().lower())
    key = re.sub(r"[\s-]+", "_", found[1] if found else cell)
    key = _ALIASES.get(key, key)
    if key and key.partition(".")[0] not in known:
        raise InputError(f"{place}: unknown column '{cell}'. {suggest(key, known)}")
    return key, (found[2] or found[3] or "") if found else ""


def _row(
    cells: list[str],
    columns: list[tuple[str, str]],
    place: str,
    decimal_comma: bool,
    last_wins: bool,
) -> dict[str, str]:
    """``last_wins`` is for two columns with one key, which a list of files may have."""
    row = {PLACE: place}
    for number, cell in enumerate(map(str.strip, cells)):
        key, unit = columns[number] if number < len(columns) else ("", "")
        if cell and not key and number:
            raise InputError(f"{place}: '{cell}' is under no heading; quote cells that hold commas")
        if cell and key == "notes":
            row[key] = f"{row[key]}; {cell}" if key in row else cell
        elif cell and key:
            require_legible(cell, place)
            cell = cell if key in _AS_TYPED else plain_letters(cell)
            if decimal_comma and (key in _NUMERIC or "." in key):
                cell = cell.replace(",", ".")
            cell = f"{cell} {unit}" if unit and cell[-1].isdigit() else cell
            if row.get(key, cell) != cell and not last_wins:
                raise InputError(f"{place}: two columns give '{key}': '{row[key]}' and '{cell}'")
            row[key] = cell
    return row
