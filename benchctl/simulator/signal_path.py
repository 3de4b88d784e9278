"""What a channel's settings do to the data between the test ports and its traces."""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Mask
from benchctl.simulator.bench import Reading, SimulatedBench, Stimulus
from benchctl.simulator.state import State

_COVERED = {
    "full": [[1, 1], [1, 1]],
    "one-port": [[1, 0], [0, 0]],
    "forward": [[1, 0], [1, 0]],
    "normalised": [[1, 1], [1, 1]],
}
_ALWAYS_STEPPED = 1e3
"""At this IF bandwidth and below, the source steps even if it is told to ramp."""
_FIXTURE_DELAY = 100e-12
_OFF_TUNE = 1e-5


def corrects(state: State) -> Mask:
    """Which of the four S-parameters the channel's calibration covers."""
    return np.array(_COVERED[state.calibration], dtype=bool)


def received(bench: SimulatedBench, stimulus: Stimulus, state: State, lag: float) -> Reading:
    """One sweep. ``lag`` is the delay between the ports, as a share of the sweep's time."""
    reading, frequency = bench.measure(stimulus), stimulus.frequency
    s = reading.s.copy()
    if stimulus.corrected and state.calibration != "full":
        s = np.where(corrects(state), s, bench.measure(replace(stimulus, corrected=False)).s)
    if state.generation == "ANAL" and state.if_bandwidth > _ALWAYS_STEPPED:
        # The receiver has moved on by the time that the wave arrives, so it is off the IF's centre.
        s[:, [1, 0], [0, 1]] /= 1 + 2j * lag * np.ptp(frequency) / state.if_bandwidth
    if state.fixturing or state.networks:
        s *= np.exp(2j * np.pi * frequency * _FIXTURE_DELAY)[:, None, None]
    return replace(reading, s=s * _OFF_TUNE if state.frequency_offset else s)
