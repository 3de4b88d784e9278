"""The sample holder."""

import numpy as np

from benchctl.arrays import Complex
from benchctl.errors import InputError
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.imperfect import block
from benchctl.simulator.scene import ObliqueScene, Scene, chain, terminations
from benchctl.spec.plan import Holder
from benchctl.spec.sample import Layer, Sample
from benchctl.spec.sequence import Sequence
from benchctl.spec.simulate.sample import Notch
from benchctl.spec.steps.backing import BackedHolder, BareBacking
from benchctl.spec.steps.measure import ShortedHolder

_OFF_CENTRE = 0.3
"""The share of the spare length that lies before a sample whose position is not stated."""
_BACKING = 3e-3, 7 - 1.5j, 1.4 - 0.6j
"""The thickness, ε and μ of the backing that is measured: a sheet of absorber on metal."""
_LOAD = 0.01, 0.02
"""The reflection that a matched load leaves, and its distance behind the holder."""


@DEVICES.register(Holder)
def holder(device: Holder, scene: Scene) -> Complex:
    if device.sample is not None:
        return _loaded(device.sample, scene, backed=False)
    first = next(name for step in scene.sequence.steps for name in step.simulated_samples())
    return scene.line(_lengths(first, scene)[1])


@DEVICES.register(ShortedHolder)
def shorted_holder(device: ShortedHolder, scene: Scene) -> Complex:
    short = -np.ones(len(scene.frequency), dtype=complex)
    return chain(_loaded(device.sample, scene, backed=True), terminations(short, short))


@DEVICES.register(BackedHolder)
def backed_holder(device: BackedHolder, scene: Scene) -> Complex:
    if device.backing == "measured":
        end = bare_backing(BareBacking(), scene)
    else:
        left = _LOAD[0] * scene.sequence.simulate.noise * scene.line(2 * _LOAD[1])[:, 1, 0]
        end = terminations(left, left)
    return chain(_loaded(device.sample, scene, backed=True), end)


@DEVICES.register(BareBacking)
def bare_backing(device: BareBacking, scene: Scene) -> Complex:
    short = -np.ones(len(scene.frequency), dtype=complex)
    return chain(scene.filled(*_BACKING), terminations(short, short))


def solve_ahead(sequence: Sequence) -> None:
    """Solve for each sample now, so that no refusal or long wait comes in mid-sweep."""
    devices = (task.capture.device for task in sequence.captures())
    holders = (one for one in devices if isinstance(one, Holder | ShortedHolder | BackedHolder))
    names = dict.fromkeys(one.sample for one in holders if one.sample is not None)
    if not names or (frequency := sequence.sweep.frequencies()) is None:
        return
    scene = Scene(sequence, frequency)
    for name in names:
        try:
            block(name, _lengths(name, scene)[0], scene)
        except InputError as error:
            raise InputError(f"simulate.samples.{name}: {error}") from error


def _lengths(name: str, scene: Scene) -> tuple[float, float]:
    """The sample's true thickness, and the true distance between the planes."""
    sequence, stated = scene.sequence, scene.fixture.holder
    sample, truth = sequence.samples.get(name, Sample()), sequence.simulate.samples[name]
    nominal = sample.thickness.value if sample.thickness else 0.0
    thickness = truth.thickness or nominal
    if truth.holder is not None:
        return thickness, truth.holder
    if sequence.in_free_space and stated is None:
        centred = any(hasattr(step, "plate") for step in sequence.steps)
        return thickness, 0.0 if centred else thickness + sample.layers
    if stated is None or abs(stated.value - nominal - sample.layers) < 1e-9:  # it fills the holder
        return thickness, thickness + sample.layers
    return thickness, stated.value


def _loaded(name: str, scene: Scene, backed: bool) -> Complex:
    sequence = scene.sequence
    sample, truth = sequence.samples.get(name, Sample()), sequence.simulate.samples[name]
    if sample.angle:
        scene = ObliqueScene(scene, sample.angle, sample.te_or_tm)
    thickness, length = _lengths(name, scene)
    spare = length - thickness - sample.layers
    if truth.offset is not None:
        before = truth.offset
    elif sample.offset is not None:
        before = sample.offset.value
    elif length == 0 and not backed:
        before = spare / 2 + sequence.simulate.free_space.misplacement
    else:
        before = spare if backed else _OFF_CENTRE * spare
    return chain(
        scene.line(before),
        *(_layer(layer, scene) for layer in sample.front),
        block(name, thickness, scene),
        *(_notch(notch, scene) for notch in truth.notches),
        *(_layer(layer, scene) for layer in sample.back),
        scene.line(spare - before),
    )


def _layer(layer: Layer, scene: Scene) -> Complex:
    return scene.filled(layer.thickness.value, layer.eps * (1 - 1j * layer.tan_delta))


def _notch(notch: Notch, scene: Scene) -> Complex:
    """A trapped mode, coupled weakly enough to act as a series resonator across the line."""
    detuning = scene.frequency / notch.frequency - notch.frequency / scene.frequency
    admittance = notch.depth / (1 + 1j * notch.q * detuning)
    s: Complex = (np.array([[0, 2], [2, 0]]) - admittance[:, None, None] * np.eye(2)) / (
        2 + admittance[:, None, None]
    )
    return s
