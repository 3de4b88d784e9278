"""A joint fit's material at each frequency, and its uncertainty."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Real, complex_median, power, spread
from benchctl.physics.slab import Material
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Result
from benchctl.techniques.slab.joint.fitting import Account
from benchctl.techniques.slab.joint.gaps import Remainder
from benchctl.techniques.slab.joint.member import Member
from benchctl.uncertainty.objective import Values
from benchctl.uncertainty.propagation import PARTS, QUANTITIES, Uncertainty, quantities

_FULL_WAVE_POINTS = 401
_TERMS = {
    "holder": "holder length",
    "width": "guide dimensions",
    "gap": "air gap",
    "uneven": "air gap",
    "scatter": "scatter of specimens",
    "te": "angle of incidence",
    "tm": "angle of incidence",
    "eps": "the material's slope",
    "mu": "the material's slope",
}
"""The budget's names for the parameters that do not have their own."""


def at_each_point(name: str, account: Account, not_included: tuple[str, ...]) -> Result:
    """On the first specimen's grid. The fit sets the level, and the points give the shape.

    Each point moves from the band's material by one step of least squares on all the specimens.
    """
    joint, fit = account.joint, account.fit
    frequency, values = joint.members[0].problem.frequency, fit.named(fit.mean)
    members = (member for member in joint.members if member is not account.odd)
    equations = [_normal_equations(account, member, values, frequency) for member in members]
    normal, pull = (np.sum(part, axis=0) for part in zip(*equations, strict=True))
    ridge = 1e-12 * np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1e-300
    inverse = np.linalg.inv(normal + ridge * np.eye(normal.shape[-1]))
    steps = (inverse @ pull[..., None])[..., 0].T
    steps -= complex_median(steps)[:, None]
    band = account.candidate.material(values, frequency)
    material = Material(band.eps + steps[0], band.mu + steps[1] if len(steps) > 1 else 1.0)

    # A point's uncertainty is the band material's there, and that of its own step.
    thin = spread(len(frequency), _FULL_WAVE_POINTS)
    slopes = account.slopes(frequency[thin])[1]
    used = slopes.any(axis=(0, 2))
    slopes, known = slopes[:, used], fit.covariance[np.ix_(used, used)]
    covariance = np.einsum("ain,ij,bjn->nab", slopes, known, slopes, optimize=True)
    nominal = quantities(material.take(thin), frequency[thin])
    for part, own in enumerate(np.real(inverse[thin].diagonal(axis1=1, axis2=2)).T):
        for way in (1, 1j):
            moved = _moved(material.take(thin), part, 1e-6 * way)
            change = (quantities(moved, frequency[thin]) - nominal) * 1e6 * np.sqrt(own / 2)
            covariance += change.T[:, :, None] * change.T[:, None, :]
    points = np.sqrt(covariance.diagonal(axis1=1, axis2=2)).T
    budget = _budget(account)
    uncertainty = Uncertainty(
        {
            key: np.interp(frequency, frequency[thin], row)
            for key, row in zip(QUANTITIES, points, strict=True)
        },
        dict(zip(QUANTITIES, np.sqrt(sum(budget.values())).tolist(), strict=True)),
        {
            term: dict(zip(QUANTITIES, np.sqrt(one).tolist(), strict=True))
            for term, one in budget.items()
        },
        not_included,
        covariance=(frequency[thin], covariance[:, PARTS][..., PARTS]),
    )
    unseen = Finding.at(
        Code.NO_SOLUTION,
        frequency,
        ~normal.any(axis=(1, 2)),
        "Every specimen's data are flagged here.",
        "Look at each specimen's result.",
    )
    return Result(name, "joint", frequency, material, uncertainty, tuple(unseen))


def _budget(account: Account) -> dict[str, Real]:
    """Variances. What is far below the rest is left out of the list."""
    found: dict[str, Real] = {}
    for key, variance in account.fit.budget(account.medians[1]).items():
        name: Hashable = key[0] if isinstance(key, tuple) else key
        term = _TERMS.get(str(name), str(name))
        found[term] = found.get(term, 0.0) + variance
    whole = sum(found.values())
    return {term: one for term, one in found.items() if np.any(one > 1e-6 * whole)}


def _moved(material: Material, part: int, step: complex) -> Material:
    """Part 0 is ε, and part 1 is μ."""
    eps, mu = material.eps, material.mu
    return Material(eps, mu + step) if part else Material(eps + step, mu)


def _normal_equations(
    account: Account, member: Member, values: Values, grid: Real
) -> tuple[Complex, Complex]:
    """One specimen's, for a change in ε and any μ, at each frequency of ``grid``."""
    problem, own = member.problem, account.joint.own(member, values)
    frequency, variance = problem.frequency, member.measurement.u.reshape(2, -1)[0] ** 2 * 2
    band = account.candidate.material(values, frequency)
    variance = variance.reshape(len(problem.thinned.frequency), -1)
    variance = _on(frequency, problem.thinned.frequency, variance)
    if member.gap and member.remainder:
        thin = spread(len(frequency), _FULL_WAVE_POINTS)
        gap, uneven = float(member.gap.size(own["gap"][0])), float(own["uneven"][0].clip(0, 1))
        value = member.gap.beyond(
            frequency[thin], member.material(own, band).take(thin), gap, uneven
        )
        value = _on(frequency, frequency[thin], value)
        # The sweep's own steps show where the remainder is not steady.
        u = np.abs(np.gradient(value, axis=0)) if len(value) > 1 else np.abs(value)
        remainder = Remainder(gap, uneven, value, 0 * value, u)
        member = replace(member, remainder=remainder)
        variance = variance + (2 * member.unsteady(remainder)) ** 2

    def predicted(material: Material) -> Complex:
        found: Complex = member.predicted(own, material, frequency).reshape(len(frequency), -1)
        return found

    here = predicted(band)
    parts = range(2 if problem.magnetic else 1)
    slopes = np.stack([(predicted(_moved(band, part, 1e-7)) - here) * 1e7 for part in parts], -1)
    residual = problem.channels(problem.s) - here
    # What one specimen alone shows, such as a notch, has little say.
    weight = 1 / (variance + power(residual) / 9)
    if problem.flagged is not None:
        weight[problem.flagged] = 0
    weighted = np.nan_to_num(slopes.conj() * weight[..., None]).swapaxes(1, 2)
    normal, pull = weighted @ np.nan_to_num(slopes), weighted @ np.nan_to_num(residual)[..., None]
    return _on(grid, frequency, normal), _on(grid, frequency, pull[..., 0])


def _on(grid: Real, frequency: Real, values: Complex) -> Complex:
    """Interpolated along the first axis."""
    columns = [np.interp(grid, frequency, column) for column in values.reshape(len(values), -1).T]
    return np.stack(columns, axis=-1).reshape(len(grid), *values.shape[1:])
