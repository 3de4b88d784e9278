"""What simulated samples are really made of."""

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps.airlines import Airlines
from benchctl.spec.steps.deembed import Deembed

_CORNERS = (1e3, 1e12)
_STATED_AT = 1e9


def true_material(sequence: Sequence, name: str, frequency: Real) -> tuple[Complex, Complex]:
    """ε and μ of the simulated sample ``name``."""
    sample = sequence.simulate.samples[name]
    eps = np.full(len(frequency), sample.eps * (1 - 1j * sample.tan_delta))
    if any(isinstance(step, Airlines | Deembed) and step.sample == name for step in sequence.steps):
        eps = wideband(sample.eps, sample.tan_delta, frequency)
    if sample.relaxation:
        eps += sample.relaxation.strength / (1 + 1j * frequency / sample.relaxation.frequency)
    return eps, np.full(len(frequency), sample.mu * (1 - 1j * sample.mu_tan_delta))


def wideband(eps: float, tan_delta: float, frequency: Real) -> Complex:
    """Djordjevic and Sarkar's permittivity, with these values at 1 GHz."""
    f = np.append(frequency, _STATED_AT)
    shape = np.log((_CORNERS[1] + 1j * f) / (_CORNERS[0] + 1j * f))
    spectrum: Complex = eps * (1 - tan_delta * (shape[:-1] - shape[-1].real) / shape[-1].imag)
    return spectrum
