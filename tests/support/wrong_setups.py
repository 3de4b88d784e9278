"""Slabs in WR-90 whose stated set-up is a little wrong, from scikit-rf's models."""

import numpy as np
from skrf.media import RectangularWaveguide

from support import slabs
from support.other_benches import Case, _either_way, level, rippled, trl

RIPPLE = 10 ** (-45 / 20)


def plastic(random):
    return random.uniform(2, 10) * (1 - 1j * 10 ** random.uniform(-3, -1.5))


def thin(random, error=0.0):
    """1.5 to 4 mm, somewhere in a holder of 20 mm. The thickness is stated ``error`` too large."""
    eps, thickness = plastic(random), random.uniform(1.5e-3, 4e-3)
    before = random.uniform(0.2e-3, 19.8e-3 - thickness)
    after, frequency = 20e-3 - thickness - before, slabs.grid("WR-90", 201)
    true = slabs.slab("WR-90", thickness, eps, 1, before, after, frequency=frequency)
    return Case(true, "WR-90", thickness * (1 + error), eps, {"holder": 20e-3})


def right_thickness(random):
    return rippled(random, thin(random), RIPPLE)


def wrong_thickness(random):
    return rippled(random, thin(random, _either_way(random, 0.05, 0.12)), RIPPLE)


def wrong_thickness_trl(random):
    """The same, after scikit-rf's TRL with new joints of -40 to -55 dB at each connection."""
    return trl(random, thin(random, _either_way(random, 0.05, 0.12)), level(random, -55, -40))


def in_a_guide(width, eps, before, thickness, after, frequency):
    empty, filled = (
        RectangularWaveguide(frequency, a=width, b=10.16e-3, ep_r=one + 0j, rho=None)
        for one in (slabs.AIR, eps)
    )
    filled.z0_port = empty.z0
    network = empty.line(before, "m") ** filled.line(thickness, "m") ** empty.line(after, "m")
    network.z0 = 50
    return network


def long_holder(random, error=0.0):
    """3 to 50 mm, in a holder of 150 to 500 mm that is ``error`` wider than WR-90."""
    eps, holder = plastic(random), random.uniform(0.15, 0.5)
    thickness = float(np.exp(random.uniform(np.log(3e-3), np.log(50e-3))))
    before = random.uniform(0, holder - thickness)
    lengths = before, thickness, holder - thickness - before
    true = in_a_guide(22.86e-3 + error, eps, *lengths, slabs.grid("WR-90", 401))
    return rippled(random, Case(true, "WR-90", thickness, eps, {"holder": holder}), RIPPLE)


def right_width(random):
    return long_holder(random)


def wrong_width(random):
    return long_holder(random, _either_way(random, 0.08e-3, 0.2e-3))


FAMILIES = {
    one.__name__: one
    for one in (right_thickness, wrong_thickness, wrong_thickness_trl, right_width, wrong_width)
}
