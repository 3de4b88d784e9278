"""A flanged open-ended probe, by the spectral integral of its aperture's field."""

import zlib

import numpy as np
from scipy.special import jv
from skrf.constants import c

from benchctl.arrays import Complex, Real
from benchctl.physics.liquids import liquid
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, terminations
from benchctl.spec.steps.probe import ProbeIn

_PTFE = 2.05 * (1 - 3e-4j)
_RADII = (0.3e-3, 1e-3)
_REACH = 300.0
"""Of the integral, in units of 1/b. What lies beyond is added in closed form."""
_ROWS = 500


@DEVICES.register(ProbeIn)
def probe(device: ProbeIn, scene: Scene) -> Complex:
    spec, k0 = scene.sequence.simulate.probe, 2 * np.pi * scene.frequency / c
    reflection = np.full(len(k0), -1.0 + 0j)
    if device.medium != "short":
        y = _admittance(k0, _medium(device, scene), *(spec.radii or device.setup.radii or _RADII))
        reflection = (1 - y) / (1 + y)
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


def _admittance(k0: Real, eps: Complex, a: float, b: float) -> Complex:
    """Relative to the line's: ∝ ∫ (J0(ζa) - J0(ζb))² / (ζ·√(ζ² - k²)) dζ."""
    kb = k0 * b * np.sqrt(eps)
    # The path arches over the branch point at ζ = k, which a lossless medium puts on the axis.
    arch = 2 * float(np.abs(kb).max()) + 1
    edges = np.concatenate([[0], np.geomspace(1e-3, 0.5, 12), np.arange(1, _REACH + 0.5)])
    nodes, weights = np.polynomial.legendre.leggauss(6)
    along = np.ravel(edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2)
    widths = np.ravel(np.diff(edges)[:, None] * weights / 2)
    turn = np.pi * np.minimum(along / np.ceil(arch), 1)
    zeta = along + 0.5j * np.sin(turn)
    slope = 1 + 0.5j * np.pi / np.ceil(arch) * np.cos(turn) * (along < np.ceil(arch))
    spectrum = (jv(0, zeta * a / b) - jv(0, zeta)) ** 2 / zeta * slope * widths
    pieces = np.array_split(kb, len(kb) // _ROWS + 1)
    integral = np.concatenate([(zeta**2 - k[:, None] ** 2) ** -0.5 @ spectrum for k in pieces])
    integral += (b / a + 1) / (2 * np.pi * _REACH**2)
    y: Complex = 1j * k0 * b * eps * integral / (np.sqrt(_PTFE) * np.log(b / a))
    return y
