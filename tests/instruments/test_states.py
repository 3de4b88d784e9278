"""The states in which an analyser may be found, and what a job makes of each."""

import json
import time
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
from support.benches import (
    Scripted,
    bench_keys,
    calibrated,
    captured,
    codes,
    device,
    left_as_found,
    record,
    resumed,
)

import benchctl
from benchctl import Answer
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.session.reader import Session

MAKES = ["e8364b", "e8364c", "zva", "znb"]
SHORTED = (
    "fixture: coax\nsamples: {x: {thickness: 5 mm}}\n"
    "steps: [calibrate: analyser, measure: {sample: x, shorted: true, repeats: 2}]"
)


def soon(condition):
    """Going to local has no reply, so the server may not have read it yet."""
    deadline = time.monotonic() + 2
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.005)
    return condition()


@pytest.mark.parametrize("levels", [(0, -40), (-40, 0)])
@pytest.mark.parametrize("faults", [[], ["queued-error@1"]])
def test_uncoupled_ports_are_not_raised(levels, faults):
    with calibrated("e8364b", faults=faults) as server:
        server.instrument.execute(f"SOUR:POW:COUP OFF;:SOUR:POW1 {levels[0]};POW2 {levels[1]}")
        with left_as_found(server):
            captured(server, "e8364b")
    assert server.instrument.driven == {1: levels[0], 2: levels[1]}


def test_the_ceiling_lowers_only_the_port_that_is_above_it():
    with calibrated("e8364c") as server:
        server.instrument.execute("SOUR:POW:COUP OFF;:SOUR:POW1 0;POW2 -40")
        captured(server, "e8364c", bench__power_ceiling="-10 dBm")
    assert server.instrument.driven == {1: -10, 2: -40}


@pytest.mark.parametrize("coupled_since", [False, True])
def test_resume_keeps_each_port_at_its_own_level(coupled_since):
    with calibrated("e8364c") as server:
        server.instrument.execute("SOUR:POW:COUP OFF;:SOUR:POW1 0;POW2 -40")
        with pytest.raises(benchctl.StoppedError):
            record(server, "e8364c", Scripted([Answer.STOP]))
        if coupled_since:
            server.instrument.execute("SOUR:POW:COUP ON;:SOUR:POW1 -50")
            with pytest.raises(benchctl.InstrumentError, match="coupled"):
                resumed(Path("s"))
        else:
            resumed(Path("s"))
    assert server.instrument.driven == ({} if coupled_since else {1: 0, 2: -40})


@pytest.mark.parametrize("model", MAKES)
@pytest.mark.parametrize(("kind", "raw"), [("one-port", "S21, S12, S22"), ("forward", "S12, S22")])
def test_raw_traces_are_never_recorded_as_corrected(model, kind, raw):
    with calibrated(model) as server:
        server.instrument.state.calibration = kind
        with left_as_found(server):
            with pytest.raises(benchctl.InstrumentError, match=f"leaves {raw} raw"):
                record(server, model)
            network = captured(server, model)
    assert not Path("s").exists()
    assert f"{raw} raw" in network.comments
    assert "corrected by the analyser" not in network.comments
    np.testing.assert_allclose(network.s[:, 0, 0], device().s[:, 0, 0], atol=1e-14)


@pytest.mark.parametrize("model", MAKES)
def test_a_one_port_job_works_twice_running_on_a_one_port_calibration(model):
    Path("one.yaml").write_text(SHORTED, encoding="utf-8")
    with calibrated(model) as server:
        server.instrument.state.calibration = "one-port"
        for folder in map(Path, "ab"):
            with left_as_found(server):
                job = prepare("one.yaml", model, False, bench_keys(server, bench__retries=0))
                acquire(job, folder, benchctl.Operator())
            s = Session(folder).capture("1/x-2").s
            np.testing.assert_allclose(s[:, 0, 0], device().s[:, 0, 0], atol=1e-14)
            assert not s.reshape(-1, 4)[:, 1:].any()
    assert set(server.instrument.driven) == {1}


