"""A test board: a launch and a trace on each side of the device."""

import warnings
import zlib

import numpy as np
from skrf.constants import c
from skrf.media import CPW, MLine

from benchctl.arrays import Complex, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import true_material, wideband
from benchctl.simulator.scene import Scene, chain, section
from benchctl.spec.board import BoardSection
from benchctl.spec.steps.airlines import BoardLine
from benchctl.spec.steps.deembed import Board

_PORTS = 50.0
_DEVICE_LENGTH = 10e-3
_CONNECTOR_SCATTER = 0.05e-3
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


def _launch(scene: Scene) -> Complex:
    pad = 1j * scene.sequence.simulate.board.launch * scene.frequency / scene.frequency.max()
    back, through = -pad / (1 + pad), 1 / (1 + pad)
    return chain(_line(scene, 5e-3, 1.0, _PORTS), two_port(back, through, through, back))


@DEVICES.register(Board)
def board(device: Board, scene: Scene) -> Complex:
    spec = scene.sequence.simulate.board
    impedance = (device.sample and spec.device_board_impedance) or spec.impedance
    half = chain(_launch(scene), _line(scene, spec.length, _laminate(scene), impedance))
    middle = [bare_device(device.sample, scene)] if device.sample else []
    return chain(half, *middle, half[:, ::-1, ::-1])


@DEVICES.register(BoardLine)
def board_line(device: BoardLine, scene: Scene) -> Complex:
    """In a noisy run, its connectors sit a little further in or out."""
    simulate = scene.sequence.simulate
    eps = true_material(scene.sequence, device.sample, scene.frequency)[0]
    gamma = 2j * np.pi * scene.frequency * np.sqrt(eps) / c
    if device.section:
        gamma = _on_a_board(device.section, eps, scene)
    random = np.random.default_rng([simulate.seed, 7, zlib.crc32(repr(device.length).encode())])
    length = device.length + 2 * _LEAD + random.normal(0, _CONNECTOR_SCATTER) * simulate.noise
    trace = section(gamma * length, np.full(len(gamma), simulate.board.impedance / _PORTS))
    return chain(_launch(scene), trace, _launch(scene)[:, ::-1, ::-1])


def _on_a_board(line: BoardSection, eps: Complex, scene: Scene) -> Complex:
    """γ, with copper of 1 µm roughness where scikit-rf allows for that."""
    sizes = {"w": line.width.value, "h": line.height.value, "t": line.thickness.value}
    given = {"ep_r": eps.real, "tand": -eps.imag / eps.real, "diel": "frequencyinvariant", **sizes}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if line.gap:
            medium = CPW(
                scene.grid, s=line.gap.value, has_metal_backside=line.kind != "coplanar", **given
            )
        else:
            medium = MLine(scene.grid, rough=1e-6, **given)
    gamma: Complex = medium.gamma + 1j * medium.alpha_conductor
    if line.kind == "stripline":  # with the copper's loss of a microstrip of its sizes
        gamma = 2j * np.pi * scene.frequency * np.sqrt(eps) / c + (1 + 1j) * medium.alpha_conductor
    return gamma
