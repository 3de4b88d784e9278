"""The last steps of every material result, whatever technique produced it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from benchctl.arrays import Mask, Real, power
from benchctl.physics.constants import LEAST_EPS
from benchctl.results.absorber import with_reflection_loss, with_skin_depth
from benchctl.results.character import (
    eps_is_resolved,
    is_conductor,
    with_character,
    with_spot_values,
)
from benchctl.results.codes import Code
from benchctl.results.dispersion import with_dispersion
from benchctl.results.findings import Finding
from benchctl.results.limits import verdicts
from benchctl.results.result import Detail, Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.limits import Limits
from benchctl.uncertainty.propagation import COVERAGE, MOST_POINTS, SURELY, Calculation, Sensitivity

_NEGLIGIBLE = 1e-6
_VAGUE, _VAGUER = 0.1, 10.0
"""A point is left out if its uncertainty is over this share of |ε|, and so many times the best."""
_ENOUGH_TO_MATTER = 0.15
"""A smaller share of such points hardly moves a median."""
_TOO_THIN = Finding(
    Code.TOO_THIN,
    "The sample changes the wave so little here that these points are very uncertain.",
    "Use a longer sample if you need these frequencies.",
)


def with_uncertainty(
    result: Result,
    calculation: Calculation,
    settings: Analysis,
    not_included: tuple[str, ...] = (),
    points: int = MOST_POINTS,
    pointwise: bool = True,
    vague: Finding = _TOO_THIN,
) -> Result:
    """``calculation`` gives the material again at a draw's points, with the draw's errors.

    ``vague`` is what to say of points that are left out for their uncertainty.
    """
    sensitivity = Sensitivity(calculation, result.frequency, points, pointwise)
    if (where := _vague_points(result, sensitivity.points)).any():
        result = replace(result, findings=(*result.findings, vague.over(result.frequency, where)))
    found = sensitivity.uncertainty(result.used, not_included, settings.monte_carlo)
    return replace(result, uncertainty=found)


@np.errstate(all="ignore")
def _vague_points(result: Result, u: dict[str, Real]) -> Mask:
    """On a sweep from near DC, most points may know nothing, and would outvote the rest."""
    if not result.used.any() or result.material is None:
        return np.zeros(len(result.frequency), dtype=bool)
    share = np.sqrt(
        (u["eps_real"] ** 2 + u["eps_imag"] ** 2) / np.fmax(power(result.material.eps), 1)
    )
    vague = ~result.flagged & (share > _VAGUE)
    if vague.any():
        vague &= share > _VAGUER * np.quantile(share[result.used], 0.05)
    enough: Mask = vague & (vague.sum() >= _ENOUGH_TO_MATTER * result.used.sum())
    return enough


def with_what_if(result: Result, *cases: dict[str, Any]) -> Result:
    assert result.uncertainty is not None
    sized = tuple(case for case in cases if math.isfinite(case["eps_real"]))
    return replace(result, uncertainty=replace(result.uncertainty, what_if=sized))


def concluded(result: Result, settings: Analysis, limits: Limits | None, suspects: str) -> Result:
    """``result`` with what follows from its uncertainty, and its verdicts.

    ``suspects`` is what this technique's user should check if the answer is impossible.
    """
    if result.trust != "invalid":
        result = _with_loss_floor(result, suspects)
        result = replace(result, findings=(*result.findings, *_below_air(result, suspects)))
        result = _with_figures(result, settings, limits)
    result = with_dispersion(result, settings.dispersion)
    if result.magnetic:
        result = with_dispersion(result, settings.mu_dispersion, of="mu")
    elif settings.mu_dispersion:
        unfitted = Finding(Code.DISPERSION_NOT_FITTED, "μ was taken as 1.", "Add --magnetic.")
        result = replace(result, findings=(*result.findings, unfitted))
    return replace(result, verdicts=verdicts(result, limits))


def _with_figures(result: Result, settings: Analysis, limits: Limits | None) -> Result:
    wanted = settings.shielding or settings.metal_backed or (limits and limits.skin_depth)
    if wanted or is_conductor(result):
        result = with_skin_depth(result)
    result = with_spot_values(with_character(result), settings.at)
    return with_reflection_loss(result, settings.metal_backed) if settings.metal_backed else result


def _below_air(result: Result, suspects: str) -> list[Finding]:
    """Conductors, plasmas and resonant structures can be; they are lossy or rise steeply."""
    assert result.uncertainty is not None
    eps, u = result.summary["eps_real"], result.uncertainty.summary["eps_real"]
    if not eps + SURELY * u < LEAST_EPS or result.summary["eps_imag"] > 1 - eps:
        return []
    # By causality, a shortfall with little loss falls at least as fast as 1/f².
    frequency, shortfall = result.frequency[result.used], 1 - result.eps.real[result.used]
    halves = [np.median(part) for part in np.array_split(shortfall, 2) if len(part)]
    if len(halves) == 2:
        low, high = np.quantile(frequency, (0.25, 0.75))
        if halves[0] > halves[1] * (high / low):
            return []
    message = f"ε′ = {eps:.3g} is below that of air, with no loss or dispersion to explain that."
    return [Finding(Code.BELOW_AIR, message, f"Check {suspects}.")]


def _with_loss_floor(result: Result, suspects: str) -> Result:
    """The loss is judged by ε″ and μ″: tan δ changes sign with ε′."""
    assert result.uncertainty is not None
    summary, u = result.summary, result.uncertainty.summary
    for key, label in (("eps_imag", "ε″"), ("mu_imag", "μ″")):
        if summary[key] < -max(SURELY * u[key], _NEGLIGIBLE):
            message = (
                f"The loss comes out negative ({label} = {summary[key]:.2g}), by more than its "
                "uncertainty allows."
            )
            advice = (
                f"An error that is not in the budget is larger than the loss: check {suspects}."
            )
            finding = Finding(Code.NEGATIVE_LOSS, message, advice)
            return replace(result, findings=(*result.findings, finding))
    unresolved = summary["eps_imag"] < COVERAGE * u["eps_imag"] and summary["eps_real"] > 0
    # A doubtful result bounds nothing, and nor does an ε′ that conduction hides.
    if not unresolved or result.trust != "sound" or not eps_is_resolved(result):
        return result
    bound = max(summary["tan_delta"], 0) + COVERAGE * u["tan_delta"]
    cause = result.uncertainty.largest("tan_delta")
    loss = "electric loss" if result.magnetic else "loss"
    finding = Finding(
        Code.LOSS_BELOW_FLOOR,
        f"The {loss} is too small for this measurement to resolve: "
        f"tan δ is below {bound:.2g}." + (f" The largest error is: {cause}." if cause else ""),
        "To measure a smaller loss, put more material in the field, or use a resonator of high Q.",
    )
    return replace(
        result,
        findings=(*result.findings, finding),
        details=(*result.details, Detail("tan_delta_bound", "Bound on tan δ", bound)),
    )
