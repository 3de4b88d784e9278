"""Bayesian linear regression on blocks of data that share only some of their unknowns.

Every weight and every datum's noise is normal, with a standard deviation of 1. Each block's own
weights are eliminated first (a Schur complement), so the time grows as the number of blocks.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Index, Real


@dataclass(frozen=True, eq=False)
class Block:
    """data = own weights @ ``own`` + shared weights[``index``] @ ``shared`` + noise."""

    data: Real
    own: Real
    shared: Real
    index: Index


@dataclass(frozen=True, eq=False)
class Posterior:
    """Weights are the shared ones and then each block's own. Data are each block's in turn."""

    weights: Real
    variance: Real
    covariance: Real
    """Of the shared weights."""
    residual: Real
    leverage: Real
    score: float
    """-2·ln of the probability of the data, without its constant."""
    effects: Callable[[Real], tuple[Real, Real]]
    """For rows of sums of the shared weights: how far each weight's prior, and each datum's noise,
    moves their estimates. The squares add up to their variances."""


def regress(blocks: Sequence[Block], shared: int) -> Posterior:
    """``shared`` is the number of shared weights."""
    normal, pull, score, parts = np.eye(shared), np.zeros(shared), 0.0, []
    for block in blocks:
        inverse = _inverse_root(block.own @ block.own.T + np.eye(len(block.own)))
        white = inverse @ block.own
        overlap = white @ block.shared.T
        # The shared patterns, less what the block's own can imitate, and what that costs.
        imitation = overlap.T @ inverse
        left = block.shared - overlap.T @ white
        normal[np.ix_(block.index, block.index)] += left @ left.T + imitation @ imitation.T
        pull[block.index] += left @ block.data
        score -= 2 * np.log(inverse.diagonal()).sum()
        parts.append((inverse, white, imitation, left))
    root = _inverse_root(normal)
    covariance = root.T @ root
    common = root @ pull @ root
    weights, variances, residuals, leverages = [common], [covariance.diagonal()], [], []
    for block, (inverse, white, imitation, left) in zip(blocks, parts, strict=True):
        rest = block.data - common[block.index] @ block.shared
        weights.append(white @ rest @ inverse)
        residuals.append(rest - weights[-1] @ block.own)
        variances.append(_squares(inverse) + _squares(root[:, block.index] @ imitation))
        leverages.append(_squares(white) + _squares(root[:, block.index] @ left))
    every, variance, residual, leverage = map(
        np.concatenate, (weights, variances, residuals, leverages)
    )
    score += residual @ residual + every @ every - 2 * np.log(root.diagonal()).sum()

    def effects(sums: Real) -> tuple[Real, Real]:
        gain = sums @ covariance
        pairs = [(gain[:, block.index], part) for block, part in zip(blocks, parts, strict=True)]
        by_own = (its @ imitation for its, (_, _, imitation, _) in pairs)
        return np.hstack([gain, *by_own]), np.hstack([its @ left for its, (*_, left) in pairs])

    return Posterior(every, variance, covariance, residual, leverage, float(score), effects)


def _inverse_root(normal: Real) -> Real:
    """The inverse of the Cholesky factor. A slight ridge keeps rounding from making it fail."""
    np.fill_diagonal(normal, normal.diagonal() * (1 + 1e-13))
    return _lower_inverse(np.linalg.cholesky(normal))


def _lower_inverse(lower: Real) -> Real:
    """By halves, which spares the general inverse its work on the zeros."""
    half = len(lower) // 2
    if half < 16:
        return np.linalg.inv(lower)
    inverse = np.zeros(lower.shape)
    top = inverse[:half, :half] = _lower_inverse(lower[:half, :half])
    bottom = inverse[half:, half:] = _lower_inverse(lower[half:, half:])
    inverse[half:, :half] = -bottom @ lower[half:, :half] @ top
    return inverse


def _squares(matrix: Real) -> Real:
    """Summed down each column."""
    squares: Real = np.einsum("ij,ij->j", matrix, matrix)
    return squares
