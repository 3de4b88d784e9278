"""Coaxial airlines with lossy conductors, a male end and a female end."""

import numpy as np
from skrf.media import Coaxial

from benchctl.arrays import Complex
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, chain, section
from benchctl.spec.fixture import Fixture
from benchctl.spec.steps.airlines import Airline

_PORTS = 50.0
_GOLD = 4e7
_PIN_GAP = (0.02, 0.6)
"""The male end: a length in outer diameters, where the pin is this share of the full diameter."""
_SOCKET = (0.68, 1.04)
"""The female end, whose fingers spread, and round which the sample is bored wider."""
_BORE = 1.12


@DEVICES.register(Airline)
def airline(device: Airline, scene: Scene) -> Complex:
    sequence, air = scene.sequence, scene.fixture.air
    size = (scene.fixture if scene.fixture.section.sized else Fixture(preset="2.92mm")).section
    inner, outer = _diameters(device, scene, size.size("inner"), size.size("outer"))
    eps = true_material(sequence, device.sample, scene.frequency)[0] if device.sample else air
    sigma = 1 / scene.fixture.resistivity if scene.fixture.wall else _GOLD

    def line(length: float, pin: float, gap: float = 0.0, outer_gap: float = 0.0) -> Complex:
        # The layers of air and sample are capacitors in series.
        whole, filled = np.log(outer / pin), np.log((outer - 2 * outer_gap) / (pin + 2 * gap))
        mean = whole / (filled / eps + (whole - filled) / air) + 0j
        medium = Coaxial(scene.grid, Dint=pin, Dout=outer, sigma=sigma, dielectric={"ep_r": mean})
        return section(medium.gamma * length, medium.z0_characteristic / _PORTS)

    sample = sequence.samples[device.sample] if device.sample else None
    gaps = [gap.value if gap else 0.0 for gap in (sample.gap, sample.outer_gap)] if sample else []
    scale = sequence.simulate.airlines.launches * size.size("outer")
    male, female = scale * _PIN_GAP[0], scale * _SOCKET[0]
    return chain(
        line(male, inner * _PIN_GAP[1], gap=inner * (1 - _PIN_GAP[1]) / 2),
        line(device.length - male - female, inner, *gaps),
        line(female, inner * _SOCKET[1], gap=inner * (_BORE - _SOCKET[1]) / 2),
    )


def _diameters(device: Airline, scene: Scene, inner: float, outer: float) -> tuple[float, float]:
    """The same for one line whether it is empty or filled."""
    simulate = scene.sequence.simulate
    stated = getattr(simulate.airlines, device.which)
    random = np.random.default_rng([simulate.seed, 5, device.which == "long"])
    errors = random.normal(0, simulate.airlines.tolerance * simulate.noise, 2)
    return stated.inner or inner + errors[0], stated.outer or outer + errors[1]
