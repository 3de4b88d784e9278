"""A trace's resonance, as figures, findings and plots."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, decibels, is_measured
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.resonances.coupling import Coupling, coupling_of
from benchctl.resonances.search import Resonance, find_resonances
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail
from benchctl.uncertainty.draws import Draw
from benchctl.units import show

_PROMINENT = 0.25
_DISTORTED = 0.05
"""Of the circle's diameter: the largest misfit, beyond noise, of a clear resonance."""
_STRONG = 0.5
"""Of the wanted resonance's diameter: one that is worth a note."""


@dataclass(frozen=True, eq=False)
class Trace:
    role: str
    """``empty``, ``loaded``, or nothing if there is only one trace."""
    data: Corrected
    parameter: str | None
    """Such as ``S21``; None if nothing says which it is."""
    values: Complex
    resonances: list[Resonance]
    """Strongest first."""
    missed: list[float]
    """Where it has peaks or dips that could not be fitted."""
    resonance: Resonance
    """The one that is used."""

    @classmethod
    def of(cls, role: str, data: Corrected, parameter: str | None) -> "Trace":
        """With its strongest resonance, in ``parameter`` or else the first of S21 and S11."""
        parameter, ports = parameter and parameter.upper(), range(data.s.shape[1])
        traces = {f"S{i + 1}{j + 1}": data.s[:, i, j] for j in ports for i in reversed(ports)}
        measured = [name for name, trace in traces.items() if is_measured(trace)]
        if parameter is not None and len(traces) > 1:
            if parameter not in measured:
                raise InputError(f"{data.name} holds {', '.join(measured)}, but not {parameter}")
            measured = [parameter]
        errors = []
        for name in measured[:2]:
            try:
                found, missed = find_resonances(data.frequency, traces[name], data.name)
            except InputError as error:
                errors.append(error)
            else:
                known = name if len(traces) > 1 else parameter
                return cls(role, data, known, traces[name], found, missed, found[0])
        raise errors[0] if errors else InputError(f"{data.name} has no resonance: it is all zeros")

    def using(self, resonance: Resonance) -> "Trace":
        return replace(self, resonance=resonance)

    def drawn(self, draw: Draw) -> tuple[float, float]:
        """Frequency and loaded Q."""
        found = self.resonance
        return (
            found.frequency + draw.common("resonance fit", (self.role, "f"), found.u[0]),
            found.q + draw.common("resonance fit", (self.role, "q"), found.u[1]),
        )

    @cached_property
    def coupling(self) -> Coupling | None:
        return coupling_of(self.resonance, self.data, self.parameter)

    def details(self, coupling: Coupling | None) -> list[Detail]:
        found = self.resonance
        key, label = (f"{self.role}_", f", {self.role}") if self.role else ("", "")
        details = [
            Detail(f"{key}resonance_hz", f"Resonance{label}", found.frequency, "Hz"),
            Detail(f"{key}q", f"Loaded Q{label}", found.q),
            Detail(f"{key}u_q", "Its standard uncertainty", found.u[1]),
        ]
        if coupling is None:
            return details
        return [
            *details,
            Detail(f"{key}unloaded_q", f"Unloaded Q{label}", found.q * (1 + coupling.beta)),
            Detail(f"{key}coupling", f"Coupling β{label}", coupling.beta),
            Detail(f"{key}coupling_from", "Found from", coupling.source),
        ]

    @property
    def doubts(self) -> list[Finding]:
        """About the shape of the resonance that is used."""
        found = self.resonance
        if found.prominence < _PROMINENT:
            reason = "is a step or a shoulder, not a peak or a dip"
        elif (share := found.model.distortion / found.diameter) > _DISTORTED:
            reason = f"misses the shape of a resonance by {share:.0%} of its height"
        else:
            return []
        message = (
            f"The {self.role or 'whole'} trace has no clear resonance: what it has at "
            f"{show(found.frequency, 'Hz', 6)} {reason}."
        )
        advice = "Use less of a lossy sample, check for a second mode or leakage, and sweep again."
        return [Finding(Code.UNCLEAR_RESONANCE, message, advice)]

    @property
    def notes(self) -> list[Finding]:
        """About the other resonances, when only its strength chose this one."""
        found = self.resonance
        least = _STRONG * found.diameter
        others = [x.frequency for x in self.resonances if x is not found and x.diameter > least]
        if not others:
            return []
        message = (
            f"The {self.role or 'whole'} trace also resonates at "
            f"{', '.join(show(one, 'Hz', 6) for one in sorted(others))}. The one at "
            f"{show(found.frequency, 'Hz', 6)} was used."
        )
        return [Finding(Code.SEVERAL_RESONANCES, message, "Choose one with --band.")]

    def unfitted(self, band: tuple[float, float] | None = None) -> list[Finding]:
        """A doubt about peaks in ``band`` that could be the wanted mode, but have no Q."""
        missed = [at for at in self.missed if band is None or band[0] <= at <= band[1]]
        if not missed:
            return []
        message = (
            f"The {self.role or 'whole'} trace has a peak or dip at {show(missed[0], 'Hz', 6)}. "
            "It has too few points, or too poor a shape, to be fitted. It could be the wanted one."
        )
        return [Finding(Code.AMBIGUOUS_MODE, message, "Add points, or leave it out with --band.")]


def resonance_charts(traces: list[Trace]) -> tuple[Chart, ...]:
    fits, misses, whole = [], [], []
    for colour, trace in enumerate(traces):
        found, name = trace.resonance, trace.role or "measured"
        stretch, fitted = found.model.stretch, found.model.fitted
        offset = stretch.frequency - found.frequency
        fits += [
            magnitude(
                f"{name}, {show(found.frequency, 'Hz', 8)}", offset, stretch.trace, 2 * colour
            ),
            Series("its fit", offset, decibels(fitted), style="dashed", colour=2 * colour + 1),
        ]
        misses.append(magnitude(name, offset, stretch.trace - fitted, 2 * colour))
        whole.append(magnitude(name, trace.data.frequency, trace.values, 2 * colour))
    used = np.array([trace.resonance.frequency for trace in traces])
    levels = [np.interp(at, one.x, one.y) for at, one in zip(used, whole, strict=True)]
    whole.append(Series("used", used, np.array(levels), style="points", colour=1))
    axis = "Offset from the resonance"
    return (
        Chart("sweep", "The whole sweep", "dB", tuple(whole), robust=False),
        Chart("resonance", "Resonance and its fit", "dB", tuple(fits), axis, robust=False),
        Chart("resonance-residual", "Measured minus fitted", "dB", tuple(misses), axis),
    )
