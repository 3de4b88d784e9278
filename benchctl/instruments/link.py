"""The connection to an instrument: bytes and lines, each with a deadline."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, Protocol

from benchctl.errors import InstrumentError

_LIBRARIES = "a VISA library (Keysight IO Libraries Suite, NI-VISA or R&S VISA)"
_PYVISA_PY_NEEDS = {
    "GPIB": "the adapter's driver and gpib-ctypes ('pip install gpib-ctypes')",
    "ASRL": "pySerial ('pip install pyserial')",
    "USB": "libusb and PyUSB ('pip install pyusb')",
}
_TIMED_OUT = "-1073807339"
"""VI_ERROR_TMO, all that pyvisa-py says if it cannot connect. On Windows a refusal ends so too."""


class LinkError(InstrumentError):
    """The link failed, and anything still in it is stale."""


class NoReplyError(LinkError):
    """The time-out passed."""


class Link(Protocol):
    def open(self) -> None:
        """Connect, or connect afresh, with no reply left over from before."""

    def send(self, *messages: str) -> None: ...

    def read_line(self) -> str: ...

    def read_line_within(self, seconds: float) -> str:
        """With this time-out, in place of the usual one."""

    def read_bytes(self, count: int) -> bytes: ...

    def go_to_local(self) -> None:
        """Unlock the front panel, if this kind of link has a way to."""

    def close(self) -> None: ...


class VisaLink:
    """A ``Link`` over pyvisa."""

    def __init__(
        self,
        address: str,
        backend: str,
        timeout: float,
        ending: str = "\n",
        serial: Mapping[str, Any] | None = None,
    ) -> None:
        """``ending`` follows each message, and ``serial`` has a serial port's settings."""
        self._ending = ending
        self._serial = serial if address.upper().startswith("ASRL") else None
        self.address, self._backend, self._timeout = address, backend, timeout
        self._resource: Any = None
        self._last = ""
        self._socket = address.upper().endswith("SOCKET")

    def open(self) -> None:
        self.close()
        self._last = ""
        milliseconds = max(int(self._timeout * 1000), 1)
        manager = self._manager()
        # pyvisa-py prints a remark if a HiSLIP server prefers overlapped mode.
        with self._translated(self._driver_advice()), redirect_stdout(sys.stderr):
            self._resource = manager.open_resource(
                self.address,
                open_timeout=milliseconds,
                timeout=milliseconds,
                read_termination="\n",
                write_termination=self._ending,
                encoding="latin-1",
                **_serial_settings(self._serial),
            )
        # A new socket starts empty, and pyvisa-py's clear() can spin for ever on one. Over GPIB
        # or VXI-11 a late reply waits in the instrument, and only a device clear removes it.
        if not self._socket:
            with suppress(LinkError), self._translated():
                self._resource.clear()

    def send(self, *messages: str) -> None:
        self._last = messages[0]
        # Two small writes in a row stall for the peer's delayed acknowledgement, and pyvisa-py
        # cannot turn that off. On a raw socket a line feed alone ends a message, so they can share.
        with self._translated():
            for message in ["\n".join(messages)] if self._socket else messages:
                self._resource.write(message)

    def read_line(self) -> str:
        with self._translated():
            return str(self._resource.read()).rstrip("\r")

    def read_line_within(self, seconds: float) -> str:
        usual = self._resource.timeout
        self._resource.timeout = seconds * 1000
        try:
            return self.read_line()
        finally:
            self._resource.timeout = usual

    def go_to_local(self) -> None:
        from pyvisa.constants import RENLineOperation

        with suppress(LinkError), self._translated():
            self._resource.control_ren(RENLineOperation.address_gtl)

    def read_bytes(self, count: int) -> bytes:
        with self._translated():
            # Left on, the terminator would end the read at every line-feed byte in binary data.
            self._resource.read_termination = None
            try:
                return bytes(self._resource.read_bytes(count))
            finally:
                self._resource.read_termination = "\n"

    def close(self) -> None:
        if self._resource is not None:
            with suppress(LinkError), self._translated():
                self._resource.close()
            self._resource = None

    def _manager(self) -> Any:
        import pyvisa

        try:
            return pyvisa.ResourceManager(self._backend)
        except Exception as error:
            raise LinkError(
                f"cannot load the VISA library '{self._backend}' ({_one_line(error)}). Install "
                f"{_LIBRARIES}, with as many bits (32 or 64) as Python has; or, for a LAN "
                'address, set backend: "@py" in the bench file, which needs no library'
            ) from error

    def _driver_advice(self) -> str:
        """What pyvisa-py needs for this address, if it cannot reach it alone."""
        for bus, packages in _PYVISA_PY_NEEDS.items():
            if self._backend.endswith("@py") and self.address.upper().startswith(bus):
                return (
                    f'. For {bus}, install {_LIBRARIES} and set backend: "@ivi" in the bench '
                    f'file; or keep "@py" and install {packages}'
                )
        return ""

    @contextmanager
    def _translated(self, advice: str = "") -> Iterator[None]:
        try:
            yield
        except Exception as error:  # VISA backends raise anything, bare Exception included
            after = f" after '{self._last}'" if self._last else ""
            if getattr(error, "abbreviation", "") == "VI_ERROR_TMO":
                problem = f"no reply from {self.address} within {self._timeout:g} s{after}"
                raise NoReplyError(problem + advice) from error
            reason = _one_line(error)
            if reason.endswith(_TIMED_OUT):
                reason = f"the connection was refused, or got no answer within {self._timeout:g} s"
            problem = f"cannot talk to {self.address}{after}: {reason}"
            raise LinkError(problem + advice) from error


def _serial_settings(serial: Mapping[str, Any] | None) -> dict[str, Any]:
    from pyvisa.constants import Parity

    return {**serial, "parity": Parity[serial["parity"]]} if serial else {}


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split()).rstrip(".:")
