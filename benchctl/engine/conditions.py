"""Bringing about the time and the temperature of each sweep of a series, and leaving it safe."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.engine.station import Station
from benchctl.errors import InputError, InstrumentError, SessionError, StoppedError
from benchctl.instruments.controller import Controller
from benchctl.session.reader import Session
from benchctl.session.writer import SessionWriter
from benchctl.spec.plan import Hold
from benchctl.units import ZERO_CELSIUS, show_duration

_POLL = 1.0
"""Seconds between readings."""
_OVERSHOOT = 5.0
"""Kelvin beyond the bench's limits, at which the control is taken to have failed."""


def still_hot(session: Session) -> str:
    """The warning for a controller that was not put at rest."""
    return (
        "DANGER: THE TEMPERATURE CONTROLLER COULD NOT BE PUT AT REST. It may still "
        f"hold {session.set_point} °C. Turn it off by hand, now."
    )


class Conditions:
    def __init__(self, job: Job, station: Station, operator: Operator) -> None:
        self._station, self._clock, self._operator = station, station.clock, operator
        self._simulated = job.dry_run
        self._spec = spec = station.bench.temperature
        self._controller = Controller(station.bench, self._clock) if spec and spec.address else None
        self._checked = False
        self._driven = False
        """True from just before a set-point is sent, until the controller is at rest."""
        self._settled: float | None = None
        """The set-point that the sample is at."""
        self._typed_celsius = self._last_sweep = 0.0
        self._limits = (0.0, 0.0)

    def check(self) -> None:
        """Learn before anything is measured whether the controller and its sensor work."""
        if self._spec and not self._controller:
            raise InputError("the bench's temperature controller has no address")
        if self._controller and not self._checked:
            for problem in self._controller.check():
                self._operator.tell(f"The controller gives no answer to this, so check: {problem}.")
            self._controller.read()
            self._checked = True

    def reach(self, hold: Hold, writer: SessionWriter) -> dict[str, float]:
        """Wait until a sweep is due. Return what is known of its temperature."""
        if hold.celsius is not None and (hold.after is None or self._settled != hold.celsius):
            if self._spec:
                self._regulate(hold, hold.celsius, writer)
            else:
                self._typed_celsius = self._ask(hold, hold.celsius)
            self._settled = hold.celsius
        due = self._clock.now() if hold.after is None else self._last_sweep + hold.after
        self._last_sweep = max(due, self._clock.now())
        self._wait_until(due)
        if hold.celsius is None:
            return {}
        if self._spec:
            return {"set_c": hold.celsius, "before_c": self._read()}
        return {"set_c": hold.celsius, "typed_c": self._typed_celsius}

    def after_sweep(self) -> dict[str, float]:
        return {"after_c": self._read()} if self._driven else {}

    def rest(self, writer: SessionWriter) -> None:
        """Do this before the operator is asked for anything: they may be gone, or reach in."""
        self._settled = None
        if not self._driven:
            return
        if not self._controller:
            raise InstrumentError("this bench does not say where the controller is")
        self._controller.set(rest := self._controller.spec.rest)
        self._driven = False
        with suppress(SessionError):
            writer.event("rested", celsius=rest)
        self._operator.tell(
            f"The controller is set to rest at {rest:g} °C. The sample takes time to follow: "
            "take care if you touch it."
        )

    @contextmanager
    def ending_at_rest(self, writer: SessionWriter) -> Iterator[None]:
        """However the block ends. If the controller cannot be told, the error says so first."""
        try:
            yield
            self.rest(writer)
        except BaseException as cause:
            try:
                self.rest(writer)
            except BaseException as error:  # nor may a second Ctrl-C pass in silence
                if not self._driven:
                    raise
                reasons = dict.fromkeys(str(one) or "interrupted" for one in (error, cause))
                warning = still_hot(writer.session)
                # At once: putting the analyser back comes next, and may be slow or interrupted.
                with suppress(Exception):
                    self._operator.tell(warning)
                raise InstrumentError("\n".join([warning, *reasons])) from cause
            raise

    def make_safe(self, writer: SessionWriter) -> None:
        """Finish for a run that was killed, or that could not reach the controller."""
        with self.ending_at_rest(writer):
            self._driven = True

    def close(self) -> None:
        if self._controller:
            self._controller.close()

    def _regulate(self, hold: Hold, celsius: float, writer: SessionWriter) -> None:
        """Until the reading has stayed in the window for the whole time to settle."""
        self.check()
        assert self._controller is not None
        spec, first = self._controller.spec, self._controller.read()
        self._limits = min(spec.lowest, first), max(spec.highest, first)
        writer.event("set_point", celsius=celsius)
        self._driven = True
        self._controller.set(celsius)
        self._controller.start()
        began, entered = self._clock.now(), None
        with self._operator.progress(f"settling at {celsius:g} °C") as progress:
            while True:
                miss, now = (reading := self._read()) - celsius, self._clock.now()
                if abs(miss) <= hold.within:
                    entered = now if entered is None else entered
                    if now - entered >= hold.settle:
                        return progress(1.0)
                    progress(0.5 + 0.5 * (now - entered) / hold.settle)
                elif now - began > hold.timeout:
                    raise InstrumentError(
                        f"the temperature did not settle at {celsius:g} ± {hold.within:g} °C "
                        f"in {show_duration(hold.timeout)}; it is {reading:g} °C. Check the "
                        "sensor now: if it has come off, the heater may stay on even at rest."
                    )
                else:
                    entered = None
                    progress(0.5 - 0.5 * abs(miss) / max(abs(first - celsius), abs(miss)))
                self._clock.sleep(_POLL)

    def _read(self) -> float:
        assert self._controller is not None
        reading = self._controller.read()
        if not self._limits[0] - _OVERSHOOT <= reading <= self._limits[1] + _OVERSHOOT:
            raise InstrumentError(
                f"DANGER: THE TEMPERATURE IS OUT OF CONTROL. It is {reading:g} °C, beyond the "
                "bench's limits. Turn the controller off by hand, now."
            )
        return reading

    def _wait_until(self, due: float) -> None:
        if (whole := due - self._clock.now()) <= 0:
            return
        with self._operator.progress("waiting for the next sweep") as progress:
            while (left := due - self._clock.now()) > 1e-3:
                progress(1 - left / whole)
                self._clock.sleep(min(left, _POLL))
                if self._driven:
                    self._read()
            progress(1.0)

    def _ask(self, hold: Hold, celsius: float) -> float:
        """A reading outside the window may be a slip, so it must be given twice."""
        instruction = (
            f"Bring the sample to {celsius:g} ± {hold.within:g} °C, and keep it there for "
            f"{show_duration(hold.settle)}. Then give the thermometer's reading."
        )
        earlier = None
        while (reading := self._operator.thermometer(instruction)) is not None:
            inside = abs(reading - celsius) <= hold.within
            if inside or (reading == earlier and reading > -ZERO_CELSIUS):
                break
            earlier = reading
            instruction = (
                f"{reading:g} °C is outside {celsius:g} ± {hold.within:g} °C. Give a new reading, "
                "or the same one again to measure at it."
            )
        if reading is None and not self._simulated:
            raise StoppedError(
                "there is no one to read the thermometer; to run unattended, give the bench a "
                "'temperature' controller"
            )
        reading = celsius if reading is None else reading
        self._station.heated(reading)
        if self._simulated:
            self._clock.sleep(hold.settle)
        return reading
