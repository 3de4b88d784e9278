"""Errors that no fit can see: how far one would move the answer, and which would explain a known
sample's difference from it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from benchctl.arrays import spread
from benchctl.physics.guides import wavenumber
from benchctl.results.codes import Code
from benchctl.results.explanations import OTHER_EXPLANATIONS
from benchctl.results.findings import Finding
from benchctl.results.finishing import with_what_if
from benchctl.results.result import Detail, Result
from benchctl.techniques.slab.partial_fill.unstated import gap_that_gives, what_if_gap
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import show

_POINTS = 25
_FURTHEST = 0.3
"""Of the thickness: no larger mistake in a length is offered."""


def with_hidden_errors(result: Result, setup: Setup, extraction: Extraction) -> Result:
    if not result.used.any():
        return result
    result = with_what_if(result, *what_if_gap(result, setup), *_what_if_wedge(result, setup))
    expected = setup.specimen.sample.expect
    return result if expected is None else _against(expected, result, setup, extraction)


def _what_if_wedge(result: Result, setup: Setup) -> list[dict[str, Any]]:
    """A wedge α turns a Gaussian beam of radius w, which then loses (k·(n - 1)·α·w)²/8 nepers."""
    eps, tan_delta = result.summary["eps_real"], result.summary["tan_delta"]
    if not (setup.in_free_space and eps > 1 and setup.problem.usable.transmission):
        return []
    k, index = float(np.median(wavenumber(result.frequency))), eps**0.5
    radius = setup.specimen.fixture.beam or defaults.BEAM_WAVELENGTHS * 2 * math.pi / k
    lost = (k * (index - 1) * math.radians(defaults.WEDGE_DEGREES) * radius) ** 2 / 8
    less = max(tan_delta - 2 * lost / (k * index * setup.geometry.thickness), 0.0)
    case = {"cause": "wedge", "assumed": f"{defaults.WEDGE_DEGREES:g}°"}
    return [case | {"eps_real": eps, "tan_delta": less}]


def with_contact(result: Result, setup: Setup) -> Result:
    """A film's current returns through the walls, so a resistance at its rim adds to its own."""
    ohms, u = result.detail("sheet_resistance_ohm"), result.uncertainty
    if ohms is None or u is None or setup.in_free_space:
        return result
    rim = next((one for one in defaults.CONTACT_OHMS if one < ohms / 2), ohms / 2)
    case = {"cause": "contact-resistance", "assumed": f"{rim:.2g} Ω"}
    found = case | {"eps_real": result.summary["eps_real"], "sheet_resistance_ohm": ohms - rim}
    left_out = (*u.not_included, "a resistance at the film's rim")
    return replace(
        result, uncertainty=replace(u, what_if=(*u.what_if, found), not_included=left_out)
    )


def _against(expected: float, result: Result, setup: Setup, extraction: Extraction) -> Result:
    assert result.uncertainty is not None
    found = result.summary["eps_real"]
    details = [Detail("expected_eps_real", "Expected ε′", expected)]
    # Other explanations reach for the truth, so with them a wrong set-up would agree too.
    budget = result.uncertainty.budget
    u = math.hypot(*(u["eps_real"] for term, u in budget.items() if term != OTHER_EXPLANATIONS))
    if abs(found - expected) <= COVERAGE * u:
        details.append(Detail("against_expected", "The result", "agrees with it"))
        checks = (*result.checks, "known-sample")
        return replace(result, details=(*result.details, *details), checks=checks, further_check="")
    causes = []
    if gap := gap_that_gives(expected, result, setup):
        details.append(Detail("explaining_gap_m", "Air gap that would explain it", gap[0], "m"))
        causes.append(f"an air gap of {show(gap[0], 'm', 2)} {gap[1]}")
    for name in () if extraction.sparse or setup.stack else ("thickness", "holder"):
        length = _length_that_gives(expected / found, name, result, setup, extraction)
        if length is not None:
            label = f"{name.capitalize()} that would explain it"
            details.append(Detail(f"explaining_{name}_m", label, length, "m"))
            causes.append(f"a {name} of {show(length, 'm')}")
    message = f"ε′ is {found:.4g}, and {expected:g} was expected. " + (
        f"That would be explained by {', or by '.join(causes)}."
        if causes
        else "No air gap, and no small error in a length, explains that."
    )
    finding = Finding(Code.NOT_AS_EXPECTED, message, "Measure the sample and its fit again.")
    return replace(
        result, findings=(*result.findings, finding), details=(*result.details, *details)
    )


@np.errstate(all="ignore")
def _length_that_gives(
    ratio: float, name: str, result: Result, setup: Setup, extraction: Extraction
) -> float | None:
    problem, geometry = extraction.problem, extraction.problem.geometry
    index = np.flatnonzero(result.used)
    index = index[spread(len(index), _POINTS)]
    along = name == "holder" or problem.tolerances.filled

    def eps_with(error: float) -> float:
        thickness = geometry.thickness + error * (name == "thickness")
        moved = replace(geometry, thickness=thickness, holder=geometry.holder + error * along)
        s, filled = problem.s[index], setup.as_filled
        if filled is not None:
            s = filled.drawn(Draw(problem.frequency[index]), filled.measured.s[index], moved)
        return float(np.median(extraction.perturbed(index, s, moved).eps.real))

    wanted = ratio * eps_with(0.0)
    error = _root(lambda error: eps_with(error) - wanted, _FURTHEST * geometry.thickness)
    length = None if error is None else float(getattr(geometry, name) + error)
    return None if length is None or (name == "holder" and length < geometry.thickness) else length


def _root(miss: Callable[[float], float], reach: float) -> float | None:
    from scipy.optimize import brentq

    for end in (0.1 * reach, -0.1 * reach, reach, -reach):
        if miss(0.0) * miss(end) < 0:
            return float(brentq(miss, 0.0, end, xtol=1e-9))
    return None
