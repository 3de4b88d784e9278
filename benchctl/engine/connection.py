"""An analyser on loan: configured for a job, recovered after faults, and handed back as found."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import asdict
from typing import TypeVar

from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.engine.station import Station, station
from benchctl.errors import InstrumentError
from benchctl.instruments.analyser import SELECTED
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.link import LinkError, VisaLink
from benchctl.instruments.scpi import Scpi
from benchctl.instruments.settings import Settings, UnsuitableError
from benchctl.instruments.waiting import Progress
from benchctl.session.layout import Recorded

Value = TypeVar("Value")
_BREATHER = 0.1
"""The pause before each further attempt grows by this share of the time-out."""


@contextmanager
def connect(job: Job, operator: Operator) -> Iterator["Connection"]:
    """The job's analyser, set to its sweep, and put back as it was found however this ends."""
    with borrow(job, operator) as connection:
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
            connection.hand_back()


class Connection:
    def __init__(self, job: Job, place: Station, scpi: Scpi, operator: Operator) -> None:
        self.job, self.station, self.scpi, self._operator = job, place, scpi, operator
        self.analyser = FAMILIES[job.driver.family](scpi, job.driver, job.bench, place.clock)
        self.identity = ""
        """Set it beforehand to insist on one instrument."""
        self.settings: Settings | None = None
        """As read back. Set it beforehand to insist on an earlier run's."""
        self.on_retry: Callable[[str], None] = lambda reason: None
        self.restored = False
        self._in_step = self._configured = self._handed_back = False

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

    def use_correction(self, on: bool) -> None:
        self._measuring(lambda: self.analyser.use_correction(on))

    def corrects(self) -> bool:
        """True if the analyser is applying a calibration of its own."""
        return self._measuring(self.analyser.corrects)

    def capture(
        self, corrected: bool, switch_terms: bool = False, progress: Progress = lambda done: None
    ) -> Recorded:
        """One sweep, with or without the analyser's own calibration."""

        def sweep() -> Recorded:
            self.analyser.use_correction(corrected)
            data = self.analyser.capture(switch_terms, progress)
            return Recorded(*data, self.station.clock.now())

        return self._measuring(sweep)

    def hand_back(self) -> None:
        """Restore the analyser, and tell the operator about anything that could not be."""
        if self._handed_back:
            return
        analyser, reason, self._handed_back = self.analyser, "interrupted", True
        if (too_high := analyser.above_ceiling()) is not None and not self.job.bench.heads:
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

    def _unrestored(self, reason: str) -> str:
        found = self.analyser.found.items()
        left = [self.scpi.command(key, value=value) for key, value in found if key != SELECTED]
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
        if wanted is not None:
            # What the sequence leaves open is pinned to what the first captures had.
            sweep = sweep.model_copy(update=asdict(wanted))
        got = self.analyser.configure(sweep)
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
            except UnsuitableError:
                raise
            except InstrumentError as error:
                failures += 1
                reason = f"{error}{self.refusal(error)}"
                if failures > self.job.bench.retries:
                    tries = f" ({failures} attempts)" if failures > 1 else ""
                    raise type(error)(reason + tries) from error
                self._operator.tell(f"Trying again: {reason}.")
                self.on_retry(reason)
                self.station.clock.sleep(_BREATHER * (failures - 1) * self.station.timeout)
            else:
                self._in_step = True
                return value

    def reconnect(self) -> None:
        """A new link to the same instrument, on which no late reply can arrive."""
        self._configured = False
        self.scpi.open()
        identity = self.analyser.identify()
        if self.identity not in ("", identity):
            raise UnsuitableError(
                f"the measurements so far were made with '{self.identity}', but the instrument "
                f"at {self.station.address} is '{identity}'"
            )
        self.identity = identity
        self.scpi.write("*CLS")

    def refusal(self, error: InstrumentError) -> str:
        """A query that the firmware lacks looks like a dead link; only its error queue can tell."""
        if isinstance(error, LinkError) and self.identity and "no reply" in str(error):
            try:
                self.scpi.open()
                self.scpi.check_errors("that query")
            except LinkError:
                return ""
            except InstrumentError as refusal:
                return f"; {refusal}"
        return ""
