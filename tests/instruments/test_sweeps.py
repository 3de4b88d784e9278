"""A choice of channel, one-port captures, and logarithmic and segmented sweeps."""

import json
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
import skrf
from support.benches import SMALL, Scripted, bench_keys, device, left_as_found, record, resumed

import benchctl
from benchctl import Answer, shipped
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.session.reader import Session
from benchctl.simulator.state import Segment

MAKES = ["e8364b", "pna-x", "zva", "zna"]
ABS = 2.325 * (1 - 0.001926j)
SEGMENTS = ["8.2 GHz:9 GHz:9", {"start": "10 GHz", "stop": "12.4 GHz", "points": 31}]
SEGMENTED = np.r_[np.linspace(8.2e9, 9e9, 9), np.linspace(10e9, 12.4e9, 31)]
NO_GRID = {f"sweep.{key}": None for key in ("start", "stop", "points")}


@pytest.mark.parametrize("model", MAKES)
def test_another_channel_is_used_and_every_channel_is_left_as_found(model):
    with benchctl.simulate(model, dut=device(), noise=False, channels=2) as server:
        server.instrument.execute("SENS1:SWE:POIN 7")
        before = deepcopy([vars(one) for one in server.instrument.channels.values()])
        network = benchctl.capture(model, channel=2, overrides=bench_keys(server))
        np.testing.assert_equal([vars(one) for one in server.instrument.channels.values()], before)
    np.testing.assert_allclose(network.s, device().s, atol=1e-14)
    assert "channel 2" in network.comments


@pytest.mark.parametrize("model", ["e8364c", "znb"])
def test_a_channel_that_is_not_there_is_named(model):
    with (
        benchctl.simulate(model, channels=2) as server,
        pytest.raises(benchctl.InstrumentError, match="channel 3, but the analyser has only 1, 2"),
    ):
        benchctl.capture(model, channel=3, overrides=bench_keys(server))


def test_resume_stays_on_its_channel(dry_run, tmp_path):
    keys = SMALL | {"bench.channel": 4, "simulate.noise": False}
    with pytest.raises(benchctl.StoppedError):
        dry_run("trl-wr90", keys, operator=Scripted([None, Answer.STOP]))
    with pytest.raises(benchctl.InputError, match="'channel' was 4, and is 1"):
        resumed(tmp_path / "session-0", overrides={"bench.channel": 1})
    np.testing.assert_allclose(resumed(tmp_path / "session-0")["abs"].eps, ABS, rtol=1e-6)


@pytest.mark.parametrize("model", MAKES)
@pytest.mark.parametrize("awkward", [False, True])
def test_a_one_port_capture_drives_one_port(cli, model, awkward):
    with benchctl.simulate(model, dut=device(), noise=False, awkward=awkward) as server:
        server.instrument.state.traces["theirs"] = "S22"
        bench = ["--bench", model, f"--set=bench.address={server.resource}", "--raw"]
        with left_as_found(server):
            assert cli("capture", "one.s1p", *bench).status == 0
        assert set(server.instrument.driven) == {1}
        assert cli("capture", "two.s2p", *bench).status == 0
        assert set(server.instrument.driven) == {1, 2}
    np.testing.assert_array_equal(skrf.Network("one.s1p").s, skrf.Network("two.s2p").s11.s)


def test_a_one_port_capture_says_when_a_two_port_calibration_drives_the_other():
    with benchctl.simulate("e8364c", dut=device(), noise=False) as server:
        network = benchctl.capture("e8364c", one_port=True, overrides=bench_keys(server))
    np.testing.assert_allclose(network.s, device().s11.s, atol=1e-14)
    assert (set(server.instrument.driven), "port-2-driven" in network.comments) == ({1, 2}, True)


def test_a_one_port_job_sets_no_power_on_the_other_port():
    with benchctl.simulate("e8364c", dut=device()) as server:
        server.instrument.execute("SOUR:POW:COUP OFF;:SOUR:POW2 -40")
        keys = bench_keys(server, sweep__power="0 dBm")
        benchctl.capture("e8364c", one_port=True, overrides=keys)
    assert server.instrument.driven == {1: 0, 2: -40}


@pytest.mark.parametrize("sequence", ["probe-liquid", "one-port-wband"])
def test_one_port_sequences_define_no_trace_that_drives_port_2(dry_run, sequence):
    log = (dry_run(sequence).session / "scpi.log").read_text(encoding="utf-8")
    assert {line.split(",")[-1] for line in log.splitlines() if "PAR:DEF" in line} == {"S11"}


@pytest.mark.parametrize("model", MAKES)
@pytest.mark.parametrize(
    ("keys", "frequency"),
    [
        ({"sweep.spacing": "log", "sweep.points": 41}, np.geomspace(8.2e9, 12.4e9, 41)),
        (NO_GRID | {"sweep.segments": SEGMENTS}, SEGMENTED),
    ],
    ids=["log", "segmented"],
)
def test_an_uneven_sweep_is_calibrated_and_resumed(dry_run, tmp_path, model, keys, frequency):
    keys = keys | {"simulate.noise": False, "simulate.analyser.awkward": True}
    with pytest.raises(benchctl.StoppedError):
        dry_run("trl-wr90", keys, model, Scripted([None, Answer.STOP]))
    result = resumed(tmp_path / "session-0")["abs"]
    np.testing.assert_allclose(result.frequency, frequency, rtol=1e-12)
    np.testing.assert_allclose(result.eps, ABS, rtol=1e-6)


