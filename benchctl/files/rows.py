"""Lines of numbers, with errors that name the line."""

from collections.abc import Iterable

from benchctl.errors import InputError

MOST_POINTS = 1_000_001


def numbers(cells: Iterable[str], source: str, line: int) -> list[float]:
    """The cells of one row. By now a comma in a cell can only be a decimal mark."""
    values = []
    for cell in cells:
        try:
            values.append(float(cell.replace(",", ".")))
        except ValueError:
            raise InputError(f"{source}:{line}: '{cell[:40]}' is not a number") from None
    return values


def wrong_length(source: str, line: int, found: int, wanted: int) -> InputError:
    cause = "; the file may have been cut off" if found < wanted else ""
    return InputError(f"{source}:{line}: this row has {found} numbers, not {wanted}{cause}")
