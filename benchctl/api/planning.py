"""Planning a measurement, and designing a free-space bench."""

from dataclasses import dataclass
from typing import Any

import yaml

from benchctl import shipped
from benchctl.api.arguments import Quantity, Span, fixture_from, settings
from benchctl.api.exported import exported
from benchctl.design.optics import design_bench
from benchctl.design.optics_settings import Optics
from benchctl.design.planning.advice import advise
from benchctl.design.planning.draft import Draft
from benchctl.design.planning.intent import Intent
from benchctl.engine.job import bench_job
from benchctl.errors import InputError
from benchctl.results.result import Result


@dataclass(frozen=True)
class Plan:
    advice: Result
    """Its details hold the thickness, the method and the expected uncertainty."""
    sequence: str
    """The YAML of a sequence that carries the plan out."""

    def __repr__(self) -> str:
        return repr(self.advice)


@exported
def plan(
    fixture: str | dict[str, Any],
    eps: float,
    tan_delta: float | None = None,
    *,
    band: str | tuple[Quantity, Quantity] | None = None,
    wall: Quantity | None = None,
    mu: float | None = None,
    mu_tan_delta: float | None = None,
    thickness: Quantity | None = None,
    longest: Quantity | None = None,
    tolerance: Quantity | None = None,
    points: int | None = None,
    if_bandwidth: Quantity | None = None,
) -> Plan:
    """Recommend a thickness, a calibration and a method for a roughly known material.

    Parameters
    ----------
    fixture
        Such as ``"WR-90"``.
    eps, tan_delta, mu, mu_tan_delta
        Roughly, the material's ε′ and μ′, and their loss tangents.
    band
        The frequencies to measure; by default the fixture's own.
    wall
        The holder's metal, or its conductivity.
    thickness
        The sample's, if it is already made.
    longest
        The longest sample that can be made.
    tolerance
        The standard uncertainty of the thickness.
    points, if_bandwidth
        Of the sweep.

    Returns
    -------
    The advice, with a draft of the sequence.

    Examples
    --------
    >>> planned = benchctl.plan("WR-90", 2.3, 0.002, thickness="5 mm")
    >>> planned.advice.detail("thickness_m")
    0.005
    """
    intent = settings(
        Intent,
        band=band,
        eps=eps,
        tan_delta=tan_delta,
        mu=mu,
        mu_tan_delta=mu_tan_delta,
        thickness=thickness,
        longest=longest,
        tolerance=tolerance,
        points=points,
        if_bandwidth=if_bandwidth,
    )
    draft = Draft(fixture_from(fixture, wall=wall), intent)
    advice = advise(draft)
    document = draft.document(advice.detail("thickness_m"))
    document["simulate"] = {"bench": _bench_for(document["sweep"])} | document["simulate"]
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return Plan(advice, text)


def _bench_for(sweep: dict[str, Any]) -> str:
    """The first shipped bench that can make the sweep, and measure switch terms."""
    for name in ("e8364c", *shipped.names("bench")):
        try:
            job = bench_job(name, True, {f"sweep.{key}": value for key, value in sweep.items()})
        except InputError:
            continue
        if "switch_term" in job.driver.commands:
            return name
    return "e8364c"


@exported
def optics(
    *,
    band: Span | None = None,
    horn: Span | None = None,
    slant: Quantity | None = None,
    waist: Quantity | None = None,
    focal_length: Quantity | None = None,
    diameter: Quantity | None = None,
    eps: float | None = None,
    tan_delta: float | None = None,
    sample: Quantity | None = None,
) -> Result:
    """Design a 4f free-space bench of two horns and two lenses. The defaults suit W band.

    The figures are the result's ``details``, and its ``tables`` are ``beam``, ``loss``,
    ``modes`` and ``lens-profile``.

    Parameters
    ----------
    band
        By default ``"75 GHz:110 GHz"``.
    horn
        The two sides of the horn's aperture; by default ``"24.6x18.7 mm"``.
    slant
        From the horn's apex to its aperture; by default 49.2 mm.
    waist
        Of the feed's beam; by default the horn's.
    focal_length, diameter
        Of each lens; by default 180 mm for both.
    eps, tan_delta
        Of the lenses; by default 2.05 and 0.0005.
    sample
        The diameter of the sample or its holder, to check that the beam fits.

    Returns
    -------
    A result that has details and tables, and no material.

    Examples
    --------
    >>> benchctl.optics(focal_length="150 mm").detail("focal_length_m")
    0.15
    """
    return design_bench(settings(Optics, **locals()))
