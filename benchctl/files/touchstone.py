"""Touchstone 1 and 2.

scikit-rf is the oracle in the tests, but is not used here: it is slow to import, its errors name no
line, and ``Network(path)`` would try to unpickle the file.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from pydantic_core import to_json

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.cells import SPACES, separator_of, split
from benchctl.files.headings import places_in
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.numerals import Numerals, plain_table
from benchctl.files.parameters import rereferenced, scattering
from benchctl.files.rows import MOST_POINTS, MOST_PORTS, no_data, require_at_most, wrong_length
from benchctl.files.touchstone_layout import Layout, layout_of
from benchctl.files.traces import complex_from
from benchctl.units import FREQUENCY

_NOISE_COLUMNS = 5
# scikit-rf's "freq ReS11" is no evidence: it heads every one-port so.
_NAMES_THE_TRACE = re.compile(
    r"(?i)\s*+!\s*+(?:freq(?! (?:re|mag|db)s11)|(?:s1p file: )?measurements?:)"
)


def read_touchstone(lines: list[str], source: str, hints: Hints) -> Measurement:
    layout = layout_of(lines, source)
    if not layout.rows:
        raise no_data(source, lines)
    ports, table = _records(layout, hints)
    if (promised := layout.count("number of frequencies")) not in (None, len(table)):
        raise InputError(
            f"{source}:{layout.lines[-1]}: there are {len(table)} frequencies, not the "
            f"{promised} declared; the file may have been cut off"
        )
    form = layout.form or hints.format or "ma"
    if form == "ma" and (table[:, 1::2] < 0).any():
        cure = "correct the option line" if layout.form else "give --format ri or --format db"
        raise InputError(f"{source}: magnitudes are negative, so the format is not MA; {cure}")
    matrix = _matrices(complex_from(form, table[:, 1::2], table[:, 2::2]), ports, layout)
    s, z0 = _scattering(matrix, layout, hints)
    scale = FREQUENCY.scale(layout.unit or hints.frequency_unit or "GHz") or 1.0
    data = Measurement(source, table[:, 0] * scale, s, z0)
    return _with_its_name(data, lines[: layout.lines[0]]) if ports == 1 else data


def _with_its_name(data: Measurement, opening: list[str]) -> Measurement:
    """Analysers save any one trace as a one-port, and say in a comment which it is."""
    comments = filter(_NAMES_THE_TRACE.match, opening[:100])
    named = {place for line in comments for place in places_in(line[:500])}
    if len(named) != 1:
        return data
    receiver, source = named.pop()
    return replace(data, receivers=(receiver,), sources=(source,))


def _width(ports: int, layout: Layout) -> int:
    full = layout.keywords.get("matrix format", "full") == "full"
    return 1 + (2 * ports**2 if full else ports * (ports + 1))


def _records(layout: Layout, hints: Hints) -> tuple[int, Real]:
    """The port count, and one row of numbers for each frequency."""
    separator = separator_of(layout.rows[0]) or SPACES
    separator = SPACES if separator == "\t" else separator
    if len(split(layout.rows[min(1, len(layout.rows) - 1)], separator)) % 2:
        require_at_most(len(layout.rows), MOST_POINTS, "points", layout.source)
    plain = None if hints.decimal == "comma" else plain_table(layout.rows)
    if plain is not None and plain.shape[1] % 2:
        ports = _port_count(layout, plain.shape[1], len(plain))
        if plain.shape[1] == _width(ports, layout):
            return ports, plain
    rows = [split(row, separator) for row in layout.rows]
    cells = [cell for row in rows for cell in row]
    lengths = np.array([len(row) for row in rows])
    numerals = Numerals.of(layout.source, cells[:1000], hints.decimal)
    values = numerals.reals(cells, np.repeat(layout.lines, lengths).tolist())
    # A row with an odd count starts with a frequency; one with an even count continues a matrix.
    firsts = np.union1d(np.flatnonzero(lengths % 2), [0])
    sizes = np.add.reduceat(lengths, firsts)
    ports = _port_count(layout, int(sizes[0]), len(sizes))
    width = _width(ports, layout)
    if "number of ports" in layout.keywords and len(values) % width == 0:
        starts = np.arange(0, len(values), width)
        if np.isin(starts, np.cumsum(lengths) - lengths).all():  # version 2 wraps rows anywhere
            return ports, values.reshape(-1, width)
    whole = int(np.argmax(sizes != width)) if (sizes != width).any() else len(sizes)
    table, rest = values[: whole * width].reshape(-1, width), values[whole * width :]
    noise = ports == 2 and whole and (sizes[whole:] == _NOISE_COLUMNS).all()
    if len(rest) and not (noise and rest[0] <= table[-1, 0] and _rises(table, rest)):
        row = firsts[whole]
        if ports <= 2 and sizes[whole] > width and lengths[row] == width:
            row += 1  # the short row is the one that seemed to continue this one
        found = lengths[row] if ports <= 2 else sizes[whole]
        raise wrong_length(layout.source, layout.lines[row], int(found), width)
    return ports, table


def _rises(table: Real, noise: Real) -> bool:
    """In a falling sweep, a last row that was cut short would pass for noise parameters."""
    return len(noise) > _NOISE_COLUMNS or bool(table[0, 0] <= table[-1, 0])


def _port_count(layout: Layout, width: int, records: int) -> int:
    """From the keyword; else from rows that agree; else from the file's name."""
    ports = max(round(math.sqrt(max(width - 1, 0) / 2)), 1)
    named = re.search(r"(?i)\.s([1-9][0-9]{0,3})p$", layout.source)
    if named and not (_width(ports, layout) == width and records > 1):
        ports = int(named[1])
    ports = layout.count("number of ports") or ports
    require_at_most(ports, MOST_PORTS, "ports", layout.source)
    return ports


