"""Each guard refuses."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support.examples import write_holder

from benchctl.files.reading import LARGEST_FILE
from benchctl.ui import memory
from benchctl.ui.console import CALLS

GEOMETRY = {"fixture": "WR-90", "thickness": "9.626 mm"}


def link(name, target):
    try:
        Path(name).symlink_to(target)
    except OSError:
        pytest.skip("this account cannot make links")
    if not Path(name).is_symlink():
        pytest.skip("Wine reports success, but makes no link")


def test_every_route_needs_the_token(client):
    routes = ["static/js/main.js", "plotly.js", "activity"]
    for route in routes:
        assert client.send(f"/{client.token}/{route}").status == 200
    assert client.send(f"/?token={client.token}").status == 200
    near = client.token[:-1]
    refused = ["/", "/?token=", f"/?token={near}", "/?token=%C3%A9"]
    refused += [f"{start}/{route}" for route in routes for start in ("", f"/{near}")]
    for path in refused:
        reply = client.send(path)
        assert (reply.status, near.encode() in reply.body) == (403, False), path
    for name in CALLS:
        assert client.send(f"/call/{name}", "{}").status == 403
        path = f"/{client.token}/call/{name}"
        assert client.send(path, "{}", Origin="http://127.0.0.1:1").status == 403
        assert client.send(path, "{}", Host="127.0.0.1:1").status == 403
        assert client.send(path).status == 405
    assert client.send("/upload?name=a.s2p", "data").status == 403
    assert list(Path().iterdir()) == []


def test_another_host_or_origin_is_refused_even_with_the_token(client):
    path, port = f"/{client.token}/call/about", client.port
    for host in (f"127.0.0.1:{port}", f"localhost:{port}"):
        assert client.send(path, "{}", Host=host, Origin=f"http://{host}").status == 200
    for host in (f"example.org:{port}", f"localhost.example.org:{port}", "127.0.0.1:1"):
        assert client.send(path, "{}", Host=host).status == 403
    for origin in ("http://example.org", "null", "http://127.0.0.1:1"):
        assert client.send(path, "{}", Origin=origin).status == 403


def test_the_page_may_load_only_its_own_files(client):
    headers = client.send(f"/?token={client.token}").headers
    assert headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
    assert headers["referrer-policy"] == "no-referrer"


def test_a_port_that_is_taken_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = cli("ui", "--no-browser", "--port", taken.getsockname()[1])
    assert (ran.status, "--port" in ran.err) == (2, True)


def test_a_path_outside_the_folder_is_refused_by_every_call(client, setup, tmp_path):
    write_holder(tmp_path)
    write_holder(Path())
    for name in ("../sample.s2p", str(tmp_path / "sample.s2p"), "a/../../sample.s2p", "C:x.s2p"):
        with_empty = {"file": "sample.s2p", "settings": GEOMETRY | {"empty": name}}
        with_floor = {"file": "sample.s2p", "settings": {"shielding": True, "floor": name}}
        with_thru = {"file": "sample.s2p", "settings": {}, "technique": "deembed"}
        with_thru["others"] = [{"file": name, "role": "thru"}]
        attempts = [
            client.attempt("files/propose", files=[name]),
            client.attempt("files/propose", files=["sample.s2p"], beside=["probe", name]),
            client.attempt("files/extract", samples=[with_floor]),
            client.attempt("files/extract", samples=[with_thru]),
            client.attempt("bench/save", **setup | {"sequence": name}, name="mine"),
            client.attempt("sessions/title", session=name, title="mine"),
            client.attempt("files/contents", file=name, settings={}),
            client.attempt("files/extract", samples=[{"file": name, "settings": GEOMETRY}]),
            client.attempt("files/extract", samples=[with_empty]),
            client.attempt("bench/sequence", sequence=name),
            *(
                client.attempt(f"bench/{job}", **setup | {key: name})
                for job in ("check", "run", "watch", "doctor")
                for key in ("sequence", "bench")
            ),
            client.attempt("bench/check", **setup, calibration=name),
            client.attempt("bench/run", **setup, calibration=name),
            client.attempt("bench/resume", session=name),
            client.attempt("sessions/open", session=name),
            client.attempt("sessions/replay", session=name, changes={}),
            client.attempt("sessions/capture", session=name, key="0/thru"),
            client.attempt("sessions/compare", sessions=[name]),
        ]
        assert [one.status for one in attempts] == [403] * len(attempts)
    assert client.send(f"/{client.token}/static/../app.py").status == 404
    assert client.send(f"/{client.token}/upload?name=../../out.s2p", "data").status == 403
    assert not (tmp_path / "out.s2p").exists()
    assert client.call("bench/save", **setup, name="../../out") == {"sequence": "out.yaml"}
    hidden = with_thru | {"others": [], "settings": {"thru": "../sample.s2p"}}
    (mistake,) = client.call("files/extract", samples=[hidden])["samples"][0]["mistakes"]
    assert "there is no setting 'thru'" in mistake["message"]


def test_a_link_does_not_lead_out(client, setup, tmp_path):
    write_holder(tmp_path)
    link("linked.s2p", tmp_path / "sample.s2p")
    for name in ("uploads", "sessions", "examples"):
        link(name, tmp_path)
    link(memory.FILE, tmp_path / "sample.s2p")
    before = set(tmp_path.iterdir())
    assert client.attempt("remember", name="files", state={}).status == 403
    assert client.call("listing")["files"] == []
    assert client.attempt("files/contents", file="linked.s2p", settings={}).status == 403
    assert client.send(f"/{client.token}/upload?name=new.s2p", "data").status == 403
    assert client.attempt("bench/run", **setup).status == 403
    assert client.attempt("files/examples").status == 403
    assert set(tmp_path.iterdir()) == before


def test_a_file_in_the_folder_cannot_name_one_outside(client, setup, tmp_path):
    (tmp_path / "driver.yaml").write_text("extends: e8364c\n", encoding="utf-8")
    Path("driver.yaml").write_text("extends: e8364c\n", encoding="utf-8")
    Path("far.yaml").write_text("model: ../driver.yaml\n", encoding="utf-8")
    Path("near.yaml").write_text("model: driver.yaml\n", encoding="utf-8")
    assert client.call("bench/check", **setup, bench="near.yaml")["mistakes"] == []
    (mistake,) = client.call("bench/check", **setup, bench="far.yaml")["mistakes"]
    assert "is outside the folder" in mistake["message"]
    client.call("bench/doctor", **setup, bench="far.yaml")  # on the bench's own thread
    assert "is outside the folder" in client.wait(lambda state: not state["running"])["reason"]


def test_a_page_cannot_choose_the_visa_library_or_the_power_ceiling(client, setup):
    for key in ("bench.backend", " bench.power_ceiling"):
        reply = client.attempt("bench/run", **setup | {"changes": {key: "1"}})
        assert (reply.status, "edit its file" in reply.json["error"]) == (400, True)


def test_an_oversized_upload_is_refused_and_leaves_nothing(client, monkeypatch):
    path = f"/{client.token}/upload?name=big.s2p"
    declared = client.send(path, b"", Content_Length=str(LARGEST_FILE + 1))
    assert declared.status == 413
    assert declared.json["error"] == "big.s2p is larger than the limit of 200 MB"
    monkeypatch.setattr("benchctl.ui.app.LARGEST_FILE", 1000)
    assert client.send(path, iter([b"x" * 1001])).status == 413  # with no length declared
    assert client.send(f"/{client.token}/call/about", b"", Content_Length="2000000").status == 413
    assert list(Path().iterdir()) == []


def test_an_upload_replaces_nothing_and_has_a_name_that_windows_allows(client):
    def upload(name, content):
        return client.send(f"/{client.token}/upload?name={name}", content).json["file"]

    names = [upload("a.s2p", content) for content in ("one", "two", "one")]
    assert names == ["uploads/a.s2p", "uploads/a-2.s2p", "uploads/a.s2p"]
    assert Path("uploads/a.s2p").read_bytes() == b"one"
    assert upload("%3Cb%3E:x.s2p", "one") == "uploads/_b__x.s2p"
    assert upload("nul.s2p", "one") == "uploads/_nul.s2p"


def test_a_malformed_call_is_an_error_not_a_crash(client):
    assert client.send(f"/{client.token}/call/files/extract", "{").status == 400
    assert client.attempt("files/extract", samples=3).status == 400
    assert client.attempt("no/such").status == 404


def test_no_other_command_loads_the_web_libraries():
    program = (
        "import sys, benchctl, benchctl.registry as r; r.import_all('benchctl.cli.commands');"
        "[getattr(benchctl, name) for name in benchctl.__all__];"
        "print(*{'starlette', 'uvicorn', 'plotly', 'benchctl.ui'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
