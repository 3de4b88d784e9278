"""One material from several specimens, or from several measurements of one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from benchctl.errors import InputError
from benchctl.results.codes import DOUBT, INVALID, NOTE, Code
from benchctl.results.explanations import Explanation, Judgement, judge
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_what_if
from benchctl.results.result import Detail, Result, Table
from benchctl.spec.limits import Limits
from benchctl.techniques import air_gaps
from benchctl.techniques.slab.analysis import SlabInput
from benchctl.techniques.slab.joint.fitting import ODD, SCATTERS, Account, joints
from benchctl.techniques.slab.joint.member import Member
from benchctl.techniques.slab.joint.points import at_each_point
from benchctl.techniques.slab.joint.starts import starts
from benchctl.techniques.slab.methods import METHODS
from benchctl.techniques.slab.partial_fill.search import rank_as_filled
from benchctl.techniques.slab.ranking import HOPELESS, UNEXPLAINED, rank
from benchctl.techniques.slab.setup import Setup, reflection_alone
from benchctl.text import those_true
from benchctl.uncertainty.mixture import CONFIDENCE, LINEAR, WEIGHT, mistaken, probabilities
from benchctl.uncertainty.objective import Fit
from benchctl.uncertainty.propagation import QUANTITIES
from benchctl.units import show, show_band

_SUSPECTS = "each specimen's lengths, the fixture and its wall loss, and the calibration"
_OF_A_MATERIAL = {*QUANTITIES, "skin_depth", "reflection_loss", "band"}


@np.errstate(all="ignore")
def measure_together(name: str, inputs: Sequence[SlabInput]) -> Result:
    """The settings and the limits are the first specimen's."""
    members = _members(name, inputs)
    branches = [
        [joint.fitted(scatter) for joint in joints(start) for scatter in SCATTERS]
        for start in starts(members)
    ]
    if not branches:
        raise InputError(f"no material fits the specimens of '{name}'; look at each one's result")
    branches.sort(key=lambda its: min(one.weighted for one in its))
    accounts = _with_free_width(sorted(branches[0], key=lambda one: one.weighted))
    alike, mistakes = [*map(_explanation, accounts)], [*_mistakes(accounts[0])]
    odd = _with_an_odd_one(accounts[0])
    scores = [odd.weighted, *(one.score for one in (*alike, *mistakes))]
    differ = probabilities(np.array(scores))[0] > CONFIDENCE
    best = odd if differ else accounts[0]
    explanations = [
        *alike,
        _explanation(odd, () if differ else ("specimen",)),
        *(_mistakes(odd) if differ else mistakes),
        *(
            _explanation(min(its, key=lambda one: one.weighted), ("branch",))
            for its in branches[1:]
        ),
    ]
    not_included = _not_included(best)
    result = at_each_point(name, best, not_included)
    reported = best.answer(best.fit)[0]
    explanations = [one for one in explanations if np.isfinite([*one.answer, *one.u]).all()]
    if not (explanations and result.used.any()):
        raise InputError(f"no material fits the specimens of '{name}'; look at each one's result")
    judgement = judge(result, explanations, reported)
    findings = [*_of_the_specimens(best, judgement), *result.findings]
    fixtures = dict.fromkeys(member.setup.label for member in members)
    specimens = _specimens(best, accounts)
    result = replace(
        judgement.result,
        findings=tuple(findings),
        details=(
            Detail("fixture", "Fixture", ", ".join(fixtures)),
            *_details(best, specimens),
            *judgement.result.details,
        ),
        tables={"specimens": specimens},
        checks=() if differ or judgement.outweighed else _checks(members),
    )
    specimen, _, settings, _ = inputs[0]
    if "air gaps" in not_included:
        eps = complex(result.summary["eps_real"], -result.summary["eps_imag"])
        result = with_what_if(result, *air_gaps.what_if_gap(eps, specimen.fixture, specimen.sample))
    return concluded(result, settings, _limits(members[0]), _SUSPECTS)


