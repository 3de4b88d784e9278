"""Everything that a two-airline result is made from. A session or files fill it."""

from dataclasses import dataclass

from benchctl.calibration.corrected import Corrected
from benchctl.results.findings import Finding
from benchctl.spec.analysis import Analysis
from benchctl.spec.steps.airlines import LineChoices
from benchctl.techniques.specimen import Specimen


@dataclass(frozen=True, eq=False)
class AirlineInput:
    specimen: Specimen
    """The filling, with its gaps and limits, and the lines' cross-section."""
    measured: list[Corrected]
    """Short before long, and empty before filled."""
    settings: Analysis
    choices: LineChoices
    findings: tuple[Finding, ...] = ()
    """From gathering the traces."""
