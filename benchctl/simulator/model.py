"""A simulated analyser's fixed facts, and its settings."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from benchctl.arrays import Real
from benchctl.simulator.bench import SimulatedBench

if TYPE_CHECKING:
    from benchctl.simulator.instrument import Instrument


@dataclass(frozen=True)
class Model:
    """One model's hardware and firmware. Calling it switches one on."""

    dialect: Callable[["Model", SimulatedBench], "Instrument"]
    identity: str
    frequencies: tuple[float, float]
    most_points: int
    if_bandwidths: tuple[float, ...]
    powers: tuple[float, float]
    preset_power: float
    ports: int = 2
    heads: bool = False
    """In millimetre-wave mode. The heads run saturated, whatever the source power."""

    def __call__(self, bench: SimulatedBench) -> "Instrument":
        return self.dialect(self, bench)

    def with_heads(self, band: tuple[float, float]) -> "Model":
        """The same identity and commands, with the heads' band as its range."""
        return replace(self, frequencies=band, heads=True)


@dataclass
class State:
    """The settings of the one channel."""

    start: float
    stop: float
    if_bandwidth: float
    power: float
    points: int = 201
    sweep_type: str = "LIN"
    averaging: bool = False
    average_count: int = 1
    output: bool = True
    correction: bool = False
    calibrated: tuple[float, float] | None = None
    """The band that the analyser's own calibration covers."""
    continuous: bool = True
    trigger_source: str = "IMM"
    sweep_mode: str = "CONT"
    sweep_count: int = 1
    data_format: str = "ASC"
    byte_order: str = "NORM"
    traces: dict[str, str] = field(default_factory=dict)
    selected: str = ""
    grid: Real | None = None
    """An uneven grid taken from a file, used while the stimulus matches it."""
    # Settings that only some firmware has.
    average_mode: str = ""
    power_coupled: bool = True
    power_2: float = 0.0
    export_format: str = "AUTO"
    scope: str = "ALL"
    automatic_time: bool = True
    display: bool = True
    trace_formats: dict[str, str] = field(default_factory=dict)
    group: tuple[int, ...] = ()


def steps(mantissas: tuple[float, ...], highest: float) -> tuple[float, ...]:
    """IF bandwidths from 1 Hz, with the same steps in each decade."""
    every = (step * 10.0**decade for decade in range(8) for step in mantissas)
    return tuple(value for value in every if value <= highest)
