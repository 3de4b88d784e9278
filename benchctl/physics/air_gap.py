"""An air gap between a sample and the conductors, as layers in series across the electric field.

``fill`` is the share of the field's path that lies in the sample. The model holds while the gap is
thin: in a waveguide, while it is a few per cent of the height and far below a wavelength.
"""

import math
from typing import Any

import numpy as np

from benchctl.physics.slab import Material


def coaxial_fill(inner: float, outer: float, inner_gap: float, outer_gap: float) -> float:
    """fill = ln((D - 2·g_outer)/(d + 2·g_inner)) / ln(D/d), as for coaxial capacitors in series.

    d and D are the line's two diameters, and g the radial gap at each, all in metres.
    """
    return math.log((outer - 2 * outer_gap) / (inner + 2 * inner_gap)) / math.log(outer / inner)


def with_air(material: Material, share: Any, air: float, beside: bool = False) -> Material:
    """What a material looks like with a ``share`` of air in a static field.

    Across a gap, 1/ε_seen = (1 - share)/ε + share/ε_air. If the air is ``beside`` it, along the
    field, ε_seen = (1 - share)·ε + share·ε_air. Either way μ_seen = (1 - share)·μ + share.
    """
    eps, mu = material.eps, material.mu
    eps = (1 - share) * eps + share * air if beside else 1 / ((1 - share) / eps + share / air)
    if np.ndim(mu) or mu != 1:  # a plain 1 stays one: it marks a material as not magnetic
        mu = mu + share * (1 - mu)
    return Material(eps, mu)


def without_air(seen: Material, share: Any, air: float, beside: bool = False) -> Material:
    """The inverse of ``with_air``."""
    return with_air(seen, share / (share - 1), air, beside)


def share_of_air(eps: Any, seen: Any, air: float, beside: bool = False) -> Any:
    """With which ``eps`` looks like ``seen``."""
    return (seen - eps) / (air - eps) if beside else (1 / seen - 1 / eps) / (1 / air - 1 / eps)


def without_gap(measured: Material, fill: float, air: float) -> Material:
    """The sample's own material, or NaN where the gap alone would hold more of the field than was
    seen in all."""
    if fill == 1:
        return measured
    own = without_air(measured, 1 - fill, air)
    return Material(np.where(own.eps.real * measured.eps.real > 0, own.eps, np.nan), own.mu)
