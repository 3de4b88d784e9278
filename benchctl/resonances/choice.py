"""Which of a loaded resonator's resonances is the mode that was measured when it was empty."""

import math
from dataclasses import dataclass
from typing import Any

from benchctl.resonances.search import Resonance
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.uncertainty.mixture import CONFIDENCE
from benchctl.units import show

_HEIGHT = math.log(2)
"""Assumed: one standard deviation of the logarithm of a peak's height, from what is expected."""
_NEARER = 2
"""A guess decides if it is this many times as near to one ε′ as to any other."""
_FAR = 0.25
"""Of a guess: an ε′ that is further from it is not the one that was meant."""


@dataclass(frozen=True, eq=False)
class Candidate:
    resonance: Resonance
    eps: complex
    """The sample's, if this is the wanted mode."""
    weight: float
    """In proportion to the probability of that."""

    def __str__(self) -> str:
        return f"{show(self.resonance.frequency, 'Hz', 6)} gives ε′ {self.eps.real:.4g}"


@dataclass(frozen=True, eq=False)
class Choice:
    taken: Candidate
    findings: tuple[Finding, ...] = ()
    alternatives: tuple[dict[str, Any], ...] = ()


def height_likelihood(empty: Resonance, loaded: Resonance) -> float:
    """The density, over its logarithm, of the loaded peak's height if the two are one mode.

    The height falls with Q if the couplings were left alone, and stays if they were set again.
    Anything between is taken to be as likely.
    """
    low, high = sorted((math.log(loaded.q / empty.q), 0.0))
    seen = math.log(loaded.diameter / empty.diameter)
    outside = max(low - seen, seen - high, 0) / _HEIGHT
    return math.exp(-(outside**2) / 2) / (high - low + _HEIGHT * math.sqrt(2 * math.pi))


def choose(candidates: list[Candidate], mode: str, guess: float | None, none: float = 0) -> Choice:
    """``none`` is the weight of the case that the wanted ``mode`` is none of the candidates."""
    ranked = sorted(candidates, key=lambda one: -one.weight)
    if guess is None:
        rivals, total = ranked, sum(one.weight for one in ranked) + none
        decided = ranked[0].weight >= CONFIDENCE * total
        if len(ranked) > 1:
            doubt = f"More than one resonance could be {mode}"
        else:
            doubt = f"The only resonance is not like {mode}, and may be another mode"
    else:
        ranked.sort(key=lambda one: abs(one.eps.real - guess))
        miss = abs(ranked[0].eps.real - guess)
        rivals = [one for one in ranked if abs(one.eps.real - guess) <= _NEARER * miss]
        total = sum(one.weight for one in rivals)
        decided = len(rivals) == 1 and miss <= _FAR * guess
        doubt = f"The guess of {guess:g} does not single out one resonance as {mode}"
    taken = ranked[0]
    if decided and len(ranked) == 1:
        return Choice(taken)
    if decided:
        message = (
            f"The resonance at {show(taken.resonance.frequency, 'Hz', 6)} was taken for {mode}. "
            f"Of the others, {_listed(ranked[1:])}."
        )
        return Choice(taken, (Finding(Code.SEVERAL_RESONANCES, message),))
    finding = Finding(
        Code.AMBIGUOUS_MODE,
        f"{doubt}: {_listed(rivals)}." + (" The first was taken." if len(rivals) > 1 else ""),
        "Give a close --guess of ε′, or a --band that holds only the right one. If it is not "
        "among these, sweep more widely.",
    )
    alternatives = tuple(
        {
            "cause": "mode",
            "probability": one.weight / total if total else 1 / len(rivals),
            "eps_real": one.eps.real,
            "tan_delta": -one.eps.imag / one.eps.real,
            "resonance_hz": one.resonance.frequency,
            "q": one.resonance.q,
        }
        for one in sorted(rivals, key=lambda one: -one.weight)
    )
    return Choice(taken, (finding,), alternatives)


def _listed(candidates: list[Candidate]) -> str:
    return "; ".join(map(str, candidates))
