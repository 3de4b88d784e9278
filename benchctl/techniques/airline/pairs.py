"""Sorting the measurements into pairs of like lines, whatever order they were given in."""

import itertools
from collections.abc import Sequence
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
from benchctl.units import show

_FEWEST_POINTS = 3
_LEAST_PHASE = 0.01
"""In radians at the top of the band. Lines that differ by less are one line."""
_SMOOTHER = 4
"""How much smoother another pairing or order must be before it replaces the one that was given."""
_SMOOTH, _QUIET = 1e-3, 5e-3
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
        # The steps of a logarithmic sweep pass half a turn, so the usual delay is taken off first.
        frequency = self.short.frequency
        usual = frequency * np.nanmedian(np.diff(lag(through)) / np.diff(frequency))
        phase = usual + lag(through * np.exp(1j * usual))
        length: Complex = -np.log(np.abs(through)) + 1j * phase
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
        frequency, strong = self.short.frequency, np.flatnonzero(~self.faint)
        strong = strong[spread(len(strong), 400)]

        def misses(at: Index) -> Real:
            length = self._unwrapped[at]
            miss: Real = np.abs(length - line_pair.smoothed(frequency[at], length))
            return miss

        for count in range(len(strong), max(len(strong) // 3, 23), -(len(strong) // 50 + 1)):
            kept, miss = strong[:count], misses(strong[:count])
            if np.all((miss < _DEPARTURE + 3 * self._noise[kept])[-count // 10 :]):
                abrupt = rms(misses(strong)) > _ABRUPT * rms(miss)
                above: Mask = (frequency > frequency[kept[-1]]) & ~self.faint & abrupt
                return above
        return np.zeros(len(frequency), dtype=bool)

    @cached_property
    def clear(self) -> Mask:
        """The points that are neither faint nor spoilt; all of them, if those are too few."""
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
    def off_course(self) -> float:
        """In turns, by how much the phase misses zero at DC. A loss of αΔl makes ε′ fall with
        frequency (Kramers and Kronig), which explains up to (2/π)·αΔl radians."""
        frequency, length = self.short.frequency[self.clear], self.length[self.clear]
        turns = turns_at_dc(frequency, length.imag)
        explained = float(np.median(length.real[: len(length) // 3 + 1])) / np.pi**2
        return max(-turns, turns - max(explained, 0.0))

    @cached_property
    def ripple(self) -> float:
        """The RMS by which γΔl departs from a smooth curve, with outliers ignored. The noisy top
        of a lossy line's band has less weight in that curve, or it would bend the rest."""
        frequency, length = self.short.frequency[self.clear], self.length[self.clear]
        weights = 1 / np.fmax(self._noise[self.clear], _QUIET)
        miss = np.abs(length - line_pair.smoothed(frequency, length, weights))
        return float(np.median(miss) / np.log(2) ** 0.5)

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
    """The empty pair and the filled pair."""
    a, b, c, d = lines
    pairs = [Pair.of(a, b), Pair.of(c, d)]
    rival = min([Pair.of(a, c), Pair.of(b, d)], [Pair.of(a, d), Pair.of(b, c)], key=_roughest)
    if _roughest(pairs) > max(_SMOOTHER * _roughest(rival), _SMOOTH) and not _alike(rival):
        pairs = rival
    _require_unlike(pairs)
    pairs = sorted((pair.shortest_first() for pair in pairs), key=lambda pair: pair.phase)
    ordered = [line for pair in pairs for line in (pair.short, pair.long)]
    return pairs, _if_sorted(lines, ordered, _ROLES)


def by_length(
    lines: list[Corrected], lengths: list[float]
) -> tuple[list[Corrected], list[Finding]]:
    """In the order of their delays, if that suits the rising ``lengths`` much better."""
    phases = np.array([0.0, *(Pair.of(lines[0], line).phase for line in lines[1:])])
    order = np.argsort(phases)
    _require_unlike([Pair.of(lines[a], lines[b]) for a, b in itertools.pairwise(order)])

    def miss(phases: Real) -> float:
        slope = max(np.polyfit(lengths, phases, 1)[0], 0.0)
        return float(np.std(phases - slope * np.array(lengths)))

    ordered = (
        [lines[at] for at in order] if _SMOOTHER * miss(phases[order]) < miss(phases) else lines
    )
    roles = ("short", "long") if len(lines) == 2 else [show(one, "m") for one in lengths]
    return ordered, _if_sorted(lines, ordered, roles)


def _if_sorted(
    given: list[Corrected], ordered: list[Corrected], roles: Sequence[str]
) -> list[Finding]:
    if all(one.s is other.s for one, other in zip(ordered, given, strict=True)):
        return []
    named = (f"'{one.name}' is the {role} line" for one, role in zip(ordered, roles, strict=True))
    message = f"The measurements were in the wrong order, and have been sorted: {', '.join(named)}."
    return [Finding(Code.FILES_SWAPPED, message, "Check that this is what was measured.")]


def _require_unlike(pairs: list[Pair]) -> None:
    if alike := _alike(pairs):
        raise InputError(
            f"'{alike.short.name}' and '{alike.long.name}' have the same electrical length: "
            "one line was measured twice"
        )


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
