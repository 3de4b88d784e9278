"""All that can be measured from files. A new technique is one more entry here."""

from functools import cache
from typing import Any

from benchctl import installed
from benchctl.api.airline import airline
from benchctl.api.calibrating import calibrate
from benchctl.api.cavity import cavity, resonance
from benchctl.api.deembedding import deembed
from benchctl.api.interactive.forms import Field
from benchctl.api.interactive.technique import SLAB, Calibration, Plugin, Role, Technique
from benchctl.api.probe import probe
from benchctl.api.slab import extract
from benchctl.api.split_cylinder import split_cylinder
from benchctl.errors import InputError
from benchctl.spec.calibrations import CALIBRATIONS, Calibrate
from benchctl.spec.fixture import Fixture
from benchctl.spec.sample import Sample
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps.airlines import LineChoices
from benchctl.spec.steps.cavity import CavitySetup
from benchctl.spec.steps.deembed import DeembeddingSettings
from benchctl.spec.steps.probe import ProbeSetup
from benchctl.spec.steps.split_cylinder import SplitCylinderSetup
from benchctl.text import suggest

_LENGTH = {"key": "length", "label": "Its length", "unit": "mm", "needed": True}
_THICKNESS = {"key": "thickness", "label": "Thickness", "unit": "mm"}
_LIQUID = {"key": "liquid", "label": "Which liquid", "choices": "liquids", "needed": True}
_REFLECT = {"key": "reflect", "label": "Most like", "options": ["short", "open"], "needed": True}


def _subject(key: str, label: str, asks: Field | None = None, needed: bool = True) -> Role:
    return Role(key, label, needed=needed, many=True, asks=asks, flag="")


_EMPTY = "empty|air|blank|closed|unloaded"
_THRU = "thru|through"
_WORDS = {"thru": _THRU, "reflect": "reflect|short|open|plate", "load": "load|match"}
_OWN = (
    Technique(
        SLAB,
        "A slab",
        "In a waveguide, a coaxial line or free space",
        {"device": "Holder", "line": "rectangular", "sample": "a slab"},
        extract,
        (
            _subject("data", "Sample", _THICKNESS),
            Role("empty", "Empty holder", _EMPTY),
            Role("backing", "Backing alone", "backing"),
            Role("floor", "Holder closed by a plate", "floor"),
        ),
        "data",
        "fixture thickness holder empty magnetic",
        (Sample, Fixture),
        "axis",
        {
            "Position, walls, gaps and layers": "offset wall gap outer_gap width side front back "
            "planes air",
            "Material, backing and angle": "material backing angle polarisation",
            "Shielding and coatings": "shielding floor metal_backed",
        },
    ),
    Technique(
        "probe",
        "A probe",
        "An open-ended probe in a liquid or on a soft solid",
        {"device": "ProbeIn", "medium": "sample", "name": "a sample"},
        probe,
        (
            _subject("data", "Sample"),
            Role("short", "Short", "short"),
            Role("open", "Open, in air", "open|air"),
            Role("liquids", "Reference liquid", "", True, True, _LIQUID, "liquid"),
        ),
        "data",
        "temperature radii gap depth behind",
        (ProbeSetup,),
    ),
    Technique(
        "lines",
        "Lines",
        "Two or more lengths of a board's line",
        {"device": "BoardLine", "line": "coax", "sample": "a material"},
        airline,
        (Role("lines", "Line", f"line|trace|{_THRU}", True, True, _LENGTH, "line"),),
        None,
        "section uniformity band",
        (LineChoices,),
        "empty filled difference",
    ),
    Technique(
        "airlines",
        "Lines",
        "Two airlines, each empty and filled",
        {},
        airline,
        (
            Role("empty short", "Short line, empty", _EMPTY, needed=True),
            Role("empty long", "Long line, empty", _EMPTY, needed=True),
            Role("filled short", "Short line, filled", needed=True),
            Role("filled long", "Long line, filled", needed=True),
        ),
        None,
        "fixture gap outer_gap",
        (LineChoices,),
        "lines difference section",
    ),
    Technique(
        "split_cylinder",
        "A split cylinder",
        "A sheet between its two halves",
        {"device": "Halves", "sample": "a sheet"},
        split_cylinder,
        (
            Role("empty", "Empty, closed", _EMPTY, needed=True, flag=""),
            _subject("loaded", "With a sheet", _THICKNESS),
        ),
        "loaded",
        "thickness length guess diameter",
        (SplitCylinderSetup,),
    ),
    Technique(
        "cavity",
        "A cavity",
        "Empty, and with a rod in it",
        {"device": "Resonator", "sample": "a rod"},
        cavity,
        (Role("empty", "Empty", _EMPTY, needed=True, flag=""), _subject("loaded", "With a rod")),
        "loaded",
        "fixture length rod hole guess magnetic",
        (CavitySetup,),
    ),
    Technique(
        "resonance",
        "A cavity",
        "Any resonance alone, for its frequency and Q",
        {},
        resonance,
        (_subject("data", "Resonance"),),
        "data",
        "parameter band",
    ),
    Technique(
        "deembed",
        "A device in a fixture",
        "De-embedding, with a 2X-thru or known halves",
        {"device": "Board", "sample": "a device"},
        deembed,
        (
            _subject("data", "Device in its fixture"),
            Role("thru", "2X-thru", f"x?(?:{_THRU})"),
            Role("left", "Fixture on port 1", "left"),
            Role("right", "Fixture on port 2", "right"),
            Role("expected", "What the device should be", "expected"),
        ),
        "data",
        "impedance_correction refine renormalise extend",
        (DeembeddingSettings,),
    ),
)


