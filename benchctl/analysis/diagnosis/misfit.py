"""Whether the slab model meets the data, and if not, the likeliest reason."""

from collections.abc import Iterator
from dataclasses import replace

from benchctl.analysis.findings import Finding
from benchctl.analysis.fixtures import guide_of
from benchctl.analysis.setup import Setup
from benchctl.arrays import rms
from benchctl.extraction.explain import Explanation, Suspects
from benchctl.extraction.problem import Extraction
from benchctl.spec.fixture import Fixture, presets
from benchctl.units import show

SUSPICIOUS = 0.008
"""An RMS miss in S that is reported if one wrong assumption explains it."""
PLAIN = 0.035
"""One that is reported whether or not anything explains it."""
_CONVINCING = 2.5
"""By this factor an explanation must shrink the miss."""
_FEWEST_POINTS = 8
Cause = tuple[Explanation, str, str]


def model_misfit(setup: Setup, extraction: Extraction) -> list[Finding]:
    findings = []
    if extraction.placement.sign < 0:
        findings.append(
            Finding(
                "reflection-sign",
                "Both reflections had a phase that no dielectric gives, and were turned by 180°.",
                "The calibration's reflect was probably an open declared a short, or the reverse; "
                "in free space, check the plate's thickness.",
            )
        )
    miss, noise = extraction.misfit, 4 * rms(setup.problem.noise)
    if not miss > SUSPICIOUS + noise:
        return findings
    causes = [cause for cause in _causes(setup, extraction) if cause[0].misfit * _CONVINCING < miss]
    message = f"The slab model misses the measured S-parameters by {miss:.2g} (RMS)."
    if causes:
        found, cause, advice = min(causes, key=lambda cause: cause[0].misfit)
        message += f" {cause} That gives ε′ = {found.eps:.3g}."
    elif miss > PLAIN + noise or extraction.contradicted:
        advice = "Check the holder's length, the thickness, the fixture and the calibration."
        if setup.problem.usable.reflection and not extraction.usable.reflection:
            message += " The reflection contradicts the transmission, which alone was used."
    else:
        return findings
    return [*findings, Finding("model-misfit", message, advice)]


def _causes(setup: Setup, extraction: Extraction) -> Iterator[Cause]:
    problem = setup.problem
    if len(problem.frequency) < _FEWEST_POINTS or not extraction.uses_phase:
        return
    if not extraction.usable.transmission:
        return
    suspects = Suspects(problem, extraction)
    for fixture in _other_fixtures(setup):
        if found := suspects.fixture(guide_of(fixture)):
            cause = f"The likely cause is the wrong fixture: the data fit {fixture.label}."
            yield found, cause, f"Try --fixture {fixture.label}."
    if not problem.usable.reflection or problem.magnetic:
        return
    found = suspects.holder()
    cause = (
        f"The likely cause is the holder's length: the data fit {found.value * 1e3:.2f} mm between "
        f"the reference planes, not {problem.geometry.holder * 1e3:.2f} mm."
    )
    advice = "Measure the empty holder (--empty), or correct --holder."
    if abs(found.value) < 0.05 * problem.geometry.thickness:
        advice = "The planes seem to meet in the middle of the sample: try --planes centre."
    yield found, cause, advice
    # The others must do clearly better than the commonest mistake, which they can mimic.
    found = suspects.thickness(setup.filled)
    cause = f"The likely cause is the thickness: the data fit {show(found.value, 'm')}."
    yield replace(found, misfit=1.2 * found.misfit), cause, "Measure the thickness again."
    if found := suspects.magnetic():
        cause = f"The likely cause is a magnetic sample, with μ′ near {found.value:.3g}."
        yield replace(found, misfit=1.5 * found.misfit + 1e-4), cause, "Try --magnetic."


def _other_fixtures(setup: Setup) -> Iterator[Fixture]:
    """A TEM line, and each standard guide in which the band is a usual one."""
    frequency, ours = setup.data.frequency, setup.geometry.guide
    if ours.kc:
        yield Fixture(preset="coax")
    for name in presets():
        if name.startswith("W"):
            guide = guide_of(Fixture(preset=name))
            usual = 1.05 * guide.cutoff < frequency[0] and frequency[-1] < 2.1 * guide.cutoff
            if usual and abs(guide.kc - ours.kc) > 1e-3 * guide.kc:
                yield Fixture(preset=name)
