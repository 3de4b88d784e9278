"""From what any analyser gives to what a session records."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from benchctl.arrays import two_port
from benchctl.errors import InstrumentError
from benchctl.files.measurement import same_grid
from benchctl.instruments.analyser import Reading, Wanted
from benchctl.instruments.settings import grid_text
from benchctl.session.layout import Recorded


def recorded(reading: Reading, wanted: Wanted, state: Mapping[str, Any], time: float) -> Recorded:
    """It raises if the reading is not a whole sweep. A one-port's S11 is padded with zeros."""
    frequency, s = np.asarray(reading.frequency, dtype=float), np.asarray(reading.s, dtype=complex)
    if frequency.ndim != 1 or s.ndim != 3 or s.shape != (len(frequency), s.shape[1], s.shape[1]):
        raise InstrumentError(f"the analyser gave S of shape {s.shape} at {frequency.size} points")
    if s.shape[1] < wanted.ports:
        raise InstrumentError(f"the analyser gave {s.shape[1]} ports, not {wanted.ports}")
    if not (s.any() and np.isfinite(s).all() and (np.diff(frequency, prepend=0) > 0).all()):
        raise InstrumentError("the analyser gave only zeros, NaN, or frequencies that do not rise")
    if wanted.frequency is not None:
        if not same_grid(wanted.frequency, frequency):
            raise InstrumentError(
                f"the analyser swept {grid_text(frequency)}, not {grid_text(wanted.frequency)}"
            )
        frequency = wanted.frequency
    terms = None
    if wanted.switch_terms:
        if reading.switch_terms is None or np.shape(reading.switch_terms) != (2, len(s)):
            raise InstrumentError("the analyser did not give both switch terms")
        nothing = np.zeros(len(s), dtype=complex)
        terms = two_port(nothing, *reading.switch_terms, nothing)
    ports = range(1, wanted.ports + 1)
    names = [f"S{to}{source}" for source in ports for to in ports]
    usual = {"measured": names, "corrected": dict.fromkeys(names if wanted.corrected else ())}
    facts = {**usual, **state, **reading.state}
    s = s[:, : wanted.ports, : wanted.ports].copy()
    if wanted.ports == 1:
        s = np.pad(s, ((0, 0), (0, 1), (0, 1)))
    return Recorded(frequency, s, terms, time, facts | {"active": list(facts.get("active", ()))})
