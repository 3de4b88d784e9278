"""An air gap in a rectangular guide, as a parameter of a fit.

To first order a gap is exactly a lower ε, as the capacitor formula says. What the full wave adds to
that grows as the gap squared, and with how unevenly the two walls share it:

    δ = (g/g0)²·(δ0 + δ1·(q - q0)),      q = ((g_below - g_above)/g)²

That remainder is what measures a gap. It has resonances, whose frequencies the lengths do not fix
well enough, so each point counts only as far as δ is steady there.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Real, complex_median, power
from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.partial_fill import ladder
from benchctl.physics.air_gap import with_air, without_air
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.methods.fit import fit
from benchctl.techniques.slab.methods.nrw import nrw
from benchctl.techniques.slab.solver.geometry import Faces
from benchctl.uncertainty.defaults import GAP, GAP_RANGE

UNEVEN, U_UNEVEN = 1 / 3, 0.3
"""The mean and the standard deviation of q, if any share between the walls is as likely."""
_SCANNED = np.linspace(-1.75, 2, 8)
"""In standard deviations of the gap's prior."""


@dataclass(frozen=True)
class Remainder:
    """δ near one gap. The last axis holds r and t."""

    gap: float
    uneven: float
    value: Complex
    by_uneven: Complex
    u: Real

    def at(self, gap: Real, uneven: Real) -> tuple[Complex, Complex]:
        """For columns of gaps and of q."""
        change = self.by_uneven.T[:, None] * (uneven - self.uneven)
        r, t = (self.value.T[:, None] + change) * (gap / self.gap) ** 2
        return r, t


@dataclass(frozen=True)
class Gap:
    """``section`` is the guide's, with no gap."""

    section: CrossSection
    thickness: float

    def size(self, z: Real | float) -> Real:
        """The gap that lies ``z`` standard deviations from the prior's median."""
        size: Real = GAP * np.exp(math.log(GAP_RANGE) * np.clip(z, -8, 4))
        return size

    def seen(self, material: Material, gap: Real | float) -> Material:
        """By the capacitor formula."""
        return with_air(material, gap / self.section.sizes[1], self.section.air)

    def beyond(self, frequency: Real, material: Material, gap: float, uneven: float) -> Complex:
        """δ, by the coarsest full-wave model."""
        below = gap * (1 + uneven**0.5) / 2
        section = replace(self.section, gap=below, outer_gap=gap - below)
        eps, mu = np.broadcast_arrays(material.eps, material.mu + 0j)
        full = ladder(section, self.thickness, frequency, eps * mu)[0].waves(frequency, eps, mu)
        at = Slab(section.guide.at(frequency), self.thickness).response(self.seen(material, gap))
        remainder: Complex = full - np.stack([at.r, at.t], axis=1)
        return remainder

    def near(
        self, frequency: Real, material: Material, gap: float, uneven: float, detuning: float
    ) -> Remainder:
        """``detuning`` is the share of ε by which the resonances may be out of place.

        They are sought with an uneven gap, even if this one seems even.
        """
        uneven = min(max(uneven, 0.0), 1.0)
        other = uneven + (0.3 if uneven < 0.6 else -0.3)
        value, moved = (self.beyond(frequency, material, gap, q) for q in (uneven, other))
        most, there = (other, moved) if other > uneven else (uneven, value)
        detuned = (
            self.beyond(frequency, replace(material, eps=material.eps * factor), gap, most)
            for factor in (1 - detuning, 1 + detuning)
        )
        # A resonance may lie between the three, where it is far stronger than at any of them.
        below, above = (one - there for one in detuned)
        u = np.abs(above - below) / 2 + 2 * np.abs(above + below)
        return Remainder(gap, uneven, value, (moved - value) / (other - uneven), u)

    def scanned(
        self, slab: Slab, faces: Faces, seen: Material, error: float
    ) -> tuple[float, float, Material]:
        """z, q and the material that best suit one specimen, which looks like ``seen``.

        A fit that starts anywhere else ends in a false minimum. ``error`` is that of the data.
        """
        frequency, solver = slab.line.frequency, nrw if np.ndim(seen.mu) else fit

        def true(z: float) -> Material:
            return without_air(seen, self.size(z) / self.section.sizes[1], self.section.air)

        if np.median(np.abs(self.beyond(frequency, true(1), float(self.size(1)), 1))) < error / 10:
            return 0.0, UNEVEN, true(0)  # nothing in the data can show it
        measured, tried = np.stack([np.asarray(faces.r), faces.t], axis=1), []
        for z in _SCANNED:
            even, one_wall = (
                self.beyond(frequency, true(z), float(self.size(z)), q) for q in (0, 1)
            )
            here = []
            for uneven in (0.0, 0.1, 0.3, 0.6, 1.0):
                r, t = (measured - even - uneven * (one_wall - even)).T
                ratio = np.nan_to_num(solver(slab, Faces(t, r), seen).eps / seen.eps, nan=1.0)
                plain = replace(seen, eps=seen.eps * complex_median(ratio))
                at = slab.response(plain)
                misses = np.log1p((power(r - at.r) + power(t - at.t)) / error**2)
                here.append((float(misses.sum()) + z**2, uneven, plain))
            cost, uneven, seen = min(here, key=lambda one: one[0])
            tried.append((cost, z, uneven, true(z)))
        return min(tried, key=lambda one: one[0])[1:]
