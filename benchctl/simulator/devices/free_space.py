"""What stands in a beam: the plate, the absorber, and components."""

import numpy as np
from skrf.constants import c

from benchctl.arrays import Complex, from_decibels, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.devices.holder import holder
from benchctl.simulator.scene import Scene, terminations
from benchctl.spec.calibrations.free_space import Absorber, Plate
from benchctl.spec.plan import Holder
from benchctl.spec.steps.component import Part

_SCATTERERS = 24


@DEVICES.register(Plate)
def plate(device: Plate, scene: Scene) -> Complex:
    front, back = (scene.line(2 * side * device.offset - device.thickness) for side in (1, -1))
    return terminations(-front[:, 1, 0], -back[:, 1, 0])


@DEVICES.register(Absorber)
def absorber(device: Absorber, scene: Scene) -> Complex:
    simulate = scene.sequence.simulate
    bench = simulate.free_space
    ideal = not simulate.noise if bench.ideal is None else bench.ideal
    size = 0.0 if ideal else from_decibels(bench.absorber)
    return terminations(*(size * _speckle(scene, port, bench.absorber_depth) for port in (0, 1)))


def _speckle(scene: Scene, side: int, depth: float) -> Complex:
    """Many small echoes from throughout a depth, with an expected RMS of 1."""
    random = np.random.default_rng([scene.sequence.simulate.seed, 2, side])
    sizes = random.standard_normal(2 * _SCATTERERS).view(complex) / (2 * _SCATTERERS) ** 0.5
    delays = random.uniform(-depth, depth, _SCATTERERS) / c
    echoes: Complex = np.exp(-2j * np.pi * np.outer(scene.frequency, delays)) @ sizes
    return echoes


@DEVICES.register(Part)
def part(device: Part, scene: Scene) -> Complex:
    truth = scene.sequence.simulate.free_space.components.get(device.name)
    if truth is None:
        return holder(Holder(device.name), scene)
    if truth.kind == "absorber":
        size = from_decibels(truth.reflection)
        tips, base = (scene.line(2 * depth)[:, 1, 0] for depth in (0.0, 12e-3))
        return terminations(size * (0.75 * tips + 0.25 * base), -np.ones_like(tips))
    # A grid passes the field across its wires, and is a shunt inductance to the field along them.
    leak = 1j * from_decibels(-truth.isolation) * scene.frequency / scene.frequency[-1]
    along, across = leak / (1 + leak), from_decibels(-truth.insertion_loss)
    share = np.cos(np.radians(device.angle)) ** 2
    through = share * along + (1 - share) * across
    return two_port(through - 1, through, through, through - 1)
