"""Measured calibration standards, and carrying their errors through a solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from benchctl.analysis.corrected import Corrected, Corrector, Disturbance
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Complex, Real
from benchctl.correction.error_model import SwitchTerms
from benchctl.physics.guides import Guide
from benchctl.spec.analysis import Analysis

Solve = Callable[[Mapping[str, Complex], Draw], Corrector]
"""Solves a calibration from its standards, free of switch terms, at a draw's points."""


@dataclass(frozen=True, eq=False)
class Standards:
    frequency: Real
    raw: Mapping[str, Complex]
    switch_terms: SwitchTerms | None = None
    guide: Guide | None = None
    """The line that the standards are made in, if it is known."""
    disturbances: Mapping[str, tuple[Disturbance, ...]] = field(default_factory=dict)
    settings: Analysis = field(default_factory=Analysis)

    def __getitem__(self, name: str) -> Complex:
        """A standard, free of switch terms."""
        return self.unswitched(self.raw[name])

    def unswitched(self, raw: Complex) -> Complex:
        return raw if self.switch_terms is None else self.switch_terms.remove(raw)

    def residual(self, correct: Corrector, solve: Solve) -> Disturbance:
        """What the standards' errors leave in data corrected by ``correct``.

        Calibrating again on the corrected standards gives error boxes that do nothing, so doing
        that with the standards disturbed gives the residual boxes alone.
        """
        standards = {
            name: Corrected(
                name, self.frequency, correct(raw), disturbances=self.disturbances.get(name, ())
            )
            for name, raw in self.raw.items()
        }

        def disturb(draw: Draw, s: Complex) -> Complex:
            def second_tier() -> Corrector:
                return solve(
                    {n: one.drawn(draw, "calibration") for n, one in standards.items()}, draw
                )

            return draw.once(id(standards), second_tier)(s)

        return disturb
