"""One run at a time in a session folder."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from benchctl.errors import SessionError
from benchctl.session import layout


def require_unused(folder: Path) -> None:
    """A run that was killed before it recorded anything does not use a folder up."""
    harmless = {layout.LOCK, f"{layout.MANIFEST}.partial"}
    if folder.exists() and (
        not folder.is_dir() or any(path.name not in harmless for path in folder.iterdir())
    ):
        advice = "choose a new folder"
        if (folder / layout.MANIFEST).is_file():
            advice += ", or continue that session with 'benchctl resume'"
        raise SessionError(f"{folder} already exists and is not empty; {advice}")


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """Hold ``folder``, making it if need be. The system lets go if this process is killed."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    lock = FileLock(folder / layout.LOCK, timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise SessionError(f"{folder} is in use by another run") from None
    except OSError as error:
        raise SessionError(f"cannot write in {folder}: {error.strerror}") from error
    try:
        yield
    finally:
        lock.release()
        if not (folder / layout.MANIFEST).exists():
            with suppress(OSError):
                (folder / layout.LOCK).unlink(missing_ok=True)
                for path in made:
                    path.rmdir()
