"""Trace noise, estimated from the trace itself."""

import math

import numpy as np

from benchctl.arrays import Complex, Real

FEWEST_POINTS = 32
_SEGMENT = 512
_MOST_SEGMENTS = 8
_QUANTILE = 0.4


def trace_noise(trace: Complex) -> Real:
    """RMS of the complex noise at each point; zero if the sweep is too short to tell.

    A network's response gathers at a few delays and white noise spreads over all of them, so a
    low quantile of the power over delay measures the noise alone. ``trace`` may have more axes.
    """
    count = len(trace)
    if count < FEWEST_POINTS:
        return np.zeros(trace.shape)
    segments = min(max(count // _SEGMENT, 1), _MOST_SEGMENTS)
    length = count if segments == 1 else _SEGMENT
    starts = np.linspace(0, count - length, segments).astype(int)
    # sin⁶ has side lobes that fall fast enough to uncover noise 120 dB below the signal.
    window = np.hanning(length + 2)[1:-1] ** 3
    pieces = trace.reshape(count, -1).T[:, starts[:, None] + np.arange(length)]
    power = np.abs(np.fft.fft(pieces * window)) ** 2 / np.sum(window**2)
    rank = int(_QUANTILE * length)
    levels = np.sqrt(np.partition(power, rank)[..., rank] / -math.log(1 - _QUANTILE))
    columns = [np.interp(np.arange(count), starts + length / 2, level) for level in levels]
    return np.stack(columns, axis=-1).reshape(trace.shape)
