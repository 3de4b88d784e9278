"""A material's uncertainty at each frequency, and that of its median with a budget (GUM)."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from benchctl.arrays import Mask, Real, spread
from benchctl.physics.constants import EPS0
from benchctl.physics.slab import Material
from benchctl.uncertainty.draws import Draw, Error, RandomDraw, by_error, linearise
from benchctl.uncertainty.error_model import MEASURED_TERMS, MISFIT
from benchctl.uncertainty.median import MedianError

QUANTITIES = ("eps_real", "eps_imag", "tan_delta", "mu_real", "mu_imag", "conductivity")
COVERAGE = 1.96
"""The factor for a 95 % interval."""
SURELY = 3.3
"""In standard uncertainties: chance goes this far to one side once in two thousand."""
MOST_POINTS = 801
"""Longer sweeps are evaluated on this many points, and interpolated."""
_MOST_RANDOM_POINTS, _PATTERN_POINTS = 2001, 128
PARTS = [QUANTITIES.index(key) for key in ("eps_real", "eps_imag", "mu_real", "mu_imag")]

Calculation = Callable[[Draw], Material]


@dataclass(frozen=True, eq=False)
class Patterns:
    """How the errors run over the band. The last axes are frequency, and ε′, ε″, μ′ and μ″."""

    frequency: Real
    common: Real
    """A row for each error that the band shares."""
    ripple: Real
    """The variance of those that change over the band, over the number of times that they do."""
    noise: Real
    """The variance of those that are each point's own."""


@dataclass(frozen=True)
class Uncertainty:
    """Standard uncertainties. Each mapping has the keys in ``QUANTITIES``."""

    points: dict[str, Real]
    summary: dict[str, float]
    """Of the median over the band."""
    budget: dict[str, dict[str, float]]
    """Each term's share of ``summary``; they add in quadrature."""
    not_included: tuple[str, ...] = ()
    monte_carlo: dict[str, float] | None = None
    """``summary`` by random trials, if they were asked for."""
    what_if: tuple[dict[str, Any], ...] = ()
    """Errors that are left out: each ``cause``, an ``assumed`` size, and the ``eps_real`` then."""

    covariance: tuple[Real, Real] | None = None
    """Some of the frequencies, and at each the covariance of ε′, ε″, μ′ and μ″."""
    patterns: Patterns | None = None

    def __repr__(self) -> str:
        shown = ", ".join(f"u({key}) = {u:.2g}" for key, u in self.summary.items() if u)
        return f"<Uncertainty: {shown}; {len(self.budget)} terms>"

    def carried(self, figure: Callable[[Material], Real], at: Material, frequency: Real) -> Real:
        """The standard uncertainty of a ``figure`` of the material. Its last axis is frequency."""
        if self.covariance is None:
            return np.nan * figure(at)
        grid, known = self.covariance
        entries = [np.interp(frequency, grid, entry) for entry in known.reshape(-1, 16).T]
        nominal, covariance = figure(at), np.reshape(entries, (4, 4, -1))
        d_eps, d_mu = 1e-6 * np.abs(at.eps), 1e-6 * np.abs(at.mu)
        slopes = np.array(
            [(figure(Material(at.eps + way * d_eps, at.mu)) - nominal) / d_eps for way in (1, -1j)]
            + [(figure(Material(at.eps, at.mu + way * d_mu)) - nominal) / d_mu for way in (1, -1j)]
        )
        variance = np.einsum("i...n,ijn,j...n->...n", slopes, covariance, slopes)
        u: Real = np.sqrt(np.maximum(variance, 0))
        return u

    def widened(self, term: str, u: Real) -> "Uncertainty":
        """With one more term in the budget. ``u`` is its share of ``summary``, for each quantity.

        At each frequency it is in proportion to the uncertainty that is already there.
        """
        if not (u > 0).any():
            return self
        more = _named(np.nan_to_num(u))
        with np.errstate(all="ignore"):
            usual = np.array([np.median(self.points[key]) for key in QUANTITIES])
            factors = np.nan_to_num(np.hypot(1, u / usual), nan=1.0, posinf=1.0)

        def with_it(before: dict[str, float]) -> dict[str, float]:
            return {key: math.hypot(before[key], more[key]) for key in QUANTITIES}

        patterns = self.patterns
        if patterns and self.covariance:
            grid, known = self.covariance
            sizes = np.sqrt(known.diagonal(axis1=1, axis2=2) * (factors[PARTS] ** 2 - 1))
            rows = sizes[np.searchsorted(grid, patterns.frequency)] * np.eye(4)[:, None]
            patterns = replace(patterns, common=np.concatenate([patterns.common, rows]))
        return replace(
            self,
            patterns=patterns,
            points={key: self.points[key] * by for key, by in _named(factors).items()},
            summary=with_it(self.summary),
            budget=self.budget | {term: more},
            monte_carlo=self.monte_carlo and with_it(self.monte_carlo),
            covariance=self.covariance
            and (self.covariance[0], self.covariance[1] * np.outer(factors[PARTS], factors[PARTS])),
        )

    def largest(self, quantity: str) -> str | None:
        return max(self.budget, key=lambda term: self.budget[term][quantity], default=None)


def quantities(material: Material, frequency: Real) -> Real:
    """One row for each of ``QUANTITIES``. The conductivity, ωε0ε″ in S/m, holds all of the loss."""
    eps, mu = material.eps, material.mu
    rows = np.empty((len(QUANTITIES), *eps.shape))
    with np.errstate(all="ignore"):
        rows[0], rows[1], rows[2] = eps.real, -eps.imag, -eps.imag / eps.real
        rows[3], rows[4] = mu.real, 0.0 - mu.imag
        rows[5] = 0.0 - (2 * np.pi * EPS0) * frequency * eps.imag
    return rows


