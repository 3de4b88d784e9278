"""The console as a process, and what differs on Windows."""

import asyncio
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.benches import AS_FOUND, calibrated, left_as_found

from benchctl.ui import app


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
