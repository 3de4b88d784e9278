"""Ideal lines and reflects."""

from benchctl.arrays import Complex
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.scene import Scene, chain, terminations
from benchctl.spec.plan import Holder, Reflect, Thru
from benchctl.spec.steps.measure import ClosedHolder, ShortedEmptyHolder


@DEVICES.register(Thru)
def thru(device: Thru, scene: Scene) -> Complex:
    return scene.line(device.length)


@DEVICES.register(Reflect)
def reflect(device: Reflect, scene: Scene) -> Complex:
    value = (1 if device.kind == "open" else -1) * scene.line(2 * device.offset)[:, 1, 0]
    return terminations(value, value)


@DEVICES.register(ClosedHolder)
def closed_holder(device: ClosedHolder, scene: Scene) -> Complex:
    return reflect(Reflect(), scene)


@DEVICES.register(ShortedEmptyHolder)
def shorted_empty_holder(device: ShortedEmptyHolder, scene: Scene) -> Complex:
    return chain(DEVICES[Holder](Holder(None), scene), reflect(Reflect(), scene))
