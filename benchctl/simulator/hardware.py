"""A simulated analyser's fixed facts."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Hardware:
    identity: str
    frequencies: tuple[float, float]
    most_points: int
    if_bandwidths: tuple[float, ...]
    powers: tuple[float, float]
    preset_power: float
    ports: int = 2
    one_reference: bool = False
    """All ports share one reference receiver, which sees only the wave of the source."""
    heads: bool = False
    """In millimetre-wave mode. The heads run saturated, whatever the source power."""


def steps(mantissas: tuple[float, ...], highest: float) -> tuple[float, ...]:
    """IF bandwidths from 1 Hz, with the same steps in each decade."""
    every = (step * 10.0**decade for decade in range(8) for step in mantissas)
    return tuple(value for value in every if value <= highest)
