"""Averaging explanations: a prior's long tail, probabilities, and a mixture's interval."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from benchctl.arrays import Real
from benchctl.uncertainty.objective import Fit

CONFIDENCE = 0.95
LINEAR = 4.0
"""A mistake that takes more than this χ² away should be fitted again, and not only linearised."""
WEIGHT = 0.5
"""Of a fit's score. Real errors have shapes that the error model lacks, and these make a score too
sure of itself."""


@np.errstate(all="ignore")
def mistaken(fit: Fit, name: Hashable) -> tuple[Fit, float] | None:
    """The fit if the parameter ``name`` is mistaken, and the χ² that freeing it takes away.

    The probability is summed over the sizes of mistake, each weighted by the share of its variance
    that the data remove. So a mistake that the data cannot see has no say, and gives None.

    The model is taken to be linear, so this needs only the fit's mean and covariance.
    """
    parameter, at = fit.parameters[name], fit.where[name]
    u, covariance = fit.prior_u[at.start], fit.covariance[at, at]
    tail = [pair for pair in parameter.mistakes.items() if pair[0] > 2 * parameter.u]
    if not (tail and math.isfinite(fit.score)):
        return None
    (sizes, odds), one = np.array(tail).T, np.eye(len(covariance))
    precision, error = np.linalg.inv(covariance), fit.mean[at] - parameter.value
    pull = precision @ error
    covariances = np.linalg.inv(precision + np.multiply.outer(sizes**-2 - u**-2, one))
    errors, variances = covariances @ pull, covariances.diagonal(axis1=1, axis2=2)
    gains = errors @ pull - error @ pull
    occam = 2 * len(one) * np.log(sizes / u) - np.log(np.linalg.det(covariances @ precision))
    odds = odds * np.maximum(1 - variances.mean(axis=1) / sizes**2, 0)
    if parameter.positive:
        odds *= [1 + math.erf(z) for z in errors[:, 0] / np.sqrt(2 * variances[:, 0])]
    scores = np.fmin(WEIGHT * (fit.score + occam - gains) - 2 * np.log(odds), np.inf)
    if not np.isfinite(scores).any():
        return None
    shares = probabilities(scores)
    errors, covariances = np.nan_to_num(errors), np.nan_to_num(covariances)
    mean = shares @ errors
    apart = errors - mean
    spread = np.tensordot(shares, covariances, 1) + (apart.T * shares) @ apart
    follows = fit.covariance[:, at] @ precision
    found = replace(
        fit,
        mean=fit.mean + follows @ (mean - error),
        covariance=fit.covariance + follows @ (spread - covariance) @ follows.T,
        score=float(scores.min() + 2 * np.log(shares.max())) / WEIGHT,
    )
    return found, float(gains.max())


def with_each_mistake(stated: Fit, loose: Callable[[Hashable], Fit]) -> dict[Hashable, Fit]:
    """The fits by the parameter that each takes to be mistaken; ``stated`` is that of None.

    ``loose`` fits again with one parameter's widest prior.
    """
    fits: dict[Hashable, Fit] = {None: stated}
    for name in stated.parameters:
        tail = mistaken(stated, name)
        if tail and tail[1] > LINEAR:
            tail = mistaken(loose(name), name)
        if tail:
            fits[name] = tail[0]
    return fits


def probabilities(scores: Real) -> Real:
    """From -2·ln of numbers that are in proportion to them."""
    odds = np.exp((scores.min() - scores) / 2)
    shares: Real = odds / odds.sum()
    return shares


def half_width(shares: Real, means: Real, u: Real, least: float) -> float:
    """Of the interval about zero that holds ``CONFIDENCE`` of a mixture of normal distributions.

    It is no less than ``least``.
    """
    parts = np.array([shares, np.abs(means), 2**0.5 * u + 1e-300]).T.tolist()

    def holds(half: float) -> bool:
        twice = 0.0
        for share, mean, width in parts:
            twice += share * (math.erf((half - mean) / width) + math.erf((half + mean) / width))
        return twice >= 2 * CONFIDENCE

    if not least > 0 or holds(least):
        return least
    low, high = least, max(least, *(mean + 2 * width for _, mean, width in parts))
    while high > 1.001 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
