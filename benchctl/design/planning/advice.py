"""Weighing thicknesses against each other, and describing the one that is recommended."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Real
from benchctl.design.planning.draft import Draft, rounded
from benchctl.design.planning.forecast import expected_material, forecast
from benchctl.errors import InputError
from benchctl.fullwave.open_box import Mode
from benchctl.physics.slab import Slab
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.spec.sample import Sample
from benchctl.techniques import air_gaps
from benchctl.techniques.slab.modes import open_box_modes
from benchctl.uncertainty.propagation import COVERAGE, Uncertainty
from benchctl.units import show

_CANDIDATES, _POINTS = 14, 81
_LOSS_WEIGHT = 0.05
"""An error of 2 % in tan δ counts as much as one of 0.1 % in ε′."""
_GOOD_ENOUGH = 1.3
"""The thinnest sample within this factor of the best is recommended."""
_LISTED = 6
_LEAST_RATIO = 1.4
"""Specimens that are closer in thickness show the same errors."""
_FROM_A_MULTIPLE = 0.15
"""A whole multiple of a thickness shares its half-wave points and its wrong branches."""


@dataclass(frozen=True)
class _Trial:
    thickness: float
    result: Result
    modes: list[Mode]

    @property
    def uncertainty(self) -> Uncertainty:
        assert self.result.uncertainty is not None
        return self.result.uncertainty

    def cost(self, draft: Draft) -> float:
        u, intent = self.uncertainty.summary, draft.intent
        error = math.hypot(
            u["eps_real"] / intent.eps,
            _LOSS_WEIGHT * u["tan_delta"] / intent.tan_delta,
            u["mu_real"] / (intent.mu or 1),
        )
        doubtful = Code.AMBIGUOUS_BRANCH in self.result.codes
        penalty = self.result.flagged.mean() + 0.01 * len(self.modes) + doubtful
        return error * (1 + 10 * float(penalty)) if self.result.used.any() else math.inf


def advise(draft: Draft) -> Result:
    """The recommended thickness is the detail ``thickness_m``."""
    intent, material = draft.intent, expected_material(draft, 1)
    middle = draft.line(3).wave(material.eps[0], material.mu)[0][1]
    # Beyond two wavelengths, or 40 dB of loss, a longer sample gains little and fits badly.
    longest = intent.longest or min(4 * math.pi / middle.imag, 4.6 / middle.real)
    trials = []
    for thickness in np.geomspace(longest / 40, longest, _CANDIDATES):
        with suppress(InputError):  # too thick to get a signal through
            trials.append(_trial(draft, rounded(thickness), _POINTS))
    if not trials:
        raise InputError("no thickness up to the longest lets a signal through; give a shorter one")
    best = min(trial.cost(draft) for trial in trials)
    chosen = next(trial for trial in trials if not trial.cost(draft) > _GOOD_ENOUGH * best)
    final = _trial(draft, intent.thickness or chosen.thickness, intent.points)
    table = {"thickness_m": np.array([trial.thickness for trial in trials])}
    for key in ("eps_real", "tan_delta"):
        table[f"u_{key}"] = np.array([trial.uncertainty.summary[key] for trial in trials])
    half_waves = _half_waves(draft, final.thickness)
    listed = {
        key: [getattr(mode, key) for mode in final.modes] for key in ("name", "frequency", "q")
    }
    listed["frequency_hz"] = listed.pop("frequency")
    costs = {trial.thickness: trial.cost(draft) for trial in trials}
    second = second_specimen(draft, final.thickness, final.result, costs)
    return Result(
        "plan",
        "fit",
        final.result.frequency,
        findings=tuple(_warnings(draft, final)),
        details=(*_details(draft, final, half_waves), *second),
        charts=tuple(_charts(draft, final, table, half_waves)),
        tables={"thickness": table, "half-waves": {"frequency_hz": half_waves}, "modes": listed},
    )


def _trial(draft: Draft, thickness: float, points: int) -> _Trial:
    material, modes = expected_material(draft, 1), []
    with suppress(InputError):  # a TEM line has none
        modes = open_box_modes(draft.fixture, thickness, *material.typical(), draft.band)
    return _Trial(thickness, forecast(draft, thickness, points), modes)


def _half_waves(draft: Draft, thickness: float) -> Real:
    line = draft.line(2001)
    count = Slab(line, thickness).response(expected_material(draft, 2001)).electrical.imag / np.pi
    return np.interp(np.arange(math.ceil(count[0]), count[-1]), count, line.frequency)


def _warnings(draft: Draft, final: _Trial) -> list[Finding]:
    """The forecast's own word on the loss depends on its noise, so the intended loss is judged."""
    warnings = [
        Finding(found.code, f"Expected: {found.message}", found.advice, found.ranges)
        for found in final.result.findings
        if found.code != Code.LOSS_BELOW_FLOOR
    ]
    wanted, floor = draft.intent.tan_delta, COVERAGE * final.uncertainty.summary["tan_delta"]
    if wanted < floor:
        message = f"Expected: a tan δ of {wanted:g} is below this line's floor of {floor:.2g}."
        advice = (
            "Use a resonator for the loss: 'benchctl split-cylinder' for a sheet, or 'benchctl "
            "cavity' for a rod. Try one with 'benchctl run split-cylinder --dry-run'."
        )
        warnings.append(Finding(Code.LOSS_BELOW_FLOOR, message, advice))
    return warnings