class Sensitivity:
    """How far each input's standard deviation moves the answer, at each frequency."""

    @np.errstate(all="ignore")
    def __init__(
        self,
        calculation: Calculation,
        frequency: Real,
        points: int = MOST_POINTS,
        pointwise: bool = True,
    ) -> None:
        self._calculation, self._frequency = calculation, frequency
        self._index = spread(len(frequency), points)
        self._nominal, self._errors = linearise(
            lambda draw: quantities(calculation(draw), draw.frequency).T,
            frequency[self._index],
            pointwise,
        )
        self._total = np.sqrt(sum((error.variance for error in self._errors), 0 * self._nominal)).T

    @cached_property
    def points(self) -> dict[str, Real]:
        """The standard uncertainty at every frequency."""
        solved = np.isfinite(self._total).all(axis=0)
        frequency, known = self._frequency, self._frequency[self._index][solved]
        if not solved.any():
            return dict.fromkeys(QUANTITIES, np.nan * frequency)
        rows = (
            np.interp(frequency, known, row) if row.any() else np.zeros(len(frequency))
            for row in self._total[:, solved]
        )
        return dict(zip(QUANTITIES, rows, strict=True))

    @np.errstate(all="ignore")
    def uncertainty(
        self, used: Mask, not_included: tuple[str, ...] = (), trials: int = 0
    ) -> Uncertainty:
        """Per point, and for the median over the points ``used``."""
        solved = np.asarray(np.isfinite(self._total).all(axis=0))
        thin = used[self._index] & solved
        thin = thin if thin.any() else solved
        budget = self._budget(thin, int(used.sum())) if thin.any() else {}
        summary = np.sqrt(sum((term**2 for term in budget.values()), np.zeros(len(QUANTITIES))))
        summary = summary if solved.any() else summary * np.nan  # unknown is not the same as nil
        return Uncertainty(
            self.points,
            _named(summary),
            {term: _named(shares) for term, shares in budget.items()},
            not_included,
            _named(self._monte_carlo(used, trials)) if trials and used.any() else None,
            covariance=self._covariance(solved) if solved.any() else None,
            patterns=self._patterns(solved) if solved.any() else None,
        )

    def _patterns(self, solved: Mask) -> Patterns:
        at = np.flatnonzero(solved)[spread(int(solved.sum()), _PATTERN_POINTS)]
        none = np.zeros((len(self._index), len(QUANTITIES)))
        common = [none[None], *(error.patterns for error in self._errors if error.common)]
        ripples = (one.variance / one.cells for one in self._errors if not one.common)
        noises = (one.variance for one in self._errors if math.isinf(one.cells))
        whole = np.concatenate(common), sum(ripples, none), sum(noises, none)
        kept = (one[..., at[:, None], PARTS].astype(np.float32) for one in whole)
        return Patterns(self._frequency[self._index][at], *kept)

    def _covariance(self, solved: Mask) -> tuple[Real, Real]:
        patterns = np.concatenate([0 * self._nominal[None], *(e.patterns for e in self._errors)])
        whole = patterns.transpose(1, 2, 0) @ patterns.transpose(1, 0, 2)
        return self._frequency[self._index][solved], whole[solved][:, PARTS][..., PARTS]

    def _budget(self, thin: Mask, count: int) -> dict[str, Real]:
        varies = self._total[:, thin].any(axis=1)  # μ does not, unless it was solved for
        squares = {error.term: np.zeros(len(QUANTITIES)) for error in self._errors}
        if not varies.any():
            return squares
        shared = [error for error in self._errors if error.common]
        scattered = [error for error in self._errors if not error.common]

        def kept(values: Real) -> Real:
            """With frequency last, and only the points and quantities that count."""
            return values.swapaxes(-1, -2).compress(varies, axis=-2).compress(thin, axis=-1)

        nominal, noises = kept(self._nominal), [kept(error.variance) for error in scattered]
        common = np.concatenate([0 * self._nominal[None], *(error.patterns for error in shared)])
        of_median = MedianError(nominal, kept(common[1:]), sum(noises, 0 * nominal))
        shares = by_error(of_median.of_common(), shared)
        for error, share in zip(shared, shares, strict=True):
            squares[error.term][varies] += share.sum(axis=0)
        for error, noise in zip(scattered, noises, strict=True):
            cells = count if math.isinf(error.cells) else min(count, int(error.cells))
            squares[error.term][varies] += of_median.of_noise(noise, cells)
        budget: dict[str, Real] = {}
        for term, square in squares.items():
            name = MISFIT if term in MEASURED_TERMS else term
            budget[name] = np.hypot(budget.get(name, 0.0), np.sqrt(square))
        return budget

    def _monte_carlo(self, used: Mask, trials: int) -> Real:
        random, index = np.random.default_rng(0), spread(len(used), _MOST_RANDOM_POINTS)
        index = index if used[index].any() else np.arange(len(used))
        known: dict[Hashable, Sequence[Error]] = {}
        medians = []
        for _ in range(max(trials, 2)):
            draw = RandomDraw(self._frequency[index], random, known, len(index) / len(used))
            values = quantities(self._calculation(draw), draw.frequency)
            medians.append(np.nanmedian(values[:, used[index]], axis=1))
        scatter: Real = np.std(medians, axis=0, ddof=1)
        return scatter


def _named(values: Real) -> dict[str, float]:
    return dict(zip(QUANTITIES, values.tolist(), strict=True))
