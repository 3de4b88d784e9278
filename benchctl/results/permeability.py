"""A result of μ alone."""

import math
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex
from benchctl.results.result import Result

_OF_EPS = ("eps_real", "eps_imag", "tan_delta", "conductivity")


class Permeability(Result):
    """Its material holds an ε only to mark the point as solved."""

    @property
    def eps(self) -> Complex:
        return np.full(len(self.frequency), complex(math.nan, math.nan))


def without_eps_errors(result: Result) -> Result:
    assert result.uncertainty is not None
    unknown = np.full(len(result.frequency), math.nan)
    points = result.uncertainty.points | dict.fromkeys(_OF_EPS, unknown)
    summary = result.uncertainty.summary | dict.fromkeys(_OF_EPS, math.nan)
    return replace(result, uncertainty=replace(result.uncertainty, points=points, summary=summary))
