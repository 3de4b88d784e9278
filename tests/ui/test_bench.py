"""A run belongs to the server."""

import shlex
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import benchctl
from benchctl.api.interactive.editing import Row, as_overrides, sample_changes
from benchctl.session.reader import Session
from benchctl.ui import commands
from benchctl.ui.server import serving


def ended(client):
    return client.wait(lambda state: not state["running"])


def captured(state):
    return [stage["name"] for stage in state["stages"] if stage["take"]]


def test_a_prompt_takes_one_answer_however_many_tabs_send_one(client, setup):
    client.call("bench/run", **setup)
    first = {"prompt": client.prompt()["id"], "answer": "continue"}
    assert client.attempt("bench/answer", **first | {"answer": "redo"}).status == 400
    with ThreadPoolExecutor(4) as tabs:
        replies = tabs.map(lambda _: client.attempt("bench/answer", **first).status, range(4))
    assert sorted(replies) == [200, 409, 409, 409]
    assert client.prompt()["connection"]["device"] == "Reflect"
    assert client.attempt("bench/answer", **first).status == 409
    assert captured(client.wait(lambda state: True)) == ["thru"]
    for job in ("run", "watch", "doctor"):
        assert "in use" in client.attempt(f"bench/{job}", **setup).json["error"]
    assert "stopping" not in client.call("bench/stop", id="an earlier run's")


def test_a_wrong_standard_is_shown_at_its_capture_until_it_is_redone(client, setup):
    benchctl.init(".", "trl-wr90")
    with Path("sequence.yaml").open("a", encoding="utf-8") as file:
        file.write("  analyser: {faults: [wrong-standard@3]}\n")
    client.call("bench/run", **setup | {"sequence": "sequence.yaml"})
    for _ in range(3):
        client.answer()
    state = client.wait(lambda state: state.get("prompt"))
    assert state["prompt"]["answers"] == ["continue", "redo", "all", "stop"]
    codes = [[one["code"] for one in stage["findings"]] for stage in state["stages"][:3]]
    assert codes == [[], [], ["wrong-standard"]]
    client.answer("redo")
    assert client.answer()["text"].startswith("LINE")
    state = client.wait(lambda state: state.get("prompt"))
    assert (state["latest"], state["stages"][2]["findings"]) == ("0/line", [])


def test_a_message_has_no_picture_of_the_next_connection(client, setup):
    samples = [{"name": "ptfe", "like": "ptfe", "thickness": "5 mm"}]
    client.call("bench/run", **setup | {"sequence": "trl-wband", "samples": samples, "changes": {}})
    pictured = [(client.answer()["connection"] or {}).get("device") for _ in range(5)]
    assert pictured == ["Thru", "Plate", "Thru", None, "Holder"]


def test_a_slow_sweep_can_be_stopped_and_the_analyser_is_put_back(client, setup):
    setup["changes"] |= {"simulate.analyser.pace": "100"}
    job = client.call("bench/run", **setup)
    client.answer()
    client.wait(lambda state: state.get("progress"))
    client.call("bench/stop", id=job["id"])
    state = ended(client)
    assert (state["ending"], captured(state)) == ("stopped", [])
    assert Session(Path(state["session"])).events[-1]["event"] == "restored"


def test_ending_the_console_stops_the_run_and_keeps_it(client, setup):
    with serving() as address:
        other = type(client)(address)
        session = other.call("bench/run", **setup)["session"]
        other.answer()
        other.prompt()
    events = [event["event"] for event in Session(Path(session)).events]
    assert events == ["started", "capture", "stopped", "restored"]
    (row,) = client.call("sessions/list")["sessions"]
    assert (row["captured"], row["planned"], row["complete"]) == (1, 6, False)


def test_a_real_bench_is_reached_at_the_address_that_is_typed(client, setup):
    setup |= {"dry_run": False}
    assert client.call("bench/check", **setup)["mistakes"][0]["field"] == "bench.address"
    with benchctl.simulate("e8364c") as analyser:
        client.call("bench/doctor", **setup, address=analyser.resource)
        state = ended(client)
    assert (state["simulated"], state["examination"]["passed"]) == (False, True)


def test_the_live_trace_reads_as_the_command_does(client, setup, cli):
    job = client.call("bench/watch", **setup)
    level = client.wait(lambda state: state.get("sweeps"))["level"]
    client.call("bench/stop", id=job["id"])
    assert ended(client)["ending"] == "stopped"
    (printed,) = cli("watch", "trl-wr90", "--dry-run", "--json").json["sweeps"]
    assert level["mean_db"] == pytest.approx(printed["mean_db"], abs=0.05)


