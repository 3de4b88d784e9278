"""A split cylinder's traces, with no session."""

from pathlib import Path
from typing import Unpack

from benchctl.api.arguments import Keys, Quantity, Reading, Span, settings
from benchctl.api.cavity import resonator_hints, two_traces
from benchctl.api.exported import exported
from benchctl.files.reading import Source
from benchctl.results.result import Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.sample import Sample
from benchctl.spec.steps.split_cylinder import SplitCylinderSetup
from benchctl.techniques.split_cylinder.analysis import measure_in_split_cylinder
from benchctl.techniques.split_cylinder.input import SplitCylinderInput


@exported
def split_cylinder(
    empty: Source,
    loaded: Source,
    thickness: Quantity,
    length: Quantity,
    *,
    diameter: Quantity | None = None,
    guess: float | None = None,
    band: Span | None = None,
    air: float | None = None,
    monte_carlo: int | None = None,
    limits: Keys | None = None,
    name: str | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """A sheet's ε′ and tan δ, in its plane, from the TE011 resonance of a split cylinder.

    If several resonances could be TE011, the result's ``alternatives`` has each.

    Parameters
    ----------
    empty, loaded
        S21 with the halves closed on each other, and with the sheet between them.
    thickness
        Of the sheet: ``"1.5 mm ± 0.005 mm"``.
    length
        The depth of each half.
    diameter
        Roughly, the cylinder's. It finds the empty TE011 in a wide sweep, and checks it.
    guess
        Take the resonance whose ε′ is nearest to this.
    band
        The loaded TE011 lies between these frequencies: ``"9.72 GHz:9.74 GHz"``.
    air
        ε′ of the empty resonator; by default 1.00059.
    monte_carlo
        Trials that cross-check the uncertainty.
    limits
        Limits on the result: ``{"tan_delta": {"max": 0.001}}``.
    name
        The result's name; by default from the file's.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result at one frequency.

    Examples
    --------
    >>> result = benchctl.split_cylinder("closed.s2p", "sheet.s2p", "1.5 mm", "25 mm")
    >>> round(result.summary["eps_real"], 1)
    2.1
    """
    hints = resonator_hints(reading)
    setup = settings(SplitCylinderSetup, length=length, diameter=diameter, air=air)
    sample = settings(Sample, thickness=thickness, guess=guess, limits=limits)
    analysis = settings(Analysis, band=band, monte_carlo=monte_carlo)
    closed, with_sheet, _ = two_traces(empty, loaded, hints)
    name = name or Path(with_sheet.name).stem
    return measure_in_split_cylinder(
        SplitCylinderInput(name, sample, setup, closed, with_sheet, analysis)
    )
