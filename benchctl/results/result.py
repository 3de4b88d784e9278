"""What an analysis gives back."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from benchctl.arrays import Complex, Mask, Real
from benchctl.files.measurement import as_network
from benchctl.physics.slab import Material
from benchctl.results.charts import Chart
from benchctl.results.display import Displayed
from benchctl.results.findings import Finding, flagged, trust_in
from benchctl.uncertainty.propagation import COVERAGE, QUANTITIES, Uncertainty, quantities
from benchctl.units import show, show_measured

if TYPE_CHECKING:
    import skrf

Table = Mapping[str, Any]
"""Columns by name."""


@dataclass(frozen=True)
class Detail:
    """One named figure or fact."""

    key: str
    """Its name in JSON, ending with its SI unit if it has one: ``position_m``."""
    label: str
    value: float | str
    unit: str = ""
    u: float | None = None
    """Its standard uncertainty, which JSON gives as ``u_<key>``."""
    at_least: bool = field(default=False, kw_only=True)
    """True if it is only a lower bound."""

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        if self.at_least:
            return f"at least {self.value:.3g} {self.unit}"
        if self.u and math.isfinite(self.value):
            size, unit = (1e-3, "mm") if self.unit == "m" else (1.0, self.unit)
            if self.unit in ("s", "Hz") and self.value:
                unit = show(self.value, self.unit).split()[-1]
                size = 1000 ** math.floor(math.log10(abs(float(f"{self.value:.3e}"))) / 3)
            return f"{show_measured(self.value / size, COVERAGE * self.u / size)} {unit}".strip()
        if self.unit in ("m", "Hz", "s", "S/m", "F", "H") and math.isfinite(self.value):
            return show(self.value, self.unit, 5)
        return f"{self.value:.{4 if self.unit else 5}g} {self.unit}".strip()


@dataclass(frozen=True)
class Verdict:
    """A declared limit, and how the measurement stands against it."""

    quantity: str
    limit: str
    value: float
    passed: bool

    @property
    def text(self) -> str:
        return "no answer" if math.isnan(self.value) else f"{self.value:.5g}"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Displayed):
    """One sample or device. Arrays run over ``frequency``; NaN is a point with no answer."""

    name: str
    method: str
    frequency: Real
    material: Material | None = None
    uncertainty: Uncertainty | None = None
    findings: tuple[Finding, ...] = ()
    s: Complex | None = None
    """The corrected S-parameters."""
    z0: float = 50.0
    """The impedance that Touchstone files of ``s`` and ``networks`` are labelled with."""
    details: tuple[Detail, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    charts: tuple[Chart, ...] = ()
    """Beyond those of ε and μ, which every material gets."""
    tables: Mapping[str, Table] = field(default_factory=dict)
    """Further tables, saved as CSV and listed in JSON under their names."""
    networks: Mapping[str, Complex] = field(default_factory=dict)
    """Further S-parameters on the same grid, saved as Touchstone."""
    sample: str | None = None
    """The sequence's name for what was measured."""
    truth: Material | None = None
    """What a simulated sample was made of."""
    inputs: frozenset[Path] = field(default=frozenset(), kw_only=True)
    """The files that it was read from. ``save`` never replaces one."""
    alternatives: tuple[dict[str, Any], ...] = ()
    """Other explanations, likeliest first: each ``cause``, ``probability`` and ``eps_real``."""
    checks: tuple[str, ...] = ()
    """What could have contradicted the result and did not."""
    further_check: str = ""
    """If nothing could, the one further measurement that would."""
    conditions: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    """In a series: ``time_s`` from its first sweep, and ``temperature_c``, where they are known."""
    brief: bool = field(default=False, kw_only=True)
    """True inside a long series, where a result keeps no ``s`` and no ``charts``."""
    made: float = field(default_factory=time.time, kw_only=True)
    """When, in seconds since 1970."""
    _medians: dict[str, Any] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        if self.verdicts and self.trust != "sound":
            failed = tuple(replace(verdict, passed=False) for verdict in self.verdicts)
            if self.trust == "invalid":
                failed = tuple(replace(verdict, value=math.nan) for verdict in failed)
            object.__setattr__(self, "verdicts", failed)

    @property
    def trust(self) -> str:
        """``sound``: the truth is in the interval. ``doubtful``: it may not be, and a finding says
        why. ``invalid``: the value means nothing. Only a sound result can pass a limit."""
        if self.material is not None and not self.used.any():
            return "invalid"
        return trust_in(self.findings, self.frequency)

    @property
    def eps(self) -> Complex:
        """ε′ - jε″."""
        return self.material.eps if self.material else np.full(len(self.frequency), np.nan + 0j)

    @property
    def mu(self) -> Complex:
        mu = self.material.mu if self.material else np.nan
        return np.broadcast_to(mu, self.eps.shape).astype(complex)

    @property
    def tan_delta(self) -> Real:
        return self.values["tan_delta"]

    @property
    def conductivity(self) -> Real:
        """ωε0ε″ in S/m: all of the electric loss, as if conduction made it."""
        return self.values["conductivity"]

    @property
    def u_conductivity(self) -> Real:
        """Its standard uncertainty."""
        return (
            self.uncertainty.points["conductivity"] if self.uncertainty else self.frequency * np.nan
        )

    @property
    def magnetic(self) -> bool:
        """True if μ was solved for, not taken as 1."""
        return self.material is not None and isinstance(self.material.mu, np.ndarray)

    @property
    def network(self) -> "skrf.Network | None":
        return None if self.s is None else as_network(self.frequency, self.s, self.name, self.z0)

    @cached_property
    def values(self) -> dict[str, Real]:
        return dict(
            zip(QUANTITIES, quantities(Material(self.eps, self.mu), self.frequency), strict=True)
        )

    @cached_property
    def flagged(self) -> Mask:
        return flagged(self.findings, self.frequency)

    @property
    def solved(self) -> Mask:
        """The points that have an answer."""
        return np.isfinite(self.material.eps if self.material else self.eps)

    @cached_property
    def used(self) -> Mask:
        """The points in the summary: those not flagged, or all of them if every one is."""
        solved = self.solved
        clean = solved & ~self.flagged
        return clean if clean.any() else solved

    @cached_property
    def summary(self) -> dict[str, float]:
        """Medians over the points ``used``."""
        if self.material is None:
            return {}
        # A result is copied at each step that finishes it, and long medians are slow.
        known, used = self._medians, self.used
        if known.get("of") is not self.material or not np.array_equal(known["used"], used):
            known.update(of=self.material, used=used, found=self.medians(self.material))
        return dict(known["found"])

    def medians(self, material: Material) -> dict[str, float]:
        if not self.used.any():
            return dict.fromkeys(QUANTITIES, math.nan)
        own = material is self.material
        rows = self.values.values() if own else quantities(material, self.frequency)
        used = slice(None) if self.used.all() else self.used
        # A constant row, as μ usually is, needs no sorting.
        medians = (np.median(row[used]) if np.ptp(row) else row[0] for row in rows)
        return dict(zip(QUANTITIES, map(float, medians), strict=True))

    @property
    def codes(self) -> list[str]:
        return [finding.code for finding in self.findings]

    @property
    def passed(self) -> bool:
        return all(verdict.passed for verdict in self.verdicts)

    def detail(self, key: str) -> Any:
        """The value of the detail ``key``, or None."""
        return next((detail.value for detail in self.details if detail.key == key), None)


