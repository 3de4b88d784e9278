"""A split cylinder by mode matching, which shares nothing with the analysis's finite elements.

The field on the sheet's face is a sum of the cylinder's TE0n modes, and is matched to those of the
wider space between the flanges (Janezic and Baker-Jarvis, IEEE Trans. MTT 47, 2014, 1999). Each
wall lies (1 - j)/2 skin depths inside its metal, so the complex root holds every loss.

The other modes are those of a cylinder with no gap, moved a little and coupled by chance.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import jn_zeros, jnp_zeros, jv
from skrf.constants import c, mu_0

from benchctl.arrays import Complex, Real, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, tanh
from benchctl.spec.simulate.devices import SimulatedSplitCylinder
from benchctl.spec.steps.split_cylinder import Halves

_DIAMETER, _FLANGE = 38.1e-3, 1.8
"""The flanges' diameter is in those of the cylinder."""
_MODES, _GAP_MODES = 100, 900
_OTHER_MODES = [("TE", m, n) for m in range(1, 5) for n in (1, 2)] + [("TM", 0, 1), ("TM", 1, 1)]
_MOVED = 1e-3
"""The share by which the gap and the loops move another mode."""


@dataclass(frozen=True)
class Cylinder:
    """ε is relative to the air, and k is the air's."""

    radius: float
    length: float
    thickness: float
    eps: complex


@DEVICES.register(Halves)
def split_cylinder(device: Halves, scene: Scene) -> Complex:
    sequence, setup = scene.sequence, device.setup
    spec = sequence.simulate.split_cylinder or SimulatedSplitCylinder()
    radius = (spec.diameter or setup.diameter or _DIAMETER) / 2
    length, hertz = spec.length or setup.length.value, c / (2 * np.pi * setup.air_eps**0.5)
    cylinder = empty = Cylinder(radius, length, 0.0, 1.0)
    if name := device.sample:
        stated = sequence.samples[name].thickness
        assert stated is not None
        thickness = sequence.simulate.samples[name].thickness or stated.value
        for _ in range(3):  # the material is that at the resonance, which it moves
            at = np.array([_closed_te011(cylinder) * hertz])
            eps = complex(true_material(sequence, name, at)[0][0]) / setup.air_eps
            cylinder = Cylinder(radius, length, thickness, eps)

    def damped(one: Cylinder) -> complex:
        return te011(one, (np.pi * _closed_te011(one) * hertz * mu_0 * spec.conductivity) ** -0.5)

    k, walls = damped(cylinder), 2 * damped(empty).imag / damped(empty).real
    modes = [(k.real, 2 * k.imag / k.real, 1.0)]
    if spec.other_modes:
        modes += _other_modes(cylinder, walls, sequence.simulate.seed)
    through, back = np.zeros((2, len(scene.frequency)), dtype=complex)
    for centre, loss, strength in modes:
        port, ratio = spec.coupling * walls * abs(strength), scene.frequency / (centre * hertz)
        ring = 2 * port / (loss + 2 * port + 1j * (ratio - 1 / ratio))
        through, back = through + np.sign(strength) * ring, back + ring
    return two_port(back - 1, through, through, back - 1)


@lru_cache(maxsize=16)
def te011(cylinder: Cylinder, skin_depth: float) -> complex:
    """Its complex wavenumber."""
    from scipy.optimize import newton  # slow to load, and most dry runs need none

    recess = skin_depth * (1 - 1j) / 2
    radius, face = cylinder.radius + recess, cylinder.thickness / 2
    roots = jn_zeros(1, _GAP_MODES)
    inner, flange = roots[:_MODES] / radius, _FLANGE * cylinder.radius
    if not face:
        return complex(np.sqrt(inner[0] ** 2 + (np.pi / 2 / (cylinder.length + recess)) ** 2))
    outer = roots[:, None] / flange
    overlap = 2 * inner * jv(1, outer * radius) / (inner**2 - outer**2)
    overlap /= flange * jv(0, roots[:, None])

    def mismatch(k: complex) -> complex:
        """Of the first mode's H across the face, once every other mode's is matched."""
        gamma = np.sqrt(outer**2 - cylinder.eps * k**2)
        down = gamma * tanh(gamma * face + 0j)
        gamma = np.sqrt(outer**2 - k**2)  # through the air that the flanges' recess leaves
        layer = tanh(gamma * recess)
        down = (down + gamma * layer) / (1 + down * layer / gamma)
        gamma = np.sqrt(inner**2 - k**2)
        both = np.diag(gamma / tanh(gamma * cylinder.length)) + overlap.T @ (down * overlap)
        return complex(both[0, 0] - both[0, 1:] @ np.linalg.solve(both[1:, 1:], both[1:, 0]))

    start = _closed_te011(cylinder) + 0j
    root = newton(mismatch, start, x1=0.999 * start, tol=1e-10 * start.real)  # type: ignore[call-overload]
    return complex(root)


def _closed_te011(cylinder: Cylinder) -> float:
    return float(_closed(cylinder, "TE", jn_zeros(1, 1)[0], even=True)[0])


def _closed(cylinder: Cylinder, kind: str, root: float, even: bool) -> Real:
    """The resonances with no gap in the wall, whose transverse E is ``even`` about the middle."""
    eps = cylinder.eps.real
    k = np.linspace(0.5 / eps**0.5, 1.6, 2001) * math.hypot(
        3.83 / cylinder.radius, 1 / cylinder.length
    )
    air, sheet = (np.sqrt(n * k**2 - (root / cylinder.radius) ** 2 + 0j) for n in (1, eps))

    def line(beta: Complex, length: float, eps: float) -> tuple[Real, Real, Real]:
        """The chain matrix's A, B and C, each without its j."""
        sine = length * np.sinc(beta * length / np.pi).real
        series, shunt = (1, (beta**2).real) if kind == "TE" else ((beta**2).real / eps, eps)
        return np.cos(beta * length).real, series * sine, shunt * sine

    (a0, b0, _), (a1, b1, c1) = (
        line(air, cylinder.length, 1),
        line(sheet, cylinder.thickness / 2, eps),
    )
    miss = a1 * a0 - c1 * b0 if even else a1 * b0 + b1 * a0
    at = np.flatnonzero(miss[:-1] * miss[1:] < 0)
    return np.asarray(k[at] - miss[at] * (k[at + 1] - k[at]) / (miss[at + 1] - miss[at]))


def _other_modes(
    cylinder: Cylinder, walls: float, seed: int
) -> Iterator[tuple[float, float, float]]:
    """Each one's k, its 1/Q, and its coupling over that of TE011."""
    tan_delta = -cylinder.eps.imag / cylinder.eps.real
    filling = cylinder.eps.real * cylinder.thickness / cylinder.length
    for number, (kind, m, n) in enumerate(_OTHER_MODES):
        root = (jnp_zeros if kind == "TE" else jn_zeros)(m, n)[-1]
        for even in (False, True):
            random = np.random.default_rng([seed, 2, number, even])
            for k in _closed(cylinder, kind, root, even):
                # Only a TE mode with even E has no current across the gap. Loops face TE modes.
                loss = walls * (
                    random.uniform(1.5, 3) if kind == "TE" and even else random.uniform(4, 12)
                )
                strength = random.choice([-1, 1]) * random.lognormal(-0.5 if kind == "TE" else -2.5)
                moved = 1 + _MOVED * random.standard_normal()
                yield k * moved, loss + even * tan_delta * filling / (1 + filling), strength
