"""The one fit: a list of measurements, named parameters with priors, and the error model.

Its score is -2·ln of the probability of the data, with the parameters and every error integrated
out about their best values (Laplace's approximation):

    score = χ² + ln det(covariance of the data) + the cost of changing the errors' stated sizes

A difference of 6 is odds of 20 to 1. An explanation pays for each parameter that it must tune, and
for each error that it needs to be larger than stated. The errors' sizes are measured on the way, by
MacKay's evidence update (Neural Computation 4, 415, 1992). Nothing here knows a geometry.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Index, Real, power, rms
from benchctl.uncertainty.draws import Draw, Error
from benchctl.uncertainty.error_model import (
    MEASURED_TERMS,
    MISFIT,
    SIZED_TERMS,
    Group,
    Scales,
    group_of,
)
from benchctl.uncertainty.regression import Block, Posterior, regress

Values = Mapping[Hashable, Real]
"""Each parameter by its name, with a row for each case."""

_INDEPENDENT = 12
"""In a plain least-squares fit, the misses count as so many independent observations."""
_SHAPELESS = 0.25
"""The share of the stated errors that is assumed not to follow their patterns."""
_MOST_STEPS = 20
_SETTLED = 0.3


@dataclass(frozen=True, eq=False)
class Parameter:
    """One number or several, believed to lie within the standard deviation ``u`` of ``value``."""

    value: Real | float
    u: Real | float
    start: Real | float | None = None
    mistakes: Mapping[float, float] = field(default_factory=dict)
    """The prior's long tail: standard deviations of mistakes, and the odds of each."""
    positive: bool = False
    """True if a mistake can have only that sign."""

    @property
    def widest(self) -> float:
        return max(self.mistakes, default=0.0)


@dataclass(frozen=True)
class Model:
    """What predicts one measurement: a row of data for each row of the parameters ``names``."""

    names: Collection[Hashable]
    predict: Callable[[Values], Complex]


@dataclass(frozen=True, eq=False)
class Fit:
    """Each vector holds all of the parameters, in order."""

    parameters: Mapping[Hashable, Parameter]
    where: Mapping[Hashable, slice]
    prior_u: Real
    nearest: Real
    """The values that come nearest to the data, with no error taken off."""
    mean: Real
    covariance: Real
    score: float
    scales: Scales
    misfit: float
    """The RMS residual at ``nearest``."""
    budget: Callable[[Real], dict[Hashable, Real]] = lambda slopes: {}
    """For rows of slopes by the parameters: the variances, by parameter and by error term."""

    def named(self, vector: Real) -> Values:
        return {name: vector[..., part] for name, part in self.where.items()}

    def found(self, name: Hashable) -> tuple[float, float]:
        """The mean and the standard deviation of a parameter that is one number."""
        at = self.where[name].start
        return float(self.mean[at]), math.sqrt(self.covariance[at, at])

    def drawn(self, draw: Draw, terms: Mapping[Any, str]) -> Values:
        """The parameters, with the draw's errors. Each is its own term of the budget, unless
        ``terms`` names another. What two have in common is counted with the first."""
        scale = np.outer(self.prior_u, self.prior_u)
        root = np.linalg.cholesky(self.covariance / scale + 1e-12 * np.eye(len(scale)))
        weights = [
            draw.common(terms.get(name, str(name)), at, 1.0)
            for name, part in self.where.items()
            for at in range(part.start, part.stop)
        ]
        return self.named(self.mean + self.prior_u * (root @ weights))


def prior(parameters: Mapping[Hashable, Parameter]) -> Fit:
    """What is known of the parameters with no data."""
    space = _Space([], [], parameters, ())
    return replace(space.unfitted(space.value, 0.0), score=0.0)


