"""The uncertainty of a de-embedded two-port, to first order.

With the fixtures' inner reflections E and transmissions T as diagonal matrices, an error δM in the
measurement gives δD = (1 - D·E)·T⁻¹·δM·T⁻¹·(1 - E·D). A fixture that is not what was taken off acts
as a small error box at the device. Errors in different elements are taken as independent.
"""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Real, decibels, power, spread
from benchctl.calibration.corrected import Corrected
from benchctl.physics.constants import DB_PER_NEPER
from benchctl.physics.guides import Guide
from benchctl.physics.networks import as_two_port
from benchctl.results.charts import Chart, Series
from benchctl.results.result import Detail, Result
from benchctl.spec.repeatability import Repeatability
from benchctl.techniques.deembedding.input import DeembeddingInput
from benchctl.uncertainty import defaults
from benchctl.uncertainty.propagation import COVERAGE

_POINTS = 201


@np.errstate(all="ignore")
def with_errors(result: Result, given: DeembeddingInput, sides: list[Complex | None]) -> Result:
    """With the table ``uncertainty``: standard uncertainties of each magnitude and phase.

    ``sides`` are the two-ports that were taken off, each with port 1 towards the analyser.
    """
    assert result.s is not None
    above_dc = np.flatnonzero(result.frequency > 0)
    index, ports = above_dc[spread(len(above_dc), _POINTS)], result.s.shape[1]
    frequency, device = result.frequency[index], as_two_port(result.s[index])
    halves = [np.array([[[0, 1], [1, 0]]]) if one is None else one[index] for one in sides]
    inner, through = (
        np.stack(np.broadcast_arrays(*(one[:, 1, k] for one in halves), frequency)[:2], axis=-1)
        for k in (1, 0)
    )
    left = power((np.eye(2) - device * inner[:, None]) / through[:, None])
    right = power((np.eye(2) - inner[..., None] * device) / through[..., None])
    shares = {"the measurement": left @ _measured(given, given.whole, frequency) @ right}
    if given.fixtures:
        others = sum(_measured(given, one, frequency) for one in given.fixtures.values())
        shares["the fixture's measurement"] = left @ others @ right
    if "thru" in given.fixtures:
        shares |= _of_a_thru(given, frequency, device, through)
    u = np.sqrt(sum(shares.values()) / 2)[:, :ports, :ports]
    table = {"frequency_hz": result.frequency} | {
        f"u_s{i + 1}{j + 1}": np.interp(result.frequency, frequency, u[:, i, j])
        for j, i in np.ndindex(ports, ports)
    }
    turned = _phase_of_a_thru(given, result.frequency)
    for j, i in np.ndindex(ports, ports):
        own = table[f"u_s{i + 1}{j + 1}"] / np.abs(result.s[:, i, j])
        both = np.hypot(own, turned)
        table[f"u_s{i + 1}{j + 1}_phase_deg"] = np.degrees(np.fmin(both, np.pi))
    shown = [name for name in ("u_s11", "u_s21") if name in table]
    details = [
        Detail(
            name,
            f"Standard uncertainty of |{name[2:].upper()}|",
            float(f"{np.median(table[name]):.2g}"),
        )
        for name in shown
    ]
    largest = max(shares, key=lambda term: float(np.median(shares[term][:, :ports, :ports])))
    return replace(
        result,
        details=(*result.details, *details, Detail("largest_error", "Largest error", largest)),
        charts=(*result.charts, _chart(result.frequency, result.s, table)),
        tables={**result.tables, "uncertainty": table},
    )


def _measured(given: DeembeddingInput, data: Corrected, frequency: Real) -> Real:
    """A calibration's error is the same in a 2X-thru as in the board, and comes off with it."""
    size, data = Repeatability(), replace(data, s=as_two_port(data.s))
    if "thru" in given.fixtures:
        data = replace(data, calibration=replace(data.calibration, residual=None))
        data = data.in_a_set(size, data.name)
    else:
        data = data.with_error_model(Guide(), given.settings.residual, size, data.name)
    return sum(
        (error.variance for error in data.errors(frequency)), np.zeros((len(frequency), 2, 2))
    )


def _of_a_thru(
    given: DeembeddingInput, frequency: Real, device: Complex, through: Complex
) -> dict[str, Real]:
    thru = given.fixtures["thru"]
    s = thru.s[np.searchsorted(thru.frequency, frequency)]
    mismatch = np.sqrt((power(s[:, 0, 0]) + power(s[:, 1, 1])).mean() / 2) / np.abs(s[:, 1, 0])
    split = defaults.SPLIT * mismatch
    tracking = defaults.BOARD_LOSS * np.abs(np.log(np.abs(through)).mean(axis=-1))
    corrected = given.options.impedance_correction
    unlike = np.full(len(frequency), defaults.BOARD_IMPEDANCE / 2 * (0.3 if corrected else 2**0.5))
    return {
        "the split of the 2X-thru": _boxes(device, split, split / 2),
        "a board unlike the 2X-thru": _boxes(device, unlike, tracking),
    }


def _phase_of_a_thru(given: DeembeddingInput, frequency: Real) -> Real:
    """In radians: what a board's other delay would add. Its two halves share that, so a reflection
    and a transmission turn alike."""
    if (thru := given.fixtures.get("thru")) is None:
        return 0 * frequency
    slope = np.mean(np.angle(thru.s[1:, 1, 0] / thru.s[:-1, 1, 0]) / np.diff(thru.frequency))
    return frequency * float(defaults.BOARD_DELAY * abs(slope))


def _boxes(device: Complex, reflection: Real, tracking: Real) -> Real:
    """The variance of δD = ρ + τ·D + D·τ + D·ρ′·D, with each port's box independent."""
    size = power(device)
    by_reflection, by_tracking = np.eye(2) + size @ size, size * (2 + 2 * np.eye(2))
    reflected, tracked = reflection[:, None, None] ** 2, tracking[:, None, None] ** 2
    variance: Real = reflected * by_reflection + tracked * by_tracking
    return variance


def _chart(frequency: Real, s: Complex, table: dict[str, Real]) -> Chart:
    series = []
    for row in range(s.shape[1]):
        trace, half = s[:, row, 0], COVERAGE * table[f"u_s{row + 1}1"]
        band = DB_PER_NEPER * np.log1p(half / np.abs(trace))
        series.append(Series(f"S{row + 1}1", frequency, decibels(trace), band))
    return Chart("uncertainty", "The device, with 95 % bands", "dB", tuple(series))
