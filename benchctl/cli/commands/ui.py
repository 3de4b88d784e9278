"""``benchctl ui``, and ``benchctl-console``, which starts it with no terminal."""

import sys
import time
from collections.abc import Callable
from contextlib import chdir, redirect_stderr, suppress
from pathlib import Path
from threading import Event, Thread
from typing import Annotated

import typer

from benchctl.cli.app import command, option


@command("ui", "measurements --no-browser")
def ui(
    folder: Annotated[
        Path, typer.Argument(help="The only folder that it uses. It is made if needed.")
    ] = Path(),
    port: Annotated[int, option("N", "The loopback port; 0, the default, picks a free one.")] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Open the console in a browser: files, the bench and sessions."""
    from benchctl.text import printable

    def announce(address: str) -> None:
        print(address)
        print(printable(f"The console works in {Path.cwd()}. Ctrl-C ends it."), flush=True)
        if not no_browser:
            _browse(address)

    _serve(folder, port, announce)


def launch() -> None:
    """Work in the folder that is given, or else in ``benchctl`` in the user's home.

    With no terminal to show the address, a second start must open the console that is running.
    """
    import hashlib
    import os
    import traceback
    import webbrowser

    from filelock import FileLock, Timeout

    from benchctl.cli.hangup import stopping_at_hangup

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    folder = (Path(sys.argv[1]) if sys.argv[1:] else Path.home() / "benchctl").resolve()
    (private := Path.home() / ".benchctl").mkdir(mode=0o700, exist_ok=True)
    running = private / f"console-{hashlib.sha256(bytes(folder)).hexdigest()[:16]}"
    log = running.with_suffix(".txt")

    def announce(address: str) -> None:
        running.write_text(address, encoding="utf-8")
        _browse(address)

    try:
        lock = FileLock(running.with_suffix(".lock")).acquire(blocking=False)
    except Timeout:
        if running.exists():  # or it is still starting, and will open the browser itself
            webbrowser.open(running.read_text(encoding="utf-8"))
        return
    with lock, log.open("w", buffering=1, encoding="utf-8") as errors, redirect_stderr(errors):
        running.unlink(missing_ok=True)
        try:
            with stopping_at_hangup(), suppress(KeyboardInterrupt):
                _serve(folder, 0, announce)
        except Exception as error:
            print(f"The console could not work in {folder}: {error}\n", file=errors)
            traceback.print_exc()
            webbrowser.open(log.as_uri())
        finally:
            running.unlink(missing_ok=True)


def _serve(folder: Path, port: int, announce: Callable[[str], None]) -> None:
    from benchctl.ui.server import serving

    folder.mkdir(parents=True, exist_ok=True)
    with chdir(folder), serving(port, ended := Event()) as address:
        announce(address)
        while not ended.is_set():
            time.sleep(0.2)  # on Windows, Ctrl-C would not end a wait for the event


def _browse(address: str) -> None:
    """On a thread, since a browser that runs in the terminal would not return."""
    import webbrowser

    Thread(target=webbrowser.open, args=(address,), daemon=True).start()
