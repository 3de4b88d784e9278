"""Doubts about the solution rather than the data."""

import numpy as np

from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction

_HALF_WAVE = np.sin(np.radians(15))
_FAR = 1e-3


def position(setup: Setup, extraction: Extraction) -> list[Finding]:
    stated, geometry = setup.specimen.sample.offset, setup.problem.geometry
    if stated is None or geometry.offset is None or not extraction.placement.found:
        return []
    apart = extraction.placement.shift - geometry.stated_shift
    if abs(apart) < _FAR + 3 * stated.u:
        return []
    message = (
        f"The front face is {(stated.value + apart) * 1e3:.2f} mm from plane 1, not the stated "
        f"{stated.value * 1e3:.2f} mm. The position that was found was used."
    )
    return [Finding(Code.POSITION_DIFFERS, message, "Check which end of the holder is at port 1.")]


def instability(setup: Setup, extraction: Extraction) -> list[Finding]:
    frequency, material, findings = setup.data.frequency, extraction.material, []
    if isinstance(material.mu, np.ndarray):
        electrical = setup.problem.slab.response(extraction.seed).electrical
        findings += Finding.at(
            Code.HALF_WAVE,
            frequency,
            (np.abs(np.sinh(electrical)) < _HALF_WAVE) & (electrical.imag > np.pi / 2),
            "The sample is nearly a whole number of half waves long. It reflects almost nothing "
            "there, so ε and μ cannot be separated.",
            "Use a thinner sample; or, if it is not magnetic, the method 'fit'.",
        )
    if not extraction.sparse:
        findings += Finding.at(
            Code.NO_SOLUTION,
            frequency,
            ~np.isfinite(material.eps),
            "This method finds no permittivity that fits the data.",
            "Look at the S-parameters there, or try another method.",
        )
    return findings
