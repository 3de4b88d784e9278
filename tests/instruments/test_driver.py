"""Every driver against its simulated model."""

from pathlib import Path

import numpy as np
import pytest
from support import slabs
from support.benches import Scripted, bench_keys, device, left_as_found, record
from support.truth import held

import benchctl
from benchctl import shipped
from benchctl.api.instruments import capture
from benchctl.engine.connection import connect
from benchctl.engine.job import bench_job
from benchctl.simulator.dialects import MODELS
from benchctl.spec.driver import read_driver

FAMILIES = ["e8364b", "znb", "e5071c", "fieldfox"]
COVERING_X_BAND = ["e8364b", "e8364c", "zva", "znb", "e5080", "e5071c", "copper-mountain"]


def test_every_driver_has_a_simulated_model():
    assert set(shipped.names("driver")) - {"folder"} == {
        name.removesuffix("-n5260a") for name in MODELS
    }


@pytest.mark.parametrize("awkward", [False, True])
@pytest.mark.parametrize("model", sorted(MODELS))
def test_contract(model, awkward):
    """A non-reciprocal device arrives bit for bit, and the analyser is left as it was found."""
    driver, heads = model.removesuffix("-n5260a"), model.endswith("-n5260a")
    points = 51 if awkward else read_driver(driver).limits.points
    assert awkward or points == MODELS[model].most_points
    in_ascii = model == "copper-mountain"  # twelve digits, and slow to print
    points = min(points, 10001) if in_ascii else points
    dut = device(points, *((75, 110) if heads else (1, 2)))
    assert b"\n" in dut.s.tobytes()
    with benchctl.simulate(model, dut=dut, noise=False, awkward=awkward) as server:
        keys = bench_keys(server, bench__model=driver, sweep__averages=3, bench__retries=0)
        job = bench_job("e8364b-n5260a" if heads else "e8364c", False, keys)
        with left_as_found(server), connect(job, benchctl.Operator()) as connection:
            corrected = connection.capture(corrected=True)
            log = "\n".join(connection.analyser.transcript)
        assert not server.instrument.status.errors
    np.testing.assert_array_equal(corrected.frequency, dut.f)
    np.testing.assert_allclose(corrected.s, dut.s, atol=1e-11 if in_ascii else 1e-14)
    assert "RST" not in log
    assert "PRES" not in log


@pytest.mark.parametrize(("sequence", "sample"), [("trl-wr90", "abs"), ("sample-insert", "sample")])
@pytest.mark.parametrize("bench", COVERING_X_BAND)
def test_one_sequence_gives_one_answer_on_every_bench(dry_run, sequence, sample, bench):
    keys = {"sweep.points": 61, "simulate.noise": False, "simulate.analyser.awkward": True}
    result = dry_run(sequence, keys, bench)[sample]
    np.testing.assert_allclose(result.eps, 2.325 * (1 - 0.001926j), rtol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--bench e8364b-n5260a", "covers 75 GHz to 110 GHz"),
        ("--bench znb --set sweep.stop=21GHz", "covers 100 kHz to 20 GHz"),
        ("--bench e8364b --set sweep.points=16002", "at most 16001"),
        ("--set sweep.power=0dBm --set bench.power_ceiling=-5dBm", "above the power_ceiling"),
        ("--set bench.ports=[1,3]", "at most 2 ports"),
        ("--set bench.ports=[1,1]", "two different ports"),
        ("--bench zva --set bench.heads=WR-10", "does not support heads"),
        ("--bench e8364b-n5260a --set bench.heads.rf_multiplier=3", "RF would sweep 25 GHz"),
    ],
)
def test_what_a_bench_cannot_do_is_refused_before_any_prompt(cli, arguments, words):
    ran = cli("run", "trl-wr90", "--dry-run", *arguments.split())
    assert (ran.status, words in ran.err, "THRU" in ran.err) == (2, True, False)


@pytest.mark.parametrize(
    ("model", "bench", "keys"),
    [("e8364b", "e8364c", {}), ("zva", "znb", {}), ("zva", "zva", {"bench__identity": "ZVA24"})],
)
def test_another_model_stops_the_run_untouched(model, bench, keys):
    with benchctl.simulate(model) as server:
        with pytest.raises(benchctl.InstrumentError, match="but the instrument says"):
            record(server, bench, **keys)
        assert server.instrument.faults.messages == 1
    assert not Path("s").exists()


@pytest.mark.parametrize("model", FAMILIES)
def test_an_analyser_with_no_calibration_is_refused_before_anything_is_recorded(model):
    with (
        benchctl.simulate(model) as server,
        left_as_found(server),
        pytest.raises(benchctl.InstrumentError, match="no calibration"),
    ):
        record(server, model)
    assert not Path("s").exists()


def test_a_slab_on_a_calibrated_analyser():
    with benchctl.simulate("zva", dut=slabs.slab("WR-90", 5e-3, 3.3 - 0.03j)) as server:
        outcome = benchctl.replay(record(server, "zva", fixture="WR-90").folder)
    assert outcome["x"].summary["eps_real"] == pytest.approx(3.3, rel=1e-3)
    assert not outcome.simulated


