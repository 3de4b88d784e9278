"""Measured calibration standards, and carrying their errors through a solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from benchctl.arrays import Complex, Real, is_measured
from benchctl.calibration.corrected import Corrected, Corrector, unchanged
from benchctl.calibration.error_terms import SwitchTerms
from benchctl.memo import Memo
from benchctl.physics.guides import Guide
from benchctl.physics.noise import trace_noise
from benchctl.spec.analysis import Analysis
from benchctl.uncertainty.draws import Draw, Error, linearise
from benchctl.uncertainty.error_model import CALIBRATION, Source

_OPAQUE = 0.01
Solve = Callable[[Mapping[str, Complex], Draw], Corrector]
"""Solves a calibration from its standards, free of switch terms, at a draw's points."""


@dataclass(frozen=True, eq=False)
class Standards:
    frequency: Real
    raw: Mapping[str, Complex]
    switch_terms: SwitchTerms | None = None
    guide: Guide | None = None
    """The line that the standards are made in, if it is known."""
    sources: Mapping[str, tuple[Source, ...]] = field(default_factory=dict)
    settings: Analysis = field(default_factory=Analysis)
    one_path: bool = False
    """True if only S11 and S21 were measured, and ``raw`` has them again as S22 and S12."""
    once: Memo = field(default_factory=Memo, init=False, repr=False)
    """A method's checks and its solver do the same work."""

    def __getitem__(self, name: str) -> Complex:
        """A standard, free of switch terms."""
        return self.once(name, lambda: self.unswitched(self.raw[name]))

    def corrected(self, name: str, correct: Corrector) -> Complex:
        return self.once((name, correct), lambda: correct(self.raw[name]))

    def unswitched(self, raw: Complex) -> Complex:
        return raw if self.switch_terms is None else self.switch_terms.remove(raw)

    def residual(self, correct: Corrector, solve: Solve) -> Source:
        """What the standards' errors leave in data corrected by ``correct``.

        Calibrating again on the corrected standards gives error boxes that do nothing, so doing
        that with the standards disturbed gives the residual boxes alone.
        """

        def prepared() -> tuple[dict[str, Corrected], Real]:
            standards = {
                name: Corrected(
                    name,
                    self.frequency,
                    self.corrected(name, correct),
                    sources=self.sources.get(name, ()),
                )
                for name in self.raw
            }
            # A solve fits its standards, noise and all, but not what leaks past an opaque one.
            leaks = (one.s[:, 1, 0] for one in standards.values())
            floors = [trace_noise(leak) for leak in leaks if np.median(np.abs(leak)) < _OPAQUE]
            floor = np.nan_to_num(floors[0])[:, None, None] if floors else 0.0
            return {
                name: replace(
                    one, known_noise=np.fmax(one.noise, floor), measured=is_measured(self.raw[name])
                )
                for name, one in standards.items()
            }, self._switch_noise()

        def errors(frequency: Real, s: Complex) -> list[Error]:
            standards, noise = self.once(correct, prepared)
            switch_noise = noise[np.searchsorted(self.frequency, frequency)]

            def corrected(draw: Draw) -> Complex:
                terms = draw.noise(CALIBRATION, (id(self), "switch"), switch_noise)
                switched = SwitchTerms(*terms.T).remove if np.any(terms) else unchanged  # type: ignore[union-attr]
                drawn = {n: switched(one.drawn(draw, CALIBRATION)) for n, one in standards.items()}
                return solve(drawn, draw)(switched(s[draw.index(frequency)]))

            return linearise(corrected, frequency)[1]

        return errors

    def _switch_noise(self) -> Real:
        """The switch terms' noise as the device sees it: out and back through one error box."""
        if self.switch_terms is None or "thru" not in self.raw:
            return np.zeros((len(self.frequency), 2))
        terms = np.stack([self.switch_terms.forward, self.switch_terms.reverse], axis=-1)
        thru = self.raw["thru"]
        noise: Real = trace_noise(terms) * np.abs(thru[:, 1, 0] * thru[:, 0, 1])[:, None] ** 0.5
        return noise
