"""μ alone, from a sample that lies on a short and is electrically very short.

The electric field is nearly zero there, so the sample is an inductor. Its input impedance is

    z·tanh(γd) ≈ j·k0·d·μ·(1 + εμ·(k0·d)²/3)

ε enters only by the last term. A usual one is assumed, and its range is in the budget.
"""

import numpy as np

from benchctl.arrays import Complex, Index, Real
from benchctl.errors import InputError
from benchctl.physics.roots import secant
from benchctl.physics.slab import Material, Slab, terminated
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty
from benchctl.results.permeability import Permeability, without_eps_errors
from benchctl.results.result import Result
from benchctl.spec.analysis import Analysis
from benchctl.techniques.slab.methods.scl import ways
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.geometry import Geometry
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw

_VERY_SHORT = 0.05
"""The share by which the range of ε may move μ."""


class NeedsAnotherError(InputError):
    """This measurement gives a material only together with another."""


@np.errstate(all="ignore")
def permeability_alone(setup: Setup, settings: Analysis) -> Result:
    data, (eps, u_eps) = setup.data, defaults.FERRITE_EPS
    port = 0 if setup.problem.usable.s11 else 1

    def material(draw: Draw, eps: float = eps) -> Material:
        s, geometry = setup.drawn(draw, setup.measured)
        eps += draw.common("the sample's ε", 0, u_eps)
        return _solved(draw.frequency, s[:, port, port], geometry, eps)

    found, other = (material(Draw(data.frequency), one) for one in (eps, eps + u_eps))
    long = ~(np.abs(np.asarray(other.mu) / found.mu - 1) < _VERY_SHORT)
    if long.mean() > 0.5 or setup.geometry.backing is not None:
        raise NeedsAnotherError(
            f"one reflection of '{setup.specimen.name}' cannot give both ε and μ, unless it lies "
            "on a short and is electrically very short. Measure another thickness, or move the "
            "short, and give both files with --material NAME"
        )
    findings = [
        *data.calibration.findings,
        *setup.findings,
        Finding(Code.EPS_NOT_MEASURED, "The sample is too short to show its ε. The result is μ."),
        *Finding.at(
            Code.NO_SOLUTION,
            data.frequency,
            long,
            "The sample is no longer electrically short, so its ε matters.",
            "Use a thinner sample, or two thicknesses with --material.",
        ),
    ]
    result: Result = Permeability(
        setup.specimen.name,
        "scl",
        data.frequency,
        found,
        findings=tuple(findings),
        s=data.s,
        details=tuple(setup.details),
        sample=setup.specimen.name,
        further_check="a second thickness of the material",
    )
    result = with_uncertainty(result, material, settings, setup.not_included)
    suspects = "the distance to the short, and the calibration"
    result = concluded(result, settings, setup.specimen.sample.limits, suspects)
    return without_eps_errors(result)


def _solved(frequency: Real, reflection: Complex, geometry: Geometry, eps: float) -> Material:
    """Starting from the inductor alone."""
    line = geometry.guide.at(frequency)
    slab, (before, load) = Slab(line, geometry.thickness), ways(line, geometry)
    seen = slab.impedance(reflection / before)

    def impedance(at: Index, mu: Complex) -> Complex:
        part = Slab(geometry.guide.at(frequency[at]), geometry.thickness)
        response = part.response(Material(eps + 0 * mu, mu))
        return part.impedance(terminated(response.r, response.t, load[at]))

    inductor = (seen - slab.impedance(load)) / (1j * line.k0 * slab.thickness)
    return Material(np.full(len(frequency), eps + 0j), secant(impedance, seen, inductor))