class Measurement:
    """Some complex data, and their errors. A pattern has the data's shape."""

    def __init__(self, data: Complex, errors: Sequence[Error]) -> None:
        self.data = data
        errors = [error for error in errors if error.patterns.any()]
        self.common = [error for error in errors if error.common]
        self.patterns = np.nan_to_num(
            _rows(np.concatenate([0 * data[None], *(one.patterns for one in self.common)]))[1:]
        )
        self.scatter: dict[Group | None, Real] = {None: np.full(2 * data.size, 1e-14)}
        """The variance of each real datum, by the group that sizes it."""
        for error in errors:
            if not error.common:
                variance = np.nan_to_num(np.tile(error.variance.ravel() / 2, 2))
                self.scatter[group_of(error)] = self.scatter.get(group_of(error), 0) + variance
        shaped = np.tile((self.patterns**2).sum(axis=0).reshape(2, -1).mean(axis=0), 2)
        self.stated_error = math.sqrt(2 * np.mean(sum(self.scatter.values(), shaped)))
        """The RMS error in the data, at the stated sizes."""
        self.scatter[None] += _SHAPELESS**2 * shaped
        self.u: Real = np.sqrt(sum(self.scatter.values(), shaped))


class Objective:
    """Errors that have the same term and key are one error, in whichever measurements they act."""

    def __init__(self, measurements: Sequence[Measurement]) -> None:
        self.measurements = measurements
        self.stated_error = rms(np.array([one.stated_error for one in measurements]))
        every = [error for one in measurements for error in one.common]
        groups = {*map(group_of, every), *(key for one in measurements for key in one.scatter)}
        self._groups = sorted(filter(None, groups), key=repr)
        self._weight, largest = np.reshape(
            [SIZED_TERMS[term] for term, _ in self._groups], (-1, 2)
        ).T
        self._least = np.array([float(term not in MEASURED_TERMS) for term, _ in self._groups])
        number = {group: at for at, group in enumerate([*self._groups, None])}
        self._scatter = [np.zeros((len(number), len(one.u))) for one in measurements]
        for rows, one in zip(self._scatter, measurements, strict=True):
            for group, variance in one.scatter.items():
                rows[number[group]] = variance
        self._scattered = np.any([rows[:-1].any(axis=1) for rows in self._scatter], axis=0)

        # Each pattern's weight is an unknown. Those of one measurement alone are marked -1.
        counts = Counter((error.term, error.key) for error in every)
        shared: dict[Hashable, int] = {}
        self._unknowns: list[Index] = []
        self._group_of: list[Index] = []
        self._shared_groups: list[int] = []
        shared_terms: list[str] = []
        own_terms: list[str] = []
        for one in measurements:
            unknowns: list[int] = []
            sized_by: list[int] = []
            for error in one.common:
                name, count = (error.term, error.key), len(error.patterns)
                its_group = [number[group_of(error)]] * count
                if counts[name] > 1 and name not in shared:
                    shared[name] = len(self._shared_groups)
                    self._shared_groups += its_group
                    shared_terms += [error.term] * count
                elif counts[name] == 1:
                    own_terms += [error.term] * count
                first = shared.get(name)
                unknowns += [-1] * count if first is None else range(first, first + count)
                sized_by += its_group
            self._unknowns.append(np.array(unknowns, dtype=np.intp))
            self._group_of.append(np.array(sized_by, dtype=np.intp))
        self._terms = shared_terms + own_terms
        most = [
            power(one.data).sum() / (np.bincount(of, (one.patterns**2).sum(1), len(number)) + 1e-99)
            for one, of in zip(measurements, self._group_of, strict=True)
        ]
        self._most = np.maximum(largest**2 * np.min(most, axis=0)[:-1], 1)

    @np.errstate(all="ignore")
    def fit(
        self,
        models: Sequence[Model],
        parameters: Mapping[Hashable, Parameter],
        loose: Collection[Hashable] = (),
        most_misfit: float = math.inf,
        again: bool = False,
    ) -> Fit:
        """There is a model for each measurement. ``loose`` parameters take their widest prior.

        The score is infinite if the model fails, or if its misfit is over ``most_misfit``. With
        ``again``, or any loose parameter, the model is linearised once more, at the first mean.
        """
        space = _Space(self.measurements, models, parameters, loose)
        # Linearised where the model is nearest the data, it leaves only small errors to explain.
        nearest, lines = space.nearest(_SHAPELESS ** (8 if loose else 4))
        misfit = rms(np.concatenate([line.residual for line in lines])) * 2**0.5
        fit = space.unfitted(nearest, misfit)
        if misfit > most_misfit or not all(line.finite for line in lines):
            return fit
        fit, variances = self._settled(fit, space, nearest, lines, np.ones(len(self._groups)))
        if loose or again:  # the errors may have carried a weakly measured parameter a long way
            lines = space.linearised(fit.mean)
            if all(line.finite for line in lines):
                fit, _ = self._settled(fit, space, fit.mean, lines, variances)
        return fit

    def _settled(
        self, fit: Fit, space: "_Space", here: Real, lines: list["_Line"], variances: Real
    ) -> tuple[Fit, Real]:
        """The fit of the model as it is linearised ``here``, with the sizes that the errors show.

        ``variances`` holds each group's, over its stated one.
        """
        offset, last = (here - space.value) / space.u, math.inf
        for _ in range(_MOST_STEPS):
            posterior, score, squares, seen = self._regressed(lines, offset, variances)
            score += self._weight @ (1 / variances + np.log(variances) - 1)
            better = (variances * squares + self._weight) / (seen + self._weight)
            better = better.clip(self._least, self._most)
            if abs(last - score) < _SETTLED:
                break
            # Scatter that is smaller than stated would overshoot, and swing about its true size.
            swings = self._scattered & (np.maximum(better, variances) <= 1)
            last, variances = score, np.where(swings, np.sqrt(better * variances), better)
        # A size that rests on few observations is as likely to be larger: its posterior's mean.
        count = seen + self._weight
        sizes = better * np.where(self._least, 1, (count / np.maximum(count - 2, 1)).clip(1, 2))
        own = slice(len(space.u))

        def budget(slopes: Real) -> dict[Hashable, Real]:
            sums = np.pad(slopes * space.u, ((0, 0), (0, len(self._shared_groups))))
            by_weight, by_datum = posterior.effects(sums)
            names = [name for name, at in space.where.items() for _ in range(at.start, at.stop)]
            found: dict[Hashable, Real] = {MISFIT: (by_datum**2).sum(axis=1)}
            for name, effect in zip([*names, *self._terms], by_weight.T, strict=True):
                name = MISFIT if name in MEASURED_TERMS else name
                found[name] = found.get(name, 0.0) + effect**2
            return found

        found = replace(
            fit,
            mean=space.value + space.u * posterior.weights[own],
            covariance=posterior.covariance[own, own] * np.outer(space.u, space.u),
            score=float(score),
            budget=budget,
            scales=dict(zip(self._groups, np.sqrt(sizes).tolist(), strict=True)),
        )
        return found, variances

    def _regressed(
        self, lines: list["_Line"], offset: Real, variances: Real
    ) -> tuple[Posterior, float, Real, Real]:
        """Also the score, and for each group its sum of squares and how many of its parts the data
        determine."""
        scale, count = np.append(variances, 1.0), len(offset)
        blocks, shares, score = [], [], 0.0
        for at, (one, line) in enumerate(zip(self.measurements, lines, strict=True)):
            scatter = scale[:, None] * self._scatter[at]
            variance, unknowns = scatter.sum(axis=0), self._unknowns[at]
            weight, own = variance**-0.5, unknowns < 0
            patterns = one.patterns * np.sqrt(scale[self._group_of[at], None]) * weight
            blocks.append(
                Block(
                    (line.residual + offset[line.index] @ line.slopes) * weight,
                    patterns[own],
                    np.concatenate([line.slopes * weight, patterns[~own]]),
                    np.concatenate([line.index, count + unknowns[~own]]),
                )
            )
            shares.append(scatter / variance)
            score += np.log(variance).sum()
        posterior = regress(blocks, count + len(self._shared_groups))
        own_groups = (of[at < 0] for of, at in zip(self._group_of, self._unknowns, strict=True))
        groups = np.concatenate([self._shared_groups, *own_groups]).astype(int)
        squares, seen = (
            np.bincount(groups, by_weight[count:], len(scale)) + np.hstack(shares) @ by_datum
            for by_weight, by_datum in (
                (posterior.weights**2, posterior.residual**2),
                (1 - posterior.variance, 1 - posterior.leverage),
            )
        )
        return posterior, score + posterior.score, squares[:-1], seen[:-1]


