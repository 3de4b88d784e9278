"""A cavity whose complex resonance is a root of its field equations, with no perturbation formula.

A rod is a Bessel field inside matched to a standing wave outside. That is exact in the cylinder;
in the rectangle it leaves out the rod's higher multipoles, of order (kr)⁴. A magnetic sample is a
sheet of the rod's cross-section against an end wall, which is exact. Holes are deep tubes
round the rod, whose modes are matched to those between the cavity's two walls.
"""

import cmath
import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.special import ive, jv, kve, yv
from skrf.constants import c

from benchctl.arrays import Complex, Real, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, tanh
from benchctl.spec.steps.cavity import Cavity, Resonator

_J0_ROOT = 2.404_825_557_695_773
_GUIDE_MODES = np.arange(1, 2000, 2)
_STAGES, _STEPS = 20, 5
_HOLE_MODES, _TUBE_MODES, _TUBE = 60, 400, 4
"""A hole is this many of its radii deep."""

Equation = Callable[[complex, complex, complex], complex]
"""Of the empty cavity's wavenumber, ε and μ: zero at a resonance."""


@DEVICES.register(Resonator)
def cavity(device: Resonator, scene: Scene) -> Complex:
    spec, air = scene.sequence.simulate.cavity, scene.fixture.air
    k, equation = _empty(device.step, scene)
    if device.sample is not None:
        at = np.array([k.real * c / (2 * np.pi * air**0.5)])
        eps, mu = (complex(x[0]) for x in true_material(scene.sequence, device.sample, at))
        k = _followed(equation, k, eps / air, mu)
    elif device.step.hole:
        k = _followed(equation, k, 1, 1)
    resonance = k.real * c / (2 * np.pi * air**0.5)
    ports = 2 if device.step.parameter == "S21" else 1
    damping = (1 + ports * spec.coupling) / spec.q + 2 * k.imag / k.real
    detuning = scene.frequency / resonance - resonance / scene.frequency
    ring = 2 * spec.coupling / spec.q / (damping + 1j * detuning)
    return two_port(ring - 1, ring * (ports - 1), ring * (ports - 1), ring - 1)


def _bessels(z: complex) -> list[complex]:
    """J0, J1, Y0 and Y1."""
    return [complex(value) for kind in (jv, yv) for value in kind([0, 1], np.array([z]))]


def _followed(equation: Equation, k: complex, eps: complex, mu: complex) -> complex:
    """The root, as the sample is turned little by little from air into itself."""
    for share in np.linspace(0, 1, _STAGES + 1)[1:] ** 2:
        material = (1 + share * (eps - 1), 1 + share * (mu - 1))
        k *= 1 - 1e-7  # off the empty cavity's own root, where its Green's function is infinite
        for _ in range(_STEPS):
            miss = equation(k, *material)
            k -= miss * 1e-8 * k / (equation(k * (1 + 1e-8), *material) - miss)
    return k


def _empty(step: Cavity, scene: Scene) -> tuple[complex, Equation]:
    """The mode nearest the middle of the sweep."""
    section, area = scene.fixture.section, step.rod.area
    hole = (step.hole or 0.0) / 2
    if section.shape == "circular":
        radius = section.size("diameter") / 2

        def cylinder(k: complex) -> complex:
            j0, _, y0, _ = _bessels(k * radius)
            return 4 * j0 / y0

        height = step.length.value if step.length else math.nan  # only holes need it
        return _J0_ROOT / radius + 0j, _rod(area, cylinder, hole, height)
    assert step.length is not None
    a, d = section.size("width"), step.length.value
    middle = 2 * np.pi * float(np.median(scene.frequency)) * scene.fixture.air**0.5 / c
    p = max(round(d / np.pi * math.sqrt(max(middle**2 - (np.pi / a) ** 2, 0))), 1)
    empty = math.hypot(np.pi / a, p * np.pi / d) + 0j
    if step.magnetic(scene.sequence):
        return empty, _sheet(a, d, area / section.size("height"))
    z = d / p * (p // 2 + 0.5)

    def walls(k: complex) -> complex:
        gamma = np.sqrt((_GUIDE_MODES * np.pi / a) ** 2 - k**2)
        modes = 2 / (a * gamma * (1 / tanh(gamma * z) + 1 / tanh(gamma * (d - z))))
        regular = np.sum(modes - 1 / (_GUIDE_MODES * np.pi))
        return complex(1 / (regular + (cmath.log(k * a / np.pi) + np.euler_gamma) / (2 * np.pi)))

    return empty, _rod(area, walls, hole, section.size("height"))


def _rod(area: float, walls: Callable[[complex], complex], hole: float, height: float) -> Equation:
    """Around the rod the field is J0 - w·Y0/4, and ``walls`` gives the w that the cavity allows."""
    radius = math.sqrt(area / math.pi)

    def equation(k: complex, eps: complex, mu: complex) -> complex:
        inside = _bessels(k * radius * cmath.sqrt(eps * mu))
        slope = cmath.sqrt(eps / mu) * inside[1] / inside[0]
        if hole:
            slope = _slope_in_holes(k, eps, radius, hole, height)
        j0, j1, y0, y1 = _bessels(k * (hole or radius))
        return walls(k) - 4 * (slope * j0 - j1) / (slope * y0 - y1)

    return equation


def _slope_in_holes(k: complex, eps: complex, rod: float, hole: float, height: float) -> complex:
    """-(dE/dρ)/kE of the field that is even along the axis, at the radius of the holes."""
    inner, outer, overlap = _axial_modes(hole, height)
    # Each mode's H over its E: in the rod, and then through the air round it.
    solid, air, beyond = (
        np.sqrt(b**2 - n * k**2 + 0j) for b, n in ((inner, eps), (inner, 1), (outer, 1))
    )
    at_rod = eps * ive(1, solid * rod) / (solid * ive(0, solid * rod)) * air
    near, far = air * rod, air * hole
    share = (ive(1, near) - at_rod * ive(0, near)) / (kve(1, near) + at_rod * kve(0, near))
    share *= np.exp((near - far).real + near - far)
    inside = (ive(1, far) - share * kve(1, far)) / (ive(0, far) + share * kve(0, far)) / air
    outside = kve(1, beyond * hole) / (beyond * kve(0, beyond * hole))
    both = overlap.T @ (inside[:, None] * overlap) + np.diag(np.where(outer > 0, outside, 0))
    return complex(k * (both[0, 0] - both[0, 1:] @ np.linalg.solve(both[1:, 1:], both[1:, 0])))


@lru_cache(maxsize=4)
def _axial_modes(hole: float, height: float) -> tuple[Real, Real, Real]:
    """The wavenumbers along the tubes and between the walls, and the overlap of their modes."""
    whole = height + 2 * _TUBE * hole
    inner = np.arange(_TUBE_MODES) * 2 * np.pi / whole
    outer = np.arange(_HOLE_MODES) * 2 * np.pi / height
    overlap = sum(np.sinc((inner[:, None] + way * outer) * height / (2 * np.pi)) for way in (1, -1))
    norms = np.outer(np.where(inner == 0, 2, 1), np.where(outer == 0, 2, 1))
    return inner, outer, overlap * np.sqrt(height / whole / norms)


def _sheet(a: float, d: float, thickness: float) -> Equation:
    def equation(k: complex, eps: complex, mu: complex) -> complex:
        outside, inside = (cmath.sqrt(k**2 * n - (math.pi / a) ** 2) for n in (1, eps * mu))
        sheet = mu * cmath.tan(inside * thickness) / inside
        return sheet + cmath.tan(outside * (d - thickness)) / outside

    return equation
