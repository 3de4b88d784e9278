"""Air gaps by the capacitor formula, which suits a long, thin line. A slab takes the full wave."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from benchctl.errors import InputError
from benchctl.physics.air_gap import coaxial_fill, without_gap
from benchctl.physics.slab import Material
from benchctl.spec.fixture import Fixture
from benchctl.spec.sample import Sample
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.units import Measured, show

_LEAST_FILL = 0.5
USUAL_GAP = 25e-6
"""What a sample that is machined to slide into its holder is assumed to leave."""
_USUAL_GAP_TEXT = show(USUAL_GAP, "m")
_USUAL_COAX = "7mm"


def gap_corrected(
    measured: Material, fixture: Fixture, sample: Sample, draw: Draw | None = None
) -> Material:
    """``measured`` without the sample's gaps, with a draw's errors in them if one is given."""
    return without_gap(measured, fill_of(fixture, sample, draw), fixture.air)


def fill_of(fixture: Fixture, sample: Sample, draw: Draw | None = None) -> float:
    if sample.gap is None and sample.outer_gap is None:
        return 1.0
    gap, outer_gap = (
        0.0
        if one is None
        else one.value + (draw.common("air gap", key, defaults.gap(one)) if draw else 0.0)
        for key, one in enumerate((sample.gap, sample.outer_gap))
    )
    section = fixture.section
    if section.shape == "coax" and section.sized:
        inner, outer = section.size("inner"), section.size("outer")
        fits = 2 * (gap + outer_gap) < outer - inner
        fill = coaxial_fill(inner, outer, gap, outer_gap) if fits else 0.0
    elif section.shape == "rectangular" or (section.spacing and section.mode == "TEM"):
        fill = 1 - (gap + outer_gap) / section.size("height" if section.height else "spacing")
    else:
        raise InputError(
            "an air gap can be corrected in a rectangular waveguide, or in a coaxial line whose "
            f"size is given (such as '7mm'), but not in {fixture.label}"
        )
    if fill < _LEAST_FILL and draw is None:
        raise InputError("the air gap takes up over half of the line; check its unit")
    return fill


def _with_gap(eps: complex, gap: float, fixture: Fixture) -> float:
    """The ε′ of a sample that shows ``eps`` with this gap; NaN if none does."""
    sample = Sample(gap=Measured(gap))
    with np.errstate(all="ignore"), suppress(InputError):
        return float(gap_corrected(Material(np.array([eps])), sized(fixture), sample).eps.real[0])
    return math.nan


def sized(fixture: Fixture) -> Fixture:
    """A coax of unknown size is taken to be the usual one."""
    unsized = fixture.section.shape == "coax" and not fixture.section.sized
    return Fixture(preset=_USUAL_COAX, air=fixture.air) if unsized else fixture


def place(fixture: Fixture) -> str:
    if fixture.section.shape != "coax":
        return "across the height"
    return "around the pin" if fixture.section.sized else f"around the pin of a {_USUAL_COAX} line"


def what_if_gap(eps: complex, fixture: Fixture, sample: Sample) -> list[dict[str, Any]]:
    """What a usual gap would make of ``eps``, if no gap was stated."""
    if sample.gap or sample.outer_gap:
        return []
    found = {"cause": "air-gap", "assumed": _USUAL_GAP_TEXT, "where": place(fixture)}
    return [found | {"eps_real": _with_gap(eps, USUAL_GAP, fixture)}]