@cache
def _calibration(method: str, model: type[Calibrate]) -> Calibration | None:
    """None if it has no standards of its own. Their names do not depend on their sizes."""
    sizes: dict[str, Any] = {k: 1.0 for k, one in model.model_fields.items() if one.is_required()}
    lines: dict[str, Any] = {"lines": [1.0]}
    step = model.model_construct(**sizes | lines)
    roles = [_subject("devices", "Device to correct", needed=False)]
    names = [one.name for one in step.standards(Sequence.model_construct(steps=[]))]
    for name in (name.removesuffix("-1") for name in names):
        label, words = (
            name.replace("-", " ").capitalize(),
            _WORDS.get(name, name.replace("-", " ?")),
        )
        asks = {"line": _LENGTH, "reflect": _REFLECT}.get(name)
        several = name == "line" and "lines" in sizes
        known = several or name in model.model_fields
        roles.append(Role(name, label, words, True, several, asks if known else None))
        if model.two_port and name not in ("thru", "line"):
            roles.append(Role(f"{name} 2", f"{label}, port 2's own file", words))
    if model.two_port:
        roles.append(Role("switch_terms", "Switch terms, or the forward one"))
        roles.append(Role("switch_terms 2", "Reverse switch term"))
    if "load" in model.model_fields:
        roles += (Role(f"kit {name}", f"The kit's data for the {name}") for name in names)
    picture = {"device": "Reflect", "line": "coax", "kind": "short"}
    key, family = f"calibrate {method}", "Raw standards"
    first = "fixture set.thru set.reflect_offset"
    made = Calibration(key, family, method, picture, calibrate, (*roles,), "devices", first)
    return made if names else None


def _plugin(added: installed.Addition) -> Plugin:
    model = added.thing
    try:
        names = list(model.model_construct(name="sample").prompts())
    except Exception:  # its prompts need its keys
        names = ["sample"]
    roles = tuple(Role(name, name.capitalize(), name, True, name == "sample") for name in names)
    subject = "sample" if "sample" in names else None
    key, picture = f"plug-in {added.name}", {"device": "Part", "line": "coax"}
    return Plugin(key, added.name, added.package, picture, model, roles, subject, schemas=(model,))


def techniques() -> dict[str, Technique]:
    calibrations = (_calibration(*one) for one in CALIBRATIONS.items())
    every = (*_OWN, *filter(None, calibrations), *map(_plugin, installed.every("technique")))
    return {one.key: one for one in every}


def technique_named(key: str) -> Technique:
    if key not in (known := techniques()):
        raise InputError(f"there is no technique '{key}'. {suggest(key, known)}")
    return known[key]
