"""From an empty and a loaded split cylinder to a finished result."""

import numpy as np

from benchctl.physics.guides import cutoff_frequency
from benchctl.resonances.trace import Trace, resonance_charts
from benchctl.results.charts import Chart, Map, Series
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty
from benchctl.results.result import Detail, Result
from benchctl.spec.steps.split_cylinder import SplitCylinderSetup
from benchctl.techniques.split_cylinder.cylinder import Cylinder
from benchctl.techniques.split_cylinder.identification import MISTUNED, empty_te011, loaded_te011
from benchctl.techniques.split_cylinder.input import SplitCylinderInput
from benchctl.techniques.split_cylinder.sheet import REACH, Coupled, Resonator, Sheet
from benchctl.uncertainty.draws import Draw
from benchctl.units import show

_METALS = (1e6, 7e7)
"""In S/m: from below stainless steel to just above silver."""
_ESCAPING = 1e-3
_LEAST_EPS = 1.005
"""An ε′ below that of any foam."""
_NOT_INCLUDED = ("a sheet that is not uniform, or whose ε differs within its plane",)


def measure_in_split_cylinder(given: SplitCylinderInput) -> Result:
    setup, settings, thickness = given.setup, given.settings, given.sample.thickness
    assert thickness is not None  # checked with the sequence, or the arguments
    expected = _expected_frequency(setup)
    empty, doubts = empty_te011(Trace.of("empty", given.empty, "S21"), expected)
    resonator = Resonator(Coupled(empty), setup.length, setup.air_eps)
    guess = settings.guess if given.sample.guess is None else given.sample.guess
    trace = Trace.of("loaded", given.loaded, "S21")
    sheet, choice = loaded_te011(resonator, trace, thickness, guess, settings.band)
    loaded = sheet.loaded.trace
    nominal = Draw(np.array([loaded.resonance.frequency]))
    checks = {"resonance-shape": empty.doubts + loaded.doubts} | _misfits(resonator, expected)
    findings = (
        *doubts,
        *choice.findings,
        *loaded.unfitted(settings.band or (0, empty.resonance.frequency)),
        *(finding for failed in checks.values() for finding in failed),
        *_unsuitable(sheet),
    )
    result = Result(
        given.name,
        "split cylinder",
        nominal.frequency,
        sheet.material(nominal),
        findings=findings,
        details=tuple(_details(sheet)),
        charts=(*resonance_charts([empty, loaded]), _field_chart(sheet)),
        sample=given.name,
        alternatives=choice.alternatives,
        checks=tuple(name for name, failed in checks.items() if not failed),
    )
    result = with_uncertainty(result, sheet.material, settings, _NOT_INCLUDED)
    suspects = "the mode, and that the halves closed as well when they were empty"
    return concluded(result, settings, given.sample.limits, suspects)


def _expected_frequency(setup: SplitCylinderSetup) -> float | None:
    if setup.diameter is None:
        return None
    return cutoff_frequency(Cylinder(setup.diameter / 2, setup.length.value).k, setup.air_eps)


def _misfits(resonator: Resonator, expected: float | None) -> dict[str, list[Finding]]:
    """Each check of the empty resonator that could be made, with its finding if it failed."""
    advice = "Check the sizes, that the halves are closed, and that the resonance is TE011."
    message = (
        f"The empty resonator's Q means walls of {resonator.conductivity:.2g} S/m, which is no "
        "metal's conductivity."
    )
    metal = _METALS[0] < resonator.conductivity < _METALS[1]
    checks = {"empty-q": [] if metal else [Finding(Code.MODEL_MISFIT, message, advice)]}
    if expected is not None:
        measured = resonator.empty.trace.resonance.frequency
        message = (
            f"The empty resonator resonates at {show(measured, 'Hz')}, but its sizes give TE011 at "
            f"{show(expected, 'Hz')}."
        )
        tuned = abs(measured / expected - 1) < MISTUNED
        checks["empty-resonance"] = [] if tuned else [Finding(Code.MODEL_MISFIT, message, advice)]
    return checks


def _unsuitable(sheet: Sheet) -> list[Finding]:
    if sheet.eps.real < _LEAST_EPS:
        message = "The resonance moved no more than air between the flanges would move it."
        return [Finding(Code.SAMPLE_MISSING, message, "Check the sheet, and its thickness.")]
    if sheet.escaping > _ESCAPING:
        message = (
            "The sheet is so thick that the field runs out between the flanges, and the result "
            "depends on their size."
        )
        return [
            Finding(Code.SHEET_TOO_THICK, message, "Check the thickness, or use a thinner one.")
        ]
    return []


def _details(sheet: Sheet) -> list[Detail]:
    resonator, empty, loaded = sheet.resonator, sheet.resonator.empty, sheet.loaded
    return [
        Detail("mode", "Mode", "TE011"),
        *empty.trace.details(empty.coupling),
        *loaded.trace.details(loaded.coupling),
        Detail("diameter_m", "Diameter", 2 * resonator.cylinder.radius, "m"),
        Detail("wall_conductivity_s_per_m", "Walls", resonator.conductivity, "S/m"),
        Detail("wall_q", "Q with a lossless sheet", sheet.wall_q),
        Detail("filling", "Electric energy in the sheet", sheet.mode.filling.real),
    ]


def _field_chart(sheet: Sheet) -> Chart:
    """A section through the axis. The solution is one quarter of it."""
    rho, z, size = sheet.body.field(sheet.mode)
    radius, face = sheet.resonator.cylinder.radius, sheet.thickness.value / 2
    x, y = np.linspace(-rho[-1], rho[-1], 161), np.linspace(-z[-1], z[-1], 161)
    rows = np.array([np.interp(np.abs(x), rho, row) for row in size])
    values = np.transpose([np.interp(np.abs(y), z, column) for column in rows.T])
    wall = np.array([(REACH * radius, face), (radius, face), (radius, z[-1]), (0, z[-1])])
    outline = np.concatenate(
        [[*(wall * signs), (np.nan, np.nan)] for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1))]
    )
    shown = Map("|E|, over its maximum", x, y, values, "m", to_scale=True)
    metal = (Series("metal", *outline.T),)
    title = "The electric field of TE011"
    return Chart("field", title, "Along the axis", metal, "From the axis", "m", map=shown)
