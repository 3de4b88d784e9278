"""De-embedding files, with no session."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

import numpy as np

from benchctl.api.arguments import Keys, PairReading, Quantity, Span, settings
from benchctl.api.exported import exported
from benchctl.arrays import is_measured
from benchctl.calibration.corrected import Corrected
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement
from benchctl.files.reading import Source, load
from benchctl.physics.distance import modified_hausdorff
from benchctl.physics.mixed_mode import Order, reordered
from benchctl.physics.sweeps import renormalised
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.sample import Sample
from benchctl.spec.steps.deembed import DeembeddingSettings
from benchctl.techniques.deembedding.analysis import remove_fixture
from benchctl.techniques.deembedding.differential import remove_differential_fixture
from benchctl.techniques.deembedding.input import DeembeddingInput
from benchctl.techniques.grids import on_one_grid

_MATCHED = 1e-6
_CROSSTALK = 0.5


@exported
def deembed(
    data: Source,
    thru: Source | None = None,
    *,
    left: Source | None = None,
    right: Source | None = None,
    impedance_correction: bool = False,
    refine: bool | None = None,
    line_impedance: Quantity | None = None,
    extend: Quantity | tuple[Quantity, Quantity] | None = None,
    extend_loss: Quantity | tuple[Quantity, Quantity] | None = None,
    renormalise: Quantity | None = None,
    expected: Source | None = None,
    band: Span | None = None,
    limits: Keys | None = None,
    name: str | None = None,
    **reading: Unpack[PairReading],
) -> Result:
    """A device without its fixture, by automatic fixture removal (AFR) or from known halves.

    The result's ``network`` is the device, and its ``networks`` are what was taken off. Port 1
    of every fixture half, given or found, faces the analyser. Four-ports are differential: the
    table ``mixed_mode`` then holds the device's modes.

    Parameters
    ----------
    data
        The device in its fixture, calibrated: a file or a scikit-rf network.
    thru
        The 2X-thru: the fixture's two halves, joined.
    left, right
        Known fixtures on port 1 and on port 2, instead of a ``thru``.
    impedance_correction
        Fit the halves to the impedance of the device's own board.
    refine
        Refine the split of IEEE 370; by default only for a reflective thru.
    line_impedance
        Of the thru, for a sweep that starts far from DC.
    extend, extend_loss
        A port extension's delay, and its one-way loss at 1 GHz: one value, or one for each port.
    renormalise
        Refer the device to this impedance.
    expected
        What the device should be. The details then hold its distance from that.
    band
        Use only these frequencies: ``"9 GHz:11 GHz"``.
    limits
        Limits on the device: ``{"insertion_loss": "1 dB"}``.
    name
        The result's name; by default from the file's.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result whose ``s`` is the device.

    Examples
    --------
    >>> result = benchctl.deembed("board.s2p", thru="2x-thru.s2p")
    >>> sorted(result.networks)
    ['fixture-1', 'fixture-2']
    """
    hints = Hints.of(reading, renormalise=True)
    options = settings(
        DeembeddingSettings,
        impedance_correction=impedance_correction,
        refine=refine,
        line_impedance=line_impedance,
        extend=extend,
        extend_loss=extend_loss,
        renormalise=renormalise,
    )
    analysis, bounds = settings(Analysis, band=band), settings(Sample, limits=limits).limits
    given = {"device": data, "thru": thru, "left": left, "right": right}
    files = {role: load(one, hints) for role, one in given.items() if one is not None}
    if files["device"].measured == [(1, 1)] and files.keys() & {"thru", "right"}:
        device = files["device"]
        files["device"] = device.between((1,) if device.s.shape[1] > 1 else ())
    _require_whole(files)
    _require_consistent(files, options)
    order = None
    if files["device"].s.shape[1] == 4:
        files, order = _left_pair_first(files, hints)
    aligned, findings = on_one_grid(list(files.values()))
    traces = (Corrected(one.source, one.frequency, one.s) for one in aligned)  # DC is kept
    fixtures = dict(zip(files, traces, strict=True))
    whole = fixtures.pop("device")
    name = name or f"{Path(whole.name).stem}-deembedded"
    job = DeembeddingInput(
        name,
        whole,
        fixtures,
        options,
        analysis,
        bounds,
        aligned[0].z0,
        (*findings, *_one_way(aligned[0])),
    )
    result = remove_fixture(job) if order is None else remove_differential_fixture(job, order)
    return result if expected is None else _compared(result, load(expected, hints))


def _left_pair_first(
    files: dict[str, Measurement], hints: Hints
) -> tuple[dict[str, Measurement], Order]:
    """Also the device's own order. A fixture, if there is one, shows the order best."""
    plain = [data for data in files.values() if not data.pairs]
    if plain:
        hints = replace(hints, port_order=plain[-1].port_order(hints))
    ordered = {
        role: data.rearranged(partial(reordered, order=data.port_order(hints)))
        for role, data in files.items()
    }
    if "thru" in ordered:
        low = np.abs(ordered["thru"].s[0])
        if low[2:, :2].max() < _CROSSTALK * low[1, 0]:
            raise InputError(
                f"{files['thru'].source} transmits between the two ports of a pair, so the port "
                "order is wrong. Name the two ports of the left side first"
            )
    return ordered, files["device"].port_order(hints)


