"""A raw socket on loopback only, for a simulated analyser or temperature controller."""

import socket
import socketserver
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from benchctl.errors import InputError

_LOOPBACK = "127.0.0.1"


class Listener(socketserver.ThreadingTCPServer):
    """Calls ``converse`` in a thread for each client, between ``start`` and ``stop``."""

    daemon_threads = True

    def __init__(self, converse: Callable[[socket.socket], None], port: int = 0) -> None:
        self._converse, self._clients = converse, set[socket.socket]()
        try:
            super().__init__((_LOOPBACK, port), socketserver.BaseRequestHandler)
        except (OSError, OverflowError) as error:
            raise InputError(f"cannot listen on port {port}: {error}") from error
        self.resource = f"TCPIP::{_LOOPBACK}::{self.server_address[1]}::SOCKET"

    def start(self) -> None:
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self) -> None:
        self.shutdown()
        self.server_close()
        for client in list(self._clients):
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def finish_request(self, request: Any, client_address: Any) -> None:
        self._clients.add(request)
        with suppress(OSError):
            request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._converse(request)
        self._clients.discard(request)


def answer(client: socket.socket, reply: bytes) -> None:
    """With no reply, acknowledge at once: the client holds its next message back until then."""
    if reply:
        client.sendall(reply)
    elif sys.platform == "linux":
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
