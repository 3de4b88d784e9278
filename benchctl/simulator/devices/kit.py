"""A calibration kit's standards, which are exactly what their definitions say."""

import numpy as np
from skrf.media import DefinedGammaZ0, DistributedCircuit

from benchctl.arrays import Complex, Real
from benchctl.files.reading import parse
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.scene import Scene, terminations
from benchctl.spec.kit import Definition, Kind, KitStandard


@DEVICES.register(KitStandard)
def kit_standard(device: KitStandard, scene: Scene) -> Complex:
    networks = [_network(device.kind, definition, scene) for definition in device.definitions]
    if device.kind == "thru":
        return networks[0]
    return terminations(networks[0][:, 0, 0], networks[1][:, 0, 0])


def _network(kind: Kind, definition: Definition, scene: Scene) -> Complex:
    if definition.content is not None:
        from scipy.interpolate import CubicSpline  # slow to load, and most dry runs need none

        data = parse(definition.content, str(definition.file))
        return np.asarray(CubicSpline(data.frequency, data.s)(scene.frequency))
    ideal, gigahertz = DefinedGammaZ0(scene.grid, z0=50), scene.frequency / 1e9
    network = ideal.thru()
    if delay := definition.delay:
        # One metre of a line whose totals are the offset's, with the skin effect's R and L.
        skin = definition.loss * 1e9 * delay * np.sqrt(gigahertz)
        inductance = delay * definition.z0 + skin / scene.grid.w
        line = DistributedCircuit(
            scene.grid, z0_port=50, R=skin, L=inductance, C=delay / definition.z0, G=0
        )
        network = line.line(1, "m")
    if kind == "open":
        farads = _polynomial(definition.c, (1e-15, 1e-27, 1e-36, 1e-45), scene)
        network = network ** ideal.shunt_capacitor(farads) ** ideal.open()
    elif kind == "short":
        henries = _polynomial(definition.l, (1e-12, 1e-24, 1e-33, 1e-42), scene)
        network = network ** ideal.inductor(henries) ** ideal.short()
    elif kind == "load":
        network = network ** ideal.resistor(definition.r) ** ideal.short()
    return np.asarray(network.s)


def _polynomial(values: list[float], units: tuple[float, ...], scene: Scene) -> Real:
    total = np.zeros(len(scene.frequency))
    for power, value in enumerate(values):
        total += value * units[power] * scene.frequency**power
    return total
