"""The stimulus as the analyser reports it."""

from dataclasses import dataclass, fields

from benchctl.units import show, show_band


@dataclass(frozen=True)
class Settings:
    start: float
    stop: float
    points: int
    if_bandwidth: float
    power: float
    averages: int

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


def _shown(name: str, value: float) -> str:
    if name in ("points", "averages"):
        return str(value)
    return f"{value:g} dBm" if name == "power" else show(value, "Hz", 10)
