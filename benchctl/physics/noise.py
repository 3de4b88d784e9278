"""Trace noise, estimated from the trace itself."""

import math

import numpy as np

from benchctl.arrays import Complex, Mask, Real, power

FEWEST_POINTS = 32
_SEGMENT = 512
_MOST_SEGMENTS = 8
_QUANTILE = 0.4
_ORDER = 6
_GLITCH = 0.1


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
    spectrum = power(np.fft.fft(pieces * window)) / np.sum(window**2)
    rank = int(_QUANTILE * length)
    levels = np.sqrt(np.partition(spectrum, rank)[..., rank] / -math.log(1 - _QUANTILE))
    # A glitch, or a seam in the sweep, is white too. The median of a high difference ignores it.
    bumps = np.abs(np.diff(pieces, _ORDER))
    local = np.median(bumps, axis=-1) / (math.comb(2 * _ORDER, _ORDER) * math.log(2)) ** 0.5
    levels = np.where(local < 0.6 * levels, local, levels)
    points = np.arange(count, dtype=float)
    columns = np.array([np.interp(points, starts + length / 2, level) for level in levels])
    return columns.T.reshape(trace.shape)


def two_port_noise(s: Complex) -> Real:
    """As ``trace_noise``. A ripple that a coarse sweep cannot follow looks like noise, but it is
    the same in both directions, so the difference of S21 and S12 sets a bound."""
    noise = trace_noise(s)
    if s.shape[1] != 2 or len(s) < FEWEST_POINTS:
        return noise
    difference = s[:, 1, 0] - s[:, 0, 1]
    bound = np.median(power(difference[:: len(s) // _SEGMENT + 1])) / (2 * math.log(2))
    typical = np.median(noise[:: len(s) // _SEGMENT + 1, 1, 0])
    return noise * (bound**0.5 / typical) if 0 < bound < (typical / 2) ** 2 else noise


def glitches(trace: Complex) -> Mask:
    """Single points that jump away from a curve on which both sides agree."""
    found = np.zeros(len(trace), dtype=bool)
    if len(trace) < FEWEST_POINTS:
        return found
    jump = np.abs(trace[2:-2] - (trace[1:-3] + trace[3:-1]) * 0.5)
    suspects = np.flatnonzero(jump > _GLITCH)
    if len(suspects):
        far_left, left, _, right, far_right = trace[suspects + np.arange(5)[:, None]]
        apart = np.abs((2 * left - far_left) - (2 * right - far_right))
        steps = np.abs(left - far_left) + np.abs(right - far_right)
        found[suspects + 2] = apart + steps < 0.4 * jump[suspects]
    return found


def local_scatter(values: Complex, neighbours: int = 15) -> Real:
    """The RMS noise at each point of a smooth curve, from the third differences near it."""
    if len(values) < neighbours + 3:
        return np.zeros(len(values))
    rough = np.nan_to_num(np.abs(np.diff(values, 3))) / (20 * np.log(2)) ** 0.5
    local = np.median(np.lib.stride_tricks.sliding_window_view(rough, neighbours), axis=1)
    centres = np.arange(len(local)) + 1 + neighbours / 2
    noise: Real = np.interp(np.arange(len(values)), centres, local)
    return noise