@dataclass(frozen=True, eq=False)
class _Line:
    """One measurement's model, linearised."""

    residual: Real
    slopes: Real
    """By one prior standard deviation of each parameter in ``index``."""
    index: Index

    @property
    def finite(self) -> bool:
        return bool(np.isfinite(self.residual).all() and np.isfinite(self.slopes).all())


class _Space:
    """The parameters as one vector, and the models as functions of it."""

    def __init__(
        self,
        measurements: Sequence[Measurement],
        models: Sequence[Model],
        parameters: Mapping[Hashable, Parameter],
        loose: Collection[Hashable],
    ) -> None:
        self._parameters = parameters
        self._pairs = list(zip(measurements, models, strict=True))
        self.where: dict[Hashable, slice] = {}
        count = 0
        for name, one in parameters.items():
            self.where[name] = slice(count, count := count + np.size(one.value))
        self.value, self.u, self._start, widest = np.zeros((4, count))
        for name, one in parameters.items():
            at = self.where[name]
            self.value[at], widest[at] = one.value, one.widest
            self.u[at] = one.widest if name in loose else one.u
            self._start[at] = one.value if one.start is None else one.start
        # A prior can be widened afterwards only if the fit leaves it some room.
        self.u = np.maximum(self.u, 1e-4 * widest + 1e-100)
        self._nudge = 1e-6 * np.maximum(self.u, 0.01 * widest)
        every = np.arange(count)
        self._index = [np.hstack([every[self.where[n]] for n in model.names]) for model in models]

    def unfitted(self, at: Real, misfit: float) -> Fit:
        covariance = np.diag(self.u**2)
        return Fit(self._parameters, self.where, self.u, at, at, covariance, math.inf, {}, misfit)

    def linearised(self, here: Real) -> list[_Line]:
        lines = []
        for (one, model), index in zip(self._pairs, self._index, strict=True):
            rows = np.tile(here, (len(index) + 1, 1))
            rows[np.arange(len(index)) + 1, index] += self._nudge[index]
            predicted = _rows(model.predict({n: rows[:, self.where[n]] for n in model.names}))
            slopes = (predicted[1:] - predicted[0]) * (self.u / self._nudge)[index, None]
            lines.append(_Line(_rows(one.data[None])[0] - predicted[0], slopes, index))
        return lines

    def nearest(self, floor: float) -> tuple[Real, list[_Line]]:
        """Gauss-Newton, with each datum weighted by its stated error.

        The closer the fit, the less the priors count, until its mean square is down to ``floor``.
        """

        def weighted(here: Real) -> tuple[float, list[_Line], list[Real]]:
            cost, weights = float(np.sum(((here - self.value) / self.u) ** 2)), []
            lines = self.linearised(here)
            for (one, _), line in zip(self._pairs, lines, strict=True):
                square = np.mean((line.residual / one.u) ** 2) + floor
                cost += _INDEPENDENT * np.log(square)
                weights.append(np.sqrt(_INDEPENDENT / len(one.u) / square) / one.u)
            return math.inf if math.isnan(cost) else cost, lines, weights

        here, reach = self._start, 1.0
        cost, lines, weights = weighted(here)
        for _ in range(_MOST_STEPS):
            normal, downhill = np.eye(len(here)), (self.value - here) / self.u
            for line, weight in zip(lines, weights, strict=True):
                design = line.slopes * weight
                normal[np.ix_(line.index, line.index)] += design @ design.T
                downhill[line.index] += design @ (line.residual * weight)
            if not np.isfinite(normal).all():
                break
            step = np.linalg.solve(normal + np.diag(1e-13 * normal.diagonal()), downhill)
            if reach * step @ downhill < _SETTLED:
                break
            trial = here + reach * self.u * step
            if (found := weighted(trial))[0] < cost:
                here, reach, (cost, lines, weights) = trial, 1.0, found
            else:
                reach /= 3
        return here, lines


def _rows(values: Complex) -> Real:
    flat = values.reshape(len(values), -1)
    return np.concatenate([flat.real, flat.imag], axis=1)
