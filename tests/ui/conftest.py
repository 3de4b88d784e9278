import http.client
import json
import time
from dataclasses import dataclass
from urllib.parse import urlsplit

import pytest
from support.console import chromium

from benchctl.ui.server import serving


@dataclass
class Reply:
    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Client:
    """Speaks to a console as its page does, or as a stranger might."""

    def __init__(self, address):
        self.address, parts = address, urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def send(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        headers = {key.replace("_", "-"): value for key, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, headers)
        with connection.getresponse() as response:
            reply = Reply(response.status, dict(response.headers), response.read())
        connection.close()
        return reply

    def attempt(self, name, /, **asked):
        return self.send(f"/{self.token}/call/{name}", json.dumps(asked))

    def call(self, name, /, **asked):
        reply = self.attempt(name, **asked)
        assert reply.status == 200, reply.body
        return reply.json

    def wait(self, test):
        """The bench's state, once ``test`` is true of it."""
        state, end = {"version": -1}, time.monotonic() + 60
        while state["version"] < 0 or not test(state):
            assert time.monotonic() < end, state
            assert state.get("ending") != "failed", state["reason"]
            state = self.send(f"/{self.token}/activity?seen={state['version']}").json
        return state

    def prompt(self):
        return self.wait(lambda state: state.get("prompt"))["prompt"]

    def answer(self, answer="continue"):
        """Answer the next prompt, and return it."""
        prompt = self.prompt()
        self.call("bench/answer", prompt=prompt["id"], answer=answer)
        return prompt


@pytest.fixture
def client(tmp_path, monkeypatch, no_plots):
    """A console in the folder ``lab``, so that the test's own folder is outside it."""
    (tmp_path / "lab").mkdir()
    monkeypatch.chdir(tmp_path / "lab")
    with serving() as address:
        yield Client(address)


@pytest.fixture
def setup():
    """What the Bench screen sends for a short dry run."""
    samples = [{"name": "abs", "like": "abs", "thickness": "9.626 mm ± 0.005 mm"}]
    changes = {"sweep.points": "41"}
    return {"sequence": "trl-wr90", "dry_run": True, "changes": changes, "samples": samples}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(client, browser):
    """A test that uses it also fails on a script error or an outside request."""
    context, asked, errors = browser.new_context(viewport={"width": 1366, "height": 768}), [], []
    context.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
    context.on("weberror", lambda error: errors.append(error.error))
    context.on("console", lambda said: "Security Policy" in said.text and errors.append(said.text))
    context.on("dialog", lambda dialog: errors.append(dialog.message))
    page = context.new_page()
    page.goto(client.address)
    yield page
    context.close()
    assert errors == []
    assert [url for url in asked if not url.startswith(f"http://127.0.0.1:{client.port}/")] == []
