"""Sorting the measurements into pairs of like lines, whatever order they were given in."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Index, Mask, Real, is_measured, rms, spread
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics.noise import local_scatter, trace_noise
from benchctl.physics.sweeps import lag, turns_at_dc
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.techniques.airline import line_pair
from benchctl.uncertainty.draws import Draw

_FEWEST_POINTS = 3
_LEAST_PHASE = 0.01
"""In radians at the top of the band. Lines that differ by less are one line."""
_SMOOTHER = 4
"""How much smoother another pairing must be before it replaces the one that was given."""
_SMOOTH = 1e-3
_HALF_WAVE = np.radians(10)
_DEPARTURE, _ABRUPT = 0.1, 5
"""The top of a band is spoilt if γΔl leaves its curve there by so much, and the whole band is then
so many times as rough as the rest."""
_ROLES = ("empty short", "empty long", "filled short", "filled long")


@dataclass(frozen=True, eq=False)
class Pair:
    short: Corrected
    long: Corrected
    among: Mask | bool = True
    """The points that are clear in the other pairs of its set."""

    @classmethod
    def of(cls, short: Corrected, long: Corrected) -> "Pair":
        """A raw trace is rough with the analyser's tracking, which looks like noise. The two lines
        share that, so their noise is no more than the scatter of γΔl allows."""
        scatter = local_scatter(cls(short, long)._unwrapped)

        def bounded(line: Corrected) -> Corrected:
            most = 2**0.5 * scatter * np.abs(line.s[:, 1, 0])
            return replace(line, known_noise=np.fmin(line.noise, most[:, None, None]))

        return cls(bounded(short), bounded(long)) if scatter.any() else cls(short, long)

    @cached_property
    def _unwrapped(self) -> Complex:
        """γΔl, but for a number of whole turns."""
        through = line_pair.extra_transmission(self.short.s, self.long.s)
        length: Complex = -np.log(np.abs(through)) + 1j * lag(through)
        return length

    @cached_property
    def _noise(self) -> Real:
        """As a share of the transmission, in the line that is the worse for it."""
        lines = (self.short, self.long)
        worse: Real = np.max([one.noise[:, 1, 0] / np.abs(one.s[:, 1, 0]) for one in lines], axis=0)
        return worse

    @property
    def faint(self) -> Mask:
        """Where a line's transmission is within 20 dB of the noise."""
        return self._noise > 0.1

    @cached_property
    def spoilt(self) -> Mask:
        """The top of the band, from where another mode or a launch's resonance takes over."""
        frequency, heard = self.short.frequency, np.flatnonzero(~self.faint)
        heard = heard[spread(len(heard), 400)]

        def misses(at: Index) -> Real:
            length = self._unwrapped[at]
            miss: Real = np.abs(length - line_pair.smoothed(frequency[at], length))
            return miss

        for count in range(len(heard), max(len(heard) // 3, 23), -(len(heard) // 50 + 1)):
            kept, miss = heard[:count], misses(heard[:count])
            if np.all((miss < _DEPARTURE + 3 * self._noise[kept])[-count // 10 :]):
                abrupt = rms(misses(heard)) > _ABRUPT * rms(miss)
                above: Mask = (frequency > frequency[kept[-1]]) & ~self.faint & abrupt
                return above
        return np.zeros(len(frequency), dtype=bool)

    @cached_property
    def clear(self) -> Mask:
        """The points by which the pair is judged."""
        clear = ~self.faint & ~self.spoilt & self.among
        return clear if clear.sum() >= _FEWEST_POINTS else np.ones_like(clear)

    @property
    def near_half_wave(self) -> Mask:
        phase = self.length.imag
        near: Mask = (np.abs(np.sin(phase)) < np.sin(_HALF_WAVE)) & (phase > np.pi / 2)
        return near

    def ripples_beyond(self, allowed: float) -> bool:
        """True if the ripple is more than ``allowed``, and more than trace noise can make it."""
        return self.ripple > max(allowed, 3 * float(np.median(self._noise[self.clear])))

    @cached_property
    def length(self) -> Complex:
        """γΔl. A TEM line's phase points at zero at DC, which settles the count of whole turns."""
        turns = turns_at_dc(self.short.frequency[self.clear], self._unwrapped.imag[self.clear])
        return self._unwrapped - 2j * np.pi * round(turns)

    @property
    def phase(self) -> float:
        """The mean over the band, in radians, as the clear points put it."""
        frequency = self.short.frequency
        return float(
            self.length.imag[self.clear].mean() / frequency[self.clear].mean() * frequency.mean()
        )

    @property
    def turns_at_dc(self) -> float:
        return turns_at_dc(self.short.frequency[self.clear], self.length.imag[self.clear])

    @cached_property
    def ripple(self) -> float:
        return line_pair.ripple(self.short.frequency[self.clear], self.length[self.clear])

    @cached_property
    def _unexplained(self) -> float:
        """The ripple that is not trace noise: the mark of launches that are not quite alike."""
        noise = float(np.median(trace_noise(self.length[self.clear])))
        return float(np.sqrt(max(self.ripple**2 - noise**2, 0.0)))

    def drawn(self, draw: Draw) -> Complex:
        nominal = self.length[draw.index(self.short.frequency)]
        through = line_pair.extra_transmission(self.short.drawn(draw), self.long.drawn(draw))
        unlike = draw.noise("unlike launches", id(self), np.full(len(nominal), self._unexplained))
        return line_pair.nearest(through, nominal) + unlike

    def shortest_first(self) -> "Pair":
        return self if self.phase >= 0 else Pair(self.long, self.short)


def paired(lines: list[Corrected]) -> tuple[list[Pair], list[Finding]]:
    """The empty pair, if there are four lines, and the filled pair."""
    pairs = [Pair.of(*lines[first : first + 2]) for first in range(0, len(lines), 2)]
    if len(lines) == 4:
        a, b, c, d = lines
        rival = min([Pair.of(a, c), Pair.of(b, d)], [Pair.of(a, d), Pair.of(b, c)], key=_roughest)
        if _roughest(pairs) > max(_SMOOTHER * _roughest(rival), _SMOOTH) and not _alike(rival):
            pairs = rival
    if alike := _alike(pairs):
        raise InputError(
            f"'{alike.short.name}' and '{alike.long.name}' have the same electrical length: "
            "one line was measured twice"
        )
    pairs = sorted((pair.shortest_first() for pair in pairs), key=lambda pair: pair.phase)
    ordered = [line for pair in pairs for line in (pair.short, pair.long)]
    if all(one.s is other.s for one, other in zip(ordered, lines, strict=True)):
        return pairs, []
    roles = zip(ordered, _ROLES[-len(lines) :], strict=True)
    finding = Finding(
        Code.FILES_SWAPPED,
        "The measurements were in the wrong order, and have been sorted: "
        + ", ".join(f"'{line.name}' is the {role} line" for line, role in roles)
        + ".",
        "Check that this is what was measured.",
    )
    return pairs, [finding]


def _roughest(pairs: list[Pair]) -> float:
    return max(pair.ripple for pair in pairs)


def _alike(pairs: list[Pair]) -> Pair | None:
    return next((pair for pair in pairs if abs(pair.phase) < _LEAST_PHASE / 2), None)


def require_usable(lines: list[Corrected]) -> None:
    for line in lines:
        if len(line.frequency) < _FEWEST_POINTS:
            raise InputError(f"'{line.name}' has fewer than {_FEWEST_POINTS} points in the band")
        if not is_measured(line.s[:, [0, 1], [1, 0]]).all():
            raise InputError(f"'{line.name}' lacks S21 or S12; a line needs all four S-parameters")
