"""Trying every command that a driver depends on, one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

from benchctl.errors import InstrumentError
from benchctl.instruments import segments, trace_corrections
from benchctl.instruments.analyser import Analyser, NoSwitchTermsError
from benchctl.instruments.family import GRID, SELECTED
from benchctl.instruments.notes import OPTIONAL
from benchctl.instruments.power import POWERS
from benchctl.instruments.scpi_analyser import ScpiAnalyser
from benchctl.instruments.settings import UnsuitableError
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


class Trials:
    def __init__(self, analyser: ScpiAnalyser, reconnect: Callable[[], None]) -> None:
        self._analyser, self._reconnect = analyser, reconnect
        self._family, self._scpi = analyser.family, analyser.scpi
        self.refused: dict[str, str] = {}

    @property
    def has_switch_terms(self) -> bool:
        wanted = (
            self._analyser.gives_switch_terms and self._analyser.bench.switch_terms is not False
        )
        return wanted and "switch_term" not in self._scpi.unavailable

    def results(self) -> tuple[Trial, ...]:
        scpi, driver = self._scpi, self._family.driver
        statuses: dict[str, _Status] = dict.fromkeys(scpi.used, "ok")
        statuses |= dict.fromkeys(scpi.unavailable, "unavailable")
        statuses |= dict.fromkeys(self.refused, "refused")
        reasons = scpi.unavailable | self.refused
        return tuple(
            Trial(
                key,
                command,
                statuses.get(key, "not tried"),
                reasons.get(key, ""),
                driver.unconfirmed.get(key, ""),
            )
            for key, command in driver.commands.items()
        )

    def try_each(self) -> None:
        """Go on past each refusal."""
        for attempt in self._attempts():
            try:
                attempt()
            except UnsuitableError:
                raise
            except InstrumentError as error:
                key = (
                    "switch_term" if isinstance(error, NoSwitchTermsError) else self._scpi.last_key
                )
                dispensable = key in ("local", *segments.COMMANDS)
                failed = self._scpi.unavailable if dispensable else self.refused
                failed.setdefault(key, f"{error}{self._analyser.explain(error)}")
                self._reconnect()

    def _attempts(self) -> Iterator[Callable[[], object]]:
        family, scpi = self._family, self._scpi
        yield family.require_suitable
        yield lambda: family.found.update({SELECTED: family.traces.selected()})
        yield family.traces.begin
        yield partial(trace_corrections.note, scpi, family.notes, family.traces)
        yield from self._noted_and_written(family.noted_first)
        yield partial(scpi.write, "clear_average")
        yield family.hold_other_channels
        # Nothing is changed that could not be read, since it could not be put back.
        ready = [key for key in family.relied_on if key in family.found]
        for key in ready:
            yield partial(scpi.set, key, family.relied_on[key])
        yield from self._noted_and_written([*GRID, "source_2"])
        for key, command in family.driver.commands.items():
            if "?" in command and key not in (*_BLOCKS, *segments.COMMANDS):
                yield partial(self._ask, key)
        if {"data_format", "byte_order"} <= set(ready):
            for key in _BLOCKS:
                yield partial(family.traces.block, key)
        yield self._try_the_receivers
        yield partial(family.prepare, one_port=False, switch_terms=self.has_switch_terms)
        if {"start", "stop"} <= family.found.keys() and all(map(scpi.knows, segments.COMMANDS)):
            yield self._try_a_segment
        if scpi.knows("local"):
            yield partial(scpi.write, "local")

    def _noted_and_written(self, keys: list[str]) -> Iterator[Callable[[], object]]:
        found = self._family.found
        for key in keys:
            yield partial(self._family.notes.note, key)
        # Only once all are noted, because one can change another. Power waits for the ceiling.
        for key in keys:
            if key in found and key not in POWERS:
                yield partial(self._scpi.write, key, value=found[key])

    def _try_the_receivers(self) -> None:
        try:
            self._family.require_switch_terms()
        except NoSwitchTermsError as error:
            self._scpi.unavailable["switch_term"] = str(error)

    def _try_a_segment(self) -> None:
        notes = self._family.notes
        start, stop = (self._scpi.number(notes.found[key]) for key in ("start", "stop"))
        segment = Segment.model_construct(start=start, stop=stop, points=2)
        segments.write_segments(self._scpi, notes, [segment])
        segments.remove_segments(self._scpi, notes)

    def _ask(self, key: str) -> None:
        of_one = "{calibration}" in self._family.driver.commands[key]
        if of_one and self._scpi.ask("calibration_count") == "0":
            return
        port = self._family.bench.ports[0]
        ask = self._scpi.ask if key in OPTIONAL else self._scpi.query
        ask(key, port=port, calibration="", trace=1)
        self._scpi.check_errors(self._scpi.command(key))


def trials_of(analyser: Analyser, reconnect: Callable[[], None]) -> Trials | None:
    """None if it has no driver file's commands to try."""
    return Trials(analyser, reconnect) if isinstance(analyser, ScpiAnalyser) else None
