"""From an empty and a loaded resonance to a rod's ε or μ, with the errors of every input."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchctl.physics.guides import TM01_ROOT, wavenumber
from benchctl.physics.slab import Material
from benchctl.resonances.trace import Trace
from benchctl.spec.fixture import Fixture
from benchctl.spec.steps.cavity import CavitySetup
from benchctl.techniques.cavity import perturbation as cavities
from benchctl.techniques.cavity.cylinder import RodCavity, Solution
from benchctl.techniques.cavity.perturbation import Mode
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw

FLAT = 1 / 8
"""Assumed: the height of a circular cavity over its diameter, if it is not stated."""
_MISMATCH, _ECHO = 0.1, 5e-9
"""Assumed: the reflection that a port sees, and its delay. It changes the coupling's loss between
the two frequencies."""
_HOLES = 0.1
"""Assumed: the share of the holes' effect that their edges and the rod's centring leave unknown."""


@dataclass(frozen=True, eq=False)
class LoadedCavity:
    fixture: Fixture
    setup: CavitySetup
    empty: Trace
    loaded: Trace
    magnetic: bool

    @property
    def circular(self) -> bool:
        return self.fixture.section.shape == "circular"

    @property
    def nominal(self) -> Draw:
        return Draw(np.array([self.loaded.resonance.frequency]))

    @property
    def shift(self) -> float:
        return 1 - self.loaded.resonance.frequency / self.empty.resonance.frequency

    def mode(self, draw: Draw) -> Mode:
        section = self.fixture.section

        def size(name: str) -> float:
            stated = getattr(self.setup if name == "length" else section, name)
            return float(
                stated.value + draw.common("cavity dimensions", name, defaults.length(stated))
            )

        if self.circular:
            return cavities.tm010(size("diameter"))
        assert self.setup.length is not None
        k = wavenumber(np.array(self.empty.resonance.frequency)) * self.fixture.air**0.5
        p = cavities.half_waves(section.size("width"), self.setup.length.value, float(k))
        return cavities.te10p(size("width"), size("height"), size("length"), p)

    @cached_property
    def cylinder(self) -> RodCavity:
        """The cavity without its holes. For a rectangular one, that with its k and its height."""
        radius = TM01_ROOT / self.mode(self.nominal).k
        if not self.circular:
            height = self.fixture.section.size("height")
        else:
            height = self.setup.length.value if self.setup.length else 2 * radius * FLAT
        return RodCavity(radius, height, math.sqrt(self.setup.rod.area / math.pi))

    def susceptibility(self, draw: Draw) -> complex:
        """ε - 1 or μ - 1, relative to the air, as if the walls had no holes."""
        if not self.circular:
            mode = self.mode(draw)
            mode_area = mode.magnetic_area if self.magnetic else mode.electric_area
            filling = self._area(draw) / mode_area
            return cavities.susceptibility(self.empty.drawn(draw), self._loaded(draw), filling)
        (before, empty_q), (after, q) = self.empty.drawn(draw), self._loaded(draw)
        # How the empty loss divides between the wall, the ends and the ports is not known.
        change = self._solution.wall_loss - 1
        change += draw.common("wall loss", 0, math.hypot(change, self.shift))
        ratio = after / before * (1 + 0.5j * (1 / q - (1 + change) / empty_q))
        rod = math.sqrt(self._area(draw) / self.setup.rod.area)
        thicker = rod * self.mode(draw).k * self.cylinder.radius / TM01_ROOT - 1
        return self._solution.eps(ratio, thicker) - 1

    def model_error(self, draw: Draw) -> complex:
        """About the share of the susceptibility by which the model errs."""
        k, rod, chi = self.mode(draw).k, self.setup.rod, self.susceptibility(draw)
        shape = 0 if rod.diameter else cavities.bar_error(k, *rod.sides, chi)
        if self.circular:
            return shape
        return shape + abs(self.shift) + cavities.field_crowding(k, rod.area) * chi

    @cached_property
    def holes(self) -> complex:
        """The share by which the stated holes raise the susceptibility."""
        if not self.setup.hole:
            return 0
        apparent = self.susceptibility(self.nominal)
        return (self.cylinder.through_holes(self.setup.hole / 2, 1 + apparent) - 1) / apparent - 1

    @property
    def relative(self) -> complex:
        """ε or μ, over that of the air."""
        return 1 + self.susceptibility(self.nominal) * (1 + self.holes)

    def material(self, draw: Draw) -> Material:
        chi = self.susceptibility(draw)
        if error := self.model_error(draw):
            term = "rod shape" if self.circular else "perturbation theory"
            chi *= 1 + draw.common(term, 0, 1.0) * error
        if self.holes:
            chi *= 1 + self.holes * (1 + draw.common("holes", 0, _HOLES))
        if self.magnetic:
            return Material(np.array([self.fixture.air + 0j]), np.array([1 + chi]))
        return Material(self.fixture.air * np.array([1 + chi]))

    @cached_property
    def _solution(self) -> Solution:
        loss = 1 / self.loaded.resonance.q - 1 / self.empty.resonance.q
        return Solution(self.cylinder, (1 - self.shift) * (1 + 0.5j * loss))

    def _area(self, draw: Draw) -> float:
        rod = self.setup.rod
        area = rod.area
        for side, size in enumerate((rod.diameter, rod.width, rod.thickness)):
            if size is not None:
                share = draw.common("rod size", side, defaults.thickness(size)) / size.value
                area *= (1 + share) ** (2 if rod.diameter else 1)
        return area

    def _loaded(self, draw: Draw) -> tuple[float, float]:
        frequency, q = self.loaded.drawn(draw)
        if coupling := self.loaded.coupling:
            turned = 2 * math.pi * _ECHO * abs(self.empty.resonance.frequency - frequency)
            q *= 1 + draw.common(
                "coupling", 0, coupling.share * _MISMATCH * min(2**0.5 * turned, 2)
            )
        return (
            frequency * (1 + draw.common("drift", "frequency", defaults.CAVITY_DRIFT)),
            q * (1 + draw.common("drift", "Q", defaults.CAVITY_Q)),
        )
