"""Probe measurements by mode matching, which the analysis does not use."""

import numpy as np
import skrf

import benchctl
from benchctl.physics.liquids import liquid
from benchctl.simulator.devices.probe import at_aperture

RADII = (0.456e-3, 1.49e-3)


def seen(frequency, eps, radii=RADII, name="trace", **more):
    """Behind a mismatched, lossy cable. An ``eps`` of None is the short."""
    tip = -1 if eps is None else at_aperture(frequency, eps + 0j * frequency, radii, **more)
    s11 = 0.04j + 0.9 * np.exp(-4e-9j * np.pi * frequency) * tip / (1 - 0.02 * tip)
    return skrf.Network(f=frequency, s=s11, f_unit="Hz", name=name)


def bench(random, liquids=("water",), radii=True, off=0.0, gap=None, depth=None, top=None):
    """A 50 Ω probe of PTFE or glass, to 20 or 40 GHz. The cable drifts between the traces, the
    liquids are 0.3 °C from what is said, and the last one is a share ``off`` too high."""
    top = top or random.choice([20e9, 40e9])
    frequency = np.linspace(0.5e9, top, 61)
    filling = random.choice([2.05, 2.05, 3.3]) * random.normal(1, 0.02)
    outer = random.uniform(0.6e-3, 1.5e-3)
    true = outer * np.exp(-(filling**0.5) * random.normal(50, 1) / 60), outer
    ripples = 0.03 * random.standard_normal((2, 2)) @ [1, 1j]
    directivity, match = ripples[:, None] * np.exp(
        -2j * np.pi * np.outer([1e-9, 0.4e-9], frequency)
    )

    def trace(eps, **placed):
        tip = (
            -1
            if eps is None
            else at_aperture(frequency, eps + 0j * frequency, true, filling, **placed)
        )
        drift = np.exp(1j * np.radians(random.normal(0, 0.15)) * frequency / top)
        path = 0.9 * np.exp(-4e-9j * np.pi * frequency) * drift
        noise = 1e-4 * random.standard_normal(2 * len(frequency)).view(complex)
        s11 = directivity + path * tip / (1 - match * tip) + noise
        return skrf.Network(f=frequency, s=s11, f_unit="Hz")

    eps = random.uniform(2.5, 6) + random.uniform(0, 40) / (
        1 + 1j * frequency / 10 ** random.uniform(9, 10.3)
    )
    if gap or depth:  # a solid
        eps = random.uniform(2, 10) * (1 - 1j * random.uniform(0.005, 0.1)) + 0 * frequency
    celsius = 25 + random.normal(0, 0.3)
    known = {
        name: liquid(name).eps(frequency, celsius) * random.normal(1, 0.003) for name in liquids
    }
    known[liquids[-1]] *= 1 + off
    placed = {"gap": gap and gap * random.normal(1, 0.1), "depth": depth}
    result = benchctl.probe(
        trace(eps, **{key: value for key, value in placed.items() if value}),
        short=trace(None),
        open=trace(1.00059),
        liquids={name: trace(value) for name, value in known.items()},
        temperature=25,
        radii=tuple(np.multiply(true, random.normal(1, 0.01))) if radii else None,
        gap=gap,
        depth=depth,
    )
    return result, eps


TWO = ("water", "methanol")
FAMILIES = {
    "probe": bench,
    "probe-40GHz": lambda random: bench(random, top=40e9),
    "probe-no-radii": lambda random: bench(random, radii=False),
    "probe-four": lambda random: bench(random, TWO, radii=False),
    "probe-impure": lambda random: bench(
        random, TWO, off=random.choice([-1, 1]) * random.uniform(0.03, 0.1)
    ),
    "probe-gap": lambda random: bench(random, gap=random.uniform(3e-6, 15e-6)),
    "probe-depth": lambda random: bench(random, depth=random.uniform(0.4e-3, 2e-3)),
}