def _limits(first: Member) -> Limits | None:
    """Those that depend on a thickness judge a specimen's own result, if it has one."""
    limits = first.setup.specimen.sample.limits
    if limits is None or (first.setup.backed and first.problem.magnetic):
        return limits
    return limits.model_copy(update=dict.fromkeys(Limits.model_fields.keys() - _OF_A_MATERIAL))


def _members(name: str, inputs: Sequence[SlabInput]) -> list[Member]:
    if len(inputs) < 2:
        raise InputError(f"'{name}' needs two or more specimens to fit them together")
    magnetic = any(one.settings.magnetic or one.specimen.sample.magnetic for one in inputs)
    members = [_member(number, one, magnetic) for number, one in enumerate(inputs)]
    owners: dict[bytes, Member] = {}
    for member in members:
        if (owner := owners.setdefault(member.setup.measured.s.tobytes(), member)) is not member:
            raise InputError(f"'{owner.name}' and '{member.name}' are the same measurement")
    last = max(members, key=lambda one: one.problem.frequency[0])
    first = min(members, key=lambda one: one.problem.frequency[-1])
    low, high = last.problem.frequency[0] * (1 - 1e-9), first.problem.frequency[-1] * (1 + 1e-9)
    found = []
    for member in members:
        problem = member.problem
        index = np.flatnonzero((problem.frequency >= low) & (problem.frequency <= high))
        if not len(index):
            bands = (
                f"'{one.name}' covers {show_band(*one.problem.frequency[[0, -1]])}"
                for one in dict.fromkeys((first, last, member))
            )
            raise InputError(f"the specimens of '{name}' share no band: {', and '.join(bands)}")
        flagged = None if problem.flagged is None else problem.flagged[index]
        flagged = None if flagged is None or flagged.all() else flagged
        found.append(replace(member, problem=replace(problem.take(index), flagged=flagged)))
    return found


def _member(number: int, given: SlabInput, magnetic: bool) -> Member:
    specimen, repeats, settings, empty = given
    if specimen.sample.thickness is None:
        raise InputError(f"'{specimen.name}' needs a thickness to be fitted with others")
    repeats, settings = reflection_alone(specimen, repeats, settings)
    method = "scl" if settings.method == "scl" else "auto"
    settings = settings.model_copy(update={"magnetic": magnetic, "method": method})
    setup = Setup(specimen, repeats, settings, empty).with_empty_holders_width()
    if setup.backed or not (setup.section or setup.in_free_space):
        return Member(number, setup, setup.problem)
    # A stated gap is taken out of the data, and a reflection that is lost is set aside.
    ranking = rank_as_filled(setup, METHODS["fit"]) if setup.section else rank(setup)
    return Member(number, ranking.setup, ranking.solutions[0].problem)


def _with_free_width(accounts: list[Account]) -> list[Account]:
    """If a nominal width is likelier mistaken than not, it is left free."""
    best = accounts[0]
    nominal = {one.key("width") for one in best.joint.members if one.setup.width_is_nominal}
    tails = {name: mistaken(best.fit, name) for name in nominal}
    loose = tuple(name for name, tail in tails.items() if tail and tail[0].score < best.fit.score)
    if not loose:
        return accounts
    refitted = (one.joint.from_(one.fit).fitted(one.scatter, loose=loose) for one in accounts)
    return sorted(refitted, key=lambda one: one.weighted)


def _with_an_odd_one(best: Account) -> Account:
    """The specimen furthest from the others is of another material, or another thickness."""
    members = best.joint.members
    lengths = [member.key("thickness") for member in members]
    apart = best.joint.fitted(ODD, loose=(*best.loose, *lengths))
    values = apart.fit.named(apart.fit.mean)
    parts = np.array([[*values[m.key("scatter")], *values[m.key("thickness")]] for m in members])
    parts[:, 1:-1:2] /= 10  # losses differ more, and are measured less well
    parts[:, -1] /= [member.setup.geometry.thickness for member in members]
    distance = np.sum((parts - np.median(parts, axis=0)) ** 2, axis=1).round(8)
    odd = len(members) - 1 - int(distance[::-1].argmax())
    loose = (*best.loose, lengths[odd])
    return best.joint.from_(apart.fit).fitted(sorted(SCATTERS)[1], members[odd], loose)


