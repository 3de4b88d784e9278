import numpy as np
import pytest
import skrf
from support.benches import bench_keys, left_as_found

import benchctl

GRID = skrf.Frequency(1, 2, 21, "GHz")
S = np.random.default_rng(0).normal(0, 0.2, (21, 4, 4, 2)) @ [1, 1j]
DEVICE = skrf.Network(frequency=GRID, s=S)


@pytest.mark.parametrize("model", ["pna-x", "zva", "znb"])
def test_all_sixteen_parameters_come_back_in_their_places(model):
    with benchctl.simulate(model, dut=DEVICE, noise=False) as server, left_as_found(server):
        network = benchctl.capture(model, "x.s4p", overrides=bench_keys(server))
    np.testing.assert_allclose(skrf.Network("x.s4p").s, S, atol=1e-9)
    assert network.comments.endswith("corrected by the analyser")
    assert "ports 1, 2, 3, 4" in network.comments


def test_the_bench_says_which_port_is_which():
    with benchctl.simulate("zva", dut=DEVICE, noise=False) as server:
        keys = bench_keys(server, bench__ports=[3, 1], bench__more_ports=[4, 2])
        network = benchctl.capture("zva", four_port=True, overrides=keys)
    order = [2, 0, 3, 1]
    np.testing.assert_allclose(network.s, S[:, order][:, :, order], atol=1e-9)


def test_the_power_ceiling_holds_on_ports_3_and_4():
    with benchctl.simulate("pna-x", dut=DEVICE) as server:
        state = server.instrument.state
        state.power_coupled, state.power, state.power_2 = False, -30.0, -30.0
        state.power_3, state.power_4 = 0.0, -40.0
        benchctl.capture(
            "pna-x", "x.s4p", overrides=bench_keys(server, bench__power_ceiling="-20 dBm")
        )
        assert server.instrument.driven == {1: -30, 2: -30, 3: -20, 4: -40}


@pytest.mark.parametrize("model", ["pna-x", "znb"])
def test_the_deadline_allows_for_the_overhead_of_every_pass(model):
    with benchctl.simulate(model, dut=DEVICE, noise=False, pace=1) as server:
        server.instrument.overhead = 0.03
        keys = bench_keys(server, sweep__averages=10, bench__timeout="0.5 s", bench__retries=0)
        network = benchctl.capture(model, four_port=True, overrides=keys)
    np.testing.assert_allclose(network.s, S, atol=1e-9)


def test_a_two_port_calibration_is_not_passed_off_as_a_four_port_one():
    with benchctl.simulate("pna-x", dut=DEVICE.subnetwork([0, 1])) as server:
        network = benchctl.capture("pna-x", four_port=True, overrides=bench_keys(server))
    assert "S11, S21, S12, S22 corrected; S31" in network.comments


def test_a_dry_run_works_and_an_analyser_with_two_ports_is_refused(cli):
    assert cli("capture", "x.s4p", "--bench", "znb", "--dry-run").status == 0
    assert benchctl.read("x.s4p").nports == 4
    assert "has two ports" in cli("capture", "y.s4p", "--bench", "e8364c", "--dry-run").err
