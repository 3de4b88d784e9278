"""Electrode polarisation: ions pile up at the tip, and act as a capacitance in series.

    1/ε_seen = 1/ε + k·(jf/f_low)^n

k is the aperture's capacitance over the ions', and n = 0 for an ideal one (Schwan's model; a
constant-phase element otherwise). A conducting sample then shows an extra ε′ of about k·ε″².
"""

from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, Mask, Real, rms, spread
from benchctl.results.codes import NOTE, Code
from benchctl.results.findings import Finding
from benchctl.uncertainty.draws import Draw

_CONDUCTING = 3.0
"""ε″ over ε′, beyond which the ions can matter."""
_RISE = 0.1
"""The share by which ε′ must rise towards the lowest frequency."""
_FEWEST_POINTS, _MOST_POINTS = 12, 120
_LEAST_GAIN, _LARGEST_MISS = 4.0, 0.01
"""The ions must lower the miss this many times, and to below this share of |ε|."""
_UNKNOWN = 0.05
"""The share of k that the model itself is assumed to leave unknown."""
_MOST_REMOVED = 3.0
"""A point is flagged if over this many times its ε′ was taken off."""


@dataclass(frozen=True)
class Polarisation:
    k: float = 0.0
    n: float = 0.0
    lowest: float = 1.0

    def removed(self, eps: Complex, draw: Draw) -> Complex:
        share = _UNKNOWN if self.k else 0.0
        k = self.k * (1 + draw.common("electrode polarisation", 0, share))
        freed: Complex = eps / (1 - eps * k * (1j * draw.frequency / self.lowest) ** self.n)
        return freed


def polarisation(frequency: Real, eps: Complex) -> tuple[Polarisation, list[Finding]]:
    """What to take off, which is nothing unless the model explains the rise in ε′."""
    raised = _raised(eps)
    if not raised.any():
        return Polarisation(), []
    index = np.flatnonzero(np.isfinite(eps))
    index = index[: max(4 * int(raised.sum()), _FEWEST_POINTS)]
    index = index[spread(len(index), _MOST_POINTS)]
    if len(index) >= _FEWEST_POINTS:
        _, without = _fitted(frequency[index], eps[index], with_ions=False)
        found, miss = _fitted(frequency[index], eps[index], with_ions=True)
        if miss < min(_LARGEST_MISS, without / _LEAST_GAIN):
            freed = found.removed(eps, Draw(frequency))
            return found, _removal(frequency, (eps.real - freed.real) / np.abs(freed.real))
    return Polarisation(), Finding.at(
        Code.ELECTRODE_POLARISATION,
        frequency,
        raised,
        "ε′ rises where the sample conducts. Ions at the tip do that, and so can the sample's own "
        "structure. A series capacitance does not explain it, so nothing was removed.",
        "Repeat with a probe of another size: only the sample's own rise stays the same.",
    )


def _raised(eps: Complex) -> Mask:
    """The lowest points, for as long as the sample conducts and ε′ stands above what follows."""
    conducting = np.logical_and.accumulate(np.nan_to_num(-eps.imag / np.abs(eps.real)) > 1)
    count = int(conducting.sum())
    if count < 4 or not np.any(-eps.imag[:count] > _CONDUCTING * eps.real[:count]):
        return np.zeros(len(eps), dtype=bool)
    # The plateau lies before any relaxation of the liquid itself, so it is sought low down.
    real, loss = eps.real[:count], -eps.imag[:count]
    plateau = np.median(real[count // 2 :])
    if len(at_half_the_loss := real[loss < abs(loss[0]) / 2][:9]):
        plateau = min(np.median(at_half_the_loss), plateau)
    return np.logical_and.accumulate(conducting & (eps.real > (1 + _RISE) * plateau))


def _fitted(frequency: Real, seen: Complex, with_ions: bool) -> tuple[Polarisation, float]:
    """With one relaxation and a conductivity for the sample. The miss is a share of |ε|."""
    from scipy.optimize import least_squares

    x, size = 1j * frequency / frequency[0], float(np.abs(seen[0]))

    def model(p: Real) -> tuple[Polarisation, Real]:
        ions = Polarisation(p[0] / size if with_ions else 0.0, p[1], frequency[0])
        eps = ions.removed(seen, Draw(frequency))
        weight = np.abs(seen) / np.abs(eps) ** 2  # back to a share of what was seen
        design = np.stack([1 + 0 * x, 1 / (1 + x / np.exp(p[2])), 1 / x], axis=1) * weight[:, None]
        rows, wanted = (np.concatenate([one.real, one.imag]) for one in (design, eps * weight))
        return ions, rows @ np.linalg.lstsq(rows, wanted)[0] - wanted

    # The relaxation lies above the rise, which it could otherwise imitate.
    least = np.log(frequency[-1] / frequency[0]) * 0.75
    start = [max((1 / seen[0]).real * size, 1e-3), 0.02, least + 2]

    def misses(p: Real) -> Real:
        return model(p)[1]

    found = least_squares(misses, start, bounds=([0, 0, least], [2, 0.4, least + 8]))
    return model(found.x)[0], rms(found.fun)


def _removal(frequency: Real, share: Real) -> list[Finding]:
    message = (
        f"Ions at the tip had raised ε′ by {share[0]:.0%} at the lowest frequency. That was fitted "
        "as a capacitance in series, and removed."
    )
    return [
        Finding(Code.ELECTRODE_POLARISATION, message, severity=NOTE),
        *Finding.at(
            Code.ELECTRODE_POLARISATION,
            frequency,
            share > _MOST_REMOVED,
            "Here the ions' share of ε′ is too large to remove well.",
            "Start the sweep at a higher frequency.",
        ),
    ]
