"""The ENA, FieldFox and Copper Mountain, which borrow the user's traces."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from support.benches import (
    Scripted,
    bench_keys,
    calibrated,
    captured,
    codes,
    device,
    left_as_found,
    record,
)

import benchctl
from benchctl.spec.driver import drivers_for

MODELS = ["e5071c", "e5063a", "fieldfox", "copper-mountain"]


@pytest.mark.parametrize(
    ("driver", "identity"),
    [
        ("e5071c", "Agilent Technologies,E5071C,MY46631589,B.13.30"),
        ("e5063a", "Keysight Technologies,E5063A,MY54806798,A.07.06"),
        ("fieldfox", "Keysight Technologies,N9918A,MY53101874,A.12.16"),
        ("fieldfox", "Agilent Technologies,N9923A,MY00000000,A.06.17,2012-11-20.14:00"),
        ("copper-mountain", "CMT, M5180, 23047001, 25.3.1/2"),
        ("e5080", "Keysight Technologies,E5080B,MY59100652,A.14.10.03"),
    ],
)
def test_an_identity_has_one_driver(driver, identity):
    assert drivers_for(identity) == [driver]


@pytest.mark.parametrize("model", MODELS)
def test_a_trace_that_is_changed_at_a_prompt_is_set_again(model):
    with calibrated(model) as server, left_as_found(server):
        live = []

        def meddle():
            live.append(server.instrument.running_free)
            server.instrument.execute("CALC:PAR2:DEF S12;:CALC:PAR:COUN 2")

        session = record(server, model, Scripted([meddle]))
    assert live == [True]
    np.testing.assert_allclose(session.capture("1/x-1").s, device().s, atol=1e-11)


@pytest.mark.parametrize("model", ["e5071c", "copper-mountain"])
def test_receivers_give_the_switch_terms_that_a_pna_gives(model):
    for name in (model, "e8364c"):
        with calibrated(name, awkward=True) as server, left_as_found(server):
            benchctl.capture(name, f"{name}.s2p", switch_terms=True, overrides=bench_keys(server))
    ours, pna = (benchctl.read(f"{name}.switch.s2p").s for name in (model, "e8364c"))
    np.testing.assert_allclose(ours, pna, atol=1e-10)


def test_refused_receivers_stop_a_trl_and_the_bench_can_do_without():
    with calibrated("e5071c") as server, left_as_found(server):
        server.instrument.has_ratios = False
        with pytest.raises(benchctl.InstrumentError, match="switch_terms: false"):
            benchctl.run("trl-wr90", "e5071c", overrides=bench_keys(server), out="s")
        keys = bench_keys(server, bench__switch_terms=False)
        operator = Scripted([benchctl.Answer.STOP])
        with pytest.raises(benchctl.StoppedError):
            benchctl.run("trl-wr90", "e5071c", overrides=keys, out="s", operator=operator)
    assert operator.heard("no-switch-terms")


@pytest.mark.parametrize("bench", ["e5063a", "fieldfox"])
def test_one_with_no_switch_terms_says_what_that_costs(dry_run, bench):
    keys = {"sweep.points": 41, "simulate.noise": False, "simulate.analyser.awkward": True}
    result = dry_run("trl-wr90", keys, bench, operator := Scripted())["abs"]
    assert (result.trust, "no-switch-terms" in result.codes) == ("doubtful", True)
    assert operator.heard("is not in the stated uncertainty")
    assert 1e-3 < np.abs(result.eps.real / 2.325 - 1).max() < 0.02
    inserted = dry_run("sample-insert", keys, bench)["sample"]
    np.testing.assert_allclose(inserted.eps, 2.325 * (1 - 0.001926j), rtol=1e-6)
    assert "no-switch-terms" not in inserted.codes


@pytest.mark.parametrize("model", ["e5071c", "e5063a", "copper-mountain"])
def test_a_calibration_that_is_not_a_full_one(model):
    with calibrated(model) as server:
        server.instrument.state.calibration = "forward"
        with pytest.raises(benchctl.InstrumentError, match="leaves S12, S22 raw"):
            record(server, model)
        server.instrument.state.calibration = "normalised"
        assert "partial-calibration" in codes(record(server, model))


@pytest.mark.parametrize(("awkward", "driven"), [(False, {1}), (True, {1, 2})])
def test_a_one_port_capture_says_if_a_users_trace_drives_port_2(awkward, driven):
    with calibrated("e5071c", awkward=awkward) as server:
        server.instrument.state.calibration = "one-port"
        with left_as_found(server):
            network = benchctl.capture("e5071c", one_port=True, overrides=bench_keys(server))
    assert (set(server.instrument.driven), "port-2-driven" in network.comments) == (driven, awkward)


def test_a_fieldfox_makes_all_its_averages_at_one_trigger():
    with benchctl.simulate("fieldfox", dut=device(401), awkward=True) as server:
        sweeps = [captured(server, "fieldfox", sweep__averages=count) for count in (1, 16)]
    single, averaged = (np.std(one.s - device(401).s) for one in sweeps)
    assert single / averaged == pytest.approx(4, rel=0.1)


def test_four_ports_of_an_e5071c():
    s = np.random.default_rng(0).uniform(-0.4, 0.4, (11, 4, 8)).view(complex)
    dut = skrf.Network(frequency=skrf.Frequency(1, 2, 11, "GHz"), s=s)
    with benchctl.simulate("e5071c", dut=dut, noise=False) as server, left_as_found(server):
        network = benchctl.capture("e5071c", four_port=True, overrides=bench_keys(server))
    np.testing.assert_allclose(network.s, dut.s, atol=1e-14)


@pytest.mark.parametrize(("asked", "level"), [(None, 3), ("-20 dBm", -20)])
def test_a_fieldfox_keeps_its_highest_power_unless_a_level_is_asked_for(asked, level):
    with calibrated("fieldfox") as server, left_as_found(server):
        network = captured(server, "fieldfox", sweep__power=asked)
    assert (server.instrument.highest_power, "dBm" in network.comments) == (level, bool(asked))


@pytest.mark.parametrize(
    ("bench", "key"), [("fieldfox", "spacing=log"), ("e5071c", "segments=[1GHz:2GHz:3]")]
)
def test_a_sweep_that_the_driver_lacks_is_refused_beforehand(cli, bench, key):
    ran = cli("capture", "a.s2p", "--bench", bench, "--dry-run", "--set", f"sweep.{key}")
    assert (ran.status, "has no command" in ran.err) == (2, True)


def test_a_driver_file_can_ask_for_ascii_and_a_misspelt_value_is_refused():
    Path("mine.yaml").write_text("extends: e8364c\nvalues: {data_format: 'ASC,0'}", "utf-8")
    Path("typo.yaml").write_text("extends: fieldfox\nvalues: {dataformat: ASC}", "utf-8")
    with calibrated("e8364c", awkward=True) as server, left_as_found(server):
        network = captured(server, "e8364c", bench__model=str(Path("mine.yaml").resolve()))
    np.testing.assert_allclose(network.s, device().s, atol=1e-11)
    with pytest.raises(benchctl.InputError, match="Did you mean 'data_format'"):
        benchctl.check("trl-wr90", "fieldfox", {"bench.model": str(Path("typo.yaml").resolve())})
