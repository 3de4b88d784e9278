"""MDIF, as circuit simulators and analysers write it: one block of data for each set of values."""

import re
from dataclasses import dataclass, field, replace
from itertools import accumulate

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InputError
from benchctl.files.headings import Heading, Part, understand
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.numerals import Rows
from benchctl.files.parameters import scattering
from benchctl.files.rows import MOST_POINTS, MOST_TRACES, no_data, other_sweep, require_at_most
from benchctl.files.touchstone.layout import Layout, note_options, words_of
from benchctl.files.traces import Column, assemble, chosen, complex_from
from benchctl.units import FREQUENCY

_NAME = re.compile(r"(?i)(?:[^\s\[(,;\\]|\[[^\]]{0,20}\]|\([^)]{0,20}\))+")
_TYPED = re.compile(r"(?i)(.*?)(?:\((real|complex|int|integer|string|[0-3])\))?")
_PAIRED = re.compile(r"(?i)n(\d{1,2})_?(\d{1,2})([xy])")
_PARAMETER = re.compile(r"(?i)([syz])(?:\[(\d{1,2}),(\d{1,2})\]|(\d)(\d))")
_PORT_IMPEDANCE = re.compile(r"(?i)portz\[(\d{1,2})\]")
_LINES_SEARCHED = 5000
_MOST_BLOCKS = 10_000


@dataclass
class _Block:
    name: str
    line: int
    variables: dict[str, str]
    options: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    rows: Rows = field(default_factory=Rows)


def is_mdif(lines: list[str]) -> bool:
    """Keysight's CSV has ``BEGIN`` too, but no ``%`` before its columns' names."""
    opening = [line for line in map(_bare, lines[:_LINES_SEARCHED]) if line]
    for at, line in enumerate(opening):
        if re.match(r"(?i)begin\b", line):
            return "ACDATA" in line.upper() or any(one[0] == "%" for one in opening[at : at + 4])
    return False


def read_mdif(lines: list[str], source: str, hints: Hints) -> Measurement:
    blocks = [block for block in _blocks(lines, source) if block.rows.texts]
    if not blocks:
        raise no_data(source, lines)
    networks = [block for block in blocks if _holds_a_network(block)]
    if not networks:
        names = ", ".join(name[:30] for name in blocks[0].names[:6]) or blocks[0].name[:30]
        raise InputError(f"{source}:{blocks[0].line}: this holds {names}, but no S-parameters")

    def describe(block: _Block) -> str:
        values = ", ".join(f"{name} = {value}" for name, value in block.variables.items())
        return values[:80] or f"line {block.line}"

    problem = f"{source}: this is a family of {len(networks)} sweeps"
    return _measurement(chosen(networks, describe, problem, hints), source, hints)


def _bare(line: str) -> str:
    line = line.partition("!")[0].strip().rstrip(",;")
    return line[1:-1] if line[:1] == line[-1:] == '"' and line.count('"') == 2 else line


def _blocks(lines: list[str], source: str) -> list[_Block]:
    blocks: list[_Block] = []
    variables: dict[str, str] = {}
    block = None
    for number, line in enumerate(map(_bare, lines), 1):
        if not line:
            continue
        if block and line[0] in "0123456789+-.":
            block.rows.texts.append(line)
            block.rows.lines.append(number)
            continue
        keyword, *rest = re.split(r"[\s,;]+", line, maxsplit=1)
        match keyword.upper():
            case "VAR":
                name, _, value = "".join(rest).partition("=")
                variables[name.partition("(")[0].strip()] = value.strip(' \t"')
                require_at_most(len(variables), 100, "variables", source)
                if block:
                    block.variables = dict(variables)
            case "BEGIN" if block is None:
                blocks.append(block := _Block("".join(rest).upper(), number, dict(variables)))
                require_at_most(len(blocks), _MOST_BLOCKS, "blocks", source)
            case "END":
                block = None
            case _ if block is None or keyword.upper() == "REM":
                continue
            case _ if line[0] == "#":
                block.options = words_of(re.sub(r"(?i)\bac\b|[()]|\bfc\b.*", " ", line))
            case _ if block.rows.texts:
                raise InputError(f"{source}:{number}: '{line[:40]}' is not a row of numbers")
            case _:
                block.names += _NAME.findall(line.removeprefix("%"))
                require_at_most(len(block.names), MOST_TRACES, "columns", source)
    if block:
        last = block.rows.lines[-1] if block.rows.lines else block.line
        raise InputError(f"{source}:{last}: there is no END line; the file may have been cut off")
    return blocks


