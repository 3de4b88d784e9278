"""A simulated analyser's raw SCPI socket, on loopback only."""

import re
import socket
import threading
from typing import Self

from benchctl.registry import import_all
from benchctl.simulator.grammar import ScpiError
from benchctl.simulator.instrument import Instrument
from benchctl.simulator.loopback import Listener, answer

_LONGEST_LINE = 1 << 20
_DATA = re.compile(rb"#|([-+][\d.]+E[-+]\d+,){3}")
"""The start of a binary block, or of a list in ASCII."""


class Server:
    """Serves from a background thread while it is used as a context manager."""

    def __init__(self, instrument: Instrument, port: int = 0) -> None:
        self.instrument = instrument
        self._one_at_a_time = threading.Lock()
        self._listener = Listener(self._converse, port)

    @property
    def resource(self) -> str:
        """The VISA address."""
        return self._listener.resource

    def __enter__(self) -> Self:
        import_all("benchctl.simulator.devices")  # now, and not while a client waits for a reply
        self._listener.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._listener.stop()

    def _converse(self, client: socket.socket) -> None:
        late = b""
        with client.makefile("rb") as lines:
            while line := lines.readline(_LONGEST_LINE):
                with self._one_at_a_time:
                    faults = self.instrument.faults
                    faults.count_message()
                    reply = self.instrument.execute(line.decode("latin-1").strip()) or b""
                    if faults.strikes("queued-error"):
                        self.instrument.status.report(ScpiError(-300))
                    if faults.strikes("dropped-link"):
                        return
                    if _DATA.match(reply) and faults.strikes("cut-block"):
                        reply = reply[: len(reply) // 2]
                    # A late reply arrives when it does most harm: as the next one's.
                    delayed = bool(reply) and faults.strikes("late-reply")
                due, late = (late, reply) if delayed else (late + reply, b"")
                answer(client, due)
