"""Doing many independent jobs on all cores."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")
_MOST_WORKERS = 61
"""Windows allows no more."""


def each(
    work: Callable[[Item], Value], items: Sequence[Item], worth: int | None
) -> Iterator[Value]:
    """``work(item)`` for each item, in order. Fewer than ``worth`` are done in this process.

    So is everything if ``worth`` is None, as it must be under a script that may lack a main guard.
    """
    workers = min(os.cpu_count() or 1, len(items), _MOST_WORKERS)
    if worth is None or len(items) < worth or workers < 2:
        return map(work, items)
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, initializer=_set_signals)
    values = pool.map(work, items)

    def gathered() -> Iterator[Value]:
        try:
            yield from values
        finally:
            pool.shutdown(cancel_futures=True)

    return gathered()


def _set_signals() -> None:
    """Ctrl-C is for the parent alone to answer. A broken pool ends its workers with SIGTERM."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
