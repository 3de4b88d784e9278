"""Everything behind the simulated receivers: test set, cables, joints, noise, drift and time."""

import time
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, Real, from_decibels, traces, two_port
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.materials import at_temperature
from benchctl.simulator.oven import Oven
from benchctl.simulator.scene import Scene, chain
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.kit import KitStandard
from benchctl.spec.plan import Device, Thru
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sequence import Sequence

NOISE_AT_100_HZ = from_decibels(-88.5)
"""RMS, relative to a thru, at the analyser's preset power."""
HANDLING_TIME = 20.0
"""Seconds that an operator takes over one connection."""
_HORN_TO_LENS = (0.18, 0.187)
_LENS_TO_CENTRE = (0.24, 0.229)
"""Path lengths in metres on each side, which are never quite equal."""


@dataclass(frozen=True)
class Stimulus:
    frequency: Real
    if_bandwidth: float
    power: float
    """In dB above the analyser's preset power."""
    averages: int
    corrected: bool


@dataclass(frozen=True)
class Reading:
    s: Complex
    forward: Complex
    reverse: Complex


class SimulatedBench:
    """Its clock moves only when something takes time, so a dry run never waits."""

    def __init__(self, sequence: Sequence | None = None, seed: int = 1, noise: bool = True) -> None:
        self._sequence, self._seed, self._noisy = sequence, seed, noise
        self._scatter = sequence.repeatability if sequence else Repeatability()
        self._in_free_space = sequence is not None and sequence.in_free_space
        self._random = np.random.default_rng([seed, 0])
        self._began, self.elapsed = time.time(), 0.0
        self._drift = self._draw((2, 2))
        self._joints = np.zeros((2, 3))
        self.device: Device = Thru()
        self.antenna = 0.0
        """How far behind its measuring position port 2's antenna is."""
        self.oven: Oven | None = None

    def follow(self, sequence: Sequence) -> None:
        """The same sequence, with more samples."""
        self._sequence = sequence

    def now(self) -> float:
        return self._began + self.elapsed

    def sleep(self, seconds: float) -> None:
        self.elapsed += seconds

    def connect(self, device: Device, by_hand: bool = True) -> None:
        self.device = device
        if by_hand:
            joints = self._draw((2, 3))
            self._joints = np.zeros_like(joints) if self._in_free_space else joints
            self.sleep(HANDLING_TIME)

    def measure(self, stimulus: Stimulus) -> Reading:
        frequency = stimulus.frequency
        sequence = self._sequence
        if sequence and self.oven:
            sequence = at_temperature(sequence, self.oven.temperatures()[1])
        scene = Scene(sequence, frequency)
        left, right = (self._joint(port, scene) for port in (0, 1))
        if self._in_free_space and self._sees_the_antennas(stimulus):
            left, right = chain(beam_path(scene, 0), left), chain(beam_path(scene, 1), right)
        if self.antenna:
            right = chain(right, scene.line(self.antenna))
        s = chain(left, DEVICES[type(self.device)](self.device, scene), right[:, ::-1, ::-1])
        test_set = _TestSet(self._seed, frequency)
        level = NOISE_AT_100_HZ * (stimulus.if_bandwidth / 100 / stimulus.averages) ** 0.5
        level *= from_decibels(-stimulus.power)
        raw = test_set.measure(s)
        # A switch term is a ratio to the transmitted wave, and is only as clean as that is strong.
        weakness = 1 / np.maximum(np.abs(s[:, 1, 0]), level)
        forward, reverse = (
            term + self._noise(term.shape, level) * weakness for term in test_set.switch_terms
        )
        noise = self._noise(s.shape, level)
        return Reading(
            s + noise if stimulus.corrected else raw + noise * test_set.tracking, forward, reverse
        )

    def _sees_the_antennas(self, stimulus: Stimulus) -> bool:
        """The analyser's own calibration takes them out, unless it is only a first tier."""
        steps = self._sequence.steps if self._sequence else []
        if not any(isinstance(step, Calibrate) and step.on_top for step in steps):
            return not stimulus.corrected
        return not isinstance(self.device, KitStandard)

    def _draw(self, shape: tuple[int, ...]) -> Real:
        return self._random.standard_normal(shape) if self._noisy else np.zeros(shape)

    def _noise(self, shape: tuple[int, ...], level: float) -> Complex:
        noise: Complex = (self._draw(shape) + 1j * self._draw(shape)) * level / 2**0.5
        return noise

    def _joint(self, port: int, scene: Scene) -> Complex:
        """A flange or connector that is never quite the same, behind a cable that drifts."""
        size, rise = self._scatter, scene.frequency / scene.frequency.max()
        step, stretch, loss = self._joints[port]
        phase, gain = self._drift[port] * self.elapsed / 3600
        susceptance = 2j * step * from_decibels(size.reflection) * rise
        one_way = scene.line(stretch * size.length)[:, 1, 0]
        one_way = one_way * np.exp(-1j * np.radians(phase * size.phase_drift) * rise)
        one_way *= from_decibels(loss * size.loss + gain * size.gain_drift)
        back, through = -susceptance / (2 + susceptance), 2 / (2 + susceptance) * one_way
        return two_port(back * one_way**2, through, through, back)


