"""Calibrating offline, from files of raw measurements."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, Unpack

import numpy as np

from benchctl.api.arguments import Reading
from benchctl.api.exported import exported
from benchctl.arrays import Complex, Real, is_measured, two_port
from benchctl.calibration.corrected import Calibration
from benchctl.calibration.error_terms import SwitchTerms
from benchctl.calibration.fixture import guide_of
from benchctl.calibration.solving import solve
from benchctl.calibration.standards import Standards
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, same_grid
from benchctl.files.provenance import all_simulated
from benchctl.files.reading import Source, load
from benchctl.physics.networks import mirrored
from benchctl.results.charts import Chart, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding, flagged
from benchctl.results.result import Detail, Outcome, Result, Section, distinct
from benchctl.results.tables import s_parameter_table
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.calibrations.solt import Sol
from benchctl.spec.document import Document, Overrides, as_pairs
from benchctl.spec.sequence import Sequence as Steps
from benchctl.text import suggest
from benchctl.units import show, show_band

Ports: TypeAlias = Source | list[Source] | tuple[Source, ...]
"""One two-port, or a file for each port."""
_STEP = "steps.0.calibrate."
_MOST_ASYMMETRY = 0.005
_NAMES = (("S11", "S12"), ("S21", "S22"))


@exported
def calibrate(
    method: str,
    standards: Mapping[str, Ports],
    devices: Iterable[Source] = (),
    *,
    settings: Overrides = (),
    fixture: str | Mapping[str, Any] | None = None,
    switch_terms: Ports | None = None,
    **reading: Unpack[Reading],
) -> Outcome:
    """Solve a calibration from raw files, and correct devices with it.

    Parameters
    ----------
    method
        One of ``catalogue("calibrations")``, such as ``"trl"`` or ``"solt"``.
    standards
        Each standard's raw file, by its name. Two files give S11 of the first and S22 of the
        second.
    devices
        Raw files to correct. With none, the standards themselves are corrected.
    settings
        The keys of a sequence's ``calibrate`` step.
    fixture
        The guide, such as ``"WR-90"``.
    switch_terms
        One file with forward as S21 and reverse as S12, or the two as one-ports.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result for each corrected device, and a section on the calibration.

    Examples
    --------
    >>> outcome = benchctl.calibrate(
    ...     "trl",
    ...     {"thru": "t.s2p", "reflect": "r.s2p", "line": "l.s2p"},
    ...     ["device.s2p"],
    ...     settings={"line": "9.626 mm"},
    ...     fixture="WR-90",
    ...     switch_terms="t.switch.s2p",
    ... )
    >>> outcome["device"].network.nports
    2
    """
    hints = Hints.of(reading)
    if not standards or not all(map(_listed, standards.values())):
        raise InputError("give each standard's raw file, as in --standard thru=thru.s2p")
    files = {
        name: [load(one, hints) for one in _listed(given)] for name, given in standards.items()
    }
    grid = _Grid(next(iter(files.values()))[0], hints)
    if method == "solt" and "thru" not in standards and all(map(_is_one_port, files.values())):
        method = "sol"
    sequence = _sequence(method, settings, fixture)
    spec = sequence.steps[0]
    assert isinstance(spec, Calibrate)
    named = _named(files, [capture.name for capture in spec.standards(sequence)])
    raw, one_path = grid.standards(named, spec)
    guide = guide_of(sequence.fixture) if sequence.fixture else None
    if guide is not None and grid.frequency[0] <= guide.cutoff:
        raise InputError(f"the files start below the fixture's cut-off, {show(guide.cutoff, 'Hz')}")
    terms = None if switch_terms is None else grid.switch_terms(switch_terms)
    measured = Standards(
        grid.frequency, raw, terms, guide, settings=sequence.analysis, one_path=one_path
    )
    calibration = solve(spec, measured)
    loaded = [load(device, hints) for device in devices]
    for one in (one for one in loaded if spec.two_port or one.s.shape[1] == 1):
        one.require_every_parameter("the correction")
    subjects = [(Path(one.source).stem, grid.of(one)) for one in loaded] or list(raw.items())
    results = [_corrected(name, s, spec, calibration, measured) for name, s in subjects]
    return Outcome(
        f"{spec.method} calibration",
        distinct(results),
        (calibration.section or Section("Calibration"),),
        tuple(Detail("file", "File", Path(source).name) for source in dict.fromkeys(grid.sources)),
        simulated=all_simulated(grid.sources),
    )


class _Grid:
    """The frequencies that every file must share, without any point at DC."""

    def __init__(self, first: Measurement, hints: Hints) -> None:
        self._hints = hints
        self._first, self._keep = first, first.frequency > 0
        self.frequency: Real = first.frequency[self._keep]
        self.sources: list[str] = []
        if not self._keep.any():
            raise InputError(f"{first.source} has no usable frequency")

    def of(self, data: Measurement) -> Complex:
        if data.s.shape[1] > 2:
            raise InputError(f"{data.source} has {data.s.shape[1]} ports; at most 2 can be used")
        if not same_grid(self._first.frequency, data.frequency):
            first, this = (
                f"{one.source} has {len(one.frequency)} points from "
                f"{show_band(one.frequency[0], one.frequency[-1])}"
                for one in (self._first, data)
            )
            raise InputError(f"raw data cannot be interpolated, and {this}, but {first}")
        self.sources.append(data.source)
        return data.s if self._keep.all() else data.s[self._keep]

    def standards(
        self, named: Mapping[str, list[Measurement]], spec: Calibrate
    ) -> tuple[dict[str, Complex], bool]:
        """Each as a two-port, and whether the analyser has only one path."""
        parts = {name: [self.of(file) for file in files] for name, files in named.items()}
        thru = parts["thru"][0] if "thru" in parts else np.ones((1, 1, 1))
        one_path = thru.shape[1] == 2 and is_measured(thru).tolist() == [[True, False]] * 2
        if one_path and spec.method != "solt":
            raise InputError(
                "the thru has only S11 and S21, as from a one-path analyser, which 'solt' can "
                f"calibrate but '{spec.method}' cannot"
            )
        if one_path or not spec.two_port:
            raw = {name: _padded(files[0]) for name, files in parts.items()}
            return {name: mirrored(s) if one_path else s for name, s in raw.items()}, one_path
        return {name: _both_ports(name, files) for name, files in parts.items()}, False

    def switch_terms(self, files: Ports) -> SwitchTerms:
        parts = [self.of(load(file, self._hints)) for file in _listed(files)]
        if [part.shape[1] for part in parts] == [1, 1]:
            return SwitchTerms(parts[0][:, 0, 0], parts[1][:, 0, 0])
        if [part.shape[1] for part in parts] == [2]:
            return SwitchTerms(parts[0][:, 1, 0], parts[0][:, 0, 1])
        raise InputError(
            "switch terms are one two-port file, with forward as S21 and reverse as S12, "
            "or two one-port files: forward, then reverse"
        )


def _both_ports(name: str, parts: list[Complex]) -> Complex:
    if len(parts) == 2:
        first, second = parts[0][:, 0, 0], parts[1][:, -1, -1]
        return two_port(first, 0 * first, 0 * first, second)
    if len(parts) != 1 or parts[0].shape[1] != 2:
        raise InputError(f"the {name} needs one two-port file, or one file for each port")
    return parts[0]


def _padded(s: Complex) -> Complex:
    """A one-port is taken to be on port 1."""
    return s if s.shape[1] == 2 else np.pad(s, ((0, 0), (0, 1), (0, 1)))


def _is_one_port(files: list[Measurement]) -> bool:
    return len(files) == 1 and len(files[0].measured) < 2


def _listed(files: Ports) -> list[Source]:
    return list(files) if isinstance(files, list | tuple) else [files]


def _sequence(method: str, settings: Overrides, fixture: Any) -> Steps:
    """A sequence of this one step, so that it is read and checked exactly as in a run."""
    steps = [{"calibrate": {"method": method}}]
    document = Document({"fixture": fixture, "steps": steps}, spelling=_as_flag)
    document.override(
        {
            key if key.startswith(("fixture.", "analysis.")) else _STEP + key: value
            for key, value in as_pairs(settings)
        }
    )
    document.places = {at: place for at, place in document.places.items() if at[0] != "steps"}
    sequence = document.validate(Steps)
    if not sequence.tasks():
        raise InputError(f"'{method}' has no standards of its own, so it cannot work on files")
    return sequence


def _as_flag(key: str) -> str:
    own = key.removeprefix(_STEP)
    return own if own in (key, "method") else f"--set {own}"


def _named(
    given: Mapping[str, list[Measurement]], names: list[str]
) -> dict[str, list[Measurement]]:
    given = {
        "load" if name == "match" and name not in names else name: files
        for name, files in given.items()
    }
    for name in given.keys() - set(names):
        raise InputError(f"this calibration has no standard '{name}'. {suggest(name, names)}")
    if missing := [name for name in names if name not in given]:
        raise InputError(f"missing: {' '.join(f'--standard {name}=FILE' for name in missing)}")
    return {name: given[name] for name in names}


@np.errstate(all="ignore")
def _corrected(
    name: str, raw: Complex, spec: Calibrate, calibration: Calibration, standards: Standards
) -> Result:
    frequency, ports = standards.frequency, 1 if isinstance(spec, Sol) else raw.shape[1]
    s = calibration.correct(_padded(raw))[:, :ports, :ports]
    traces = {
        _NAMES[to][source]: s[:, to, source] for source in range(ports) for to in range(ports)
    }
    series = tuple(magnitude(label, frequency, trace) for label, trace in traces.items())
    shaded = tuple(ends for one in calibration.findings if one.excludes for ends in one.ranges)
    result = Result(
        name,
        spec.method,
        frequency,
        findings=calibration.findings,
        s=s,
        details=calibration.section.details if calibration.section else (),
        charts=(Chart("s-parameters", "Corrected S-parameters", "dB", series, shaded=shaded),),
        tables={"s_parameters": s_parameter_table(frequency, s)},
    )
    return _with_reciprocity(result, spec, standards) if ports == 2 else result


def _with_reciprocity(result: Result, spec: Calibrate, standards: Standards) -> Result:
    assert result.s is not None
    gap = np.abs(result.s[:, 1, 0] - result.s[:, 0, 1])
    usable = np.isfinite(gap) & ~flagged(result.findings, result.frequency)
    if not usable.any():
        return result
    size, findings = float(np.median(gap[usable])), result.findings
    cause = "Check the thru, its definition, and the cables"
    if spec.needs_switch_terms and standards.switch_terms is None:
        cause = "No switch terms were given, which is the likely cause"
    elif spec.needs_switch_terms:
        cause = "The switch terms are likely to be exchanged, or already removed from the files"
    if size > _MOST_ASYMMETRY:
        message = f"S21 and S12 differ by {size:.2g} after correction."
        advice = f"{cause}, unless the device is active or holds a ferrite."
        findings += (Finding(Code.NON_RECIPROCAL, message, advice),)
    detail = Detail("non_reciprocity", "Median |S21 - S12|", size)
    return replace(result, findings=findings, details=(*result.details, detail))
