"""A probe's standards: what was measured of each, and what each should reflect at the aperture.

Whatever lies between the analyser and the aperture is a Möbius map of the reflection, and three
standards fix it. They are air, the short and the best known liquid, as far as those were measured.
"""

import itertools
import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real, spread
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.physics.liquids import Liquid, liquid
from benchctl.spec.fixture import LABORATORY_AIR
from benchctl.spec.steps.probe import ProbeSetup
from benchctl.techniques.probe.aperture import Aperture
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.uncertainty.objective import Parameter, Values

SIZE, FILLING, TEMPERATURE = "probe size", "probe filling", "temperature"
_ALIKE = 0.005
"""Standards that differ by less than this share of the largest reflection are one standard."""
_PTFE = 2.05
_FIFTY_OHMS = 50 / 60
"""ln(b/a) over √ε, in a 50 Ω line."""
_USUAL_RADIUS = 1e-3
_WORST_MATCH = 0.3
_LOG_RADII, _SIZED_POINTS = np.log(np.geomspace(1e-5, 0.1, 28)), 64


def mapped(reflection: Complex, seen: Sequence[Complex], true: Sequence[Complex]) -> Complex:
    """By the map that takes the first three of ``seen`` to those of ``true``."""
    (a, b, c), (p, q, r) = seen[:3], true[:3]
    above, below = (reflection - a) * (c - b) * (r - p), (reflection - b) * (c - a) * (r - q)
    found: Complex = (p * below - q * above) / (below - above)
    return found


def cayley(value: Complex) -> Complex:
    """y = (1 - Γ)/(1 + Γ): from a reflection to its relative admittance, and back."""
    other: Complex = (1 - value) / (1 + value)
    return other


def without_noise(data: Corrected) -> Corrected:
    """On the logarithmic sweeps that probes use, the cable's ripple would pass for noise. The
    calibration removes that ripple, so the noise is judged from the result instead.
    """
    return replace(data, known_noise=np.zeros(data.s.shape))


