"""What is doubtful about a probe's result."""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Mask, Real, complex_median, spread
from benchctl.results.codes import Code
from benchctl.results.explanations import Judgement
from benchctl.results.findings import Finding
from benchctl.results.result import Result
from benchctl.techniques.probe.calibration import ProbeCalibration
from benchctl.techniques.probe.standards import ProbeStandards
from benchctl.uncertainty.draws import Draw
from benchctl.units import show

_SIZE_DOUBT = 1.6
"""The factor by which the stated probe's capacitance may differ from what the standards show."""
_DISAGREEMENT = 0.12
"""Beyond this share, a liquid is not just impure."""
_BEYOND = 1.3
"""A sample's ε′ over the highest liquid's, above which the calibration is extrapolated."""
_OFTEN = 0.1
"""The share of the points from which such a fault is reported."""
_CHECK_LIQUIDS = "Check which liquid is which, that each is pure, and that the tip had no bubble."


def diagnose(calibration: ProbeCalibration, eps: Complex, noise: Real) -> list[Finding]:
    standards = calibration.standards
    return [
        *_outside_models(standards),
        *_disagreement(standards),
        *_points(calibration, eps),
        *_often_impossible(eps, noise),
        *_beyond_standards(standards, eps),
        *_size_doubt(standards),
    ]


def of_the_spares(judgement: Judgement, calibration: ProbeCalibration) -> Result:
    """The result of the judgement, with what the spare standards say of the others."""
    result = judgement.result
    if len(calibration.fits) == 1:
        return replace(result, further_check="one more reference liquid")
    if Code.LIQUIDS_DISAGREE in result.codes:
        return result
    misfit = calibration.fits[None].misfit
    unexplained = not min(one.misfit for one in calibration.fits.values()) < _DISAGREEMENT
    message = f"The standards disagree by {misfit:.1%} (RMS)."
    if judgement.rivals:
        causes = (
            f"{one.causes[0]}, which gives ε′ = {one.answer[0]:.3g}" for one in judgement.rivals
        )
        others = "" if judgement.cause else "; or another standard"
        message += f" At fault may be the {'; or the '.join(causes)}{others}."
    finding = judgement.disagreement(Code.LIQUIDS_DISAGREE, message, _CHECK_LIQUIDS, unexplained)
    if finding is None:
        return replace(result, checks=("spare-standard",))
    return replace(result, findings=(*result.findings, finding))


def _disagreement(standards: ProbeStandards) -> list[Finding]:
    if not standards.spare:
        message = (
            "Nothing has checked this calibration. Three standards fit any data, so a bubble, or a "
            "liquid that is impure or has the wrong name, would not show."
        )
        return [Finding(Code.CALIBRATION_UNCHECKED, message, "Measure one more reference liquid.")]
    measured, last = standards.measured, standards.names[2]
    for name in standards.spare:
        if not (miss := _miss(standards, name)) > _DISAGREEMENT:
            continue
        used = " and ".join(one for one in standards.names[:3] if one in standards.liquids)
        message = f"Calibrated in {used}, the probe measures {name} with an error of {miss:.0%}."
        exchanged = measured | {name: measured[last], last: measured[name]}
        if _miss(replace(standards, measured=exchanged), name) < _DISAGREEMENT:
            message += " The two agree if their measurements are exchanged."
        frequency = standards.frequency
        return Finding.at(Code.LIQUIDS_DISAGREE, frequency, frequency > 0, message, _CHECK_LIQUIDS)
    return []


def _miss(standards: ProbeStandards, name: str) -> float:
    """The median share, where the aperture is so small that its size does not matter; or NaN."""
    frequency, errors = standards.frequency[spread(len(standards.frequency), 64)], standards.nominal
    ratios = ProbeCalibration(standards).spares(Draw(frequency), errors)
    ratio, aperture = ratios[:, standards.spare.index(name)], standards.aperture(errors)
    largest = standards.eps(standards.names[2], frequency, errors)
    small = np.abs(aperture.admittance(frequency, largest)) < 1
    if not small.any():
        return np.nan
    return float(abs(complex_median(ratio[small]) - 1))


