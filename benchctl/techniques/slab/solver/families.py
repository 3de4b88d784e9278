"""The ways in which a passive, causal material's ε or μ may change over a band.

Each family is a formula with real parameters. It proposes them from point-by-point values, for many
candidates at once, and says how widely they are believed to range.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from benchctl.arrays import Complex, Real, power
from benchctl.techniques.slab.solver.least_squares import solve_linear


@dataclass(frozen=True)
class Family(ABC):
    low: float
    high: float
    """The band."""

    @property
    def order(self) -> float:
        """How much freer than a constant it is."""
        return 0.0

    @abstractmethod
    def value(self, parameters: Real, frequency: Real) -> Complex:
        """One row for each row of ``parameters``."""

    @abstractmethod
    def propose(self, frequency: Real, values: Complex, weight: Real) -> Real:
        """The parameters that come nearest to each row of ``values``."""

    @abstractmethod
    def prior(self, parameters: Real, frequency: Real) -> tuple[Real, Real]:
        """The middle and the standard deviation of each, for a material roughly like this one."""


@dataclass(frozen=True)
class Smooth(Family):
    """A polynomial in frequency. By Kramers and Kronig, dε′/d ln f ≈ -(2/π)·ε″, so its slope and
    curvature are believed to be no larger than its loss allows."""

    degree: int = 2

    def _powers(self, frequency: Real) -> Real:
        # Halfway between a linear and a logarithmic axis suits narrow and wide bands alike.
        root, span = np.sqrt(frequency.clip(self.low, self.high)), self.high**0.5 - self.low**0.5
        x = 2 * (root - self.low**0.5) / (span or 1.0) - 1
        return legvander(x, self.degree)

    def _curves(self, frequency: Real) -> Complex:
        return (self._powers(frequency)[:, :, None] * [1, -1j]).reshape(len(frequency), -1)

    @property
    def order(self) -> float:
        return (self.degree - 2) / 1.5

    def value(self, parameters: Real, frequency: Real) -> Complex:
        weights = parameters[..., ::2] - 1j * parameters[..., 1::2]
        values: Complex = weights @ self._powers(frequency).T
        return values

    def constant(self, level: Complex) -> Real:
        parameters = np.zeros((*np.shape(level), 2 * self.degree + 2))
        parameters[..., 0], parameters[..., 1] = np.real(level), -np.imag(level)
        return parameters

    def propose(self, frequency: Real, values: Complex, weight: Real) -> Real:
        if not self.order:  # a free slope would let the next branch look just as good
            return self.constant(level(values, weight))
        return solve_linear(self._curves(frequency) * weight[..., None], values * weight)

    def prior(self, parameters: Real, frequency: Real) -> tuple[Real, Real]:
        size, loss = np.hypot(*parameters[:2]) + 1e-3, abs(parameters[1])
        span = min(np.log(self.high / self.low) / 2, 1.5) * (1 + self.order)
        change = span * (0.7 * loss + 1e-3 * size) / np.arange(1, self.degree + 1) ** 1.5
        middle = np.concatenate([parameters[:2], np.zeros(2 * self.degree)])
        u = np.array([size, loss + 0.03 * size, *np.repeat(change, 2)])
        if not self.order:  # from no slope, as in a constant, to that of a flat loss
            middle[2], u[2] = -span * loss / np.pi, span * (loss / np.pi + 1e-3 * size)
        return middle, u


@dataclass(frozen=True)
class Conducting(Family):
    """A constant, and a conductivity: ε = ε∞ - jε″ + σ/(jωε0)."""

    @property
    def order(self) -> float:
        return 0.5

    def _curves(self, frequency: Real) -> Complex:
        one = np.ones(len(frequency))
        return np.stack([one, -1j * one, -1j * self.high / frequency], axis=-1)

    def value(self, parameters: Real, frequency: Real) -> Complex:
        values: Complex = parameters @ self._curves(frequency).T
        return values

    def propose(self, frequency: Real, values: Complex, weight: Real) -> Real:
        design = self._curves(frequency)[:, [0, 2]] * weight[..., None]
        return np.insert(solve_linear(design, values * weight), 1, 0.0, axis=-1)

    def prior(self, parameters: Real, frequency: Real) -> tuple[Real, Real]:
        real, _, conduction = np.abs(parameters)
        return parameters, np.array([real + 0.1 * conduction, 0.05 * real, conduction]) + 0.1


@dataclass(frozen=True)
class Rational(Family):
    """N(s)/D(s) - jε″ with s = jf/f_high and real coefficients: Debye, Drude and Lorentz."""

    degree: int = 1

    @property
    def order(self) -> float:
        return self.degree

    def _powers(self, frequency: Real) -> Complex:
        powers: Complex = (1j * frequency[:, None] / self.high) ** np.arange(self.degree + 1)
        return powers

    def _denominator(self, parameters: Real, powers: Complex) -> Complex:
        below: Complex = parameters[..., self.degree + 1 : -1] @ powers[:, :-1].T + powers[:, -1]
        return below

    def value(self, parameters: Real, frequency: Real) -> Complex:
        powers = self._powers(frequency)
        above = parameters[..., : self.degree + 1] @ powers.T
        values: Complex = above / self._denominator(parameters, powers) - 1j * parameters[..., -1:]
        return values

    def propose(self, frequency: Real, values: Complex, weight: Real) -> Real:
        """Levy's linear fit, reweighted as Sanathanan and Koerner do."""
        powers, size = (
            self._powers(frequency),
            np.abs(level(np.abs(values), weight))[:, None] + 1e-9,
        )
        unit = (values / size)[..., None] * powers
        design = np.concatenate([np.broadcast_to(powers, unit.shape), -unit[..., :-1]], axis=-1)
        below: Complex | float = 1.0
        for _ in range(5):
            scale = weight / np.abs(below)
            found = solve_linear(design * scale[..., None], unit[..., -1] * scale)
            found = np.pad(found, ((0, 0), (0, 1)))
            below = self._denominator(found, powers)
        found[:, : self.degree + 1] *= size
        return found

    def prior(self, parameters: Real, frequency: Real) -> tuple[Real, Real]:
        above, below = (
            np.abs(parameters[: self.degree + 1]),
            np.abs(parameters[self.degree + 1 : -1]),
        )
        size = float(np.median(np.abs(self.value(parameters, frequency))))
        return parameters, np.array([*(above + 0.1 * above.max()), *(below + 0.1), 0.02 * size])


def level(values: Complex, weight: Real) -> Complex:
    """The weighted mean of each row."""
    weight = np.where(np.isfinite(values), power(weight), 0)
    mean: Complex = (weight * np.nan_to_num(values)).sum(-1) / (weight.sum(-1) + 1e-300)
    return mean


def families(frequency: Real) -> list[Family]:
    """Plain first. A short sweep cannot support the freest."""
    band = float(frequency[0]), float(frequency[-1])
    every = [
        Smooth(*band),
        Conducting(*band),
        Rational(*band),
        Rational(*band, 2),
        Smooth(*band, 6),
    ]
    return [family for family in every if len(frequency) > 4 * family.order]
