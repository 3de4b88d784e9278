"""A bad day ends in the right answer, or in a clear error from which resume reaches it."""

import errno
import json
import os
import random
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from support import bad_days
from support.benches import SMALL, Scripted, device, left_as_found, record, resumed, snapshot
from support.truth import held

import benchctl
from benchctl import Answer
from benchctl.engine.acquire import acquire
from benchctl.engine.connection import Connection
from benchctl.engine.job import prepare
from benchctl.engine.operator import WallClock
from benchctl.instruments.link import VisaLink
from benchctl.session.reader import Session

pytestmark = pytest.mark.usefixtures("no_plots")
OVERHEAD = "benchctl.instruments.waiting._OVERHEAD"
QUICK = {"bench__timeout": "0.5 s"}


@pytest.mark.parametrize("case", random.Random(1).sample(bad_days.cases(), 16), ids=str)
def test_a_seeded_share_of_every_fault_at_every_step(quick_time_outs, tmp_path, case):
    expected = {1: "recovered", 3: "resumed"}[case.times]
    assert bad_days.endure(case, tmp_path / "s") == (
        "resumed" if case.kind == "wrong-standard" else expected
    )


@pytest.mark.parametrize("bench", bad_days.FURTHER_MODELS)
def test_a_fault_that_outlasts_the_retries_on_each_further_model(tmp_path, bench):
    assert bad_days.endure(bad_days.Case(bench, "queued-error", 3, 3), tmp_path / "s") == "resumed"


@pytest.mark.parametrize("model", bad_days.FURTHER_MODELS)
def test_every_kind_of_fault_in_turn_on_each_further_model(quick_time_outs, model):
    kinds = [*bad_days.SWEEP_FAULTS, "zero-data"]
    faults = [f"{kind}@{sweep}" for sweep, kind in enumerate(kinds, 1)]
    with benchctl.simulate(model, dut=device(), noise=False, awkward=True, faults=faults) as server:
        with left_as_found(server), mock.patch.object(WallClock, "sleep"), mock.patch(OVERHEAD, 0):
            session = record(server, model, bench__retries=len(kinds), bench__timeout="0.3 s")
        assert server.instrument.faults.struck == kinds
    np.testing.assert_allclose(session.capture("1/x-1").s, device().s, atol=1e-11)


@pytest.mark.parametrize("seed", range(2))
def test_a_hard_kill(tmp_path, seed):
    assert bad_days.kill_and_resume(seed, tmp_path) in ("resumed", "run again", "had finished")


@pytest.mark.parametrize("model", ["e8364b", "zva", "e5071c", "fieldfox"])
@pytest.mark.parametrize("kind", bad_days.LINK_FAULTS)
def test_a_fault_at_any_message_leaves_the_data_and_the_analyser_right(model, kind):
    faults = [{"kind": kind, "message": random.Random(model + kind).randrange(1, 120)}]
    with benchctl.simulate(model, dut=device(), noise=False, awkward=True, faults=faults) as server:
        with left_as_found(server):
            session = record(server, model, **QUICK)
        assert server.instrument.faults.struck == [kind]
    np.testing.assert_allclose(session.capture("1/x-1").s, device().s, atol=1e-14)


def test_ctrl_c_in_mid_block_restores_the_analyser_over_a_fresh_link(cli, monkeypatch):
    read, count = VisaLink.read_bytes, iter(range(99))

    def interrupted(link, size):
        if next(count) == 7:
            raise KeyboardInterrupt
        return read(link, size)

    monkeypatch.setattr(VisaLink, "read_bytes", interrupted)
    with benchctl.simulate("znb", dut=device(51, 9, 10), awkward=True) as server:
        keys = [f"bench.address={server.resource}", "sweep={}"]
        with left_as_found(server):
            ran = cli("run", "sample-insert", "-y", "--out", "s", *(f"--set={k}" for k in keys))
    assert (ran.status, "benchctl resume s" in ran.err) == (130, True)


def test_a_dead_link_lists_what_could_not_be_restored_and_resume_restores_it(quick_time_outs):
    with benchctl.simulate("e8364c", dut=device(), noise=False, awkward=True) as server:
        before, faults = snapshot(server), server.instrument.faults
        faults.strikes, alive = (lambda kind: dead and kind == "dropped-link"), faults.strikes
        dead = []
        operator = Scripted([lambda: dead.append(True)])
        with pytest.raises(benchctl.InstrumentError, match=r"2 attempts\)\n.*benchctl resume s"):
            record(server, "e8364c", operator, bench__retries=1, **QUICK)
        assert operator.heard("could not be put back")
        assert operator.heard("SENS1:SWE:TYPE CW; ")
        faults.strikes = alive
        resumed(Path("s"))
        np.testing.assert_equal(snapshot(server), before)


