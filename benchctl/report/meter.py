"""A live view of transmission, for someone whose hands are on the antennas."""

import math

import numpy as np
from rich.console import Group, RenderableType

from benchctl.arrays import Complex, Real, decibels, rms
from benchctl.report.terminal import plain
from benchctl.units import show

_WIDTH, _HEIGHT = 60, 6
_BLOCKS = " ▁▂▃▄▅▆▇█"
_BAR_RANGE = 3.0
"""The dB below the best so far at which the bar is empty."""


class Meter:
    def __init__(self) -> None:
        self.best = -math.inf

    def read(self, s21: Complex) -> dict[str, float]:
        levels, mean = decibels(s21), float(decibels(np.array(rms(s21))))
        self.best = max(self.best, mean)
        return {
            "mean_db": mean,
            "best_db": self.best,
            "lowest_db": float(levels.min()),
            "highest_db": float(levels.max()),
        }

    def view(self, frequency: Real, s21: Complex) -> RenderableType:
        now = self.read(s21)
        lost = now["best_db"] - now["mean_db"]
        bar = "█" * round(_WIDTH * max(1 - lost / _BAR_RANGE, 0))
        top, bottom = math.ceil(now["highest_db"]), math.floor(now["lowest_db"])
        columns = np.interp(
            np.linspace(frequency[0], frequency[-1], _WIDTH), frequency, decibels(s21)
        )
        eighths = np.round((columns - bottom) / max(top - bottom, 1) * _HEIGHT * 8).astype(int)
        labels = {_HEIGHT - 1: f"{top} dB", 0: f"{bottom} dB"}
        rows = [
            f"{labels.get(row, ''):>8} "
            + "".join(_BLOCKS[n] for n in (eighths - 8 * row).clip(0, 8))
            for row in reversed(range(_HEIGHT))
        ]
        low, high = (show(end, "Hz") for end in frequency[[0, -1]])
        return Group(
            plain(f"Raw S21 {now['mean_db']:.2f} dB, {lost:.2f} dB below the best so far", "bold"),
            plain(f"{'':9}{bar}", "green" if lost < 0.1 else "yellow"),
            *map(plain, rows),
            plain(f"{'':9}{low}{high:>{_WIDTH - len(low)}}"),
        )
