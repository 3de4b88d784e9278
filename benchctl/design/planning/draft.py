"""The sequence that a plan stands for."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchctl.arrays import Real
from benchctl.calibration.fixture import guide_of
from benchctl.calibration.trl.solver import MARGIN_DEGREES
from benchctl.design.planning.intent import Intent
from benchctl.errors import InputError
from benchctl.physics.guides import Line
from benchctl.spec.document import Document
from benchctl.spec.fixture import Fixture
from benchctl.spec.sequence import Sequence
from benchctl.units import BANDWIDTH, FREQUENCY, LENGTH, show

SAMPLE = "sample"
_STANDARD_BAND = (1.25, 1.89)
"""The rated band of a rectangular guide, in cut-off frequencies."""


def rounded(value: float) -> float:
    """To three digits: a size that can be written on a drawing."""
    return float(f"{value:.3g}")


@dataclass(frozen=True)
class Draft:
    fixture: Fixture
    intent: Intent

    @property
    def band(self) -> tuple[float, float]:
        guide = guide_of(self.fixture)
        if self.intent.band is None:
            if not guide.cutoff:
                raise InputError(f"{self.fixture.label} has no usual band; give --band 1GHz:18GHz")
            top = min(_STANDARD_BAND[1] * guide.cutoff, 0.98 * guide.next_cutoff)
            return rounded(min(_STANDARD_BAND[0] * guide.cutoff, 0.9 * top)), rounded(top)
        if self.intent.band[0] <= 1.001 * guide.cutoff:
            raise InputError(
                f"the band starts at or below the cut-off of {self.fixture.label}, "
                f"{show(guide.cutoff, 'Hz')}"
            )
        return self.intent.band

    def line(self, points: int) -> Line:
        return guide_of(self.fixture).at(np.linspace(*self.band, points))

    @property
    def line_length(self) -> float:
        """The TRL line whose phase is as far from 0° at one end as from 180° at the other."""
        return rounded(math.pi / self.line(2).gamma0.imag.sum())

    def line_phase(self, points: int) -> Real:
        phase: Real = np.degrees(self.line(points).gamma0.imag * self.line_length)
        return phase

    @property
    def calibration(self) -> dict[str, str]:
        if self.fixture.section.shape == "free-space":
            return {"method": "trm", "plate": "0.5 mm"}
        if self.line_phase(2)[0] < MARGIN_DEGREES:
            return {"method": "analyser"}  # no one line covers the band
        return {"method": "trl", "line": LENGTH.write(self.line_length), "reflect": "short"}

    def document(self, thickness: float, points: int | None = None) -> dict[str, Any]:
        intent, (start, stop) = self.intent, map(FREQUENCY.write, self.band)
        sample: dict[str, Any] = {
            "thickness": f"{LENGTH.write(thickness)} ± {LENGTH.write(intent.tolerance)}"
        }
        truth = {"eps": intent.eps, "tan_delta": intent.tan_delta}
        if intent.mu is not None:
            sample["magnetic"] = True
            truth |= {"mu": intent.mu, "mu_tan_delta": intent.mu_tan_delta}
        sweep = {"start": start, "stop": stop, "points": points or intent.points}
        return {
            "name": f"{show(thickness, 'm')} in {self.fixture.label}",
            "fixture": self.fixture.model_dump(mode="json", exclude_defaults=True),
            "sweep": sweep | {"if_bandwidth": BANDWIDTH.write(intent.if_bandwidth)},
            "samples": {SAMPLE: sample},
            "steps": [{"calibrate": self.calibration}, {"measure": {"sample": SAMPLE}}],
            "analysis": {"method": "fit"},
            "simulate": {"samples": {SAMPLE: truth}},
        }

    def sequence(self, thickness: float, points: int | None = None) -> Sequence:
        return Document(self.document(thickness, points)).validate(Sequence)