def _few(items: list[str]) -> str:
    more = f" and {len(items) - _LISTED} more" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more or "none in the band"


def _details(draft: Draft, final: _Trial, half_waves: Real) -> list[Detail]:
    u, method, (low, high) = final.uncertainty, draft.calibration["method"], draft.line_phase(2)
    largest = f"{u.largest('eps_real')} in ε′; {u.largest('tan_delta')} in tan δ"
    details = [
        Detail("thickness_m", "Thickness", final.thickness, "m"),
        Detail("method", "Method", "fit" if draft.intent.mu is None else "fit, with --magnetic"),
        Detail("calibration", "Calibration", method),
        Detail("u_eps_real", "Expected u(ε′)", float(f"{u.summary['eps_real']:.3g}")),
        Detail("u_tan_delta", "Expected u(tan δ)", float(f"{u.summary['tan_delta']:.3g}")),
        Detail("largest", "Largest errors", largest),
        Detail("half_waves", "Half-wave points", _few([show(f, "Hz") for f in half_waves])),
        Detail("line_m", "TRL line", draft.line_length, "m"),
        Detail("line_phase", "Its phase", f"{low:.0f}° to {high:.0f}°"),
    ]
    if draft.line(2).guide.kc:
        modes = _few([f"{mode.name} {show(mode.frequency, 'Hz')}" for mode in final.modes])
        details.append(Detail("modes", "Open-box modes", modes))
    return [*details, Detail("not_included", "Not included", "; ".join(u.not_included))]


def _charts(draft: Draft, final: _Trial, table: dict[str, Real], half_waves: Real) -> list[Chart]:
    charts = []
    for key, label in (("eps_real", "ε′"), ("tan_delta", "tan δ")):
        scale = 100 / (draft.intent.eps if key == "eps_real" else draft.intent.tan_delta)
        chosen = np.array([[final.thickness], [scale * final.uncertainty.summary[key]]])
        series = (
            Series("expected", table["thickness_m"], scale * table[f"u_{key}"]),
            Series("this plan", chosen[0], chosen[1], style="points"),
        )
        title = f"Standard uncertainty of {label}"
        charts.append(Chart(key, title, "%", series, "Thickness", "m", log_x=True, robust=False))
    frequency, s = final.result.frequency, np.asarray(final.result.s)
    marks = {"half wave": half_waves, "open-box mode": np.array([m.frequency for m in final.modes])}
    response = (
        magnitude("S11", frequency, s[:, 0, 0]),
        magnitude("S21", frequency, s[:, 1, 0]),
        *(Series(name, at, 0 * at + 2, style="points") for name, at in marks.items() if len(at)),
    )
    phase = (Series(show(draft.line_length, "m"), frequency, draft.line_phase(len(frequency))),)
    return [
        *charts,
        Chart("response", "Expected response", "dB", response, robust=False),
        Chart("line-phase", "TRL line phase, usable from 20° to 160°", "Degrees", phase),
    ]


def second_specimen(
    draft: Draft, first: float, expected: Result, costs: Mapping[float, float]
) -> list[Detail]:
    """``expected`` is the first one's result, and ``costs`` rates each thickness by itself."""
    reasons = list(_reasons(draft, expected))
    if not reasons:
        unseen = "; it cannot show an air gap here" if draft.fixture.section.shape == "coax" else ""
        return [Detail("second_specimen", "Second specimen", f"only as a check{unseen}")]
    details = [Detail("second_specimen", "Second specimen", f"helps: {'; '.join(reasons)}")]
    unlike = [one for one in costs if _unlike(first, one) and costs[one] < float("inf")]
    if unlike:
        second = min(unlike, key=costs.__getitem__)
        details.append(Detail("second_thickness_m", "Its thickness", second, "m"))
    return details


def _reasons(draft: Draft, expected: Result) -> Iterator[str]:
    assert expected.uncertainty is not None
    if Code.AMBIGUOUS_BRANCH in expected.codes:
        yield "one specimen leaves the branch open"
    if draft.fixture.section.shape == "rectangular":
        eps = draft.intent.eps
        (gapped,) = air_gaps.what_if_gap(complex(eps), draft.fixture, Sample())
        if (shift := gapped["eps_real"] - eps) > COVERAGE * expected.uncertainty.summary[
            "eps_real"
        ]:
            yield (
                f"an air gap of {show(air_gaps.USUAL_GAP, 'm')} would move ε′ by "
                f"{100 * shift / eps:.2g} %, and a joint fit allows for gaps"
            )
    if expected.uncertainty.largest("eps_real") == "thickness":
        yield "the thickness is the largest error, and each specimen has its own"
    if draft.intent.mu is not None and expected.flagged.any():
        yield "it can fill in the points that are flagged"


def _unlike(one: float, other: float) -> bool:
    ratio = max(one, other) / min(one, other)
    return ratio >= _LEAST_RATIO and abs(ratio - round(ratio)) >= _FROM_A_MULTIPLE
