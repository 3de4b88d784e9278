"""How errors at each frequency carry into the median over the band.

A median answers only to the points whose errors can carry them across it, each in inverse
proportion to its scatter. To first order it therefore moves by a weighted mean: an error that the
band shares stays whole, and one that wanders partly cancels. Beyond first order, a median of normal
errors with correlations ρ has the variance of that mean with arcsin ρ in place of ρ, which for
independent points is the familiar factor of π/2.
"""

import numpy as np
from numpy.polynomial.legendre import legvander

from benchctl.arrays import Real, spread

_PAIRED_POINTS, _FINE = 96, 9600
_TREND_DEGREE = 2


class MedianError:
    """Arrays end in (quantity, frequency). The methods give variances, for each quantity."""

    def __init__(self, values: Real, common: Real, noise: Real) -> None:
        """``common`` has a row for each band-wide error, and ``noise`` is a variance."""
        self._common, self._noise = common, noise
        overall = _normalised(1 / _size((common**2).sum(axis=0) + noise))
        self._wander = common - (common * overall).sum(axis=-1, keepdims=True)
        self._scatter = (self._wander**2).sum(axis=0) + noise
        size = _size(self._scatter)
        trend = _trend(values, self._wander, _size(noise) + 0.1 * size)
        self._distance = _distance_from_median(trend, size)
        self._weights = _normalised(np.exp(-(self._distance**2) / 2) / size)
        # The estimate of the blur has noise of its own, which is taken off.
        chance = self._scattered(noise, values.shape[-1])
        self._blur = np.maximum(_blur(trend, _size(noise)) ** 2 - chance, 0)

    def of_common(self) -> Real:
        """One row for each band-wide error."""
        first = (self._common * self._weights).sum(axis=-1) ** 2
        wander = (self._wander**2 * self._weights).sum(axis=-1)
        variance: Real = first + self._beyond_first_order() * wander / (wander.sum(0) + 1e-300)
        return variance

    def of_noise(self, variance: Real, count: int) -> Real:
        """``count`` is the number of points in the median, of which these may be a sample."""
        share = variance.sum(axis=-1) / (self._noise.sum(axis=-1) + 1e-300)
        both: Real = self._scattered(variance, count) + self._blur * share
        return both

    def _scattered(self, variance: Real, count: int) -> Real:
        # Φ(1 - Φ)/φ², by Pólya's approximation of Φ.
        penalty = np.pi / 2 * np.exp((1 - 2 / np.pi) * self._distance**2) if count > 2 else 1
        of_sample = (self._weights**2 * variance * penalty).sum(axis=-1)
        of_all: Real = of_sample * variance.shape[-1] / max(count, 1)
        return of_all

    def _beyond_first_order(self) -> Real:
        # The points are drawn by their weight, because a few of them may carry all of it.
        shares = (spread(_FINE, _PAIRED_POINTS) + 0.5) / _FINE
        index = np.array([np.searchsorted(row.cumsum()[:-1], shares) for row in self._weights])
        size = np.sqrt(np.take_along_axis(self._scatter, index, axis=-1)) + 1e-150
        unit = (np.take_along_axis(self._wander, index[None], axis=-1) / size).transpose(1, 2, 0)
        correlation = np.clip(unit @ unit.transpose(0, 2, 1), -1, 1)
        pull = size / len(shares)
        extra = np.einsum("qi,qij,qj->q", pull, np.arcsin(correlation) - correlation, pull)
        variance: Real = np.maximum(extra, 0)
        return variance


def _trend(values: Real, wander: Real, size: Real) -> Real:
    """The material's own slope and curvature, with the known shapes of the errors fitted out."""
    count, terms = values.shape[-1], _TREND_DEGREE + 1
    if count < 8 * terms:
        return np.zeros(values.shape)
    basis = legvander(np.linspace(-1, 1, count), _TREND_DEGREE).T
    unit = np.median(size, axis=-1)[:, None, None]
    design = np.concatenate([basis * unit, wander.swapaxes(0, 1)], axis=1) / size[:, None, :]
    prior = np.diag([1e-12] * terms + [1.0] * len(wander))
    scaled = (values - np.median(values, axis=-1, keepdims=True)) / size
    weights = np.linalg.solve(design @ design.swapaxes(1, 2) + prior, design @ scaled[..., None])
    trend: Real = (weights[:, :terms] * unit)[..., 0] @ basis
    return trend


def _distance_from_median(trend: Real, size: Real) -> Real:
    """In units of ``size``, how far the material's own trend lies from its median."""
    # However steep the trend, the point nearest the median still counts.
    reach = np.maximum(size, np.abs(np.diff(trend, prepend=trend[:, :1])))
    distance = np.abs(trend - np.median(trend, axis=-1, keepdims=True)) / reach
    # A trend that the errors could have made themselves is not the material's.
    real = np.clip(1 - 1 / (np.mean(distance**2, axis=-1, keepdims=True) + 1e-300), 0, 1)
    clipped: Real = np.minimum(distance * real**0.5, 12)
    return clipped


def _blur(trend: Real, size: Real) -> Real:
    """How far scatter moves the median of a lopsided curve, by spreading its values out."""
    middle = np.median(trend, axis=-1, keepdims=True)
    low, high = (middle + side * np.median(size, axis=-1, keepdims=True) for side in (-1, 1))
    for _ in range(12):
        trial = (low + high) / 2
        above = np.tanh(0.85 * (trial - trend) / size).sum(axis=-1, keepdims=True) > 0  # 2Φ - 1
        low, high = np.where(above, low, trial), np.where(above, trial, high)
    moved: Real = (trial - middle)[:, 0]
    return moved


def _size(variance: Real) -> Real:
    size = np.sqrt(variance)
    floored: Real = np.maximum(size, 0.5 * np.median(size, axis=-1, keepdims=True) + 1e-100)
    return floored


def _normalised(weights: Real) -> Real:
    normalised: Real = weights / weights.sum(axis=-1, keepdims=True)
    return normalised
