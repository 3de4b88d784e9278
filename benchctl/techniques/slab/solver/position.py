"""Finding a length from the way a phase turns with frequency."""

from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, Real, spread

_SCAN_POINTS = 128
_POLISH_POINTS = 2048
_STEPS_PER_TURN = 6
_MOST_STEPS = 6000
_PEAKS = 24


@dataclass(frozen=True)
class Alignment:
    length: float
    coherence: float
    """1 if that length explains the phase at every frequency, near 0 if nothing does."""


def alignments(trace: Complex, beta: Real, centre: float, reach: float) -> list[Alignment]:
    """Lengths x within ``reach`` of ``centre`` for which ``trace`` ∝ exp(-jβx), best first.

    Each point counts by its magnitude, so nulls do no harm, and nothing is unwrapped.
    """
    index = spread(len(trace), _SCAN_POINTS)
    trace, beta = trace[index], beta[index]
    total = float(np.abs(trace).sum())
    if not total > 0:
        return [Alignment(centre, 0.0)]
    step = 2 * np.pi / beta.max() / _STEPS_PER_TURN
    half = min(int(reach / step) + 1, _MOST_STEPS // 2)
    scan = centre + step * np.arange(-half, half + 1)
    # Single precision is ample for a scan, and several times faster.
    angles = (np.outer(scan, beta) + np.angle(trace)).astype(np.float32)
    score = np.pad(np.cos(angles) @ np.abs(trace).astype(np.float32), 1, constant_values=-np.inf)
    peaks = np.flatnonzero((score[1:-1] >= score[:-2]) & (score[1:-1] >= score[2:]))
    # Among near-equal peaks, as on a narrow band, keep those nearest the expected length.
    merit = score[peaks + 1] / total - 0.15 * np.abs(scan[peaks] - centre) / (half * step)
    lengths = scan[peaks[np.argsort(-merit)[:_PEAKS]]]
    for _ in range(3):
        lengths = lengths + _correction(trace * np.exp(1j * np.outer(lengths, beta)), beta)
    coherence = (np.exp(1j * np.outer(lengths, beta)) @ trace).real / total
    order = np.argsort(-coherence + 1e-4 * np.abs(lengths - centre) / step / _STEPS_PER_TURN)
    return [Alignment(float(lengths[i]), float(coherence[i])) for i in order]


def polish(trace: Complex, beta: Real, length: float) -> float:
    """``length`` after a least-squares step over many more points than a scan uses."""
    index = spread(len(trace), _POLISH_POINTS)
    trace, beta = trace[index], beta[index]
    return length + float(_correction(trace * np.exp(1j * beta * length), beta))


def _correction(left_over: Complex, beta: Real) -> Real:
    weight = np.abs(left_over) * beta
    step: Real = -(weight * np.angle(left_over)).sum(-1) / ((weight * beta).sum(-1) + 1e-300)
    return step
