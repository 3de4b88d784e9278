"""Assembling columns, from one file or several, into S-parameters."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError
from benchctl.files.headings import Heading, Part
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, Place, name_of, same_grid
from benchctl.files.rows import MOST_PORTS, MOST_VALUES, require_at_most
from benchctl.units import show_band

FORMATS = {
    "ri": (Part.REAL, Part.IMAGINARY),
    "ma": (Part.LINEAR, Part.PHASE),
    "db": (Part.DECIBELS, Part.PHASE),
}
_SIZES = (Part.LINEAR, Part.DECIBELS)
_ANGLES = (Part.DEGREES, Part.RADIANS)
_OTHER_PART: dict[Part | None, tuple[str, str]] = {
    **dict.fromkeys((*_ANGLES, Part.PHASE), ("phases only", "magnitude")),
    Part.REAL: ("real parts only", "imaginary part"),
    Part.IMAGINARY: ("imaginary parts only", "real part"),
}
_SMITH_CENTRE = 50.0
_PRINT_ROUNDING = 1e-3
_MOST_SWEEPS = 100
Candidate = TypeVar("Candidate")


@dataclass(frozen=True, eq=False)
class Column:
    where: str
    """The file and line."""
    heading: Heading
    frequency: Real
    values: Real | Complex

    def as_part(self, part: Part) -> "Column":
        return replace(self, heading=replace(self.heading, part=part))


def complex_from(form: str, first: Real, second: Real) -> Complex:
    """A pair in one of Touchstone's formats, whose angles are in degrees."""
    if form == "ri":
        pairs = np.empty(np.shape(first), dtype=complex)  # with no temporary array
        pairs.real, pairs.imag = first, second
        return pairs
    size = 10 ** (first / 20) if form == "db" else first
    values: Complex = size * np.exp(1j * np.radians(second))
    return values


def incomplete(where: str, what: str, part: Part | None = None) -> InputError:
    """``part`` is the one that there is, if that is known."""
    only, needed = _OTHER_PART.get(part, ("magnitudes only, or one part of a trace", "phase"))
    advice = ". Magnitudes are enough for extract --shielding" if needed == "phase" else ""
    return InputError(
        f"{where}: {what} holds {only}. The {needed} is needed too: save it as Touchstone, or as "
        f"real and imaginary parts, or --combine it with its other part{advice}"
    )


def assemble(columns: list[Column], source: str, hints: Hints) -> Measurement:
    named = [column for column in columns if column.heading.place]
    if not (named or hints.any_trace):
        _require_bare(columns)
    columns = named or columns
    live = [column for column in columns if not column.heading.memory]
    columns = _with_units(_one_sweep(columns if hints.trace else live or columns, hints), hints)
    by_place: dict[Place, list[Column]] = defaultdict(list)
    for column in columns:
        by_place[column.heading.place or (1, 1)].append(column)
    ports = sorted({port for place in by_place for port in place})
    require_at_most(len(ports), MOST_PORTS, "ports", source)
    frequency = columns[0].frequency
    shape = (len(frequency), len(ports), len(ports))
    require_at_most(shape[0] * len(ports) ** 2, MOST_VALUES, "S-parameter values", source)
    s, u = np.zeros(shape, dtype=complex), np.zeros((2, *shape))
    for place, own in by_place.items():
        i, j = map(ports.index, place)
        s[:, i, j] = _trace(own, name_of(place) if named else "this", hints)
        u[:, :, i, j] = _uncertainty(own, s[:, i, j])
    numbers = tuple(ports) if named else ()
    data = Measurement(source, frequency, s, receivers=numbers, sources=numbers)
    return replace(data, u_magnitude=u[0], u_phase=u[1]) if u.any() else data


def _require_bare(columns: list[Column]) -> None:
    """A trace with no name is taken for S11, but not one whose name is not understood."""
    for column in columns:
        if not column.heading.bare:
            raise InputError(
                f"{column.where}: '{column.heading.text[:60]}' does not say which S-parameter it "
                "is. Name the file for it, as in S21=FILE, or give --columns S21"
            )


def chosen(
    candidates: Sequence[Candidate],
    describe: Callable[[Candidate], str],
    problem: str,
    hints: Hints,
) -> Candidate:
    """The only one, or the one that ``--trace`` picks."""
    if len(candidates) == 1:
        return candidates[0]
    if 1 <= hints.trace <= len(candidates):
        return candidates[hints.trace - 1]
    listed = "; ".join(f"{n}: {describe(one)}" for n, one in enumerate(candidates[:8], 1))
    raise InputError(f"{problem} ({listed}); pick one with --trace 1 to {len(candidates)}")


def _one_sweep(columns: list[Column], hints: Hints) -> list[Column]:
    sweeps: list[list[Column]] = []
    mixed = any(column.frequency is not columns[0].frequency for column in columns)
    for column in columns:
        if mixed:  # each has its own order of rows
            order = np.argsort(column.frequency, kind="stable")
            column = replace(column, frequency=column.frequency[order], values=column.values[order])
        sweep = next((s for s in sweeps if one_grid(s[0].frequency, column.frequency)), None)
        if sweep is None:
            sweeps.append(sweep := [])
            require_at_most(len(sweeps), _MOST_SWEEPS, "sweeps", column.where)
        sweep.append(column)

    def describe(sweep: list[Column]) -> str:
        grid = sweep[0].frequency
        return f"{sweep[0].where}, {len(grid)} points, {show_band(grid.min(), grid.max())}"

    return chosen(sweeps, describe, "the traces are not at the same frequencies", hints)


