"""Every resonance in a trace: each peak and dip is fitted together with its neighbours."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real, rms
from benchctl.errors import InputError
from benchctl.resonances.features import FEWEST_WITHIN, Feature, features, peaks
from benchctl.resonances.poles import Model, Pole, Stretch, fit_poles, with_best_delay
from benchctl.units import show, show_band

WINDOW = 4
"""Bandwidths fitted on each side of a resonance."""
_MOST_POINTS, _FEWEST_POINTS = 400, 12
_MOST_FITS = 16
_CLEAR = 8
"""A resonance stands this many times clear of the noise, and of the fit's misfit."""
_RIPPLES = np.arange(0.5, 8, 0.04)
"""How many periods a ripple may have in a stretch."""
_HIGH, _NARROW_AND_HIGH = 0.5, 0.1
"""Of the highest peak or dip: from which one with no fit is reported. A narrow one's top may lie
between two points."""


@dataclass(frozen=True, eq=False)
class Resonance:
    """S(f) = S_D + d/(1 + 2j·Q_L·(f - f_L)/f_L), with S_D the response without the resonance.

    ``frequency`` is f_L in hertz, ``q`` is Q_L, ``diameter`` is |d| and ``detuned`` is |S_D|.
    """

    model: Model

    @property
    def pole(self) -> Pole:
        return self.model.poles[0]

    @property
    def frequency(self) -> float:
        return float(self.pole.centre)

    @property
    def q(self) -> float:
        return float(self.pole.centre / self.pole.width)

    @property
    def diameter(self) -> float:
        return self.model.circle()[0]

    @property
    def detuned(self) -> float:
        return self.model.circle()[1]

    @cached_property
    def u(self) -> tuple[float, float]:
        """Standard uncertainties of the frequency and of Q."""
        u_centre, u_width = self.model.uncertainty()
        return float(u_centre), float(self.q * u_width / self.pole.width)

    @property
    def prominence(self) -> float:
        """The share of its rise or fall that |S| takes back, within two bandwidths on each side.

        It is near 1 for a plain peak or dip, and near 0 for a step or a shoulder.
        """
        near = np.abs(self.model.stretch.frequency - self.frequency) <= 2 * self.pole.width
        size = np.abs(self.model.fitted[near])
        rises = (rise for way in (1, -1) for _, rise in peaks(way * size, 0))
        return float(max(rises, default=0) / np.ptp(size))


def find_resonances(
    frequency: Real, trace: Complex, name: str
) -> tuple[list[Resonance], list[float]]:
    """The resonances, strongest first, and the frequencies of peaks or dips that have no fit."""
    if len(frequency) < _FEWEST_POINTS:
        raise InputError(f"{name} has {len(frequency)} points: too few to fit a resonance to")
    seen = features(frequency, trace)
    found: list[Resonance] = []
    starts = [[one.pole] for one in seen if one.resolved]
    if starts and _turns_backwards(frequency, trace, starts[0][0]):
        trace = trace.conj()
    for _ in range(_MOST_FITS):
        starts = [poles for poles in starts if not _already_found(poles[0], found)]
        if not starts:
            break
        model = _converged_fit(frequency, trace, starts.pop(0))
        if model is None or _already_found(model.poles[0], found):
            continue
        clear = [at for at in range(len(model.poles)) if _is_resonance(model, at)]
        if 0 in clear:
            found.append(Resonance(model))
        # A much broader neighbour only shapes the background, unless it is a feature of its own.
        near = (at for at in clear if at and model.poles[at].width < 2 * model.poles[0].width)
        starts[:0] = [model.poles[at:] + model.poles[:at] for at in near]
    if not found and seen and not seen[0].resolved:
        raise InputError(
            f"{name}: the resonance at {show(seen[0].pole.centre, 'Hz', 6)} spans only "
            f"{seen[0].points} of the points. Narrow the span, or add points"
        )
    if not found:
        raise InputError(
            f"{name} has no resonance from {show_band(frequency[0], frequency[-1])}. Sweep across "
            "the whole peak or dip, and a bandwidth or two on each side"
        )
    missed = [one.pole.centre for one in seen if _is_missed(one, seen[0].height, found)]
    return sorted(found, key=lambda one: -one.diameter), missed


