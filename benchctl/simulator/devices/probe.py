"""A flanged open-ended probe, by matching the line's modes to the spectrum outside it."""

import zlib
from functools import cache

import numpy as np
from scipy.special import jv, yv
from skrf.constants import c

from benchctl.arrays import Complex, Real
from benchctl.physics.liquids import liquid
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, terminations
from benchctl.spec.sample import Sample
from benchctl.spec.steps.probe import ProbeIn

_PTFE = 2.05 * (1 - 3e-4j)
_RADII = (0.3e-3, 1e-3)
_MODES = 28
_ARCH, _REACH = 20, 600
"""Of the integral, in units of 1/b. The path arches over the branch points, and the surface waves,
that a lossless medium puts on the axis."""
_ROWS = 500


@DEVICES.register(ProbeIn)
def probe(device: ProbeIn, scene: Scene) -> Complex:
    spec, k0 = scene.sequence.simulate.probe, 2 * np.pi * scene.frequency / c
    reflection = np.full(len(k0), -1.0 + 0j)
    if device.medium != "short":
        sample = scene.sequence.samples[device.name] if device.medium == "sample" else Sample()
        reflection = at_aperture(
            scene.frequency,
            _medium(device, scene),
            spec.radii or device.setup.radii or _RADII,
            gap=sample.gap.value if sample.gap else 0.0,
            depth=sample.depth.value if sample.depth else None,
            on_metal=sample.behind == "metal",
        )
    reflection *= np.exp(-2j * k0 * np.sqrt(_PTFE) * spec.length)
    return terminations(reflection, 0 * reflection)


def _medium(device: ProbeIn, scene: Scene) -> Complex:
    """A noisy run's liquids are as far from their stated temperature and models as declared."""
    if device.medium == "sample":
        return true_material(scene.sequence, device.name, scene.frequency)[0]
    if device.medium == "air":
        return np.full(len(scene.frequency), scene.fixture.air + 0j)
    simulate, stated = scene.sequence.simulate, device.setup.temperature

    def errors(name: str) -> Real:
        random = np.random.default_rng([simulate.seed, 6, zlib.crc32(name.encode())])
        return random.standard_normal(2) * simulate.noise

    known = liquid(device.name, stated.value)
    eps = known.eps(scene.frequency, stated.value + stated.u * errors("temperature")[0])
    real, imaginary = 1 + known.u * errors(known.name)
    drawn: Complex = eps.real * real + 1j * eps.imag * imaginary
    return drawn


def at_aperture(
    frequency: Real,
    eps: Complex,
    radii: tuple[float, float],
    filling: complex = _PTFE,
    gap: float = 0.0,
    depth: float | None = None,
    on_metal: bool = False,
) -> Complex:
    """The TEM mode's reflection. The sample lies behind ``gap`` metres of air."""
    zeta, couplings, cutoffs = _modes(radii[0] / radii[1])
    parts = []
    for rows in np.array_split(np.arange(len(eps)), len(eps) // _ROWS + 1):
        k0, medium = 2 * np.pi * frequency[rows, None] / c * radii[1], eps[rows, None]
        in_air, inside = (np.sqrt(zeta**2 - k0**2 * one) for one in (1, medium))
        face = (inside - medium * in_air) / (inside + medium * in_air)  # of E, seen from the air
        echo = face
        if depth is not None:
            back = (-1 if on_metal else -face) * np.exp(-2 * inside * depth / radii[1])
            echo = (face + back) / (1 + face * back)
        echo = echo * np.exp(-2 * in_air * gap / radii[1])
        outside = ((1 - echo) / (1 + echo) / in_air @ couplings).reshape(len(rows), _MODES + 1, -1)
        line = filling / np.sqrt(cutoffs**2 - k0**2 * filling + 0j)
        fields = np.linalg.inv(outside + line[:, :, None] * np.eye(_MODES + 1))
        parts.append(2 * line[:, 0] * fields[:, 0, 0] - 1)
    return np.concatenate(parts)


@cache
def _modes(a: float) -> tuple[Complex, Complex, Real]:
    """For an outer radius of 1: the path's ζ, the modes' couplings there, and their cutoffs."""
    from scipy.optimize import brentq  # slow to load, and most dry runs need none

    def at_the_wall(k: float) -> float:
        return float(jv(0, k) * yv(0, k * a) - yv(0, k) * jv(0, k * a))

    ends = (np.arange(_MODES + 1) + 0.5) * np.pi / (1 - a)
    k = np.array([brentq(at_the_wall, *ends[n : n + 2]) for n in range(_MODES)])
    edges = np.concatenate([[0], np.geomspace(1e-3, 0.5, 8), np.arange(1, _ARCH), [_ARCH]])
    edges = np.concatenate([edges, np.arange(_ARCH + 4, _REACH, 4)])
    edges = edges + 0.5j * np.clip(np.minimum(edges, _ARCH - edges), 0, 1)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    zeta = np.ravel(edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2)[:, None]
    widths = np.ravel(np.diff(edges)[:, None] * weights / 2)[:, None]
    ratio = jv(0, k * a) / jv(0, k)
    tem = (jv(0, zeta * a) - jv(0, zeta)) / zeta / np.log(1 / a) ** 0.5
    higher = (jv(0, zeta * a) - ratio * jv(0, zeta)) * zeta / (zeta**2 - k**2)
    spectra = np.hstack([tem, higher * np.sqrt(2 / (ratio**2 - 1))])
    couplings = (spectra[:, :, None] * spectra[:, None, :]).reshape(len(zeta), -1) * zeta * widths
    return zeta[:, 0], couplings, np.concatenate([[0], k])