class _TestSet:
    """Unequal error boxes and switch terms: smooth functions of frequency, fixed by the seed."""

    def __init__(self, seed: int, frequency: Real) -> None:
        self._random, self._frequency = np.random.default_rng([seed, 1]), frequency
        self._left, self._right = self._box(), self._box()[:, ::-1, ::-1]
        self.switch_terms = self._echo(0.12), self._echo(0.09)

    @property
    def tracking(self) -> Real:
        """The size of each raw parameter when the device's is 1."""
        _, into1, from1, _ = traces(self._left)
        _, from2, into2, _ = traces(self._right)
        return np.abs(two_port(into1 * from1, into1 * from2, into2 * from1, into2 * from2))

    def measure(self, s: Complex) -> Complex:
        s11, s21, s12, s22 = traces(chain(self._left, s, self._right))
        forward, reverse = self.switch_terms
        b2, b1 = s21 / (1 - s22 * forward), s12 / (1 - s11 * reverse)
        return two_port(s11 + s12 * forward * b2, b2, b1, s22 + s21 * reverse * b1)

    def _delayed(self, shortest: float, longest: float) -> Complex:
        delay, phase = self._random.uniform(shortest, longest), self._random.uniform(0, 2 * np.pi)
        wave: Complex = np.exp(1j * (phase - 2 * np.pi * self._frequency * delay))
        return wave

    def _echo(self, size: float) -> Complex:
        echo: Complex = size * (
            0.7 * self._delayed(0.1e-9, 0.6e-9) + 0.3 * self._delayed(1e-9, 2e-9)
        )
        return echo

    def _box(self) -> Complex:
        cable = self._delayed(2e-9, 4e-9) * np.exp(-0.05 * np.sqrt(self._frequency / 1e9))
        out, back = (self._random.uniform(0.7, 1.0) * self._delayed(0, 0.2e-9) for _ in range(2))
        return two_port(self._echo(0.05), out * cable, back * cable, self._echo(0.12))


def beam_path(scene: Scene, port: int) -> Complex:
    """From the waveguide flange of ``port`` (0 or 1) to the centre plane."""
    bench = scene.sequence.simulate.free_space
    rise = (scene.frequency - scene.frequency[0]) / scene.frequency[-1]
    spill = from_decibels(-bench.path_loss / 2) * (1.01 - 0.06 * rise)
    return chain(
        _partial_mirror(from_decibels(bench.horn), np.ones(len(rise))),
        scene.line(_HORN_TO_LENS[port]),
        _partial_mirror(from_decibels(bench.lens), np.minimum(spill, 1)),
        scene.line(_LENS_TO_CENTRE[port]),
    )


def _partial_mirror(reflection: float, efficiency: Complex) -> Complex:
    through = (1 - reflection**2) ** 0.5 * efficiency
    return two_port(reflection + 0 * through, through, through, -reflection + 0 * through)