def one_grid(a: Real, b: Real) -> bool:
    """As ``same_grid``, for rows in any order."""
    return a is b or np.array_equal(a, b, equal_nan=True) or same_grid(np.sort(a), np.sort(b))


def _with_units(columns: list[Column], hints: Hints) -> list[Column]:
    """Settles every magnitude, and every phase, whose heading gives no unit."""
    if hints.magnitudes:
        columns = [
            c.as_part(Part.MAGNITUDE) if c.heading.part is Part.UNSTATED else c for c in columns
        ]
    rectangular = {c.heading.place for c in columns if c.heading.part is Part.IMAGINARY}
    needed = [c for c in columns if c.heading.place not in rectangular]
    settled = {}
    if sizes := [c for c in needed if c.heading.part is Part.MAGNITUDE]:
        negative = any(column.values.min() < 0 for column in sizes)
        settled[Part.MAGNITUDE] = Part.DECIBELS if negative or hints.format == "db" else Part.LINEAR
    if phases := [c for c in needed if c.heading.part is Part.PHASE]:
        settled[Part.PHASE] = _phase_unit(phases, hints)
    return [c.as_part(settled.get(c.heading.part, c.heading.part)) for c in columns]


def _phase_unit(phases: list[Column], hints: Hints) -> Part:
    if hints.phase_unit:
        return Part.DEGREES if hints.phase_unit == "deg" else Part.RADIANS
    if not max(np.abs(column.values).max() for column in phases) <= 2.01 * np.pi:
        return Part.DEGREES
    raise InputError(
        f"{phases[0].where}: the phase has no unit, and stays within ±2π; "
        "give --phase-unit rad or --phase-unit deg"
    )


def _trace(columns: list[Column], name: str, hints: Hints) -> Complex:
    """One S-parameter. Copies that agree, as in two formats, are one trace."""
    candidates: list[Column] = []
    for memory in (False, True):
        own = [c for c in columns if c.heading.memory is memory and not c.heading.uncertainty]
        require_at_most(len(own), 4 * _MOST_SWEEPS, f"columns of {name}", columns[0].where)
        for trace in _whole_traces(own):
            if not any(np.abs(trace.values - r.values).max() < _PRINT_ROUNDING for r in candidates):
                candidates.append(trace)
    if not candidates and hints.magnitudes:
        candidates = [
            _without_phase(c)
            for c in columns
            if c.heading.part in _SIZES and not c.heading.uncertainty
        ]
    if not candidates:
        raise incomplete(columns[0].where, name, columns[0].heading.part)
    what = "that --columns S11,S21 could name" if name == "this" else f"of {name}"
    problem = f"there are {len(candidates)} different traces {what}"
    return chosen(
        candidates, lambda c: f"{c.where} {c.heading.text}".strip(), problem, hints
    ).values


def _without_phase(size: Column) -> Column:
    form = "db" if size.heading.part is Part.DECIBELS else "ma"
    return replace(size, values=complex_from(form, size.values.real, 0 * size.values.real))


def _whole_traces(columns: list[Column]) -> list[Column]:
    """Polar columns are used only where they are all there is: they are often rounded more."""
    whole = [column for column in columns if column.heading.part is Part.COMPLEX]
    for real, imaginary in _pairs(columns, (Part.REAL,), (Part.IMAGINARY,)):
        whole.append(replace(real, values=complex_from("ri", real.values, imaginary.values)))
    places = {column.where for column in whole}
    for size, angle in _pairs([c for c in columns if c.where not in places], _SIZES, _ANGLES):
        form = "db" if size.heading.part is Part.DECIBELS else "ma"
        whole.append(replace(size, values=complex_from(form, size.values, _degrees(angle))))
    places = {column.where for column in whole}
    left = [column for column in columns if column.where not in places]
    for r, x in _pairs(left, (Part.RESISTANCE,), (Part.REACTANCE,)):
        z = complex_from("ri", r.values, x.values) / _SMITH_CENTRE
        whole.append(replace(r, values=(z - 1) / (z + 1)))
    order = list(dict.fromkeys(column.where for column in columns))
    return sorted(whole, key=lambda column: order.index(column.where))


def _pairs(
    columns: list[Column], first: tuple[Part, ...], second: tuple[Part, ...]
) -> list[tuple[Column, Column]]:
    """In order if they are equally many; otherwise each second part takes the nearest first."""
    a, b = ([k for k, c in enumerate(columns) if c.heading.part in one] for one in (first, second))
    if a and len(a) != len(b):
        a = [a[np.argmin(np.abs(np.subtract(a, k)))] for k in b]
    return [(columns[i], columns[j]) for i, j in zip(a, b, strict=False)]


def _degrees(angle: Column) -> Real:
    return np.degrees(angle.values) if angle.heading.part is Part.RADIANS else angle.values


def _uncertainty(columns: list[Column], trace: Complex) -> Real:
    """Of the magnitude, and of the phase in radians; zero where none is stated."""
    u = np.zeros((2, len(trace)))
    for column in columns:
        part = column.heading.part if column.heading.uncertainty else None
        if part in _ANGLES:
            u[1] = np.radians(_degrees(column))
        elif part in _SIZES:
            u[0] = column.values * (np.abs(trace) * np.log(10) / 20 if part is Part.DECIBELS else 1)
    return u
