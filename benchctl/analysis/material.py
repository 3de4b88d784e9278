"""The permittivity of a slab, from corrected measurements of it to a finished result."""

import numpy as np

from benchctl.analysis.air_gaps import gap_corrected
from benchctl.analysis.charts import Chart, Series, magnitude
from benchctl.analysis.corrected import Corrected
from benchctl.analysis.diagnosis import diagnose
from benchctl.analysis.findings import Finding
from benchctl.analysis.finishing import finish_material
from benchctl.analysis.fixtures import guide_of
from benchctl.analysis.result import Detail, Result
from benchctl.analysis.setup import Setup, Specimen
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Mask, decibels
from benchctl.errors import InputError
from benchctl.extraction.transmission import Extraction, extract_slab
from benchctl.physics.slab import Material
from benchctl.spec.analysis import Analysis
from benchctl.units import show, show_band


def measure_material(
    specimen: Specimen, repeats: list[Corrected], settings: Analysis, empty: Corrected | None = None
) -> Result:
    keep, findings = _above_cutoff(specimen, repeats[0])
    setup = Setup(specimen, [one.only(keep) for one in repeats], settings, empty)
    findings = [one for one in findings if (settings.band or (0,))[0] <= one.ranges[0][1]]
    data, sample = setup.data, specimen.sample
    extraction = extract_slab(
        data.frequency,
        data.s,
        np.maximum(data.noise[:, 1, 0], data.noise[:, 0, 1]),
        setup.geometry,
        settings.method,
        settings.magnetic or sample.magnetic,
        sample.guess or settings.guess,
    )

    def again(draw: Draw) -> Material:
        index, geometry = draw.index(data.frequency), setup.drawn_geometry(draw)
        measured = extraction.again(index, setup.drawn(draw), geometry)
        return gap_corrected(measured, specimen.fixture, sample, draw)

    findings += [*data.calibration.findings, *setup.findings, *diagnose(setup, extraction)]
    result = Result(
        specimen.name,
        extraction.method,
        data.frequency,
        gap_corrected(extraction.material, specimen.fixture, sample),
        findings=tuple(findings),
        s=data.s,
        details=(*setup.details, *_details(extraction)),
        charts=(*_against_the_model(data, extraction), *setup.conditioned.charts),
        sample=specimen.name,
    )
    return finish_material(result, again, settings, setup.not_included, sample.limits)


def _above_cutoff(specimen: Specimen, data: Corrected) -> tuple[Mask, list[Finding]]:
    cutoff = guide_of(specimen.fixture).cutoff
    keep = data.frequency > cutoff * 1.001
    fact = f"{specimen.fixture.label} carries nothing below its cut-off, {show(cutoff, 'Hz')}"
    if not keep.any():
        covered = show_band(data.frequency[0], data.frequency[-1])
        raise InputError(f"{fact}, and the data cover {covered}. Is it the right fixture?")
    advice = "Check that the fixture is the right one."
    return keep, Finding.at("below-cutoff", data.frequency, ~keep, f"{fact}.", advice)


def _details(extraction: Extraction) -> list[Detail]:
    details = [Detail("misfit", "Misfit in S (RMS)", extraction.branch.best.misfit)]
    if extraction.placement.found and not extraction.contradicted:
        front = extraction.geometry.gap / 2 + extraction.placement.shift
        details.append(Detail("position_m", "Front face from plane 1", front, "m"))
        if extraction.geometry.holder == 0:
            label = "Misplacement, towards port 2"
            details[-1] = Detail("misplacement_m", label, extraction.placement.shift, "m")
    return details


def _against_the_model(data: Corrected, extraction: Extraction) -> tuple[Chart, ...]:
    series = []
    for colour, (i, j) in enumerate(((0, 0), (1, 0))):
        i, j = (i, j) if np.abs(data.s[:, i, j]).max() > 1e-9 else (1 - i, 1 - j)
        name = f"S{i + 1}{j + 1}"
        modelled = decibels(extraction.model[:, i, j])
        series += [
            magnitude(f"{name} measured", data.frequency, data.s[:, i, j], colour),
            Series(f"{name} modelled", data.frequency, modelled, style="dashed", colour=colour),
        ]
    return (Chart("s-parameters", "Measured against modelled", "dB", tuple(series)),)
