"""A simulated analyser's raw SCPI socket, on loopback only."""

import socket
import socketserver
import threading
from contextlib import suppress
from typing import Self

from benchctl.errors import InputError
from benchctl.simulator.instrument import Instrument

_LOOPBACK = "127.0.0.1"
_LONGEST_LINE = 1 << 20


class Server:
    """Serves from a background thread while it is used as a context manager."""

    def __init__(self, instrument: Instrument, port: int = 0) -> None:
        self.instrument = instrument
        one_at_a_time = threading.Lock()

        class Connection(socketserver.StreamRequestHandler):
            def handle(self) -> None:
                self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                with suppress(OSError):
                    while line := self.rfile.readline(_LONGEST_LINE):
                        with one_at_a_time:
                            reply = instrument.execute(line.decode("latin-1").strip())
                        if reply is not None:
                            self.wfile.write(reply)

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
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()
