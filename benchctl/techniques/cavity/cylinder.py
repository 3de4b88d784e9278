"""A round rod on the axis of a TM010 cavity, from the field itself. ε is relative to the air.

Only the ratio of the loaded resonance to the empty one is used, so that the elements' error and
most of an error in the diameter cancel. ``ratio`` is complex: its phase holds the rod's loss.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from benchctl.errors import InputError
from benchctl.physics.guides import TM01_ROOT

if TYPE_CHECKING:
    from benchctl.fullwave.axisymmetric import Body, Mode

_STEP = 1e-3
_CUT_OFF = 0.8
"""Of the cut-off of a hole with the rod in it. Above this the field does not die away in it."""


@dataclass(frozen=True)
class RodCavity:
    """``radius``, ``rod`` and ``hole`` are radii."""

    radius: float
    height: float
    rod: float
    hole: float = 0.0

    @property
    def body(self) -> "Body":
        return _solved(self)[0]

    @property
    def empty(self) -> "Mode":
        return _solved(self)[1]

    def ratio(self, eps: complex) -> complex:
        return self.body.mode(eps).k / self.empty.k

    def mode_at(self, ratio: complex, eps: complex = 1.0) -> "Mode":
        """``eps`` is where the search starts."""
        mode = self.body.mode_at(ratio * self.empty.k, eps)
        if self.hole and (mode.k * mode.eps**0.5).real * self.rod > _CUT_OFF * TM01_ROOT:
            raise InputError(
                "the rod is so thick, or its ε′ so high, that it carries the field out through "
                "the holes. Use a thinner rod"
            )
        return mode

    def through_holes(self, hole: float, apparent: complex) -> complex:
        """The rod's ε, if it seems to be ``apparent`` when the holes are left out."""
        holed = replace(self, hole=hole)
        return holed.mode_at(self.ratio(apparent), apparent).eps


@lru_cache(maxsize=8)
def _solved(cavity: RodCavity) -> tuple["Body", "Mode"]:
    from benchctl.fullwave.resonators import rod_cavity  # slow to import

    body = rod_cavity(cavity.radius, cavity.height, cavity.rod, cavity.hole)
    return body, body.mode(1.0)


@dataclass(frozen=True, eq=False)
class Solution:
    """The field at one measured ``ratio``, and how ε changes near it."""

    cavity: RodCavity
    ratio: complex

    @cached_property
    def mode(self) -> "Mode":
        return self.cavity.mode_at(self.ratio)

    @cached_property
    def wall_loss(self) -> float:
        """That of the loaded cavity, over that of the empty one."""
        body = self.cavity.body
        by_field = body.wall_loss(self.mode) / body.wall_loss(self.cavity.empty)
        return by_field / math.sqrt(self.ratio.real)

    @cached_property
    def _by_rod(self) -> complex:
        thicker = replace(self.cavity, rod=self.cavity.rod * (1 + _STEP))
        return (thicker.ratio(self.mode.eps) / self.cavity.ratio(self.mode.eps) - 1) / _STEP

    def eps(self, ratio: complex, thicker: float) -> complex:
        """For a rod that is ``thicker`` by this share, against the cavity's diameter."""
        unexplained = ratio / self.ratio - 1 - self._by_rod * thicker
        return self.mode.eps * (1 - 2 * unexplained / self.mode.filling)
