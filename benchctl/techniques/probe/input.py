"""Everything that a probe's result is made from. A session or files fill it."""

from dataclasses import dataclass

from benchctl.calibration.corrected import Corrected
from benchctl.results.findings import Finding
from benchctl.spec.analysis import Analysis
from benchctl.spec.sample import Sample
from benchctl.spec.steps.probe import ProbeSetup


@dataclass(frozen=True, eq=False)
class ProbeInput:
    name: str
    sample: Corrected
    standards: list[Corrected]
    """In the order of ``setup.standards``, all on the sample's grid."""
    setup: ProbeSetup
    settings: Analysis
    described: Sample
    findings: tuple[Finding, ...] = ()
    """From gathering the traces."""