@pytest.mark.parametrize("model", MAKES)
@pytest.mark.parametrize("faults", [[], ["cut-block@1"]])
def test_the_users_own_segments_survive(cli, model, faults):
    with benchctl.simulate(model, faults=faults) as server:
        state = server.instrument.state
        state.segments = [Segment(1e9, 2e9, 5, True), Segment(15e9, 16e9, 7, False)]
        state.sweep_type, state.segment_powers = "SEGM", True
        bench = [f"--set=bench.address={server.resource}", "--set=bench.timeout=0.5s"]
        segments = ["--segment", "8.2GHz:9GHz:9", "--segment", "10GHz:12.4GHz:31"]
        with left_as_found(server):
            assert cli("capture", "a.s2p", "--bench", model, *bench, *segments).status == 0
    np.testing.assert_allclose(skrf.Network("a.s2p").f, SEGMENTED, rtol=1e-12)


@pytest.mark.parametrize("model", ["zva", "znb"])
def test_a_segmented_sweep_is_timed_by_its_segments(model):
    with benchctl.simulate(model, pace=1) as server:
        server.instrument.execute("SENS:SWE:POIN 2;:SENS:BAND 500")
        keys = bench_keys(server, bench__timeout="1 s", bench__retries=0)
        network = benchctl.capture(model, segments=["1 GHz:2 GHz:701"], overrides=keys)
    assert len(network) == 701


def test_capture_takes_its_sweep_as_keywords():
    network = benchctl.capture("znb", dry_run=True, segments=[(1e9, 2e9, 3), "3 GHz:4 GHz:2"])
    assert network.f.tolist() == [1e9, 1.5e9, 2e9, 3e9, 4e9]
    grid = {"sweep.start": "1 MHz", "sweep.stop": "1 GHz", "sweep.points": 4}
    network = benchctl.capture("znb", dry_run=True, spacing="log", overrides=grid)
    np.testing.assert_allclose(network.f, [1e6, 1e7, 1e8, 1e9])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("a.s2p --segment 1GHz:2GHz", "is not a segment"),
        ("a.s2p --segment 2GHz:1GHz:5", "must be above the start"),
        ("a.s2p --segment 1GHz:3GHz:5 --segment 2GHz:4GHz:5", "above the segment before"),
        ("a.s2p --segment 1GHz:30GHz:5", "covers 100 kHz to 20 GHz"),
        ("a.s2p --segment 1GHz:2GHz:5 --set sweep.points=7", "the segments set this"),
        ("a.s2p --segment 1GHz:2GHz:5 --spacing log", "evenly spaced"),
        ("a.s2p --one-port", "saved as .s1p"),
        ("a.s1p --switch-terms", "need both ports"),
    ],
)
def test_a_capture_that_makes_no_sense_is_refused(cli, arguments, words):
    ran = cli("capture", *arguments.split(), "--bench", "znb", "--dry-run")
    assert (ran.status, words in ran.err) == (2, True)


@pytest.mark.parametrize("sequence", shipped.names("sequence"))
def test_a_sequence_that_needs_even_steps_says_so_before_it_measures(dry_run, sequence):
    keys = {"sweep.spacing": "log", "analysis.monte_carlo": None, "analysis.gate": None}
    if sequence == "three-specimens":  # each point of its joint fit is a full-wave solution
        keys["sweep.points"] = 15
    try:
        benchctl.check(sequence, overrides=keys)
    except benchctl.InputError as error:
        assert "evenly spaced" in str(error)  # noqa: PT017 - either outcome is right
    else:
        assert dry_run(sequence, keys).failures == ()


def test_a_driver_file_of_the_last_release_works_and_says_what_it_cannot_do():
    manifest = Path(__file__).parents[1] / "sessions/format-1/session.json"
    driver = json.loads(manifest.read_text(encoding="utf-8"))["driver"]
    Path("old.yaml").write_text(json.dumps(driver), encoding="utf-8")
    model, old = driver["model"].lower(), {"bench__model": str(Path("old.yaml").resolve())}
    with benchctl.simulate(model, dut=device(), noise=False, awkward=True) as server:
        with left_as_found(server):
            session = record(server, model, **old)
            assert benchctl.doctor(model, overrides=bench_keys(server, **old)).passed
        with pytest.raises(benchctl.InputError, match="fixes the channel"):
            benchctl.capture(model, channel=2, overrides=bench_keys(server, **old))
        with pytest.raises(benchctl.InputError, match="no command 'segment_count'"):
            benchctl.capture(model, segments=SEGMENTS, overrides=bench_keys(server, **old))
    np.testing.assert_allclose(session.capture("1/x-1").s, device().s, atol=1e-14)
    assert "correction of each trace" in session.event_of("1/x-1")["analyser"]["unchecked"]


def test_solt_goes_on_without_switch_terms():
    sequence = "steps: [calibrate: solt]\nsweep: {start: 1 GHz, stop: 2 GHz, points: 11}"
    Path("solt.yaml").write_text(sequence, encoding="utf-8")
    with benchctl.simulate("znb") as server:
        server.instrument.has_ratios = False
        job = prepare("solt.yaml", "znb", False, bench_keys(server))
        acquire(job, Path("s"), operator := Scripted())
    assert operator.heard("this run needs none")
    assert Session(Path("s")).capture("0/thru").switch_terms is None
