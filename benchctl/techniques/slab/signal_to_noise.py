"""The analyser's signal-to-noise ratio, from the transmission of an empty line."""

from itertools import pairwise

import numpy as np

from benchctl.arrays import Complex, Real, decibels, rms
from benchctl.errors import InputError
from benchctl.physics.noise import FEWEST_POINTS, trace_noise
from benchctl.results.charts import Chart, Series
from benchctl.results.result import Detail, Result
from benchctl.techniques.slab.solver.geometry import Usable
from benchctl.units import show_band

_WINDOW, _DEGREE = 11, 2
_SUB_BANDS = 4


def signal_to_noise(s: Complex) -> tuple[Detail, ...]:
    """In dB: of the complex trace, and of its magnitude about a running fit, RMS and peak to peak.

    The magnitude sees only half of the noise power, so its ratio is 3 dB the higher.
    """
    through = _transmissions(s)
    size = np.abs(through)
    ripple = _ripple(size)
    noises = {
        ("snr_db", "Signal to noise"): rms(trace_noise(through)),
        ("magnitude_snr_db", "Of the magnitude, RMS"): rms(ripple),
        ("magnitude_snr_peak_db", "Of the magnitude, peak to peak"): 2 * np.abs(ripple).max(),
    }
    return tuple(
        Detail(*names, round(-float(decibels(np.array(noise / rms(size)))), 1), "dB")
        for names, noise in noises.items()
    )


def noise_report(name: str, frequency: Real, s: Complex) -> Result:
    """The ratios for the whole band and for up to four parts of it, and a plot of the noise."""
    details = list(signal_to_noise(s))
    count = min(len(s) // FEWEST_POINTS, _SUB_BANDS)
    rows = []
    for number, (first, end) in enumerate(pairwise(np.arange(count + 1) * len(s) // count), 1):
        ratios, low, high = signal_to_noise(s[first:end]), frequency[first], frequency[end - 1]
        rows.append({"low_hz": low, "high_hz": high} | {one.key: one.value for one in ratios})
        label = f"Signal to noise, {show_band(low, high)}"
        if count > 1:
            details.append(Detail(f"snr_{number}_db", label, ratios[0].value, "dB"))
    inner = frequency[_WINDOW // 2 : -(_WINDOW // 2)]
    noise = Series("noise", inner, _ripple(np.abs(_transmissions(s)))[:, 0])
    title = "The transmission's magnitude, minus a running fit"
    return Result(
        name,
        "snr",
        frequency,
        details=tuple(details),
        charts=(Chart("noise", title, "Linear", (noise,), robust=False),),
        tables={"sub_bands": {key: [row[key] for row in rows] for key in rows[0]}},
    )


def _transmissions(s: Complex) -> Complex:
    usable = Usable.of(s)
    if not usable.transmission or len(s) < FEWEST_POINTS:
        raise InputError(f"the signal-to-noise ratio needs {FEWEST_POINTS} points of transmission")
    return s[:, [1, 0], [0, 1]][:, [usable.s21, usable.s12]]


def _ripple(size: Real) -> Real:
    """About a running fit, and scaled for the share of the noise that the fit itself follows."""
    powers = np.vander(np.arange(_WINDOW) - _WINDOW // 2, _DEGREE + 1)
    kernel = np.eye(_WINDOW)[_WINDOW // 2] - np.linalg.pinv(powers)[-1]
    ripple: Real = np.lib.stride_tricks.sliding_window_view(size, _WINDOW, axis=0) @ kernel
    ripple /= np.linalg.norm(kernel)
    return ripple
