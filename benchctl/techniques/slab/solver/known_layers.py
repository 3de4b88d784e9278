"""Taking known layers off both sides of a sample."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from benchctl.arrays import Complex, Real, spread, two_port
from benchctl.physics.guides import Line
from benchctl.physics.networks import cascade, deembed
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.solver.geometry import Geometry
from benchctl.techniques.slab.solver.least_squares import minimise

Layers = Sequence[tuple[float, complex]]
"""Thickness and permittivity of each, in order from port 1."""
_POINTS = 48
_MOST_STEPS = 4000


@dataclass(frozen=True)
class Stack:
    """``geometry`` is the sample's own, but its ``offset`` is that of the stack's front."""

    geometry: Geometry
    front: Layers
    back: Layers

    @property
    def spare(self) -> float:
        """The empty length between the planes."""
        return self.geometry.gap - sum(length for length, _ in (*self.front, *self.back))

    def peel(self, frequency: Real, s: Complex, before: Real | float) -> Complex:
        """S at the sample's faces, with ``before`` of empty line ahead of the stack."""
        line = self.geometry.guide.at(frequency)
        first, last = np.exp(line.gamma0 * before), np.exp(line.gamma0 * (self.spare - before))
        moved = s * two_port(first**2, first * last, first * last, last**2)
        moved *= np.exp(self.geometry.path_loss)
        return deembed(_network(line, self.front), moved, _network(line, self.back))

    def locate(self, frequency: Real, s: Complex) -> float:
        """The ``before`` that leaves a symmetric slab, if the geometry does not state it."""
        if self.geometry.offset is not None or abs(self.spare) < 1e-9:
            return self.geometry.offset or 0.0
        index = spread(len(frequency), _POINTS)
        wavelength = 2 * np.pi / self.geometry.guide.at(frequency[-1:]).gamma0.imag[0]

        def asymmetry(before: Real) -> Complex:
            peeled = self.peel(frequency[index], s[index], before)
            difference: Complex = peeled[..., 0, 0] - peeled[..., 1, 1]
            return difference

        reach = abs(self.spare) / 2 + wavelength * (20 if self.spare < 0 else 0.1)
        count = min(int(48 * reach / wavelength) + 3, _MOST_STEPS)
        trials = self.spare / 2 + np.linspace(-reach, reach, count)[:, None]
        starts = trials[np.argsort(np.abs(asymmetry(trials)).mean(axis=1))[:6]]
        found, misfit = minimise(asymmetry, starts, np.array(wavelength / 24))
        return float(found[misfit.argmin(), 0])


def _network(line: Line, layers: Layers) -> Complex:
    one = np.ones(len(line.frequency))
    responses = (Slab(line, length).response(Material(eps * one)) for length, eps in layers)
    return reduce(
        cascade,
        (two_port(at.r, at.t, at.t, at.r) for at in responses),
        two_port(0 * one, one, one, 0 * one),
    )
