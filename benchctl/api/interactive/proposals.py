"""A result's other readings, as settings that would try them."""

from dataclasses import dataclass
from typing import Any

from benchctl.results.codes import Code
from benchctl.results.result import Result
from benchctl.units import show

_MISFITS = (Code.MODEL_MISFIT, Code.HOLDER_DIFFERS)
_AMBIGUITIES = (Code.AMBIGUOUS_BRANCH, Code.AMBIGUOUS_MODE)
_IN_A_SEQUENCE = {
    "holder": "fixture.holder",
    "fixture": "fixture.preset",
    "planes": "analysis.planes",
    "thickness": "samples.{}.thickness",
    "magnetic": "samples.{}.magnetic",
    "angle": "samples.{}.angle",
    "polarisation": "samples.{}.polarisation",
    "guess": "samples.{}.guess",
}
_Settings = dict[str, str | bool]


@dataclass(frozen=True)
class Proposal:
    label: str
    settings: _Settings
    """Keywords of ``extract``. Empty text clears one that would contradict the rest."""
    overrides: _Settings
    """The same, for a replay."""
    finding: str | None
    """The code of the finding that speaks of it."""


def proposals(result: Result) -> list[Proposal]:
    """Likeliest first. A reading that no setting can bring about, such as layers, has none.

    Nor has a joint result, whose settings are those of its specimens.
    """
    found = []
    for reading in () if result.method == "joint" else result.alternatives:
        if tried := _trying(reading):
            label, settings = tried
            codes = _AMBIGUITIES if reading["cause"] in ("branch", "mode") else _MISFITS
            overrides: _Settings = {
                _IN_A_SEQUENCE[key].format(result.sample): value
                for key, value in settings.items()
                if value
            }
            finding = next((code for code in result.codes if code in codes), None)
            found.append(Proposal(label, settings, overrides, finding))
    return found


def _trying(reading: dict[str, Any]) -> tuple[str, _Settings] | None:
    match reading:
        case {"cause": "holder", "holder_m": length}:
            holder = f"{length * 1e3:z.2f} mm"
            return f"Try a holder of {holder}", {"holder": holder, "empty": ""}
        case {"cause": "thickness", "thickness_m": length}:
            thickness = show(length, "m")
            return f"Try a thickness of {thickness}", {"thickness": thickness}
        case {"cause": "fixture", "fixture": name}:
            return f"Try {name}", {"fixture": name}
        case {"cause": "planes", "planes": where}:
            cleared: _Settings = {"holder": "", "offset": "", "empty": ""}
            return f"Try the planes at the {where}", cleared | {"planes": where}
        case {"cause": "angle", "angle_deg": angle, "polarisation": field}:
            label = f"Try an angle of {angle:.0f}°, {field.upper()}"
            return label, {"angle": f"{angle:.1f} deg", "polarisation": field}
        case {"cause": "magnetic"}:
            return "Try it as magnetic", {"magnetic": True}
        case {"cause": "branch" | "mode", "eps_real": eps}:
            return f"Try ε′ near {eps:.3g}", {"guess": f"{eps:.4g}"}
    return None
