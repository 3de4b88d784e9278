"""A fixture's description as a guide that the physics can use."""

import math
from dataclasses import replace

from benchctl.physics import guides
from benchctl.physics.constants import C0
from benchctl.physics.guides import Guide
from benchctl.spec.fixture import Fixture, presets
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.units import Measured

_SETS_CUTOFF = ("width", "diameter", "spacing")
_UNSIZED_COAX = replace(guides.coaxial(3.04e-3, 7e-3), kc_next=math.inf)
"""Its size only scales the wall resistivity that an empty holder is fitted with."""


def width_of(fixture: Fixture) -> Measured | None:
    """The size that sets the working mode's cut-off; None in a TEM line, or if it is not known."""
    sizes: list[Measured | None] = [getattr(fixture.section, name) for name in _SETS_CUTOFF]
    return next(filter(None, sizes), None) if fixture.section.mode != "TEM" else None


def with_width(fixture: Fixture, width: Measured) -> Fixture:
    name = next(name for name in _SETS_CUTOFF if getattr(fixture.section, name))
    keys = {key: getattr(fixture, key) for key in fixture.model_fields_set}
    return Fixture.model_validate(keys | {name: width})


def guide_of(fixture: Fixture, draw: Draw | None = None) -> Guide:
    """The nominal guide, or the one with a draw's errors in its dimensions."""
    section = fixture.section

    def size(name: str) -> float:
        stated = getattr(section, name)
        # The other dimensions change only the walls' loss.
        u = defaults.guide_size(stated) if name in _SETS_CUTOFF else stated.u
        return section.size(name) + (draw.common("guide dimensions", name, u) if draw else 0.0)

    if section.shape == "rectangular":
        guide = guides.rectangular(size("width"), size("height"))
    elif section.shape == "circular":
        guide = guides.circular(size("diameter"))
    elif section.shape == "parallel-plate":
        guide = guides.parallel_plate(size("spacing"), te1=section.mode == "TE1")
    elif section.shape == "coax":
        guide = guides.coaxial(size("inner"), size("outer")) if section.inner else _UNSIZED_COAX
    else:
        guide = Guide(kc=2 * math.pi * (section.cutoff or 0.0) / C0)
    return replace(guide, resistivity=fixture.resistivity, air=fixture.air)


def standard_guides(low: float, high: float) -> list[str]:
    """The waveguide presets that people use from ``low`` to ``high`` hertz: from just above the
    cut-off to a little past that of the next mode."""
    cutoffs = {
        name: guide_of(Fixture(preset=name)).cutoff for name in presets() if name.startswith("W")
    }
    return [name for name, fc in cutoffs.items() if 1.05 * fc < low and high < 2.1 * fc]
