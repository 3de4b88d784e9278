"""A file's lines, the limits on them, and the errors that every reader shares."""

import re
from collections.abc import Iterator

from benchctl.errors import InputError, NoDataError

MOST_POINTS = 1_000_001
MOST_PORTS = 64
MOST_LINES = 6_000_000
LONGEST_LINE = 250_000
MOST_TRACES = 10_000
"""Columns of a table, or arrays of a CITI file."""
MOST_VALUES = 20_000_000
"""Complex numbers of a table or a CITI file, which may leave most of its matrix out."""
_BATCH = 250_000
"""Characters. As cells, text takes ten times the memory, so it is split a batch at a time."""
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}
_SPACES = {"\xa0": " ", "\u3000": " ", "\ufeff": "", "\u200b": ""}
_LOOKALIKES = str.maketrans(_FULL_WIDTH | _SPACES | {"−": "-", "㎜": "mm", "㎝": "cm", "㎛": "µm"})


def plain_letters(text: str) -> str:
    """With ASCII for its lookalikes, such as the full-width forms of an East Asian keyboard."""
    return text if text.isascii() else text.translate(_LOOKALIKES)


def lines_of(text: str, source: str) -> list[str]:
    if text.count("\n") > MOST_LINES:
        raise InputError(f"{source} is longer than the limit of {MOST_LINES:,} lines")
    lines = text.split("\n")
    if not text.isascii():
        lines = list(map(plain_letters, lines))
    if max(map(len, lines)) > LONGEST_LINE:
        at = next(n for n, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
        raise InputError(f"{source}:{at}: longer than the limit of {LONGEST_LINE:,} characters")
    _require_last_number(lines, source)
    return lines


def _require_last_number(lines: list[str], source: str) -> None:
    """A number that has lost its exponent is still a number, but unlike those above it."""
    ends = [re.sub(r"\d", "0", line[-40:].rpartition(".")[2]) for line in lines[-6:]]
    *above, last = (end.lower().replace("+", "-") for end in ends)
    alike = len(above) == 5 and len(set(above)) == 1 and re.fullmatch("0+e-0+", above[0])
    if alike and last and last != above[0] and above[0].startswith(last):
        raise InputError(
            f"{source}:{len(lines)}: the last number is incomplete; the file may have been cut off"
        )


def batches(rows: list[str]) -> Iterator[slice]:
    step = _BATCH // max(map(len, rows)) + 1
    return (slice(start, start + step) for start in range(0, len(rows), step))


def require_at_most(count: int, most: int, what: str, source: str) -> None:
    if count > most:
        raise InputError(f"{source} has more {what} than the limit of {most:,}")


def wrong_length(source: str, line: int, found: int, wanted: int) -> InputError:
    cause = "; the file may have been cut off" if found < wanted else ""
    return InputError(f"{source}:{line}: this row has {found} numbers, not {wanted}{cause}")


def no_data(source: str, lines: list[str]) -> InputError:
    last = next((n for n in range(len(lines), 0, -1) if lines[n - 1].strip()), 1)
    return NoDataError(f"{source}:{last}: there is a header but no data")


def other_sweep(where: str, kind: str) -> InputError:
    return InputError(f"{where}: this is a {kind} sweep, not a frequency sweep")
