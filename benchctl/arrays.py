"""Names for the arrays that pass between modules, and quick operations on them.

The first axis is frequency.
"""

from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = NDArray[Any]
Complex: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]


_NOT_MEASURED = 1e-9
_GLANCE = 8


def is_measured(s: Complex) -> Mask:
    """For each trace of ``s``, whether it holds data. Analysers fill the rest with 0 or -200 dB."""
    found: Mask = np.any(np.abs(s[:_GLANCE]) > _NOT_MEASURED, axis=0)
    return found if found.all() else np.any(np.abs(s) > _NOT_MEASURED, axis=0)


def two_port(s11: Complex, s21: Complex, s12: Complex, s22: Complex) -> Complex:
    """Four traces, in Touchstone order, as an array of 2 × 2 matrices."""
    s = np.empty((*np.broadcast(s11, s21, s12, s22).shape, 2, 2), dtype=complex)
    s[..., 0, 0], s[..., 1, 0], s[..., 0, 1], s[..., 1, 1] = s11, s21, s12, s22
    return s


def traces(s: Complex) -> tuple[Complex, Complex, Complex, Complex]:
    """S11, S21, S12 and S22 of an array of 2 × 2 matrices."""
    return s[..., 0, 0], s[..., 1, 0], s[..., 0, 1], s[..., 1, 1]


def decibels(wave: Complex) -> Real:
    """20·log10 of a magnitude, with -300 dB standing for zero."""
    level: Real = 20 * np.log10(np.maximum(np.abs(wave), 1e-15))
    return level


def from_decibels(level: float) -> float:
    """The wave ratio that has this level."""
    return float(10 ** (level / 20))


def power(wave: Complex) -> Real:
    """The squared magnitude."""
    squared: Real = np.abs(wave) ** 2
    return squared


def logarithm(wave: Complex) -> Complex:
    """The principal logarithm; NumPy's guards rare cases, and adds a tenth to an extraction."""
    log = np.empty(wave.shape, dtype=complex)
    log.real, log.imag = np.log(np.maximum(np.abs(wave), 1e-150)), np.angle(wave)
    return log


def complex_median(values: Complex) -> Complex:
    """Of the real and the imaginary parts separately, along the last axis."""
    middle: Complex = np.median(values.real, axis=-1) + 1j * np.median(values.imag, axis=-1)
    return middle


def rms(values: Complex) -> float:
    """Root mean square of the magnitudes."""
    return float(np.sqrt(np.mean(power(np.asarray(values)))))


def runs(mask: Mask) -> list[tuple[int, int]]:
    """First and last index of each stretch of true values."""
    if not mask.any():
        return []
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [(int(first), int(after) - 1) for first, after in edges.reshape(-1, 2)]


@lru_cache(maxsize=64)
def spread(count: int, most: int) -> Index:
    """At most ``most`` indices that span ``range(count)``.

    They are unevenly spaced, so that a fast ripple cannot alias to a slow one.
    """
    steps = np.arange(min(count, most))
    if count > most:
        jitter = (steps**2 * 0.6180339887) % 1.0
        jitter[[0, -1]] = 0.0, 0.999999
        steps = np.unique(((steps + jitter) * count / most).astype(np.intp))
    steps.flags.writeable = False  # every caller shares it
    return steps
