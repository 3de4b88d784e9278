"""Delimited text: the CSV that analysers export, and plain columns of numbers.

The first column is frequency. The others are named by the last line of text above them, as in
``S21(DB)`` or ``re:Trc1_S21``, or else are one trace's two parts.
"""

import re
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.measurement import Measurement
from benchctl.files.rows import numbers, wrong_length
from benchctl.units import FREQUENCY

_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
_ROW = re.compile(rf'(?m)^[ \t"]*{_NUMBER}[ "]*[,;\t ][ \t"]*{_NUMBER}(?![^\s,;"])')
_COMMENT = re.compile(r'[\s"]*([!#%]|//)')
_TRACE_HEADING = re.compile(
    r'(?im)^[%\t "]*freq.*[,;\t ]"?(s\d\d(\(\w+\)|[\t ",;]*$)|(re|im|db|mag|ang):)'
)
_PARTS = {
    "real": r"re(al)?",
    "imaginary": r"im(ag|aginary)?",
    "decibels": r"db|log ?mag|log",
    "magnitude": r"(lin ?)?mag(nitude)?|mg|lin|abs",
    "radians": r"rad(ians)?",
    "degrees": r"deg(rees)?|ph(ase)?|ang(le)?",
}
_HIGHEST_IN_GHZ, _LOWEST_IN_HZ = 330, 1e6


@dataclass(frozen=True)
class _Table:
    source: str
    preamble: list[str]
    line: int
    """Of the first row."""
    values: Real

    @property
    def names(self) -> list[str]:
        """Of the columns after the first, if the line above the numbers has one for each."""
        heading = _COMMENT.sub("", self.preamble[-1], 1) if self.preamble else ""
        count = self.values.shape[1]
        for marks in (";", "\t", r",(?!\d)", r"\s{2,}", r"\s+(?![(\[])"):
            cells = _cells(heading, marks)
            if len(cells) == count or (len(cells) > count and "\\s" not in marks):
                return cells[1:]
        return []


def has_trace_heading(text: str) -> bool:
    """True if a heading names traces as an analyser does, and not as ``tables`` expects."""
    return _TRACE_HEADING.search(text[:20_000]) is not None


def is_columns(text: str) -> bool:
    return _ROW.search(text[:50_000]) is not None


def read_columns(text: str, source: str) -> Measurement:
    table = _table(text, source)
    traces = _named_traces(table) or {"": _bare_trace(table)}
    places = {(int(key[0]) - 1, int(key[1]) - 1): trace for key, trace in traces.items() if key}
    if not places or (len(places) == 1 and all(i == j for i, j in places)):
        s = next(iter(traces.values()))[:, None, None]
    else:
        ports = max(max(place) for place in places) + 1
        s = np.zeros((len(table.values), ports, ports), dtype=complex)
        for (i, j), trace in places.items():
            s[:, i, j] = trace
    return Measurement(source, table.values[:, 0] * _unit(table), s)


def _cells(line: str, marks: str) -> list[str]:
    return [cell.strip(' \t"') for cell in re.split(marks, line.strip().strip(",;"))]


def _split(row: str) -> list[str]:
    """A comma separates only where nothing else does; otherwise it marks decimals."""
    row = row.strip()
    if ";" in row:
        return _cells(row, ";")
    if '"' in row:
        return _cells(row, r',(?=(?:[^"]*"[^"]*")*[^"]*$)|\t')
    spaced = re.search(r"\d\s+[-+.\d]", row)
    return _cells(row, r"\s+" if spaced and not re.search(r",\s", row) else r"\s*,\s*|\s+")


