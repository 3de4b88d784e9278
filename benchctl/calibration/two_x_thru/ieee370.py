"""IEEE 370's two splits of a 2X-thru, on any sweep that reaches nearly to DC.

As published they suit a fixture that reflects little. ``refined`` adds two steps for the rest:
the echoes fade out above the sweep, and the impedance correction is left to find only the
difference between the fixture and the thru. The tests hold both splits to scikit-rf's.
"""

from collections.abc import Iterable

import numpy as np

from benchctl.arrays import Complex, Real, power, traces, two_port
from benchctl.calibration.two_x_thru.low_pass import from_harmonic, harmonic_grid, to_harmonic
from benchctl.errors import InputError
from benchctl.physics.networks import cascade, deembed, flip, matched_line, undo
from benchctl.physics.sweeps import group_delay, impedance_step, lag, renormalised

Pair = tuple[Complex, Complex]
"""The halves at port 1 and port 2, in the order of the signal."""
_NEPER = 8.686
"""In dB, as the standard rounds it."""
_SILENT_UNTIL = -1.5e-9
"""Nothing has come back this long before the step, which is what settles the DC value."""


class Reflectometer:
    """Time runs over one period, in 2·n samples, and the step is sent at sample n.

    One sample of the step response is linear in the spectrum, so it is a dot product, not an FFT.
    """

    def __init__(self, grid: Real) -> None:
        self.count = count = len(grid)
        period = np.linspace(-0.5, 0.5, 2 * count + 1) / grid[0]
        silent = int(np.argmin(np.abs(period - _SILENT_UNTIL)))
        x = 2 * grid / grid[-1]
        receiver = 1 / (1 - 3.414214 * x**2 + x**4 + 2.613126j * (x - x**3))  # a Butterworth filter
        self._to_dc = -self._weights(silent) * receiver * 2 * count / (silent + 1)
        self._to_first = self._weights(count) + self._to_dc * (count + 1) / (2 * count)

    def _weights(self, sample: int) -> Complex:
        """Of each frequency in the sum of the impulse response up to and including ``sample``."""
        gate = np.fft.ifftshift(np.arange(2 * self.count) <= sample)
        weights: Complex = np.fft.rfft(gate)[1:].conj() / self.count
        weights[-1] /= 2
        return weights

    def impulse(self, reflection: Complex) -> Real:
        dc = (self._to_dc * reflection).real.sum()
        return np.fft.fftshift(np.fft.irfft(np.append(dc, reflection)))

    def before(self, reflection: Complex, sample: int) -> Complex:
        """The spectrum of the echoes that come back before ``sample``."""
        impulse = self.impulse(reflection)
        impulse[sample:] = 0
        return np.fft.rfft(np.fft.ifftshift(impulse))[1:]

    def first_step(self, reflection: Complex) -> float:
        """The step response at the moment that the step is sent: Γ of the nearest piece of line."""
        return float(np.einsum("i,i", self._to_first, reflection).real)

    def arrival(self, through: Complex) -> int:
        """How many samples after the step a transmission peaks."""
        from scipy.interpolate import CubicSpline

        low = through.real[:9]
        steps = np.arange(1, len(low) + 1)
        dc = CubicSpline(np.append(-steps[::-1], steps), np.append(low[::-1], low))(0)
        return int(np.argmax(np.fft.fftshift(np.fft.irfft(np.append(dc, through))))) - self.count


class NotALineError(InputError):
    def __init__(self, *_: object) -> None:
        super().__init__(
            "the step response is not that of a passive line, so the fixture cannot be split. "
            "The data must be calibrated, and the fixture must pass DC: no blocking capacitor"
        )


@np.errstate(all="ignore")
def gated(
    frequency: Real, thru: Complex, z0: float, delay: float, refined: bool
) -> tuple[Pair, float]:
    """The non-impedance-corrected (NZC) split, and the line's impedance in ohms at the split.

    In that impedance, the outer reflections A11 and B22 are the thru's, gated at its middle. Then

        A22 = (S22 - B22)/S12,    B11 = (S11 - A11)/S21,    A21 = √(S21·(1 - A22·B11))
    """
    grid = harmonic_grid(frequency, delay, refined)
    s, tdr = to_harmonic(frequency, thru, grid, delay), Reflectometer(grid)
    middle = tdr.count + tdr.arrival(s[:, 1, 0])
    step = np.cumsum(tdr.impulse(s[:, 0, 0]))[[middle - 1, middle]]
    line = float(np.mean(z0 * (1 + step) / (1 - step)))
    if not 0 < line < np.inf:
        raise NotALineError
    s = renormalised(s, z0, line)
    outer1, outer2 = _measured(grid, (tdr.before(s[:, k, k], middle) for k in (0, 1)), frequency)
    s11, s21, s12, s22 = traces(renormalised(thru, z0, line))
    inner1, inner2 = (s22 - outer2) / s12, (s11 - outer1) / s21
    first, second = (_continuous_root(through * (1 - inner1 * inner2)) for through in (s21, s12))
    sides = two_port(outer1, first, first, inner1), two_port(inner2, second, second, outer2)
    left, right = (renormalised(side, line, z0) for side in sides)
    if not np.isfinite([left, right]).all():
        raise NotALineError
    return (left, right), line


