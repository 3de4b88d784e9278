"""What a run finds on the analyser, noted before it is changed."""

from benchctl.instruments.scpi import Scpi, same

OPTIONAL = frozenset(
    {
        "abort",
        "average_mode",
        "calibration_count",
        "calibration_indicator",
        "calibration_label",
        "calibration_ports",
        "calibration_type",
        "embedding",
        "fixturing",
        "frequency_offset",
        "list_channels",
        "local",
        "logical_port",
        "pair_deembedding",
        "pair_embedding",
        "port_extensions",
        "power_2",
        "power_coupled",
        "power_mode",
        "reference_impedance",
        "scope",
        "segment_bandwidths",
        "segment_overlap",
        "segment_powers",
        "segment_time",
        "source_2",
        "sweep_generation",
        "trace_correction",
    }
)
"""The commands that a driver file may leave out, and that the firmware may refuse."""


class Notes:
    def __init__(self, scpi: Scpi) -> None:
        self._scpi = scpi
        self.found: dict[str, str] = {}
        """What is still to be put back."""

    def note(self, key: str) -> bool:
        """False if the setting is optional, and this analyser lacks it."""
        if key not in self.found:
            reply = self._scpi.ask(key) if key in OPTIONAL else self._scpi.get(key)
            if reply is None:
                return False
            self.found[key] = reply
        return True

    def change(self, key: str, value: str) -> bool:
        """Note a setting, then set it. False if this analyser lacks it."""
        if has_it := self.note(key):
            self._scpi.set(key, value)
        return has_it

    def ensure(self, key: str, value: str) -> None:
        if not same(self._scpi.get(key), value):
            self._scpi.write(key, value=value)

    def named(self, name: str) -> list[str]:
        """The noted keys of one command, whichever channel or segment they are for."""
        return [key for key in self.found if key.partition(" ")[0] == name]
