"""How much of a resonance's loss is its ports', which turns the loaded Q into the unloaded one."""

from dataclasses import dataclass

import numpy as np

from benchctl.calibration.corrected import Corrected
from benchctl.resonances.poles import with_best_delay
from benchctl.resonances.search import Resonance, stretch_around

_REFLECTS = 0.2
"""A port that leads to a resonator reflects at least this much, even through lossy cables."""


@dataclass(frozen=True)
class Coupling:
    share: float
    """Of the whole loss: 1 - Q_L/Q_0."""
    source: str

    @property
    def beta(self) -> float:
        """Of all the ports together: Q_0 = Q_L·(1 + β)."""
        return self.share / (1 - self.share)


def coupling_of(found: Resonance, data: Corrected, parameter: str | None) -> Coupling | None:
    """None if the data do not hold it. ``parameter`` is None for a trace that has no name.

    A dip is measured against the level beside it, so the cables' loss drops out.
    """
    if parameter in ("S11", "S22"):
        # Magnitudes cannot tell strong coupling from weak.
        if not found.model.stretch.has_phase or found.diameter >= 2 * found.detuned:
            return None
        return Coupling(found.diameter / found.detuned / 2, "the reflection, as of a one-port")
    if found.diameter > 2 * found.detuned or (parameter and found.model.depth <= 0):
        return through_coupling(found, data)
    if parameter and found.model.depth < 1:
        return Coupling(found.model.depth, "the depth of the notch")
    return None


def through_coupling(found: Resonance, data: Corrected) -> Coupling | None:
    """Of a resonator that lies between two ports."""
    reflections = [data.s[:, port, port] for port in range(data.s.shape[1])]
    if len(reflections) == 2 and all(
        one.imag.any() and np.median(np.abs(one)) > _REFLECTS for one in reflections
    ):
        share = 0.0
        for trace in reflections:
            stretch = stretch_around(data.frequency, trace, found.model.stretch.around)
            assert stretch is not None
            diameter, detuned = with_best_delay(stretch, found.model.poles, 2).circle()
            share += diameter / detuned / 2
        coupling = Coupling(share, "both reflections")
    else:
        coupling = Coupling(found.diameter, "the peak's height, if a thru is 0 dB and ports alike")
    return coupling if coupling.share < 1 else None
