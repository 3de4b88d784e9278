"""Every explanation of a slab's data, each with the same score.

A mistake in a parameter of the fit is scored from that fit. The others need a search of their own.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander

from benchctl.arrays import Complex, Real, is_measured, rms, traces
from benchctl.calibration.corrected import Corrected
from benchctl.calibration.fixture import guide_of, standard_guides
from benchctl.errors import InputError
from benchctl.physics.slab import Material
from benchctl.physics.sweeps import renormalised
from benchctl.results.explanations import Explanation
from benchctl.spec.fixture import Fixture
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.branch import Branches, search
from benchctl.techniques.slab.solver.geometry import WIDEST_MISTAKE, Geometry, Usable, to_planes
from benchctl.techniques.slab.solver.layered import layered
from benchctl.techniques.slab.solver.lengths import LengthSearch
from benchctl.techniques.slab.solver.placement import placeable
from benchctl.techniques.slab.solver.pointwise import followed_phase
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Solution, cost_of_the_impossible, solved
from benchctl.uncertainty.mixture import LINEAR, WEIGHT, half_width, mistaken
from benchctl.uncertainty.objective import Fit, Model, Parameter, Values
from benchctl.uncertainty.propagation import COVERAGE, quantities

_ODDS = (
    {"branch": 1.0, "renormalised": 0.3}
    | dict.fromkeys(("planes", "reflection-sign", "reverse-copied", "lost-reflection"), 0.03)
    | dict.fromkeys(("magnetic", "fixture", "time-convention", "layers"), 0.003)
)
"""Of each against the stated set-up, before the data are seen. These are assumptions."""
_ANGLES = ("te", "tm")
_LINE = 50.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Rival(Explanation):
    fit: Fit
    solution: Solution | None = None
    freed: tuple[Hashable, ...] = ()
    """The parameters that it takes to be mistaken."""
    setup: Setup | None = field(default=None, repr=False)
    """The files read in another way, if that is what it is."""


def rival(
    setup: Setup,
    solution: Solution,
    cause: str | None = None,
    freed: tuple[Hashable, ...] = (),
    fit: Fit | None = None,
    **facts: Any,
) -> Rival:
    """``fit`` is the solution's, with the long tails of the parameters ``freed``."""
    fit = fit or solution.fit
    mistakes = ("angle" if name in _ANGLES else str(name) for name in freed)
    causes = (cause, *mistakes) if cause else (*mistakes,)
    score = WEIGHT * (fit.score + solution.rarity) - 2 * math.log(_ODDS[cause] if cause else 1)
    answer, u = solution.answer(fit)
    if solution.candidate.mu or "magnetic" in freed:
        facts |= {"mu_real": answer[3], "mu_imag": answer[4]}
    for name in freed:
        facts |= _fact(setup, solution.problem.geometry, name, fit)
    return Rival(causes, score, answer, u, facts, fit=fit, solution=solution, freed=freed)


def _fact(setup: Setup, geometry: Geometry, name: Hashable, fit: Fit) -> dict[str, Any]:
    """What the parameter would be: if it was fitted freely, where it meets the data best."""
    at = fit.where[name].start
    error = float((fit.nearest if fit.prior_u[at] == fit.parameters[name].widest else fit.mean)[at])
    if name in _ANGLES:
        sine = math.sqrt(min(max(geometry.guide.oblique + error, 0), 1))
        return {"angle_deg": math.degrees(math.asin(sine)), "polarisation": name}
    if name == "width" and setup.width:
        wider = setup.geometry.guide.kc / geometry.guide.kc * (1 + error)
        return {"guide_width_m": setup.width.value * wider}
    if name == "position":
        return {"misplacement_m": error}
    peeled = setup.geometry.holder - setup.problem.geometry.holder
    lengths = {"thickness": geometry.thickness, "holder": geometry.holder + peeled}
    return {f"{name}_m": lengths[name] + error} if name in lengths else {}


def with_a_mistake(setup: Setup, base: Rival) -> Iterator[Rival]:
    """``base`` with each further parameter of its fit mistaken in turn."""
    if base.solution is None or base.setup is not None or "lost-reflection" in base.causes:
        return
    cause = base.causes[0] if len(base.causes) > len(base.freed) else None
    for name, parameter in base.fit.parameters.items():
        if not parameter.widest or name in base.freed:
            continue
        freed, tail = (*base.freed, name), mistaken(base.fit, name)
        if tail and tail[1] > LINEAR:
            yield from _freed(setup, base.solution.refitted(freed), cause, freed, **base.facts)
        elif tail:
            yield rival(setup, base.solution, cause, freed, tail[0], **base.facts)


