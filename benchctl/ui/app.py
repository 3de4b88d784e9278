"""The routes: the page, its scripts, its calls, uploads and downloads."""

import asyncio
import inspect
import mimetypes
import time
from collections.abc import AsyncIterator, Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, get_args
from urllib.parse import quote

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from benchctl.errors import BenchctlError, InputError
from benchctl.files.reading import LARGEST_FILE
from benchctl.registry import import_all
from benchctl.report.data import json_text
from benchctl.spec.document import LARGEST_FILE as LARGEST_CALL
from benchctl.ui.console import CALLS, Console
from benchctl.ui.folder import OutsideError
from benchctl.ui.guard import Guard
from benchctl.ui.shelf import Download, GoneError

_STATIC = Path(__file__).with_name("static")
_LONGEST_WAIT, _GLANCE = 10.0, 0.02
"""Seconds for which a page's question about the bench waits for news, and between looks."""


class TooLargeError(InputError):
    """A request's body is over its limit."""


_EXPECTED = (BenchctlError, OSError, ValidationError, ClientDisconnect)
_STATUSES: dict[type, int] = {OutsideError: 403, GoneError: 409, TooLargeError: 413}


def application(console: Console, token: str, port: int, closing: Callable[[], bool]) -> ASGIApp:
    import_all("benchctl.ui.screens")
    # Windows takes these from its registry, where other programs often make them plain text.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    page = (_STATIC / "index.html").read_text(encoding="utf-8").replace("{root}", f"/{token}")
    routes = [
        Route("/call/{name:path}", _call, methods=["POST"]),
        Route("/upload", _upload, methods=["POST"]),
        Route("/download/{outcome}.{kind}", _download),
        Route("/activity", _activity),
        Route("/plotly.js", _plotly_script),
        Mount("/static", StaticFiles(directory=_STATIC)),
    ]
    app = Starlette(
        routes=[Route("/", lambda _: HTMLResponse(page)), Mount(f"/{token}", routes=routes)],
        exception_handlers=dict.fromkeys(_EXPECTED, _refusal),
    )
    app.state.console, app.state.closing = console, closing
    return Guard(app, token, port)


async def _call(request: Request) -> Response:
    if (function := CALLS.get(request.path_params["name"])) is None:
        raise HTTPException(404)
    body = b"".join([chunk async for chunk in _at_most(request, LARGEST_CALL, "the request")])
    asked = inspect.get_annotations(function)["asked"].model_validate_json(body)
    console: Console = request.app.state.console
    with console.folder.confined():
        return await run_in_threadpool(lambda: _json(function(console, asked)))


async def _upload(request: Request) -> Response:
    """The body is the file. It gets its name only when all of it has come.

    One that was dropped on a ``prompt`` goes to the folder that the run is watching.
    """
    folder, name = request.app.state.console.folder, request.query_params.get("name", "")
    for_prompt = "prompt" in request.query_params
    wanted = folder.upload_path(name)
    if for_prompt:
        wanted = folder.inbox(request.app.state.console.activity.state) / wanted.name
    with folder.arriving() as arrived:
        with arrived.open("wb") as file:
            async for chunk in _at_most(request, LARGEST_FILE, name):
                file.write(chunk)
        wanted.parent.mkdir(exist_ok=True)
        kept = await run_in_threadpool(folder.keep, arrived, wanted, not for_prompt)
    return _json({"file": kept.as_posix()})


def _download(request: Request) -> Response:
    outcome, kind = request.path_params["outcome"], request.path_params["kind"]
    if kind not in get_args(Download):
        raise HTTPException(404)
    console: Console = request.app.state.console
    about = console.memory.recall(console.folder).get("about", {})
    name, content = console.shelf.download(outcome, kind, about)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
    return Response(content, headers=headers, media_type="application/octet-stream")


async def _activity(request: Request) -> Response:
    """The bench's state, as soon as it is not the version that the page has ``seen``."""
    activity, seen = request.app.state.console.activity, request.query_params.get("seen")
    end = time.monotonic() + _LONGEST_WAIT
    while str(activity.state["version"]) == seen and time.monotonic() < end:
        if request.app.state.closing():
            break
        await asyncio.sleep(_GLANCE)
    return _json(activity.state)


async def _at_most(request: Request, limit: int, name: str) -> AsyncIterator[bytes]:
    refusal = TooLargeError(f"{name} is larger than the limit of {limit / 1e6:g} MB")
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    async for chunk in request.stream():
        if (limit := limit - len(chunk)) < 0:
            raise refusal
        yield chunk


def _refusal(request: Request, error: Exception) -> Response:
    return _json({"error": str(error)}, _STATUSES.get(type(error), 400))


def _json(content: Any, status: int = 200) -> Response:
    headers = {"Cache-Control": "no-store"}
    return Response(json_text(content), status, headers, media_type="application/json")


def _plotly_script(request: Request) -> Response:
    """It comes in Plotly's wheel. The Python package itself is not loaded."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise InputError("the package plotly is missing; install benchctl again")
    script = Path(package.origin).with_name("package_data") / "plotly.min.js"
    return FileResponse(script, headers={"Cache-Control": "private, max-age=86400"})
