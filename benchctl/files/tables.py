"""Tables of any make, as columns whose meaning is known.

``cells`` splits the text and ``headings`` reads the names. What the names leave unsaid is settled
here: by the user, by the numbers where only one reading is sensible, or else not at all.
"""

import re
from dataclasses import replace

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InputError, NoDataError
from benchctl.files.cells import COMMENT, Block, blocks_in
from benchctl.files.headings import Heading, Part, given_headings, headings_of, places_in
from benchctl.files.hints import Hints
from benchctl.files.rows import MOST_TRACES, MOST_VALUES, no_data, other_sweep, require_at_most
from benchctl.files.traces import FORMATS, Column, incomplete
from benchctl.units import FREQUENCY

_SWEEPS = {"time": "time", "power": "power", "trigger": "CW", "distance": "distance"}
_MATERIAL = re.compile(r"(?i)(?<![a-z])(eps|e'|ε|permittivity|tan ?d)")
_IMPEDANCE = re.compile(r"(?i)ohm|ω|impedance|resistance|(?<![a-z])z(in)?(?![a-z])")
_STATED_UNIT = re.compile(r"(?i)freq\w{0,6}[ _]units?\W{1,5}([kmgt]?hz)\b")
_TOUCHSTONE_ORDER = {3: ("S11",), 9: ("S11", "S21", "S12", "S22")}
_PHASES = (Part.PHASE, Part.DEGREES, Part.RADIANS)
_LARGEST_WAVE = 1.5
_TITLE_ROWS = 3
_EXAMPLE = "--columns freq,S11_re,S11_im,S21_dB,S21_deg, with - for one to skip"


def table_columns(lines: list[str], source: str, hints: Hints) -> list[Column]:
    blocks = blocks_in(lines, source, hints.decimal)
    if not blocks:
        if any(COMMENT.match(line) or "freq" in line.lower() for line in lines[:100]):
            raise no_data(source, lines)
        raise NoDataError(f"{source} holds no S-parameters in a known format")
    headed = [(block, headings_of(block)) for block in blocks]
    known = [any(heading.understood for heading in headings.values()) for _, headings in headed]
    while not known[0] and len(headed[0][0].rows) <= _TITLE_ROWS and any(known[1:10]):
        del headed[0], known[0]  # numbers in a title
    columns = []
    for block, headings in _joined(headed):
        columns += _columns(block, _named(block, headings, hints), hints)
        require_at_most(len(columns), MOST_TRACES, "columns", source)
    return columns


def _joined(
    headed: list[tuple[Block, dict[int, Heading]]],
) -> list[tuple[Block, dict[int, Heading]]]:
    """A heading that is repeated, as on each page of a print, does not start another trace."""
    kept = headed[:1]
    starts = {tuple(headed[0][0].first[:1])}
    for block, headings in headed[1:]:
        if not any(heading.understood for heading in headings.values()) and not _name_of(block):
            line, text = block.above[0]
            raise InputError(f"{block.source}:{line}: '{text[:40]}' is not a row of numbers")
        last, start = kept[-1][0], tuple(block.first[:1])
        if headings == kept[-1][1] and not _name_of(block) and start not in starts:
            last.rows += block.rows
            last.lines += block.lines
        else:
            kept.append((block, headings))
        starts.add(start)
    return kept


def _name_of(block: Block) -> str:
    begins = (re.match(r"(?i)\W*+(begin\b *\w*)", line) for _, line in reversed(block.above))
    return next((found[1] for found in begins if found), "")


def _named(block: Block, headings: dict[int, Heading], hints: Hints) -> dict[int, Heading]:
    """A heading for each column that is to be read, with the frequency among them."""
    count = len(block.numeric)
    block.require_first_row()
    if hints.columns:
        headings = given_headings(hints.columns, block)
        if not headings:
            raise InputError(f"{block.where}: --columns does not name these {count} columns")
        return headings
    if block.above:
        _, line = block.above[-1]
        first = re.match(r"\W*+([a-z]+)[^a-z].*(?:s\d\d|data)", line.lower()[:500])
        if first and first[1] in _SWEEPS and "freq" not in line.lower():
            raise other_sweep(block.where, _SWEEPS[first[1]])
    known = any(heading.understood for heading in headings.values())
    if not known and count in _TOUCHSTONE_ORDER and re.search(r"(?i)\.s[12]p$", block.source):
        return given_headings(_TOUCHSTONE_ORDER[count], block)
    if not headings and count > 3:
        raise NoDataError(
            f"{block.where}: these {count} columns are not named. Name each pair, as in "
            f"--columns S11,S21, or each column, as in {_EXAMPLE}"
        )
    headings = headings or {k: Heading("", Part.UNSTATED, bare=True) for k in block.numeric}
    if all(heading.part is not Part.FREQUENCY for heading in headings.values()):
        k = next((k for k in block.numeric if headings[k].part is not Part.OTHER), None)
        text = "" if k is None else headings[k].text
        if words := _SWEEPS.keys() & set(re.findall("[a-z]+", text.lower())):
            raise other_sweep(block.where, _SWEEPS[min(words)])
        if k is None or headings[k].understood or not (headings[k].bare or hints.frequency_unit):
            seen = f" (the first is '{text[:40]}')" if text else ""
            raise NoDataError(
                f"{block.where}: no column is named as a frequency{seen}. "
                f"If one is, name them: {_EXAMPLE}"
            )
        headings[k] = Heading(headings[k].text, Part.FREQUENCY)
    return headings


