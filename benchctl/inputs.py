"""Which files a job reads: its output must not replace them, and they may be confined."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path

from benchctl.errors import InputError

_NOTES: ContextVar[tuple[set[Path], ...]] = ContextVar("inputs", default=())
_ALLOWED: ContextVar[tuple[Path, ...]] = ContextVar("allowed", default=())


@contextmanager
def noting_inputs() -> Iterator[set[Path]]:
    """The files read inside the block. A block around this one learns of them too."""
    read: set[Path] = set()
    token = _NOTES.set((*_NOTES.get(), read))
    try:
        yield read
    finally:
        _NOTES.reset(token)


@contextmanager
def reading_only_in(*folders: Path) -> Iterator[None]:
    """Inside the block, a file elsewhere is refused, even if another file names it."""
    token = _ALLOWED.set(tuple(folder.resolve() for folder in folders))
    try:
        yield
    finally:
        _ALLOWED.reset(token)


def also_reading_in(folder: Path) -> AbstractContextManager[None]:
    """For a scratch folder of benchctl's own."""
    allowed = _ALLOWED.get()
    return reading_only_in(*allowed, folder) if allowed else nullcontext()


def require_allowed(path: Path) -> None:
    allowed = _ALLOWED.get()
    if allowed and not any(map(path.resolve().is_relative_to, allowed)):
        raise InputError(f"{path} is outside the folder {allowed[0]}; copy it in")


def note_inputs(paths: Iterable[Path]) -> None:
    absolute = [path.absolute() for path in paths]
    for read in _NOTES.get():
        read.update(absolute)


def noted_inputs() -> set[Path]:
    """What the enclosing blocks have read so far."""
    return set().union(*_NOTES.get())
