"""R&S ZVA, ZVT, ZNB, ZNC and ZNA.

Traces are read one at a time, because an S-parameter group would replace the user's own.
"""

import re
from typing import ClassVar

from benchctl.instruments.correction import Correction
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.family import Family
from benchctl.instruments.scpi import same, unquoted
from benchctl.instruments.settings import UnsuitableError
from benchctl.instruments.waiting import Progress, await_sweep

_NORMALISATIONS = ("REFL", "RSH", "FTR", "RTR", "FRTR")
_FULL_AT_ONE_PORT = ("FOP", "OPTP")
_FULL = re.compile(r"ARP?T|NMTR|P?(TOSM?|UOSM?|TRL|TRM|TOM|TSM|TNA)")
"""A P marks one that comes with a power calibration."""


@FAMILIES.register("rohde-schwarz")
class RohdeSchwarz(Family):
    triggering = ("sweep_count", "scope", "trigger_source", "continuous")
    needs: ClassVar[dict[str, str]] = {
        "continuous": "0",
        "scope": "SING",
        "trigger_source": "IMM",
        "sweep_type": "LIN",
        "sweep_generation": "STEP",
        "average_mode": "RED",  # left on AUTO, it may average magnitude and phase
        "data_format": "REAL,64",
        "byte_order": "SWAP",
    }
    running_free = ("continuous", "1")
    source_off = "0"
    switch_term = "A{port}D{source}/B{port}D{source}"
    times_one_source = False
    fixturing = (
        "fixturing",
        "embedding",
        "pair_deembedding",
        "pair_embedding",
        "reference_impedance",
    )
    port_advice = (
        ". A ZNB disables the ports that a calibration leaves out; if it has, enable them in the "
        "channel's Balanced Ports dialog"
    )

    def require_suitable(self) -> None:
        language = unquoted(self.scpi.query("language"))
        if language.upper() != "SCPI":
            raise UnsuitableError(
                f"the analyser is imitating another ('{language[:40]}'); set its remote language "
                "to the default, SCPI"
            )
        count = int(self.scpi.number(self.scpi.query("port_count")))
        if (port := max(self.ports)) > count:
            raise UnsuitableError(f"the bench file uses port {port}, but the analyser has {count}")
        super().require_suitable()

    def require_own_ports(self, ports: tuple[int, ...]) -> None:
        """They are not changed, since that would delete the user's traces."""
        for port in ports:
            behind = self.scpi.ask("logical_port", port=port)
            if behind is not None and not same(behind, str(port)):
                raise UnsuitableError(
                    f"in this channel, logical port {port} is test port {behind[:20]}"
                    + self.port_advice
                )

    def why_uncorrected(self) -> str:
        if same(self.found.get("sweep_generation", ""), "ANAL") and self.found_correcting:
            return (
                "the analyser was found in swept mode, and a calibration from that mode does not "
                "hold in stepped mode, which benchctl uses"
            )
        return super().why_uncorrected()

    def channels(self) -> list[int]:
        numbers = unquoted(self.scpi.ask("list_channels") or "").split(",")[::2]
        return [int(number) for number in numbers if number.strip().isdecimal()]

    def correction_of_selected(self) -> Correction | None:
        """The switch can be on with only the factory's correction behind it; the label cannot."""
        if (reply := self.scpi.ask("calibration_label")) is None:
            return Correction()
        label = unquoted(reply)
        words = label.lower().split()
        if not words or "off" in label.lower():
            return None
        mixed = "cav" in words  # of several methods, so some of them are not full ones
        interpolated = "int" in words or "cai" in words
        return Correction(label, interpolated, "?" in label, 0 if mixed else self._full_ports())

    def _full_ports(self) -> int | None:
        """Of the best of the channel's calibrations that have the selected trace's ports."""
        count = int(self.scpi.number(self.scpi.ask("calibration_count") or "1"))
        found = []
        for number in range(1, count + 1):
            suffix = number if number > 1 else ""
            method = unquoted(self.scpi.ask("calibration_type", calibration=suffix) or "").upper()
            listed = self.scpi.ask("calibration_ports", calibration=suffix) or ""
            ports = set(map(int, re.findall(r"\d+", listed))) or set(self.ports)
            if not ports.issuperset(self.traces.selected_ports):
                continue
            if method in _NORMALISATIONS:
                found.append(0)
            elif method in _FULL_AT_ONE_PORT:
                found.append(1)
            elif _FULL.fullmatch(method):
                found.append(len(ports))
        return max(found, default=None)

    def run_sweeps(self, count: int, expected: float, allowed: float, progress: Progress) -> None:
        self.scpi.query("*ESR?")  # a completion from before must not be taken for ours
        self.scpi.write("sweep_count", value=count)
        self.scpi.write("trigger")
        await_sweep(self.scpi, self.clock, expected, allowed, progress, self.alone)
