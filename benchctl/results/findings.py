"""Findings: plain statements of what is doubtful, where, and what to do about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchctl.arrays import Mask, Real, runs
from benchctl.results.codes import DOUBT, INVALID, Code
from benchctl.units import show_band

_RANGES_SHOWN = 4
_MOST_OF_THE_BAND = 0.5
_USUAL: dict[str, str] = {code: code.severity for code in Code}


@dataclass(frozen=True)
class Finding:
    code: str
    """Stable, for programs."""
    message: str
    advice: str = ""
    ranges: tuple[tuple[float, float], ...] = ()
    """The frequencies concerned; empty if it concerns the whole result."""
    excludes: bool = False
    """True if the points in ``ranges`` are flagged, and left out of the summary."""

    severity: str = ""
    """``note``, ``doubt`` or ``invalid``; by default the code's usual one. With ``ranges``, it
    concerns those frequencies alone."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "severity", self.severity or _USUAL.get(self.code, DOUBT))
        object.__setattr__(self, "code", str(self.code))  # callers get plain text, not a Code

    @classmethod
    def at(
        cls, code: str, frequency: Real, where: Mask, message: str, advice: str
    ) -> list["Finding"]:
        """One finding that flags the points ``where``, or none if there are none."""
        return [cls(code, message, advice).over(frequency, where)] if where.any() else []

    def over(self, frequency: Real, where: Mask) -> "Finding":
        """Flagging the points ``where``."""
        ranges = tuple((float(frequency[a]), float(frequency[b])) for a, b in runs(where))
        return replace(self, ranges=ranges, excludes=True)

    def covers(self, frequency: Real) -> Mask:
        if not self.ranges:
            return np.zeros(len(frequency), dtype=bool)
        low, high = np.array(self.ranges).T
        nearest = np.searchsorted(low, frequency, side="right") - 1
        inside: Mask = (nearest >= 0) & (frequency <= high[nearest])
        return inside

    @property
    def where(self) -> str:
        """The ranges, in words."""
        shown = [show_band(*ends) for ends in self.ranges[:_RANGES_SHOWN]]
        more = len(self.ranges) - len(shown)
        return ", ".join(shown) + (f" and {more} more" if more else "")

    def as_json(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "severity": self.severity,
            "message": self.message,
            "advice": self.advice,
            "frequency_ranges_hz": [list(ends) for ends in self.ranges],
        }


def flagged(findings: Iterable[Finding], frequency: Real) -> Mask:
    """The points that any of ``findings`` keeps out of a summary."""
    mask = np.zeros(len(frequency), dtype=bool)
    for finding in findings:
        if finding.excludes:
            mask |= finding.covers(frequency)
    return mask


def trust_in(findings: Sequence[Finding], frequency: Real) -> str:
    """``sound``, ``doubtful`` or ``invalid``.

    A finding about some frequencies leaves the rest sound, unless most of the band is concerned.
    """

    def share(*severities: str) -> float:
        concerned = np.zeros(len(frequency), dtype=bool)
        for one in findings:
            if one.severity in severities:
                concerned |= one.covers(frequency) if one.ranges else True
        return np.count_nonzero(concerned) / max(len(concerned), 1)

    if share(INVALID) > _MOST_OF_THE_BAND:
        return "invalid"
    return "doubtful" if share(DOUBT, INVALID) > _MOST_OF_THE_BAND else "sound"
