"""From the two resonances to a sheet's ε, through the field in the resonator and its flanges.

The field is solved for the stated sizes. Errors are carried through its slopes.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from benchctl.errors import InputError
from benchctl.physics.constants import C0, MU0
from benchctl.physics.slab import Material
from benchctl.resonances.coupling import Coupling, through_coupling
from benchctl.resonances.trace import Trace
from benchctl.techniques.split_cylinder.cylinder import Cylinder
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.units import Measured, show

if TYPE_CHECKING:
    from benchctl.fullwave.axisymmetric import Body, Mode

REACH = 1.5
"""Assumed: the radius of the sheet and the flanges, in radii of the cylinder."""
_DRIFT, _Q_CHANGE = 2e-5, 0.02
"""Assumed shares by which the frequency and the walls' loss change when the halves are opened and
closed. The first is about 1 K in copper or aluminium."""
_GAP = 10e-6
"""Assumed: the air that is left between the flanges and a sheet that is not quite flat."""
_COUPLING = 0.3
"""Assumed of a coupling, since the cables' loss is seldom calibrated out."""
_SOLVED_EPS, _SOLVED_WALLS = 1e-4, 0.002
"""The elements' errors, as shares, from their convergence."""
_STEP = 1e-3


@lru_cache(maxsize=6)
def _body(radius: float, length: float, thickness: float) -> "Body":
    from benchctl.fullwave.resonators import split_cylinder  # slow to import

    return split_cylinder(radius, length, thickness, REACH * radius)


@dataclass(frozen=True, eq=False)
class Coupled:
    """A resonance, with what its ports take from it."""

    trace: Trace

    @cached_property
    def coupling(self) -> Coupling | None:
        return through_coupling(self.trace.resonance, self.trace.data)

    def drawn(self, draw: Draw | None) -> tuple[float, float]:
        """Frequency and unloaded Q."""
        found, beta = self.trace.resonance, self.coupling.beta if self.coupling else 0.0
        if draw is None:
            return found.frequency, found.q * (1 + beta)
        frequency, q = self.trace.drawn(draw)
        return frequency, q * (1 + beta * (1 + draw.common("coupling", self.trace.role, _COUPLING)))


@dataclass(frozen=True, eq=False)
class Resonator:
    """What the empty resonance says: its frequency gives the radius, and its Q the walls' loss."""

    empty: Coupled
    length: Measured
    air: float

    def k(self, frequency: float) -> float:
        return 2 * math.pi * frequency * math.sqrt(self.air) / C0

    def drawn(self, draw: Draw | None = None) -> tuple[Cylinder, float]:
        """The cylinder, and its skin depth at 1 Hz."""
        (frequency, q), length = self.empty.drawn(draw), self.length.value
        if draw is not None:
            length += draw.common("resonator length", 0, defaults.length(self.length))
        if self.k(frequency) * length <= math.pi / 2:
            raise InputError(
                f"no cylinder whose halves are {show(length, 'm')} deep has TE011 as low as "
                f"{show(frequency, 'Hz')}. The length is the depth of each half; check its unit"
            )
        cylinder = Cylinder.resonating(self.k(frequency), length)
        return cylinder, frequency**0.5 / (q * cylinder.wall_loss)

    @cached_property
    def cylinder(self) -> Cylinder:
        return self.drawn()[0]

    @property
    def conductivity(self) -> float:
        """Of the walls, in S/m: σ = 1/(π·f·μ0·δ²), for the skin depth δ."""
        return 1 / (math.pi * MU0 * self.drawn()[1] ** 2)


