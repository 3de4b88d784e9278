"""The two-airline method on files, with no session."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from benchctl.api.arguments import (
    Keys,
    PairReading,
    Quantity,
    Span,
    dispersion_with,
    fixture_from,
    settings,
)
from benchctl.api.exported import exported
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.reading import Source, load
from benchctl.results.result import Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import MeasuredLength, Spec
from benchctl.spec.board import BoardSection
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sample import Sample
from benchctl.spec.steps.airlines import LineChoices
from benchctl.techniques.airline.analysis import measure_airlines
from benchctl.techniques.airline.input import AirlineInput
from benchctl.techniques.grids import on_one_grid, require_distinct
from benchctl.techniques.specimen import Specimen
from benchctl.units import Measured


class _Difference(Spec):
    difference: MeasuredLength


@exported
def airline(
    empty: Sequence[Source] | None = None,
    filled: Sequence[Source] | None = None,
    *,
    difference: Quantity | None = None,
    lines: Mapping[Quantity, Source] | Iterable[tuple[Quantity, Source]] | None = None,
    uniformity: Quantity | None = None,
    section: str | Keys | None = None,
    method: str = "trace",
    fixture: str | Keys = "coax",
    gap: Quantity | None = None,
    outer_gap: Quantity | None = None,
    air: float | None = None,
    band: Span | None = None,
    dispersion: str | Keys | None = "djordjevic-sarkar",
    extend_to: Quantity | None = None,
    repeatability: Keys | None = None,
    monte_carlo: int | None = None,
    limits: Keys | None = None,
    name: str | None = None,
    **reading: Unpack[PairReading],
) -> Result:
    """Dk and Df from two lengths of coaxial airline, each empty and filled.

    Lines that cannot be emptied, such as a board's traces, give their effective permittivity
    from ``lines``, or from ``filled`` and their ``difference`` in length. Of a four-port, the
    differential mode is used.

    Parameters
    ----------
    empty, filled
        Each is the short line, then the long one. ``empty`` is None with a ``difference``.
    difference
        In length, for lines that cannot be emptied.
    lines
        Two or more such lines, by their lengths. Three or more check each other.
    uniformity
        The standard deviation of ε′ from one line to the next: ``"0.5 %"``.
    section
        A board line's sizes, to give its substrate's ε: ``"microstrip:3mm:1.55mm:50um"``.
    method
        ``"trace"``, which is exact, or ``"deembed"``, which splits the short line as a 2X-thru.
    fixture
        The lines' size, such as ``"2.92mm"``. It is needed only for air gaps.
    gap, outer_gap
        Radial air gaps at the centre conductor and at the outer one.
    air
        ε′ of the empty line; by default 1.00059.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    dispersion
        The model to fit, as for ``with_dispersion``. None or ``"none"`` fits nothing.
    extend_to
        Tabulate that model up to this frequency.
    repeatability
        How much one connection differs from the next, with a sequence's keys.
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
    >>> result = benchctl.airline(["e50.s2p", "e60.s2p"], ["f50.s2p", "f60.s2p"])
    >>> round(result.detail("length_difference_m"), 3)
    0.01
    """
    hints = Hints.of(reading)
    lengths, sources = _given(empty, filled, difference, lines)
    choices = settings(
        LineChoices, method=method, lines=lengths, uniformity=uniformity, section=section
    )
    if dispersion is None or str(dispersion).lower() == "none":
        dispersion = None
    elif extend_to is not None:
        dispersion = dispersion_with(dispersion, extend_to=extend_to)
    analysis = settings(Analysis, band=band, dispersion=dispersion, monte_carlo=monte_carlo)
    line = fixture_from(fixture, air=air)
    sample = settings(Sample, gap=gap, outer_gap=outer_gap, limits=limits)
    if line.section.shape != "coax":
        raise InputError(f"airlines are coaxial, and {line.label} is not")
    if choices.lines:
        ordered = sorted(zip(choices.lines, sources.items(), strict=True), key=lambda p: p[0].value)
        sources = dict(source for _, source in ordered)
    files = {role: _two_port(source, hints, choices.section) for role, source in sources.items()}
    require_distinct(files)
    measured, findings = on_one_grid(list(files.values()))
    size = settings(Repeatability, **(repeatability or {}))
    connected = [
        Corrected.of(one).in_a_set(size, role) for role, one in zip(files, measured, strict=True)
    ]
    specimen = Specimen(name or Path(measured[-1].source).stem, line, sample)
    return measure_airlines(AirlineInput(specimen, connected, analysis, choices, tuple(findings)))


def _given(
    empty: Sequence[Source] | None,
    filled: Sequence[Source] | None,
    difference: Quantity | None,
    lines: Mapping[Quantity, Source] | Iterable[tuple[Quantity, Source]] | None,
) -> tuple[list[Any] | None, dict[str, Source]]:
    """The lengths of lines that cannot be emptied, and the files by their roles."""
    if lines is not None:
        if not (empty is None and filled is None and difference is None):
            raise InputError("--line takes the place of --filled, --empty and --difference")
        named = list(lines.items() if isinstance(lines, Mapping) else lines)
        if any(not isinstance(pair, list | tuple) or len(pair) != 2 for pair in named):
            raise InputError("lines: give each line's length with its file")
        return [length for length, _ in named], {
            f"line {n}": one for n, (_, one) in enumerate(named, 1)
        }
    if filled is None or (empty is None) == (difference is None):
        raise InputError(
            "give the two --filled lines, with either the two --empty lines or the --difference "
            "in length; or give each --line with its length"
        )
    if empty is not None:
        return None, _pair("empty", empty) | _pair("filled", filled)
    longer = settings(_Difference, difference=difference).difference
    return [Measured(0.0, exact=True), longer], _pair("filled", filled)


def _pair(state: str, sources: Sequence[Source]) -> dict[str, Source]:
    if not isinstance(sources, list | tuple) or len(sources) != 2:
        raise InputError(f"give two {state} lines: the short one, then the long one")
    return {f"the {state} short line": sources[0], f"the {state} long line": sources[1]}


def _two_port(source: Source, hints: Hints, section: BoardSection | None) -> Measurement:
    data = load(source, hints)
    if data.s.shape[1] == 4:
        if section and section.kind != "stripline":
            raise InputError(
                f"{data.source} is a differential pair, which has more of its field in the air "
                f"than the one {section.kind} trace of --section; leave that out, to get the "
                "pair's effective ε"
            )
        data = data.selected(replace(hints, ports=(1, 2), mode="d"))
    if data.s.shape[1] != 2:
        raise InputError(
            f"{data.source} is a {data.s.shape[1]}-port; a line has two, or a pair four"
        )
    return data
