"""The material of a sample that does not fill its guide, from r and t at its faces."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Index, Real, spread
from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.partial_fill import PartialFill, ladder
from benchctl.physics.air_gap import share_of_air, without_air
from benchctl.physics.guides import wavenumber
from benchctl.physics.slab import Material

TOLERANCE = 5e-4
"""A point has converged when a finer mesh moves its ε and μ by less than this share."""
_SETTLED = 1e-5
_NUDGE = 1e-6
_MOST_STEPS = 20
_ANCHORS = 9
_MOST_TRIALS = 150
_POLISHED = 3
_FITS, _FITS_A_GAP = 0.02, 0.1
"""Typical misses in S. An uneven gap leaves more, and is seldom far from its apparent material."""
_LARGEST_INDEX = 11.0


@dataclass(frozen=True)
class _Data:
    """r and t in two columns. One that was not measured has a weight of zero."""

    frequency: Real
    waves: Complex
    weight: Real

    @classmethod
    def of(cls, frequency: Real, r: Complex | None, t: Complex) -> "_Data":
        waves = np.stack([0 * t if r is None else r, t], axis=1)
        return cls(frequency, waves, np.array([r is not None, True], dtype=float))

    def take(self, at: Index) -> "_Data":
        return replace(self, frequency=self.frequency[at], waves=self.waves[at])


@dataclass(frozen=True)
class Inversion:
    """Each array runs over frequency, and is NaN where no solution was found."""

    values: Complex
    """ε and μ, in two columns."""
    waves: Complex
    """The model's r and t there."""
    slopes: Complex
    """∂(r, t)/∂(ε, μ), with one column if μ is known."""
    gain: Complex
    """∂(ε, μ)/∂(r, t): what an error in the data does to the answer."""
    error: Real
    """The share by which the last refinement moved the material."""
    model: PartialFill
    """The coarsest, which is good enough for slopes."""


def invert(
    section: CrossSection,
    thickness: float,
    frequency: Real,
    r: Complex | None,
    t: Complex,
    start: Material,
) -> Inversion:
    """Least squares on r and t at each frequency, from a near ``start``. See ``start_from``.

    μ is solved for if ``start.mu`` is an array, and ``r`` is then needed.
    """
    data, values = _Data.of(frequency, r, t), _columns(start)
    unknown = 1 + isinstance(start.mu, np.ndarray)
    coarsest, *finer = ladder(section, thickness, frequency, values.prod(axis=1))
    values, waves, slopes = _fit(coarsest, data, values, unknown)
    error = np.full(len(frequency), np.inf)
    for model in finer:
        at = np.flatnonzero((error > TOLERANCE) & np.isfinite(values[:, 0]))
        before = values[at]
        values[at], waves[at], slopes[at] = _fit(model, data.take(at), before, unknown, slopes[at])
        error[at] = np.abs(values[at] / before - 1).max(axis=1)
    return Inversion(values, waves, slopes, _gain(slopes, data), error, coarsest)


@dataclass(frozen=True)
class Start:
    frequency: Real
    material: Material
    misfit: float
    """The typical miss in r and t."""
    apparent: Material
    """What it looks like, if it is taken to fill the guide."""

    def on(self, frequency: Real) -> "Start":
        def carried(material: Material) -> Material:
            columns = [np.interp(frequency, self.frequency, one) for one in _columns(material).T]
            return _material(np.stack(columns, axis=1), isinstance(material.mu, np.ndarray))

        return Start(frequency, carried(self.material), self.misfit, carried(self.apparent))


