"""The joint fit, under each account of how the specimens differ."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real, rms
from benchctl.errors import InputError
from benchctl.physics.slab import Material
from benchctl.techniques.slab.joint.member import Member
from benchctl.techniques.slab.joint.starts import Start
from benchctl.techniques.slab.solver.geometry import to_faces
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Candidate, Fitted
from benchctl.uncertainty.mixture import WEIGHT
from benchctl.uncertainty.objective import Fit, Model, Objective, Values

SCATTERS = {0.0015: 1.0, 0.005: 1.0, 0.01: 0.3}
"""Shares by which specimens of one material may differ, and the odds of each. Assumed."""
ODD, _ODDS_OF_ODD = 0.5, 0.02
"""The same for a specimen of another material."""
_NOTCHES_WITH_NO_GAP = 0.01
_U_OF_A_GAP = 0.1
_DETUNINGS = (0.012, 0.008, 0.005, 0.004)
"""Of ε, in each round. The last moves a resonance as far as the lengths' tolerances do."""


@dataclass(frozen=True, eq=False)
class Joint:
    """Specimens and a material, ready to be fitted."""

    members: list[Member]
    candidate: Candidate
    start: Mapping[Hashable, Real | float] = field(default_factory=dict)
    odds: float = 1.0

    @cached_property
    def objective(self) -> Objective:
        return Objective([member.measurement for member in self.members])

    @property
    def frequency(self) -> Real:
        return self.members[0].problem.thinned.frequency

    def own(self, member: Member, values: Values) -> Values:
        """A member's parameters, by their own names."""
        return {name: values[member.key(name)] for name in member.parameters(0.0)}

    def fitted(
        self, scatter: float, odd: Member | None = None, loose: tuple[Hashable, ...] = ()
    ) -> "Account":
        """``odd`` may be of another material."""
        parameters = self.candidate.parameters(self.frequency)
        parameters.pop("magnetic", None)
        shared, models = list(parameters), []
        for member in self.members:
            own = member.parameters(ODD if member is odd else scatter)
            parameters |= {member.key(name): one for name, one in own.items()}
            models.append(Model([*shared, *map(member.key, own)], self._predictor(member, [*own])))
        for name, start in self.start.items():
            parameters[name] = replace(parameters[name], start=start)
        fit = self.objective.fit(models, parameters, loose, again=True)
        odds = self.odds * SCATTERS.get(scatter, 1.0) * (_ODDS_OF_ODD if odd else 1)
        return Account(self, self.candidate, scatter, odd, loose, fit, odds)

    def _predictor(self, member: Member, names: list[Hashable]) -> Callable[[Values], Complex]:
        frequency = member.problem.thinned.frequency

        def predict(values: Values) -> Complex:
            own = {name: values[member.key(name)] for name in names}
            return member.predicted(own, self.candidate.material(values, frequency), frequency)

        return predict

    def from_(self, fit: Fit) -> "Joint":
        """Starting where ``fit`` ended."""
        moved = replace(self, start=dict(fit.named(fit.mean)))
        moved.__dict__["objective"] = self.objective
        return moved


@dataclass(frozen=True, eq=False)
class Account(Fitted):
    joint: Joint
    candidate: Candidate
    scatter: float
    odd: Member | None
    loose: tuple[Hashable, ...]
    fit: Fit
    odds: float

    @cached_property
    def mean_material(self) -> Material:
        return self.candidate.material(self.fit.named(self.fit.mean), self.joint.frequency)

    @property
    def problem(self) -> Problem:
        return self.joint.members[0].problem

    @property
    def weighted(self) -> float:
        """-2·ln of its probability."""
        return float(np.fmin(WEIGHT * self.score - 2 * math.log(self.odds), 1e300))

    @cached_property
    def misfit(self) -> tuple[float, float]:
        """The RMS miss in S, beyond what a gap's model may miss; and the data's stated error."""
        values, misses, plain = self.fit.named(self.fit.nearest), [], []
        for member in self.joint.members:
            frequency = member.problem.thinned.frequency
            material = self.candidate.material(values, frequency)
            modelled = member.predicted(self.joint.own(member, values), material, frequency)
            miss = np.abs(
                member.problem.channels(member.problem.thinned.s).ravel() - modelled.ravel()
            )
            if member.remainder:
                miss = np.maximum(miss - 3 * member.unsteady(member.remainder).ravel(), 0)
            misses.append(miss)
            plain.append(replace(member, remainder=None).measurement)
        return rms(np.concatenate(misses)), Objective(plain).stated_error

    def gap_of(self, member: Member) -> tuple[float, float]:
        """With its standard uncertainty; zero if this account has no gaps.

        The fit's own uncertainty leaves out the error of the full-wave model that it uses.
        """
        if not (member.gap and member.key("gap") in self.fit.parameters):
            return 0.0, 0.0
        z, u = self.fit.found(member.key("gap"))
        low, size, high = member.gap.size(z + np.array([-u, 0, u]) / WEIGHT**0.5)
        return float(size), math.hypot((high - low) / 2, _U_OF_A_GAP * size)


def joints(start: Start) -> Iterator[Joint]:
    """With no gaps; and with a gap at each specimen, if any could show one."""
    members = start.members
    notched = any(member.gap and member.has_notches for member in members)
    yield _started(members, start.candidate, start.seen, {}, _NOTCHES_WITH_NO_GAP if notched else 1)
    if any(member.gap for member in members):
        try:
            yield _with_gaps(start)
        except InputError:  # the sample is too large for the full-wave model
            return


def _started(
    members: list[Member],
    candidate: Candidate,
    seen: list[Material],
    start: dict[Hashable, Real | float],
    odds: float = 1.0,
) -> Joint:
    """Each specimen starts at its own ε′, so that even an odd one is on its branch."""
    frequency = members[0].problem.thinned.frequency
    shared = candidate.at_start(frequency).typical()[0].real
    for member, material in zip(members, seen, strict=True):
        scatter = np.zeros(np.size(member.parameters(0.0)["scatter"].value))
        scatter[0] = np.clip(material.typical()[0].real / shared - 1, -0.95, 20)
        start[member.key("scatter")] = np.nan_to_num(scatter)
    return Joint(members, candidate, start, odds)


def _with_gaps(start: Start) -> Joint:
    members, seen, values = [], [], dict[Hashable, Real | float]()
    for member, material in zip(start.members, start.seen, strict=True):
        if gap := member.gap:
            thin = member.problem.thinned
            faces = to_faces(thin.s, thin.usable, thin.slab.line, thin.geometry, member.placement)
            error = member.measurement.stated_error
            z, uneven, material = gap.scanned(thin.slab, faces, material, error)
            values |= {member.key("gap"): z, member.key("uneven"): uneven}
            remainder = gap.near(
                thin.frequency, material, float(gap.size(z)), uneven, _DETUNINGS[0]
            )
            member = replace(member, remainder=remainder)
        members.append(member)
        seen.append(material)
    joint = _started(members, start.candidate, seen, values)
    for detuning in _DETUNINGS[1:]:
        fit = joint.fitted(max(SCATTERS)).fit
        values_now, members = fit.named(fit.mean), []
        for member in joint.members:
            if member.gap and member.remainder:
                own, frequency = joint.own(member, values_now), member.problem.thinned.frequency
                material = member.material(own, joint.candidate.material(values_now, frequency))
                size, uneven = float(member.gap.size(own["gap"][0])), float(own["uneven"][0])
                member = replace(
                    member, remainder=member.gap.near(frequency, material, size, uneven, detuning)
                )
            members.append(member)
        joint = replace(joint, members=members, start=dict(values_now))
    return joint