def _matrices(values: Complex, ports: int, layout: Layout) -> Complex:
    shape = layout.keywords.get("matrix format", "full")
    if shape == "full":
        matrix = values.reshape(-1, ports, ports)
        by_column = ports == 2 and layout.keywords.get("two-port data order") != "12_21"
        return np.ascontiguousarray(matrix.transpose(0, 2, 1)) if by_column else matrix
    i, j = np.tril_indices(ports) if shape == "lower" else np.triu_indices(ports)
    matrix = np.empty((len(values), ports, ports), dtype=complex)
    matrix[:, i, j] = matrix[:, j, i] = values
    return matrix


def _scattering(matrix: Complex, layout: Layout, hints: Hints) -> tuple[Complex, float]:
    """S, with the ports that will be used all referred to the impedance of the first."""
    ports, source = matrix.shape[1], layout.source
    if len(layout.references) not in (0, 1, ports):
        raise InputError(f"{source} has {len(layout.references)} references for {ports} ports")
    if layout.kind in "gh" and ports != 2:
        raise InputError(f"{source}: {layout.kind.upper()}-parameters need two ports, not {ports}")
    old = np.resize(layout.references or [50.0], ports)
    used = [port - 1 for port in hints.ports if port <= ports] or list(range(ports))
    new = old.copy()
    new[used] = old[used[0]]
    try:
        if layout.kind != "s":
            normalised = "version" not in layout.keywords
            matrix = scattering(layout.kind, matrix, np.ones(ports) if normalised else old)
        return (matrix if (new == old).all() else rereferenced(matrix, old, new)), float(
            old[used[0]]
        )
    except np.linalg.LinAlgError:
        raise InputError(f"{source}: these parameters have no equivalent in S") from None


def touchstone_text(
    frequency: Real, s: Complex, comments: Iterable[str] = (), z0: float = 50.0
) -> str:
    """A one- or two-port as Touchstone 1, with digits enough to read back exactly."""
    columns = np.ascontiguousarray(s.transpose(0, 2, 1), dtype=complex).reshape(len(s), -1)
    table = np.column_stack([frequency, columns.view(float)])
    lines = [f"! {' '.join(comment.split())}" for comment in comments]
    lines.append(f"# Hz S RI R {z0:.12g}")
    # A JSON encoder finds the same shortest digits as repr, several times sooner.
    lines.append(to_json(table.tolist())[2:-2].replace(b"],[", b"\n").replace(b",", b" ").decode())
    return "\n".join(lines) + "\n"