@pytest.mark.parametrize(("model", "ports"), [("zva", [3, 1]), ("znb", [2, 4]), ("e8364c", [2, 1])])
def test_the_port_pair_is_selectable(dry_run, model, ports):
    keys = {"bench.ports": ports, "sweep.points": 41, "simulate.noise": False}
    outcome = dry_run("trl-wr90", keys, model)
    np.testing.assert_allclose(outcome["abs"].eps, 2.325 * (1 - 0.001926j), rtol=1e-6)
    assert f"S{ports[1]}{ports[0]}" in (outcome.session / "scpi.log").read_text(encoding="utf-8")


def test_heads_out_of_band_get_front_panel_instructions(cli):
    keys = ["--set", "simulate.analyser.in_band=false"]
    ran = cli("capture", "w.s2p", "--bench", "e8364b-n5260a", "--dry-run", *keys)
    assert ran.status == 3
    assert "RF multiplier 6, LO multiplier 8, start 75 GHz, stop 110 GHz" in ran.err


def test_the_frequency_plan_of_wr10_and_power_is_left_alone():
    with benchctl.simulate("e8364b-n5260a") as server:
        job = bench_job("e8364b-n5260a", False, bench_keys(server, sweep__power="-30 dBm"))
        with connect(job, operator := Scripted()) as connection:
            connection.capture(corrected=False)
    plan = job.bench.heads.plan
    assert plan["RF"] == pytest.approx((12.5e9, 18.333e9), rel=1e-4)
    assert plan["LO"] == pytest.approx((9.376e9, 13.751e9), rel=1e-4)
    assert not [
        line for line in connection.analyser.transcript if "POW" in line and "?" not in line
    ]
    assert operator.heard("sweep.power is not used")


@pytest.mark.parametrize("model", FAMILIES)
def test_the_power_ceiling_holds_against_what_was_found_and_the_front_panel(model):
    with benchctl.simulate(model, dut=device(), awkward=True) as server:
        state = server.instrument.state
        state.power = state.power_2 = 3.0
        operator = Scripted([lambda: setattr(state, "power", 0.0)])
        session = record(server, model, operator, bench__power_ceiling="-20 dBm")
    assert server.instrument.highest_power == max(server.instrument.port_powers()) == -20
    assert session.manifest["instrument"]["settings"]["power"] == -20
    assert operator.heard("found at 3 dBm, and is left at the bench's power_ceiling")


def test_a_source_that_cannot_go_below_the_ceiling_is_never_turned_on():
    with benchctl.simulate("e8364c", dut=device(), awkward=True) as server:
        with pytest.raises(benchctl.InstrumentError, match="will go no lower"):
            record(server, "e8364c", bench__power_ceiling="-100 dBm")
        assert (server.instrument.faults.sweeps, server.instrument.state.output) == (0, False)


@pytest.mark.parametrize(("model", "rounded"), [("e8364c", 150), ("zva", 200), ("znb", 150)])
def test_a_rounded_setting_is_recorded_as_read_back(model, rounded):
    with benchctl.simulate(model, dut=device()) as server:
        session = record(server, model, operator := Scripted(), sweep__if_bandwidth="110 Hz")
    assert session.manifest["instrument"]["settings"]["if_bandwidth"] == rounded
    assert operator.heard(f"IF bandwidth of {rounded} Hz")


@pytest.mark.parametrize(
    ("model", "words"), [("e8364b-n5260a", "but the analyser set"), ("zvt", "-222")]
)
def test_a_grid_that_is_clamped_or_refused_stops_the_run(model, words):
    with benchctl.simulate(model) as server, left_as_found(server):
        keys = bench_keys(server, bench__model=model.partition("-")[0], bench__retries=0)
        with pytest.raises(benchctl.InstrumentError, match=words):
            capture("e8364c", overrides=keys | {"sweep.start": "1 MHz" if "z" in model else "1GHz"})


@pytest.mark.parametrize("model", FAMILIES)
def test_a_sweep_may_outlast_the_time_out(model):
    with benchctl.simulate(model, dut=(dut := device()), noise=False, pace=1) as server:
        keys = {"sweep__if_bandwidth": "300 Hz", "sweep__averages": 3, "bench__timeout": "0.5 s"}
        session = record(server, model, bench__retries=0, **keys)
    assert session.duration > 1
    np.testing.assert_allclose(session.capture("1/x-1").s, dut.s, atol=1e-14)


@pytest.mark.parametrize("model", ["e8364b", "znb", "e5071c"])
def test_averaging_is_cleared_and_then_swept_in_full(dry_run, model):
    """An average that was not cleared would still hold some of the standard before."""
    result = dry_run("trl-wr90", {"sweep.averages": 16, "sweep.points": 401}, model)["abs"]
    single = dry_run("trl-wr90", {"sweep.points": 401}, model)["abs"]
    roughness = [np.std(np.diff(one.eps, 2)) for one in (single, result)]
    assert roughness[0] / roughness[1] == pytest.approx(4, rel=0.25)
    assert held(result)
