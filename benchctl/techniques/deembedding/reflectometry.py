"""The fixture seen along its length: TDR plots, and the faults that they show."""

import math
from collections.abc import Mapping

import numpy as np

from benchctl.arrays import Complex, Real, decibels, spread
from benchctl.calibration.two_x_thru.band_split import smooth_turns
from benchctl.calibration.two_x_thru.halves import Halves
from benchctl.calibration.two_x_thru.low_pass import harmonic_grid, step_impedance, to_harmonic
from benchctl.physics.sweeps import group_delay
from benchctl.results.charts import Chart, Series
from benchctl.results.codes import DOUBT, Code
from benchctl.results.findings import Finding

_NOTICEABLE = 0.012
_MOST_POINTS = 4000
_CELLS = 2.0
"""An echo's half-width under the window, in resolution cells."""


def tdr_charts(
    frequency: Real, networks: Mapping[str, Complex], halves: Halves, z0: float
) -> list[Chart]:
    """One for each port. A banded sweep has no impedance to show, only the size of each echo."""
    last = 3 * halves.delay + 4 / (frequency[-1] - frequency[0])
    banded, charts = halves.method == "band-pass", []
    if not banded:
        grid = harmonic_grid(frequency, halves.delay)
        networks = {k: to_harmonic(frequency, s, grid, halves.delay) for k, s in networks.items()}
    for port in (0, 1):
        series = []
        for name, s in networks.items():
            if banded:
                time = np.linspace(-0.1 * last, last, 400)
                shown = decibels(_echo_sizes(frequency, s[:, port, port], time))
            else:
                time, shown = step_impedance(grid, s[:, port, port], z0)
            near = (time >= -0.1 * last) & (time <= last)
            series.append(Series(name, time[near], shown[near]))
        chart = Chart(
            f"tdr-port-{port + 1}",
            f"{'Echoes' if banded else 'TDR impedance'} from port {port + 1}",
            "dB" if banded else "Ω",
            tuple(series),
            "Round-trip time",
            "s",
            shaded=((0.0, halves.delay),),
            shaded_label="fixture",
            robust=False,
        )
        charts.append(chart)
    return charts


def _echo_sizes(axis: Real, reflection: Complex, places: Real) -> Real:
    """The reflection from each of evenly spaced places, whose unit is the inverse of the axis's.

    With the places laid out as a square, each wave is one of a row's times one of a column's.
    """
    rows = spread(len(axis), _MOST_POINTS)
    axis, side = axis[rows], math.isqrt(len(places) - 1) + 1
    window = np.sin(np.pi * (axis - axis[0]) / np.ptp(axis)) ** 2 * np.gradient(axis)
    first, step = (
        np.exp(2j * np.pi * place * axis) for place in (places[0], places[1] - places[0])
    )
    fine = np.vander(step, side, increasing=True)
    coarse = np.vander(fine[:, -1] * step, side, increasing=True)
    sums = (coarse.T * (first * window * reflection[rows])) @ fine
    sizes: Real = np.abs(sums).ravel()[: len(places)] / window.sum()
    return sizes


def fixture_faults(frequency: Real, thru: Complex, whole: Complex, halves: Halves) -> list[Finding]:
    turns = smooth_turns(frequency, thru[:, 1, 0])
    blur = _CELLS / max(float(np.ptp(turns)), 1e-9)

    def largest(s: Complex, first: float, last: float) -> float:
        places = np.linspace(first, last, 200)
        return max(float(_echo_sizes(turns, s[:, k, k], places).max()) for k in (0, 1))

    findings = []
    if np.median(np.abs(whole[:, 1, 0])) > 0.1 and (
        group_delay(frequency, whole[:, 1, 0]) < halves.delay * (1 - min(blur / 8, 0.05))
    ):
        message = "The fixture with the device in it is shorter than the 2X-thru."
        advice = "Check that they are not swapped."
        findings.append(Finding(Code.FILES_SWAPPED, message, advice, severity=DOUBT))
    if blur >= 0.8:
        return findings
    if (echo := largest(thru, 1 - blur / 8, 1 + blur / 8)) > 2 * _NOTICEABLE:
        findings.append(
            Finding(
                Code.ECHO_AT_SPLIT,
                f"The 2X-thru reflects {echo:.2g} at its middle, which belongs to neither half. "
                "The device's S-parameters may be wrong by the same amount.",
                "Use a thru that is a plain line where it is split.",
            )
        )
    if halves.method == "ieee370-zc":
        if (echo := largest(whole, 1 - blur / 8, 1)) > 10 * _NOTICEABLE:
            findings.append(
                Finding(
                    Code.ECHO_AT_SPLIT,
                    f"The device reflects {echo:.2g} at the split, and impedance correction "
                    "treats part of that as the fixture.",
                    "Leave plain line on each side of the device, or turn the correction off.",
                )
            )
    elif (echo := largest(whole - thru, 0, 1 - blur)) > _NOTICEABLE:
        cure = "a sweep from near DC and " if halves.method == "band-pass" else ""
        findings.append(
            Finding(
                Code.FIXTURE_DIFFERS,
                f"The fixture around the device differs from the 2X-thru by an echo of {echo:.2g}. "
                "The device's S-parameters may be wrong by the same amount.",
                f"Check that both were connected in the same direction, or use {cure}"
                "impedance correction.",
            )
        )
    return findings
