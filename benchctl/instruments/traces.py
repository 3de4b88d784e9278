"""The traces that a run adds beside the user's own, reads, and takes away again."""

import re

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InstrumentError
from benchctl.instruments.scpi import RefusedError, Scpi, filled, unquoted

PREFIX = "benchctl_"
"""Starts the name of every trace that we add."""
S_PARAMETERS: tuple[str, ...] = ("S11", "S21", "S12", "S22")
S_PARAMETERS += tuple(f"S{to}{of}" for of in "1234" for to in "1234" if max(to, of) > "2")
"""The first is a one-port's, and the first four are a two-port's."""
SWITCH_TERMS: tuple[str, ...] = ("forward", "reverse")
_TEST_RECEIVERS = "ABCDEFGHI"
_MISSING = 9e37
_NAME_AND_PARAMETER = re.compile(r"([^,]+),(?:S[\d_]+|[^,]+,\d+|[^,]+)(?:,|$)")


class NoSwitchTermsError(RefusedError):
    """The analyser cannot measure them, or does not know the driver file's names for them."""


class Traces:
    def __init__(self, scpi: Scpi, ports: tuple[int, ...], switch_term: str, advice: str) -> None:
        """``advice`` follows the refusal of an S-parameter."""
        self._scpi, self.ports, self._switch_term, self._advice = scpi, ports, switch_term, advice
        self._defined: list[str] = []
        self._selected = S_PARAMETERS[0]
        self.added = False
        """True while any of ours may be on the analyser."""

    @property
    def measured(self) -> list[str]:
        """The S-parameters that have a trace."""
        return [name for name in S_PARAMETERS if name in self._defined]

    @property
    def selected_ports(self) -> tuple[int, ...]:
        """The receiving and the driving port of our selected S-parameter."""
        return self._ports_of(self._selected)

    def theirs(self) -> list[str]:
        """The names of the user's traces. A parameter may end in its source, as ``R1,1`` does."""
        names = _NAME_AND_PARAMETER.findall(",".join(self._listed()))
        return [name for name in names if not name.lower().startswith(PREFIX)]

    def ours(self) -> list[str]:
        return [entry for entry in self._listed() if entry.lower().startswith(PREFIX)]

    def theirs_drive(self, port: int) -> bool:
        """True if a trace is listed with ``port`` as its source: S12, R1,2 or B1D2 for port 2."""
        driven = re.compile(rf"S0?\d0?{port}|{port}|[AB]\dD{port}.*")
        return any(driven.fullmatch(entry) for entry in self._listed())

    def begin(self) -> None:
        """Replace any of ours that are there with one of S11."""
        self.added = True
        self._delete()
        self.keep(S_PARAMETERS[:1])

    def keep(self, names: tuple[str, ...]) -> None:
        """Have just these, since each may cost a sweep. The first is left selected."""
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

    def read_all(self, points: int) -> dict[str, Complex]:
        read = {name: self._read(name, points) for name in self._defined}
        if not any(read[name].any() for name in self.measured):
            raise InstrumentError("every trace reads zero, so the analyser has measured nothing")
        return read

    def block(self, key: str) -> Real:
        return self._scpi.block(key, byte_order="<")

    def select(self, name: str) -> None:
        self._scpi.write("select_trace", name=PREFIX + name)
        self._selected = name

    def select_theirs(self, name: str) -> None:
        self._scpi.write("select_trace", name=name.replace("'", "''"))

    def _ports_of(self, name: str) -> tuple[int, ...]:
        return tuple(self.ports[int(digit) - 1] for digit in name[1:])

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
        source, port = self.ports[:2] if name == "forward" else self.ports[1::-1]
        known = self._scpi.knows("switch_term")
        parameter = filled(
            self._scpi.command("switch_term") if known else self._switch_term,
            {"port": port, "source": source, "receiver": _TEST_RECEIVERS[port - 1]},
        )
        try:
            self._scpi.write("define_trace", name=PREFIX + name, parameter=parameter)
        except RefusedError as error:
            raise NoSwitchTermsError(
                f"{error}. The switch terms need this ratio of receivers; give this firmware's "
                "name for it as 'switch_term' in the driver file"
            ) from error

    def _read(self, name: str, points: int) -> Complex:
        self.select(name)
        values = self.block("read_trace")
        if len(values) != 2 * points:
            raise InstrumentError(f"{name} has {len(values) // 2} points, not {points}")
        if not (np.abs(values) < _MISSING).all():
            raise InstrumentError(f"the analyser marked points of {name} as missing (9.91E37)")
        return values.view(complex)

    def _delete(self) -> None:
        self._defined.clear()
        for name in self.ours():
            self._scpi.write("delete_trace", name=name)
