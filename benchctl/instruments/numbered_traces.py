"""Traces that have only numbers. A run borrows the first few, and notes what they measured."""

import numpy as np

from benchctl.arrays import Complex
from benchctl.errors import InstrumentError
from benchctl.instruments.analyser import NoSwitchTermsError
from benchctl.instruments.scpi import RefusedError, filled, same
from benchctl.instruments.traces import S_PARAMETERS, SWITCH_TERMS, TEST_RECEIVERS, Traces

PARAMETER, SOURCE, COUNT = "trace_parameter", "trace_source", "trace_count"
SAVED = (PARAMETER, SOURCE, COUNT)
"""In the order in which they are put back."""


class NumberedTraces(Traces):
    """A switch term takes two of them, for these analysers have no ratio of two receivers."""

    _borrowed: tuple[str, ...] = ()

    @property
    def selected_number(self) -> int:
        return self._borrowed.index(self._selected) + 1

    def selected(self) -> str:
        """A FieldFox cannot say."""
        known = self._scpi.knows("selected_trace")
        return str(int(self._scpi.number(self._scpi.query("selected_trace")))) if known else "1"

    def left_behind(self) -> bool:
        return self._parameter(1) == "S{}{}".format(*self._ports_of("S11"))

    def theirs_drive(self, port: int) -> bool:
        for trace in range(1, self._count(self._scpi.get(COUNT)) + 1):
            parameter = self._parameter(trace)
            if parameter.startswith("S") or not self._scpi.knows(SOURCE):
                source = parameter[-1:]
            else:
                source = self._scpi.get(f"{SOURCE} trace={trace}")
            if same(source, str(port)):
                return True
        return False

    def begin(self) -> None:
        self.keep(S_PARAMETERS[:1])

    def keep(self, names: tuple[str, ...]) -> None:
        """Each is looked at every time, since the operator may have changed it."""
        parts = {name: (f"{name} a", f"{name} b") for name in SWITCH_TERMS}
        borrowed = tuple(part for name in names for part in parts.get(name, (name,)))
        self._notes.note(COUNT)
        theirs = self._count(self._notes.found[COUNT])
        for trace, name in enumerate(borrowed, 1):
            try:
                if trace == 1 or trace > theirs:
                    self._have(trace, theirs)
                self._define(trace, name)
            except RefusedError as error:
                if name in S_PARAMETERS:
                    raise RefusedError(f"{error}{self._advice}") from error
                raise NoSwitchTermsError(
                    f"{error}. The switch terms need eight traces, four of them of single "
                    "receivers. To do without them, write 'switch_terms: false' in the bench"
                ) from error
        self._notes.ensure(COUNT, str(max(theirs, len(borrowed))))
        self._defined, self._borrowed = list(names), borrowed
        self.select(names[0])

    def select(self, name: str) -> None:
        self._selected = name
        self._scpi.write("select_trace", trace=self.selected_number)

    def show_all_borrowed(self) -> None:
        """Before they are put back: a trace that is not shown may take no command."""
        if keys := self._notes.named(PARAMETER):
            self._have(max(int(key.rpartition("=")[2]) for key in keys), 0)

    def give_way_to(self, selected: str) -> None:
        if selected:
            self._scpi.write("select_trace", trace=selected)

    def _have(self, traces: int, theirs: int) -> None:
        if self._count(self._scpi.get(COUNT)) < (wanted := max(traces, theirs)):
            self._scpi.write(COUNT, value=wanted)
            if (got := self._count(self._scpi.get(COUNT))) < wanted:
                raise RefusedError(f"the analyser shows only {got} traces, not {wanted}")

    def _define(self, trace: int, name: str) -> None:
        key, source_key = (f"{command} trace={trace}" for command in (PARAMETER, SOURCE))
        present = self._parameter(trace)
        self._notes.found.setdefault(key, present)
        if self._scpi.knows(SOURCE) and (present[:1] != "S" or name not in S_PARAMETERS):
            self._notes.note(source_key)
        if name in S_PARAMETERS:
            wanted, source = "S{}{}".format(*self._ports_of(name)), None
        else:
            source, port = self._switched_ports(name.split()[0])
            receivers = {"port": port, "receiver": TEST_RECEIVERS[port - 1]}
            a, _, b = filled(self._scpi.command("switch_term"), receivers).partition("/")
            wanted = a if name.endswith("a") else b
        if present != wanted:
            self._scpi.write(key, value=wanted)
            if (got := self._parameter(trace)) != wanted:
                raise InstrumentError(f"trace {trace} was set to {wanted}, but measures {got[:60]}")
        if source is not None:
            self._notes.ensure(source_key, str(source))

    def _read(self, name: str, points: int) -> Complex:
        if name in S_PARAMETERS:
            return super()._read(name, points)
        a, b = super()._read(f"{name} a", points), super()._read(f"{name} b", points)
        ratio: Complex = np.divide(a, b, out=np.zeros_like(a), where=b != 0)  # if nothing transmits
        return ratio

    def _parameter(self, trace: int) -> str:
        """Copper Mountain add a receiver's source to their reply, as in ``R1(2)``."""
        return self._scpi.get(f"{PARAMETER} trace={trace}").partition("(")[0].upper()

    def _count(self, reply: str) -> int:
        return int(self._scpi.number(reply))
