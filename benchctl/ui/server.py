"""Serving the console on loopback."""

import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn

from benchctl.errors import InputError
from benchctl.ui.app import application
from benchctl.ui.console import Console

_LOOPBACK = "127.0.0.1"


@contextmanager
def serving(port: int = 0, ended: threading.Event | None = None) -> Iterator[str]:
    """Serve the current folder, and give the address. At the end, any run is stopped and kept.

    ``ended`` is set when a page asks to quit.
    """
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError) as error:
        reason = getattr(error, "strerror", "no such port").partition(" (while")[0]
        raise InputError(f"--port {port}: {reason}. Leave it out, to take a free one.") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    console, closing = Console(ended=ended or threading.Event()), threading.Event()
    config = uvicorn.Config(
        application(console, token, port, closing.is_set),
        # Windows' default loop stops accepting if a client goes away while it is being accepted.
        loop="asyncio:SelectorEventLoop",
        log_config=None,
        access_log=False,  # it would hold the token
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=5,
    )
    server = uvicorn.Server(config)
    # Off the main thread, uvicorn leaves Ctrl-C and a closed terminal to the command line.
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    try:
        yield f"http://{_LOOPBACK}:{port}/?token={token}"
    finally:
        closing.set()
        server.should_exit = True
        console.activity.close()  # first, since Windows allows a closed terminal only 5 s
        thread.join()
        listener.close()