def test_a_znb_left_in_cw_mode_works_and_is_put_back():
    with calibrated("znb") as server:
        assert server.instrument.execute("SENS:SWE:TYPE CW;:SENS:FREQ:STAR?") is None
        with left_as_found(server):
            network = captured(server, "znb", bench__timeout="0.3 s", bench__retries=0)
    np.testing.assert_allclose(network.s, device().s, atol=1e-14)


def with_a_slow_channel(server):
    server.instrument.execute("SENS2:BAND 1;:SENS3:SWE:MODE HOLD")
    return deepcopy(server.instrument.channels)


def test_another_channel_is_held_and_put_back():
    with calibrated("e8364c", channels=3, pace=1) as server:
        with_a_slow_channel(server)
        network = captured(server, "e8364c", bench__timeout="0.5 s", bench__retries=0)
    np.testing.assert_allclose(network.s, device().s, atol=1e-14)
    modes = [channel.sweep_mode for channel in server.instrument.channels.values()]
    assert modes == ["CONT", "CONT", "HOLD"]


def test_firmware_that_cannot_list_its_channels_names_them_as_the_cause_of_the_wait():
    with calibrated("e8364b", channels=3, pace=1) as server:
        with_a_slow_channel(server)
        with pytest.raises(benchctl.InstrumentError, match="another channel"):
            captured(server, "e8364b", bench__timeout="0.3 s", bench__retries=0)


@pytest.mark.parametrize(
    ("model", "message", "code"),
    [
        ("e8364b", "SENS:CORR:EXT ON", "port-extensions"),
        ("e8364b", "CALC:FSIM:STAT ON", "fixturing"),
        ("e8364c", "SENS:FOM ON", "frequency-offset"),
        ("e8364c", "SENS:SWE:POIN 41", "interpolated-correction"),
        ("zva", "SENS:SWE:POIN 41", "interpolated-correction"),
        ("zva", "SENS:CORR:OFFS2:STAT ON", "port-extensions"),
        ("znb", "CALC:TRAN:VNET:SEND:DEEM1 ON", "fixturing"),
        ("znb", "CALC:TRAN:VNET:SEND:EMB2 ON", "fixturing"),
        ("zva", "CALC:TRAN:VNET:PPA:DEEM ON", "fixturing"),
        ("znb", "CALC:TRAN:VNET:PPA:EMB1 ON", "fixturing"),
        ("zva", "SENS:PORT2:ZREF 75", "fixturing"),
        ("znb", "SENS:PORT1:ZREF 50,10", "fixturing"),
        ("znb", "SENS:FREQ:CONV ARB", "frequency-offset"),
    ],
)
def test_what_changes_the_data_is_recorded_and_becomes_a_finding(model, message, code):
    with calibrated(model) as server:
        assert codes(record(server, model, folder="before")) == []
        server.instrument.execute(message)
        with left_as_found(server):
            session = record(server, model, operator := Scripted())
            assert code in captured(server, model).comments
    assert session.event_of("1/x-1")["analyser"]["active"] == [code]
    assert codes(session) == [code]
    assert sum(code in message for message in operator.told) == 1


def test_what_is_switched_on_at_a_prompt_is_found_too():
    with calibrated("e8364c") as server:
        operator = Scripted([lambda: setattr(server.instrument.state, "fixturing", True)])
        assert codes(record(server, "e8364c", operator)) == ["fixturing"]


def test_firmware_that_cannot_say_so_may_be_interpolating_on_another_sweep():
    with calibrated("e8364b") as server:
        assert codes(record(server, "e8364b", sweep__points=41)) == ["interpolated-correction"]


def test_a_refused_check_costs_one_short_wait_and_the_session_says_so():
    Path("one.yaml").write_text(SHORTED, encoding="utf-8")
    with calibrated("e8364c") as server, left_as_found(server):
        server.instrument.lack("CALC:FSIM:STAT?")
        job = prepare("one.yaml", "e8364c", False, bench_keys(server, bench__timeout="60 s"))
        began = time.monotonic()
        acquire(job, Path("s"), benchctl.Operator())
        assert time.monotonic() - began < 20
    assert Path("s/scpi.log").read_text(encoding="utf-8").count("FSIM") == 1
    assert "retry" not in [event["event"] for event in Session(Path("s")).events]
    (finding,) = (f for f in benchctl.replay("s").findings if f.code == "analyser-not-checked")
    assert "fixturing" in finding.message


