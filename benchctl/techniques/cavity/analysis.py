"""From an empty and a loaded resonance to a finished result."""

import math
from dataclasses import dataclass

import numpy as np

from benchctl.errors import InputError
from benchctl.physics.guides import cutoff_frequency, wavenumber
from benchctl.physics.slab import Material
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty, with_what_if
from benchctl.results.permeability import Permeability, without_eps_errors
from benchctl.results.result import Detail, Result
from benchctl.spec.fixture import Fixture
from benchctl.spec.steps.cavity import CavitySetup
from benchctl.techniques.cavity import perturbation as cavities
from benchctl.techniques.cavity.input import CavityInput
from benchctl.techniques.cavity.perturbation import Mode
from benchctl.techniques.cavity.resonances import Trace, resonance_charts
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.units import show

_LARGEST_SHIFT = 0.01
_LARGEST_ERROR = 0.02
_MISTUNED = 0.015
"""Holes and couplings move a mode from where its dimensions put it, but by less than this."""
_OFF_CENTRE = 0.5e-3
_NOTHING = 0.01
"""A susceptibility below that of any foam."""


@dataclass(frozen=True)
class _Perturbation:
    fixture: Fixture
    setup: CavitySetup
    empty: Trace
    loaded: Trace
    magnetic: bool

    def mode(self, draw: Draw) -> Mode:
        section = self.fixture.section

        def size(name: str) -> float:
            stated = getattr(self.setup if name == "length" else section, name)
            return float(
                stated.value + draw.common("cavity dimensions", name, defaults.length(stated))
            )

        if section.shape == "circular":
            return cavities.tm010(size("diameter"))
        assert self.setup.length is not None
        k = wavenumber(np.array(self.empty.resonance.frequency)) * self.fixture.air**0.5
        p = cavities.half_waves(section.size("width"), self.setup.length.value, float(k))
        return cavities.te10p(size("width"), size("height"), size("length"), p)

    def susceptibility(self, draw: Draw) -> complex:
        mode, rod = self.mode(draw), self.setup.rod
        filling = rod.area
        for side, size in enumerate((rod.diameter, rod.width, rod.thickness)):
            if size is not None:
                share = draw.common("rod size", side, defaults.thickness(size)) / size.value
                filling *= (1 + share) ** (2 if rod.diameter else 1)
        filling /= mode.magnetic_area if self.magnetic else mode.electric_area
        frequency, q = self.loaded.drawn(draw)
        frequency *= 1 + draw.common("drift", "frequency", defaults.CAVITY_DRIFT)
        q *= 1 + draw.common("drift", "Q", defaults.CAVITY_Q)
        return cavities.susceptibility(self.empty.drawn(draw), (frequency, q), filling)

    @property
    def shift(self) -> float:
        return 1 - self.loaded.resonance.frequency / self.empty.resonance.frequency

    def next_order(self, draw: Draw) -> complex:
        """About the share of the susceptibility by which first-order theory errs."""
        crowding = cavities.field_crowding(self.mode(draw).k, self.setup.rod.area)
        return abs(self.shift) + crowding * self.susceptibility(draw)

    def material(self, draw: Draw) -> Material:
        error = draw.common("perturbation theory", 0, 1.0) * self.next_order(draw)
        relative = np.array([1 + self.susceptibility(draw) * (1 + error)])
        if self.magnetic:
            return Material(np.array([self.fixture.air + 0j]), relative)
        return Material(self.fixture.air * relative)


