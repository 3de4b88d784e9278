import numpy as np
import pytest
import pyvisa
import skrf
from support.boxes import random_network

import benchctl
from benchctl.simulator.bench import SimulatedBench, Stimulus
from benchctl.simulator.dialects import MODELS


@pytest.fixture
def ask():
    instrument = MODELS["e8364c"](SimulatedBench())
    return lambda message: (instrument.execute(message) or b"").decode().strip()


@pytest.mark.parametrize(
    "message",
    ["SENS:FREQ:STAR 8.2e9", "sense1:frequency:start 8.2 GHz", ":Sens1:Freq:Stop 9e9;Star 8200MHZ"],
)
def test_long_and_short_forms_any_case_and_chains(ask, message):
    ask(message)
    assert ask("SENS1:FREQ:STAR?;:SYST:ERR?") == '+8.20000000000E+009;+0,"No error"'


@pytest.mark.parametrize(
    ("message", "code"),
    [
        ("SENS:FREQU:STAR?", -113),
        ("SYST:CAP:HARD:PORT:COUN?", -113),
        ("SENS:SWE:POIN", -109),
        ("*IDN? 1", -108),
        ("SENS:SWE:TYPE FAST", -224),
        ("CALC:PAR:SEL 'ch1_s11_1'", 106),
        ("CALC:PAR:DEF 'CH1_S11_1',S21", 104),
        ("INIT", -213),
    ],
)
def test_what_the_firmware_refuses_gets_an_error_and_no_reply(ask, message, code):
    assert ask(message) == ""
    assert int(ask("SYST:ERR?").split(",")[0]) == code


def test_if_bandwidth_rounds_up(ask):
    assert float(ask("SENS:BAND 110;BWID?")) == 150


@pytest.mark.parametrize(
    ("bandwidth", "power", "averages", "level"),
    [(100, 0, 1, -88.5), (1e4, 0, 1, -68.5), (100, -10, 1, -78.5), (100, 0, 10, -98.5)],
)
def test_noise_follows_bandwidth_power_and_averaging(bandwidth, power, averages, level):
    stimulus = Stimulus(np.linspace(8e9, 12e9, 4001), bandwidth, power, averages, True)
    s21 = SimulatedBench().measure(stimulus).s[:, 1, 0]
    assert 20 * np.log10(np.std(s21)) == pytest.approx(level, abs=0.3)


def test_plain_pyvisa_reads_a_connected_device_in_the_default_byte_order():
    device = random_network(np.random.default_rng(0), skrf.Frequency(1, 2, 11, "GHz"))
    with benchctl.simulate("e8364c", dut=device, noise=False) as server:
        assert server.resource.startswith("TCPIP::127.0.0.1::")
        manager = pyvisa.ResourceManager("@py")
        with manager.open_resource(server.resource, read_termination="\n") as analyser:
            analyser.write("CALC:PAR:DEF 'a',S12;SEL 'a';:FORM REAL,64")
            values = analyser.query_binary_values("CALC:DATA? SDATA", "d", is_big_endian=True)
    np.testing.assert_allclose(np.array(values).view(complex), device.s[:, 0, 1], atol=1e-12)
