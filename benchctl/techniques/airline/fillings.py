"""Each length of airline alone measures its own filling, and so checks the difference of the two.

A line that is measured empty and filled keeps its launches. Half the trace of T_filled·T_empty⁻¹ is

    (cosh((γ_f - γ_e)·l) - Γ²·cosh((γ_f + γ_e)·l)) / (1 - Γ²)

where Γ is the reflection at the filling's face. The two terms give l and ε apart. Real faces are
not flat steps, so only the lowest frequencies are used. There a face acts as a step that is moved,
with an echo that fades as f² and turns as f³.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, spread
from benchctl.physics.guides import Guide
from benchctl.physics.sweeps import lag
from benchctl.techniques.airline import line_pair
from benchctl.techniques.airline.pairs import Pair
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, linearise
from benchctl.uncertainty.error_model import Band, unexplained
from benchctl.uncertainty.mixture import half_width
from benchctl.uncertainty.objective import Measurement, Model, Objective, Parameter, Values
from benchctl.uncertainty.propagation import COVERAGE

_MOST_RADIANS = 15.0
"""Along the empty long line. Higher up, the count of the echo's turns could be wrong."""
_FEWEST_POINTS, _MOST_POINTS = 12, 48
_USUAL_MISS, _LARGEST_MISS = 0.002, 0.03
_LONGER = 0.05
"""The share by which a filling may be longer than it seemed. It only steadies the fit."""


@dataclass(frozen=True)
class EachAlone:
    share: float
    """The mean ε of the two fillings over that of their difference, less 1."""
    u: float

    def scale_of(self, expected: float) -> float:
        """The factor on errors of ``expected``, RMS, with which their interval reaches this."""
        weight = expected**2 / (expected**2 + self.u**2)
        mean, u = self.share * weight, self.u * weight**0.5
        half = half_width(np.ones(1), np.array([mean]), np.array([u]), COVERAGE * u)
        return half / COVERAGE / expected


def lengths(empty: Pair, filled: Pair) -> tuple[float, float]:
    """Of the short line and of the long one, over their difference, from what the filling adds."""
    clear, frequency = filled.clear, filled.short.frequency

    def slope(phase: Complex) -> float:
        return float(np.polyfit(frequency[clear] / frequency[-1], phase, 1)[0])

    added = slope(lag(filled.short.s[clear, 1, 0] / empty.short.s[clear, 1, 0]))
    short = added / slope((filled.length - empty.length).imag[clear])
    short = min(short, 100.0) if short > 0 else 0.0
    return short, short + 1


def each_alone(empty: Pair, filled: Pair, difference: float) -> EachAlone | None:
    """None if the sweep or the faces do not allow it. A foam's faces reflect too little."""
    ratios, grid = np.array(lengths(empty, filled)), filled.short.frequency
    index = np.flatnonzero(filled.clear & (empty.length.imag * ratios[1] < _MOST_RADIANS))
    if len(index) < _FEWEST_POINTS or not ratios[0]:
        return None
    e, f = (line_pair.smoothed(grid[index], pair.length[index]) for pair in (empty, filled))
    few = spread(len(index), _MOST_POINTS)
    frequency, e, f = grid[index[few]], e[few, None], f[few, None]
    index_ratio = float(np.median((f / e).real))
    face, rise = ((f - e) / (f + e)) ** 2, frequency[:, None] / frequency[-1]

    def half_traces(draw: Draw) -> Complex:
        both = ((empty.short, filled.short), (empty.long, filled.long))
        return np.stack([line_pair.half_trace(a.drawn(draw), b.drawn(draw)) for a, b in both], 1)

    def predict(values: Values) -> Complex:
        length = (values["length"] + 1j * values["loss"])[:, None]
        slower = (f - e) * length
        echo = slower + 2 * e * length.real * (1 + values["longer"][:, None])
        echo = echo + 1j * values["bend"][:, None] * rise**3
        square = face * (values["contrast"][:, None] + values["fading"][:, None] * rise**2)
        predicted: Complex = (np.cosh(slower) - square * np.cosh(echo)) / (1 - square)
        return predicted

    data, errors = linearise(half_traces, frequency)
    size = np.maximum(np.abs(data), 1)
    errors += unexplained(_USUAL_MISS * size, Band(frequency, Guide()))
    parameters: dict[Hashable, Parameter] = {
        "length": Parameter(ratios, 0.05 * ratios[0]),
        "loss": Parameter(np.zeros(2), 0.002 * ratios[0]),
        "longer": Parameter(np.zeros(2), _LONGER),
        "contrast": Parameter(np.ones(2), 0.3),
        "fading": Parameter(0.0, 0.2),
        "bend": Parameter(0.0, 0.05),
    }
    objective = Objective([Measurement(data, errors)])
    fit = objective.fit([Model(parameters, predict)], parameters, again=True)
    if not (math.isfinite(fit.score) and fit.misfit < _LARGEST_MISS * size.mean()):
        return None
    # What the echo alone says: the prior's pull towards zero is taken out again.
    at = fit.where["longer"]
    variance = fit.covariance[at, at].mean()
    measured = 1 - variance / (_LONGER**2 / 2)
    if measured < 0.5:
        return None
    variance = variance / measured + (defaults.FACE / difference / ratios.mean()) ** 2
    # A filling that is longer than it seemed adds the same delay with a lower ε.
    indices = 1 + (index_ratio - 1) / (1 + fit.mean[at] / measured)
    slope = 2 * abs(index_ratio - 1) / index_ratio
    return EachAlone(float(np.mean((indices / index_ratio) ** 2) - 1), slope * math.sqrt(variance))
