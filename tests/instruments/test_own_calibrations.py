"""What each make does with a calibration of its own, and what a job makes of that."""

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
)

import benchctl
from benchctl.simulator.state import Segment


@pytest.mark.parametrize("model", ["e8364c", "zva", "znb"])
def test_a_normalisation_is_not_recorded_as_a_full_calibration(model):
    with calibrated(model) as server:
        server.instrument.state.calibration = "normalised"
        assert codes(record(server, model)) == ["partial-calibration"]
        one_port = benchctl.capture(model, one_port=True, overrides=bench_keys(server))
    assert "partial-calibration" in one_port.comments


@pytest.mark.parametrize(
    ("calibrations", "found"),
    [
        ([("TRL", (1, 2))], []),
        ([("FRTR", (3, 4)), ("UOSM", (1, 2))], []),
        ([("TOSM", (3, 4)), ("FRTR", (1, 2))], ["partial-calibration"]),
        ([("TOSM", (1, 3)), ("TOSM", (2, 4)), ("FRTR", (1, 2))], ["partial-calibration"]),
        ([("FOP", (1, 2)), ("FRTR", (1, 2))], ["partial-calibration"]),
        ([("OPTP", (1, 2)), ("OPTP", (2, 1))], ["partial-calibration"]),
        ([("NEW", (1, 2))], ["analyser-not-checked"]),
    ],
)
def test_each_trace_is_judged_by_the_calibration_of_its_own_ports(calibrations, found):
    with calibrated("znb") as server:
        server.instrument.calibrations = lambda: calibrations
        assert codes(record(server, "znb")) == found


def test_delta_match_terms_are_not_a_changed_setting():
    with calibrated("pna-l") as server:
        server.instrument.state.delta_match = True
        assert codes(record(server, "pna-l")) == []


@pytest.mark.parametrize("model", ["e8364b", "pna-x"])
@pytest.mark.parametrize(
    ("sweep_type", "axis", "asked"),
    [
        ("LOG", np.geomspace(1e9, 2e9, 51), {"spacing": "log"}),
        ("SEGM", np.linspace(1e9, 2e9, 51), {"segments": ["1 GHz:2 GHz:51"]}),
    ],
)
def test_a_pna_that_was_calibrated_in_an_uneven_sweep_gives_corrected_data(
    model, sweep_type, axis, asked
):
    with calibrated(model) as server:
        pna = server.instrument
        pna.state.segments = [Segment(1e9, 2e9, 51, True)]
        assert pna.execute(f"SENS:SWE:TYPE {sweep_type};:SENS:CORR?") == b"0\n"
        pna.calibrate(1e9, 2e9, axis)
        with left_as_found(server):
            network = benchctl.capture(model, overrides=bench_keys(server), **asked)
    assert network.comments.endswith("corrected by the analyser")
    assert "interpolated" not in network.comments
    np.testing.assert_allclose(network.s[[0, -1]], device().s[[0, -1]], atol=1e-14)


def test_a_calibration_that_was_switched_off_stays_off_for_a_capture():
    with calibrated("e8364c") as server:
        server.instrument.execute("SENS:CORR OFF")
        assert "corrected by" not in captured(server, "e8364c").comments


@pytest.mark.parametrize("job", [record, captured, "doctor"])
@pytest.mark.parametrize("faults", [[], ["dropped-link@1"]])
def test_a_pna_trace_whose_correction_was_off_stays_off(quick_time_outs, job, faults):
    with calibrated("e8364b", faults=faults) as server:
        server.instrument.state.traces |= {"level": "R1,1", "Tom's raw": "S21", "S11": "S22"}
        server.instrument.execute("CALC:PAR:SEL 'Tom''s raw';:CALC:CORR OFF;PAR:SEL 'S11'")
        assert server.instrument.state.raw_traces == {"Tom's raw"}
        with left_as_found(server):
            if job == "doctor":
                keys = bench_keys(server, bench__timeout="0.5 s")
                assert benchctl.doctor("e8364b", overrides=keys).passed
            else:
                job(server, "e8364b", bench__timeout="0.5 s")


def test_a_znb_that_was_calibrated_in_swept_mode_is_told_why_it_has_no_calibration():
    with calibrated("znb") as server:
        server.instrument.execute("SENS:SWE:GEN ANAL")
        server.instrument.calibrate(1e9, 2e9)
        with left_as_found(server):
            with pytest.raises(benchctl.InstrumentError, match="swept mode"):
                record(server, "znb")
            network = captured(server, "znb", operator := Scripted())
    assert operator.heard("swept mode")
    assert "corrected by" not in network.comments


def with_one_port_calibrated(server, port):
    """A ZNB disables the others, unless a trace uses them."""
    state = server.instrument.state
    state.calibration, state.traces = "one-port", {"Trc1": "S11"}
    state.disabled_ports = {1, 2, 3, 4} - {port}


def test_a_port_that_a_znb_has_disabled_is_named():
    with calibrated("znb") as server:
        with_one_port_calibrated(server, 1)
        keys = bench_keys(server, bench__retries=0)
        with left_as_found(server):
            network = benchctl.capture("znb", one_port=True, overrides=keys)
            with pytest.raises(benchctl.InstrumentError, match=r"S21.*disables the ports"):
                benchctl.capture("znb", overrides=keys)
    np.testing.assert_allclose(network.s, device().s11.s, atol=1e-14)


def test_another_test_port_is_never_measured_in_the_place_of_a_disabled_one():
    with calibrated("znb") as server:
        with_one_port_calibrated(server, 2)
        with (
            left_as_found(server),
            pytest.raises(benchctl.InstrumentError, match="port 1 is test port 2"),
        ):
            benchctl.capture("znb", one_port=True, raw=True, overrides=bench_keys(server))
