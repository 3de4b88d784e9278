"""Answers from standard input. At a terminal, only what is typed after a prompt answers it."""

import math
import select
import sys
import time

from benchctl.cli.hangup import hang_up

_DOUBLE_PRESS = 0.5
"""Seconds after an answer in which another key is a slip of the finger."""
_KEY_REPEAT = 0.15
"""A key that is held down repeats sooner than this."""


class Keyboard:
    def __init__(self) -> None:
        self.at_terminal = sys.stdin is not None and sys.stdin.isatty()
        self._answered = -math.inf

    def forget_typing(self) -> None:
        """Call before showing a prompt. Answers from a file or a pipe are all kept."""
        if self.at_terminal:
            time.sleep(max(self._answered + _DOUBLE_PRESS - time.monotonic(), 0))
            while _discard_typed():
                time.sleep(_KEY_REPEAT)

    def read_line(self) -> str:
        """Empty if there are no more answers."""
        try:
            if self.at_terminal:
                _wait_for_typing()
            line = sys.stdin.readline() if sys.stdin is not None else ""
        except OSError:
            if not self.at_terminal:
                raise
            hang_up()
            return ""
        if not line and self.at_terminal and not sys.stdin.isatty():
            hang_up()
        self._answered = time.monotonic()
        return line


def _wait_for_typing() -> None:
    """In short waits: a signal that came just before one long read would not be seen in it."""
    if sys.platform != "win32":
        while not select.select([sys.stdin], [], [], 0.2)[0]:
            pass


def _discard_typed() -> bool:
    """True if an answer was waiting."""
    if sys.platform == "win32":
        import msvcrt

        waiting = bool(msvcrt.kbhit())
        while msvcrt.kbhit():
            msvcrt.getwch()
        return waiting
    import termios

    try:
        waiting = bool(select.select([sys.stdin], [], [], 0)[0])
        termios.tcflush(sys.stdin, termios.TCIFLUSH)
    except termios.error:  # the terminal is closed, as reading will find
        return False
    return waiting