def _freed(
    setup: Setup, loose: Solution, cause: str | None, freed: tuple[Hashable, ...], **facts: Any
) -> Iterator[Rival]:
    """From a fit in which the parameters ``freed`` had their widest priors."""
    fit = loose.fit
    for name in freed:
        if not (tail := mistaken(fit, name)):
            return
        fit = tail[0]
    yield rival(setup, loose, cause, freed, fit, **facts)


def other_setups(setup: Setup, problem: Problem) -> Iterator[Rival]:
    """Another fixture, other planes, and other ways to read the files."""
    problem, geometry = replace(problem, guess=None), problem.geometry
    for fixture in _other_fixtures(setup):
        found = _plain(problem, guide=guide_of(fixture))
        yield rival(setup, found, "fixture", fixture=fixture.label)
    if setup.stack is None and (setup.centred or not setup.holder_measured):
        filled = replace(problem.tolerances, holder=0, filled=setup.centred)
        holder, planes = (geometry.thickness, "faces") if setup.centred else (0.0, "centre")
        found = _plain(replace(problem, tolerances=filled), holder=holder, offset=None)
        yield rival(setup, found, "planes", planes=planes)
    conjugate = _plain(replace(problem, s=problem.s.conj())).restart
    yield rival(setup, solved(problem, conjugate, _viewed(np.conj)), "time-convention")
    yield from _readings(setup, problem)


def other_samples(setup: Setup, own: Solution) -> Iterator[Rival]:
    """Lengths that lie too far from ``own`` for its fit to find them, any μ, and layers."""
    problem = replace(own.frame.problem, guess=None)
    geometry, usable = problem.geometry, problem.usable
    if not usable.reflection:
        return

    starts, transmits = [own.typical[0]], len(followed_phase(problem)[0]) > 0
    if transmits and not problem.magnetic:
        alone = Branches(problem.only(usable.without_reflection)).plain
        starts.append(alone[0].typical[0])
        if problem.tolerances.in_a_beam:
            yield from _lost_reflection(setup, own, alone)
    dielectric = replace(problem, magnetic=False)
    lengths = LengthSearch(dielectric, [eps for eps in starts if np.isfinite(eps)] or [2 + 0j])
    if problem.magnetic:
        yield from _of_length(setup, dielectric, "holder", lengths.holder())
        yield from _of_length(
            setup, problem, "holder", lengths.magnetic_holder(own.frame.placement)
        )
        return
    yield from _of_length(setup, problem, "holder", lengths.holder())
    if (thickness := lengths.thickness()) > 0:
        yield from _of_length(setup, problem, "thickness", thickness)
    if transmits and placeable(usable, geometry):
        yield rival(setup, search(replace(problem, magnetic=True))[0], "magnetic")
    if usable == Usable():
        yield from _layers(own, starts[-1])


def _lost_reflection(setup: Setup, own: Solution, alone: list[Solution]) -> Iterator[Rival]:
    """The transmission ``alone`` is right. The reflection is any share of the slab's, which a tilt
    turns away from the antenna, and any smooth curve, which the antenna itself adds."""
    problem = own.frame.problem
    thin = problem.thinned
    reflections = problem.only(replace(problem.usable, s21=False, s12=False))
    at = thin.slab.response(alone[0].material(thin.frequency))
    whole = reflections.channels(
        to_planes(at.r, at.t, thin.slab.line, thin.geometry, own.frame.placement)
    )
    curves, orders = legvander(np.linspace(-1, 1, len(whole)), 9), np.arange(1, 11)

    def predict(values: Values) -> Complex:
        weights = values["added"].reshape(-1, len(orders), whole.shape[1], 2) @ np.array([1, 1j])
        predicted: Complex = values["share"][..., None] * whole + curves @ weights
        return predicted

    def score_with(sizes: Real) -> float:
        u = rms(reflections.channels(thin.s)) * sizes.repeat(2 * whole.shape[1])
        parameters: dict[Hashable, Parameter] = {"share": Parameter(0.5, 0.5)}
        parameters["added"] = Parameter(0 * u, u)
        return reflections.objective.fit([Model(parameters, predict)], parameters).score

    score = min(
        score_with(1 / orders), score_with(1 / orders**4)
    )  # on a wide band, or a narrow one
    for one in (rival(setup, solution, "lost-reflection") for solution in alone):
        yield replace(one, score=one.score + WEIGHT * score)


def _plain(problem: Problem, **geometry: Any) -> Solution:
    return Branches(replace(problem, geometry=replace(problem.geometry, **geometry))).plain[0]


