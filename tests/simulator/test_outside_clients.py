"""Programs that know nothing of benchctl drive the simulator."""

import numpy as np
import pytest
from RsInstrument import RsInstrument, StatusException
from skrf.vi.vna.cmt.cobalt import Cobalt
from skrf.vi.vna.keysight import FieldFox
from skrf.vi.vna.rohde_schwarz import ZVA
from support.benches import device

import benchctl


@pytest.mark.parametrize("model", ["zva", "znb"])
def test_scikit_rf_reads_the_right_matrix(model):
    with benchctl.simulate(model, dut=(dut := device()), noise=False) as server:
        analyser = ZVA(server.resource)
        network = analyser.ch1.get_snp_network((1, 2))
        assert analyser.query("SYST:ERR?") == '0,"No error"'
    np.testing.assert_allclose(network.f, dut.f)
    np.testing.assert_allclose(network.s, dut.s, atol=1e-14)


@pytest.mark.parametrize("model", ["zva", "znb"])
def test_rsinstrument_shakes_hands_waits_for_a_sweep_and_sees_an_error(model):
    with benchctl.simulate(model, dut=(dut := device()), noise=False, pace=1) as server:
        analyser = RsInstrument(server.resource, id_query=True, options="SelectVisa='socket'")
        assert model.upper() in analyser.full_instrument_model_name
        analyser.write_str("INIT1:CONT OFF;:SENS1:BAND 1kHz")
        analyser.write_with_opc("INIT1")
        assert not server.instrument.status.busy
        values = np.array(analyser.query_bin_or_ascii_float_list("CALC1:DATA? SDAT"))
        with pytest.raises(StatusException, match="-113"):
            analyser.write_str("SENS1:NONSENSE")
        analyser.close()
    np.testing.assert_allclose(values.view(complex), dut.s[:, 1, 0], atol=1e-11)


@pytest.mark.parametrize("model", ["fieldfox", "copper-mountain"])
def test_scikit_rf_drives_those_with_numbered_traces(model):
    with benchctl.simulate(model, dut=(dut := device()), noise=False) as server:
        analyser = FieldFox(server.resource) if model == "fieldfox" else Cobalt(server.resource)
        network = getattr(analyser, "ch1", analyser).get_snp_network((1, 2))
        assert analyser.query("SYST:ERR?") == '0,"No error"'
    np.testing.assert_allclose(network.f, dut.f)
    np.testing.assert_allclose(network.s, dut.s, atol=1e-11)


@pytest.mark.parametrize("model", ["e5071c", "e5063a"])
def test_pymeasure_drives_an_ena(model):
    agilent = pytest.importorskip("pymeasure.instruments.agilent")
    with benchctl.simulate(model, dut=(dut := device()), noise=False, channels=4) as server:
        ends = {"read_termination": "\n", "write_termination": "\n"}
        analyser = agilent.AgilentE5062A(server.resource, visa_library="@py", **ends)
        for channel in analyser.channels.values():
            channel.trigger_continuous = False
        channel = analyser.channels[1]
        channel.visible_traces = 2
        channel.traces[2].parameter = "S12"
        channel.traces[2].activate()
        channel.trace_format, analyser.trigger_source = "POL", "BUS"
        channel.trigger_initiate()
        analyser.trigger_single()
        analyser.wait_for_complete()
        (real, imaginary), frequency = channel.data, channel.frequencies
        assert (analyser.pop_err()[0], server.instrument.faults.sweeps) == (0, 1)
    np.testing.assert_array_equal(frequency, dut.f)
    np.testing.assert_allclose(real + 1j * imaginary, dut.s[:, 0, 1], atol=1e-14)


def test_qcodes_drives_an_e5080():
    keysight = pytest.importorskip("qcodes_contrib_drivers.drivers.Keysight.Keysight_E5080B")
    with benchctl.simulate("e5080", dut=(dut := device()), noise=False) as server:
        analyser = keysight.KeySight_E5080B("vna", server.resource, visalib="@py")
        analyser.format_data("REAL,32")
        analyser.format_border("SWAP")
        analyser.sweep_group_count(1)
        analyser.sweep_mode("GRO")
        # Its get_frequencies() asks for 64 bits, and reads them as 32.
        values, stop = np.array(analyser.get_data()), analyser.stop_freq()
        assert analyser.ask("SYST:ERR?") == '+0,"No error"'
        analyser.close()
    assert stop == dut.f[-1]
    np.testing.assert_allclose(values.view(complex), dut.s[:, 0, 0], atol=1e-7)
