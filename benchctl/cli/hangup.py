"""SIGTERM ends a command as Ctrl-C does. So does closing the terminal, where nothing shows."""

import os
import pathlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

from benchctl.errors import StoppedError

_CTRL_CLOSE_EVENT = 2
_closed = threading.Event()


def hang_up() -> None:
    """Stop as at Ctrl-C. The news comes several times, and must not cut the tidying short."""
    stopping = _closed.is_set() or isinstance(sys.exception(), KeyboardInterrupt | StoppedError)
    _closed.set()
    if not stopping:
        raise KeyboardInterrupt


@contextmanager
def stopping_at_hangup() -> Iterator[None]:
    _closed.clear()
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.enter_context(_watching())
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            if stream is not None:
                stack.enter_context(redirect(cast(TextIO, _Screen(stream))))
        yield


class _Screen:
    """A stream on which writing does not fail when the terminal has gone."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._terminal = stream, stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError:
            if not (self._terminal or _closed.is_set()):
                raise
            with pathlib.Path(os.devnull).open("wb") as nowhere:  # for what is still in the buffer
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def _watching() -> Iterator[None]:
    if sys.platform == "win32":
        import ctypes

        closing, tidied = threading.Event(), threading.Event()

        def on_interrupt(*_: object) -> None:
            if not closing.is_set():
                raise KeyboardInterrupt
            hang_up()

        def on_event(event: int) -> bool:
            if event != _CTRL_CLOSE_EVENT:
                return False
            closing.set()
            signal.raise_signal(signal.SIGINT)  # the one signal that ends a sleep there
            return tidied.wait()  # Windows ends the process when this returns, or after 5 s

        before = signal.signal(signal.SIGINT, on_interrupt)
        handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)(on_event)
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        try:
            yield
        finally:
            tidied.set()
            ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, False)
            signal.signal(signal.SIGINT, before)
    else:
        handlers = {number: signal.getsignal(number) for number in (signal.SIGHUP, signal.SIGTERM)}
        for number, before in handlers.items():
            if before is not signal.SIG_IGN:  # under nohup, the command is meant to go on
                signal.signal(number, lambda *_: hang_up())
        try:
            yield
        finally:
            for number, before in handlers.items():
                signal.signal(number, signal.SIG_IGN if _closed.is_set() else before)
