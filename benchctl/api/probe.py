"""An open-ended probe's files, with no session."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from benchctl.api.arguments import (
    Keys,
    Quantity,
    Reading,
    Span,
    dispersion_with,
    settings,
    two_ports,
)
from benchctl.api.exported import exported
from benchctl.arrays import is_measured
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.reading import Source, load
from benchctl.results.result import Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sample import Sample
from benchctl.spec.steps.probe import ProbeSetup
from benchctl.techniques.grids import on_one_grid
from benchctl.techniques.probe.analysis import measure_with_probe
from benchctl.techniques.probe.input import ProbeInput


@exported
def probe(
    data: Source,
    *,
    short: Source | None = None,
    open: Source | None = None,
    liquids: Mapping[str, Source] | Iterable[tuple[str, Source]],
    temperature: Quantity,
    radii: Span | None = None,
    gap: Quantity | None = None,
    depth: Quantity | None = None,
    behind: str | None = None,
    band: Span | None = None,
    dispersion: str | Keys | None = None,
    conductivity: bool = False,
    at: Quantity | Sequence[Quantity] | None = None,
    monte_carlo: int | None = None,
    limits: Keys | None = None,
    name: str | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """The permittivity of what an open-ended coaxial probe was put in.

    Parameters
    ----------
    data
        The probe's reflection in the sample: a file or a scikit-rf network.
    short, open
        Its reflection when shorted, and in air. Any three standards are enough, and a fourth
        checks them.
    liquids
        Its reflection in each reference liquid, by the liquid's name.
    temperature
        Of the liquids, in degrees Celsius: ``25`` or ``"25 ± 0.2"``.
    radii
        The aperture's inner and outer radius, if they are known. Else the standards give them.
    gap
        Air between the probe and the sample: ``"10 µm"``.
    depth, behind
        The depth of a sample that the field reaches through, and ``air`` or ``metal`` behind it.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    dispersion
        A model to fit, as for ``with_dispersion``.
    conductivity
        Fit a DC conductivity too, in a Debye model unless ``dispersion`` names another.
    at
        Frequencies at which to give the values too, in the table ``at``.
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
    A result: its ``summary`` has the medians, and its ``eps`` each point.

    Examples
    --------
    >>> standards = {"short": "s.csv", "open": "o.csv", "liquids": {"water": "w.csv"}}
    >>> result = benchctl.probe("oil.csv", **standards, temperature=25)
    >>> round(result.summary["eps_real"], 1)
    2.6
    """
    hints = Hints.of(reading, any_trace=True)
    named = list(liquids.items() if isinstance(liquids, Mapping) else liquids)
    if any(len(pair) != 2 for pair in named):
        raise InputError("liquids: give each liquid's name with its file")
    names = [liquid for liquid, _ in named]
    has = {"short": short is not None, "open": open is not None}
    setup = settings(ProbeSetup, liquids=names, temperature=temperature, radii=radii, **has)
    if conductivity:
        dispersion = dispersion_with(dispersion or "debye", conductivity=conductivity)
    analysis = settings(Analysis, band=band, dispersion=dispersion, at=at, monte_carlo=monte_carlo)
    described = settings(Sample, gap=gap, depth=depth, behind=behind, limits=limits)
    sources = [one for one in (data, open, short, *(s for _, s in named)) if one is not None]
    files, findings = on_one_grid([_reflection(load(source, hints)) for source in sources])
    sample, *standards = (
        Corrected.of(two_ports(one)).in_a_set(Repeatability(), at) for at, one in enumerate(files)
    )
    name = name or Path(sample.name).stem
    return measure_with_probe(
        ProbeInput(name, sample, standards, setup, analysis, described, tuple(findings))
    )


def _reflection(data: Measurement) -> Measurement:
    """S11, or the first reflection that was measured."""
    ports = range(data.s.shape[1])
    port = next((k for k in ports if is_measured(data.s[:, k, k])), 0)
    own = (slice(None), slice(port, port + 1), slice(port, port + 1))
    u_magnitude, u_phase = (u if u is None else u[own] for u in (data.u_magnitude, data.u_phase))
    return replace(data, s=data.s[own], u_magnitude=u_magnitude, u_phase=u_phase)
