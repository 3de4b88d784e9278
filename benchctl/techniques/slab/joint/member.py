"""One specimen's part in a joint fit: its data, its own parameters, and its model."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.fullwave.cross_section import CrossSection
from benchctl.physics.slab import Material
from benchctl.techniques.slab.joint.gaps import U_UNEVEN, UNEVEN, Gap, Remainder
from benchctl.techniques.slab.methods.scl import backed
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.geometry import Placement, to_planes
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Frame, View
from benchctl.uncertainty.draws import Error
from benchctl.uncertainty.error_model import CALIBRATION, SMOOTH
from benchctl.uncertainty.objective import Measurement, Parameter, Values

_SHARED = (CALIBRATION, SMOOTH, "wall loss")
"""The errors that specimens share. Each has its own joints, drift and ripple."""
_NOTCH = 8.0
"""A narrow feature stands out from the noise by this many times the noise's median."""


@dataclass(frozen=True, eq=False)
class Member:
    number: int
    setup: Setup
    problem: Problem
    """Over the band that all of the specimens have."""
    placement: Placement = field(default_factory=Placement)
    remainder: Remainder | None = None
    """If a gap is fitted, what it does beyond the capacitor formula, at the thinned points."""

    @property
    def name(self) -> str:
        return self.setup.specimen.name

    @property
    def frame(self) -> Frame:
        return Frame(self.problem, self.placement)

    @property
    def view(self) -> View:
        return backed(0 if self.problem.usable.s11 else 1) if self.setup.backed else to_planes

    @cached_property
    def gap(self) -> Gap | None:
        """None unless the data could show a gap that was not stated."""
        setup, fixture = self.setup, self.setup.specimen.fixture
        plain = self.problem.usable.both and not (setup.section or setup.stack)
        if not (plain and fixture.section.shape == "rectangular"):
            return None
        section = replace(CrossSection.of(fixture), resistivity=setup.geometry.guide.resistivity)
        return Gap(section, setup.geometry.thickness)

    @property
    def has_notches(self) -> bool:
        """A sample that fills its guide has no narrow feature. An uneven gap traps modes."""
        channels = self.problem.channels(self.problem.s)
        bumps = np.abs(np.diff(channels, 8, axis=0)).T
        if not bumps.size:
            return False
        return bool((bumps.max(axis=1) > _NOTCH * np.median(bumps, axis=1) + 1e-3).any())

    def key(self, name: Hashable) -> Hashable:
        """The name in the joint fit. Specimens in one fixture share its width and its holder."""
        stated = self.problem.geometry
        if name == "width":
            return name, stated.guide.kc
        if name == "holder" and not self.problem.tolerances.filled:
            return name, stated.guide.kc, stated.holder
        return name, self.number

    def parameters(self, scatter: float) -> dict[Hashable, Parameter]:
        """By their own names. ``scatter`` is the share by which specimens' ε′ and μ′ differ.

        Their losses are taken to differ ten times as much.
        """
        found = self.frame.parameters()
        sizes = scatter * np.array([1.0, 10.0] * (2 if self.problem.magnetic else 1))
        found["scatter"] = Parameter(0 * sizes, np.minimum(sizes, 1.0))
        if self.remainder:
            found["gap"], found["uneven"] = Parameter(0.0, 1.0), Parameter(UNEVEN, U_UNEVEN)
        return found

    def material(self, values: Values, shared: Material) -> Material:
        """This specimen's own."""
        factors = np.moveaxis(1 + values["scatter"], -1, 0)[..., None]
        eps, mu = shared.eps.real * factors[0] + 1j * shared.eps.imag * factors[1], shared.mu
        if self.problem.magnetic:
            mu = mu.real * factors[2] + 1j * mu.imag * factors[3]
        return Material(eps, mu)

    def predicted(self, values: Values, shared: Material, frequency: Real) -> Complex:
        material = self.material(values, shared)
        if not (self.gap and self.remainder):
            return self.frame.predicted(values, material, self.view, frequency)
        gap = self.gap.size(values["gap"])
        seen, added = self.gap.seen(material, gap), self.remainder.at(gap, values["uneven"])
        return self.frame.predicted(values, seen, self.view, frequency, added)

    @cached_property
    def _errors(self) -> list[Error]:
        return [
            error if error.term in _SHARED else replace(error, key=(self.number, error.key))
            for error in self.problem.thinned_errors()
        ]

    def unsteady(self, remainder: Remainder) -> Real:
        """The uncertainty of the gap's remainder, in each channel."""
        channels = self.problem.channels(self.problem.s[:1]).shape[1]
        return remainder.u[:, [1, 0, 0][:channels]]

    @cached_property
    def measurement(self) -> Measurement:
        errors, data = self._errors, self.problem.channels(self.problem.thinned.s)
        if self.remainder:
            errors = [*errors, Error.noise("the gap", self.number, self.unsteady(self.remainder))]
        return Measurement(data, errors)
