"""What simulated samples are really made of."""

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.spec.sequence import Sequence


def true_material(sequence: Sequence, name: str, frequency: Real) -> tuple[Complex, Complex]:
    """ε and μ of the simulated sample ``name``."""
    sample = sequence.simulate.samples[name]
    eps = np.full(len(frequency), sample.eps * (1 - 1j * sample.tan_delta))
    if sample.relaxation:
        eps += sample.relaxation.strength / (1 + 1j * frequency / sample.relaxation.frequency)
    return eps, np.full(len(frequency), sample.mu * (1 - 1j * sample.mu_tan_delta))