def _holds_a_network(block: _Block) -> bool:
    """Noise data use the same names in a block of their own."""
    names = (_untyped(name)[0] for name in block.names)
    known = (_PAIRED.fullmatch(n) or _PARAMETER.fullmatch(n) or understand(n).place for n in names)
    return block.name != "NDATA" and any(known) if block.names else block.name == "ACDATA"


def _untyped(name: str) -> tuple[str, int]:
    """A column's name, and how many numbers it takes."""
    found = _TYPED.fullmatch(name[:100])
    assert found
    kind = (found[2] or "").lower()
    pair = kind in ("complex", "3") or (not kind and _PARAMETER.fullmatch(found[1]) is not None)
    return found[1], 2 if pair else 1


def _measurement(block: _Block, source: str, hints: Hints) -> Measurement:
    where, options = f"{source}:{block.line}", Layout(source)
    if block.options:
        note_options(options, block.options, where)
    if not block.names:
        raise InputError(f"{where}: no '%' line names this block's columns")
    names, widths = zip(*map(_untyped, block.names), strict=True)
    table = _table(block, sum(widths), source, hints)
    cells = dict(zip(names, np.split(table, np.cumsum(widths)[:-1], axis=1), strict=True))
    stimulus = understand(names[0])
    if stimulus.part is not Part.FREQUENCY:
        raise other_sweep(where, names[0].lower()[:40])
    unit = options.unit or stimulus.unit or hints.frequency_unit
    frequency = table[:, 0] * (FREQUENCY.scale(unit or ("GHz" if block.options else "Hz")) or 1.0)
    form = options.form or hints.format or ("ma" if block.options else "ri")
    kinds: dict[str, list[Column]] = {}
    ohms = {}
    for name, values in list(cells.items())[1:]:
        kind, heading = "s", understand(name)
        if (found := _PAIRED.fullmatch(name)) and found[3] in "xX":
            second = cells.get(name[:-1] + ("y" if found[3] == "x" else "Y"))
            if second is None:
                raise InputError(f"{where}: '{name}' has no second part")
            kind, values = options.kind, np.hstack([values, second])
            heading = Heading(name, Part.COMPLEX, (int(found[1]), int(found[2])))
        elif (found := _PARAMETER.fullmatch(name)) and values.shape[1] == 2:
            i, j = map(int, filter(None, found.groups()[1:]))
            kind, heading = found[1].upper().replace("S", "s"), Heading(name, Part.COMPLEX, (i, j))
        trace = complex_from(form, *values.T) if values.shape[1] == 2 else values[:, 0]
        if found := _PORT_IMPEDANCE.fullmatch(name):
            ohms[int(found[1])] = trace
        elif heading.place and heading.part is not Part.OTHER:
            kinds.setdefault(kind, []).append(Column(where, heading, frequency, trace))
    if not kinds:
        raise InputError(f"{where}: this block holds no whole S-parameter")
    kind = "s" if "s" in kinds else next(iter(kinds))
    data = assemble(kinds[kind], source, replace(hints, trace=0))
    z0 = (options.references or [50.0])[0]
    if kind != "s":  # named Z and Y are in ohms and siemens; the others are normalised
        references = np.full(data.s.shape[1], z0 if kind.isupper() else 1.0)
        return replace(data, s=scattering(kind.lower(), data.s, references, source), z0=z0)
    if ohms.keys() >= set(data.receivers):
        stated = np.column_stack([ohms[port] for port in data.receivers])
        return data.referred_to(stated, "power", hints)
    return replace(data, z0=z0)


def _table(block: _Block, width: int, source: str, hints: Hints) -> Real:
    """A frequency's numbers may run over several lines, but must start one."""
    rows = block.rows
    counts = accumulate(len(_cells(row)) for row in rows.texts)
    rows_a_point = next((k for k, count in enumerate(counts, 1) if count >= width), 1)
    require_at_most(len(rows.texts) // rows_a_point, MOST_POINTS, "points", source)
    values, lengths = rows.numbers(_cells, source, hints.decimal)
    starts, ends = np.arange(0, len(values) + width, width), np.cumsum(lengths)
    if not (whole := np.isin(starts[1:], ends)).all():
        line = rows.lines[np.searchsorted(ends, starts[np.argmin(whole)], side="right")]
        raise InputError(
            f"{source}:{line}: this row does not have the {width} numbers of its names"
        )
    return values.reshape(-1, width)


def _cells(row: str) -> list[str]:
    row = row.rstrip(" \\")
    if " " in row or "\t" in row or ";" in row:
        cells = row.replace(";", " ").split()
        return [cell.rstrip(",") for cell in cells] if "," in row else cells
    return row.split(",")
