"""A result's headline figures in words, the same in the terminal and in the report."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from benchctl.results.character import eps_is_resolved, is_conductor
from benchctl.results.codes import DOUBT, INVALID, NOTE, Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import show, show_band, show_measured

LABELS = {
    "eps_real": "ε′",
    "eps_imag": "ε″",
    "tan_delta": "tan δ",
    "mu_real": "μ′",
    "mu_imag": "μ″",
    "conductivity": "σ",
}
_UNITS = {"conductivity": " S/m"}
_SHEET = "sheet_resistance_ohm"

NO_ANSWER = "no answer"
_MEANING = {
    "sound": "The true value should be within the ±.",
    "doubtful": "The true value may be outside the ±. The findings say why.",
    "invalid": "The data give no answer. The findings say why.",
}
_CHECKS = {
    "reflection-and-transmission": "reflection against transmission",
    "several-specimens": "the specimens against each other",
    "empty-holder": "the empty holder",
    "spare-standard": "a spare standard",
    "several-lines": "the lines against each other",
    "each-line-alone": "each line alone",
    "floor": "the holder's floor",
    "2x-thru": "the fixture against its 2X-thru",
    "known-sample": "the known ε′",
    "resonance-shape": "the shape of both resonances",
    "empty-resonance": "the empty resonance against the stated sizes",
    "empty-q": "the empty Q against that of a metal",
}
_WHAT_IF = {
    "air-gap": "{assumed} of air gap {where}",
    "under-fill": "{assumed} of air at the end of the long line",
    "contact": "air under {assumed} of the tip",
    "depth": "a sample only {assumed} deep, with air behind it,",
    "contact-resistance": "{assumed} of contact resistance at the rim",
    "wedge": "a wedge of {assumed}",
    "off-centre": "a rod {assumed} from the field's maximum",
    "holes": "holes of {assumed} for the rod, in a cavity {height} high,",
}


@dataclass(frozen=True)
class Answer:
    label: str
    value: str
    truth: str | None


def axis_label(key: str) -> str:
    return LABELS[key] + (f" ({_UNITS[key].strip()})" if key in _UNITS else "")


def shown_quantities(result: Result) -> list[str]:
    """Those that suit the material. tan δ means nothing where ε′ is near zero or below it."""
    if result.material is None:
        return []
    keys = ["eps_real", "tan_delta"]
    if is_conductor(result):
        keys = ["conductivity", "eps_real"]
    elif result.used.any() and result.detail("tan_delta_bound") is None:
        least = result.detail("eps_real_min")
        if min(result.summary["eps_real"], least or 1) < 0.5:
            keys = ["eps_real", "eps_imag"]
    if result.magnetic:
        keys += ["mu_real", "mu_imag"]
    return [key for key in keys if not math.isnan(result.summary[key])] or keys


def answers(result: Result) -> list[Answer]:
    """Medians with their 95 % intervals. An invalid result has no number."""
    truth = result.medians(result.truth) if result.truth else None
    found = [Answer(one.label, one.text, None) for one in result.details if one.key == _SHEET]
    for key in shown_quantities(result):
        true = None if truth is None else f"{truth[key]:.5g}"
        found.append(Answer(LABELS[key], _headline(result, key), true))
    if result.trust == "invalid":
        return [replace(one, value=NO_ANSWER) for one in found]
    return found


def _headline(result: Result, key: str) -> str:
    half = COVERAGE * result.uncertainty.summary[key] if result.uncertainty else 0.0
    text = show_measured(result.summary[key], half) + _UNITS.get(key, "")
    if key == "tan_delta" and (bound := result.detail("tan_delta_bound")) is not None:
        return f"< {bound:.2g}"
    if key == "eps_real" and not eps_is_resolved(result):
        return "not resolved"
    if (least := result.detail(f"{key}_min")) is not None:
        return f"{least:z.3g} to {result.detail(f'{key}_max'):z.3g} (median {text})"
    return text


def further_details(result: Result) -> list[Detail]:
    """The values at named frequencies, and the details that ``answers`` does not show."""
    valid, table, spots = result.trust != "invalid", result.tables.get("at", {}), []
    keys = [k for k in shown_quantities(result) if k != "eps_real" or eps_is_resolved(result)]
    for row, frequency in enumerate(table.get("frequency_hz", ()) if valid else ()):
        parts = [
            f"{LABELS[key]} {show_measured(table[key][row], COVERAGE * table[f'u_{key}'][row])}"
            + _UNITS.get(key, "")
            for key in keys
        ]
        text = ", ".join(parts) + (" (flagged)" if table["flagged"][row] else "")
        spots.append(Detail("at", f"At {show(frequency, 'Hz')}", text))
    hidden = {_SHEET}
    for model in () if valid else ("dispersion", "mu-dispersion"):
        hidden.update(result.tables.get(model, {}).get("parameter", ()))
    return spots + [one for one in result.details if one.label and one.key not in hidden]


def basis(result: Result) -> str:
    """What the headline figures are."""
    band = show_band(result.frequency[0], result.frequency[-1])
    if result.material is None:
        return f"{result.method}, {band}"
    used, count = int(result.used.sum()), len(result.frequency)
    points = f"{used} of {count}" if used < count else str(count)
    over = f"median of {points} points, {band}" if count > 1 else f"at {band}"
    doubt = "; every point is flagged" if result.flagged.all() else ""
    return f"{result.method}, {over}{', ± at 95 %' if result.uncertainty else ''}{doubt}"


def meaning_of_trust(result: Result) -> str:
    if result.trust == "sound" and result.checks:
        checks = ", and by ".join(_CHECKS.get(name, name) for name in result.checks)
        return f"{_MEANING['sound']} Checked by {checks}."
    if result.trust == "sound" and result.further_check:
        return (
            "Nothing checked this result. The true value should be within the ± if the set-up is "
            f"as stated. To check it, measure {result.further_check}."
        )
    if result.uncertainty or result.trust == "invalid":
        return _MEANING[result.trust]
    if result.trust == "doubtful":
        return "A check failed. See the findings."
    if any(one.severity != NOTE for one in result.findings):
        return "A check failed in a part of the band. See the findings."
    return "No check failed."


def heading_of(finding: Finding) -> str:
    """A doubt about some points is no doubt about a summary that leaves them out."""
    if finding.code == Code.WRONG_STANDARD:
        return "Wrong standard"
    return "Points left out" if finding.excludes else finding.severity.capitalize()


def finding_in_words(finding: Finding) -> str:
    """What was found, where, and what to do."""
    where = f" At {finding.where}." if finding.ranges else ""
    return f"{finding.message}{where} {finding.advice}".strip()


def verdicts(result: Result) -> list[tuple[bool, str]]:
    """For each limit, whether it passed, and the value beside the limit."""
    return [(one.passed, f"{one.quantity} {one.text}, {one.limit}") for one in result.verdicts]


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    rank = {INVALID: 0, DOUBT: 1, NOTE: 2}
    once = dict.fromkeys(findings)
    return sorted(once, key=lambda one: (rank.get(one.severity, 1), bool(one.ranges)))


def what_ifs(result: Result) -> list[str]:
    """Each error that is outside the interval, with a size."""
    cases = result.uncertainty.what_if if result.uncertainty and result.trust != "invalid" else ()
    found = []
    for case in cases:
        cause = _WHAT_IF[case["cause"]].format(**case)
        if _SHEET in case:
            found.append(f"{cause} would make the sheet resistance {case[_SHEET]:.3g} Ω/□")
        elif "tan_delta" in case:
            found.append(f"{cause} would make tan δ {case['tan_delta']:.2g}")
        elif eps_is_resolved(result):
            found.append(f"{cause} would make ε′ {case['eps_real']:.4g}")
    return found


def other_readings(result: Result) -> list[str]:
    return [
        f"{one['cause']}: ε′ {one['eps_real']:.4g}"
        + (f" ({one['probability']:.0%} likely)" if "probability" in one else "")
        for one in result.alternatives
    ]


def needs_attention(result: Result) -> bool:
    """True if it is worth measuring or describing again, while the sample is still at hand."""
    return result.trust != "sound" or not result.passed or bool(result.detail("likely_cause"))
