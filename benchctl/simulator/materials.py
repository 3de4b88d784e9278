"""What simulated samples are really made of."""

import numpy as np
from skrf.constants import epsilon_0

from benchctl.arrays import Complex, Real
from benchctl.simulator.oven import ROOM
from benchctl.spec.sequence import Sequence
from benchctl.spec.simulate.sample import Relaxation, Resonance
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
    eps += _terms(sample.relaxation, sample.resonance, frequency)
    eps += sample.conductivity / (2j * np.pi * frequency * epsilon_0)
    if plasma := sample.plasma:
        eps -= plasma.frequency**2 / (frequency**2 - 1j * frequency * plasma.damping)
    mu = sample.mu * (1 - 1j * sample.mu_tan_delta)
    return eps, mu + _terms(sample.mu_relaxation, sample.mu_resonance, frequency)


def at_temperature(sequence: Sequence, celsius: float) -> Sequence:
    """With its simulated samples as they are at ``celsius``."""
    changed = {
        name: one.model_copy(update={"eps": one.eps + one.eps_per_kelvin * (celsius - ROOM)})
        for name, one in sequence.simulate.samples.items()
        if one.eps_per_kelvin
    }
    simulate = sequence.simulate.model_copy(update={"samples": sequence.simulate.samples | changed})
    return sequence.model_copy(update={"simulate": simulate})


def _terms(relaxation: Relaxation | None, resonance: Resonance | None, frequency: Real) -> Complex:
    total = np.zeros(len(frequency), dtype=complex)
    if relaxation:
        total += relaxation.strength / (1 + 1j * frequency / relaxation.frequency)
    if resonance:
        share = frequency / resonance.frequency
        total += resonance.strength / (
            1 - share**2 + 1j * share * resonance.width / resonance.frequency
        )
    return total


def wideband(eps: float, tan_delta: float, frequency: Real) -> Complex:
    """ε = ε∞ + Δ·ln((f2 + jf) / (f1 + jf)), with f in Hz, that has these values at 1 GHz.

    Djordjevic et al., IEEE Trans. EMC 43(4), 2001.
    """
    f = np.append(frequency, _STATED_AT)
    shape = np.log((_CORNERS[1] + 1j * f) / (_CORNERS[0] + 1j * f))
    spectrum: Complex = eps * (1 - tan_delta * (shape[:-1] - shape[-1].real) / shape[-1].imag)
    return spectrum