def start_from(
    section: CrossSection,
    thickness: float,
    frequency: Real,
    r: Complex | None,
    t: Complex,
    apparent: Material,
) -> Start:
    """A start for ``invert``, from the smooth material that best fits as if it filled the guide.

    Each family of trials is scanned at a few frequencies, until one fits. A later family must fit
    twice as well as an earlier one.
    """
    magnetic = isinstance(apparent.mu, np.ndarray)
    at = spread(len(frequency), _ANCHORS)
    data = _Data.of(frequency, r, t).take(at)
    radians = float(wavenumber(frequency.max())) * thickness
    best = Start(frequency, apparent, np.inf, apparent)
    for enough, trials, looks in _families(section, apparent, radians):
        if best.misfit <= enough:
            break
        middle = trials[len(trials) // 2][at]
        model = ladder(section, thickness, data.frequency, middle.prod(axis=1))[0]
        misfits = np.array([_misfit(model, data, trial[at]) for trial in trials])
        beside = np.pad(misfits, 1, constant_values=np.inf)
        dips = np.flatnonzero((misfits <= beside[:-2]) & (misfits <= beside[2:]))
        to_beat = best.misfit / 2
        for dip in dips[np.argsort(misfits[dips])][:_POLISHED]:
            better = trials[dip] * _common_ratio(model, data, trials[dip][at], 2 if magnetic else 1)
            for trial in (trials[dip], better):
                if (misfit := _misfit(model, data, trial[at])) < min(to_beat, best.misfit):
                    found, seen = _material(trial, magnetic), _material(looks, magnetic)
                    best = Start(frequency, found, misfit, seen)
    return best


def _families(
    section: CrossSection, apparent: Material, radians: float
) -> Iterator[tuple[float, list[Complex], Complex]]:
    """The misfit below which a family is not needed, its trials, and their apparent material.

    The air acts at most as it does in a static field: in series with the sample across a gap, and
    in parallel beside a narrow one. Shares of that effect are tried, from none to more than all.
    The apparent material is first taken as constant, because a mode's notch can pass for
    dispersion. A sample that resonates strongly looks like no slab, so last comes any constant.
    """
    values, (eps, mu) = _columns(apparent), apparent.typical()
    constant, magnetic = np.ones_like(values) * (eps, mu), isinstance(apparent.mu, np.ndarray)
    shares = _shares(section, eps, radians * abs(eps * mu) ** 0.5)
    for looks in (constant,) if np.allclose(values, constant, rtol=0.01) else (constant, values):
        seen, beside = _material(looks, magnetic), section.width is not None
        trials = [_columns(without_air(seen, share, section.air, beside)) for share in shares]
        yield _FITS, trials, looks
    count = min(24 + math.ceil(3 * radians * _LARGEST_INDEX), _MOST_TRIALS)
    indices = np.linspace(1.05, _LARGEST_INDEX, count)
    trials = [np.ones_like(values) * (one**2 * (1 - 0.01j), 1) for one in indices]
    yield _FITS_A_GAP if section.width is None else _FITS, trials, constant


def _material(values: Complex, magnetic: bool) -> Material:
    return Material(values[:, 0], values[:, 1] if magnetic else 1.0)


def _misfit(model: PartialFill, data: _Data, values: Complex) -> float:
    """A mean of roots, which keeps a few points at notches from deciding."""
    miss = (model.waves(data.frequency, *values.T) - data.waves) * data.weight
    return float(np.mean(np.nan_to_num(np.linalg.norm(miss, axis=1), nan=2.0) ** 0.5) ** 2)


def _common_ratio(model: PartialFill, data: _Data, values: Complex, unknown: int) -> Complex:
    """The median of the factors by which each frequency's own fit changes ε and μ."""
    ratios = _fit(model, data, values, unknown)[0] / values
    ratios = ratios[np.isfinite(ratios[:, 0])]
    if not len(ratios):
        return np.ones(2)
    ratio: Complex = np.median(ratios.real, axis=0) + 1j * np.median(ratios.imag, axis=0)
    return ratio


def _shares(section: CrossSection, eps: complex, radians: float) -> Real:
    """Shares of air, spaced evenly in the refractive index that they give to ``eps``."""
    seen, air = max(abs(eps), 1.02 * section.air), section.air
    if section.width is not None:
        static = air + (seen - air) / section.fill
    else:
        static = section.fill / max(1 / seen - (1 - section.fill) / air, 0.05 / seen)
    low, high = 0.85 * (seen - air) + air, 1.3 * (static - air) + air
    count = min(12 + math.ceil(8 * radians * (math.sqrt(high / seen) - 0.9)), _MOST_TRIALS)
    true = np.linspace(math.sqrt(low), math.sqrt(high), count) ** 2
    shares: Real = share_of_air(true, seen, air, section.width is not None)
    return shares


def _columns(material: Material) -> Complex:
    return np.stack(np.broadcast_arrays(material.eps + 0j, material.mu), axis=1)


def _fit(
    model: PartialFill, data: _Data, start: Complex, unknown: int, slopes: Complex | None = None
) -> tuple[Complex, Complex, Complex]:
    """Gauss-Newton steps, halved where they do not help. Gives the material, waves and slopes.

    ``slopes`` from a coarser model serve until a step is long enough to change them.
    """
    values = start.copy()
    waves = model.waves(data.frequency, *values.T)
    if slopes is None:
        slopes = _slopes(model, data.frequency, values, waves, unknown)
    reach = np.full(len(values), 0.2)
    at = np.arange(len(values))
    for _ in range(_MOST_STEPS):
        miss = (data.waves[at] - waves[at]) * data.weight
        step = (_gain(slopes[at], data) @ miss[:, :, None])[:, :, 0]
        size = np.abs(step / values[at, :unknown]).max(axis=1)
        values[at[np.isnan(size)]] = np.nan
        # So short a step is taken on trust: what it leaves is of second order.
        last = size <= 10 * _SETTLED
        values[at[last], :unknown] += step[last]
        waves[at[last]] += (slopes[at[last]] @ step[last, :, None])[:, :, 0]
        going = (size > 10 * _SETTLED) & (reach[at] > _SETTLED)
        at, step, size, miss = at[going], step[going], size[going], miss[going]
        if not len(at):
            break
        trial, taken = values[at], np.minimum(size, reach[at])
        trial[:, :unknown] += step * (taken / size)[:, None]
        tried = model.waves(data.frequency[at], *trial.T)
        left = np.linalg.norm((data.waves[at] - tried) * data.weight, axis=1)
        better = left < np.linalg.norm(miss, axis=1)
        reach[at] = np.where(better, np.minimum(2 * reach[at], 0.5), taken / 3)
        moved = at[better]
        values[moved], waves[moved] = trial[better], tried[better]
        slopes[moved] = _slopes(model, data.frequency[moved], values[moved], waves[moved], unknown)
    else:
        values[at] = np.nan
    waves[np.isnan(values[:, 0])] = np.nan
    return values, waves, slopes


def _slopes(
    model: PartialFill, frequency: Real, values: Complex, waves: Complex, unknown: int
) -> Complex:
    """∂(r, t)/∂(ε, μ). Both are analytic, so one real nudge gives a complex slope."""
    nudges = [values * _NUDGE * np.eye(2)[column] for column in range(unknown)]
    columns = [
        (model.waves(frequency, *(values + nudge).T) - waves) / nudge.sum(axis=1, keepdims=True)
        for nudge in nudges
    ]
    return np.stack(columns, axis=2)


def _gain(slopes: Complex, data: _Data) -> Complex:
    known = np.isfinite(slopes).all(axis=(1, 2), keepdims=True)
    weighted = np.where(known, slopes, 0) * data.weight[:, None]
    return np.where(known, np.linalg.pinv(weighted), np.nan)