def _require_whole(files: dict[str, Measurement]) -> None:
    """Refuse ports that do not fit, and zeros that stand for what was not measured."""
    device, *fixtures = files.values()
    ports = device.s.shape[1]
    if ports not in (1, 2, 4):
        raise InputError(f"{device.source} has {ports} ports; pick one, two or four with --ports")
    for data in fixtures:
        if data.s.shape[1] != max(ports, 2):
            raise InputError(
                f"{data.source} is a {data.s.shape[1]}-port, but the fixture of a {ports}-port "
                f"must be a {max(ports, 2)}-port"
            )
    for data in files.values():
        data.require_every_parameter("de-embedding")
    # Behind a fixture that reflects, even a perfect device is not measured as exactly zero.
    for role, port in (("thru", 0), ("thru", 1), ("left", 0), ("right", 1)) if ports == 2 else ():
        outer = port if role == "thru" else 0
        reflects = role in files and np.abs(files[role].s[:, outer, outer]).max() > _MATCHED
        if reflects and not is_measured(device.s[:, port, port]):
            raise InputError(
                f"{device.source} does not hold S{port + 1}{port + 1}: it was not measured, and "
                "de-embedding needs it"
            )


def _one_way(device: Measurement) -> list[Finding]:
    measured = is_measured(device.s)
    if len(measured) != 2 or measured[1, 0] == measured[0, 1]:
        return []
    name = "S12" if measured[1, 0] else "S21"
    message = f"{name} is exactly zero. If it was not measured, the other parameters are wrong too."
    return [Finding(Code.ONE_WAY, message, "Measure all four, unless this is an ideal model.")]


def _require_consistent(files: dict[str, Measurement], options: DeembeddingSettings) -> None:
    known, one_port = files.keys() & {"left", "right"}, files["device"].s.shape[1] == 1
    if "thru" in files and known:
        raise InputError("give either a 2X-thru or the fixture's halves, not both")
    if "thru" not in files and (options.impedance_correction or options.line_impedance):
        raise InputError("impedance correction and a line impedance need a 2X-thru (--thru)")
    if one_port and ("right" in files or options.impedance_correction):
        raise InputError(f"{files['device'].source} is a one-port, with no port 2 to work from")
    if options.extend_loss and not options.extend:
        raise InputError("--extend-loss needs the extension's delay (--extend)")
    if len(files) == 1 and not (options.extend or options.renormalise):
        raise InputError("say what to take off: --thru, --left, --right, --extend or --renormalise")


def _compared(result: Result, expected: Measurement) -> Result:
    """Adds each S-parameter's distance from the expected one, over the band that they share."""
    assert result.s is not None
    frequency = result.frequency
    ours = (frequency >= expected.frequency[0]) & (frequency <= expected.frequency[-1])
    theirs = (expected.frequency >= frequency[0]) & (expected.frequency <= frequency[-1])
    if expected.s.shape[1:] != result.s.shape[1:] or not (ours.any() and theirs.any()):
        raise InputError(f"{expected.source} does not have the device's ports and band")
    s = renormalised(expected.s, expected.z0, result.z0)
    details = tuple(
        Detail(
            f"s{i + 1}{j + 1}_mhd",
            f"S{i + 1}{j + 1} from the expected (MHD)",
            modified_hausdorff(result.s[ours, i, j], s[theirs, i, j]),
        )
        for i, j in np.ndindex(s.shape[1:])
    )
    return replace(result, details=(*result.details, *details))
