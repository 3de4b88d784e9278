"""The fit of a probe's standards to each other, and the permittivity that then follows.

Three standards fit any data. Each spare one is measured with them as a sample is, and the probe's
size and filling, the temperature and the liquids are fitted to what it should give.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real, spread
from benchctl.physics.guides import Guide
from benchctl.physics.noise import local_scatter
from benchctl.techniques.probe.aperture import IMMERSED, Placement
from benchctl.techniques.probe.standards import ProbeStandards, cayley, mapped
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, Error, linearise
from benchctl.uncertainty.error_model import Band, unexplained
from benchctl.uncertainty.mixture import with_each_mistake
from benchctl.uncertainty.objective import Fit, Measurement, Model, Objective, Values, prior

_FITTED_POINTS = 40
_NOISIEST = 0.03
"""Low in a sweep, the standards hardly differ. A spare that scatters by more checks nothing."""


@dataclass(frozen=True, eq=False)
class ProbeCalibration:
    standards: ProbeStandards

    def admittance(self, draw: Draw, reflection: Complex, errors: Values) -> Complex:
        """At the aperture, of a measured ``reflection``."""
        standards = self.standards
        true = standards.reflections(draw.frequency, errors, standards.aperture(errors), 3)
        return cayley(mapped(reflection, standards.seen(draw), true))

    def _immersed(self, frequency: Real, reflection: Complex, errors: Values) -> Complex:
        """As a half space. The search starts at the standard that is most like the sample."""
        standards, draw = self.standards, Draw(frequency)
        y, aperture = self.admittance(draw, reflection, errors), standards.aperture(errors)
        known = [standards.eps(n, frequency, errors) for n in standards.names if n != "short"]
        apart = [np.abs(np.log(aperture.admittance(frequency, eps) / y)) for eps in known]
        start = np.choose(np.nan_to_num(apart, nan=np.inf).argmin(axis=0), known)
        return aperture.permittivity_in_stages(frequency, y, start, IMMERSED)

    def permittivity(
        self, frequency: Real, reflection: Complex, errors: Values, placement: Placement
    ) -> Complex:
        eps = self._immersed(frequency, reflection, errors)
        if placement == IMMERSED:
            return eps
        y = self.admittance(Draw(frequency), reflection, errors)
        aperture = self.standards.aperture(errors)
        return aperture.permittivity_in_stages(frequency, y, eps, placement)

    def spares(self, draw: Draw, errors: Values) -> Complex:
        """Each spare standard's measured admittance over its true one, in a column."""
        return _agreement(self.standards.seen(draw), self._true(draw.frequency, errors))

    def _true(self, frequency: Real, errors: Values) -> list[Complex]:
        return self.standards.reflections(frequency, errors, self.standards.aperture(errors))

    @cached_property
    def fits(self) -> dict[Hashable, Fit]:
        """By the parameter that each takes to be mistaken. That of None has all as stated, and is
        the only one if no spare standard checks the others."""
        standards = self.standards
        parameters, grid = standards.parameters(), standards.frequency
        if not standards.spare:
            return {None: prior(parameters)}
        whole = self.spares(Draw(grid), standards.nominal)
        noise = np.stack([local_scatter(one) for one in whole.T], axis=1)
        index = np.flatnonzero((np.isfinite(whole) & (noise < _NOISIEST)).all(axis=1))
        if not len(index):
            return {None: prior(parameters)}
        index = index[spread(len(index), _FITTED_POINTS)]
        frequency = grid[index]
        nominal = self._true(frequency, standards.nominal)
        data, errors = linearise(
            lambda draw: _agreement(
                standards.seen(draw), [one[draw.index(frequency)] for one in nominal]
            ),
            frequency,
        )
        errors.append(Error.noise("trace noise", 0, noise[index]))
        errors += unexplained(defaults.PROBE_MISFIT + 0 * data, Band(frequency, Guide()))

        def predict(values: Values) -> Complex:
            rows = (
                dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)
            )
            return np.array([_agreement(self._true(frequency, row), nominal) for row in rows])

        objective, models = Objective([Measurement(data, errors)]), [Model(parameters, predict)]
        stated = objective.fit(models, parameters, again=True)
        return with_each_mistake(stated, lambda name: objective.fit(models, parameters, [name]))


def _agreement(seen: list[Complex], true: list[Complex]) -> Complex:
    pairs = zip(seen[3:], true[3:], strict=True)
    return np.stack([cayley(mapped(one, seen, true)) / cayley(its) for one, its in pairs], axis=1)
