"""The traces from which a run reads its data."""

from abc import ABC, abstractmethod

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InstrumentError
from benchctl.instruments.notes import Notes
from benchctl.instruments.scpi import Scpi

S_PARAMETERS: tuple[str, ...] = ("S11", "S21", "S12", "S22")
S_PARAMETERS += tuple(f"S{to}{of}" for of in "1234" for to in "1234" if max(to, of) > "2")
"""The first is a one-port's, and the first four are a two-port's."""
SWITCH_TERMS: tuple[str, ...] = ("forward", "reverse")
TEST_RECEIVERS = "ABCDEFGHI"
_MISSING = 9e37


class Traces(ABC):
    def __init__(
        self, scpi: Scpi, notes: Notes, ports: tuple[int, ...], ratio: str, advice: str
    ) -> None:
        """``ratio`` is the family's switch term. ``advice`` follows a refused S-parameter."""
        self._scpi, self._notes, self.ports = scpi, notes, ports
        self._ratio, self._advice = ratio, advice
        self._defined: list[str] = []
        self._selected = S_PARAMETERS[0]
        self.added = False
        """True while any that must be deleted may be on the analyser."""
        self.in_ascii = False

    @property
    def measured(self) -> list[str]:
        """The S-parameters that have a trace."""
        return [name for name in S_PARAMETERS if name in self._defined]

    @property
    def selected_ports(self) -> tuple[int, ...]:
        """The receiving and the driving port of our selected S-parameter."""
        return self._ports_of(self._selected)

    @abstractmethod
    def selected(self) -> str:
        """The trace that is selected now, for ``give_way_to``."""

    @abstractmethod
    def left_behind(self) -> bool:
        """True if the traces are still as a run that was killed would have left them."""

    @abstractmethod
    def theirs_drive(self, port: int) -> bool:
        """True if a trace has ``port`` as its source."""

    @abstractmethod
    def begin(self) -> None:
        """Start afresh, with only S11."""

    @abstractmethod
    def keep(self, names: tuple[str, ...]) -> None:
        """Have just these, since each may cost a sweep. The first is left selected."""

    @abstractmethod
    def select(self, name: str) -> None: ...

    @abstractmethod
    def give_way_to(self, selected: str) -> None:
        """Select the user's trace again."""

    def read_all(self, points: int) -> dict[str, Complex]:
        read = {name: self._read(name, points) for name in self._defined}
        if not any(read[name].any() for name in self.measured):
            raise InstrumentError("every trace reads zero, so the analyser has measured nothing")
        return read

    def block(self, key: str) -> Real:
        return self._scpi.numbers(key) if self.in_ascii else self._scpi.block(key, byte_order="<")

    def _ports_of(self, name: str) -> tuple[int, ...]:
        return tuple(self.ports[int(digit) - 1] for digit in name[1:])

    def _switched_ports(self, name: str) -> tuple[int, ...]:
        """The driving and the idle port of a switch term."""
        return self.ports[:2] if name == "forward" else self.ports[1::-1]

    def _read(self, name: str, points: int) -> Complex:
        self.select(name)
        values = self.block("read_trace")
        if len(values) != 2 * points:
            raise InstrumentError(f"{name} has {len(values) // 2} points, not {points}")
        if not (np.abs(values) < _MISSING).all():
            raise InstrumentError(f"the analyser marked points of {name} as missing (9.91E37)")
        return values.view(complex)