@dataclass(frozen=True, eq=False)
class ProbeStandards:
    setup: ProbeSetup
    measured: dict[str, Corrected]
    """By the names in ``setup.standards``."""

    def __post_init__(self) -> None:
        size = max(float(np.median(np.abs(one.s[:, 0, 0]))) for one in self.measured.values())
        for pair in itertools.combinations(self.measured.items(), 2):
            if np.quantile(np.abs(pair[0][1].s - pair[1][1].s)[:, 0, 0], 0.9) <= _ALIKE * size:
                both = " and ".join(f"{self.label(name)} ({one.name})" for name, one in pair)
                raise InputError(
                    f"{both} are the same standard twice: their reflections do not differ. "
                    "Measure one of them again"
                )

    @property
    def frequency(self) -> Real:
        return next(iter(self.measured.values())).frequency

    @cached_property
    def liquids(self) -> dict[str, Liquid]:
        return {name: liquid(name, self.setup.temperature.value) for name in self.setup.liquids}

    @cached_property
    def names(self) -> list[str]:
        """The three that calibrate, then the spare ones."""
        return sorted(self.measured, key=lambda n: self.liquids[n].u if n in self.liquids else 0)

    @property
    def spare(self) -> list[str]:
        return self.names[3:]

    def label(self, name: str) -> str:
        return self.liquids[name].name if name in self.liquids else f"the {name}"

    def seen(self, draw: Draw) -> list[Complex]:
        """The measured reflections, in the order of ``names``."""
        return [self.measured[name].drawn(draw)[:, 0, 0] for name in self.names]

    def parameters(self) -> dict[Hashable, Parameter]:
        """The errors in what is known. The probe's are logarithms. A liquid's are shares of its
        ε′, its ε″ and its relaxation times."""
        probe = defaults.PROBE_STATED if self.setup.radii else defaults.PROBE_ESTIMATED
        size, filling = probe if self.setup.radii or self.estimate else defaults.PROBE_UNKNOWN
        impure = dict.fromkeys((0.03, 0.1, 0.3), 0.03)
        return {
            TEMPERATURE: Parameter(0.0, self.setup.temperature.u),
            **{
                n: Parameter(np.zeros(3), one.u, mistakes=impure) for n, one in self.liquids.items()
            },
            SIZE: Parameter(0.0, size, mistakes={0.3: 0.03}),
            FILLING: Parameter(0.0, filling, mistakes={0.5: 0.03}),
        }

    @cached_property
    def nominal(self) -> Values:
        errors: dict[Hashable, Real] = {name: np.zeros(3) for name in self.liquids}
        return errors | dict.fromkeys((TEMPERATURE, SIZE, FILLING), np.zeros(1))

    def aperture(self, errors: Values) -> Aperture:
        size, filling = (math.exp(np.clip(errors[name][0], -2, 2)) for name in (SIZE, FILLING))
        if self.setup.radii:
            inner, outer = self.setup.radii
            usual = max(_PTFE, (math.log(outer / inner) / _FIFTY_OHMS) ** 2)
            return Aperture(inner * size, outer * size, usual * filling)
        # Whatever its filling, it has the capacitance that the standards show.
        unit, water = _fifty_ohms(1.0, _PTFE * filling), (np.ones(1), np.full(1, 80 + 0j))
        smaller = _fifty_ohms(1.0, _PTFE).admittance(*water) / unit.admittance(*water)
        outer = self.estimate.outer if self.estimate else _USUAL_RADIUS
        return _fifty_ohms(outer * size * float(smaller[0].real), unit.filling)

    def eps(self, name: str, frequency: Real, errors: Values) -> Complex:
        if name == "open":
            return np.full(len(frequency), LABORATORY_AIR + 0j)
        real, loss, slower = np.exp(errors[name])
        celsius = self.setup.temperature.value + float(errors[TEMPERATURE][0])
        eps = self.liquids[name].eps(frequency * slower, celsius)
        changed: Complex = eps.real * real + 1j * eps.imag * loss
        return changed

    def reflections(
        self, frequency: Real, errors: Values, aperture: Aperture, count: int | None = None
    ) -> list[Complex]:
        """At the aperture, in the order of ``names``: of the first ``count``, or of all."""
        return [
            np.full(len(frequency), -1 + 0j)
            if name == "short"
            else cayley(aperture.admittance(frequency, self.eps(name, frequency, errors)))
            for name in self.names[:count]
        ]

    @cached_property
    @np.errstate(all="ignore")
    def estimate(self) -> Aperture | None:
        """A 50 Ω probe of the size that the standards show, if the path to it is well matched.

        A wrong size makes the calibration put a step of impedance in that path.
        """
        from scipy.optimize import minimize_scalar

        frequency = self.frequency[spread(len(self.frequency), _SIZED_POINTS)]
        seen = self.seen(Draw(frequency))

        def known(log_radius: float) -> list[Complex]:
            aperture = _fifty_ohms(math.exp(log_radius), _PTFE)
            return self.reflections(frequency, self.nominal, aperture, 3)

        def mismatch(log_radius: float) -> Real:
            return np.nan_to_num(np.abs(_source_match(seen, known(log_radius))), nan=1.0)

        typical = [np.median(mismatch(one)) for one in _LOG_RADII]
        best = int(np.argmin(typical))
        if best in (0, len(_LOG_RADII) - 1) or typical[best] > _WORST_MATCH:
            return None
        # The nearer to 50 Ω the aperture is, the more plainly it shows.
        largest = cayley(known(_LOG_RADII[best])[2])
        plainest = np.argsort(np.abs(np.log(np.abs(largest) / 0.3)))[: len(frequency) // 4 + 1]
        found = minimize_scalar(
            lambda log_radius: np.sum(mismatch(log_radius)[plainest] ** 2),
            bounds=(float(_LOG_RADII[best - 1]), float(_LOG_RADII[best + 1])),
            options={"xatol": 1e-3},
        )
        return _fifty_ohms(math.exp(found.x), _PTFE)


def _source_match(seen: Sequence[Complex], true: Sequence[Complex]) -> Complex:
    """e11, from seen = e00 + e11·true·seen + (e10·e01 - e00·e11)·true for three standards."""
    (a, b, c), (p, q, r) = seen[:3], true[:3]
    above = (b - a) * (r - p) - (c - a) * (q - p)
    match: Complex = above / ((q * b - p * a) * (r - p) - (r * c - p * a) * (q - p))
    return match


def _fifty_ohms(outer: float, filling: float) -> Aperture:
    return Aperture(outer * math.exp(-_FIFTY_OHMS * filling**0.5), outer, filling)