@pytest.mark.parametrize("model", ["znb", "e5071c", "fieldfox"])
def test_resume_restores_the_analyser_even_when_nothing_is_left_to_measure(monkeypatch, model):
    with benchctl.simulate(model, dut=device(), awkward=True) as server, left_as_found(server):
        with monkeypatch.context() as killed:
            killed.setattr(Connection, "hand_back", lambda connection: None)
            record(server, model)
        assert server.instrument.state.data_format == "64"
        resumed(Path("s"))
    assert Session(Path("s")).events[-1]["event"] == "restored"


def test_a_command_that_the_firmware_lacks_is_not_blamed_on_the_link():
    Path("mine.yaml").write_text("extends: e8364b\ncommands: {read_axis: 'CALC1:X?'}", "utf-8")
    with (
        benchctl.simulate("e8364b") as server,
        pytest.raises(benchctl.InstrumentError, match=r"CALC1:X\?.*-113"),
    ):
        record(server, "e8364b", bench__model=str(Path("mine.yaml").resolve()), **QUICK)


def test_a_full_disk_is_a_clear_error_and_resume_finishes(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    operator = Scripted([None, None, lambda: monkeypatch.setattr(os, "fsync", full)])
    sync, job = os.fsync, prepare("trl-wr90", None, True, SMALL)
    with pytest.raises(benchctl.SessionError, match=r"line\.s2p: No space left.*\n.*resume"):
        acquire(job, tmp_path / "s", operator)
    monkeypatch.setattr(os, "fsync", sync)
    with (tmp_path / "s/events.jsonl").open("a", encoding="utf-8") as events:
        events.write('{"event": "capt')
    again = Scripted()
    assert held(resumed(tmp_path / "s", again)["abs"])
    assert again.asked[0].startswith("LINE")


def test_a_bad_checksum_stops_replay_and_resume_measures_that_capture_again(dry_run):
    folder = dry_run("trl-wr90", SMALL).session
    next(folder.glob("captures/*abs-2.s2p")).write_bytes(b"")
    with pytest.raises(benchctl.SessionError, match=r"abs-2\.s2p does not match.*resume"):
        benchctl.replay(folder)
    result = resumed(folder, operator := Scripted())["abs"]
    assert result.summary["eps_real"] == pytest.approx(2.325, rel=2e-3)
    assert [text[:16] for text in operator.asked] == ["Put sample 'abs'"]
    assert operator.heard("calibration's age is 1 min")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"identity": "Agilent Technologies,E8364C,OTHER,A.09"}, "were made with"),
        ({"settings": {"if_bandwidth": 110}}, "if_bandwidth is 150 Hz, not 110 Hz"),
    ],
)
def test_resume_insists_on_the_same_instrument_and_settings(dry_run, tmp_path, change, words):
    with pytest.raises(benchctl.StoppedError):
        dry_run("trl-wr90", SMALL, operator=Scripted([None, Answer.STOP]))
    path = tmp_path / "session-0/session.json"
    manifest = json.loads(path.read_text(encoding="utf-8"))
    recorded = manifest["instrument"]
    recorded |= change | {"settings": recorded["settings"] | change.get("settings", {})}
    path.write_text(json.dumps(manifest), encoding="utf-8")
    with pytest.raises(benchctl.InstrumentError, match=words):
        resumed(path.parent)


def test_resume_finds_a_moved_analyser_and_sets_the_recorded_sweep():
    with benchctl.simulate("zva", dut=device()) as server, pytest.raises(benchctl.StoppedError):
        record(server, "zva", Scripted([Answer.STOP]))
    with benchctl.simulate("zva", dut=device(), noise=False) as server:
        server.instrument.execute("SENS:SWE:POIN 7;:SENS:BAND 10")
        resumed(Path("s"), overrides={"bench.address": server.resource})
    np.testing.assert_allclose(Session(Path("s")).capture("1/x-1").s, device().s, atol=1e-14)


def test_resume_repeats_no_wait_and_changes_nothing_when_all_is_done(cli):
    steps = "steps=[calibrate: analyser, wait: 2 h, measure: sample]"
    arguments = ["--dry-run", "--out", "s", "--set", steps, "--set", "sweep.points=41"]
    assert cli("run", "sample-insert", *arguments, typed="s\n").status == 130
    first = cli("resume", "s", "--yes", "--json")
    assert first.json["duration_s"] < 7300
    events = Path("s/events.jsonl").read_bytes()
    again = cli("resume", "s", "--json")
    assert (again.json, Path("s/events.jsonl").read_bytes()) == (first.json, events)
    assert cli("resume", "s", "--set", "sweep.points=3").status == 2


def test_two_runs_cannot_share_a_folder(dry_run, tmp_path):
    def intrude():
        with pytest.raises(benchctl.SessionError, match="in use by another run"):
            resumed(tmp_path / "session-0")
        with pytest.raises(benchctl.SessionError, match="already exists"):
            benchctl.run("trl-wr90", dry_run=True, out=tmp_path / "session-0")
        return Answer.STOP

    with pytest.raises(benchctl.StoppedError):
        dry_run("trl-wr90", operator=Scripted([intrude]))
