"""The check that the filling is not magnetic. The phase gives εμ, and the reflections give μ/ε."""

from dataclasses import replace

import numpy as np

from benchctl.physics.slab import Material
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.techniques.airline import line_pair
from benchctl.techniques.airline.pairs import Pair
from benchctl.uncertainty.draws import Draw
from benchctl.uncertainty.propagation import SURELY, Sensitivity

_POINTS = 96
_SLIGHT = 0.03
"""A step at the filling's face, or a line that is not quite the empty one's size, gives this."""


def with_permeability_checked(result: Result, empty: Pair, filled: Pair, air: float) -> Result:
    def material(draw: Draw) -> Material:
        waves = [
            line_pair.waves(pair.short.drawn(draw), pair.long.drawn(draw))
            for pair in (empty, filled)
        ]
        at = draw.index(result.frequency)
        index, face = filled.length[at] / empty.length[at], line_pair.face_reflection(*waves)
        # Only Γ² is known, so ε and μ may be exchanged. The smaller is taken to be μ.
        impedance = (1 - face) / (1 + face)
        return Material(air * index / impedance, index * impedance)

    found = result.medians(material(Draw(result.frequency)))
    u = Sensitivity(material, result.frequency, _POINTS).uncertainty(result.used).summary
    result = replace(
        result, details=(*result.details, Detail("mu_real", "μ′, by reflection", found["mu_real"]))
    )
    apart = {"mu_real": found["mu_real"] - 1, "mu_imag": found["mu_imag"]}
    if not any(np.abs(by) > _SLIGHT + SURELY * u[key] for key, by in apart.items()):
        return replace(result, checks=(*result.checks, "reflection-and-transmission"))
    finding = Finding(
        Code.MODEL_MISFIT,
        f"The reflections do not fit μ = 1. They give μ′ = {found['mu_real']:.3g} and "
        f"μ″ = {found['mu_imag']:z.2f}, and ε′ is then {found['eps_real']:.3g}. The result is ε·μ.",
        "Measure a magnetic sample with 'extract --magnetic'. If it is not magnetic, check that "
        "the empty and filled lines have the same size and launches.",
    )
    other = {"cause": "magnetic"} | {key: found[key] for key in found if key != "eps_imag"}
    return replace(result, findings=(*result.findings, finding), alternatives=(other,))