def _of_length(setup: Setup, problem: Problem, name: str, length: float) -> Iterator[Rival]:
    """The branch is searched for again, with the thickness or the holder at about ``length``."""
    stated = problem.geometry
    error = length - getattr(stated, name)
    geometry = replace(stated, thickness=length) if name == "thickness" else stated
    if name == "holder" or problem.tolerances.filled:
        geometry = replace(geometry, holder=stated.holder + error)
    other = replace(problem, geometry=geometry)
    found = search(other)[0] if problem.magnetic else _plain(other)
    yield from _freed(setup, solved(problem, found.restart, mistakes={name: error}), None, (name,))


def _layers(own: Solution, eps: complex) -> Iterator[Rival]:
    """No one ε is true of such a sample, so its answer is as uncertain as its layers differ."""
    problem = own.frame.problem
    for skins in (False, True):
        if fit := layered(own.frame, eps, skins):
            share, *parts = fit.named(fit.nearest)["layers"]
            both = np.array(parts[::2]) - 1j * np.array(parts[1::2])
            values = quantities(Material(both), np.median(problem.frequency))
            shares = np.array([share, 1 - share])
            mean = values @ shares
            u = np.array([half_width(shares, row, 0 * row, 1e-9) for row in values - mean[:, None]])
            stack = [(share / (1 + skins), parts[0]), (1 - share, parts[2])]
            layers = [
                {"thickness_m": part * problem.geometry.thickness, "eps_real": value}
                for part, value in (stack + stack[:1] if skins else stack)
            ]
            variance = fit.named(fit.covariance.diagonal())["layers"][2::2]
            gain = cost_of_the_impossible(np.max(np.maximum(both.imag, 0) ** 2 / variance))
            score = WEIGHT * (fit.score + gain) - 2 * math.log(_ODDS["layers"])
            yield Rival(("layers",), score, mean, u / COVERAGE, {"layers": layers}, fit=fit)


def _other_fixtures(setup: Setup) -> Iterator[Fixture]:
    """A TEM line, and each standard guide that suits the band."""
    frequency, ours = setup.data.frequency, setup.geometry.guide
    if ours.kc:
        yield Fixture(preset="coax")
    for name in standard_guides(frequency[0], frequency[-1]):
        kc = guide_of(fixture := Fixture(preset=name)).kc
        if abs(kc - ours.kc) > WIDEST_MISTAKE * kc:
            yield fixture


def _viewed(change: Callable[[Complex], Complex]) -> Callable[..., Complex]:
    return lambda *slab: change(to_planes(*slab))


def _readings(setup: Setup, problem: Problem) -> Iterator[Rival]:
    """Other ways to read the files."""
    data, (s11, s21, s12, s22) = setup.measured, traces(setup.measured.s)
    # In a TEM line, the sign only exchanges a magnetic sample's ε and μ.
    signed = problem.geometry.guide.kc or not problem.magnetic
    if problem.usable == Usable() and problem.sign > 0 and signed:
        turned = setup.asking(sign=-1)
        yield replace(
            rival(setup, _plain(replace(problem, sign=-1)), "reflection-sign"), setup=turned
        )
    if setup.stack or setup.as_filled or not problem.usable.reflection:
        return

    def read(
        cause: str,
        change: Callable[[Corrected], Corrected],
        back: Callable[[Complex], Complex],
        with_empty: bool,
    ) -> Iterator[Rival]:
        try:
            other = setup.reread(change, with_empty)
        except InputError:
            return
        same_data = replace(problem, geometry=other.problem.geometry)
        found = solved(same_data, search(other.problem)[0].restart, _viewed(back))
        yield replace(rival(setup, found, cause), setup=other)

    copied = np.array_equal(s11, s22) and np.array_equal(s21, s12) and s11.any()
    one_way = Usable(True, True, False, False)
    if copied and (placeable(one_way, problem.geometry) or not problem.magnetic):
        yield from read(
            "reverse-copied",
            lambda one: replace(one, s=one.s * one_way.mask()),
            lambda s: np.stack([s[..., 0], s[..., ::-1, 0]], axis=-1),
            with_empty=False,
        )
    if data.z0 != _LINE and is_measured(data.s).all():
        yield from read(
            "renormalised",
            lambda one: replace(one, s=renormalised(one.s, one.z0, _LINE), z0=_LINE),
            lambda s: renormalised(s.reshape(-1, 2, 2), _LINE, data.z0).reshape(s.shape),
            with_empty=True,
        )