def _explanation(
    account: Account, causes: tuple[str, ...] = (), fit: Fit | None = None, **facts: object
) -> Explanation:
    fit = fit or account.fit
    score = account.weighted + WEIGHT * (fit.score - account.fit.score)
    named = {"specimen": account.odd.name} if account.odd and not facts else facts
    return Explanation(causes, score, *account.answer(fit), named)


def _mistakes(best: Account) -> Iterator[Explanation]:
    """Each stated length mistaken in turn. Only the one that gains most is fitted again."""
    tails = {
        name: tail
        for name, one in best.fit.parameters.items()
        if one.mistakes and name not in best.loose and (tail := mistaken(best.fit, name))
    }
    owners = {m.key(name): (m, name) for m in best.joint.members for name in m.parameters(0.0)}
    likeliest = min(tails, key=lambda name: tails[name][0].score, default=None)
    for name, (fit, gain) in tails.items():
        if name == likeliest and gain > LINEAR:
            again = best.joint.from_(best.fit).fitted(best.scatter, best.odd, (*best.loose, name))
            if tail := mistaken(again.fit, name):
                yield _mistake(again, tail[0], name, *owners[name])
        else:
            yield _mistake(best, fit, name, *owners[name])


def _mistake(
    account: Account, fit: Fit, key: Hashable, member: Member, name: Hashable
) -> Explanation:
    facts: dict[str, object] = {"specimen": member.name}
    if name in ("thickness", "holder"):
        facts[f"{name}_m"] = getattr(member.setup.geometry, str(name)) + fit.found(key)[0]
    return _explanation(account, ("angle" if name in ("te", "tm") else str(name),), fit, **facts)


def _of_the_specimens(best: Account, judgement: Judgement) -> Iterator[Finding]:
    members, values = best.joint.members, best.fit.named(best.fit.mean)
    if best.odd:
        odd = best.odd.material(best.joint.own(best.odd, values), best.mean_material).typical()[0]
        others = [one.name for one in members if one is not best.odd]
        rest = "the others" if len(others) > 1 else f"'{others[0]}'"
        eps = best.mean_material.typical()[0]
        thickness = best.odd.setup.geometry.thickness + values[best.odd.key("thickness")][0]
        message = (
            f"'{best.odd.name}' is not the same material as {rest}, or one of its lengths is "
            f"wrong. It fits a thickness of {show(float(f'{thickness:.3g}'), 'm')} with "
            f"{_shown(odd)}, against {_shown(eps)}."
        )
        yield Finding(
            Code.SPECIMENS_DIFFER, message, "Measure its thickness again, or leave it out."
        )
    misfit, stated = best.misfit
    if misfit > UNEXPLAINED * stated:
        message = f"One material differs from the measured S-parameters by {misfit:.2g} (RMS)."
        severity = DOUBT if misfit < HOPELESS else INVALID
        yield Finding(
            Code.MODEL_MISFIT, message, "Look at each specimen's result.", severity=severity
        )
    branches = [one for one in judgement.rivals if one.causes == ("branch",)]
    if branches and judgement.matters:
        also = " or ".join(f"{one.answer[0]:.2f}" for one in branches)
        advice = "Measure one more thickness, which is not a simple multiple of these."
        yield Finding(Code.AMBIGUOUS_BRANCH, f"The specimens also fit ε′ = {also}.", advice)
    rivals = [one for one in judgement.rivals if one not in branches]
    if rivals and (judgement.doubtful or judgement.outweighed) and not best.odd:
        causes = "; or ".join(map(_cause, rivals))
        severity = DOUBT if judgement.doubtful else NOTE
        message = f"The stated set-up may be wrong. The cause may be {causes}."
        yield Finding(Code.MODEL_MISFIT, message, "Measure it again.", severity=severity)
    for member in members:  # a doubt about a calibration or a holder is one about them all
        own = (*member.setup.data.calibration.findings, *member.setup.findings)
        yield from (one for one in own if not one.ranges and one.severity != NOTE)


