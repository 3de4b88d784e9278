"""A resonator's traces, with no session."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from benchctl.api.arguments import Keys, Quantity, Reading, Span, fixture_from, settings
from benchctl.api.exported import exported
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, name_of
from benchctl.files.reading import Source, load
from benchctl.resonances.trace import Trace, resonance_charts
from benchctl.results.result import Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import MistakeError
from benchctl.spec.sample import Sample
from benchctl.spec.steps.cavity import CavitySetup
from benchctl.techniques.cavity.analysis import measure_in_cavity
from benchctl.techniques.cavity.input import CavityInput
from benchctl.techniques.grids import require_distinct
from benchctl.techniques.specimen import Specimen


@exported
def resonance(
    data: Source,
    *,
    parameter: str | None = None,
    band: Span | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """The strongest resonance in a trace: the details ``resonance_hz`` and ``q``, the loaded Q.

    Where the data hold them, it also has ``unloaded_q`` and ``coupling``.

    Parameters
    ----------
    data
        A file or a scikit-rf network.
    parameter
        ``"S21"`` or ``"S11"``; by default S21 if it resonates.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result that has only details and a plot.

    Examples
    --------
    >>> round(benchctl.resonance("resonator.s2p").detail("q"), -1)
    4000.0
    """
    file = load(data, resonator_hints(reading))
    measured = Corrected.of(file).within(settings(Analysis, band=band).band)
    found = Trace.of("", measured, parameter or _lone_parameter(file))
    return Result(
        Path(measured.name).stem,
        "Q fit",
        np.array([found.resonance.frequency]),
        findings=(*found.doubts, *found.unfitted(), *found.notes),
        details=tuple(found.details(found.coupling)),
        charts=resonance_charts([found]),
    )


@exported
def cavity(
    empty: Source,
    loaded: Source,
    fixture: str | Keys,
    rod: Quantity | Keys,
    *,
    length: Quantity | None = None,
    hole: Quantity | None = None,
    guess: float | None = None,
    magnetic: bool = False,
    air: float | None = None,
    parameter: str | None = None,
    band: Span | None = None,
    monte_carlo: int | None = None,
    limits: Keys | None = None,
    name: str | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """A rod's permittivity, or its permeability, from the shift of a cavity's resonance.

    Parameters
    ----------
    empty, loaded
        The cavity's trace without the rod, and with it.
    fixture
        The cross-section: rectangular (TE10p) as ``"WR-90"``, or ``"circular:76mm"`` (TM010).
    rod
        Its diameter, or a bar's two sides: ``"1x2 mm"``.
    length
        Of a rectangular cavity; or a circular one's height.
    hole
        The diameter of the two holes that the rod passes through; 0 if there are none.
    guess
        Of several resonances, take the one whose ε′ is nearest to this.
    magnetic
        The rod is at the magnetic maximum. The result is μ, and its ``eps`` is NaN.
    air
        ε′ of the empty line; by default 1.00059.
    parameter
        ``"S21"`` or ``"S11"``; by default S21 if it resonates.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    monte_carlo
        Trials that cross-check the uncertainty.
    limits
        Limits on the median: ``{"eps_real": {"min": 2.2, "max": 2.4}}``.
    name
        The result's name; by default from the file's.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result at one frequency.

    Examples
    --------
    >>> result = benchctl.cavity("resonator.s2p", "loaded.s2p", "WR-90", "1 mm", length="140 mm")
    >>> result.detail("mode")
    'TE107'
    """
    hints, walls = resonator_hints(reading), fixture_from(fixture, air=air)
    setup = settings(CavitySetup, length=length, rod=rod, hole=hole)
    analysis = settings(Analysis, band=band, magnetic=magnetic, monte_carlo=monte_carlo)
    sample = settings(Sample, guess=guess, limits=limits)
    try:
        setup.require_suitable(walls, magnetic)
    except MistakeError as mistake:
        raise InputError(str(mistake)) from mistake
    without, within, named = two_traces(empty, loaded, hints)
    specimen = Specimen(name or Path(within.name).stem, walls, sample)
    return measure_in_cavity(
        CavityInput(specimen, setup, without, within, parameter or named, analysis)
    )


def resonator_hints(options: Mapping[str, Any]) -> Hints:
    """A resonator needs one trace, of any name, and can do without its phase."""
    return replace(Hints.of(options, any_trace=True), magnitudes=True)


def two_traces(
    empty: Source, loaded: Source, hints: Hints
) -> tuple[Corrected, Corrected, str | None]:
    """Also their parameter, if each file holds that one alone."""
    files = {"empty": load(empty, hints), "loaded": load(loaded, hints)}
    require_distinct({f"the {role} trace": file for role, file in files.items()})
    first, second = map(_lone_parameter, files.values())
    without, within = map(Corrected.of, files.values())
    return without, within, first if first == second else None


def _lone_parameter(file: Measurement) -> str | None:
    """A table with no heading does not say whether its dip is a reflection or a notch."""
    named = file.receivers or file.source.lower().endswith(".s1p")
    return name_of(min(file.places)) if file.s.shape[1] == 1 and named else None
