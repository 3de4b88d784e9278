"""Trying every command that a driver depends on, one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

from benchctl.engine.connection import Connection, borrow
from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.errors import InstrumentError
from benchctl.instruments.analyser import SELECTED
from benchctl.instruments.scpi import unquoted
from benchctl.instruments.settings import UnsuitableError

_BLOCKS = ("read_axis", "read_trace")


@dataclass(frozen=True)
class Trial:
    key: str
    """The command's name under ``commands`` in the driver file."""
    command: str
    status: Literal["ok", "refused", "not tried"]
    reason: str = ""
    unconfirmed: str = ""
    """What no manual confirms about it."""


@dataclass(frozen=True)
class Examination:
    identity: str
    trials: tuple[Trial, ...]
    problem: str
    """What stopped a whole sweep, or the examination itself; empty if nothing did."""
    transcript: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.problem and all(trial.status != "refused" for trial in self.trials)


def examine(job: Job, operator: Operator) -> Examination:
    """Go on past each refusal, then make one short sweep, and leave the analyser as found."""
    with borrow(job, operator) as connection:
        doctor = _Doctor(connection)
        try:
            connection.reconnect()
            doctor.try_each()
            if not doctor.refused:
                connection.configure()
                connection.capture(corrected=False, switch_terms=True)
            problem = ""
        except InstrumentError as error:
            problem = str(error)
    if not connection.restored:
        problem = problem or "the analyser could not be put back as it was found"
    scpi, driver = connection.scpi, job.driver
    trials = tuple(
        Trial(
            key,
            command,
            "refused" if key in doctor.refused else "ok" if key in scpi.used else "not tried",
            doctor.refused.get(key, ""),
            driver.unconfirmed.get(key, ""),
        )
        for key, command in driver.commands.items()
    )
    return Examination(connection.identity, trials, problem, tuple(scpi.transcript))


class _Doctor:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._analyser = connection, connection.analyser
        self._scpi = connection.scpi
        self.refused: dict[str, str] = {}

    def try_each(self) -> None:
        for probe in self._probes():
            try:
                probe()
            except UnsuitableError:
                raise
            except InstrumentError as error:
                key = self._scpi.last_key
                self.refused.setdefault(key, f"{error}{self._connection.refusal(error)}")
                self._connection.reconnect()

    def _probes(self) -> Iterator[Callable[[], object]]:
        analyser, scpi = self._analyser, self._scpi
        yield analyser.require_suitable
        yield lambda: analyser.found.update({SELECTED: unquoted(scpi.query(SELECTED))})
        yield analyser.add_traces
        for key in analyser.settings_used():
            yield partial(self._note, key)
        # Only once all are noted, because one can change another. Power waits for the ceiling.
        for key in analyser.settings_used():
            if key in analyser.found and key not in analyser.powers:
                yield partial(scpi.write, key, value=analyser.found[key])
        for key, command in analyser.driver.commands.items():
            if "?" in command and key not in _BLOCKS:
                yield partial(self._ask, key)
        yield partial(scpi.write, "clear_average")
        # Nothing is changed that could not be read, since it could not be put back.
        ready = [key for key in analyser.relied_on if key in analyser.found]
        for key in ready:
            yield partial(scpi.set, key, analyser.relied_on[key])
        if {"data_format", "byte_order"} <= set(ready):
            for key in _BLOCKS:
                yield partial(analyser.traces.block, key)

    def _note(self, key: str) -> None:
        self._analyser.found[key] = self._scpi.get(key)

    def _ask(self, key: str) -> None:
        self._scpi.query(key)
        self._scpi.check_errors(self._scpi.command(key))