def _table(text: str, source: str) -> _Table:
    preamble: list[str] = []
    rows: list[list[float]] = []
    first, blocks = 0, 0
    for number, line in enumerate(text.split("\n"), 1):
        word = line.strip(' \t",;').upper()
        blocks += word.startswith("BEGIN")
        if blocks > 1:
            raise InputError(f"{source}:{number}: a second channel starts here; save one to a file")
        if not word or word == "END" or (rows and _COMMENT.match(line)):
            continue
        if not rows and not _ROW.match(line):
            preamble.append(line)
            continue
        cells = _split(line)
        while len(cells) > 3 and not re.match(r"(?i)[-+.,\d]|nan|inf", cells[-1]):
            cells.pop()  # a column of notes
        rows.append(numbers(cells, source, number))
        first = first or number
        if len(rows[-1]) != len(rows[0]):
            raise wrong_length(source, number, len(rows[-1]), len(rows[0]))
    if not rows:
        raise InputError(f"{source}:{len(preamble)}: there is a header but no data")
    if blocks and not re.search(r'(?im)^[\s"]*END\b', text):
        raise InputError(f"{source}:{number}: there is no END line; the file may have been cut off")
    return _Table(source, preamble, first, np.array(rows))


def _part(name: str) -> str | None:
    words = " ".join(re.findall(r"[a-z]+", name.lower()))
    return next((part for part, form in _PARTS.items() if re.search(rf"\b({form})\b", words)), None)


def _named_traces(table: _Table) -> dict[str, Complex]:
    """By the digits of each S-parameter, which are empty if the heading names only the parts."""
    parts: dict[str, dict[str, Real]] = {}
    for name, column in zip(table.names, table.values.T[1:], strict=False):
        if part := _part(name):
            which = re.search(r"(?i)s([1-4]),?([1-4])", name)
            parts.setdefault(which[1] + which[2] if which else "", {}).setdefault(part, column)
    return {key: _joined(columns, table) for key, columns in parts.items()}


def _joined(parts: dict[str, Real], table: _Table) -> Complex:
    if "real" in parts and "imaginary" in parts:
        return parts["real"] + 1j * parts["imaginary"]
    size = 10 ** (parts["decibels"] / 20) if "decibels" in parts else parts.get("magnitude")
    angle = np.radians(parts["degrees"]) if "degrees" in parts else parts.get("radians")
    if size is None or angle is None:
        raise _incomplete(table)
    trace: Complex = size * np.exp(1j * angle)
    return trace


def _bare_trace(table: _Table) -> Complex:
    """No wave is many times its own source, so a column that reaches past 10 is in degrees."""
    count = table.values.shape[1]
    if count > 3:
        raise InputError(
            f"{table.source}:{table.line}: these {count} columns are not named. Put a line such "
            "as 'Freq(Hz),S11(REAL),S11(IMAG),S21(REAL),S21(IMAG)' above them"
        )
    if count < 3 or not table.values[:, 2].any():
        raise _incomplete(table)
    first, second = table.values.T[1:]
    if np.abs(second).max() <= 10 and np.abs(first).max() <= 10:
        return _joined({"real": first, "imaginary": second}, table)
    if first.min() >= 0 and first.max() > 10:
        raise InputError(
            f"{table.source}:{table.line}: these look like ohms, not an S-parameter. "
            "Save the trace as real and imaginary parts"
        )
    return _joined(
        {"decibels" if first.min() < 0 else "magnitude": first, "degrees": second}, table
    )


def _incomplete(table: _Table) -> InputError:
    return InputError(
        f"{table.source}:{table.line}: this holds magnitudes only, or one part of a trace. The "
        "phase is needed too: save it as Touchstone, or as real and imaginary parts"
    )


def _unit(table: _Table) -> float:
    heading = " ".join(table.preamble[-1:])
    if other := re.match(r"(?i)[\W]*(time|power)\b", heading):
        raise InputError(f"{table.source} is a {other[1].lower()} sweep, not a frequency sweep")
    if named := re.search(r"(?i)(?<![a-z\d])(?<!\d )[kmgt]?hz\b", heading):
        return FREQUENCY.scale(named[0]) or 1.0
    top = table.values[:, 0].max()
    if _HIGHEST_IN_GHZ < top < _LOWEST_IN_HZ:
        raise InputError(
            f"{table.source}:{table.line}: the frequencies, up to {top:g}, have no unit. "
            "Put a line such as 'MHz Re Im' above them"
        )
    return 1e9 if top <= _HIGHEST_IN_GHZ else 1.0
