"""Keysight PNA, with the oldest commands that do the job."""

from benchctl.instruments.analyser import Analyser
from benchctl.instruments.families import FAMILIES

_PREFIX = "benchctl_"
# Receivers: A = b1, B = b2, R1 = a1, R2 = a2. The number is the driving port.
_TRACES = {name: name for name in ("S11", "S21", "S12", "S22")} | {
    "forward": "R2B,1",
    "reverse": "R1A,2",
}


@FAMILIES.register("pna")
class Pna(Analyser):
    saved = (
        "start",
        "stop",
        "points",
        "sweep_type",
        "if_bandwidth",
        "power",
        "average_count",
        "averaging",
        "correction",
        "group_count",
        "continuous",
        "trigger_source",
        "sweep_mode",
        "output",
        "data_format",
        "byte_order",
    )
    _selected = ""

    def _remember(self) -> None:
        self._selected = self.scpi.query("selected_trace").strip('"')
        self._add_traces()  # the correction cannot be read until a trace is selected
        super()._remember()

    def _add_traces(self) -> None:
        self._delete_ours()  # left by a run that was killed
        for name, parameter in _TRACES.items():
            self.scpi.write("define_trace", name=_PREFIX + name, parameter=parameter)
        self._select("S11")

    def _prepare(self) -> None:
        for key, value in {
            "continuous": 1,
            "trigger_source": "IMM",
            "sweep_mode": "HOLD",
            "sweep_type": "LIN",
            "data_format": "REAL,64",
            "byte_order": "SWAP",
        }.items():
            self.scpi.write(key, value=value)

    def _trigger(self, count: int) -> None:
        self.scpi.write("group_count", value=count)
        self.scpi.write("sweep_mode", value="GRO")

    def _select(self, parameter: str) -> None:
        self.scpi.write("select_trace", name=_PREFIX + parameter)

    def _remove_traces(self) -> None:
        self._delete_ours()
        if self._selected and not self._selected.startswith(_PREFIX):
            self.scpi.write("select_trace", name=self._selected.replace("'", "''"))

    def _delete_ours(self) -> None:
        for entry in self.scpi.query("list_traces").strip('"').split(","):
            if entry.startswith(_PREFIX):
                self.scpi.write("delete_trace", name=entry)