def measure_in_cavity(given: CavityInput) -> Result:
    specimen, setup, settings = given.specimen, given.setup, given.settings
    empty = Trace.of("empty", given.empty.within(settings.band), given.parameter)
    loaded = Trace.of("loaded", given.loaded.within(settings.band), given.parameter)
    magnetic = settings.magnetic or specimen.sample.magnetic
    findings = [*empty.findings, *loaded.findings]
    if loaded.resonance.frequency > empty.resonance.frequency and not magnetic:
        message = "The loaded resonance lies above the empty one, so the two were exchanged."
        findings.append(Finding(Code.FILES_SWAPPED, message, "Check that they are the same mode."))
        empty, loaded = Trace("empty", loaded.resonance), Trace("loaded", empty.resonance)
    rod = _Perturbation(specimen.fixture, setup, empty, loaded, magnetic)
    nominal = Draw(np.array([loaded.resonance.frequency]))
    mode = rod.mode(nominal)
    _require_above_cutoff(rod)
    details = [
        Detail("mode", "Mode", mode.name),
        *empty.details,
        *loaded.details,
        Detail("shift_hz", "Shift", rod.shift * empty.resonance.frequency, "Hz"),
    ]
    if magnetic:
        message = "The rod is where the electric field is zero, so this gives μ and not ε."
        advice = "For ε, measure it again at the electric maximum."
        findings.append(Finding(Code.EPS_NOT_MEASURED, message, advice))
    result = (Permeability if magnetic else Result)(
        specimen.name,
        "perturbation",
        nominal.frequency,
        rod.material(nominal),
        findings=(*findings, *_diagnose(rod, nominal)),
        details=tuple(details),
        charts=resonance_charts([empty, loaded]),
        sample=specimen.name,
    )
    unknown = ("the holes for the rod", "the rod's distance from the field's maximum")
    result = with_uncertainty(result, rod.material, settings, unknown)
    if not magnetic:
        # Around its maximum, the field's square falls as 1 - (kr)²/2.
        eps = 1 + (result.summary["eps_real"] - 1) / (1 - (mode.k * _OFF_CENTRE) ** 2 / 2)
        moved = {"cause": "off-centre", "assumed": show(_OFF_CENTRE, "m"), "eps_real": eps}
        result = with_what_if(result, moved)
    suspects = "that the couplings and joints did not change"
    result = concluded(result, settings, specimen.sample.limits, suspects)
    return without_eps_errors(result) if magnetic else result


def _require_above_cutoff(rod: _Perturbation) -> None:
    fixture, measured = rod.fixture, rod.empty.resonance.frequency
    if fixture.section.shape == "rectangular":
        cutoff = cutoff_frequency(math.pi / fixture.section.size("width"), fixture.air)
        if measured <= cutoff:
            raise InputError(
                f"{fixture.label} carries nothing below its cut-off, {show(cutoff, 'Hz')}, and the "
                f"resonance is at {show(measured, 'Hz')}. Is it the right fixture?"
            )


def _diagnose(rod: _Perturbation, nominal: Draw) -> list[Finding]:
    findings, mode, empty = [], rod.mode(nominal), rod.empty.resonance
    expected = mode.frequency(rod.fixture.air)
    if abs(empty.frequency / expected - 1) > _MISTUNED:
        message = (
            f"The empty cavity resonates at {show(empty.frequency, 'Hz')}, but its dimensions give "
            f"{mode.name} at {show(expected, 'Hz')}."
        )
        findings.append(Finding(Code.MODEL_MISFIT, message, "Check the dimensions and the mode."))
    error = abs(rod.next_order(nominal))
    if abs(rod.shift) > _LARGEST_SHIFT or error > _LARGEST_ERROR:
        message = (
            f"The rod changes the field too much for perturbation theory, whose error may be "
            f"{error:.1%}. The resonance moved by {rod.shift:.2%}."
        )
        findings.append(Finding(Code.SHIFT_TOO_LARGE, message, "Use a thinner rod."))
    resolved = 3 * math.hypot(empty.u_frequency, rod.loaded.resonance.u_frequency)
    if abs(rod.shift) * empty.frequency <= resolved or abs(rod.susceptibility(nominal)) < _NOTHING:
        advice = "Check that the rod is in, and at the field's maximum."
        findings.append(Finding(Code.SAMPLE_MISSING, "The resonance moved very little.", advice))
    if mode.node_at_centre and not rod.magnetic:
        message = f"The mode is {mode.name}, whose electric field is zero at the cavity's centre."
        advice = "The result is for a rod at a maximum. If it was at the centre, check the length."
        findings.append(Finding(Code.NODE_AT_CENTRE, message, advice))
    return findings
