"""After a wide sweep, a narrow one across each resonance. They are kept as one capture."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex
from benchctl.engine.connection import Connection
from benchctl.errors import InstrumentError
from benchctl.resonances.features import features
from benchctl.resonances.search import WINDOW
from benchctl.session.layout import Recorded

_MOST_SWEEPS = 8
_ENOUGH_POINTS = 20
"""Points between the half-power points, with which a resonance needs no sweep of its own."""
_RESOLUTION = 1e3
"""Hertz. Every analyser can set the ends of a sweep this finely."""


def narrowed(connection: Connection, parameter: str, sweep: Callable[[], Recorded]) -> Recorded:
    """One sweep, with the points of further ones for the resonances in ``parameter``."""
    data = sweep()
    if connection.settings is None:  # only its operator can set this analyser
        return data
    row, column = (int(port) - 1 for port in parameter[1:])
    made: list[tuple[float, float]] = []
    while len(made) < _MOST_SWEEPS and (band := _next_band(data, data.s[:, row, column], made)):
        made.append(band)
        with _sweeping(connection, *band):
            more = sweep()
        frequency, first = np.unique(np.append(more.frequency, data.frequency), return_index=True)
        data = replace(more, frequency=frequency, s=np.concatenate([more.s, data.s])[first])
    return data


def _next_band(
    data: Recorded, trace: Complex, made: list[tuple[float, float]]
) -> tuple[float, float] | None:
    """The band round the highest resonance that has too few points, and that can be given more."""
    for one in features(data.frequency, trace):
        (centre, width), (low, high) = one.pole, data.frequency[[0, -1]]
        reach = (WINDOW + 1) * width
        tried = any(a < centre < b and b - a < 8 * reach for a, b in made)
        if one.points < _ENOUGH_POINTS and not tried:
            start = math.floor((centre - reach) / _RESOLUTION) * _RESOLUTION
            stop = math.ceil((centre + reach) / _RESOLUTION) * _RESOLUTION
            return max(start, float(low)), min(stop, float(high))
    return None


@contextmanager
def _sweeping(connection: Connection, start: float, stop: float) -> Iterator[None]:
    """The settings that a connection insists on are also those that it sets."""
    wide = connection.settings
    assert wide is not None
    try:
        connection.settings = replace(wide, start=start, stop=stop)
        connection.configure()
        yield
    finally:
        connection.settings = wide
    with suppress(InstrumentError):  # the next capture tries again
        connection.configure()
        connection.release()
