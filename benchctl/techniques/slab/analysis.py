"""The permittivity of a slab, from corrected measurements of it to a finished result."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics.slab import Material
from benchctl.results.codes import Code
from benchctl.results.findings import Finding, flagged
from benchctl.results.finishing import concluded, with_uncertainty
from benchctl.results.result import Detail, Result
from benchctl.spec.analysis import Analysis
from benchctl.techniques.slab import shielding
from benchctl.techniques.slab.diagnosis import misfit, notches, solution
from benchctl.techniques.slab.fit_charts import fit_charts
from benchctl.techniques.slab.hidden_errors import with_contact, with_hidden_errors
from benchctl.techniques.slab.method_extras import EXTRAS
from benchctl.techniques.slab.methods import ALL, METHODS, require_method
from benchctl.techniques.slab.partial_fill.by_method import ByMethod, by_method
from benchctl.techniques.slab.partial_fill.search import rank_as_filled
from benchctl.techniques.slab.ranking import Ranking, rank, weighed
from benchctl.techniques.slab.screening import blocked
from benchctl.techniques.slab.setup import Setup, reflection_alone
from benchctl.techniques.slab.short_sample import permeability_alone
from benchctl.techniques.slab.solver.extraction import Extraction
from benchctl.techniques.slab.solver.transmission import extract_slab, require_data
from benchctl.techniques.specimen import Specimen
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.uncertainty.propagation import MOST_POINTS

_SUSPECTS = (
    "the holder's length, the fixture and its wall loss, the calibration, and whether the planes "
    "are at the faces or the centre"
)


class SlabInput(NamedTuple):
    specimen: Specimen
    repeats: list[Corrected]
    settings: Analysis
    empty: Corrected | None = None


def measure_material(
    specimen: Specimen, repeats: list[Corrected], settings: Analysis, empty: Corrected | None = None
) -> list[Result]:
    """One result; or, if the method is ``all``, one from each method that suits the data."""
    sample = specimen.sample
    repeats, settings = reflection_alone(specimen, repeats, settings)
    wanted = shielding.is_wanted(settings, sample.limits)
    if wanted and (sample.thickness is None or shielding.has_no_phase(repeats[0].s)):
        return [shielding.shielding_alone(specimen, repeats, settings, empty)]
    setup = Setup(specimen, repeats, settings, empty).with_empty_holders_width()
    if setup.backed and setup.problem.magnetic:
        return [permeability_alone(setup, settings)]
    if settings.method != ALL:
        return [_by_method(setup, settings.method, settings)]
    results, refusals = [], {}
    for method in sorted(METHODS, key=lambda name: (name != "fit", name)):
        try:
            result = _by_method(setup, method, settings)
            results.append(replace(result, name=f"{result.name} ({method})"))
        except InputError as error:
            refusals[method] = str(error)
    if not results:
        raise InputError(refusals["fit"])
    skipped = (Finding(Code.METHOD_SKIPPED, f"{name}: {why}.") for name, why in refusals.items())
    return [replace(results[0], findings=(*results[0].findings, *skipped)), *results[1:]]


def _by_method(setup: Setup, method: str, settings: Analysis) -> Result:
    z0 = setup.measured.z0
    ranking, extraction = _extracted(setup, method)
    with np.errstate(all="ignore"):
        found, fields = notches.other_modes(ranking.setup, extraction)
    if flagged(found, ranking.setup.problem.thinned.frequency).any():
        ranking, extraction = _extracted(setup.without(found), method)
    setup = ranking.setup.without(one for one in found if one not in ranking.setup.findings)
    ranking = replace(ranking, setup=setup)
    if read := by_method(setup, extraction):
        extraction, ranking = read.extraction, weighed(setup, read.extraction.solutions)
    specimen, data = setup.specimen, setup.data
    measured = setup.measured.scaled(ranking.best.fit.scales)
    tilted = setup.in_free_space and extraction.reflection_set_aside

    def perturbed(draw: Draw) -> Material:
        seen = extraction.perturbed(draw.index(data.frequency), *setup.drawn(draw, measured))
        if tilt := draw.common("tilt", 0, math.radians(defaults.TILT_DEGREES) ** 2 * tilted):
            seen = replace(seen, eps=seen.eps + tilt * (np.sqrt(seen.eps) - 1))
        return read.drawn(draw, seen) if read else seen

    in_the_way = blocked(setup.measured, setup.in_free_space)
    with np.errstate(all="ignore"):
        doubts = in_the_way or [
            *misfit.of_the_readings(ranking, z0),
            *(read.findings if read else ()),
            *solution.position(setup, extraction),
            *setup.without(solution.instability(setup, extraction)).findings,
        ]
    result = Result(
        specimen.name,
        extraction.method,
        data.frequency,
        Material(extraction.material.eps * np.nan)
        if in_the_way
        else _material(setup, extraction, read),
        findings=(*data.calibration.findings, *doubts),
        s=setup.measured.s,
        details=(*setup.details, *_details(setup, extraction)),
        charts=(*fit_charts(setup, extraction), *setup.conditioned.charts, *fields),
        sample=specimen.name,
    )
    if extraction.method in EXTRAS:
        result = EXTRAS[extraction.method](result, setup, extraction)
    points = _points_for_uncertainty(setup, extraction)
    result = with_uncertainty(
        result, perturbed, settings, _not_included(setup, extraction), points, not extraction.sparse
    )
    if not in_the_way:
        result = with_hidden_errors(
            misfit.with_explanations(result, ranking, extraction), setup, extraction
        )
    if shielding.is_wanted(settings, specimen.sample.limits):
        result = shielding.with_shielding(result, measured, setup.empty, specimen, settings)
    return with_contact(concluded(result, settings, specimen.sample.limits, _SUSPECTS), setup)


def _extracted(setup: Setup, method: str) -> tuple[Ranking, Extraction]:
    way, data = require_method(method, setup.problem.magnetic), setup.measured
    # An ideal thru has no phase either, but it is flat.
    if way.needs_phase and shielding.has_no_phase(data.s) and np.ptp(data.s.real, axis=0).any():
        raise InputError(
            f"{data.name} holds magnitudes with no phase; only --shielding and the method "
            "'fabry-perot' can use those"
        )
    with np.errstate(all="ignore"):
        extraction = way.special(setup.problem) if way.special else None
    if extraction is not None:
        return weighed(setup, extraction.solutions), extraction
    require_data(setup.problem, method)
    if setup.section is None:
        ranking = rank(setup, solves_mu=way.dielectric is way.magnetic)
    else:
        ranking = rank_as_filled(setup, way)
    if method != "auto" and way.uses_reflection:  # its faults count, even if it was set aside
        ranking = replace(ranking, setup=ranking.setup.trusting(setup.problem.usable))
    problem = replace(ranking.setup.problem, magnetic=ranking.solutions[0].problem.magnetic)
    return ranking, extract_slab(problem, method, ranking.solutions)


@np.errstate(all="ignore")
def _material(setup: Setup, extraction: Extraction, read: ByMethod | None) -> Material:
    frequency, material = setup.data.frequency, extraction.material
    material = read.drawn(Draw(frequency), material) if read else material
    if not (setup.glitches or setup.as_filled):
        return material
    lost = flagged(setup.glitches, frequency)  # the solve had their neighbours' mean
    lost |= setup.as_filled.unsolved if setup.as_filled else False
    return replace(material, eps=np.where(lost, np.nan, material.eps))


def _not_included(setup: Setup, extraction: Extraction) -> tuple[str, ...]:
    usable = extraction.solution.frame.problem.usable
    unchecked = "a wrong length or a magnetic sample, which one S-parameter cannot show"
    return setup.not_included if usable.both else (*setup.not_included, unchecked)


def _points_for_uncertainty(setup: Setup, extraction: Extraction) -> int:
    """Enough to follow the uncertainty's ripple, which has a period for each half wave."""
    ends = np.array([0, -1])
    with np.errstate(all="ignore"):
        phase = setup.problem.take(ends).slab.response(extraction.seed.take(ends)).electrical
    ripples = np.nan_to_num(np.ptp(phase.imag) / np.pi)
    plain = setup.data.calibration.residual is None and not (extraction.sparse or setup.stack)
    return int(min(128 + 24 * ripples, MOST_POINTS)) if plain else MOST_POINTS


def _details(setup: Setup, extraction: Extraction) -> list[Detail]:
    details = [Detail("misfit", "Misfit in S (RMS)", float(f"{extraction.misfit:.3g}"))]
    stated = float(f"{extraction.solution.frame.problem.objective.stated_error:.2g}")
    details.append(Detail("stated_error", "Stated error in S (RMS)", stated))
    if extraction.placement.found and setup.stack is None:
        shift = extraction.placement.shift
        front = round(setup.geometry.gap / 2 + shift, 7) + 0.0  # finer than 0.1 µm is noise
        details.append(
            Detail("misplacement_m", "Misplacement, towards port 2", shift, "m")
            if setup.centred
            else Detail("position_m", "Front face from plane 1", front, "m")
        )
    return details
