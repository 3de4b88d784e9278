"""An analyser on loan: configured for a job, recovered after faults, and handed back as found."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict
from functools import partial
from typing import Any, TypeVar

from benchctl.engine.conditions import Conditions
from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.engine.station import Station, station
from benchctl.errors import InstrumentError
from benchctl.instruments import segments, trace_corrections
from benchctl.instruments.analyser import SELECTED
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.link import LinkError, NoReplyError, VisaLink
from benchctl.instruments.scpi import Scpi
from benchctl.instruments.settings import Settings, UnsuitableError
from benchctl.instruments.traces import NoSwitchTermsError
from benchctl.instruments.waiting import Progress
from benchctl.replay.analyser_state import findings_of
from benchctl.results.findings import Finding
from benchctl.session.layout import Recorded
from benchctl.spec.plan import Capture, Task
from benchctl.spec.sweep import Sweep

Value = TypeVar("Value")
_PAUSE_SHARE = 0.1
"""The pause before each further attempt grows by this share of the time-out."""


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
    with (
        station(job) as place,
        closing(VisaLink(place.address, place.backend, place.timeout)) as link,
    ):
        connection = Connection(job, place, Scpi(link, job.driver.commands), operator)
        try:
            yield connection
        finally:
            connection.conditions.close()
            connection.hand_back()


class Connection:
    def __init__(self, job: Job, place: Station, scpi: Scpi, operator: Operator) -> None:
        self.job, self.station, self.scpi, self._operator = job, place, scpi, operator
        self.analyser = FAMILIES[job.driver.family](scpi, job.driver, job.bench, place.clock)
        if job.four_port:
            self.analyser.use_four_ports()
        self.conditions = Conditions(job, place, operator)
        self.identity = ""
        """Set it beforehand to insist on one instrument."""
        self.settings: Settings | None = None
        """As read back. Set it beforehand to insist on an earlier run's."""
        self.on_retry: Callable[[str], None] = lambda reason: None
        self.one_port = False
        """Set it beforehand if no capture will need port 2, whose power is then left alone."""
        self.restored = False
        self._told: set[Finding] = set()
        self._has_switch_terms = True
        self._in_step = self._identified = self._configured = self._handed_back = False

    def configure(self, found_earlier: Mapping[str, str] | None = None) -> Settings:
        """``found_earlier`` is what a run that was killed would have put back."""
        self._attempt(lambda: self._set_up(found_earlier))
        assert self.settings is not None
        sweep, got = self.job.sequence.sweep, self.settings
        if sweep.power is not None and self.job.bench.heads:
            self._operator.tell("The heads set their own level, so sweep.power is not used.")
        elif sweep.power not in (None, got.power):
            self._operator.tell(f"The analyser set {got.power:g} dBm, not {sweep.power:g} dBm.")
        if sweep.if_bandwidth not in (None, got.if_bandwidth):
            self._operator.tell(f"The analyser set an IF bandwidth of {got.if_bandwidth:g} Hz.")
        return got

    def rehearse(self, tasks: list[Task]) -> None:
        """Learn now, and not after a prompt, what the analyser cannot do for these captures."""
        for task in {self._needs(task): task for task in tasks}.values():
            try:
                self._measuring(partial(self._prepare, *self._needs(task)))
            except NoSwitchTermsError:
                calibrations = map(self.job.calibration_of, tasks)
                own = (c for c in calibrations if c and not (c.on_analyser or c.on_top))
                if any(c.needs_switch_terms for c in own):
                    raise
                self._operator.tell("The analyser gives no switch terms; this run needs none.")
                self._has_switch_terms = False

    def corrects(self) -> bool:
        """True if the analyser's calibration was found on, and holds for any trace."""

        def ask() -> bool:
            self.analyser.prepare(self.one_port, switch_terms=False)
            return bool(self.analyser.switch_correction(on=True))

        if not self.analyser.found_correcting:
            return False
        if not (holds := self._measuring(ask)):
            self._operator.tell(f"The data are raw: {self.analyser.why_uncorrected()}.")
        return holds

    def capture(
        self,
        corrected: bool,
        switch_terms: bool = False,
        progress: Progress = lambda done: None,
        *,
        one_port: bool = False,
        in_part: bool = False,
    ) -> Recorded:
        """One sweep, with or without the analyser's own calibration.

        That must correct every trace, unless ``in_part``.
        """

        def sweep() -> Recorded:
            state = self._prepare(corrected, switch_terms, one_port, in_part)
            return Recorded(*self.analyser.capture(progress), self.station.clock.now(), state)

        return self._measuring(sweep)

    def record(self, task: Task, progress: Progress) -> Recorded:
        """A task's capture, after which the analyser is the operator's again."""
        corrected, switch_terms, one_port = self._needs(task)
        data = self.capture(corrected, switch_terms, progress, one_port=one_port)
        self.release()
        return data

    def release(self) -> None:
        """Free the front panel until the next capture, which also deals with any fault here."""
        self._in_step = False
        with suppress(InstrumentError):
            self.analyser.release()
            self._in_step = True

    def _needs(self, task: Task) -> tuple[bool, bool, bool]:
        assert isinstance(task.action, Capture)
        switch_terms = task.action.switch_terms and self._has_switch_terms
        return task.corrected, switch_terms, self.job.one_port(task)

    def _prepare(
        self, corrected: bool, switch_terms: bool, one_port: bool, in_part: bool = False
    ) -> dict[str, Any]:
        self.analyser.prepare(one_port, switch_terms)
        state = self.analyser.inspect(self.analyser.use_correction(corrected, in_part))
        for finding in (one for one in findings_of(state) if one not in self._told):
            self._told.add(finding)
            self._operator.tell(f"{finding.code}: {finding.message} {finding.advice}")
        return state

    def hand_back(self) -> None:
        """Restore the analyser, and tell the operator about anything that could not be."""
        if self._handed_back:
            return
        analyser, reason, self._handed_back = self.analyser, "interrupted", True
        too_high = analyser.source.above_ceiling(analyser.found)
        if too_high is not None and not self.job.bench.heads:
            self._operator.tell(
                f"The source was found at {too_high:g} dBm, and is left at the bench's "
                f"power_ceiling of {self.job.bench.power_ceiling:g} dBm."
            )
        try:
            if analyser.found or analyser.traces.added:
                self._attempt(analyser.restore)
        except InstrumentError as error:
            reason = str(error)
        finally:
            self.restored = not analyser.found and not analyser.traces.added
            if not self.restored:
                self._operator.tell(self._unrestored(reason))
            if self._identified:
                with suppress(InstrumentError):
                    self.scpi.go_to_local()

    def _unrestored(self, reason: str) -> str:
        found = self.analyser.found.items()
        no_commands = (SELECTED, segments.COUNT, trace_corrections.SAVED)
        left = [self.scpi.command(key, value=v) for key, v in found if key not in no_commands]
        raw = trace_corrections.raw(self.analyser.found.get(trace_corrections.SAVED, "{}"))
        left += [f"turn off the correction of '{name}'" for name in raw]
        if (count := self.analyser.found.get(segments.COUNT)) is not None:
            left.append(f"delete all but the first {count.lstrip('+')} segments")
        if self.analyser.traces.added:
            left.append("delete the traces named benchctl_*")
        return (
            f"The analyser could not be put back as it was found ({reason}). "
            f"Still to restore: {'; '.join(left) or 'the selected trace'}."
        )

    def _set_up(self, found_earlier: Mapping[str, str] | None = None) -> None:
        self.analyser.require_suitable()
        self.analyser.remember(found_earlier)
        wanted = self.settings
        sweep = self.job.sequence.sweep
        power_2 = None if self.one_port else sweep.power
        if wanted is not None:
            # What the sequence leaves open is pinned to what the first captures had.
            pinned = asdict(wanted).keys() & Sweep.model_fields.keys() - {"spacing"}
            sweep = sweep.model_copy(update={key: getattr(wanted, key) for key in pinned})
            power_2 = wanted.power if wanted.power_2 is None else wanted.power_2
        got = self.analyser.configure(sweep, power_2)
        if wanted is not None and (changed := got.differences(wanted)):
            raise UnsuitableError(f"the analyser's settings are not those recorded: {changed}")
        self.settings, self._configured = got, True

    def _measuring(self, action: Callable[[], Value]) -> Value:
        def configured() -> Value:
            if not self._configured:
                self._set_up()
            return action()

        return self._attempt(configured)

    def _attempt(self, action: Callable[[], Value]) -> Value:
        """``action()``, on a fresh link after each fault, a bounded number of times."""
        failures = 0
        while True:
            try:
                fresh, self._in_step = not self._in_step, False  # Ctrl-C may leave a reply unread
                if fresh:
                    self.reconnect()
                value = action()
            except (UnsuitableError, NoSwitchTermsError):
                raise
            except InstrumentError as error:
                failures += 1
                reason = f"{error}{self.refusal(error)}"
                if failures > self.job.bench.retries:
                    tries = f" ({failures} attempts)" if failures > 1 else ""
                    raise type(error)(reason + tries) from error
                self._operator.tell(f"Trying again: {reason}.")
                self.on_retry(reason)
                self.station.clock.sleep(_PAUSE_SHARE * (failures - 1) * self.station.timeout)
            else:
                self._in_step = True
                return value

    def reconnect(self) -> None:
        """A new link to the same instrument, on which no late reply can arrive."""
        self._configured = self._identified = False
        self.scpi.open()
        identity = self.analyser.identify()
        if self.identity not in ("", identity):
            raise UnsuitableError(
                f"the measurements so far were made with '{self.identity}', but the instrument "
                f"at {self.station.address} is '{identity}'"
            )
        self.identity, self._identified = identity, True
        self.scpi.write("*CLS")

    def refusal(self, error: InstrumentError) -> str:
        """A query that the firmware lacks looks like a dead link; only its error queue can tell."""
        if isinstance(error, NoReplyError) and self.identity:
            try:
                self.scpi.open()
                self.scpi.check_errors("that query")
            except LinkError:
                return ""
            except InstrumentError as refusal:
                return f"; {refusal}"
        return ""
