"""A Touchstone file's rows of numbers as single-ended S-parameters."""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.cells import SPACES, separator_of, split
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.numerals import plain_table
from benchctl.files.parameters import scattering
from benchctl.files.rows import MOST_POINTS, MOST_PORTS, no_data, require_at_most, wrong_length
from benchctl.files.touchstone import comments
from benchctl.files.touchstone.layout import Layout, layout_of
from benchctl.files.traces import complex_from
from benchctl.physics.mixed_mode import IMPEDANCE_RATIO, from_modes
from benchctl.units import FREQUENCY

_NOISE_COLUMNS = 5
_FORWARD_COLUMNS = 5
"""A one-path analyser may write only the frequency, S11 and S21."""


def read_touchstone(lines: list[str], source: str, hints: Hints) -> Measurement:
    layout = layout_of(lines, source)
    if not layout.rows.texts:
        raise no_data(source, lines)
    ports, table = _records(layout, hints)
    if (promised := layout.count("number of frequencies")) not in (None, len(table)):
        raise InputError(
            f"{source}:{layout.rows.lines[-1]}: there are {len(table)} frequencies, not the "
            f"{promised} declared; the file may have been cut off"
        )
    form = layout.form or hints.format or "ma"
    if form == "ma" and (table[:, 1::2] < 0).any():
        advice = "correct the option line" if layout.form else "give --format ri or --format db"
        raise InputError(f"{source}: magnitudes are negative, so the format is not MA; {advice}")
    matrix = _matrices(complex_from(form, table[:, 1::2], table[:, 2::2]), ports, layout)
    scale = FREQUENCY.scale(layout.unit or hints.frequency_unit or "GHz") or 1.0
    data = _referred(Measurement(source, table[:, 0] * scale, matrix), layout, lines, hints)
    if ports == 1 and (place := comments.lone_trace(lines[: layout.rows.lines[0]])):
        return replace(data, receivers=place[:1], sources=place[1:])
    return data


def _width(ports: int, layout: Layout) -> int:
    full = layout.keywords.get("matrix format", "full") == "full"
    return 1 + (2 * ports**2 if full else ports * (ports + 1))


def _records(layout: Layout, hints: Hints) -> tuple[int, Real]:
    """The port count, and one row of numbers for each frequency."""
    rows = layout.rows.texts
    separator = separator_of(rows[0]) or SPACES
    cells_of = partial(split, separator=SPACES if separator == "\t" else separator)
    # A row with an odd count starts with a frequency; one with an even count continues a matrix.
    if rows_a_point := next((k for k, row in enumerate(rows[1:9], 1) if len(cells_of(row)) % 2), 0):
        require_at_most(len(rows) // rows_a_point, MOST_POINTS, "points", layout.source)
    plain = None if hints.decimal == "comma" or rows_a_point > 1 else plain_table(rows)
    if plain is not None and plain.shape[1] % 2:
        ports = _port_count(layout, plain.shape[1], len(plain))
        if plain.shape[1] == _width(ports, layout):
            return ports, plain
    values, lengths = layout.rows.numbers(cells_of, layout.source, hints.decimal)
    firsts = np.union1d(np.flatnonzero(lengths % 2), [0])
    sizes = np.add.reduceat(lengths, firsts)
    if len(sizes) > 1 and (sizes == _FORWARD_COLUMNS).all() and not layout.keywords:
        nothing = [-np.inf if (layout.form or hints.format) == "db" else 0, 0] * 2
        forward = values.reshape(-1, _FORWARD_COLUMNS)
        return 2, np.hstack([forward, np.tile(nothing, (len(forward), 1))])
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
        raise wrong_length(layout.source, layout.rows.lines[row], int(found), width)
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


def _referred(data: Measurement, layout: Layout, lines: list[str], hints: Hints) -> Measurement:
    """``data``, which holds the file's own matrices, as single-ended S with one reference."""
    ports, source, opening = data.s.shape[1], data.source, lines[: layout.rows.lines[0]]
    if len(layout.references) not in (0, 1, ports):
        raise InputError(f"{source} has {len(layout.references)} references for {ports} ports")
    ohms = np.resize(layout.references or [50.0], ports)
    modes = layout.modes(ports) or comments.listed_modes(opening, ports, source)
    if layout.kind != "s":
        rows = np.array([ohms[m.ports[0]] * IMPEDANCE_RATIO[m.kind] for m in modes] or ohms)
        normalised = "version" not in layout.keywords
        s = scattering(layout.kind, data.s, np.ones(ports) if normalised else rows, source)
        data = replace(data, s=s)
    if pairs := tuple(mode.ports for mode in modes if mode.kind == "d"):
        data = replace(data, s=from_modes(data.s, modes), pairs=pairs)
    elif layout.kind == "s":
        own = comments.port_impedances(lines, (len(data.s), ports), source)
        if own is not None:
            data = replace(data, z0=float(ohms[0]))
            return data.with_own_ports(own, comments.wave_definition(opening), hints)
    return data.referred_to(ohms[None], "power", hints)
