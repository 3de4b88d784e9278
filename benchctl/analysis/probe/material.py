"""From a probe's reflection to a finished result."""

from dataclasses import replace

import numpy as np

from benchctl.analysis.charts import Chart, Series
from benchctl.analysis.corrected import Corrected
from benchctl.analysis.findings import Finding
from benchctl.analysis.finishing import finish_material
from benchctl.analysis.probe.standards import ProbeStandards, reflection_in
from benchctl.analysis.result import Detail, Result
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Complex, Real
from benchctl.extraction.probe import estimated_aperture
from benchctl.physics.aperture import Aperture
from benchctl.physics.slab import Material
from benchctl.spec.analysis import Analysis
from benchctl.spec.limits import Limits
from benchctl.units import show

_MODEL_LIMIT = 0.05
"""The share of |ε| by which a simple model may miss the aperture's before a point is flagged."""
_SIZE_DOUBT = 1.6
_NEIGHBOURS = 15
_NOT_INCLUDED = (
    "contact, bubbles and the sample's finite size",
    "higher modes at the aperture",
)


@np.errstate(all="ignore")
def measure_with_probe(
    name: str,
    sample: Corrected,
    standards: ProbeStandards,
    settings: Analysis,
    limits: Limits | None = None,
    findings: tuple[Finding, ...] = (),
) -> Result:
    frequency, reflection = sample.frequency, sample.s[:, 0, 0]
    tip = standards.drawn(Draw(frequency))
    eps, estimate = tip.permittivity(reflection), estimated_aperture(tip)
    # Without radii, the aperture model at the estimated size shows what the simple one leaves out.
    neglected = np.zeros(len(eps), dtype=complex)
    if standards.aperture is None and estimate is not None:
        neglected = replace(tip, aperture=estimate).permittivity(reflection) - eps
        neglected = np.where(np.isfinite(neglected), neglected, eps / 2)

    noise = _scatter(eps)

    def again(draw: Draw) -> Material:
        index = draw.index(frequency)
        found = standards.drawn(draw).permittivity(reflection_in(draw, sample), eps[index])
        error = draw.common("probe model", 0, float(neglected.any()))
        return Material(
            found + error * neglected[index] + draw.noise("trace noise", 0, noise[index])
        )

    doubts = [*_diagnose(frequency, eps, neglected), *_size_doubt(standards.aperture, estimate)]
    result = Result(
        name,
        standards.method,
        frequency,
        Material(eps),
        findings=(*findings, *standards.findings, *doubts),
        details=_details(standards, estimate),
        charts=(_relaxation(frequency, eps),),
        sample=name,
    )
    unknown = () if standards.aperture or estimate else ("the probe's radiation",)
    return finish_material(result, again, settings, (*_NOT_INCLUDED, *unknown), limits)


def _scatter(eps: Complex) -> Real:
    """The RMS noise at each point, from the third differences round it, which no relaxation has."""
    if len(eps) < _NEIGHBOURS + 3:
        return np.zeros(len(eps))
    rough = np.nan_to_num(np.abs(np.diff(eps, 3))) / (20 * np.log(2)) ** 0.5
    local = np.median(np.lib.stride_tricks.sliding_window_view(rough, _NEIGHBOURS), axis=1)
    noise: Real = np.interp(np.arange(len(eps)), np.arange(len(local)) + 1 + _NEIGHBOURS / 2, local)
    return noise


def _diagnose(frequency: Real, eps: Complex, neglected: Complex) -> list[Finding]:
    impossible = (eps.real < 0.8) | (eps.imag > 0.05 * np.abs(eps) + 0.1)
    return [
        *Finding.at(
            "no-solution",
            frequency,
            ~np.isfinite(eps),
            "No permittivity meets the reflection at some frequencies.",
            "The probe may be too large for them, or the sample a conductor.",
        ),
        *Finding.at(
            "non-passive",
            frequency,
            impossible & (np.abs(eps.imag) < 20 * np.abs(eps.real)),
            "The result has gain, or an ε′ below 1.",
            "Check that no standards are swapped, and that the cable has not moved since.",
        ),
        *Finding.at(
            "probe-radiates",
            frequency,
            np.abs(neglected) > _MODEL_LIMIT * np.abs(eps),
            f"The aperture is not small here, and this model errs by over {_MODEL_LIMIT:.0%}.",
            "Give the probe's radii, add a reference liquid like the sample, or use a finer probe.",
        ),
    ]


def _size_doubt(stated: Aperture | None, estimate: Aperture | None) -> list[Finding]:
    if not (stated and estimate):
        return []
    if 1 / _SIZE_DOUBT < stated.capacitance / estimate.capacitance < _SIZE_DOUBT:
        return []
    message = (
        f"The standards look like those of a probe of outer radius {show(estimate.outer, 'm', 2)}, "
        f"not {show(stated.outer, 'm')}."
    )
    return [Finding("probe-size", message, "Check that radii were given, and not diameters.")]


def _details(standards: ProbeStandards, estimate: Aperture | None) -> tuple[Detail, ...]:
    details = [
        Detail("temperature_celsius", "Temperature", standards.setup.temperature.value, "°C")
    ]
    details += [
        Detail(f"liquid_{number}", "Reference", f"{known.name}: {sources}")
        for number, known in enumerate(standards.liquids, 1)
        if (sources := "; ".join(model.source for model in known.models))
    ]
    if estimate:
        details.append(Detail("estimated_radius_m", "Outer radius, roughly", estimate.outer, "m"))
    return tuple(details)


def _relaxation(frequency: Real, eps: Complex) -> Chart:
    parts = (Series("ε′", frequency, eps.real), Series("ε″", frequency, -eps.imag))
    return Chart("relaxation", "Both parts of the permittivity", "ε′, ε″", parts, log_x=True)