def _outside_models(standards: ProbeStandards) -> list[Finding]:
    start, top = standards.frequency[[0, -1]].tolist()
    celsius, findings = standards.setup.temperature.value, []
    for known in standards.liquids.values():
        model = known.models[-1]
        if model.degrees_outside(celsius):
            low, high = model.celsius
            message = (
                f"The model of {known.name} is valid from {low:g} to {high:g} °C, "
                f"not at {celsius:g} °C."
            )
            advice = "Bring the liquid into that range, or use another."
            findings.append(Finding(Code.OUTSIDE_MODEL_RANGE, message, advice))
        if top > model.up_to:
            message = f"The model of {known.name} is valid up to {show(model.up_to, 'Hz')}."
            advice = "Trust the result less there, or use another liquid."
            beyond = ((max(model.up_to, start), top),)
            findings.append(Finding(Code.OUTSIDE_MODEL_RANGE, message, advice, beyond))
    return findings


def _beyond_standards(standards: ProbeStandards, eps: Complex) -> list[Finding]:
    """A conductor's ε may be of any size, but few insulators pass water."""
    frequency = standards.frequency
    known = [standards.eps(name, frequency, standards.nominal) for name in standards.liquids]
    highest = np.abs(known).max(axis=0)
    beyond = (eps.real > _BEYOND * highest) & (np.abs(eps.imag) < 0.5 * eps.real)
    if beyond.mean() < _OFTEN:
        return []
    message = (
        f"ε′ is {np.median((eps.real / highest)[beyond]):.2g} times that of any reference liquid, "
        "so the calibration is extrapolated."
    )
    advice = "Check that each liquid is the one named, or add one that is more like the sample."
    found = Finding.at(Code.BEYOND_STANDARDS, frequency, beyond, message, advice)
    return [replace(finding, excludes=False) for finding in found]


def _impossible(eps: Complex, margin: Real | float = 0.0) -> Mask:
    """Gain, or an ε′ below 1, by more than ``margin``."""
    beyond = (eps.real < 0.8 - margin) | (eps.imag > 0.05 * np.abs(eps) + 0.1 + margin)
    found: Mask = beyond & (np.abs(eps.imag) < 20 * np.abs(eps.real))
    return found


def _often_impossible(eps: Complex, noise: Real) -> list[Finding]:
    """What noise does not explain is the calibration's fault, at every point."""
    share = _impossible(eps, 5 * noise).mean()
    if share < _OFTEN:
        return []
    message = (
        f"No material gives the result at {share:.0%} of the points. The calibration is probably "
        "wrong at the others too."
    )
    return [Finding(Code.NON_PASSIVE, message, "Check which trace is which standard.")]


def _points(calibration: ProbeCalibration, eps: Complex) -> list[Finding]:
    standards, fit = calibration.standards, calibration.fits[None]
    frequency, errors = standards.frequency, fit.named(fit.mean)
    unsolved = ~np.isfinite(eps)
    too_large = unsolved.copy()
    known = standards.reflections(frequency[unsolved], errors, standards.aperture(errors), 3)
    too_large[unsolved] = ~np.isfinite(known).all(axis=0)
    return [
        *Finding.at(
            Code.PROBE_RADIATES,
            frequency,
            too_large,
            "The aperture is several wavelengths wide in a reference liquid, which is too large.",
            "Use a smaller probe for these frequencies.",
        ),
        *Finding.at(
            Code.NO_SOLUTION,
            frequency,
            unsolved & ~too_large,
            "No permittivity fits the reflection at some frequencies.",
            "The sample may be a conductor, or a stated gap or depth may be wrong.",
        ),
        *Finding.at(
            Code.NON_PASSIVE,
            frequency,
            _impossible(eps),
            "The result has gain, or an ε′ below 1.",
            "Check that no standards are swapped, and that the cable has not moved since.",
        ),
    ]


def _size_doubt(standards: ProbeStandards) -> list[Finding]:
    radii, estimate = standards.setup.radii, standards.estimate
    if not (radii and estimate):
        return []
    water = np.ones(1), np.full(1, 80 + 0j)
    ratio = standards.aperture(standards.nominal).admittance(*water) / estimate.admittance(*water)
    if 1 / _SIZE_DOUBT < ratio[0].real < _SIZE_DOUBT:
        return []
    message = (
        f"The standards look like those of a probe of outer radius {show(estimate.outer, 'm', 2)}, "
        f"not {show(radii[1], 'm')}."
    )
    return [Finding(Code.PROBE_SIZE, message, "Check that radii were given, and not diameters.")]
