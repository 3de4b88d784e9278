"""Keysight PNA, with the oldest commands that do the job."""

import re
from typing import ClassVar

from benchctl.instruments.correction import Correction
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.family import Family
from benchctl.instruments.scpi import same, unquoted
from benchctl.instruments.settings import UnsuitableError
from benchctl.instruments.waiting import Progress, await_sweep
from benchctl.units import show, show_band

_NO_TYPE = re.compile(r"|none|off|no .*", re.IGNORECASE)
_FULL = re.compile(r"Full (\d+) ?P", re.IGNORECASE)
_RESPONSE = re.compile(r"resp", re.IGNORECASE)
_INTERPOLATED = {"MAST": False, "INT": True}
"""DELT, for delta-match terms, says neither."""


@FAMILIES.register("pna")
class Pna(Family):
    triggering = ("group_count", "continuous", "trigger_source", "sweep_mode")
    needs: ClassVar[dict[str, str]] = {
        "sweep_mode": "HOLD",
        "continuous": "1",
        "trigger_source": "IMM",
        "sweep_type": "LIN",
        "sweep_generation": "STEP",  # a ramp outruns the IF filter over a long path
        "average_mode": "SWE",
        "data_format": "REAL,64",
        "byte_order": "SWAP",
    }
    running_free = ("sweep_mode", "CONT")
    source_off = "OFF"
    switch_term = "R{port}{receiver},{source}"
    times_one_source = True

    def require_suitable(self) -> None:
        """The old firmware has no command for millimetre-wave mode, but its range gives it away."""
        super().require_suitable()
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

    def run_sweeps(self, count: int, expected: float, allowed: float, progress: Progress) -> None:
        self.scpi.query("*ESR?")  # a completion from before must not be taken for ours
        self.scpi.write("group_count", value=count)
        self.scpi.write("sweep_mode", value="GRO")
        await_sweep(self.scpi, self.clock, expected, allowed, progress, self.alone)

    def channels(self) -> list[int]:
        return [int(number) for number in re.findall(r"\d+", self.scpi.ask("list_channels") or "")]

    def hold_other_channels(self) -> None:
        """The trigger goes through every channel that is not in hold."""
        channels = self.channels()
        for number in (number for number in channels if number != self.bench.channel):
            if not same(self.scpi.get(key := f"sweep_mode channel={number}"), "HOLD"):
                self.notes.change(key, "HOLD")
        self.alone = bool(channels)

    def correction_of_selected(self) -> Correction | None:
        indicator, kind = map(self.scpi.ask, ("calibration_indicator", "calibration_type"))
        kind = kind and unquoted(kind)
        indicator = indicator and unquoted(indicator).upper()
        if indicator in ("NONE", "INV") or (kind is not None and _NO_TYPE.fullmatch(kind)):
            return None
        full, response = _FULL.match(kind or ""), _RESPONSE.search(kind or "")
        return Correction(
            kind or indicator,
            interpolated=_INTERPOLATED.get(indicator or ""),
            ports=int(full[1]) if full else 0 if response else None,
        )
