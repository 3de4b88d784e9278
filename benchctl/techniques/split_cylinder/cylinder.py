"""Closed forms for a cylinder with no gap in its wall. k is the air's, and ε is relative to it."""

import math
from dataclasses import dataclass

import numpy as np

TE01_ROOT = 3.831_705_970_207_512
_ORDERS, _ROOTS = 8, 3


@dataclass(frozen=True)
class Cylinder:
    radius: float
    length: float
    """The depth of each half."""

    @classmethod
    def resonating(cls, k: float, length: float) -> "Cylinder":
        """The one whose TE011 lies at ``k``, which must be above π/(2·length)."""
        return cls(TE01_ROOT / math.sqrt(k**2 - (math.pi / 2 / length) ** 2), length)

    @property
    def k(self) -> float:
        """Of TE011 when it is empty, in rad/m: k² = (3.832/radius)² + (π/(2·length))²."""
        return math.hypot(TE01_ROOT / self.radius, math.pi / 2 / self.length)

    @property
    def wall_loss(self) -> float:
        """1/Q of that mode for each metre of skin depth, by Wheeler's rule."""
        across, along = TE01_ROOT / self.radius, math.pi / 2 / self.length
        return (across**2 / self.radius + along**2 / self.length) / self.k**2

    def other_modes(self, k: float, thickness: float, eps: float) -> dict[tuple[int, ...], float]:
        """With a sheet, the TEmnp modes with m > 0 that lie near ``k``, and the share they miss by.

        A mode has p half waves in the whole length: through the sheet, and the air on both sides.
        """
        from scipy.special import jnp_zeros

        misses: dict[tuple[int, ...], float] = {}
        for m in range(1, _ORDERS + 1):
            for n, cutoff in enumerate(jnp_zeros(m, _ROOTS) / self.radius, 1):
                if cutoff >= k:
                    break
                air, sheet = np.sqrt(np.array([1, max(eps, 1)]) * k**2 - cutoff**2)
                for odd, step in enumerate((air / sheet, sheet / air)):
                    phase = air * self.length + math.atan(step * math.tan(sheet * thickness / 2))
                    p = max(2 * round(phase / math.pi - odd / 2) + odd, 2 - odd)
                    misses[m, n, p] = float((phase - p * math.pi / 2) * air / (self.length * k**2))
        return misses
