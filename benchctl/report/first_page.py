"""What a customer needs of a report: who and when, each result, and what the ± means."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from benchctl import shipped
from benchctl.files.provenance import Input
from benchctl.report import answers
from benchctl.report.comparison import CONDITIONS
from benchctl.results.codes import NOTE
from benchctl.results.result import Detail, Outcome, Result
from benchctl.session import layout
from benchctl.units import show_band
from benchctl.version import __version__

_FROM_A_SESSION = ("recorded", "analyser", "calibration")
_HEADLINES = (
    "shielding_total_db",
    "insertion_loss_db",
    "return_loss_db",
    "resonance_hz",
    "q",
    "eps_real_per_kelvin",
    "tan_delta_per_kelvin",
    "coefficient_ppm_per_kelvin",
    "eps_real_per_hour",
    "tan_delta_per_hour",
)
"""The details that stand for a result which has no material."""


@dataclass(frozen=True)
class Row:
    result: Result
    frequency: str
    figures: list[str]
    spots: list[Detail]
    """The values at frequencies that the user named."""

    @property
    def doubts(self) -> list[str]:
        if self.result.trust == "sound":
            return []
        grave = [one for one in self.result.findings if one.severity != NOTE]
        return [one.message for one in answers.gravest_first(grave)[:2]]


def described(outcome: Outcome, paths: Collection[Path]) -> list[Input]:
    """The user's files that were read. A session's events hold each capture's checksum."""
    analysed = max((result.made for result in outcome.results), default=math.inf)
    if outcome.session:
        paths = {*paths, outcome.session / layout.MANIFEST, outcome.session / layout.EVENTS}
    files = (path for path in paths if not path.is_dir() and path.parent != shipped.ROOT / "config")
    return [Input.of(path, analysed) for path in sorted(files)]


def facts(outcome: Outcome, inputs: Sequence[Input]) -> list[Detail]:
    """Those that are known. Files say what they can of the analyser that saved them."""
    found = {key: text for key, text in outcome.about.items() if key not in ("title", "notes")}
    found["date"] = date.today().isoformat()
    found["analyser"] = "; ".join(dict.fromkeys(one.analyser for one in inputs if one.analyser))
    found["calibration"] = "; ".join(dict.fromkeys(o.calibration for o in inputs if o.calibration))
    found |= {one.key: one.text for one in outcome.provenance if one.key in _FROM_A_SESSION}
    if recorded := found.get("recorded"):
        found["recorded"] = f"{recorded[:16].replace('T', ' ')} UTC"
    found["software"] = f"benchctl {__version__}"
    return [Detail(key, key.capitalize(), text) for key, text in found.items() if text]


def row(result: Result) -> Row:
    used = result.frequency[result.used] if result.used.any() else result.frequency
    frequency = show_band(used[0], used[-1]) if len(used) else ""
    if result.material is not None and len(used) > 1:
        frequency = f"median, {frequency}"
    figures = [f"{one.label} {one.value}" for one in answers.answers(result)]
    shown = [one for one in result.details if one.key in _HEADLINES + CONDITIONS]
    if result.trust != "invalid":
        figures += [f"{one.label} {one.text}" for one in shown]
    spots = [one for one in answers.further_details(result) if one.key == "at"]
    return Row(result, frequency, figures, spots)


def left_out(results: Iterable[Result]) -> list[str]:
    """The errors that are in no interval."""
    terms: list[str] = []
    for result in results:
        if result.uncertainty and result.trust != "invalid":
            terms += result.uncertainty.not_included
        elif of_a_slope := result.detail("not_included"):
            terms.append(of_a_slope)
    return list(dict.fromkeys(terms))
