"""What is doubtful about a slab's extraction."""

import numpy as np

from benchctl.analysis.findings import Finding
from benchctl.analysis.setup import Setup
from benchctl.extraction.transmission import Extraction


def diagnose(setup: Setup, extraction: Extraction) -> list[Finding]:
    findings = Finding.at(
        "no-solution",
        extraction.frequency,
        ~np.isfinite(extraction.material.eps),
        "No permittivity meets the data at some frequencies.",
        "Look at the S-parameters there.",
    )
    data = setup.data
    findings += Finding.at(
        "low-signal",
        data.frequency,
        (np.abs(data.s[:, 1, 0]) < 10 * data.noise[:, 1, 0]) & extraction.usable.s21,
        "The transmission is within 20 dB of the noise.",
        "Use a thinner sample, a narrower IF bandwidth or more power.",
    )
    best, rival = extraction.branch.best, extraction.branch.rival
    if rival is not None:
        findings.append(
            Finding(
                "ambiguous-branch",
                f"Two answers fit about as well: ε′ = {best.eps:.2f} (misfit {best.misfit:.2g}) "
                f"and ε′ = {rival.eps:.2f} (misfit {rival.misfit:.2g}). The first is reported.",
                "Sweep a wider band, measure another thickness, or choose one with --guess.",
            )
        )
    if extraction.contradicted:
        findings.append(
            Finding(
                "model-misfit",
                "The reflection contradicts the transmission.",
                "Check the holder's length, the thickness and the fixture, or try --magnetic.",
            )
        )
    return findings
