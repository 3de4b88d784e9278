"""What every analyser does the same way: configure, read back, sweep, and put things back."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import ClassVar

import numpy as np

from benchctl.arrays import Complex, Real, two_port
from benchctl.errors import InstrumentError
from benchctl.instruments.link import LinkError
from benchctl.instruments.scpi import Scpi, same, unquoted
from benchctl.instruments.settings import Settings, UnsuitableError, require_axis, require_grid
from benchctl.instruments.traces import Traces
from benchctl.instruments.waiting import Clock, Progress, await_sweep
from benchctl.spec.bench import Bench
from benchctl.spec.driver import Driver
from benchctl.spec.sweep import Sweep

S_PARAMETERS = ("S11", "S21", "S12", "S22")
SWITCH_TERMS = ("forward", "reverse")
SELECTED = "selected_trace"


class Analyser(ABC):
    triggering: ClassVar[tuple[str, ...]]
    """The family's own settings that a run may change, in the order in which they are put back."""
    relied_on: ClassVar[Mapping[str, str]]
    """What a capture needs, in the order in which it is set."""
    optional: ClassVar[tuple[str, ...]] = ()
    """The settings that a driver file may leave out."""
    powers: ClassVar[tuple[str, ...]] = ("power",)
    passes: ClassVar[int]
    """A two-port measurement takes this many times the sweep time that the analyser states."""

    def __init__(self, scpi: Scpi, driver: Driver, bench: Bench, clock: Clock) -> None:
        self.scpi, self.driver, self.bench, self._clock = scpi, driver, bench, clock
        self.found: dict[str, str] = {}
        """What is still to be put back."""
        self.traces = Traces(scpi)
        self._axis: Real = np.empty(0)
        self._settings: Settings | None = None

    @property
    def saved(self) -> tuple[str, ...]:
        """Every setting that a run may change, in the order in which they are put back."""
        stimulus = ("output", "start", "stop", "points", *self.powers, "sweep_type")
        receiver = ("if_bandwidth", "average_mode", "average_count", "averaging", "correction")
        return (*stimulus, *receiver, *self.triggering, "data_format", "byte_order")

    def identify(self) -> str:
        identity, variant = self.scpi.query("*IDN?"), self.bench.identity
        if not re.search(self.driver.identity, identity) or variant.lower() not in identity.lower():
            expected = self.driver.model + (f" with identity '{variant}'" if variant else "")
            raise UnsuitableError(
                f"the bench file says {expected}, but the instrument says '{identity[:200]}'. "
                "Nothing on it was changed; check the bench's 'address', 'model' and 'identity'."
            )
        return identity

    @abstractmethod
    def require_suitable(self) -> None:
        """Raise ``UnsuitableError`` if the analyser is not set up as the bench file says."""

    def settings_used(self) -> list[str]:
        """``saved``, without what this driver or bench leaves alone."""
        unused = [key for key in self.optional if not self.scpi.knows(key)]
        return [key for key in self.saved if key not in unused]

    def remember(self, earlier: Mapping[str, str] | None = None) -> None:
        """Note what a run may change. ``earlier`` is what a run that was killed had noted."""
        self.scpi.write("*CLS")
        if earlier and not self.found and self.traces.ours():
            self.found = dict(earlier)
        if SELECTED not in self.found:
            self.found[SELECTED] = unquoted(self.scpi.query(SELECTED))
        self.add_traces()  # a PNA cannot read its correction until a trace is selected
        for key in self.settings_used():
            if key not in self.found:
                self.found[key] = self.scpi.get(key)

    def add_traces(self) -> None:
        self.traces.define(self._parameters())

    def configure(self, sweep: Sweep) -> Settings:
        """Set everything that a capture relies on, without a preset."""
        self._set_power(sweep.power)  # first, and before the source is turned on
        used = self.settings_used()
        for key, keyword in self.relied_on.items():
            if key in used:
                self.scpi.set(key, keyword)
        for key in ("start", "stop", "points", "if_bandwidth"):
            if (value := getattr(sweep, key)) is not None:
                self.scpi.write(key, value=f"{value:.15g}")
        self.scpi.write("average_count", value=sweep.averages)
        self.scpi.write("averaging", value=int(sweep.averages > 1))
        self._settings = self._read_back()
        require_grid(sweep, self._settings)
        self.scpi.set("output", "1")
        self._axis = self.traces.block("read_axis")
        require_axis(self._axis, self._settings)
        return self._settings

    def use_correction(self, on: bool) -> None:
        try:
            self.scpi.write("correction", value=int(on))
        except LinkError:
            raise
        except InstrumentError:
            # Refusing to turn it on is how some firmware says that it has no calibration.
            if not on:
                raise
            self.scpi.write("*CLS")
        if self.corrects() != on:
            raise UnsuitableError(
                "the analyser has no calibration that covers this sweep; calibrate it at the front "
                "panel, or use a sequence that calibrates in software"
                if on
                else "the analyser would not turn its correction off"
            )

    def corrects(self) -> bool:
        """True if the analyser is applying a user's calibration."""
        return bool(self._setting("correction"))

    def capture(
        self, switch_terms: bool, progress: Progress
    ) -> tuple[Real, Complex, Complex | None]:
        """One averaged sweep: frequencies, S, and the switch terms if asked for."""
        assert self._settings is not None, "configure comes first"
        self._require_unchanged(self._settings)
        averages = self._settings.averages
        stated = self.scpi.number(self.scpi.query("sweep_time")) * averages
        self.scpi.write("clear_average")
        self.scpi.query("*ESR?")
        self.trigger(averages)
        self.scpi.write("*OPC")
        await_sweep(self.scpi, self._clock, stated, self.passes, self.bench.timeout, progress)
        read = partial(self.traces.read, points=len(self._axis))
        s = two_port(*map(read, S_PARAMETERS))
        terms = None
        if switch_terms:
            forward, reverse = map(read, SWITCH_TERMS)
            terms = two_port(0 * forward, forward, reverse, 0 * reverse)
        self.scpi.check_errors("the end of the sweep")
        return self._axis, s, terms

    def restore(self) -> None:
        """Put back all that it will take. What it refuses stays in ``found``."""
        refusals = []
        for step in (*(key for key in self.saved if key in self.found), SELECTED):
            try:
                self._put_back(step)
            except LinkError:
                raise
            except InstrumentError as error:
                refusals.append(str(error))
        if refusals:
            raise InstrumentError("; ".join(refusals))

    def above_ceiling(self) -> float | None:
        """The highest power that was found, if the bench's ceiling forbids it."""
        found = [self.scpi.number(self.found[key]) for key in self.powers if key in self.found]
        ceiling = self.bench.power_ceiling
        return max(found) if found and ceiling is not None and max(found) > ceiling else None

    @abstractmethod
    def trigger(self, count: int) -> None:
        """Start ``count`` sweeps, and return without waiting."""

    @abstractmethod
    def _switch_term(self, idle: int, source: int) -> str:
        """The firmware's name for a/b at port ``idle`` while ``source`` drives."""

    def _parameters(self) -> dict[str, str]:
        one, two = self.bench.ports
        return {
            "S11": f"S{one}{one}",
            "S21": f"S{two}{one}",
            "S12": f"S{one}{two}",
            "S22": f"S{two}{two}",
            "forward": self._switch_term(two, one),
            "reverse": self._switch_term(one, two),
        }

    def _put_back(self, key: str) -> None:
        value, ceiling = self.found.get(key, ""), self.bench.power_ceiling
        if key == SELECTED:
            self.traces.give_way_to(value)
        elif key in self.powers and self.bench.heads:
            pass
        elif key in self.powers and ceiling is not None and self.scpi.number(value) > ceiling:
            self.scpi.write(key, value=f"{ceiling:.15g}")
        elif not same(self.scpi.get(key), value):
            self.scpi.write(key, value=value)
        self.found.pop(key, None)

    def _set_power(self, wanted: float | None) -> None:
        """Both ports get one level: by default, what port 1 has."""
        ceiling = self.bench.power_ceiling
        level = self._setting("power") if wanted is None else wanted
        level = level if ceiling is None else min(level, ceiling)
        for key in (key for key in self.powers if key in self.settings_used()):
            # With heads, the source only drives the multipliers, and less could starve them.
            if not self.bench.heads and level != self._setting(key):
                self.scpi.write(key, value=f"{level:.15g}")
            if ceiling is not None and (got := self._setting(key)) > ceiling:
                why = "it is left alone with heads" if self.bench.heads else "it will go no lower"
                raise UnsuitableError(
                    f"the source is at {got:g} dBm, above the bench's power_ceiling of "
                    f"{ceiling:g} dBm, and {why}"
                )

    def _setting(self, key: str) -> float:
        return self.scpi.number(self.scpi.get(key))

    def _read_back(self) -> Settings:
        read = self._setting
        return Settings(
            read("start"),
            read("stop"),
            int(read("points")),
            read("if_bandwidth"),
            max(read(key) for key in self.powers if self.scpi.knows(key)),
            int(read("average_count")) if read("averaging") else 1,
        )

    def _require_unchanged(self, settings: Settings) -> None:
        """Somebody may have used the front panel while the run waited at a prompt."""
        used, wanted = self.settings_used(), {**self.relied_on, "output": "1"}
        moved = [key for key in wanted if key in used and not same(self.scpi.get(key), wanted[key])]
        if changed := ", ".join(moved) or self._read_back().differences(settings):
            raise InstrumentError(f"the analyser's settings were changed during the run: {changed}")
