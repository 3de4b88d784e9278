"""The uncertainty that a result's own misfit reveals, for errors that nothing else models."""

import numpy as np

from benchctl.analysis.corrected import Corrected, Disturbance
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Complex, rms, spread, two_port
from benchctl.extraction.problem import Extraction
from benchctl.physics.networks import cascade

_TERM = "model misfit"
_POINTS = 1024


@np.errstate(all="ignore")
def unexplained(data: Corrected, extraction: Extraction) -> Disturbance:
    """Errors as large as the misses that can be seen are assumed to hide in the answer too.

    They are taken as common to the band: one of phase, one of gain and one stray reflection.
    Gain is sized apart, because calibrations are usually far better in magnitude than in phase.
    """
    mask = extraction.usable.mask()
    index = spread(len(data.s), _POINTS)
    index = index[np.isfinite(extraction.band_model[index]).all(axis=(1, 2))]
    measured, model = data.s[index][:, mask], extraction.band_model[index][:, mask]
    size = gain = level = 0.0
    if len(index):
        noise, level = rms(data.noise[index][:, mask]), rms(measured)
        miss = measured - model if extraction.uses_phase else np.abs(measured) - np.abs(model)
        size = max(rms(miss) ** 2 - noise**2, 0.0) ** 0.5
        power = (np.abs(measured) ** 2 - np.abs(model) ** 2).mean(axis=1) / (2 * level**2)
        gain = max(rms(power) ** 2 - (noise / level) ** 2 / (2 * mask.sum()), 0.0) ** 0.5

    def disturb(draw: Draw, s: Complex) -> Complex:
        change = draw.common(_TERM, "gain", gain) + 1j * draw.common(
            _TERM, "phase", size / (level or 1)
        )
        if step := 1j * draw.common(_TERM, "reflection", size):
            back, through = (np.full(len(s), value / (1 + step)) for value in (-step, 1))
            s = cascade(two_port(back, through, through, back), s)
        moved: Complex = s * np.exp(change)
        return moved

    return disturb
