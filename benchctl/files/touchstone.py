"""Touchstone. Rows are checked and put in order here, and scikit-rf interprets them.

scikit-rf is given text in memory, never a path: ``Network(path)`` would try to unpickle it.
"""

import io
import re
from collections.abc import Iterable

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.measurement import Header, Measurement
from benchctl.files.rows import numbers, wrong_length
from benchctl.units import FREQUENCY, LENGTH

_THICKNESS = re.compile(r"(?im)^\s*!\s*thickness\s*\[(\w+)\]\s*=\s*([\d.,]+)")
_OTHER_SWEEPS = {"dbm": "power", "s": "time", "ms": "time", "sec": "time", "ns": "time"}
_NOISE_COLUMNS = 5


def is_touchstone(text: str) -> bool:
    option = r"(?im)^\s*(#\s*([kmgt]?hz|dbm|s|sec|ms|ns|ri|ma|db)\b|#\s*$|\[version\])"
    return re.search(option, text[:200_000]) is not None


def read_touchstone(text: str, source: str) -> Measurement:
    from skrf.io.touchstone import Touchstone

    option = "# GHz S MA R 50"
    rows: list[tuple[int, list[float]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("!")[0].strip()
        if line.startswith("#"):
            option = option if rows else _option_line(line, source, number)
        elif line:
            rows.append((number, numbers(line.split(), source, number)))
    if not rows:
        raise InputError(
            f"{source}:{text.rstrip().count(chr(10)) + 1}: there is a header but no data"
        )
    ports, records = _records(rows, source)
    records.sort(key=lambda record: record[0])
    clean = io.StringIO("\n".join([option, *(" ".join(map(repr, row)) for row in records)]))
    clean.name = f"data.s{ports}p"
    with np.errstate(all="ignore"):
        parsed = Touchstone(clean)
    found = _THICKNESS.search(text)
    header = Header(thickness=LENGTH.parse(f"{found[2]} {found[1]}") if found else None)
    return Measurement(source, parsed.f, parsed.s, float(parsed.z0[0, 0].real), header)


def _option_line(line: str, source: str, number: int) -> str:
    """The option line with its fields in the standard order."""
    words = line[1:].lower().replace(",", ".").split()
    if words[:1] and words[0] in _OTHER_SWEEPS and (words[0] != "s" or words.count("s") > 1):
        raise InputError(
            f"{source}:{number}: this is a {_OTHER_SWEEPS[words[0]]} sweep, not a frequency sweep"
        )
    unit, kind, form, resistance = "ghz", "s", "ma", 50.0
    remaining = iter(words)
    for word in remaining:
        if FREQUENCY.scale(word):
            unit = word
        elif word in ("s", "y", "z", "g", "h"):
            kind = word
        elif word in ("ri", "ma", "db"):
            form = word
        elif word == "r":
            resistance = numbers([next(remaining, "50")], source, number)[0]
        else:
            raise InputError(f"{source}:{number}: '{word}' has no meaning in an option line")
    return f"# {unit} {kind} {form} r {resistance}"


def _records(rows: list[tuple[int, list[float]]], source: str) -> tuple[int, list[list[float]]]:
    """The port count, and one list of numbers for each frequency."""
    # A row with an odd count starts with a frequency; one with an even count continues a matrix.
    records: list[tuple[int, list[float]]] = []
    for line, values in rows:
        if records and len(values) % 2 == 0 and len(records[-1][1]) != 3:
            records[-1] = (line, records[-1][1] + values)
        else:
            records.append((line, values))
    width = len(records[0][1])
    ports = round(((width - 1) / 2) ** 0.5)
    if named := re.search(r"(?i)\.s(\d{1,2})p$", source):
        ports = ports if 1 + 2 * ports**2 == width and len(records) > 1 else int(named[1])
    wanted, kept = 1 + 2 * max(ports, 1) ** 2, list[list[float]]()
    for line, values in records:
        if kept and ports == 2 and len(values) == _NOISE_COLUMNS and values[0] <= kept[-1][0]:
            break  # noise parameters follow
        if len(values) != wanted:
            size = next(len(row) for at, row in rows if at == line)
            raise wrong_length(source, line, size if ports <= 2 else len(values), wanted)
        kept.append(values)
    return ports, kept


def touchstone_text(
    frequency: Real, s: Complex, comments: Iterable[str] = (), z0: float = 50.0
) -> str:
    """A one- or two-port as Touchstone 1, with digits enough to read back exactly."""
    columns = np.ascontiguousarray(s.transpose(0, 2, 1), dtype=complex).reshape(len(s), -1)
    table = np.column_stack([frequency, columns.view(float)])
    lines = [f"! {' '.join(comment.split())}" for comment in comments]
    lines.append(f"# Hz S RI R {z0:.12g}")
    lines += [" ".join(map(repr, row)) for row in table.tolist()]
    return "\n".join(lines) + "\n"