def _columns(block: Block, headings: dict[int, Heading], hints: Hints) -> list[Column]:
    parts = sum(heading.place is not None for heading in headings.values())
    require_at_most(parts // 2 * len(block.rows), MOST_VALUES, "S-parameter values", block.source)
    grids = {k: hertz(block, k, h, hints) for k, h in headings.items() if h.part is Part.FREQUENCY}
    wanted = {
        k: heading
        for k, heading in headings.items()
        if k not in grids and heading.part not in (Part.OTHER, Part.UNKNOWN)
        if k in block.numeric or heading.place
    }
    if not wanted and hints.any_trace and len(headings) == 3:
        unknown = [k for k, heading in headings.items() if heading.part is Part.UNKNOWN]
        wanted = {k: Heading("", Part.UNSTATED, bare=True) for k in unknown if len(unknown) == 2}
    if not wanted:
        raise _no_parameters(block, [h.text for k, h in headings.items() if k not in grids])
    if not any(heading.place for heading in wanted.values()):
        titled = {place for _, line in block.above for place in places_in(line[:500])}
        if len(titled) == 1:
            wanted = {k: replace(heading, place=min(titled)) for k, heading in wanted.items()}
    columns = []
    for k, heading in wanted.items():
        grid = grids[max((at for at in grids if at < k), default=min(grids))]
        values = block.column(k)
        heading = replace(heading, part=Part.COMPLEX) if np.iscomplexobj(values) else heading
        name = f"{_name_of(block)[6:]} {heading.text.replace('~', ',')}".strip()
        columns.append(Column(block.where, replace(heading, text=name), grid, values))
    return _with_parts(columns, hints)


def _no_parameters(block: Block, names: list[str]) -> InputError:
    listed = ", ".join(name[:30] for name in names[:6])
    if _MATERIAL.search(listed):
        return NoDataError(
            f"{block.where}: this holds permittivity ({listed}), not S-parameters; "
            "'benchctl compare' reads such tables"
        )
    if _IMPEDANCE.search(listed):
        return NoDataError(
            f"{block.where}: no column is named as an S-parameter ({listed}). If this is the "
            "impedance at a port, say so: --columns freq,S11_re_ohm,S11_im_ohm"
        )
    return NoDataError(
        f"{block.where}: no column is named as an S-parameter ({listed}). "
        f"If some are, name them: {_EXAMPLE}"
    )


def hertz(block: Block, index: int, heading: Heading, hints: Hints) -> Real:
    """A column of frequencies, in the unit that is stated or else the only sensible one."""
    values: Real = block.column(index).real
    if block.in_hertz:
        return values
    stated = (_STATED_UNIT.search(line) for _, line in block.above)
    unit = heading.unit or next((found[1] for found in stated if found), hints.frequency_unit)
    if unit:
        return values * (FREQUENCY.scale(unit) or 1.0)
    low, top = values.min(), values.max()
    if not top < 1e6:
        return values
    # Above the coaxial range, a sweep in gigahertz keeps to one waveguide band.
    # A heading of more than one word may name a unit in a way that is not known here.
    plausible = top <= 70 or (top <= 330 and low >= top / 1.7)
    if plausible and re.fullmatch(r"[A-Za-z]*\.?", heading.text):
        return values * 1e9
    raise InputError(
        f"{block.where}: the frequencies, {low:g} to {top:g}, have no unit; "
        "give --frequency-unit MHz, or whichever it is"
    )


def _with_parts(columns: list[Column], hints: Hints) -> list[Column]:
    """Neighbours that belong to one trace but name no part are its two parts."""
    unstated = {k for k, column in enumerate(columns) if column.heading.part is Part.UNSTATED}
    pairs: list[int] = []
    for k in sorted(unstated):
        if k - 1 in pairs[-1:] or k + 1 == len(columns):
            continue
        this, after = columns[k].heading, columns[k + 1].heading
        if this.place != after.place:
            continue
        if k + 1 in unstated and (hints.format or after.bare or _letters(this) == _letters(after)):
            pairs.append(k)
        elif after.part in _PHASES:
            columns[k] = columns[k].as_part(Part.MAGNITUDE)
    if pairs:
        first, second = (np.array([columns[k + n].values for k in pairs]) for n in (0, 1))
        form = hints.format or _format(first, second, columns[0].where)
        for k in pairs:
            for at, part in enumerate(FORMATS[form], k):
                columns[at] = columns[at].as_part(part)
    return columns


def _letters(heading: Heading) -> str:
    return "".join(filter(str.isalpha, heading.text))


def _format(first: Real, second: Real, where: str) -> str:
    """No wave is much larger than its source, so a column that passes 10 is in degrees."""
    if not second.any():
        raise incomplete(where, "this")
    if not np.hypot(first, second).max() > _LARGEST_WAVE:
        return "ri"
    if first.min() >= 0 and first.max() > 10:
        raise InputError(
            f"{where}: these look like ohms, not an S-parameter. "
            "Save the trace as real and imaginary parts"
        )
    if np.abs(second).max() > 10:
        if first.min() >= 0 and first.max() <= _LARGEST_WAVE:
            return "ma"
        if first.min() < 0 and first.max() < 3 and second.max() > 10:  # else both may be decibels
            return "db"
    raise InputError(
        f"{where}: nothing says whether these columns are real and imaginary, magnitude and "
        "angle, or decibels and angle; give --format ri, ma or db"
    )