@dataclass(frozen=True)
class Section:
    """Figures and plots that belong to no one result, such as a calibration's quality."""

    title: str
    details: tuple[Detail, ...] = ()
    charts: tuple[Chart, ...] = ()
    findings: tuple[Finding, ...] = ()
    stem: str = field(default="", kw_only=True)
    """What its plots' files are named after, if not the title. Programs rely on those names."""


@dataclass(frozen=True)
class Failure:
    """A file or session of a batch that gave no result."""

    source: str
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Outcome(Displayed):
    """Everything that one command found."""

    title: str
    results: tuple[Result, ...]
    sections: tuple[Section, ...] = ()
    provenance: tuple[Detail, ...] = ()
    session: Path | None = None
    simulated: bool = False
    duration: float | None = None
    """Seconds at the bench; for a dry run, how long the real one would take."""
    failures: tuple[Failure, ...] = ()
    unmeasured: tuple[str, ...] = ()
    """What has limits, but was not measured before the run ended."""
    series: tuple[Result, ...] = field(default=(), kw_only=True)
    """For each series among the results: its slopes, its plots, and the table ``series``."""
    about: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    """For the report: ``title``, ``operator``, ``laboratory``, ``customer`` and ``notes``."""

    def __getitem__(self, name: str | int) -> Result:
        """The result with this name, or at this position."""
        if not isinstance(name, str):
            return self.results[name]
        return {result.name: result for result in self.results}[name]

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __contains__(self, wanted: object) -> bool:
        return any(wanted in (result, result.name) for result in self.results)

    def __bool__(self) -> bool:
        """True even with no results. ``passed`` says whether all is well."""
        return True

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those that belong to no one result."""
        return tuple(finding for section in self.sections for finding in section.findings)

    @property
    def passed(self) -> bool:
        """False if a limit failed, or if something gave no result to hold to its limits."""
        complete = not (self.failures or self.unmeasured)
        return complete and all(result.passed for result in self.results)


def title_of(results: Sequence[Result]) -> str:
    """Their names, as a heading."""
    *names, last = [result.name for result in results[:3]] or ["No result"]
    if len(results) > 3:
        names, last = [*names, last], f"{len(results) - 3} more"
    return f"{', '.join(names)} and {last}" if names else last


def distinct(results: list[Result]) -> tuple[Result, ...]:
    """The results, with a number added to each name that repeats."""
    given, seen, named = {result.name for result in results}, Counter[str](), []
    for result in results:
        name = result.name
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in given:
            seen[name] += 1
        named.append(replace(result, name=f"{name} ({seen[name]})") if seen[name] > 1 else result)
    return tuple(named)
