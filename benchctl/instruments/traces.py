"""The traces that a run adds beside the user's own, reads, and takes away again."""

from collections.abc import Mapping

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InstrumentError
from benchctl.instruments.scpi import Scpi, unquoted

PREFIX = "benchctl_"
"""Starts the name of every trace that we add."""
_MISSING = 9e37


class Traces:
    def __init__(self, scpi: Scpi) -> None:
        self._scpi = scpi
        self.added = False
        """True while any of ours may be on the analyser."""

    def ours(self) -> list[str]:
        # Parameters may hold commas, so the list cannot be read in pairs; a ZVA upper-cases it.
        entries = unquoted(self._scpi.query("list_traces")).split(",")
        return [entry for entry in entries if entry.lower().startswith(PREFIX)]

    def define(self, parameters: Mapping[str, str]) -> None:
        """One trace for each name and the firmware's parameter. The first is left selected."""
        self.added = True
        self._delete()
        for name, parameter in parameters.items():
            self._scpi.write("define_trace", name=PREFIX + name, parameter=parameter)
        self._select(next(iter(parameters)))

    def give_way_to(self, selected: str) -> None:
        """Delete ours, and select the user's trace again."""
        if self.added:
            self._delete()
            self.added = False
        if selected and not selected.lower().startswith(PREFIX):
            self._scpi.write("select_trace", name=selected.replace("'", "''"))

    def read(self, name: str, points: int) -> Complex:
        self._select(name)
        values = self.block("read_trace")
        if len(values) != 2 * points:
            raise InstrumentError(f"{name} has {len(values) // 2} points, not {points}")
        if not (np.abs(values) < _MISSING).all():
            raise InstrumentError(f"the analyser marked points of {name} as missing (9.91E37)")
        return values.view(complex)

    def block(self, key: str) -> Real:
        return self._scpi.block(key, byte_order="<")

    def _select(self, name: str) -> None:
        self._scpi.write("select_trace", name=PREFIX + name)

    def _delete(self) -> None:
        for name in self.ours():
            self._scpi.write("delete_trace", name=name)
