"""What is doubtful about a result from lines, and what checks it."""

import math
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Mask
from benchctl.results.codes import Code
from benchctl.results.explanations import Explanation, judge
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.techniques.airline.fillings import EachAlone
from benchctl.techniques.airline.line_set import LineSet
from benchctl.techniques.airline.pairs import Pair
from benchctl.uncertainty.mixture import WEIGHT
from benchctl.uncertainty.propagation import QUANTITIES, SURELY
from benchctl.units import show

_ROUGH = 0.03
"""A ripple in γΔl that no pair of like launches leaves."""
_SLIGHT, _ROUGHER = 0.005, 5
"""A slight ripple still tells of the filling, if it is this many times the empty pair's."""
_OFF_COURSE = 0.1
"""In turns: by this much no TEM line's phase misses zero at DC."""
_UNEXPLAINED = 12.0
"""In default standard deviations: a miss that no scale of the lines' errors explains."""


def of_four(empty: Pair, filled: Pair, eps: Complex) -> list[Finding]:
    findings = [
        *_points([empty, filled], empty.near_half_wave | filled.near_half_wave),
        *_misfit(empty, _ROUGH),
        *_misfit(filled, float(np.clip(_ROUGHER * empty.ripple, _SLIGHT, _ROUGH))),
    ]
    if abs(filled.phase / empty.phase - 1) > 0.002:
        return findings + _gain(eps)
    message = "The filled lines are no slower than the empty ones."
    advice = "Check that one pair was measured with the material in it, and one without."
    return [*findings, Finding(Code.SAMPLE_MISSING, message, advice)]


def of_a_set(lines: LineSet, eps: Complex) -> list[Finding]:
    pairs = list(lines.pairs.values())
    findings = _points(pairs, np.all([pair.near_half_wave for pair in pairs], axis=0))
    misfits = [finding for pair in pairs for finding in _misfit(pair, _ROUGH)]
    return findings + misfits[:1] + _gain(eps)


def against_each_alone(result: Result, alone: EachAlone | None, expected: float) -> Result:
    """The lines' default errors let one expect ``alone`` to differ by ``expected``, RMS."""
    if alone is None:
        return result
    eps = result.summary["eps_real"]
    detail = Detail(
        "eps_real_alone", "ε′, by each line alone", eps * (1 + alone.share), "", eps * alone.u
    )
    result = replace(result, details=(*result.details, detail))
    if abs(alone.share) < SURELY * math.hypot(alone.u, expected):
        return replace(result, checks=(*result.checks, "each-line-alone"))
    message = f"Each line alone gives ε′ = {detail.value:.4g}, and their difference {eps:.4g}."
    advice = "Check that both lines hold the same material, from end to end."
    return replace(result, findings=(*result.findings, Finding(Code.MODEL_MISFIT, message, advice)))


def against_each_other(result: Result, lines: LineSet) -> Result:
    """With the interval of every explanation of the lines' scatter, and the odd one named."""
    if len(lines.lengths) == 2 or result.uncertainty is None or not result.used.any():
        return replace(result, further_check="a third line")
    names = [f"the {show(one.value, 'm')} line" for one in lines.lengths]
    reported = np.array(list(result.summary.values()))
    by_slope = 2 * reported * [key in ("eps_real", "eps_imag") for key in QUANTITIES]
    explanations = []
    for (_, line), fit in lines.fits.items():
        (slope, u), causes = fit.found("slope"), () if line is None else (names[line],)
        answer = reported + by_slope * slope
        explanations.append(Explanation(causes, WEIGHT * fit.score, answer, np.abs(by_slope) * u))
    judgement = judge(result, explanations, reported)
    table = {"length_m": [one.value for one in lines.lengths], "acts_longer_m": lines.acts_longer}
    result = replace(judgement.result, tables={**result.tables, "lines": table})
    message = "The three lines do not agree with their stated lengths."
    if len(names) > 3:  # any of three could be the odd one
        odd, longer = lines.odd_one
        by = f"acts {show(abs(longer), 'm', 2)} {'longer' if longer > 0 else 'shorter'} than stated"
        detail = Detail("odd_line", "Furthest from the others", f"{names[odd]}, which {by}")
        result = replace(result, details=(*result.details, detail))
        message = f"The lines do not agree. By the others, {names[odd]} {by}."
    (_, line), best = min(lines.fits.items(), key=lambda pair: pair[1].score)
    unexplained = any(
        abs(best.found(at)[0]) > _UNEXPLAINED * u for at, u in enumerate(lines.u) if at != line
    )
    advice = "Check each line's stated length and its connectors, or leave the odd one out."
    finding = judgement.disagreement(Code.MODEL_MISFIT, message, advice, unexplained)
    if finding is None:
        return replace(result, checks=("several-lines",))
    return replace(result, findings=(*result.findings, finding))


def _points(pairs: list[Pair], near_half_wave: Mask) -> list[Finding]:
    frequency = pairs[0].short.frequency
    return [
        *Finding.at(
            Code.HALF_WAVE,
            frequency,
            near_half_wave,
            "The lines differ by a multiple of half a wavelength, to within 10°, where any "
            "difference between their launches is magnified.",
            "Use a fitted dispersion model there, or add a line of another length.",
        ),
        *Finding.at(
            Code.LOW_SIGNAL,
            frequency,
            np.any([pair.faint for pair in pairs], axis=0),
            "A line's transmission is within 20 dB of the noise.",
            "Use shorter lines, a narrower IF bandwidth or more power.",
        ),
        *Finding.at(
            Code.MODEL_MISFIT,
            frequency,
            np.any([pair.spoilt for pair in pairs], axis=0),
            "The lines stop acting as lengths of one line. Another mode, or a resonance in the "
            "launches, takes over.",
            "Use a smaller line or better launches if you need these frequencies.",
        ),
    ]


def _gain(eps: Complex) -> list[Finding]:
    if not (np.isfinite(eps).any() and np.nanmedian(eps.imag / eps.real) > 0.003):
        return []
    message = "The longer line has less loss than the shorter one. No material does that."
    advice = "Check the connections, and that the lines hold the same material."
    return [Finding(Code.NON_PASSIVE, message, advice)]


def _misfit(pair: Pair, allowed: float) -> list[Finding]:
    names = f"'{pair.short.name}' and '{pair.long.name}'"
    if pair.ripples_beyond(allowed):
        message = (
            f"{names} are not two lengths of one line with the same launches: their difference "
            f"ripples by {np.degrees(pair.ripple):.2g}°."
        )
        advice = "Connect both in the same direction, and fill both from end to end."
    elif pair.off_course > _OFF_COURSE:
        message = f"The phase between {names} is not in proportion to frequency."
        advice = "The lines must be TEM, not waveguide. Use a lower start and smaller steps."
    else:
        return []
    return [Finding(Code.MODEL_MISFIT, message, advice)]
