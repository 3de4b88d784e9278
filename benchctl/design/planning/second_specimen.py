"""Whether a second specimen would help, and how thick it should be."""

from collections.abc import Iterator, Mapping

from benchctl.design.planning.draft import Draft
from benchctl.results.codes import Code
from benchctl.results.result import Detail, Result
from benchctl.spec.sample import Sample
from benchctl.techniques import air_gaps
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import show

_LEAST_RATIO = 1.4
"""Specimens that are closer in thickness show the same errors."""
_FROM_A_MULTIPLE = 0.15
"""A whole multiple of a thickness shares its half-wave points and its wrong branches."""


def second_specimen(
    draft: Draft, first: float, expected: Result, costs: Mapping[float, float]
) -> list[Detail]:
    """``expected`` is the first one's result, and ``costs`` rates each thickness by itself."""
    reasons = list(_reasons(draft, expected))
    if not reasons:
        unseen = "; it cannot show an air gap here" if draft.fixture.section.shape == "coax" else ""
        return [Detail("second_specimen", "Second specimen", f"only as a check{unseen}")]
    details = [Detail("second_specimen", "Second specimen", f"helps: {'; '.join(reasons)}")]
    unlike = [one for one in costs if _unlike(first, one) and costs[one] < float("inf")]
    if unlike:
        second = min(unlike, key=costs.__getitem__)
        details.append(Detail("second_thickness_m", "Its thickness", second, "m"))
    return details


def _reasons(draft: Draft, expected: Result) -> Iterator[str]:
    assert expected.uncertainty is not None
    if Code.AMBIGUOUS_BRANCH in expected.codes:
        yield "one specimen leaves the branch open"
    if draft.fixture.section.shape == "rectangular":
        eps = draft.intent.eps
        (gapped,) = air_gaps.what_if_gap(complex(eps), draft.fixture, Sample())
        if (shift := gapped["eps_real"] - eps) > COVERAGE * expected.uncertainty.summary[
            "eps_real"
        ]:
            yield (
                f"an air gap of {show(air_gaps.USUAL_GAP, 'm')} would move ε′ by "
                f"{100 * shift / eps:.2g} %, and a joint fit allows for gaps"
            )
    if expected.uncertainty.largest("eps_real") == "thickness":
        yield "the thickness is the largest error, and each specimen has its own"
    if draft.intent.mu is not None and expected.flagged.any():
        yield "it can fill in the points that are flagged"


def _unlike(one: float, other: float) -> bool:
    ratio = max(one, other) / min(one, other)
    return ratio >= _LEAST_RATIO and abs(ratio - round(ratio)) >= _FROM_A_MULTIPLE
