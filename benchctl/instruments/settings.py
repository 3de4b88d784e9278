"""The stimulus as the analyser reports it, and whether that is what was asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from benchctl.arrays import Real
from benchctl.errors import InstrumentError
from benchctl.spec.sweep import Sweep
from benchctl.units import show, show_band


class UnsuitableError(InstrumentError):
    """The analyser works, but cannot do what is asked. Trying again would not help."""


@dataclass(frozen=True)
class Settings:
    """In Hz and dBm. None is what the analyser does not tell."""

    start: float
    stop: float
    points: int
    if_bandwidth: float | None = None
    power: float | None = None
    averages: int = 1
    power_2: float | None = None
    """Port 2's level, if it is not ``power``."""
    spacing: str = "linear"

    @property
    def grid(self) -> str:
        return f"{self.points} points from {show_band(self.start, self.stop)}"

    def differences(self, wanted: "Settings") -> str:
        """In words; empty if there are none."""
        names = (field.name for field in fields(self))
        return ", ".join(
            f"{name} is {_shown(name, getattr(self, name))}, "
            f"not {_shown(name, getattr(wanted, name))}"
            for name in names
            if getattr(self, name) != getattr(wanted, name)
        )


def grid_text(frequency: Real) -> str:
    return f"{len(frequency)} points from {show_band(frequency[0], frequency[-1])}"


def receiver_text(settings: Mapping[str, Any]) -> str:
    """The IF bandwidth, power and averaging among the fields of ``Settings``."""
    bandwidth, power, power_2 = map(settings.get, ("if_bandwidth", "power", "power_2"))
    port_2 = "" if power_2 is None else f" (port 2: {power_2:g} dBm)"
    parts = [] if bandwidth is None else [f"IF {show(bandwidth, 'Hz')}"]
    parts += [] if power is None else [f"{power:g} dBm{port_2}"]
    return ", ".join([*parts, f"{settings['averages']} averaged"])


def _shown(name: str, value: float | str | None) -> str:
    if value is None:
        return "the same as power" if name == "power_2" else "unknown"
    if isinstance(value, str) or name in ("points", "averages"):
        return str(value)
    return f"{value:g} dBm" if name.startswith("power") else show(value, "Hz", 10)


def require_grid(sweep: Sweep, got: Settings) -> None:
    asked = replace(
        got,
        start=sweep.start or got.start,
        stop=sweep.stop or got.stop,
        points=sweep.points or got.points,
    )
    moved = max(abs(asked.start - got.start), abs(asked.stop - got.stop)) > 1
    if moved or asked.points != got.points:
        raise UnsuitableError(f"the sweep is to be {asked.grid}, but the analyser set {got.grid}")
    if got.averages != sweep.averages:
        raise UnsuitableError(f"the analyser set {got.averages} averages, not {sweep.averages}")
    if got.points > 1 and got.start >= got.stop:
        raise UnsuitableError("the analyser's span is zero; give the sweep a start and a stop")


def require_axis(axis: Real, settings: Settings, sweep: Sweep) -> None:
    """The one block whose content is known beforehand, so it proves the format and byte order."""
    if len(axis) != settings.points or not abs(axis[0] - settings.start) <= 1e-6 * settings.start:
        raise InstrumentError(f"the frequency axis that was read is not {settings.grid}")
    wanted = sweep.frequencies()
    if sweep.segments and wanted is not None and np.abs(axis - wanted).max() > 1:
        raise UnsuitableError("the analyser moved the points of the sweep's segments")