def _continuous_root(square: Complex) -> Complex:
    root = np.sqrt(square)
    root[1:] *= np.cumprod(np.where((root[1:] * root[:-1].conj()).real < 0, -1, 1))
    return root


def _measured(grid: Real, sides: Iterable[Complex], frequency: Real) -> Pair:
    left, right = sides
    if not (np.isfinite(left).all() and np.isfinite(right).all()):
        raise NotALineError
    return from_harmonic(grid, left, frequency), from_harmonic(grid, right, frequency)


@np.errstate(all="ignore")
def peeled(
    frequency: Real, thru: Complex, whole: Complex, z0: float, delay: float, refined: bool = False
) -> Pair:
    """The impedance-corrected (ZC) split: the halves as they are around the device.

    Each half is rebuilt from lines one sample long, which have the thru's loss and delay and
    follow the TDR impedance of ``whole``. Each is taken off before the next is looked for.
    """
    longest = float(np.clip(group_delay(frequency, whole[:, 1, 0]), delay, 4 * delay))
    grid = harmonic_grid(frequency, longest, refined)
    thru, whole = (to_harmonic(frequency, s, grid, t) for s, t in ((thru, delay), (whole, longest)))
    tdr, share = Reflectometer(grid), grid / grid[-1]
    # A real response is real at the top of its spectrum, so each port is delayed until it is.
    turns = (np.arctan(np.tan(np.angle(whole[-1, k, k]))) for k in (0, 1))
    pads = [matched_line(np.exp(-0.5j * turn * share)) for turn in turns]
    thru, whole = (cascade(cascade(pads[0], s), pads[1]) for s in (thru, whole))
    count = tdr.arrival(thru[:, 1, 0]) + 1
    if count < 1:
        raise NotALineError
    loss = -10 * np.log10(power(thru[:, 1, 0]) / (1 - power(thru[:, 0, 0]))) / _NEPER
    sides = _peel(whole, tdr, np.exp(-(loss + 1j * lag(thru[:, 1, 0])) / (2 * count)), count)
    # Half of a launch's echo is spread to before the step, so one sample there is peeled too.
    sample = np.exp(-0.5j * np.pi * share)
    leads = _peel(whole * sample[:, None, None] ** 2, tdr, sample, 1)
    left, right = (
        cascade(cascade(cascade(undo(pad), matched_line(1 / sample)), lead), side)
        for pad, lead, side in zip(pads, leads, sides, strict=True)
    )
    return _measured(grid, (left, flip(right)), frequency)


def _peel(whole: Complex, tdr: Reflectometer, through: Complex, count: int) -> list[Complex]:
    """``count`` lines from each port, with port 1 of each chain outermost.

    A line with the step Γ at each end has T ∝ [[1, Γ], [Γ, 1]]·diag(t², 1)·[[1, -Γ], [-Γ, 1]]. With
    S11 = T12/T22 and S22 = -T21/T22, the scale of T does not matter, so ``whole`` may be opaque.
    """
    s11, s21, s12, s22 = traces(whole)
    rest = np.array([[s12 * s21 - s11 * s22, s11], [-s22, np.ones(len(s11))]])
    chains = np.zeros((2, 2, 2, len(s11)), dtype=complex)
    chains[:, 0, 0] = chains[:, 1, 1] = 1
    square, scales = through**2, np.ones(2)
    back = 1 / square
    for _ in range(count):
        steps = [tdr.first_step(wave / rest[1, 1]) for wave in (rest[0, 1], -rest[1, 0])]
        _through_line(rest[0], rest[1], steps[0], back)
        _through_line(rest[:, 0], rest[:, 1], -steps[1], back)
        for chain, step in zip(chains, steps, strict=True):
            _through_line(chain[:, 0], chain[:, 1], -step, square)
        scales *= 1 - np.square(steps)
    sides = []
    for ((_, t12), (t21, t22)), scale in zip(chains, scales, strict=True):
        across = scale * through**count / t22
        sides.append(two_port(t12 / t22, across, across, -t21 / t22))
    return sides


def _through_line(first: Complex, second: Complex, step: float, square: Complex) -> None:
    """In place, on two rows or two columns of T: into a line, along it, and out again."""
    forward = (first - step * second) * square
    second -= step * first
    np.add(forward, step * second, out=first)
    second += step * forward


def peeled_difference(
    frequency: Real, halves: Pair, whole: Complex, z0: float, line: float, delay: float
) -> Pair:
    """``halves`` corrected to the fixture around the device. ``line`` is their impedance.

    Each half is swapped for a matched line of its own length and loss, so that the only echoes
    left to peel are those by which the fixture differs from the thru.
    """
    step = impedance_step(z0, line, len(frequency))
    near, far = cascade(halves[0], step), cascade(flip(halves[1]), step)
    lines = [_matched(half) for half in (near, far)]
    plain = cascade(cascade(lines[0], deembed(near, whole, flip(far))), lines[1])
    first, second = peeled(frequency, cascade(*lines), plain, line, delay, refined=True)
    left, right = (
        cascade(cascade(cascade(half, undo(matched)), found), flip(step))
        for half, matched, found in zip((near, far), lines, (first, flip(second)), strict=True)
    )
    return left, flip(right)


def _matched(half: Complex) -> Complex:
    through = half[:, 1, 0] / np.sqrt(1 - np.minimum(np.abs(half[:, 0, 0]), 0.9) ** 2)
    return matched_line(through)
