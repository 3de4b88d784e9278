"""A simulated analyser's settings."""

from dataclasses import dataclass, field
from typing import Literal

from benchctl.arrays import Real


@dataclass
class Segment:
    start: float
    stop: float
    points: int = 21
    on: bool = False


@dataclass
class State:
    """The settings of one channel, with its view of those that all channels share."""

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
    calibrated_axis: Real | None = None
    """The frequencies at which it was made. At any other it is interpolated."""
    calibration: Literal["full", "one-port", "forward", "normalised"] = "full"
    calibrated_generation: str = "STEP"
    """Whether the source stepped or ramped while it was made."""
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
    segments: list[Segment] = field(default_factory=list)
    segments_overlap: bool = False
    segment_powers: bool = False
    segment_bandwidths: bool = False
    sources_off: set[int] = field(default_factory=set)
    port_extensions: bool = False
    fixturing: bool = False
    frequency_offset: bool = False
    # Settings that only some firmware has.
    generation: str = "STEP"
    average_mode: str = ""
    power_coupled: bool = True
    power_2: float = 0.0
    power_3: float = 0.0
    power_4: float = 0.0
    export_format: str = "AUTO"
    scope: str = "ALL"
    automatic_time: bool = True
    display: bool = True
    trace_formats: dict[str, str] = field(default_factory=dict)
    group: tuple[int, ...] = ()
    delta_match: bool = False
    raw_traces: set[str] = field(default_factory=set)
    """Those whose own correction is switched off, while the channel's is on."""
    networks: set[str] = field(default_factory=set)
    """The virtual networks that are on, such as ``SEND:EMB2``."""
    impedances: dict[int, complex] = field(default_factory=dict)
    """Of the ports whose reference has been set."""
    disabled_ports: set[int] = field(default_factory=set)
    definitions: list[str] = field(default_factory=list)
    """Of numbered traces, whether they are shown or not."""
    receiver_sources: list[int] = field(default_factory=list)
    trigger_average: bool = False
    initiated: bool = False
    mode: str = "NA"
    power_mode: str = "MAN"
