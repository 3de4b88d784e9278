"""How far the bench has moved since it was calibrated."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from benchctl.arrays import Mask, decibels, from_decibels, power, traces, two_port
from benchctl.calibration.corrected import Calibration, Corrected
from benchctl.physics.noise import trace_noise
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.results.codes import Code
from benchctl.results.findings import Finding, flagged
from benchctl.results.result import Detail, Section
from benchctl.spec.steps.verify import Verify
from benchctl.uncertainty.draws import merged
from benchctl.uncertainty.error_model import Source, verified_drift
from benchctl.units import show_duration

if TYPE_CHECKING:
    from benchctl.calibration.recording import Recording

OLD_AFTER = 8 * 3600.0
"""Seconds: a working day, over which a room's temperature goes through most of its range."""
_QUANTILE = 0.95
_COVERAGE_FACTOR = 2.0
"""A change of up to this many times the stated RMS is no evidence against it."""
_NAMES = ("S11", "S21", "S12", "S22")


def _then_and_now(recording: "Recording", index: int) -> tuple[Corrected, Corrected, Mask]:
    """The corrected standard at first and at the ``verify`` step, and where both are usable."""
    step, at = recording.sequence.steps[index], recording.sequence.calibration_step(index)
    assert isinstance(step, Verify)
    assert at is not None
    now = recording.corrected(index, recording.planned(index)[0].name)
    one = np.ones(len(now.frequency))
    first = Corrected("thru", now.frequency, two_port(0 * one, one, one, 0 * one))
    if recording.planned(at):
        first = recording.corrected(at, step.standard)
    usable = np.isfinite(now.s - first.s).all(axis=(1, 2))
    return first, now, usable & ~flagged(now.calibration.findings, now.frequency)


def drift_beyond_stated(recording: "Recording", index: int) -> tuple[Source, ...]:
    """The part of the change at a ``verify`` step that the stated repeatability does not cover."""
    first, now, usable = _then_and_now(recording, index)
    if not usable.any():
        return ()
    first, now = (replace(one, calibration=Calibration()).only(usable) for one in (first, now))
    stated = merged(
        [*now.errors(now.frequency), *(e.times(-1) for e in first.errors(now.frequency))]
    )
    expected = sum(float(error.variance.mean()) for error in stated)
    seen = float(power(now.s - first.s).mean())
    if seen <= _COVERAGE_FACTOR**2 * expected:
        return ()
    excess = (1 - expected / seen) ** 0.5
    return (verified_drift(now.frequency, first.s, excess * (now.s - first.s)),)


def verification(recording: "Recording", index: int) -> Section:
    """The ``verify`` step at ``index``: the corrected standard now, against itself at first."""
    step, (first, now, usable) = recording.sequence.steps[index], _then_and_now(recording, index)
    assert isinstance(step, Verify)
    frequency, one, change = now.frequency, np.ones(len(now.frequency)), now.s - first.s
    title, stem = (f"Verification with the {step.standard}, step {k}" for k in (index + 1, index))
    if not usable.any():
        return Section(title, (Detail("drift_db", "Drift", "no usable frequency"),), stem=stem)
    # Noise is not drift: only what stands clear of it counts.
    clear = np.abs(change) - 2 * trace_noise(np.where(usable[:, None, None], change, 0))
    size = float(np.quantile(np.maximum(clear[usable], 0).max(axis=(1, 2)), _QUANTILE))
    level = max(float(decibels(np.array(size))), -120.0)
    findings = []
    if size > from_decibels(step.tolerance):
        findings.append(
            Finding(
                Code.DRIFT,
                f"The {step.standard} has changed by {level:.0f} dB ({size:.2g} in S) since the "
                f"calibration; the tolerance is {step.tolerance:g} dB.",
                "Check the connections and cables. If it stays, calibrate again and repeat the "
                "measurements.",
            )
        )
    series = (
        *(magnitude(name, frequency, s) for name, s in zip(_NAMES, traces(change), strict=True)),
        Series("tolerance", frequency, step.tolerance * one, style="dashed"),
    )
    return Section(
        title,
        (Detail("drift_db", "Drift", round(level, 1), "dB"),),
        (Chart("drift", f"Change in the corrected {step.standard}", "dB", series),),
        tuple(findings),
        stem=stem,
    )


def too_old(age: float) -> list[Finding]:
    """For a measurement made ``age`` seconds after its calibration."""
    if age <= OLD_AFTER:
        return []
    message = f"The calibration was {show_duration(age)} old when this was measured."
    return [Finding(Code.OLD_CALIBRATION, message, "Add a 'verify' step, or calibrate again.")]
