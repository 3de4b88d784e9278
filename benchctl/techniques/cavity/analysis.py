"""From an empty and a loaded resonance to a finished result."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from benchctl.errors import InputError
from benchctl.physics.guides import cutoff_frequency
from benchctl.resonances.choice import Candidate, Choice, choose, height_likelihood
from benchctl.resonances.search import Resonance
from benchctl.resonances.trace import Trace, resonance_charts
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty, with_what_if
from benchctl.results.permeability import Permeability, without_eps_errors
from benchctl.results.result import Detail, Result
from benchctl.techniques.cavity.input import CavityInput
from benchctl.techniques.cavity.rod import LoadedCavity
from benchctl.text import those_true
from benchctl.units import show

_LARGEST_SHIFT = 0.01
_LARGEST_ERROR = 0.02
_MISTUNED = 0.015
"""Holes and couplings move a mode from where its dimensions put it, but by less than this."""
_OFF_CENTRE = 0.5e-3
_CLEARANCE = 1.5
"""Assumed of holes that are not stated: their diameter over the rod's."""
_LEAST_SUSCEPTIBILITY = 0.01
"""A susceptibility below that of any foam."""


def measure_in_cavity(given: CavityInput) -> Result:
    specimen, setup, settings = given.specimen, given.setup, given.settings
    magnetic = settings.magnetic or specimen.sample.magnetic
    setup.require_thin(specimen.fixture, magnetic)
    empty = Trace.of("empty", given.empty.within(settings.band), given.parameter)
    loaded = Trace.of("loaded", given.loaded.within(settings.band), given.parameter)
    rod = _with_empty_mode(LoadedCavity(specimen.fixture, setup, empty, loaded, magnetic))
    findings = []
    if not magnetic and all(x.frequency > rod.empty.resonance.frequency for x in _moved(rod)):
        message = "The loaded resonance lies above the empty one, so the two were exchanged."
        findings.append(Finding(Code.FILES_SWAPPED, message, "Check that they are the same mode."))
        empty, loaded = replace(loaded, role="empty"), replace(empty, role="loaded")
        rod = _with_empty_mode(replace(rod, empty=empty, loaded=loaded))
    _require_above_cutoff(rod)
    rod, choice = _with_loaded_mode(rod, specimen.sample.guess or settings.guess)
    empty, loaded, nominal = rod.empty, rod.loaded, rod.nominal
    unclear, misfit = [*empty.doubts, *loaded.doubts], _mistuned(rod)
    findings += [*empty.notes, *choice.findings, *empty.unfitted(), *loaded.unfitted()]
    findings += [*unclear, *misfit]
    if magnetic:
        message = "The rod is where the electric field is zero, so this gives μ and not ε."
        advice = "For ε, measure it again at the electric maximum."
        findings.append(Finding(Code.EPS_NOT_MEASURED, message, advice))
    result = (Permeability if magnetic else Result)(
        specimen.name,
        "field solution" if rod.circular else "perturbation",
        nominal.frequency,
        rod.material(nominal),
        findings=(*findings, *_diagnose(rod)),
        details=(
            Detail("mode", "Mode", rod.mode(nominal).name),
            *empty.details(empty.coupling),
            *loaded.details(loaded.coupling),
            Detail("shift_hz", "Shift", rod.shift * empty.resonance.frequency, "Hz"),
        ),
        charts=resonance_charts([empty, loaded]),
        sample=specimen.name,
        alternatives=() if magnetic else choice.alternatives,
        checks=those_true({"resonance-shape": not unclear, "empty-resonance": not misfit}),
    )
    left_out = those_true({"the holes for the rod": setup.hole is None})
    left_out += ("the rod's distance from the field's maximum",)
    result = with_uncertainty(result, rod.material, settings, left_out)
    if not magnetic:
        result = with_what_if(result, *_what_ifs(rod, result.summary["eps_real"]))
    suspects = "that the couplings and joints did not change"
    result = concluded(result, settings, specimen.sample.limits, suspects)
    return without_eps_errors(result) if magnetic else result


def _with_empty_mode(rod: LoadedCavity) -> LoadedCavity:
    """With the strongest empty resonance that the cavity's dimensions allow, if they allow any."""
    each = (replace(rod, empty=rod.empty.using(one)) for one in rod.empty.resonances)
    return next((one for one in each if not _mistuned(one)), rod)


