"""An analyser on loan: configured for a job, recovered after faults, and handed back as found."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import asdict, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from benchctl.arrays import Real, two_port
from benchctl.engine.conditions import Conditions
from benchctl.engine.job import Job
from benchctl.engine.operator import Answer, Operator
from benchctl.engine.station import Station, station
from benchctl.errors import InstrumentError, StoppedError
from benchctl.files.measurement import same_grid
from benchctl.instruments.analyser import (
    NoSwitchTermsError,
    Place,
    QuestionError,
    Reading,
    Stimulus,
    Wanted,
)
from benchctl.instruments.reconnecting import Reconnecting
from benchctl.instruments.settings import Settings, UnsuitableError, grid_text, require_grid
from benchctl.instruments.waiting import Progress
from benchctl.replay.analyser_state import findings_of
from benchctl.results.codes import Code
from benchctl.session.layout import Recorded
from benchctl.spec.plan import Task
from benchctl.spec.sweep import Sweep

Value = TypeVar("Value")
_PAUSE_SHARE = 0.1
"""The pause before each further attempt grows by this share of the time-out."""
_LONGEST_PAUSE = 10.0


@contextmanager
def connect(job: Job, operator: Operator, one_port: bool = False) -> Iterator["Connection"]:
    """The job's analyser, set to its sweep, and put back as it was found however this ends."""
    with borrow(job, operator) as connection:
        connection.one_port = one_port
        connection.configure()
        yield connection


@contextmanager
def borrow(job: Job, operator: Operator) -> Iterator["Connection"]:
    """As ``connect``, but nothing has been sent yet."""
    with station(job) as place, closing((connection := Connection(job, place, operator)).analyser):
        try:
            yield connection
        finally:
            connection.conditions.close()
            connection.hand_back()


