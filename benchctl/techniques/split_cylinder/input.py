"""Everything that a split cylinder's result is made from. A session or files fill it."""

from dataclasses import dataclass

from benchctl.calibration.corrected import Corrected
from benchctl.spec.analysis import Analysis
from benchctl.spec.sample import Sample
from benchctl.spec.steps.split_cylinder import SplitCylinderSetup


@dataclass(frozen=True, eq=False)
class SplitCylinderInput:
    name: str
    sample: Sample
    setup: SplitCylinderSetup
    empty: Corrected
    """With the two halves closed on each other."""
    loaded: Corrected
    settings: Analysis
