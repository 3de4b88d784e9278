"""The console as a process, and what differs on Windows."""

import asyncio
import os
import queue
import signal
import subprocess
import sys
import threading
import webbrowser
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from support.benches import AS_FOUND, calibrated, left_as_found

from benchctl.cli.commands.ui import launch
from benchctl.ui import app, memory


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM that can be caught")
def test_sigterm_puts_the_analyser_back(client):
    Path("one.yaml").write_text(AS_FOUND, encoding="utf-8")
    setup = {"sequence": "one.yaml", "bench": "znb", "dry_run": False, "changes": {}}
    setup["samples"] = [{"name": "x", "like": "x", "thickness": "5 mm"}]
    command = [sys.executable, "-m", "benchctl", "ui", "--no-browser"]
    with (
        calibrated("znb", awkward=True) as server,
        left_as_found(server),
        subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process,
    ):
        try:
            page = type(client)(process.stdout.readline().strip())
            page.call("bench/run", **setup, address=server.resource)
            page.prompt()
            process.send_signal(signal.SIGTERM)
            process.wait(60)
        finally:
            process.kill()
    assert process.returncode == 130


def test_an_upload_never_lies_in_a_private_folder(client, monkeypatch):
    """On Windows it would stay private to one account when it is moved out."""
    modes, mkdir = [], os.mkdir

    def noting(path, mode=0o777):
        modes.append(mode)
        mkdir(path, mode)

    monkeypatch.setattr(os, "mkdir", noting)
    kept = client.send(f"/{client.token}/upload?name=a.s2p", "data").json["file"]
    assert set(modes) == {0o777}
    assert sorted(Path().rglob("*")) == [Path(kept).parent, Path(kept)]


def test_the_server_does_not_use_the_proactor_loop(client, monkeypatch):
    """That loop stops accepting for good if one client goes away while it is being accepted."""
    loops, reply = [], app._json

    def noting(content):
        loops.append(asyncio.get_running_loop())
        return reply(content)

    monkeypatch.setattr(app, "_json", noting)
    client.send(f"/{client.token}/activity")
    assert isinstance(loops[0], asyncio.SelectorEventLoop)


def test_the_launcher_needs_no_terminal_starts_once_and_quits_from_the_page(
    client, tmp_path, monkeypatch
):
    opened = queue.Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    for name, value in (("argv", ["benchctl-console"]), ("stdout", None), ("stderr", None)):
        monkeypatch.setattr(sys, name, value)
    (first := threading.Thread(target=launch, daemon=True)).start()
    page = type(client)(opened.get(timeout=60))
    try:
        assert Path(page.call("about")["folder"]) == (tmp_path / "benchctl").resolve()
        launch()
        assert opened.get_nowait() == page.address
    finally:
        page.call("quit")
        first.join(60)
    assert not first.is_alive()

    (tmp_path / "file").touch()
    sys.argv.append(str(tmp_path / "file"))
    launch()
    log = Path(url2pathname(urlsplit(opened.get_nowait()).path))
    assert log.read_text(encoding="utf-8").startswith("The console could not work in")


def test_a_damaged_memory_is_put_aside(client):
    client.call("remember", name="about", state={"operator": "µ"})
    assert client.call("about")["memory"] == {"about": {"operator": "µ"}}
    Path(memory.FILE).write_text('{"about": {"oper', encoding="utf-8")
    assert client.call("about")["memory"] == {}
    assert [one.read_text(encoding="utf-8") for one in Path().iterdir()] == ['{"about": {"oper']
