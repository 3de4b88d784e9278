"""The permittivity that a sample seems to have, if it is taken to fill the guide."""

import cmath

import numpy as np

from benchctl.arrays import Real, power
from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.partial_fill import ladder
from benchctl.physics.air_gap import share_of_air, with_air, without_air
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.methods.fit import fit
from benchctl.techniques.slab.methods.nrw import nrw
from benchctl.techniques.slab.solver.geometry import Faces

_POINTS = 7
_MOST_STEPS, _LONGEST_STEP, _SETTLED = 8, 0.4, 0.03


def apparent_eps(
    section: CrossSection, thickness: float, frequency: Real, eps: complex, mu: complex = 1.0
) -> complex:
    """The median over a few of these frequencies, by the coarsest full-wave model."""
    frequency = frequency[(np.arange(_POINTS) * 2 + 1) * len(frequency) // (2 * _POINTS)]
    ones = np.ones(len(frequency), dtype=complex)
    model = ladder(section, thickness, frequency, eps * mu * ones)[0]
    r, t = model.waves(frequency, eps * ones, mu * ones).T
    slab = Slab(section.guide.at(frequency), thickness)
    # The branch lies between the static value and a little over the sample's own.
    beside = section.width is not None
    static = complex(with_air(Material(np.array(eps)), 1 - section.fill, section.air, beside).eps)
    radians = float(slab.line.k0.max()) * thickness * abs((eps * mu) ** 0.5 - (static * mu) ** 0.5)
    shares = np.linspace(-0.3, 1.2, min(16 + int(8 * radians), 2000))
    trials = (eps**0.5 + shares * (static**0.5 - eps**0.5))[:, None] ** 2 * ones
    tried = slab.response(Material(trials, mu))
    misses = np.nan_to_num(power(tried.r - r) + power(tried.t - t), nan=4.0) ** 0.25
    seed = Material(trials[misses.sum(axis=1).argmin()], mu)
    return (fit if mu == 1 else nrw)(slab, Faces(t, r), seed).typical()[0]


def true_eps(
    section: CrossSection, thickness: float, frequency: Real, seen: complex, mu: complex = 1.0
) -> complex:
    """The ε that looks like ``seen``, roughly; NaN if none is found.

    Each step finds the share of air that the full-wave model acts like, which changes only slowly
    with ε, and takes that share out of ``seen``.
    """
    eps, air, beside = seen, section.air, section.width is not None
    if abs(seen - air) < 1e-3:
        return seen
    for _ in range(_MOST_STEPS):
        looks = apparent_eps(section, thickness, frequency, eps, mu)
        share = share_of_air(eps, looks, air, beside)
        own = without_air(Material(np.array(seen)), share, air, beside)
        step = cmath.log(complex(own.eps) / eps)
        if cmath.isnan(step):
            break
        eps *= cmath.exp(step / max(abs(step) / _LONGEST_STEP, 1))
        if abs(step) < _SETTLED:
            return eps
    return complex("nan")
