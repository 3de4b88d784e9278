"""Keysight PNA, with the oldest commands that do the job."""

from typing import ClassVar

from benchctl.instruments.analyser import Analyser
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.settings import UnsuitableError
from benchctl.units import show, show_band

_TEST_RECEIVERS = {1: "A", 2: "B"}


@FAMILIES.register("pna")
class Pna(Analyser):
    triggering = ("group_count", "continuous", "trigger_source", "sweep_mode")
    relied_on: ClassVar[dict[str, str]] = {
        "sweep_mode": "HOLD",
        "continuous": "1",
        "trigger_source": "IMM",
        "sweep_type": "LIN",
        "average_mode": "SWE",
        "data_format": "REAL,64",
        "byte_order": "SWAP",
    }
    optional = ("average_mode", "power_2")
    powers = ("power", "power_2")
    passes = 2

    def require_suitable(self) -> None:
        """The old firmware has no command for millimetre-wave mode, but its range gives it away."""
        if (heads := self.bench.heads) is None:
            return
        low, high = (
            self.scpi.number(self.scpi.query(key)) for key in ("lowest_start", "highest_stop")
        )
        start, stop = heads.band
        if low > start + 1 or high < stop - 1:
            raise UnsuitableError(
                f"the analyser sweeps {show_band(low, high)}, so it is not set up for the heads. "
                "At its front panel, open System > Configure > Millimeter Module and set: "
                f"RF multiplier {heads.rf_multiplier}, LO multiplier {heads.lo_multiplier}, "
                f"start {show(start, 'Hz')}, stop {show(stop, 'Hz')}. "
                "OK presets the analyser, so save its state first. Then run again."
            )

    def trigger(self, count: int) -> None:
        self.scpi.write("group_count", value=count)
        self.scpi.write("sweep_mode", value="GRO")

    def _switch_term(self, idle: int, source: int) -> str:
        return f"R{idle}{_TEST_RECEIVERS[idle]},{source}"
