"""Closed cavities, and first-order perturbation by a rod that lies along the field.

    (f_empty - f_loaded)/f_loaded - j·Δ(1/Q)/2 = filling · (x - 1) / 2

where x is the rod's ε or μ, relative to the air that it displaces.

Lengths are in metres, areas in m², k in rad/m and frequencies in hertz. Q is the loaded Q, Q_L.
"""

import math
from dataclasses import dataclass

from benchctl.physics.guides import TM01_ROOT, cutoff_frequency

_J1_AT_ROOT = 0.519_147_497_289_467


@dataclass(frozen=True)
class Mode:
    name: str
    k: float
    """The wavenumber at resonance."""
    electric_area: float
    magnetic_area: float = math.nan
    """A rod's filling is its cross-section over one of these."""
    node_at_centre: bool = False
    """True if the electric field is zero there."""

    def frequency(self, air: float) -> float:
        return cutoff_frequency(self.k, air)


def tm010(diameter: float) -> Mode:
    """k = 2.405/R. A rod on the axis, from end to end, fills its area over π·R²·J1²(2.405)."""
    return Mode("TM010", 2 * TM01_ROOT / diameter, math.pi * (_J1_AT_ROOT * diameter / 2) ** 2)


def te10p(width: float, height: float, length: float, p: int) -> Mode:
    """k² = (π/a)² + β², with β = pπ/L, for the width a, height b and length L.

    An electric rod spans the height at a maximum of E, and fills its area over a·L/4. A magnetic
    one spans the width at a node of E, and fills its area over (b·L/2)·(k/β)².
    """
    beta = p * math.pi / length
    k = math.hypot(math.pi / width, beta)
    name = f"TE10{p}" if p < 10 else f"TE1,0,{p}"
    return Mode(name, k, width * length / 4, height * length / 2 * (k / beta) ** 2, p % 2 == 0)


def half_waves(width: float, length: float, k: float) -> int:
    """The p of the TE10p mode nearest to the wavenumber ``k``."""
    return max(round(length / math.pi * math.sqrt(max(k**2 - (math.pi / width) ** 2, 0))), 1)


def susceptibility(
    empty: tuple[float, float], loaded: tuple[float, float], filling: float
) -> complex:
    """x - 1, from each resonance's frequency and Q. A constant coupling cancels from Δ(1/Q)."""
    return complex(2 * (empty[0] / loaded[0] - 1), 1 / empty[1] - 1 / loaded[1]) / filling


def field_crowding(k: float, area: float) -> float:
    """The next order, (kr)²·ln(1/kr)/2 for a rod of radius r.

    About this times (ε - 1) is the share by which a rod raises its own field.
    """
    kr = k * math.sqrt(area / math.pi)
    return kr**2 / 2 * max(math.log(1 / kr), 0.5)


def bar_error(k: float, width: float, thickness: float, susceptibility: complex) -> complex:
    """The share by which a bar's effect differs from that of a round rod of the same area.

    It lies further from the field's maximum, and it raises its own field less. A rectangle's
    geometric mean distance from itself is 0.2235 of two sides, and a circle's 0.7788 of its radius.
    """
    radius = math.sqrt(width * thickness / math.pi)
    spread = k**2 * ((width**2 + thickness**2) / 12 - radius**2 / 2) / 2
    further = math.log(0.2235 * (width + thickness) / (0.7788 * radius))
    return spread + susceptibility * (k * radius) ** 2 / 2 * further
