"""What the judge found of a slab's set-up, in words."""

from dataclasses import replace

import numpy as np

from benchctl.arrays import spread
from benchctl.results.codes import DOUBT, INVALID, NOTE, Code
from benchctl.results.explanations import Explanation, Judgement, judge
from benchctl.results.findings import Finding
from benchctl.results.result import Result
from benchctl.techniques.slab.ranking import HOPELESS, Ranking
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction
from benchctl.uncertainty.propagation import quantities
from benchctl.units import show

_CHECK = "Check the holder's length, the thickness, the fixture and the calibration."


@np.errstate(all="ignore")
def with_explanations(result: Result, ranking: Ranking, extraction: Extraction) -> Result:
    """``result`` with the interval of all its explanations, and what they say of it."""
    if not result.used.any():
        return result
    # The explanations' answers are medians over fewer points, which matters if ε slopes.
    own, frequency = extraction.solution, result.frequency[result.used]
    frequency = frequency[spread(len(frequency), 256)]
    sampling = own.medians[0] - np.median(quantities(own.material(frequency), frequency), axis=-1)
    same = extraction.material is result.material
    medians = result.summary if same else result.medians(extraction.material)
    reported = np.array(list(medians.values())) + sampling
    judgement = judge(result, ranking.explanations, reported)
    found = [*_of_the_misfit(judgement, ranking, extraction), *_set_aside(ranking, extraction)]
    others = judgement.result.alternatives
    if any(one.severity == INVALID for one in found):  # the branches of a false model say nothing
        others = tuple(one for one in others if one["cause"] != "branch")
    else:
        found += _of_the_branch(judgement, extraction)
    contradicted = judgement.outweighed or ranking.unexplained
    checks, further = _checks(ranking.setup, extraction, contradicted)
    return replace(
        judgement.result,
        alternatives=others,
        findings=(*found, *result.findings),
        checks=checks,
        further_check=further,
    )


def _checks(
    setup: Setup, extraction: Extraction, contradicted: bool
) -> tuple[tuple[str, ...], str]:
    """What could have contradicted the result and did not; or else, what would check it."""
    problem = extraction.solution.frame.problem
    # With μ free, the two check each other only by how they change over the band. In a TEM line
    # that the sample fills, any thickness gives a steady ε and μ.
    steady = len(problem.s) == 1 or (problem.tolerances.filled and not problem.geometry.guide.kc)
    if problem.usable.both and not (problem.magnetic and steady):
        checks = ["reflection-and-transmission"]
        if setup.holder_measured:
            checks.append("empty-holder")
        return () if contradicted else tuple(checks), ""
    if problem.usable.transmission and not extraction.problem.usable.reflection:
        return (), "the reflection, S11"
    return (), "a second thickness of the material"


def _of_the_misfit(judgement: Judgement, ranking: Ranking, extraction: Extraction) -> list[Finding]:
    rivals = [one for one in judgement.rivals if "branch" not in one.causes]
    if judgement.outweighed and "branch" in ranking.best.causes:
        rivals = []  # they would be rivals to a branch that is wrong
    if not (ranking.unexplained or (rivals and (judgement.doubtful or judgement.outweighed))):
        return []
    misfit = extraction.solution.fit.misfit if rivals else ranking.misfit
    shown = f"The slab model differs from the measured S-parameters by {misfit:.2g} (RMS)."
    severity = DOUBT if judgement.doubtful or ranking.unexplained else NOTE
    ours = abs(extraction.solution.typical[0])
    theirs = np.hypot(*rivals[0].answer[:2]) if rivals and judgement.cause else ours
    severity = severity if misfit < HOPELESS and ours / 3 < theirs < 3 * ours else INVALID
    # A cable has the ports' impedance, which no slab in the line has.
    in_coax = not (ranking.setup.geometry.guide.kc or ranking.setup.in_free_space)
    lines = " For a cable or a trace, measure two lengths and use 'airline'."
    lines = lines if in_coax and severity == INVALID else ""
    if not rivals:
        if severity == DOUBT:
            return [Finding(Code.MODEL_MISFIT, shown, _CHECK)]
        message = f"{shown} The data are not those of a slab, so the value has no meaning."
        advice = "They may be uncalibrated, or include cables or adapters outside the holder."
        if ranking.setup.backed:
            advice += " Or the sample is magnetic, or has another backing (--backing)."
        return [Finding(Code.MODEL_MISFIT, message, advice + lines, severity=INVALID)]
    causes, remedies = zip(*(_words(one, ranking.setup) for one in rivals), strict=True)
    if judgement.cause:
        message = f"The data do not suit the stated set-up. The likely cause is {causes[0]}."
    else:
        message = f"The stated set-up may be wrong. The cause may be {'; or '.join(causes)}."
    if severity == NOTE:
        message += " The interval allows for that."
    wrong_empty = judgement.cause == "holder" and ranking.setup.holder_measured
    code = Code.HOLDER_DIFFERS if wrong_empty else Code.MODEL_MISFIT
    return [Finding(code, message, remedies[0] + lines, severity=severity)]


