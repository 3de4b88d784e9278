"""A simulated analyser's raw SCPI socket, on loopback only."""

import re
import socket
import socketserver
import threading
from contextlib import suppress
from typing import Self

from benchctl.errors import InputError
from benchctl.registry import import_all
from benchctl.simulator.grammar import ScpiError
from benchctl.simulator.instrument import Instrument

_LOOPBACK = "127.0.0.1"
_LONGEST_LINE = 1 << 20
_DATA = re.compile(rb"#|([-+][\d.]+E[-+]\d+,){3}")
"""The start of a binary block, or of a list in ASCII."""


class Server:
    """Serves from a background thread while it is used as a context manager."""

    def __init__(self, instrument: Instrument, port: int = 0) -> None:
        self.instrument = instrument
        self._one_at_a_time = threading.Lock()
        self._clients: set[socket.socket] = set()
        converse = self._converse

        class Connection(socketserver.BaseRequestHandler):
            def handle(self) -> None:
                with suppress(OSError):
                    converse(self.request)

        try:
            self._server = socketserver.ThreadingTCPServer((_LOOPBACK, port), Connection)
        except (OSError, OverflowError) as error:
            raise InputError(f"cannot listen on port {port}: {error}") from error
        self._server.daemon_threads = True

    @property
    def resource(self) -> str:
        """The VISA address."""
        return f"TCPIP::{_LOOPBACK}::{self._server.server_address[1]}::SOCKET"

    def __enter__(self) -> Self:
        import_all("benchctl.simulator.devices")  # now, and not while a client waits for a reply
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()
        for client in list(self._clients):
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def _converse(self, client: socket.socket) -> None:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._clients.add(client)
        late = b""
        try:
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
                        held = bool(reply) and faults.strikes("late-reply")
                    due, late = (late, reply) if held else (late + reply, b"")
                    client.sendall(due)
        finally:
            self._clients.discard(client)
