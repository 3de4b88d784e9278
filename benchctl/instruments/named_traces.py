"""Traces that have names. A run adds its own beside the user's, and takes them away again."""

import re

from benchctl.instruments.analyser import NoSwitchTermsError
from benchctl.instruments.scpi import RefusedError, filled, unquoted
from benchctl.instruments.traces import S_PARAMETERS, TEST_RECEIVERS, Traces

PREFIX = "benchctl_"
"""Starts the name of every trace that we add."""
_NAME_AND_PARAMETER = re.compile(r"([^,]+),(?:S[\d_]+|[^,]+,\d+|[^,]+)(?:,|$)")


class NamedTraces(Traces):
    def selected(self) -> str:
        return unquoted(self._scpi.query("selected_trace"))

    def theirs(self) -> list[str]:
        """The names of the user's traces. A parameter may end in its source, as ``R1,1`` does."""
        names = _NAME_AND_PARAMETER.findall(",".join(self._listed()))
        return [name for name in names if not name.lower().startswith(PREFIX)]

    def left_behind(self) -> bool:
        return bool(self._ours())

    def _ours(self) -> list[str]:
        return [entry for entry in self._listed() if entry.lower().startswith(PREFIX)]

    def theirs_drive(self, port: int) -> bool:
        """True if a trace is listed with ``port`` as its source: S12, R1,2 or B1D2 for port 2."""
        driven = re.compile(rf"S0?\d0?{port}|{port}|[AB]\dD{port}.*")
        return any(driven.fullmatch(entry) for entry in self._listed())

    def begin(self) -> None:
        self.added = True
        self._delete()
        self.keep(S_PARAMETERS[:1])

    def keep(self, names: tuple[str, ...]) -> None:
        for name in [name for name in self._defined if name not in names]:
            self._scpi.write("delete_trace", name=PREFIX + name)
            self._defined.remove(name)
        for name in [name for name in names if name not in self._defined]:
            self._define(name)
            self._defined.append(name)
        self.select(names[0])

    def give_way_to(self, selected: str) -> None:
        """Delete ours, and select the user's trace again."""
        if self.added:
            self._delete()
            self.added = False
        if selected and not selected.lower().startswith(PREFIX):
            self.select_theirs(selected)

    def select(self, name: str) -> None:
        self._scpi.write("select_trace", name=PREFIX + name)
        self._selected = name

    def select_theirs(self, name: str) -> None:
        self._scpi.write("select_trace", name=name.replace("'", "''"))

    def _listed(self) -> list[str]:
        # Parameters may hold commas, so the list cannot be read in pairs; a ZVA upper-cases it.
        return unquoted(self._scpi.query("list_traces")).split(",")

    def _define(self, name: str) -> None:
        if name in S_PARAMETERS:
            self._define_s_parameter(name)
        else:
            self._define_switch_term(name)

    def _define_s_parameter(self, name: str) -> None:
        to, source = self._ports_of(name)
        try:
            self._scpi.write("define_trace", name=PREFIX + name, parameter=f"S{to}{source}")
        except RefusedError as error:
            raise RefusedError(f"{error}{self._advice}") from error

    def _define_switch_term(self, name: str) -> None:
        source, port = self._switched_ports(name)
        parameter = filled(
            self._scpi.command("switch_term") if self._scpi.knows("switch_term") else self._ratio,
            {"port": port, "source": source, "receiver": TEST_RECEIVERS[port - 1]},
        )
        try:
            self._scpi.write("define_trace", name=PREFIX + name, parameter=parameter)
        except RefusedError as error:
            raise NoSwitchTermsError(
                f"{error}. The switch terms need this ratio of receivers; give this firmware's "
                "name for it as 'switch_term' in the driver file"
            ) from error

    def _delete(self) -> None:
        self._defined.clear()
        for name in self._ours():
            self._scpi.write("delete_trace", name=name)