def _is_missed(feature: Feature, highest: float, found: list[Resonance]) -> bool:
    """True of a high one that no fit explains. A resonance may make a dip on its own flank."""
    if not feature.resolved:
        return feature.height > _NARROW_AND_HIGH * highest and not _already_found(
            feature.pole, found
        )
    near = (abs(one.frequency - feature.pole.centre) < _reach(one.pole) for one in found)
    return feature.height > _HIGH * highest and not any(near)


def stretch_around(frequency: Real, trace: Complex, pole: Pole) -> Stretch | None:
    """The points near ``pole``, averaged into bins if they are many. None if they are too few."""
    near = np.abs(frequency - pole.centre) <= WINDOW * pole.width
    has_phase = bool(trace.imag.any())
    frequency, trace = frequency[near], trace[near]
    if len(frequency) > 2 * _MOST_POINTS:
        bins = np.floor((frequency - frequency[0]) / np.ptp(frequency) * (_MOST_POINTS - 1e-6))
        _, first, counts = np.unique(bins, return_index=True, return_counts=True)
        frequency, trace = (np.add.reduceat(one, first) / counts for one in (frequency, trace))
    return Stretch(frequency, trace, has_phase, pole) if len(trace) >= _FEWEST_POINTS else None


def _turns_backwards(frequency: Real, trace: Complex, pole: Pole) -> bool:
    """True of data in the other time convention, whose circles run anticlockwise."""
    if (stretch := stretch_around(frequency, trace, pole)) is None or not stretch.has_phase:
        return False
    as_given, mirrored = (
        with_best_delay(one, [pole]).refined().misfit
        for one in (stretch, replace(stretch, trace=stretch.trace.conj()))
    )
    return 2 * mirrored < as_given


def _is_ripple(stretch: Stretch) -> bool:
    """True if two paths that interfere explain it, and much better than a resonance does."""
    size = np.abs(stretch.trace)
    phase = 2 * np.pi * np.outer(_RIPPLES, stretch.x)
    terms = np.stack(np.broadcast_arrays(1.0, stretch.x, np.cos(phase), np.sin(phase)), axis=-1)
    magnitudes = replace(stretch, trace=size + 0j, has_phase=False)
    power, basis = size**2 / magnitudes.gain, np.linalg.qr(terms / magnitudes.gain[:, None])[0]
    best = basis[np.argmax(np.linalg.norm(power @ basis, axis=1))]
    misfit = rms(power - best @ (power @ best))
    if _CLEAR * misfit > np.ptp(size):
        return False
    return 2 * misfit < rms(Model(magnitudes, [stretch.around], None, 1).refined().residual)


def _converged_fit(frequency: Real, trace: Complex, poles: list[Pole]) -> Model | None:
    """The fit, once its stretch is the one that suits the resonance that it found."""
    for _ in range(4):
        stretch = stretch_around(frequency, trace, poles[0])
        if stretch is None or _is_ripple(stretch):
            return None
        others = (one for one in poles[1:] if abs(one.centre - poles[0].centre) < _reach(poles[0]))
        model = fit_poles(stretch, list(others))
        poles, start = model.poles, stretch.around
        if not frequency[0] < poles[0].centre < frequency[-1]:
            return None
        if np.abs(np.subtract(poles[0], start)).max() < 0.2 * start.width:
            return model
    return None


def _reach(pole: Pole) -> float:
    return (WINDOW + 1) * pole.width


def _is_resonance(model: Model, index: int) -> bool:
    pole, frequency = model.poles[index], model.stretch.frequency
    inside = frequency[0] < pole.centre < frequency[-1] and pole.width < 2 * np.ptp(frequency)
    within = np.count_nonzero(np.abs(frequency - pole.centre) <= pole.width / 2)
    return bool(
        inside and within >= FEWEST_WITHIN - 1 and model.circle(index)[0] > _CLEAR * model.misfit
    )


def _already_found(pole: Pole, found: list[Resonance]) -> bool:
    return any(pole.overlaps(one.pole) for one in found)
