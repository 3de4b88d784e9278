"""The table of a segmented sweep, which both makes edit with the same commands."""

from functools import partial

from benchctl.simulator import grammar
from benchctl.simulator.firmware import Firmware
from benchctl.simulator.grammar import Command, ScpiError
from benchctl.simulator.hardware import Hardware
from benchctl.simulator.state import Segment

_TABLE, _ROW = "[SENSe#:]SEGMent", "[SENSe#:]SEGMent#"


class SegmentTable:
    def __init__(self, firmware: Firmware, hardware: Hardware) -> None:
        self._firmware, self._hardware = firmware, hardware
        firmware.on_bare(f"{_TABLE}:COUNt?", lambda: firmware.integer(len(self._rows)))
        firmware.on_switch(f"{_TABLE}:POWer[:LEVel]:CONTrol", "segment_powers")
        firmware.on_switch(f"{_TABLE}:BWIDth[:RESolution]:CONTrol", "segment_bandwidths")
        firmware.on(f"{_ROW}:ADD", self._add)
        firmware.on(f"{_ROW}:DELete", self._delete)
        firmware.on(f"{_ROW}[:STATe]", self._switch)
        firmware.on(f"{_ROW}[:STATe]?", lambda command: str(int(self._row(command).on)))
        firmware.on(f"{_ROW}:FREQuency:STARt", partial(self._move, "start"))
        firmware.on(f"{_ROW}:FREQuency:STOP", partial(self._move, "stop"))
        firmware.on(f"{_ROW}:SWEep:POINts", self._set_points)

    @property
    def _rows(self) -> list[Segment]:
        return self._firmware.state.segments

    def _index(self, command: Command, spare: int = 0) -> int:
        if not 1 <= command.suffixes[1] <= len(self._rows) + spare:
            raise ScpiError(-114)
        return command.suffixes[1] - 1

    def _row(self, command: Command) -> Segment:
        return self._rows[self._index(command)]

    def _add(self, command: Command) -> None:
        at = self._index(command, spare=1)
        edge = self._rows[at - 1].stop if at else self._hardware.frequencies[0]
        self._rows.insert(at, Segment(edge, edge))

    def _delete(self, command: Command) -> None:
        del self._rows[self._index(command)]
        self._leave_if_empty()

    def _switch(self, command: Command) -> None:
        self._row(command).on = grammar.boolean(command.one())
        self._leave_if_empty()

    def _leave_if_empty(self) -> None:
        if self._firmware.state.sweep_type == "SEGM" and not any(row.on for row in self._rows):
            self._firmware.change("sweep_type", "LIN")

    def _move(self, end: str, command: Command) -> None:
        """Unless segments may overlap, every other edge gives way to the one that is set."""
        at = self._index(command)
        value = self._firmware.bounded(command, *self._hardware.frequencies)
        edges = [(row, key) for row in self._rows for key in ("start", "stop")]
        moved = 2 * at + (end == "stop")
        for index, (row, key) in enumerate(edges):
            if index // 2 == at or not self._firmware.state.segments_overlap:
                limit = min if index < moved else max
                setattr(row, key, value if index == moved else limit(getattr(row, key), value))

    def _set_points(self, command: Command) -> None:
        points = self._firmware.bounded(command, 1, self._hardware.most_points)
        self._row(command).points = round(points)
