"""The one judge: every explanation of the data has a probability, and they are averaged."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from benchctl.arrays import Real
from benchctl.results.codes import DOUBT, NOTE, Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.uncertainty.mixture import CONFIDENCE, half_width, probabilities
from benchctl.uncertainty.propagation import COVERAGE, PARTS, QUANTITIES

OTHER_EXPLANATIONS = "other explanations"
_MATTERS = 2.0
"""Other explanations matter if they make an interval this many times as wide."""
_GROSS = 0.06
"""Of |ε| or |μ|. Twice as much is allowed while the stated set-up is more likely than not."""
_LISTED = 0.01
_SHOWN = ("eps_real", "tan_delta")


@dataclass(frozen=True, eq=False)
class Explanation:
    causes: tuple[str, ...]
    """What would be other than stated, the main thing first."""
    score: float
    """-2·ln of its probability, and a constant that all of them share."""
    answer: Real
    """The ``QUANTITIES``, if it is true."""
    u: Real
    facts: dict[str, Any] = field(default_factory=dict)
    """What would have to be true, by its name in JSON."""


@dataclass(frozen=True, eq=False)
class Judgement:
    result: Result
    """With its wider interval, its ``alternatives`` and any ``likely_cause``."""
    matters: bool
    doubtful: bool
    rivals: list[Explanation]
    """Those in ``alternatives``."""
    cause: str | None
    """The one that is all but certain, if any is."""
    outweighed: bool
    """True if the set-up as it was stated is less likely than not."""

    def disagreement(
        self, code: Code, message: str, advice: str, unexplained: bool
    ) -> Finding | None:
        """The finding for measurements that check each other; None if they agree.

        ``unexplained`` is true if no explanation fits them.
        """
        if unexplained or self.doubtful:
            return Finding(code, message, advice, severity=DOUBT)
        if self.outweighed:
            return Finding(code, f"{message} The interval allows for that.", advice, severity=NOTE)
        return None


def judge(result: Result, explanations: Sequence[Explanation], reported: Real) -> Judgement:
    """``reported`` is the result's value, over the points that the explanations' answers have.

    Those with no cause are the stated set-up. It is counted both as its fit places it and as the
    budget does, and the wider interval is taken.
    """
    assert result.uncertainty is not None
    stated = np.array([result.uncertainty.summary[key] for key in QUANTITIES])
    shares = probabilities(np.array([one.score for one in explanations]))
    shifts = np.array([one.answer - reported for one in explanations])
    u, own = (
        np.array([one.u for one in explanations]),
        np.array([not e.causes for e in explanations]),
    )
    u = np.where(own[:, None], u, np.maximum(u, stated))
    counts, wider = shares > 1e-5, stated
    for means, widths in (
        (np.where(own[:, None], 0, shifts), np.where(own[:, None], stated, u)),
        (shifts, u),
    ):
        columns = zip(means[counts].T, widths[counts].T, COVERAGE * wider, strict=True)
        wider = np.array([half_width(shares[counts], *column) for column in columns]) / COVERAGE
    added = np.sqrt(np.maximum(wider**2 - stated**2, 0))
    size = np.hypot(*reported[PARTS].reshape(2, 2).T).repeat(2)
    as_stated = float(shares @ own)
    most = _GROSS if as_stated < 0.5 else 2 * _GROSS
    matters = wider[PARTS] > _MATTERS * stated[PARTS]
    doubtful = bool(np.any(matters & (COVERAGE * wider[PARTS] > most * size)))

    least = _LISTED if doubtful else 1 - CONFIDENCE
    listed: dict[int, float] = {}
    for at in np.argsort(-shares).tolist():
        same = (
            other
            for other in listed
            if explanations[other].causes[:1] == explanations[at].causes[:1]
            and not _apart(shifts[at] - shifts[other], stated)
        )
        if (twin := next(same, None)) is not None:
            listed[twin] += shares[at]
            continue
        counts_for = shares[at] > 0.5 or _apart(shifts[at], stated) or (doubtful and not listed)
        if counts_for and shares[at] > least and not own[at]:
            listed[at] = shares[at]
    alternatives = tuple(
        {"cause": explanations[at].causes[0], "probability": min(float(share), 1.0)}
        | {key: float(explanations[at].answer[QUANTITIES.index(key)]) for key in _SHOWN}
        | explanations[at].facts
        for at, share in listed.items()
    )
    cause = explanations[next(iter(listed))].causes[0] if listed else None
    if shares @ [cause in one.causes for one in explanations] < CONFIDENCE or cause == "branch":
        cause = None
    named = [Detail("likely_cause", "Likely cause of the misfit", cause)] if cause else []
    result = replace(
        result,
        uncertainty=result.uncertainty.widened(OTHER_EXPLANATIONS, added),
        alternatives=alternatives,
        details=(*result.details, *named),
    )
    return Judgement(
        result,
        bool(matters.any()),
        doubtful,
        [explanations[at] for at in listed],
        cause,
        as_stated < 0.5,
    )


def _apart(difference: Real, u: Real) -> bool:
    return bool(((np.abs(difference) > COVERAGE * u) & (u > 0))[PARTS].any())
