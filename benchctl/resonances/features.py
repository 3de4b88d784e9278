"""The peaks and dips in a trace's magnitude, which say where to look for resonances."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.resonances.poles import Pole

FEWEST_WITHIN = 4
"""Points between the half-power points, for a resonance to be fitted."""
_ABOVE_NOISE = 10
_SECOND_DIFFERENCE = 1.65
"""The median size of white noise's second difference, in standard deviations: 0.6745·√6."""
_MOST_PEAKS = 32


@dataclass(frozen=True)
class Feature:
    pole: Pole
    height: float
    points: int
    """Between its half-power points."""

    @property
    def resolved(self) -> bool:
        return self.points >= FEWEST_WITHIN


def features(frequency: Real, trace: Complex) -> list[Feature]:
    """Highest first. Broad ones are also looked for in averages, which have less noise."""
    noise = float(np.median(np.abs(np.diff(np.abs(trace), 2)))) / _SECOND_DIFFERENCE
    found: list[Feature] = []
    for block in (n for n in (1, 4, 16, 64) if n == 1 or 16 * n < len(trace)):
        grid, size = (_means(one, block) for one in (frequency, np.abs(trace)))
        least = _ABOVE_NOISE * noise / block**0.5 + 1e-6 * size.max()
        for way in (1, -1):
            for top, rise in islice(peaks(way * size, least), _MOST_PEAKS):
                half = (size[top] ** 2 + (size[top] - way * rise) ** 2) / 2
                ends = _half_power(way * (size**2 - half), top)
                if ends is None:
                    continue
                low, high = np.interp(ends, np.arange(len(grid)), grid).tolist()
                pole, points = Pole((low + high) / 2, high - low), round(ends[1] - ends[0])
                known = any(one.resolved and _alike(pole, one.pole) for one in found)
                # Noise on a weak peak makes spikes, so one that is too narrow must be higher.
                if not known and (points >= FEWEST_WITHIN or (block == 1 and rise > 2 * least)):
                    found.append(Feature(pole, rise, points * block))
    return sorted(found, key=lambda one: -one.height)


def peaks(level: Real, least: float) -> Iterator[tuple[int, float]]:
    """The index and prominence of each that has over ``least``. SciPy's takes 0.6 s to import."""
    stretches = [(0, len(level))]
    while stretches:
        start, stop = stretches.pop(0)
        part = level[start:stop]
        base = np.maximum(np.minimum.accumulate(part), np.minimum.accumulate(part[::-1])[::-1])
        top = int(np.argmax(part - base))
        if part[top] - base[top] > least:
            yield start + top, float(part[top] - base[top])
            stretches += [(start, start + top + 1), (start + top, stop)]


def _half_power(excess: Real, top: int) -> tuple[float, float] | None:
    """Where ``excess`` passes zero on each side of ``top``, as fractional indices.

    None for the valley between two peaks, which is no dip: further out, the trace falls again.
    """
    index, below = np.arange(len(excess)), np.flatnonzero(excess < 0)
    left, right = below[below < top].max(), below[below > top].min()
    low = left + excess[left] / (excess[left] - excess[left + 1])
    high = right - excess[right] / (excess[right] - excess[right - 1])
    beyond = np.interp(top + np.array([-1.5, 1.5]) * (high - low), index, excess)
    return (float(low), float(high)) if beyond.max() < 0 else None


def _means(values: Real, block: int) -> Real:
    return np.asarray(values[: len(values) // block * block].reshape(-1, block).mean(axis=1))


def _alike(a: Pole, b: Pole) -> bool:
    return abs(a.centre - b.centre) < min(a.width, b.width) and 1 / 3 < a.width / b.width < 3
