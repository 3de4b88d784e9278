"""The length and loss of an empty holder, from its transmission."""

from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real, rms
from benchctl.extraction.geometry import Geometry, unwrapped_log
from benchctl.extraction.position import alignments, polish
from benchctl.physics.guides import Guide

_TRIAL_RESISTIVITY = 1e-8


@dataclass(frozen=True)
class EmptyHolder:
    guide: Guide
    """With the wall resistivity that explains the loss, if the guide has walls."""
    length: float
    path_loss: float
    misfit: float
    """RMS difference between the measurement and a plain empty line."""

    def fill(self, geometry: Geometry) -> Geometry:
        return replace(geometry, guide=self.guide, holder=self.length, path_loss=self.path_loss)


def find_holder(frequency: Real, t: Complex, guide: Guide, expected: float) -> EmptyHolder:
    """Fit an empty line to ``t``. ``expected`` settles the whole turns on a very narrow band."""
    beta = guide.at(frequency).gamma0.imag
    turn = 2 * np.pi / beta.mean()
    if np.ptp(beta) > 0.02 * beta.mean():
        expected = -float(np.polyfit(beta, unwrapped_log(t, frequency).imag, 1)[0])
    return fit_holder(frequency, t, guide, alignments(t, beta, expected, 3 * turn)[0].length)


def fit_holder(frequency: Real, t: Complex, guide: Guide, length: float) -> EmptyHolder:
    """Fit an empty line to ``t``, from a ``length`` that is right to a fraction of a turn."""
    loss = -np.log(np.abs(t))
    trial = replace(guide, resistivity=_TRIAL_RESISTIVITY).at(frequency).gamma0
    # With the planes less than a radian apart, what loss there is cannot be the walls'.
    walled = (guide.g_series or guide.g_shunt) and length * trial.imag.max() > 1
    for _ in range(2):
        if walled:
            shape = trial.real * length
            scale = max(float(shape @ loss / (shape @ shape)), 0.0)
            guide = replace(guide, resistivity=_TRIAL_RESISTIVITY * scale**2)
        gamma = guide.at(frequency).gamma0
        length = polish(t, gamma.imag, length)
    path_loss = float(np.mean(loss - gamma.real * length))
    return EmptyHolder(guide, length, path_loss, rms(t - np.exp(-gamma * length - path_loss)))
