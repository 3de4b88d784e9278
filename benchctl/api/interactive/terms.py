"""What each term, method and finding means, for a page to show."""

import re

from benchctl import shipped
from benchctl.api.starting import catalogue
from benchctl.results.codes import Code

_OTHER_METHODS = {
    "joint": "one material, fitted to all of its specimens at once",
    "shielding": "the shielding effectiveness alone, from the transmission",
    "aperture": "the field of a flanged coaxial aperture, calibrated at its tip",
    "trace": "the propagation constant from two lengths of line, exact whatever their ends are",
    "deembed": "the short line is split as a 2X-thru, and removed from the long one",
    "split cylinder": "the sheet's ε and loss from the frequency and Q of the TE011 resonance",
    "perturbation": "a rod's ε or μ from the shift of a cavity's resonance, to first order",
    "field solution": "a round rod's ε from the field of a circular cavity's TM010 resonance",
    "Q fit": "the frequency and Q of a resonance, from a fit to its trace",
    "ieee370-nzc": "the 2X-thru is split as in IEEE 370, with no impedance correction",
    "ieee370-zc": "the 2X-thru is split as in IEEE 370, and fitted to the device's own board",
    "band-pass": "the 2X-thru is split by a gate, for a sweep that starts far from DC",
    "known fixture": "fixture halves that were given as files are removed",
    "port extension": "a delay, and any loss, is removed from each port",
    "renormalisation": "the S-parameters are referred to another impedance",
    "component": "a device's corrected S-parameters, with no material",
    "series": "how a sample changes with time or temperature, from many sweeps",
    "orientations": "a material's principal values, from samples along different axes",
}
"""A result's ``method``, where that is not a slab's or a calibration's."""


def explanations() -> dict[str, dict[str, str]]:
    """By kind, and then by name. The terms are the manual's glossary."""
    glossary = (shipped.ROOT / "docs/glossary.md").read_text(encoding="utf-8")
    _, *terms = re.findall(r"(?m)^\| (.+?) \| (.+) \|$", glossary)
    named = catalogue()
    tables = {
        "Terms": dict(terms),
        "Methods": named["methods"] | _OTHER_METHODS | named["calibrations"],
        "Findings": {str(code): code.meaning for code in Code},
    }
    return {
        kind: {name: text.replace("`", "") for name, text in table.items()}
        for kind, table in tables.items()
    }
