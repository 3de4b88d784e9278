"""The sample holder."""

from benchctl.arrays import Complex
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material
from benchctl.simulator.scene import Scene, chain
from benchctl.spec.plan import Holder
from benchctl.spec.sequence import Sequence

_OFF_CENTRE = 0.3
"""The share of the spare length that lies before a sample whose position is not stated."""


@DEVICES.register(Holder)
def holder(device: Holder, scene: Scene) -> Complex:
    sequence, stated = scene.sequence, scene.fixture.holder
    name = device.sample or next(n for step in sequence.steps for n in step.simulated_samples())
    thickness = _thickness(sequence, name)
    length = stated.value if stated else thickness
    if device.sample is None:
        return scene.line(length)
    before, told = sequence.simulate.samples[name].offset, sequence.samples[name].offset
    if before is None:
        before = told.value if told else _OFF_CENTRE * (length - thickness)
    slab = scene.filled(thickness, *true_material(sequence, name, scene.frequency))
    return chain(scene.line(before), slab, scene.line(length - thickness - before))


def _thickness(sequence: Sequence, name: str) -> float:
    nominal = sequence.samples[name].thickness
    return sequence.simulate.samples[name].thickness or (nominal.value if nominal else 0.0)
