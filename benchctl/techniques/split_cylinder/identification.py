"""Which resonance is TE011, when the resonator is empty and when it holds a sheet."""

import math

from benchctl.errors import InputError
from benchctl.resonances.choice import Candidate, Choice, choose, height_likelihood
from benchctl.resonances.search import Resonance
from benchctl.resonances.trace import Trace
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.techniques.split_cylinder.sheet import Coupled, Resonator, Sheet
from benchctl.units import Measured, show, show_band

MISTUNED = 0.005
"""A stated diameter gives the empty frequency to within this share."""
_FAINT, _RIVAL_Q = 0.1, 0.7
"""Shares of the strongest empty resonance's height, and of the highest Q."""
_PREDICTED, _ODDS = 0.0015, 10
"""Assumed: the share by which the gap and the couplings move a mode from its closed form, and the
odds in favour of a reading that puts a mode exactly where a resonance was seen."""
_ELSEWHERE = 0.005
"""Assumed: the weight of the case that TE011 was not seen. A usual candidate has about 0.3."""
_TOO_SHARP = 1.15
"""No sheet raises Q this many times above that of the walls."""


def empty_te011(trace: Trace, expected: float | None) -> tuple[Trace, list[Finding]]:
    """It has the highest Q, among the resonances near the ``expected`` frequency if any are."""
    near = [x for x in trace.resonances if expected and abs(x.frequency / expected - 1) < MISTUNED]
    pool = near or trace.resonances
    pool = [one for one in pool if one.diameter > _FAINT * pool[0].diameter]
    best, *others = sorted(pool, key=lambda one: -one.q)
    band = (expected * (1 - MISTUNED), expected * (1 + MISTUNED)) if expected else None
    findings = trace.unfitted(band)
    if others and others[0].q > _RIVAL_Q * best.q:
        message = (
            f"The empty resonator's TE011 was taken to be at {show(best.frequency, 'Hz', 6)}, but "
            f"the resonance at {show(others[0].frequency, 'Hz', 6)} has nearly as high a Q."
        )
        advice = "Give the --diameter, or sweep the empty resonator over TE011 alone."
        findings.append(Finding(Code.AMBIGUOUS_MODE, message, advice))
    return trace.using(best), findings


def loaded_te011(
    resonator: Resonator,
    trace: Trace,
    thickness: Measured,
    guess: float | None,
    band: tuple[float, float] | None,
) -> tuple[Sheet, Choice]:
    """Each resonance is weighed by its height, and by the other ones that its ε′ would explain."""
    empty = resonator.empty.trace.resonance
    sheets = {
        one: Sheet(resonator, thickness, Coupled(trace.using(one)))
        for one in _in_range(trace, empty, band)
    }
    possible = {
        one: sheet
        for one, sheet in sheets.items()
        if sheet.mode.eps.real > 1 and one.q < _TOO_SHARP * sheet.wall_q
    }
    candidates = [
        Candidate(one, sheet.eps, height_likelihood(empty, one) * _support(sheet))
        for one, sheet in (possible or sheets).items()
    ]
    elsewhere = 0 if band else _ELSEWHERE * _odds(resonator, trace.resonances, thickness, None)
    choice = choose(candidates, "TE011", guess, elsewhere)
    return sheets[choice.taken.resonance], choice


def _support(sheet: Sheet) -> float:
    """The odds that the trace's other resonances give to this reading of it."""
    trace = sheet.loaded.trace
    others = [one for one in trace.resonances if one is not trace.resonance]
    return _odds(sheet.resonator, others, sheet.thickness, sheet.mode.eps.real)


def _odds(
    resonator: Resonator, seen: list[Resonance], thickness: Measured, eps: float | None
) -> float:
    """Each mode counts once. With no ``eps`` only an even p does: it has a node in the sheet."""
    nearest: dict[tuple[int, ...], float] = {}
    for one in seen:
        modes = resonator.cylinder.other_modes(
            resonator.k(one.frequency), thickness.value, eps or 1
        )
        misses = [(abs(miss), mode) for mode, miss in modes.items() if eps or mode[2] % 2 == 0]
        miss, mode = min(misses, default=(math.inf, ()))
        nearest[mode] = min(miss, nearest.get(mode, math.inf))
    return math.prod(1 + _ODDS * math.exp(-((m / _PREDICTED) ** 2) / 2) for m in nearest.values())


def _in_range(trace: Trace, empty: Resonance, band: tuple[float, float] | None) -> list[Resonance]:
    """A sheet can only lower the resonance."""
    below = [x for x in trace.resonances if x.frequency < empty.frequency + empty.pole.width]
    if not below:
        raise InputError(
            f"{trace.data.name} has no resonance below the empty resonator's, at "
            f"{show(empty.frequency, 'Hz', 6)}. A sheet lowers it: are the two traces exchanged?"
        )
    wanted = [one for one in below if band is None or band[0] <= one.frequency <= band[1]]
    if band and not wanted:
        found = ", ".join(show(one.frequency, "Hz", 6) for one in below)
        raise InputError(
            f"{trace.data.name} has no resonance from {show_band(*band)}; only {found}"
        )
    return wanted