def test_a_session_with_the_wrong_holder_is_mended_by_its_proposal(client):
    wrong = {"samples.abs.thickness": "3 mm", "simulate.samples.abs.holder": "10.6 mm"}
    benchctl.run("trl-wr90", dry_run=True, overrides=wrong | {"sweep.points": 101}, out="s")

    def replayed(changes):
        return client.call("sessions/replay", session="s", changes=changes)["outcome"]["results"][0]

    first = replayed({})
    changes = first["proposals"][0]["overrides"]
    assert float(changes["fixture.holder"].split()[0]) == pytest.approx(10.6, abs=0.1)
    assert first["trust"] != "sound" == replayed(changes)["trust"]


def test_a_mistake_in_the_set_up_names_its_field(client, setup):
    def field(**changes):
        return client.call("bench/check", **setup | changes)["mistakes"][0]["field"]

    (row,) = setup["samples"]
    assert field(changes={"sweep.stop": "70 GHz"}) == "sweep.stop"
    assert field(changes={"sweep.start": "20 GHz"}) == "sweep.stop"
    assert field(samples=[row | {"thickness": "2 kg"}]) == "samples.abs.thickness"
    assert field(samples=[row | {"name": "b", "thickness": ""}]) == "samples.b.thickness"
    assert field(samples=[row, row]) == "samples"


def test_edited_samples_are_in_the_command(client, setup, cli, monkeypatch):
    monkeypatch.setattr(commands, "_WINDOWS", False)
    names = {"null": "3 mm", 'lot 7.2, "b": {x}': "4 mm"}
    rows = [{"name": name, "like": "abs", "thickness": size} for name, size in names.items()]
    command = client.call("bench/check", **setup | {"samples": rows})["command"]
    results = cli(*shlex.split(command)[1:], "--yes", "--json").json["results"]
    assert [one["name"] for one in results] == list(names)
    assert [one["summary"]["eps_real"] for one in results] == pytest.approx([2.325] * 2, rel=0.03)


def test_a_sample_can_be_added_to_every_shipped_sequence():
    for name in benchctl.catalogue("sequences")["sequences"]:
        sequence = benchctl.check(name).sequence
        for like in sequence.samples:
            thickness = sequence.settings().get(f"samples.{like}.thickness", "")
            rows = [Row(like, like, thickness), Row("another", like, thickness)]
            edited = benchctl.check(name, None, as_overrides(sample_changes(name, rows))).sequence
            measured = [one for step in edited.steps for one in step.simulated_samples()]
            assert {like, "another"} == set(measured) == set(edited.simulate.samples), name


def test_standards_that_are_reused_are_checked_before_the_start_and_not_planned(client, setup):
    benchctl.run("trl-wr90", dry_run=True, overrides=setup["changes"], out="first")
    setup["calibration"] = "first"
    planned = client.call("bench/check", **setup)["stages"]
    assert [stage["name"] for stage in planned] == ["abs-1", "abs-2", "abs-3"]
    for change, reason in (
        ({"changes": {"sweep.points": "51"}}, "sweep.points was 41"),
        ({"dry_run": False}, "it is simulated"),
    ):
        (mistake,) = client.call("bench/check", **setup | change)["mistakes"]
        assert mistake["field"] == "calibration"
        assert reason in mistake["message"]


def test_stop_puts_the_controller_at_rest(client):
    control = "{model: lakeshore-336, lowest: 5 C, highest: 90 C, rest: 20 C}"
    Path("bath.yaml").write_text(f"model: e8364c\ntemperature: {control}", encoding="utf-8")
    changes = {"sweep.points": "21", "simulate.analyser.pace": "0.01"}
    rows = [{"name": "polymer", "like": "polymer", "thickness": "5 mm"}]
    asked = {"sequence": "heated-wr90", "bench": "bath.yaml", "changes": changes, "samples": rows}
    client.call("bench/run", dry_run=True, **asked)
    for _ in range(4):
        client.answer()
    state = client.wait(lambda state: "settling" in (state.get("progress") or {}).get("label", ""))
    client.call("bench/stop", id=state["id"])
    state = client.wait(lambda state: not state["running"])
    assert Session(Path(state["session"])).latest("set_point", "rested")["celsius"] == 20
    assert (state["ending"], "rest at 20 °C" in state["notices"][-2]) == ("stopped", True)


def test_a_folder_must_be_inside_the_consoles_own_except_in_a_dry_run(client, setup, tmp_path):
    setup["bench"] = "folder"
    client.call("bench/run", **setup | {"dry_run": False, "address": str(tmp_path)})
    while (state := client.send(f"/{client.token}/activity").json)["running"]:
        time.sleep(0.01)
    assert "outside the folder" in state["reason"]
    client.call("bench/run", **setup)
    client.answer()
    assert client.prompt()["connection"]["device"] == "Reflect"
    assert client.send(f"/{client.token}/upload?name=a.s2p&prompt", b"x").status == 400