class Connection:
    def __init__(self, job: Job, place: Station, operator: Operator) -> None:
        self.job, self.station, self._operator = job, place, operator
        ports = place.bench.four_ports if job.four_port else place.bench.ports
        self.analyser = place.analyser(
            Place(place.bench, job.driver, place.clock, self._say, ports)
        )
        self.conditions = Conditions(job, place, operator)
        self.identity = ""
        """Set it beforehand to insist on one instrument."""
        self.settings: Settings | None = None
        """As read back, if they can be. Set them beforehand to insist on an earlier run's."""
        self.on_retry: Callable[[str], None] = lambda reason: None
        self.one_port = False
        """Set it beforehand if no capture will need port 2, whose power is then left alone."""
        self.has_switch_terms = self.analyser.gives_switch_terms
        self.has_switch_terms &= job.bench.switch_terms is not False
        self.restored = False
        self._said: set[str] = set()
        self._link = Reconnecting(self.reconnect, self._after_fault)
        self._reached = self._configured = self._handed_back = False

    def configure(self) -> None:
        self._link.attempt(self._set_up)
        if (got := self.settings) is None:
            return
        sweep = self.job.sequence.sweep
        if sweep.power is not None and self.job.bench.heads:
            self._say("The heads set their own level, so sweep.power is not used.")
        elif sweep.power not in (None, got.power):
            level = "an unknown power" if got.power is None else f"{got.power:g} dBm"
            self._say(f"The analyser set {level}, not {sweep.power:g} dBm.")
        if got.if_bandwidth and sweep.if_bandwidth not in (None, got.if_bandwidth):
            self._say(f"The analyser set an IF bandwidth of {got.if_bandwidth:g} Hz.")

    def rehearse(self, tasks: list[Task]) -> None:
        """Learn now, and not after a prompt, what the analyser cannot do for these captures."""
        for task in {self._wanted(task): task for task in tasks}.values():
            try:
                self._measuring(partial(self._prepare, self._wanted(task)))
            except NoSwitchTermsError:
                if any(map(self._needs_switch_terms, tasks)):
                    raise
                self._say("The analyser gives no switch terms; this run needs none.")
                self.has_switch_terms = False
        for task in tasks:
            self._announce({"active": self._switch_term_codes(task)})

    def corrects(self) -> bool:
        """True if the analyser's calibration was found on, and holds for any trace."""
        return self._measuring(partial(self.analyser.corrects, 1 if self.one_port else 2))

    def capture(
        self,
        corrected: bool,
        switch_terms: bool = False,
        label: str = "",
        *,
        one_port: bool = False,
        in_part: bool = False,
    ) -> Recorded:
        """One sweep, with or without the analyser's own calibration.

        That must correct every trace, unless ``in_part``. A ``label`` shows its progress.
        """
        ports = 1 if one_port else len(self.analyser.ports)
        return self._sweep(
            Wanted(corrected, ports, switch_terms and self.has_switch_terms, in_part), label
        )

    def record(self, task: Task, frequency: Real | None) -> Recorded:
        """A task's capture, after which the analyser is the operator's again.

        ``frequency`` is that of the session's other captures.
        """
        name = task.capture.name
        label = f"waiting for the file of {name}" if self.job.by_folder else name
        data = self._sweep(replace(self._wanted(task), frequency=frequency), label)
        data.analyser["active"] += self._switch_term_codes(task)
        self.release()
        return data

    def release(self) -> None:
        """Free the front panel until the next capture, which also deals with any fault here."""
        self._link.in_step = False
        with suppress(InstrumentError, OSError):
            self.analyser.release()
            self._link.in_step = True

    def reconnect(self) -> None:
        """A new link to the same instrument, on which no late reply can arrive."""
        self._configured = False
        self.identity, self._reached = self.analyser.connect(self.identity), True

    def hand_back(self) -> None:
        """Restore the analyser, and tell the operator about anything that could not be."""
        if self._handed_back:
            return
        analyser, reason, self._handed_back = self.analyser, "interrupted", True
        try:
            if self._reached and analyser.changed:
                self._link.attempt(analyser.put_back)
            self.restored = True
        except InstrumentError as error:
            reason = str(error)
        finally:
            if not self.restored:
                self._operator.tell(
                    f"The analyser could not be put back as it was found ({reason}). "
                    f"Still to restore: {analyser.still_to_restore}."
                )
            with suppress(InstrumentError, OSError):
                analyser.close()

    def _sweep(self, wanted: Wanted, label: str) -> Recorded:
        def sweep(progress: Progress) -> Recorded:
            state = self._prepare(wanted)
            reading = self.analyser.sweep(wanted, progress)
            return recorded(reading, wanted, state, self.station.clock.now())

        while True:
            shown = self._operator.progress(label) if label else nullcontext(lambda done: None)
            try:
                with shown as progress:
                    return self._measuring(partial(sweep, progress))
            except QuestionError as question:
                self._ask(str(question))

    def _ask(self, question: str) -> None:
        while not isinstance(answer := self._operator.ask(question, None), Answer):
            self._operator.tell("Finish this capture first, and then ask again.")
        if answer is Answer.STOP:
            raise StoppedError("stopped; what was measured is kept")

    def _wanted(self, task: Task) -> Wanted:
        switch_terms = task.capture.switch_terms and self.has_switch_terms
        return Wanted(task.corrected, 1 if self.job.one_port(task) else 2, switch_terms)

    def _needs_switch_terms(self, task: Task) -> bool:
        own = self.job.calibration_of(task)
        return own is not None and own.needs_switch_terms and not (own.on_analyser or own.on_top)

    def _switch_term_codes(self, task: Task) -> list[str]:
        """The finding for a standard whose calibration must do without its switch terms."""
        needed = task.capture.switch_terms and self._needs_switch_terms(task)
        return [Code.NO_SWITCH_TERMS.value] if needed and not self.has_switch_terms else []

    def _prepare(self, wanted: Wanted) -> dict[str, Any]:
        self._announce(state := self.analyser.prepare(wanted))
        return state

    def _announce(self, state: dict[str, Any]) -> None:
        for finding in findings_of(state):
            self._say(f"{finding.code}: {finding.message} {finding.advice}")

    def _say(self, message: str) -> None:
        """Once, however often the analyser is set up."""
        if message not in self._said:
            self._said.add(message)
            self._operator.tell(message)

    def _set_up(self) -> None:
        wanted, ceiling = self.settings, self.job.bench.power_ceiling
        keys = dict(self.job.sequence.sweep)
        keys["power_2"] = None if self.one_port else keys["power"]
        if wanted is not None:
            # What the sequence leaves open is pinned to what the first captures had.
            pinned = asdict(wanted).keys() & Sweep.model_fields.keys() - {"spacing"}
            keys |= {key: getattr(wanted, key) for key in pinned}
            keys["power_2"] = wanted.power if wanted.power_2 is None else wanted.power_2
        if (got := self.analyser.set_up(sweep := Stimulus.model_construct(**keys))) is not None:
            require_grid(sweep, got)
            if ceiling is not None and got.power is not None and got.power > ceiling:
                raise UnsuitableError(
                    f"the source is at {got.power:g} dBm, above the power_ceiling"
                )
            if wanted is not None and (changed := got.differences(wanted)):
                raise UnsuitableError(f"the analyser's settings are not those recorded: {changed}")
        self.settings, self._configured = got, True

    def _measuring(self, action: Callable[[], Value]) -> Value:
        def configured() -> Value:
            if not self._configured:
                self._set_up()
            return action()

        return self._link.attempt(configured)

    def _after_fault(self, error: InstrumentError, failures: int) -> None:
        if isinstance(error, UnsuitableError | NoSwitchTermsError):
            raise error
        reason = f"{error}{self.analyser.explain(error)}"
        if failures > self.job.bench.retries:
            tries = f" ({failures} attempts)" if failures > 1 else ""
            raise type(error)(reason + tries) from error
        self._operator.tell(f"Trying again: {reason}.")
        self.on_retry(reason)
        pause = _PAUSE_SHARE * (failures - 1) * self.station.bench.timeout
        self.station.clock.sleep(min(pause, _LONGEST_PAUSE))


