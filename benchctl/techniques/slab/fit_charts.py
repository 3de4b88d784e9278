"""How well one material for the whole band meets the measured S-parameters, as charts."""

import numpy as np

from benchctl.arrays import decibels
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction

_FLOOR_DB = -120.0


def fit_charts(setup: Setup, extraction: Extraction) -> tuple[Chart, Chart]:
    """The magnitudes, and the residual |S measured - S modelled|, which shows phase errors too."""
    frequency, s, measured = setup.data.frequency, setup.data.s, setup.problem.usable.mask()
    at_model, model = frequency, extraction.band_model
    if setup.as_filled is not None:
        s = setup.as_filled.measured.s
        at_model, model = setup.as_filled.predicted(extraction.seed)
    magnitudes, residuals = [], []
    for colour, pair in enumerate((((0, 0), (1, 1)), ((1, 0), (0, 1)))):
        for i, j in [at for at in pair if measured[at]][:1]:
            name, trace, modelled = f"S{i + 1}{j + 1}", s[:, i, j], model[:, i, j]
            magnitudes += [
                magnitude(f"{name} measured", frequency, trace, colour),
                Series(f"{name} modelled", at_model, decibels(modelled), None, "dashed", colour),
            ]
            there = trace if at_model is frequency else np.interp(at_model, frequency, trace)
            miss = decibels(there - modelled)
            residuals.append(Series(name, at_model, miss.clip(_FLOOR_DB), colour=colour))
    stated = decibels(np.full(2, extraction.solution.frame.problem.objective.stated_error))
    residuals.append(Series("stated error (RMS)", frequency[[0, -1]], stated, None, "dashed", 6))
    return (
        Chart("s-parameters", "Measured against one material for the band", "dB", (*magnitudes,)),
        Chart("residual", "Residual: measured minus modelled", "dB", (*residuals,)),
    )
