"""TRL, from recorded standards."""

from collections.abc import Mapping

import numpy as np

from benchctl.analysis.calibrations import SOLVERS
from benchctl.analysis.charts import Chart, Series, magnitude
from benchctl.analysis.corrected import Calibration, Corrector
from benchctl.analysis.findings import Finding
from benchctl.analysis.result import Detail, Section
from benchctl.analysis.standards import Standards
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Complex, Index, Real
from benchctl.correction.error_model import ErrorModel
from benchctl.correction.trl import MARGIN_DEGREES, TrlSolution, solve_trl
from benchctl.physics.guides import Guide
from benchctl.spec.calibrations.trl import Trl


@SOLVERS.register("trl")
@np.errstate(all="ignore")
def trl(spec: Trl, standards: Standards) -> Calibration:
    frequency, extra = standards.frequency, spec.line - spec.thru
    gamma = (standards.guide or Guide()).at(frequency).gamma0
    line = np.exp(-gamma * extra)
    reflect = (1 if spec.reflect == "open" else -1) * np.exp(
        gamma * (spec.thru - 2 * spec.reflect_offset)
    )

    def solved(
        s: Mapping[str, Complex] | Standards, at: Index | slice
    ) -> tuple[TrlSolution, ErrorModel]:
        solution = solve_trl(s["thru"], s["reflect"], s["line"], reflect[at], line[at])
        electrical = gamma[at] * extra - np.log(solution.line / line[at])
        return solution, solution.model.extended(np.exp(electrical * spec.thru / extra / 2))

    def again(s: Mapping[str, Complex], draw: Draw) -> Corrector:
        return solved(s, draw.index(frequency))[1].correct

    def correct(raw: Complex) -> Complex:
        return model.correct(standards.unswitched(raw))

    solution, model = solved(standards, slice(None))
    findings = Finding.at(
        "line-phase",
        frequency,
        solution.degenerate,
        f"The line is within {MARGIN_DEGREES:g}° of a multiple of 180° from the thru, "
        "where TRL cannot tell them apart.",
        "Use a line nearer a quarter wave at these frequencies, or several lines.",
    )
    return Calibration(
        correct,
        standards.residual(correct, again),
        findings=tuple(findings),
        not_included=("the line standard's cross-section",),
        section=_quality(frequency, solution, gamma.imag * extra, findings),
    )


def _quality(
    frequency: Real, solution: TrlSolution, nominal: Real, findings: list[Finding]
) -> Section:
    phase = np.degrees(nominal + np.unwrap(-np.angle(solution.line * np.exp(1j * nominal))))
    series = (
        Series("measured", frequency, phase),
        Series("nominal", frequency, np.degrees(nominal), style="dashed"),
    )
    shaded = tuple(ends for finding in findings for ends in finding.ranges)
    model = solution.model
    terms = tuple(
        magnitude(f"{name}, port {number}", frequency, term)
        for number, port in enumerate((model.port1, model.port2), 1)
        for name, term in (("directivity", port.directivity), ("match", port.match))
    )
    return Section(
        "TRL calibration",
        (
            Detail("reference_planes", "Reference planes", "at the ports' faces (the thru's ends)"),
            Detail("line_phase_deg", "Line phase", f"{phase.min():.1f}° to {phase.max():.1f}°"),
            Detail("reflect", "Reflect magnitude", float(np.median(np.abs(solution.reflect)))),
        ),
        (
            Chart(
                "line-phase", "Phase of the line beyond the thru", "Degrees", series, shaded=shaded
            ),
            Chart("error-terms", "Raw error terms", "dB", terms),
        ),
    )
