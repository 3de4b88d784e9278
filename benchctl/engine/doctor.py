"""Trying every command that a driver depends on, one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

from benchctl.engine.connection import Connection, borrow
from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.errors import InstrumentError
from benchctl.instruments import segments, trace_corrections
from benchctl.instruments.analyser import GRID, SELECTED
from benchctl.instruments.notes import OPTIONAL
from benchctl.instruments.power import POWERS
from benchctl.instruments.scpi import unquoted
from benchctl.instruments.settings import UnsuitableError
from benchctl.instruments.traces import NoSwitchTermsError
from benchctl.spec.sweep import Segment

_BLOCKS = ("read_axis", "read_trace")
_Status = Literal["ok", "refused", "unavailable", "not tried"]


@dataclass(frozen=True)
class Trial:
    key: str
    """The command's name under ``commands`` in the driver file."""
    command: str
    status: _Status
    """``unavailable``: it was refused, but jobs can do without it."""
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
                connection.capture(corrected=False, switch_terms=doctor.has_switch_terms)
            problem = ""
        except InstrumentError as error:
            problem = str(error)
    if not connection.restored:
        problem = problem or "the analyser could not be put back as it was found"
    scpi, driver = connection.scpi, job.driver
    statuses: dict[str, _Status] = dict.fromkeys(scpi.used, "ok")
    statuses |= dict.fromkeys(scpi.unavailable, "unavailable")
    statuses |= dict.fromkeys(doctor.refused, "refused")
    reasons = scpi.unavailable | doctor.refused
    trials = tuple(
        Trial(
            key,
            command,
            statuses.get(key, "not tried"),
            reasons.get(key, ""),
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

    @property
    def has_switch_terms(self) -> bool:
        return "switch_term" not in self._scpi.unavailable

    def try_each(self) -> None:
        for probe in self._probes():
            try:
                probe()
            except UnsuitableError:
                raise
            except InstrumentError as error:
                key = (
                    "switch_term" if isinstance(error, NoSwitchTermsError) else self._scpi.last_key
                )
                dispensable = key in ("local", *segments.COMMANDS)
                failed = self._scpi.unavailable if dispensable else self.refused
                failed.setdefault(key, f"{error}{self._connection.refusal(error)}")
                self._connection.reconnect()

    def _probes(self) -> Iterator[Callable[[], object]]:
        analyser, scpi = self._analyser, self._scpi
        yield analyser.require_suitable
        yield lambda: analyser.found.update({SELECTED: unquoted(scpi.query(SELECTED))})
        yield analyser.traces.begin
        yield partial(trace_corrections.note, scpi, analyser.notes, analyser.traces)
        yield from self._noted_and_written(analyser.noted_first)
        yield partial(scpi.write, "clear_average")
        yield analyser.hold_other_channels
        # Nothing is changed that could not be read, since it could not be put back.
        ready = [key for key in analyser.relied_on if key in analyser.found]
        for key in ready:
            yield partial(scpi.set, key, analyser.relied_on[key])
        yield from self._noted_and_written([*GRID, "source_2"])
        for key, command in analyser.driver.commands.items():
            if "?" in command and key not in (*_BLOCKS, *segments.COMMANDS):
                yield partial(self._ask, key)
        if {"data_format", "byte_order"} <= set(ready):
            for key in _BLOCKS:
                yield partial(analyser.traces.block, key)
        yield self._try_the_receivers
        yield partial(analyser.prepare, one_port=False, switch_terms=self.has_switch_terms)
        if {"start", "stop"} <= analyser.found.keys() and all(map(scpi.knows, segments.COMMANDS)):
            yield self._try_a_segment
        if scpi.knows("local"):
            yield partial(scpi.write, "local")

    def _noted_and_written(self, keys: list[str]) -> Iterator[Callable[[], object]]:
        found = self._analyser.found
        for key in keys:
            yield partial(self._analyser.notes.note, key)
        # Only once all are noted, because one can change another. Power waits for the ceiling.
        for key in keys:
            if key in found and key not in POWERS:
                yield partial(self._scpi.write, key, value=found[key])

    def _try_the_receivers(self) -> None:
        try:
            self._analyser.require_switch_terms()
        except NoSwitchTermsError as error:
            self._scpi.unavailable["switch_term"] = str(error)

    def _try_a_segment(self) -> None:
        notes = self._analyser.notes
        start, stop = (self._scpi.number(notes.found[key]) for key in ("start", "stop"))
        segment = Segment.model_construct(start=start, stop=stop, points=2)
        segments.write_segments(self._scpi, notes, [segment])
        segments.remove_segments(self._scpi, notes)

    def _ask(self, key: str) -> None:
        of_one = "{calibration}" in self._analyser.driver.commands[key]
        if of_one and self._scpi.ask("calibration_count") == "0":
            return
        port = self._analyser.bench.ports[0]
        (self._scpi.ask if key in OPTIONAL else self._scpi.query)(key, port=port, calibration="")
        self._scpi.check_errors(self._scpi.command(key))
