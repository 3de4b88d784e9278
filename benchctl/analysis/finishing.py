"""The last steps of every material result, whatever technique produced it."""

from dataclasses import replace

from benchctl.analysis.dispersion import with_dispersion
from benchctl.analysis.findings import Finding
from benchctl.analysis.limits import verdicts
from benchctl.analysis.result import Detail, Result
from benchctl.analysis.uncertainty import COVERAGE, MOST_POINTS, Calculation, Sensitivity
from benchctl.spec.analysis import Analysis
from benchctl.spec.limits import Limits


def finish_material(
    result: Result,
    calculation: Calculation,
    settings: Analysis,
    not_included: tuple[str, ...] = (),
    limits: Limits | None = None,
    points: int = MOST_POINTS,
) -> Result:
    """``result`` with its uncertainty, what follows from that, and its verdicts.

    ``calculation`` gives the material again at a draw's points, with the draw's errors.
    """
    sensitivity = Sensitivity(calculation, result.frequency, points)
    uncertainty = sensitivity.uncertainty(result.used, not_included, settings.monte_carlo)
    result = _with_loss_floor(replace(result, uncertainty=uncertainty))
    if settings.dispersion is not None:
        result = with_dispersion(result, settings.dispersion)
    return replace(result, verdicts=verdicts(result, limits))


def _with_loss_floor(result: Result) -> Result:
    assert result.uncertainty is not None
    loss, floor = result.summary["tan_delta"], COVERAGE * result.uncertainty.summary["tan_delta"]
    if not loss < floor:
        return result
    # A loss far below zero shows an error at least that large, whatever the budget says.
    bound = max(loss + floor, floor, -loss)
    cause = result.uncertainty.largest("tan_delta")
    finding = Finding(
        "loss-below-floor",
        f"The loss is too small for this measurement to resolve: tan δ is below {bound:.2g}."
        + (f" The largest error is: {cause}." if cause else ""),
        "More of the material in the field, or a resonant method, resolves smaller losses.",
    )
    return replace(
        result,
        findings=(*result.findings, finding),
        details=(*result.details, Detail("tan_delta_bound", "Bound on tan δ", bound)),
    )