def _moved(rod: LoadedCavity) -> list[Resonance]:
    """The loaded resonances, less those that belong to the empty cavity's other modes."""
    wanted, left = rod.empty.resonance, list(rod.loaded.resonances)
    for other in (one for one in rod.empty.resonances if one is not wanted):
        nearest = min(left, key=lambda one: abs(one.frequency - other.frequency))
        own, theirs = (abs(nearest.frequency - one.frequency) for one in (wanted, other))
        if theirs < own and len(left) > 1:
            left.remove(nearest)
    return left


def _with_loaded_mode(rod: LoadedCavity, guess: float | None) -> tuple[LoadedCavity, Choice]:
    """With the loaded resonance that is the empty one's mode. A dielectric can only lower it."""
    empty, moved = rod.empty.resonance, _moved(rod)
    lower = [one for one in moved if rod.magnetic or one.frequency <= empty.frequency]
    rods = {one: replace(rod, loaded=rod.loaded.using(one)) for one in lower or moved}
    candidates = [
        Candidate(one, each.relative * each.fixture.air, height_likelihood(empty, one))
        for one, each in rods.items()
    ]
    choice = choose(candidates, rod.mode(rod.nominal).name, None if rod.magnetic else guess)
    return rods[choice.taken.resonance], choice


def _what_ifs(rod: LoadedCavity, eps: float) -> list[dict[str, Any]]:
    # Around its maximum, the field's square falls as 1 - (kr)²/2.
    moved = 1 + (eps - 1) / (1 - (rod.mode(rod.nominal).k * _OFF_CENTRE) ** 2 / 2)
    cases = [{"cause": "off-centre", "assumed": show(_OFF_CENTRE, "m"), "eps_real": moved}]
    hole, cylinder, air = _CLEARANCE * rod.setup.rod.across, rod.cylinder, rod.fixture.air
    if rod.setup.hole is None and hole < cylinder.radius and eps > air:
        with suppress(InputError):  # such holes would let the field out, so it has none
            holed = float(air * cylinder.through_holes(hole / 2, eps / air).real)
            height = show(cylinder.height, "m")
            cases.append(
                {"cause": "holes", "assumed": show(hole, "m"), "height": height, "eps_real": holed}
            )
    return cases


def _require_above_cutoff(rod: LoadedCavity) -> None:
    fixture, measured = rod.fixture, rod.empty.resonance.frequency
    if fixture.section.shape == "rectangular":
        cutoff = cutoff_frequency(math.pi / fixture.section.size("width"), fixture.air)
        if measured <= cutoff:
            raise InputError(
                f"{fixture.label} carries nothing below its cut-off, {show(cutoff, 'Hz')}, and the "
                f"resonance is at {show(measured, 'Hz')}. Is it the right fixture?"
            )


def _mistuned(rod: LoadedCavity) -> list[Finding]:
    mode, measured = rod.mode(rod.nominal), rod.empty.resonance.frequency
    expected = mode.frequency(rod.fixture.air)
    if abs(measured / expected - 1) <= _MISTUNED:
        return []
    message = (
        f"The empty cavity resonates at {show(measured, 'Hz')}, but its dimensions give "
        f"{mode.name} at {show(expected, 'Hz')}."
    )
    return [Finding(Code.MODEL_MISFIT, message, "Check the dimensions and the mode.")]


def _diagnose(rod: LoadedCavity) -> list[Finding]:
    findings, mode, empty = [], rod.mode(rod.nominal), rod.empty.resonance
    error = abs(rod.model_error(rod.nominal))
    if error > _LARGEST_ERROR or (abs(rod.shift) > _LARGEST_SHIFT and not rod.circular):
        model = "the model of a round rod" if rod.circular else "perturbation theory"
        message = (
            f"The rod changes the field too much for {model}, whose error may be {error:.1%}. The "
            f"resonance moved by {rod.shift:.2%}."
        )
        findings.append(Finding(Code.SHIFT_TOO_LARGE, message, "Use a thinner rod."))
    resolved = 3 * math.hypot(empty.u[0], rod.loaded.resonance.u[0])
    if (
        abs(rod.shift) * empty.frequency <= resolved
        or abs(rod.relative - 1) < _LEAST_SUSCEPTIBILITY
    ):
        advice = "Check that the rod is in, and at the field's maximum."
        findings.append(Finding(Code.SAMPLE_MISSING, "The resonance moved very little.", advice))
    if mode.node_at_centre and not rod.magnetic:
        message = f"The mode is {mode.name}, whose electric field is zero at the cavity's centre."
        advice = "The result is for a rod at a maximum. If it was at the centre, check the length."
        findings.append(Finding(Code.NODE_AT_CENTRE, message, advice))
    return findings
