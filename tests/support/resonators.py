"""Made-up resonances."""

from pathlib import Path

import numpy as np

from benchctl.files.measurement import Measurement

CASES = Path(__file__).parents[1] / "resonances/cases"
F = np.linspace(9.93e9, 9.97e9, 801)


def trace(centre=9.955e9, q=4000, through=0.0, size=0.1, delay=0.0, noise=1e-4, frequency=F):
    s = through + size / (1 + 2j * q * (frequency / centre - 1))
    errors = np.random.default_rng(int(centre + q)).normal(0, noise, (len(frequency), 2)) @ [1, 1j]
    s = s * np.exp(-2j * np.pi * frequency * delay) + errors
    return Measurement("trace.s1p", frequency, s[:, None, None])