@dataclass(frozen=True, eq=False)
class Sheet:
    resonator: Resonator
    thickness: Measured
    loaded: Coupled

    @property
    def body(self) -> "Body":
        cylinder = self.resonator.cylinder
        return _body(cylinder.radius, cylinder.length, self.thickness.value)

    @cached_property
    def mode(self) -> "Mode":
        cylinder = self.resonator.cylinder
        k = self.resonator.k(self.loaded.trace.resonance.frequency)
        if k * self.thickness.value >= math.pi:
            raise InputError(
                f"flanges that are {show(self.thickness.value, 'm')} apart hold no resonance at "
                "this frequency. Check the sheet's thickness, and its unit"
            )
        thin = 1 + ((cylinder.k / k) ** 2 - 1) * cylinder.length / self.thickness.value
        return self.body.mode_at(k, max(thin, 1.0))

    @cached_property
    def _wall_loss(self) -> float:
        return self.body.wall_loss(self.mode)

    @property
    def wall_q(self) -> float:
        """The Q that it would have if the sheet had no loss."""
        depth = self.resonator.drawn()[1] / self.loaded.trace.resonance.frequency**0.5
        return float(1 / (self._wall_loss * depth))

    @property
    def eps(self) -> complex:
        """ε′·(1 - j·tan δ), with tan δ = (1/Q_0 - 1/Q_walls)/filling."""
        loss = (1 / self.loaded.drawn(None)[1] - 1 / self.wall_q) / self.mode.filling.real
        return self.resonator.air * self.mode.eps.real * (1 - 1j * loss)

    @property
    def escaping(self) -> float:
        """The energy density at the rim of the flanges, over that where they begin: exp(-2αx).

        Between plates that are d apart, the field decays with α² = (π/d)² - εk².
        """
        decay = (math.pi / self.thickness.value) ** 2 - (self.mode.eps * self.mode.k**2).real
        return math.exp(-2 * max(decay, 0) ** 0.5 * (REACH - 1) * self.resonator.cylinder.radius)

    @cached_property
    def _slopes(self) -> tuple[float, float, float]:
        """Of ln k by ln length and ln thickness, and of ln filling by ln thickness."""
        cylinder, thickness, eps = self.resonator.cylinder, self.thickness.value, self.mode.eps
        here = self.body.mode(eps)
        longer = _body(cylinder.radius, cylinder.length * (1 + _STEP), thickness).mode(eps)
        thicker = _body(cylinder.radius, cylinder.length, thickness * (1 + _STEP)).mode(eps)
        ratios = [longer.k / here.k, thicker.k / here.k, thicker.filling / here.filling]
        by_length, by_thickness, filling = np.log(np.real(ratios)) / math.log1p(_STEP)
        return by_length, by_thickness, filling

    def material(self, draw: Draw) -> Material:
        stated, (cylinder, depth) = self.resonator.cylinder, self.resonator.drawn(draw)
        by_length, by_thickness, filling_by_thickness = self._slopes
        by_radius = -1 - by_length - by_thickness  # k is inversely proportional to the whole size
        thicker = draw.common("thickness", 0, defaults.thickness(self.thickness))
        thicker /= self.thickness.value
        length = cylinder.length + draw.common("air at the flanges", 0, _GAP) / 2
        frequency, q = self.loaded.drawn(draw)
        k = self.resonator.k(frequency) * (1 + draw.common("drift", "frequency", _DRIFT))
        unexplained = (
            math.log(k / self.mode.k.real)
            - by_radius * math.log(cylinder.radius / stated.radius)
            - by_length * math.log(length / stated.length)
            - by_thickness * thicker
        )
        more = -2 * unexplained / self.mode.filling.real
        more += draw.common("field solution", "eps", _SOLVED_EPS)
        # In a thin sheet, the filling depends on the product of ε′ and the thickness.
        filling = self.mode.filling.real * math.exp(filling_by_thickness * (thicker + more))
        walls = self._wall_loss * depth / frequency**0.5
        walls *= 1 + draw.common("drift", "Q", _Q_CHANGE)
        walls *= 1 + draw.common("field solution", "walls", _SOLVED_WALLS)
        eps = self.resonator.air * self.mode.eps.real * math.exp(more)
        return Material(np.array([eps * (1 - 1j * (1 / q - walls) / filling)]))