def _shown(eps: complex) -> str:
    return f"ε′ = {eps.real:.4g} and tan δ = {-eps.imag / eps.real:z.2g}"


def _cause(rival: Explanation) -> str:
    (cause,), facts = rival.causes, rival.facts
    what = "material" if cause == "specimen" else cause
    fits = (
        f", for which the data fit {show(length, 'm')}"
        if (length := facts.get(f"{cause}_m"))
        else ""
    )
    return f"the {what} of '{facts['specimen']}'{fits}"


def _specimens(best: Account, accounts: list[Account]) -> Table:
    """A gap's uncertainty allows for the accounts in which there is none, or another."""
    members, values = best.joint.members, best.fit.named(best.fit.mean)
    shares = probabilities(np.array([one.weighted for one in accounts]))
    rows = []
    for number, member in enumerate(members):
        thicker, u_thickness = best.fit.found(member.key("thickness"))
        gap, u_gap = np.nan, np.nan
        if member.gap:
            gap = best.gap_of(member)[0]
            sizes, u = np.array([one.gap_of(one.joint.members[number]) for one in accounts]).T
            u_gap = float(np.sqrt(shares @ ((sizes - gap) ** 2 + u**2)))
        eps = member.material(best.joint.own(member, values), best.mean_material).typical()[0]
        rows.append(
            {"name": member.name, "thickness_m": member.setup.geometry.thickness + thicker}
            | {"u_thickness_m": u_thickness, "gap_m": gap, "u_gap_m": u_gap}
            | {"eps_real": eps.real, "tan_delta": -eps.imag / eps.real}
        )
    return {key: [row[key] for row in rows] for key in rows[0]}


def _details(best: Account, table: Table) -> Iterator[Detail]:
    for number, name in enumerate(table["name"]):
        thickness, gap = (
            Detail("", "", table[key][number], "m", table[f"u_{key}"][number])
            for key in ("thickness_m", "gap_m")
        )
        text = f"ε′ {table['eps_real'][number]:.4g}, {thickness.text} thick" + (
            f", gap {gap.text}" if table["gap_m"][number] > 0 else ""
        )
        yield Detail(f"specimen_{number + 1}", f"Specimen {number + 1}", f"{name}: {text}")
    first = best.joint.members[0]
    if width := first.setup.width:
        error, u = best.fit.found(first.key("width"))
        fitted = first.setup.width_was_fitted or first.key("width") in best.loose
        if fitted or u < first.problem.tolerances.width / 2:
            found = width.value * (1 + error)
            yield Detail("guide_width_m", "Guide's width, fitted", found, "m", width.value * u)
    misfit, stated = best.misfit
    yield Detail("misfit", "Misfit in S (RMS)", float(f"{misfit:.3g}"))
    yield Detail("stated_error", "Stated error in S (RMS)", float(f"{stated:.2g}"))


def _checks(members: list[Member]) -> tuple[str, ...]:
    both = any(one.problem.usable.both and not one.problem.magnetic for one in members)
    # Two reflections that give ε and μ leave nothing over.
    spare = not (len(members) == 2 and all(m.setup.backed and m.problem.magnetic for m in members))
    return those_true({"several-specimens": spare, "reflection-and-transmission": both})


def _not_included(best: Account) -> tuple[str, ...]:
    left_out = (
        name
        for member in best.joint.members
        for name in member.setup.not_included
        if not (name == "air gaps" and member.gap)
    )
    return tuple(dict.fromkeys(left_out))
