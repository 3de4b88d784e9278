"""From a probe's reflection to a finished result."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Real, spread
from benchctl.physics.noise import local_scatter
from benchctl.physics.slab import Material
from benchctl.results.charts import Chart, Series
from benchctl.results.codes import NOTE, Code
from benchctl.results.explanations import Explanation, Judgement, judge
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty, with_what_if
from benchctl.results.result import Detail, Result
from benchctl.spec.sample import Sample
from benchctl.techniques.probe.aperture import Placement
from benchctl.techniques.probe.calibration import ProbeCalibration
from benchctl.techniques.probe.diagnosis import diagnose, of_the_spares
from benchctl.techniques.probe.input import ProbeInput
from benchctl.techniques.probe.polarisation import polarisation
from benchctl.techniques.probe.standards import ProbeStandards, without_noise
from benchctl.text import those_true
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.uncertainty.mixture import WEIGHT
from benchctl.uncertainty.objective import Fit
from benchctl.uncertainty.propagation import QUANTITIES, quantities
from benchctl.units import show

_SUSPECTS = "which trace is which standard, the temperature, and the contact"
_VAGUE = Finding(
    Code.PROBE_RADIATES,
    "The probe is too large or too small for the sample here, so these points are very uncertain.",
    "Give the probe's radii, add a reference liquid like the sample, or use another probe.",
    severity=NOTE,
)
_BUDGET_POINTS, _FEW_POINTS = 101, 25


@np.errstate(all="ignore")
def measure_with_probe(given: ProbeInput) -> Result:
    settings, described = given.settings, given.described
    sample, *measured = (
        without_noise(one.within(settings.band)) for one in (given.sample, *given.standards)
    )
    standards = ProbeStandards(given.setup, dict(zip(given.setup.standards, measured, strict=True)))
    calibration, frequency = ProbeCalibration(standards), sample.frequency
    fit, nominal = calibration.fits[None], Draw(frequency)
    eps = calibration.permittivity(
        frequency, sample.s[:, 0, 0], fit.named(fit.mean), _placement(described, nominal)
    )
    noise = local_scatter(eps)
    ions, polarised = polarisation(frequency, eps)
    misses = np.zeros((len(frequency), 0))
    if standards.spare:
        misses = np.nan_to_num(calibration.spares(nominal, fit.named(fit.mean)) - 1)
    terms = dict.fromkeys(standards.liquids, "reference liquids")

    def perturbed(draw: Draw) -> Material:
        index, errors = draw.index(frequency), fit.drawn(draw, terms)
        y = calibration.admittance(draw, sample.drawn(draw)[:, 0, 0], errors)
        placement = _placement(described, draw)
        found = standards.aperture(errors).permittivity(draw.frequency, y, eps[index], placement)
        share: Complex | float = draw.common("contact", 0, defaults.PROBE_CONTACT)
        for name, miss in zip(standards.spare, misses[index].T, strict=True):
            share += miss * draw.common("model misfit", name, len(standards.spare) ** -0.5)
        found += (found - 1) * share + draw.noise("trace noise", 0, noise[index])
        return Material(ions.removed(found, draw))

    freed = ions.removed(eps, nominal)
    result = Result(
        given.name,
        "aperture",
        frequency,
        Material(freed),
        findings=(*given.findings, *diagnose(calibration, freed, noise), *polarised),
        details=_details(standards, fit),
        charts=(_relaxation(frequency, freed),),
        sample=given.name,
    )
    left_out = those_true(
        {
            "bubbles": True,
            "an air gap": not described.gap,
            "a sample that the field reaches through": not described.depth,
            "an impure or misnamed liquid": not standards.spare,
        }
    )
    result = with_uncertainty(result, perturbed, settings, left_out, _BUDGET_POINTS, vague=_VAGUE)
    if result.used.any():
        index = np.flatnonzero(result.used)
        index = index[spread(len(index), _FEW_POINTS)]
        variants = _Variants(
            result, calibration, frequency[index], sample.s[index, 0, 0], described
        )
        result = with_what_if(of_the_spares(variants.judgement(), calibration), *variants.what_if())
    return concluded(result, settings, described.limits, _SUSPECTS)


def _placement(sample: Sample, draw: Draw) -> Placement:
    gap, depth = 0.0, None
    if sample.gap:
        gap = sample.gap.value + draw.common("air gap", 0, defaults.gap(sample.gap))
    if sample.depth:
        depth = sample.depth.value + draw.common("depth", 0, defaults.thickness(sample.depth))
    return Placement(max(gap, 0.0), depth, sample.behind == "metal")


class _Variants:
    """What the result's medians would be if something were otherwise, from a few of its points."""

    def __init__(
        self,
        result: Result,
        calibration: ProbeCalibration,
        frequency: Real,
        reflection: Complex,
        sample: Sample,
    ) -> None:
        self._result, self._calibration, self._sample = result, calibration, sample
        self._frequency, self._reflection = frequency, reflection
        self._stated = calibration.fits[None], _placement(sample, Draw(frequency))
        self._reported = np.array(list(result.summary.values()))
        self._sampling = self._reported - self._medians(*self._stated)

    def _medians(self, fit: Fit, placement: Placement) -> Real:
        """NaN unless most of the points have an answer."""
        errors, frequency = fit.named(fit.mean), self._frequency
        eps = self._calibration.permittivity(frequency, self._reflection, errors, placement)
        solved = np.isfinite(eps)
        if solved.mean() < 0.5:
            return np.full(len(QUANTITIES), np.nan)
        medians: Real = np.median(quantities(Material(eps), frequency)[:, solved], axis=1)
        return medians

    def judgement(self) -> Judgement:
        assert self._result.uncertainty is not None
        u = np.array([self._result.uncertainty.summary[key] for key in QUANTITIES])
        explanations = []
        for name, fit in self._calibration.fits.items():
            score = min(WEIGHT * fit.score, 1e300)
            if name is None:
                explanations.append(Explanation((), score, self._reported, u))
            elif np.isfinite(answer := self._medians(fit, self._stated[1]) + self._sampling).all():
                liquid = self._calibration.standards.liquids.get(str(name))
                explanations.append(
                    Explanation((liquid.name if liquid else "probe",), score, answer, u)
                )
        return judge(self._result, explanations, self._reported)

    def what_if(self) -> Iterator[dict[str, Any]]:
        fit, stated = self._stated

        def eps_real(**changes: Any) -> float:
            return float((self._medians(fit, replace(stated, **changes)) + self._sampling)[0])

        no_bubble = 1 + float(self._reported[0] - 1) / (1 - defaults.PROBE_BUBBLE)
        yield {
            "cause": "contact",
            "assumed": f"{defaults.PROBE_BUBBLE * 100:g} %",
            "eps_real": no_bubble,
        }
        # On a high ε, a usual gap may leave no material that gives the data. A smaller one is then
        # no less a danger.
        for gap in () if self._sample.gap else defaults.PROBE_GAPS:
            if (found := eps_real(gap=gap)) >= 1:
                case = {"cause": "air-gap", "assumed": show(gap, "m"), "where": "at the tip"}
                yield case | {"eps_real": found}
                break
        if not self._sample.depth:
            case = {"cause": "depth", "assumed": show(defaults.PROBE_DEPTH, "m")}
            yield case | {"eps_real": eps_real(depth=defaults.PROBE_DEPTH)}


def _details(standards: ProbeStandards, fit: Fit) -> tuple[Detail, ...]:
    details = [
        Detail("temperature_celsius", "Temperature", standards.setup.temperature.value, "°C")
    ]
    details += [
        Detail(f"liquid_{number}", "Reference", f"{known.name}: {sources}")
        for number, known in enumerate(standards.liquids.values(), 1)
        if (sources := "; ".join(model.source for model in known.models))
    ]
    if standards.estimate:
        shown = (
            standards.estimate if standards.setup.radii else standards.aperture(fit.named(fit.mean))
        )
        details.append(Detail("estimated_radius_m", "Outer radius, roughly", shown.outer, "m"))
    return tuple(details)


def _relaxation(frequency: Real, eps: Complex) -> Chart:
    parts = (Series("ε′", frequency, eps.real), Series("ε″", frequency, -eps.imag))
    return Chart("relaxation", "Both parts of the permittivity", "ε′, ε″", parts, log_x=True)
