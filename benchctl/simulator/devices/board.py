"""A test board: a launch and a trace on each side of the device."""

import numpy as np
from skrf.constants import c

from benchctl.arrays import Complex, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material, wideband
from benchctl.simulator.scene import Scene, chain, section
from benchctl.spec.steps.deembed import Board

_PORTS = 50.0
_DEVICE_LENGTH = 10e-3
_LEAD = 4e-3
"""Plain 50 Ω trace that belongs to the device, on each side of it."""


def _line(scene: Scene, length: float, eps: Complex | float, impedance: float) -> Complex:
    gamma = 2j * np.pi * scene.frequency * np.sqrt(eps) / c
    return section(gamma * length, np.full(len(gamma), impedance / _PORTS))


def _laminate(scene: Scene) -> Complex:
    spec = scene.sequence.simulate.board
    return wideband(spec.eps, spec.tan_delta, scene.frequency)


def bare_device(name: str, scene: Scene) -> Complex:
    """What de-embedding should give back."""
    simulate, stated = scene.sequence.simulate, scene.sequence.samples[name].thickness
    length = simulate.samples[name].thickness or (stated.value if stated else _DEVICE_LENGTH)
    eps = true_material(scene.sequence, name, scene.frequency)[0]
    lead = _line(scene, _LEAD, _laminate(scene), _PORTS)
    return chain(lead, _line(scene, length, eps, simulate.board.device_impedance), lead)


@DEVICES.register(Board)
def board(device: Board, scene: Scene) -> Complex:
    spec = scene.sequence.simulate.board
    impedance = (device.sample and spec.device_board_impedance) or spec.impedance
    pad = 1j * spec.launch * scene.frequency / scene.frequency.max()
    back, through = -pad / (1 + pad), 1 / (1 + pad)
    half = chain(
        _line(scene, 5e-3, 1.0, _PORTS),
        two_port(back, through, through, back),
        _line(scene, spec.length, _laminate(scene), impedance),
    )
    middle = [bare_device(device.sample, scene)] if device.sample else []
    return chain(half, *middle, half[:, ::-1, ::-1])
