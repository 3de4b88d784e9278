"""Faults that show in the S-parameters themselves, before any material is fitted."""

from functools import reduce

import numpy as np

from benchctl.arrays import Mask, Real, power, traces
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics.guides import Guide
from benchctl.physics.noise import glitches
from benchctl.results.codes import DOUBT, NOTE, Code
from benchctl.results.findings import Finding
from benchctl.techniques.slab.solver.geometry import Usable, mean_transmission
from benchctl.units import show, show_band

_POWER_GAIN = 0.02
_ASYMMETRY = 0.015
"""Both are beyond what a good calibration leaves. A poor one's own errors are added to each."""
_WORST_ASYMMETRY = 0.05
_SIGMAS = 6
_WEAK = 10
_METAL = 0.995
_SWITCH_TERMS = (
    "Switch terms that are missing, swapped or applied twice are a common cause. "
    "Another is a cable that moved."
)


def carried(frequency: Real, guide: Guide) -> Mask:
    return frequency > guide.cutoff * 1.001


def below_cutoff(frequency: Real, guide: Guide, label: str) -> list[Finding]:
    """Raises if the guide carries none of the band."""
    lost = ~carried(frequency, guide)
    if not lost.any():
        return []
    fact = f"{label} carries nothing below its cut-off, {show(guide.cutoff, 'Hz')}"
    if lost.all():
        swept = show_band(frequency[0], frequency[-1])
        raise InputError(f"{fact}, and the data cover {swept}. Is it the right fixture?")
    advice = "Check that the fixture is the right one."
    return Finding.at(Code.BELOW_CUTOFF, frequency, lost, f"{fact}.", advice)


def bad_points(data: Corrected, usable: Usable, guide: Guide, label: str) -> list[Finding]:
    frequency, findings = data.frequency, unphysical(data, usable)
    if usable.transmission:
        noise = np.maximum(data.noise[:, 1, 0], data.noise[:, 0, 1])
        findings += Finding.at(
            Code.LOW_SIGNAL,
            frequency,
            np.abs(mean_transmission(data.s, usable)) < _WEAK * noise,
            "The transmission is within 20 dB of the noise.",
            "Use a thinner sample, a narrower IF bandwidth or more power.",
        )
    return findings + Finding.at(
        Code.HIGHER_MODE,
        frequency,
        frequency > guide.next_cutoff,
        f"Even empty, {label} carries a second mode at these frequencies.",
        "Stop the sweep at a lower frequency, or use a smaller line.",
    )


def unphysical(data: Corrected, usable: Usable) -> list[Finding]:
    """Points are flagged where they stand out from the errors that the whole band shows.

    Flagging every point at which ripple happens to give gain would make the rest look lossy.
    """
    noise = _SIGMAS * reduce(np.maximum, traces(data.noise))
    used = zip(traces(data.s), traces(usable.mask()), strict=True)
    p11, p21, p12, p22 = (power(trace) * counts for trace, counts in used)
    forward, reverse, findings = p11 + p21, p12 + p22, []
    out, usual = np.maximum(forward, reverse), 0.0
    if usable == Usable():
        usual = _typical(np.abs(forward - reverse))
    if usable.s21 and usable.s12:
        difference = np.abs(data.s[:, 1, 0] - data.s[:, 0, 1])
        usual = max(usual, typical := _typical(difference))
        message = f"S21 and S12 differ by up to {difference.max():.2g}."
        where = difference > _ASYMMETRY + 4 * typical + noise
        findings = Finding.at(Code.NON_RECIPROCAL, data.frequency, where, message, _SWITCH_TERMS)
        if typical > _ASYMMETRY + _typical(noise) / 2:
            message = f"S21 and S12 differ by {typical:.2g} over the band. Their mean was used."
            severity = DOUBT if typical > _WORST_ASYMMETRY else NOTE
            findings.append(Finding(Code.NON_RECIPROCAL, message, _SWITCH_TERMS, severity=severity))
    return findings + Finding.at(
        Code.NON_PASSIVE,
        data.frequency,
        out > 1 + _POWER_GAIN + 2 * noise + 5 * min(usual, _WORST_ASYMMETRY),
        f"More power comes out than went in (up to {out.max():.3g} times).",
        "Calibrate again, and check that no cable has moved since.",
    )


def _typical(values: Real) -> float:
    return float(np.median(values[:: len(values) // 1000 + 1]))


def blocked(data: Corrected, in_free_space: bool) -> list[Finding]:
    """Nothing gets through, and both sides look like a calibration standard."""
    usable = Usable.of(data.s)
    if not (usable.s11 and usable.s22) or np.mean(power(data.s[:, 1, 0]) > 1e-6) > 0.5:
        return []
    back: Real = np.median(np.abs(data.s[:, [0, 1], [0, 1]]), axis=0)
    if (back > _METAL).all():
        cause = (
            "the metal plate was left in the beam"
            if in_free_space
            else "a short is still connected"
        )
    elif (back < 0.02).all():
        cause = (
            "the absorber was left in the beam" if in_free_space else "loads are still connected"
        )
    else:
        return []
    everywhere = np.ones(len(data.frequency), dtype=bool)
    message = f"Nothing is transmitted, and the reflection is {back.mean():.3f}. Probably {cause}."
    return Finding.at(Code.PATH_BLOCKED, data.frequency, everywhere, message, "Measure it again.")


def without_glitches(data: Corrected) -> tuple[Corrected, list[Finding]]:
    """``data`` with each glitch bridged by its neighbours, and the finding that flags them."""
    bad = np.any([glitches(trace) for trace in traces(data.s)], axis=0)
    if not bad.any():
        return data, []
    s, at = data.s.copy(), np.flatnonzero(bad)
    s[at] = (s[at - 1] + s[at + 1]) / 2
    message = "Single points jump away from their neighbours. They are given no value."
    advice = "If there are many, measure again. A cable or the source may be faulty."
    return data.filtered(s), Finding.at(Code.GLITCH, data.frequency, bad, message, advice)
