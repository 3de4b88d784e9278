"""A sign of life while a command computes."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_DELAY = 1.0
"""Seconds. Quicker work shows nothing, and does not wait for ``rich`` to load."""


@contextmanager
def showing_progress(label: str) -> Iterator[None]:
    """A moving bar and the time so far, on standard error if that is a terminal."""
    done = threading.Event()

    def show() -> None:
        if done.wait(_DELAY):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = TextColumn(label, markup=False), BarColumn(), TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            bar.add_task(label, total=None)
            done.wait()

    thread = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield
    finally:
        done.set()
        if thread.is_alive():
            thread.join()