def _set_aside(ranking: Ranking, extraction: Extraction) -> list[Finding]:
    if not extraction.reflection_set_aside:
        return []
    message = (
        f"The slab model differs from the measured S-parameters by {extraction.misfit:.2g} (RMS). "
        "The reflection contradicts the transmission, and "
    )
    if extraction.usable.reflection:
        advice = f"{_CHECK} Or use the method 'tef'."
        return [Finding(Code.MODEL_MISFIT, f"{message}this method uses both.", advice)]
    advice, severity = _CHECK, DOUBT
    if ranking.setup.in_free_space:  # where a reflection can miss its antenna
        advice = "A tilted sample can cause this. So can a calibration of transmission only."
        severity = NOTE
    return [Finding(Code.MODEL_MISFIT, f"{message}was not used.", advice, severity=severity)]


def _of_the_branch(judgement: Judgement, extraction: Extraction) -> list[Finding]:
    values = (one.answer[0] for one in judgement.rivals if "branch" in one.causes)
    others = list(dict.fromkeys(f"{value:.2f}" for value in values))
    if not (others and judgement.matters):
        return []
    taken = f"{extraction.solution.eps:.2f}"
    if extraction.problem.guess is not None:
        message = f"The guess chose ε′ = {taken}, but ε′ = {others[0]} fits much better."
        return [Finding(Code.AMBIGUOUS_BRANCH, message, "Try it without the guess.")]
    message = f"ε′ = {taken} is reported, but the data also fit ε′ = {' or '.join(others)}."
    advice = "Sweep a wider band, measure another thickness, or choose one with --guess."
    return [Finding(Code.AMBIGUOUS_BRANCH, message, advice)]


def _words(rival: Explanation, setup: Setup) -> tuple[str, str]:
    """The causes, and what to do about the first."""
    causes, advice = zip(*(_cause(one, rival, setup) for one in rival.causes), strict=True)
    gives = "" if "layers" in rival.causes else f", which gives ε′ = {rival.answer[0]:.3g}"
    return ", and ".join(causes) + gives, advice[0]


def _cause(cause: str, rival: Explanation, setup: Setup) -> tuple[str, str]:
    facts = rival.facts
    match cause:
        case "holder":
            fits = f"the data fit {facts['holder_m'] * 1e3:z.2f} mm between the reference planes"
            stated, advice = "", "Measure the empty holder (--empty), or correct --holder."
            if setup.holder_measured:
                stated, advice = "the empty file's ", "Check that the empty file is of this holder."
            stated += f"{setup.geometry.holder * 1e3:.2f} mm"
            return f"the holder's length: {fits}, not {stated}", advice
        case "thickness":
            fits = f"the data fit {show(facts['thickness_m'], 'm')}"
            return f"the thickness: {fits}", "Measure the thickness again."
        case "position":
            fits = f"the data put it {facts['misplacement_m'] * 1e3:+.2f} mm towards port 2"
            return f"the sample's position: {fits}", "Correct --offset, or measure S22 as well."
        case "width":
            width = facts.get("guide_width_m")
            fits = f": the data fit {show(width, 'm')}" if width else ""
            return f"the guide's width{fits}", "Measure the empty holder (--empty), or the guide."
        case "angle":
            angle = f"{facts['angle_deg']:.0f}° ({facts['polarisation'].upper()})"
            return f"an angle of incidence of {angle}", "Give it with --angle, or correct that."
        case "wedge":
            return (
                "faces that are not flat and parallel",
                "Measure the thickness in several places.",
            )
        case "magnetic":
            mu = f"μ′ = {facts['mu_real']:.3g} and μ″ = {facts['mu_imag']:.2g}"
            return f"a magnetic sample, with {mu}", "Try --magnetic."
        case "fixture":
            name = facts["fixture"]
            return f"the wrong fixture: the data fit {name}", f"Try --fixture {name}."
        case "planes":
            where = "at the sample's faces" if facts["planes"] == "faces" else "in its middle"
            return f"that the reference planes are {where}", f"Try --planes {facts['planes']}."
        case "time-convention":
            advice = "Take the complex conjugate of the S-parameters."
            return "the time convention: the data fit exp(-jωt)", advice
        case "layers":
            layers = [
                f"{show(one['thickness_m'], 'm', 2)} of {one['eps_real']:.2g}"
                for one in facts["layers"]
            ]
            faces = (
                "its two faces reflect differently" if len(layers) == 2 else "it has outer layers"
            )
            advice = "Give the known layers with --front and --back, or measure each alone."
            return f"a sample that is not uniform: {faces}, like {', then '.join(layers)}", advice
    return "a reflection that was lost, or saved in another way", _CHECK


def of_the_readings(ranking: Ranking, z0: float) -> list[Finding]:
    """Of the ways in which the files were read. ``z0`` is the one that they are labelled with."""
    every = [
        Finding(
            Code.REFLECTION_SIGN,
            "Both reflections had a phase that no dielectric gives, and were turned by 180°.",
            "The calibration's reflect was probably an open declared a short, or the reverse; "
            "in free space, check the plate's thickness.",
        ),
        Finding(
            Code.REVERSE_COPIED,
            "S22 and S12 are copies of S11 and S21, and were taken as not measured.",
            "Measuring both directions places the sample more surely.",
        ),
        Finding(
            Code.RENORMALISED,
            f"The file is referred to {z0:g} Ω, and fits only when renormalised to 50 Ω.",
            "That was done. Check that the empty line is 50 Ω.",
        ),
    ]
    return [one for one in every if one.code in ranking.readings]