def recorded(reading: Reading, wanted: Wanted, state: Mapping[str, Any], time: float) -> Recorded:
    """It raises if the reading is not a whole sweep. A one-port's S11 is padded with zeros."""
    frequency, s = np.asarray(reading.frequency, dtype=float), np.asarray(reading.s, dtype=complex)
    if frequency.ndim != 1 or s.ndim != 3 or s.shape != (len(frequency), s.shape[1], s.shape[1]):
        raise InstrumentError(f"the analyser gave S of shape {s.shape} at {frequency.size} points")
    if s.shape[1] < wanted.ports:
        raise InstrumentError(f"the analyser gave {s.shape[1]} ports, not {wanted.ports}")
    if not (s.any() and np.isfinite(s).all() and (np.diff(frequency, prepend=0) > 0).all()):
        raise InstrumentError("the analyser gave only zeros, NaN, or frequencies that do not rise")
    if wanted.frequency is not None:
        if not same_grid(wanted.frequency, frequency):
            raise InstrumentError(
                f"the analyser swept {grid_text(frequency)}, not {grid_text(wanted.frequency)}"
            )
        frequency = wanted.frequency
    terms = None
    if wanted.switch_terms:
        if reading.switch_terms is None or np.shape(reading.switch_terms) != (2, len(s)):
            raise InstrumentError("the analyser did not give both switch terms")
        nothing = np.zeros(len(s), dtype=complex)
        terms = two_port(nothing, *reading.switch_terms, nothing)
    ports = range(1, wanted.ports + 1)
    names = [f"S{to}{source}" for source in ports for to in ports]
    usual = {"measured": names, "corrected": dict.fromkeys(names if wanted.corrected else ())}
    facts = {**usual, **state, **reading.state}
    s = s[:, : wanted.ports, : wanted.ports].copy()
    if wanted.ports == 1:
        s = np.pad(s, ((0, 0), (0, 1), (0, 1)))
    return Recorded(frequency, s, terms, time, facts | {"active": list(facts.get("active", ()))})
