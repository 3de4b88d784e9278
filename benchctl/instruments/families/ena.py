"""The Keysight ENA, and those that took after it: the FieldFox and Copper Mountain.

Their differences are in their driver files: what each leaves out, and its ``values``.
"""

import re
from dataclasses import replace
from typing import ClassVar

from benchctl.instruments import numbered_traces
from benchctl.instruments.correction import Correction
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.family import MODE, Family
from benchctl.instruments.link import NoReplyError
from benchctl.instruments.numbered_traces import NumberedTraces
from benchctl.instruments.scpi import same, unquoted
from benchctl.instruments.settings import Settings
from benchctl.instruments.waiting import Progress, overdue
from benchctl.spec.sweep import Sweep

_NETWORK_MODE = '"NA"'
_POWER_MODE = "power_mode"
"""A FieldFox's source is at its highest, at its lowest, or at the level that was set."""
_FULL = re.compile(r"(?:SOLT|TRL)(\d)")
_PARTIAL = re.compile(r"RESP.|ERES|1PATH")
_PER_POINT = 1e-3
"""Seconds allowed to retune, for a model that does not state its sweep time."""


@FAMILIES.register("ena")
class Ena(Family):
    kind_of_traces = NumberedTraces
    traces: NumberedTraces
    may_lack = (
        "averaging",
        "byte_order",
        "output",
        "sweep_type",
        "trigger_average",
        "trigger_source",
    )
    triggering = (_POWER_MODE, "trigger_average", "continuous", "trigger_source")
    needs: ClassVar[dict[str, str]] = {
        "trigger_source": "BUS",
        "continuous": "1",
        "trigger_average": "1",  # one trigger makes all the averages
        "sweep_type": "LIN",
        "sweep_generation": "STEP",
        "average_mode": "POINT",  # the same, on a model with no trigger_average
        "data_format": "REAL",
        "byte_order": "SWAP",
    }
    source_off = "0"
    switch_term = ""
    times_one_source = True
    port_advice = ". A FieldFox measures S12 and S22 only with option 211"

    @property
    def running_free(self) -> tuple[str, str]:
        on_the_bus = "trigger_source" in self.relied_on
        return ("trigger_source", "INT") if on_the_bus else ("continuous", "1")

    @property
    def saved(self) -> tuple[str, ...]:
        return (*super().saved, *numbered_traces.SAVED)

    @property
    def noted_first(self) -> list[str]:
        return [key for key in super().noted_first if key not in numbered_traces.SAVED]

    def require_suitable(self) -> None:
        if self.scpi.knows(MODE) and not same(mode := self.scpi.get(MODE), _NETWORK_MODE):
            self.found.setdefault(MODE, mode)
            self.scpi.write(MODE, value=_NETWORK_MODE)
            self.scpi.query("*OPC?")

    def configure(self, sweep: Sweep, power_2: float | None = None) -> Settings:
        if _POWER_MODE in self.found:
            levelled = sweep.power is not None or self._would_pass_the_ceiling()
            self.source.set(sweep.power, power_2)
            self.notes.ensure(_POWER_MODE, "MAN" if levelled else self.found[_POWER_MODE])
        return super().configure(sweep, power_2)

    def restore(self) -> None:
        if self._would_pass_the_ceiling():
            self.found[_POWER_MODE] = "MAN"
        self.traces.show_all_borrowed()
        super().restore()

    def correction_of_selected(self) -> Correction | None:
        if (reply := self.scpi.ask("calibration_type", trace=self.traces.selected_number)) is None:
            return Correction()
        kind = unquoted(reply).partition(",")[0].strip().upper()
        if kind in ("", "NONE"):
            return None
        full, partial = _FULL.fullmatch(kind), _PARTIAL.fullmatch(kind)
        return Correction(kind, ports=int(full[1]) if full else 0 if partial else None)

    def stated_time(self, settings: Settings) -> float:
        if self.scpi.knows("sweep_time"):
            return super().stated_time(settings)
        return settings.points * (1 / (settings.if_bandwidth or 1) + _PER_POINT)

    def run_sweeps(self, count: int, expected: float, allowed: float, progress: Progress) -> None:
        """The makers confirm only ``*OPC?`` as the way to wait, so there is no progress to show."""
        progress(0.0)
        if self.scpi.knows("abort"):  # a sweep that is still running would swallow the trigger
            self.scpi.write("abort")
        try:
            self.scpi.write_and_wait("trigger", allowed)
        except NoReplyError:
            raise overdue(
                expected, allowed, alone="{channel}" not in self.driver.commands["start"]
            ) from None
        progress(1.0)

    def _read_back(self, spacing: str) -> Settings:
        settings = super()._read_back(spacing)
        unlevelled = _POWER_MODE in self.found and not same(self.scpi.get(_POWER_MODE), "MAN")
        return replace(settings, power=None) if unlevelled else settings

    def _would_pass_the_ceiling(self) -> bool:
        return self.bench.power_ceiling is not None and same(
            self.found.get(_POWER_MODE, ""), "HIGH"
        )