def test_doctor_passes_firmware_that_lacks_only_what_is_optional():
    with calibrated("e8364c") as server, left_as_found(server):
        server.instrument.lack("SENS:FOM?", "SENS:SEGM:ADD")
        found = benchctl.doctor("e8364c", overrides=bench_keys(server, bench__timeout="0.5 s"))
    lacking = {trial.key for trial in found.trials if trial.status == "unavailable"}
    assert (found.passed, lacking) == (True, {"frequency_offset", "add_segment"})


@pytest.mark.parametrize("model", ["e8364b", "znb"])
def test_a_long_path_is_swept_in_steps(model):
    with calibrated(model) as server:
        server.instrument.path_delay = 30e-9
        server.instrument.execute("SENS:SWE:GEN ANAL")
        ramped = server.instrument.reading().s
        with left_as_found(server):
            network = captured(server, model)
    assert np.abs(ramped - device().s).max() > 0.01
    np.testing.assert_allclose(network.s, device().s, atol=1e-14)


@pytest.mark.parametrize("model", ["e8364b", "znb"])
def test_refused_receiver_ratios_stop_only_the_jobs_that_need_them(model):
    with calibrated(model) as server, left_as_found(server):
        server.instrument.has_ratios = False
        keys = bench_keys(server, bench__retries=0)
        np.testing.assert_allclose(record(server, model).capture("1/x-1").s, device().s, atol=1e-14)
        with pytest.raises(benchctl.InstrumentError, match="'switch_term' in the driver file"):
            acquire(prepare("trl-wr90", model, False, keys), Path("t"), operator := Scripted())
        trials = benchctl.doctor(model, overrides=keys).trials
    assert operator.asked == []
    assert [trial.key for trial in trials if trial.status == "refused"] == ["switch_term"]


def test_the_names_of_the_switch_terms_are_in_the_driver_file():
    mine = {
        "define_trace": "CALC1:PAR:DEF:EXT '{name}','{parameter}'",
        "switch_term": "a{port}/b{port},{source}",
    }
    Path("mine.yaml").write_text(json.dumps({"extends": "e8364c", "commands": mine}), "utf-8")
    keys = {"bench.model": str(Path("mine.yaml").resolve())}
    found = benchctl.doctor("e8364c", dry_run=True, overrides=keys)
    assert found.passed
    assert "> CALC1:PAR:DEF:EXT 'benchctl_forward','a2/b2,1'" in found.transcript


@pytest.mark.parametrize("model", ["e8364b", "znb"])
def test_traces_that_are_all_zero_are_never_accepted(model):
    with calibrated(model, faults=["zero-data@1x99"]) as server, left_as_found(server):
        found = benchctl.doctor(model, overrides=bench_keys(server, bench__retries=0))
        assert (found.passed, "zero" in found.problem) == (False, True)
        with pytest.raises(benchctl.InstrumentError, match="zero"):
            record(server, model, bench__retries=0)
    assert not Session(Path("s")).has("1/x-1")


@pytest.mark.parametrize("model", MAKES)
def test_the_panel_is_usable_and_live_at_a_prompt_and_at_the_end(model):
    with calibrated(model) as server, left_as_found(server):
        instrument, seen = server.instrument, []

        def usable():
            """A PNA has no command for it: its Local key always works."""
            return instrument.running_free and not (model.startswith("z") and instrument.remote)

        session = record(server, model, Scripted([lambda: seen.append(soon(usable))]))
        assert [*seen, soon(usable)] == [True, True]
    assert "retry" not in [event["event"] for event in session.events]
    np.testing.assert_allclose(session.capture("1/x-1").s, device().s, atol=1e-14)
