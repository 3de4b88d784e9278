"""Tables whose header names the columns: METAS VNA Tools and 85071 exports."""

import re

import numpy as np

from benchctl.errors import InputError
from benchctl.files.measurement import Header, Measurement
from benchctl.files.rows import numbers, wrong_length
from benchctl.units import FREQUENCY, LENGTH

_HEADER_ROW = re.compile(r"(?im)^[%\s]*freq.*s[12],?[12].*$")
_COLUMN = re.compile(r"(?i)s([12]),?([12])\s*(u\(mag\)|u\(phase\)|mag|phase|r\b|i\b)")
_GEOMETRY = {
    "holder": r"sample holder length",
    "thickness": r"sample thickness",
    "offset": r"distance to sample",
    "cutoff": r"sample holder fco",
}


def is_table(text: str) -> bool:
    return _HEADER_ROW.search(text[:20_000]) is not None


def read_table(text: str, source: str) -> Measurement:
    heading = _HEADER_ROW.search(text)
    assert heading is not None
    columns = [(int(i) - 1, int(j) - 1, part.lower()) for i, j, part in _COLUMN.findall(heading[0])]
    first = text.count("\n", 0, heading.end()) + 1
    rows = []
    for line, row in enumerate(text[heading.end() :].split("\n"), first):
        if values := numbers(row.split(), source, line):
            if len(values) != len(columns) + 1:
                raise wrong_length(source, line, len(values), len(columns) + 1)
            rows.append(values)
    if not rows:
        raise InputError(f"{source}:{first}: there is a header but no data")
    table = np.array(rows)
    parts = {part: np.zeros((len(table), 2, 2)) for _, _, part in columns}
    for column, (i, j, part) in enumerate(columns, 1):
        parts[part][:, i, j] = table[:, column]
    if {"r", "i"} <= parts.keys():
        s = parts["r"] + 1j * parts["i"]
    elif {"mag", "phase"} <= parts.keys():
        s = parts["mag"] * np.exp(1j * np.radians(parts["phase"]))
    else:
        raise InputError(f"{source} holds magnitudes only; the phase is needed too")
    unit = re.search(r"(?i)\((\w?hz)\)", heading[0])
    return Measurement(
        source,
        table[:, 0] * ((unit and FREQUENCY.scale(unit[1])) or 1.0),
        s,
        header=_geometry(text[: heading.start()]),
        u_magnitude=parts.get("u(mag)"),
        u_phase=np.radians(parts["u(phase)"]) if "u(phase)" in parts else None,
    )


def _geometry(preamble: str) -> Header:
    found = {}
    for key, label in _GEOMETRY.items():
        if line := re.search(rf"(?i){label}\s*=\s*(\S+\s+\w+)", preamble):
            found[key] = (FREQUENCY if key == "cutoff" else LENGTH).parse(line[1])
    return Header(**found)
