"""From a board line's effective permittivity to that of its substrate.

Microstrip is scikit-rf's: Hammerstad and Jensen's static model (1980), with Kirschning and Jansen's
dispersion (1982). So is coplanar waveguide. A stripline's field lies wholly in its substrate.
"""

import math
import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real, spread
from benchctl.physics.constants import C0, MU0
from benchctl.physics.guides import wavenumber
from benchctl.spec.board import BoardSection
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw

_COPPER = 1.724e-8
"""Its resistivity in Ω·m, by the International Annealed Copper Standard."""
_POINTS, _STEPS = 101, 5
_MODEL_ERROR = {"microstrip": 0.005, "stripline": 0.002}
_COPLANAR_ERROR = 0.015
"""Assumed shares of the effective ε′."""


@dataclass(frozen=True, eq=False)
class Substrate:
    section: BoardSection
    frequency: Real
    effective: Complex
    """The line's, as measured: it holds the copper's loss and inductance."""

    def drawn(self, draw: Draw, effective: Complex) -> Complex:
        """The substrate's ε, if the line's is ``effective``."""
        grid, dk, line, filling, copper, moved = self._linearised

        def here(values: Real) -> Real:
            return np.interp(np.log(draw.frequency), np.log(grid), values)

        # Roughness can double the loss (Hammerstad). The copper adds as much to β as to α.
        skin = np.sqrt(_COPPER / (np.pi * draw.frequency * MU0))
        rough = 2 / np.pi * np.arctan(1.4 * (defaults.COPPER_ROUGHNESS / skin) ** 2)
        error = draw.common("copper loss", 0, 1.0) * (0.1 + rough / 2)
        alpha = here(copper) * np.sqrt(draw.frequency) * (1 + rough + error)
        index = np.sqrt(effective) - (1 - 1j) * alpha / wavenumber(draw.frequency)
        u = _MODEL_ERROR.get(self.section.kind, _COPLANAR_ERROR)
        model = here(line) * (1 + draw.common("line model", 0, u))
        for name, change in moved.items():
            model = model + here(change) * draw.common("cross-section", name, 1.0)
        eps: Complex = here(dk) + (index**2 - model) / here(filling)
        return eps

    @cached_property
    def _linearised(self) -> tuple[Real, Real, Real, Real, Real, dict[str, Real]]:
        """At some frequencies: a Dk near the true one, the line's ε′ and its slope by Dk there,
        smooth copper's loss over √f, and how far each size's uncertainty moves that ε′."""
        grid = np.geomspace(self.frequency[0], self.frequency[-1], _POINTS)
        stated = {key: size for key, size in dict(self.section).items() if key != "kind" and size}
        sizes, kind = {key: size.value for key, size in stated.items()}, self.section.kind
        few = spread(len(self.frequency), _POINTS)
        dk = np.full(_POINTS, typical := max(float(np.nanmedian(self.effective[few].real)), 1.01))
        for _ in range(_STEPS):
            line, alpha = _line(kind, grid, dk, **sizes)
            filling = (_line(kind, grid, 1.001 * dk, **sizes)[0] - line) / (0.001 * dk)
            near, dk = dk, np.maximum(dk + (typical - line) / filling, 1.001)
        moved = {}
        for key, size in stated.items():
            other = sizes | {key: size.value + defaults.board_size(key, size)}
            moved[key] = _line(kind, grid, near, **other)[0] - line
        return grid, near, line, filling, alpha / np.sqrt(grid), moved


def _line(
    kind: str, grid: Real, dk: Real, width: float, height: float, thickness: float, gap: float = 0.0
) -> tuple[Real, Real]:
    """The effective ε′, and smooth copper's attenuation in Np/m."""
    import skrf

    if kind == "stripline":
        # Wheeler's rule: the resistance follows from the inductance that receding walls add.
        step = 1e-3 * thickness
        receded = _stripline_ohms(width - 2 * step, height + 2 * step, thickness - 2 * step)
        growth = (receded / _stripline_ohms(width, height, thickness) - 1) / step
        return dk, np.sqrt(np.pi * grid * MU0 * _COPPER * dk) / (2 * MU0 * C0) * growth
    given = {"w": width, "h": height, "t": thickness, "ep_r": dk, "rho": _COPPER}
    given |= {"frequency": skrf.Frequency.from_f(grid, unit="Hz"), "diel": "frequencyinvariant"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of copper that is thin against the skin depth
        if kind == "microstrip":
            line = skrf.media.MLine(rough=0.0, **given)
        else:
            line = skrf.media.CPW(s=gap, has_metal_backside=kind != "coplanar", **given)
    return line.ep_reff_f.real, line.alpha_conductor


def _stripline_ohms(width: float, spacing: float, thickness: float) -> float:
    """In air, by Wheeler, IEEE Trans. Microw. Theory Tech. 26, 866 (1978)."""
    x = thickness / spacing
    power = 2 / (1 + 2 / 3 * x / (1 - x))
    inside = (x / (2 - x)) ** 2 + (0.0796 * x / (width / spacing + 1.1 * x)) ** power
    wider = width / (spacing - thickness) + x / (math.pi * (1 - x)) * (1 - math.log(inside) / 2)
    a = 8 / (math.pi * wider)
    return 30 * math.log(1 + a / 2 * (a + math.sqrt(a**2 + 6.27)))
