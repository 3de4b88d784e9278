"""Ideal lines and reflects."""

from benchctl.arrays import Complex
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.scene import Scene, terminations
from benchctl.spec.plan import Reflect, Thru


@DEVICES.register(Thru)
def thru(device: Thru, scene: Scene) -> Complex:
    return scene.line(device.length)


@DEVICES.register(Reflect)
def reflect(device: Reflect, scene: Scene) -> Complex:
    value = (1 if device.kind == "open" else -1) * scene.line(2 * device.offset)[:, 1, 0]
    return terminations(value, value)
