"""R&S ZVA, ZVT, ZNB and ZNC.

Traces are read one at a time, because an S-parameter group would replace the user's own.
"""

from typing import ClassVar

from benchctl.instruments.analyser import Analyser
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.scpi import unquoted
from benchctl.instruments.settings import UnsuitableError


@FAMILIES.register("rohde-schwarz")
class RohdeSchwarz(Analyser):
    triggering = ("sweep_count", "scope", "trigger_source", "continuous")
    relied_on: ClassVar[dict[str, str]] = {
        "continuous": "0",
        "scope": "SING",
        "trigger_source": "IMM",
        "sweep_type": "LIN",
        "average_mode": "RED",  # left on AUTO, it may average magnitude and phase
        "data_format": "REAL,64",
        "byte_order": "SWAP",
    }
    optional = ("average_mode", "scope")
    passes = 1

    def require_suitable(self) -> None:
        language = unquoted(self.scpi.query("language"))
        if language.upper() != "SCPI":
            raise UnsuitableError(
                f"the analyser is imitating another ('{language[:40]}'); set its remote language "
                "to the default, SCPI"
            )
        count = int(self.scpi.number(self.scpi.query("port_count")))
        if (port := max(self.bench.ports)) > count:
            raise UnsuitableError(f"the bench file uses port {port}, but the analyser has {count}")

    def corrects(self) -> bool:
        """The switch can be on with only the factory's correction behind it; the label cannot."""
        if not super().corrects():
            return False
        if not self.scpi.knows("calibration_label"):
            return True
        label = unquoted(self.scpi.query("calibration_label")).lower()
        return bool(label) and "off" not in label

    def trigger(self, count: int) -> None:
        self.scpi.write("sweep_count", value=count)
        self.scpi.write("trigger")

    def _switch_term(self, idle: int, source: int) -> str:
        return f"A{idle}D{source}/B{idle}D{source}"
