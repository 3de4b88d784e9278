"""A slab's material from files, with no session."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

import numpy as np

from benchctl.api.arguments import Keys, Quantity, Reading, Span, fixture_from, settings, two_ports
from benchctl.api.exported import exported
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.provenance import all_simulated
from benchctl.files.reading import Sources, load
from benchctl.inputs import noting_inputs
from benchctl.results.result import Outcome, Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import Spec
from benchctl.spec.fixture import Fixture
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sample import Sample
from benchctl.techniques.slab.analysis import SlabInput, measure_material
from benchctl.techniques.slab.methods import ALL, require_method
from benchctl.techniques.slab.shielding import has_no_phase, is_wanted
from benchctl.techniques.slab.solver.geometry import Usable
from benchctl.techniques.specimen import Specimen

NAMED_BACKINGS = ("short", "match")


class _SampleAndAnalysis(TypedDict, total=False):
    holder: Quantity | None
    offset: Quantity | None
    empty: Sources | None
    wall: Quantity | None
    air: float | None
    gap: Quantity | None
    outer_gap: Quantity | None
    width: Quantity | None
    side: Quantity | None
    front: list[str | Keys] | None
    back: list[str | Keys] | None
    planes: str | None
    method: str | None
    magnetic: bool
    guess: float | None
    expect: float | None
    residual: Quantity | None
    repeatability: Keys | None
    band: Span | None
    gate: Quantity | Span | Keys | None
    smoothing: int | None
    monte_carlo: int | None
    dispersion: str | Keys | None
    mu_dispersion: str | Keys | None
    at: Quantity | Sequence[Quantity] | None
    shielding: bool
    floor: Sources | None
    metal_backed: Quantity | Sequence[Quantity] | None
    axis: str | None
    material: str | None
    backing: str | Sources | None
    angle: Quantity | None
    polarisation: str | None
    limits: Keys | None
    name: str | None


class SlabOptions(_SampleAndAnalysis, Reading):
    """The keywords of ``extract``."""


@exported
def extract(
    data: Sources,
    fixture: str | Keys | None = None,
    thickness: Quantity | None = None,
    **options: Unpack[SlabOptions],
) -> Result:
    """The permittivity of a slab, from calibrated S-parameters.

    Lengths and frequencies are text with a unit (``"2 mm ± 0.01 mm"``) or numbers in SI units.
    Geometry that is left out is taken from the file's header, if it has one.

    Parameters
    ----------
    data
        A file, a scikit-rf network, several files to combine as for ``read``, or a pair of arrays:
        the frequencies in hertz, and a matrix of S-parameters for each.
    fixture
        Such as ``"WR-90"``, ``"coax"``, ``"free-space"`` or ``"22.86+-0.003x10.16mm"``.
    thickness
        The sample's length along the line.
    holder
        The distance between the reference planes; by default the thickness.
    offset
        From plane 1 to the sample's front face; found if left out.
    empty
        A measurement of the empty holder, which gives its length, width and loss.
    wall
        A metal's name or a conductivity; by default the walls are lossless.
    air
        ε′ of the empty line; by default 1.00059.
    gap, outer_gap
        Air across a waveguide's height, or around a coax's pin. ``outer_gap`` is the air at the
        other broad wall, or at the outer conductor.
    width, side
        Of a full-height sample that is narrower than its waveguide: its width, and its distance
        from the side wall. It is centred unless ``side`` is given.
    front, back
        Known layers on each side, each ``"THICKNESS:EPS"`` or ``"THICKNESS:EPS:TAN_DELTA"``.
    planes
        Where the reference planes are: ``"faces"`` or ``"centre"``.
    method
        ``"auto"``, ``"fit"``, ``"nrw"`` (Nicolson-Ross-Weir), ``"nist"`` (Baker-Jarvis) or another
        of ``catalogue("methods")``.
    magnetic
        Solve for the permeability too.
    guess
        Take the branch nearest this ε′, which may be negative.
    expect
        The sample's known ε′. If the result differs, it says what would explain that.
    residual
        The RMS reflection that the calibration and each joint leave; by default ``"-45 dB"``.
    repeatability
        How much the joints and cables change, with a sequence's keys.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    gate
        A time gate: ``"auto"``, a span, or ``"START:STOP"``.
    smoothing
        Points in a moving average of the S-parameters.
    monte_carlo
        Trials that cross-check the uncertainty.
    dispersion, mu_dispersion
        A model to fit to ε, and one for μ, as for ``with_dispersion``.
    at
        Frequencies at which to give the values too, in the table ``at``.
    shielding
        Give the shielding effectiveness. That alone needs no thickness, fixture or phase.
    floor
        The holder closed by a metal plate. Shielding near it is only a lower bound.
    metal_backed
        Thicknesses of a coating on metal, for its reflection loss: a list, or ``"1 mm:5 mm"``.
    axis
        The sample's own axis that lay along the electric field, for ``principal_axes``.
    material
        A name for what the sample is made of. ``joint`` fits several specimens of it together.
    backing
        For a reflection alone, what ends the holder: ``"short"``, ``"match"``, or a file of its
        reflection at plane 2.
    angle, polarisation
        In free space, the angle of incidence in degrees, and ``"te"`` or ``"tm"``.
    limits
        Limits on the median: ``{"eps_real": {"min": 2.2, "max": 2.4}}``.
    name
        The result's name; by default from the file's.
    ports, frequency_unit, format, phase_unit, decimal, columns, trace
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result: its ``summary`` has the medians, and its ``eps`` each point.

    Examples
    --------
    >>> result = benchctl.extract("sample.s2p", "WR-90", "9.626 mm ± 0.005 mm")
    >>> round(result.summary["eps_real"], 1)
    2.3
    """
    if options.get("method") == ALL:
        raise InputError("extract() gives one result; extract_all() gives one for each method")
    return measure_material(*slab_input(data, fixture, thickness, options))[0]


@exported
def extract_all(
    data: Sources,
    fixture: str | Keys | None = None,
    thickness: Quantity | None = None,
    **options: Unpack[SlabOptions],
) -> Outcome:
    """As ``extract``, with one result for each method that suits the data.

    Parameters
    ----------
    data, fixture, thickness, **options
        As for ``extract``. ``method`` is not used.

    Returns
    -------
    The results. Each has its method in its name.

    Examples
    --------
    >>> outcome = benchctl.extract_all("sample.s2p", "WR-90", "9.626 mm")
    >>> "nrw" in [result.method for result in outcome]
    True
    """
    with noting_inputs() as read:
        results = measure_material(*slab_input(data, fixture, thickness, options | {"method": ALL}))
    return Outcome("Methods compared", tuple(results), simulated=all_simulated(read))


def slab_input(
    data: Sources,
    fixture: str | dict[str, Any] | None,
    thickness: Quantity | None,
    options: Mapping[str, Any],
) -> SlabInput:
    """``options`` holds keywords of ``extract``. Each goes to the schemas that have its name."""
    given: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    named = isinstance(backing := given.get("backing", "short"), str) and backing in NAMED_BACKINGS
    backing = None if named else given.pop("backing")

    def keys_of(model: type[Spec]) -> dict[str, Any]:
        return {key: value for key, value in given.items() if key in model.model_fields}

    analysis = settings(Analysis, **keys_of(Analysis))
    require_method(analysis.method, analysis.magnetic and analysis.method != "scl")
    shields = is_wanted(analysis, settings(Sample, limits=given.get("limits")).limits)
    if "floor" in given and not shields:
        raise InputError("--floor is for the shielding; add --shielding")
    hints = replace(Hints.of(given), magnitudes=shields)
    measured = two_ports(load(data, hints))
    header = measured.header
    given = {"holder": header.holder, "offset": header.offset} | given
    given["thickness"] = header.thickness if thickness is None else thickness
    if fixture is None and header.cutoff is not None:
        fixture = {"cutoff": header.cutoff} if header.cutoff else "coax"
    alone = shields and (given["thickness"] is None or has_no_phase(measured.s))
    needs_material = ("metal_backed", "dispersion", "mu_dispersion", "at", "expect", "axis")
    if alone and (asked := [key for key in needs_material if np.size(given.get(key, ()))]):
        raise InputError(
            f"--{asked[0].replace('_', '-').replace('axis', 'axes')} needs the permittivity, and "
            "so a thickness and data with a phase; without them only the shielding is found"
        )
    if fixture is None and alone:
        fixture = "coax"  # only the cut-off would matter, and the data lie above it
    if fixture is None:
        raise InputError("name the fixture with --fixture, such as WR-90, coax or free-space")
    if given["thickness"] is None and not alone:
        raise InputError(f"{measured.source} does not state a thickness; give --thickness 2mm")
    specimen = Specimen(
        given.get("name") or Path(measured.source).stem,
        fixture_from(fixture, **keys_of(Fixture) | {"width": None}),  # that width is the sample's
        settings(Sample, **keys_of(Sample)),
        settings(Repeatability, **given.get("repeatability", {})),
        None if backing is None else _backing(backing, hints),
        _floor(given["floor"], hints) if "floor" in given else None,
    )
    empty = Corrected.of(two_ports(load(given["empty"], hints))) if "empty" in given else None
    return SlabInput(specimen, [Corrected.of(measured)], analysis, empty)


def _floor(source: Sources, hints: Hints) -> Corrected:
    floor = Corrected.of(two_ports(load(source, hints)))
    if not Usable.of(floor.s).transmission:
        raise InputError(
            f"the floor, {floor.name}, has no S21 or S12; if its one trace is that, give it as "
            "S21=FILE"
        )
    return floor


def _backing(source: Sources, hints: Hints) -> Corrected:
    if isinstance(source, str) and not Path(source).suffix and not Path(source).exists():
        raise InputError(f"backing: '{source}' is not 'short', 'match' or a file")
    return Corrected.of(two_ports(load(source, hints)))
