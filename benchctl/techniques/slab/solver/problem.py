"""What an extraction is asked."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Index, Mask, Real, spread
from benchctl.physics.slab import Slab
from benchctl.techniques.slab.solver.geometry import Geometry, Usable, mean_transmission
from benchctl.uncertainty.draws import Error
from benchctl.uncertainty.objective import Measurement, Objective

_SCORED_POINTS = 36


@dataclass(frozen=True)
class Tolerances:
    """The standard uncertainties of a ``Geometry``, in metres."""

    thickness: float = 0.0
    holder: float = 0.0
    offset: float = 0.0
    width: float = 0.0
    """As a share."""
    filled: bool = False
    """True if the holder's length moves with the thickness."""
    holder_by_width: float = 0.0
    """How a length that the empty holder gave moves with that share."""
    nominal_thickness: bool = False
    """True if it has no ±, and so may be a maker's figure that nobody measured."""
    peeled: float = 0.0
    """The length of empty line that was taken off the data, with known layers."""
    in_a_beam: bool = False
    """True if the sample may be tilted."""


@dataclass(frozen=True, eq=False)
class Problem:
    frequency: Real
    s: Complex
    noise: Real
    """RMS, on the transmission."""
    geometry: Geometry
    errors: Callable[[Real], list[Error]]
    """Those of ``s``, at some of the frequencies."""
    tolerances: Tolerances = Tolerances()
    magnetic: bool = False
    guess: float | None = None
    flagged: Mask | None = None
    """Points known to be bad. They are solved, but have no say in the branch or the misfit."""
    sign: int = 1
    """-1 if the calibration left both reflections with the wrong sign."""
    most_misfit: float = math.inf
    """An explanation that misses by more is of no interest."""

    def unflagged(self, most: int) -> Index:
        """At most ``most`` points that span the band and are not flagged."""
        if self.flagged is None:
            return spread(len(self.frequency), most)
        index = np.flatnonzero(~self.flagged)
        return index[spread(len(index), most)]

    @cached_property
    def slab(self) -> Slab:
        return Slab(self.geometry.guide.at(self.frequency), self.geometry.thickness)

    @cached_property
    def usable(self) -> Usable:
        return Usable.of(self.s)

    def take(self, index: Index) -> "Problem":
        picked = {key: getattr(self, key)[index] for key in ("frequency", "s", "noise")}
        return replace(self, **picked, flagged=None)

    def only(self, usable: Usable) -> "Problem":
        """As if nothing else had been measured."""
        return replace(self, s=self.s * usable.mask())

    @cached_property
    def thinned(self) -> "Problem":
        """The points on which every explanation is scored. An analyser is often poor at the very
        ends of a long sweep, so they are left out."""
        index = self.unflagged(_SCORED_POINTS + 2)
        return self.take(index[1:-1] if len(index) > _SCORED_POINTS else index)

    def channels(self, s: Complex) -> Complex:
        """What a reciprocal sample can explain: the mean transmission, then each reflection."""
        usable = self.usable
        parts = [mean_transmission(s, usable)] if usable.transmission else []
        parts += [s[..., port, port] for port, has in enumerate((usable.s11, usable.s22)) if has]
        return np.stack(parts, axis=-1)

    @cached_property
    def objective(self) -> Objective:
        return Objective([Measurement(self.channels(self.thinned.s), self.thinned_errors())])

    def thinned_errors(self) -> list[Error]:
        errors = self.errors(self.thinned.frequency)
        return [replace(error, patterns=self.channels(error.patterns)) for error in errors]
