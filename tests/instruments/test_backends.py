"""What VISA backends do that is not SCPI. Nothing but the simulator is opened."""

import socket

import pytest
import pyvisa
from pyvisa.constants import StatusCode
from pyvisa_py.tcpip import TCPIPSocketSession

import benchctl


def test_a_backend_that_prints_leaves_the_json_whole(cli, monkeypatch):
    real = pyvisa.ResourceManager.open_resource

    def as_over_hislip(*arguments, **keywords):
        print("**** prefer overlap = 1")
        return real(*arguments, **keywords)

    monkeypatch.setattr(pyvisa.ResourceManager, "open_resource", as_over_hislip)
    assert cli("capture", "x.s2p", "--bench", "znb", "--dry-run", "--json").json["points"]


def refusal(address, backend):
    keys = {"bench.address": address, "bench.backend": backend, "bench.retries": 0}
    with pytest.raises(benchctl.InstrumentError) as raised:
        benchctl.capture("znb", overrides=keys | {"bench.timeout": "1 s"})
    return str(raised.value)


@pytest.mark.parametrize(
    ("address", "package"), [("GPIB0::16::INSTR", "gpib-ctypes"), ("USB0::1::2::3::INSTR", "pyusb")]
)
def test_a_bus_that_the_default_backend_lacks(monkeypatch, address, package):
    def unavailable(*arguments, **keywords):
        raise ValueError("No module named 'x'")

    monkeypatch.setattr(pyvisa.ResourceManager, "open_resource", unavailable)
    message = refusal(address, "@py")
    assert 'backend: "@ivi"' in message
    assert f"pip install {package}" in message


def test_a_refused_connection_is_said_in_words():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        message = refusal(f"TCPIP::127.0.0.1::{unheard.getsockname()[1]}::SOCKET", "@py")
    assert "refused" in message


def test_a_connection_that_never_completes_is_said_in_words(monkeypatch):
    """On Windows, pyvisa-py takes a refused connection for one of these."""
    monkeypatch.setattr(TCPIPSocketSession, "_connect", lambda _: StatusCode.error_timeout)
    monkeypatch.setattr(TCPIPSocketSession, "close", lambda _: None)
    message = refusal("TCPIP::127.0.0.1::5025::SOCKET", "@py")
    assert message.endswith("the connection was refused, or got no answer within 1 s")


def test_no_visa_library(monkeypatch):
    def missing(backend):
        raise OSError("Could not open VISA library:\n")

    monkeypatch.setattr(pyvisa, "ResourceManager", missing)
    message = refusal("GPIB0::16::INSTR", "@ivi")
    assert "NI-VISA" in message
    assert 'backend: "@py"' in message
