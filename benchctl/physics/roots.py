"""Solving one complex equation at each frequency, when its derivative is not known."""

from collections.abc import Callable

import numpy as np

from benchctl.arrays import Complex, Index

_MOST_STEPS = 20
_LARGEST_STEP = 0.3
"""As a share of the unknown's size."""


@np.errstate(all="ignore")
def secant(model: Callable[[Index, Complex], Complex], wanted: Complex, near: Complex) -> Complex:
    """The values close to ``near`` for which ``model`` gives ``wanted``; NaN where there is none.

    ``model`` takes the indices of the points that have not yet settled, and their values.
    """
    last, value = near * 1.001, near.astype(complex)
    last_found, moved = model(np.arange(len(near)), last), np.ones(len(near))
    for _ in range(_MOST_STEPS):
        if not len(at := np.flatnonzero(moved > 1e-7)):
            break
        found = model(at, value[at])
        step = (wanted[at] - found) * (value[at] - last[at]) / (found - last_found[at])
        moved[at] = np.abs(step) / np.maximum(np.abs(value[at]), 1)
        last[at], last_found[at] = value[at], found
        value[at] += step / np.maximum(moved[at] / _LARGEST_STEP, 1)
    return np.where(moved < 1e-5, value, np.nan)
