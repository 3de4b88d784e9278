"""Writing Touchstone 1."""

from collections.abc import Iterable

import numpy as np
from pydantic_core import to_json

from benchctl.arrays import Complex, Real

_NUMBERS_IN_A_LINE = 8
_VALUES_AT_ONCE = 20_000


def touchstone_text(
    frequency: Real, s: Complex, comments: Iterable[str] = (), z0: float = 50.0
) -> str:
    """With digits enough to read back exactly. Only a two-port is written column by column."""
    lines = [f"! {' '.join(comment.split())}" for comment in comments]
    lines.append(f"# Hz S RI R {z0:.12g}")
    step = _VALUES_AT_ONCE // s.shape[1] ** 2 + 1
    lines += (_rows(frequency[at : at + step], s[at : at + step]) for at in range(0, len(s), step))
    return "\n".join([*lines, ""])


def _rows(frequency: Real, s: Complex) -> str:
    ports = s.shape[1]
    ordered = np.ascontiguousarray(s.transpose(0, 2, 1) if ports == 2 else s, dtype=complex)
    if ports <= 2:
        rows = np.column_stack([frequency, ordered.reshape(len(s), -1).view(float)]).tolist()
    else:
        rows, starts = [], range(0, 2 * ports, _NUMBERS_IN_A_LINE)
        for at, matrix in zip(frequency.tolist(), ordered.view(float).tolist(), strict=True):
            first, *rest = (row[k : k + _NUMBERS_IN_A_LINE] for row in matrix for k in starts)
            rows += [[at, *first], *rest]
    # A JSON encoder finds the same shortest digits as repr, several times sooner.
    return to_json(rows)[2:-2].replace(b"],[", b"\n").replace(b",", b" ").decode()
