from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
import skrf
from support import slabs
from support.boxes import random_network

import benchctl

AS_FOUND = (
    "fixture: WR-90\nsamples: {x: {thickness: 5 mm}}\nsteps: [calibrate: analyser, measure: x]\n"
)


def run_against(server, *overrides):
    Path("s.yaml").write_text(AS_FOUND, encoding="utf-8")
    return benchctl.run(
        "s.yaml", "e8364c", overrides=[f"bench.address={server.resource}", *overrides]
    )


def test_a_non_reciprocal_device_arrives_bit_for_bit_and_the_analyser_is_left_as_found():
    device = random_network(np.random.default_rng(0), skrf.Frequency(9, 10, 201, "GHz"))
    with benchctl.simulate("e8364c", dut=device, noise=False) as server:
        before = deepcopy(vars(server.instrument.state))
        outcome = run_against(server, "sweep.averages=4", "sweep.if_bandwidth=1kHz")
        np.testing.assert_equal(vars(server.instrument.state), before)
    np.testing.assert_allclose(outcome["x"].s, device.s, atol=1e-14)
    assert not outcome.simulated
    log = (outcome.session / "scpi.log").read_text(encoding="utf-8")
    assert "REAL,64" in log
    assert "RST" not in log
    assert "PRES" not in log


def test_an_analyser_with_no_calibration_is_refused_before_anything_is_recorded():
    with (
        benchctl.simulate("e8364c") as server,
        pytest.raises(benchctl.InstrumentError, match="no calibration"),
    ):
        run_against(server)
    assert not Path("sessions").exists()


def test_a_slab_on_a_calibrated_analyser():
    with benchctl.simulate("e8364c", dut=slabs.slab("WR-90", 5e-3, 3.3 - 0.03j)) as server:
        result = run_against(server)["x"]
    assert result.summary["eps_real"] == pytest.approx(3.3, rel=1e-3)
