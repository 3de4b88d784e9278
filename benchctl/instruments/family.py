"""What every SCPI analyser does the same way: configure, read back, sweep, and put things back."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar

import numpy as np

from benchctl.arrays import Complex, Real, two_port
from benchctl.errors import InstrumentError
from benchctl.instruments import conditions, segments, trace_corrections
from benchctl.instruments.analyser import NoSwitchTermsError
from benchctl.instruments.correction import Correction
from benchctl.instruments.link import LinkError
from benchctl.instruments.named_traces import NamedTraces
from benchctl.instruments.notes import OPTIONAL, Notes
from benchctl.instruments.power import POWERS, Source
from benchctl.instruments.scpi import Scpi, same
from benchctl.instruments.settings import Settings, UnsuitableError, require_axis, require_grid
from benchctl.instruments.traces import S_PARAMETERS, SWITCH_TERMS, Traces
from benchctl.instruments.waiting import Clock, Progress, time_allowed
from benchctl.spec.bench import Bench
from benchctl.spec.driver import Driver, drivers_for
from benchctl.spec.sweep import Sweep

SELECTED = "selected_trace"
MODE = "mode"
"""Of an instrument that is more than a network analyser. It is put back last."""
GRID = ("start", "stop", "points")
"""These are read and written only in a linear sweep: in CW mode a ZNB has none."""
_SWEEP_TYPES = {"linear": "LIN", "log": "LOG", "segmented": "SEGM"}
OFFER_OF_FOLDER = "Any analyser that can save a file works with 'model: folder'."


class Family(ABC):
    kind_of_traces: ClassVar[type[Traces]] = NamedTraces
    may_lack: ClassVar[tuple[str, ...]] = ()
    """The settings that some of its models do not have, and that their driver files leave out."""
    triggering: ClassVar[tuple[str, ...]]
    """The family's own settings that a run may change, in the order in which they are put back."""
    needs: ClassVar[Mapping[str, str]]
    """What a capture relies on, in the order in which it is set."""
    source_off: ClassVar[str]
    switch_term: ClassVar[str]
    """For a driver file that does not name the switch terms."""
    times_one_source: ClassVar[bool]
    """True if the sweep time that the analyser states is for one driving port, not for all."""
    fixturing: ClassVar[tuple[str, ...]] = ("fixturing",)
    """The queries for what it may add to the data, or take out of them."""
    port_advice: ClassVar[str] = ""
    """Follows the refusal of an S-parameter."""

    def __init__(self, scpi: Scpi, driver: Driver, bench: Bench, clock: Clock) -> None:
        self.scpi, self.driver, self.bench, self.clock = scpi, driver, bench, clock
        scpi.placeholders = {"channel": bench.channel}
        scpi.placeholders |= {f"port_{at}": port for at, port in enumerate(bench.ports, 1)}
        self.notes, self.source = Notes(scpi), Source(scpi, bench)
        self.found = self.notes.found
        self._lacks = {key for key in self.may_lack if key not in driver.commands}
        values = {key: (driver.values or {}).get(key, value) for key, value in self.needs.items()}
        self.relied_on = {key: value for key, value in values.items() if key not in self._lacks}
        self.traces = self.kind_of_traces(
            scpi, self.notes, bench.ports, self.switch_term, self.port_advice
        )
        self.traces.in_ascii = self.relied_on["data_format"].upper().startswith("ASC")
        self.ports: tuple[int, ...] = bench.ports
        self.alone = False
        """True if every other channel is known to be in hold."""
        self._axis: Real = np.empty(0)
        self._settings: Settings | None = None
        self._released = False

    def use_four_ports(self) -> None:
        """For every capture from now on. It must come before anything is sent."""
        self.ports = self.traces.ports = self.bench.four_ports
        self.source.more_ports = self.ports[2:]

    @property
    @abstractmethod
    def running_free(self) -> tuple[str, str]:
        """The setting that stops the sweep, and the value that keeps the screen live instead."""

    @property
    def saved(self) -> tuple[str, ...]:
        """Every setting that a run may change, in the order in which they are put back."""
        stimulus = ("output", *segments.SAVED, *GRID, *POWERS, "sweep_type", "sweep_generation")
        receiver = ("if_bandwidth", "average_mode", "average_count", "averaging", "correction")
        rest = ("source_2", *self.triggering, "data_format", "byte_order")
        return (*stimulus, *receiver, trace_corrections.SAVED, *rest)

    @property
    def noted_first(self) -> list[str]:
        """``saved``, without what has a note of its own kind, or is noted only as it changes."""
        others = (*GRID, *segments.SAVED, trace_corrections.SAVED, "source_2", *self._lacks)
        return [key for key in self.saved if key not in others]

    @property
    def found_correcting(self) -> bool:
        return bool(self.scpi.number(self.found["correction"]))

    def identify(self) -> str:
        identity, variant = self.scpi.query("*IDN?"), self.bench.identity
        model_fits = re.search(self.driver.identity, identity)
        variant_fits = variant.lower() in identity.lower()
        if model_fits and variant_fits:
            return identity
        if model_fits:
            advice = "If it is the right one, correct the bench's 'identity'."
        elif right := drivers_for(identity):
            also = "" if variant_fits else ", and correct its 'identity'"
            advice = f"Its driver is '{right[0]}': write 'model: {right[0]}' in the bench{also}."
        else:
            advice = f"benchctl has no driver for it. {OFFER_OF_FOLDER}"
        expected = self.driver.model + (f" with identity '{variant}'" if variant else "")
        raise UnsuitableError(
            f"the bench file says {expected}, but the instrument says '{identity[:200]}'. "
            f"Nothing on it was changed. {advice}"
        )

    def require_suitable(self) -> None:
        """Raise ``UnsuitableError`` if the analyser is not set up as the bench file says."""
        wanted = self.bench.channel
        if wanted != 1 and (present := self.channels()) and wanted not in present:
            raise UnsuitableError(
                f"the bench file uses channel {wanted}, but the analyser has only "
                f"{', '.join(map(str, present))}; add it at the front panel, or set bench.channel"
            )

    def require_switch_terms(self) -> None:
        """With one reference receiver, the firmware may take their ratios and give other data."""
        if (models := self.driver.limits.one_reference_receiver) is None:
            return
        if re.search(models, f"{self.scpi.query('*IDN?')},{self.scpi.query('*OPT?')}"):
            raise NoSwitchTermsError(
                "this analyser has one reference receiver for all its ports, so it cannot measure "
                "switch terms. Calibrate it at the front panel and use 'calibrate: analyser', or "
                "use 'calibrate: solt', which needs none"
            )

    def remember(self, earlier: Mapping[str, str] | None = None) -> None:
        """Note what a run may change. ``earlier`` is what a run that was killed had noted."""
        self.scpi.write("*CLS")
        if earlier and SELECTED not in self.found and self.traces.left_behind():
            self.found.update(earlier)
        if SELECTED not in self.found:
            self.found[SELECTED] = self.traces.selected()
        self.traces.begin()  # a PNA cannot read its correction until a trace is selected
        for key in (*self.noted_first, *self.source.more_keys):
            self.notes.note(key)
        trace_corrections.note(self.scpi, self.notes, self.traces)

    def configure(self, sweep: Sweep, power_2: float | None = None) -> Settings:
        """Set everything that a capture relies on, without a preset."""
        self.source.set(sweep.power, power_2)  # first, and before the source is turned on
        self.hold_other_channels()
        for key, keyword in self._needed().items():
            self.scpi.set(key, keyword)
        self._released = False
        for key in GRID:
            self.notes.note(key)
        for key in ("if_bandwidth",) if sweep.segments else (*GRID, "if_bandwidth"):
            if (value := getattr(sweep, key)) is not None:
                self.scpi.write(key, value=f"{value:.15g}")
        if sweep.segments:
            segments.write_segments(self.scpi, self.notes, sweep.segments)
        if sweep.kind != "linear":
            self.scpi.set("sweep_type", _SWEEP_TYPES[sweep.kind])
        self.scpi.write("average_count", value=sweep.averages)
        if "averaging" not in self._lacks:
            self.scpi.write("averaging", value=int(sweep.averages > 1))
        self._settings = self._read_back(sweep.kind)
        require_grid(sweep, self._settings)
        if "output" not in self._lacks:
            self.scpi.set("output", "1")
        self._axis = self.traces.block("read_axis")
        require_axis(self._axis, self._settings, sweep)
        return self._settings

    def prepare(self, one_port: bool, switch_terms: bool) -> None:
        """Take the analyser back from the front panel, with the traces that a capture needs."""
        if self._released:
            self.scpi.write("*CLS")
            self.scpi.set(key := self.running_free[0], self.relied_on[key])
            self._released = False
        if switch_terms:
            self.require_switch_terms()
        ports = self.ports[:1] if one_port else self.ports
        names = S_PARAMETERS[: len(ports) ** 2]
        self.traces.keep(names + SWITCH_TERMS if switch_terms else names)
        self.require_own_ports(ports)

    def switch_correction(self, on: bool) -> dict[str, Correction]:
        """The traces that are now corrected. A PNA switches off at each change of sweep type."""
        try:
            self.scpi.write("correction", value=int(on))
        except LinkError:
            raise
        except InstrumentError:
            # Refusing to turn it on is how some firmware says that it has no calibration.
            if not on:
                raise
            self.scpi.write("*CLS")
        return self._corrections()

    def use_correction(self, on: bool, in_part: bool = False) -> dict[str, Correction]:
        """As ``switch_correction``, but all traces must be corrected unless ``in_part``."""
        corrections = self.switch_correction(on)
        if bool(corrections) != on:
            raise UnsuitableError(
                f"{self.why_uncorrected()}; calibrate it at the front panel, or use a sequence "
                "that calibrates in software"
                if on
                else "the analyser would not turn its correction off"
            )
        raw = [name for name in self.traces.measured if name not in corrections]
        if on and raw and not in_part:
            raise UnsuitableError(
                f"the analyser's calibration leaves {', '.join(raw)} raw; make a full two-port "
                "calibration at the front panel, or use a sequence that calibrates in software"
            )
        return corrections

    def why_uncorrected(self) -> str:
        return "the analyser has no calibration that covers this sweep"

    def _corrections(self) -> dict[str, Correction]:
        """The traces to which the analyser is applying a user's calibration."""
        found = {}
        for name in self.traces.measured if self._setting("correction") else ():
            self.traces.select(name)
            if correction := self.correction_of_selected():
                found[name] = correction
        return found

    def inspect(self, corrections: Mapping[str, Correction]) -> dict[str, Any]:
        """What a session records of the analyser with a capture. It also quiets an idle port."""
        measured, switches = self.traces.measured, conditions.switches(self.bench, self.fixturing)
        ports = self.ports[: len(measured)]
        on = (key for key in switches if conditions.switched_on(self.scpi, key, ports))
        active = list(dict.fromkeys(switches[key] for key in on))
        active += conditions.doubts_about(corrections, self._sweep_changed(), len(ports))
        if not self._quiet_port_2(corrections):
            active.append("port-2-driven")
        unchecked = [key for key in switches if not self.scpi.knows(key)]
        if not all(one.label for one in corrections.values()):
            unchecked.append("correction of each trace")
        if any(one.ports is None for one in corrections.values()):
            unchecked.append("calibration_type")
        return {
            "measured": list(measured),
            "corrected": {name: one.label for name, one in corrections.items()},
            "active": active,
            "unchecked": list(dict.fromkeys([*unchecked, *self.scpi.unavailable])),
        }

    def capture(self, progress: Progress) -> tuple[Real, Complex, Complex | None]:
        """One averaged sweep: frequencies, S with zero where it has no trace, and switch terms."""
        assert self._settings is not None, "configure comes first"
        self._require_unchanged(self._settings)
        averages = self._settings.averages
        stated = self.stated_time(self._settings)
        expected = stated * averages * (len(self.ports) if self.times_one_source else 1)
        # Any port may drive, for a trace of the user's or for their calibration.
        allowed = time_allowed(stated, averages * self.driver.limits.ports, self.bench.timeout)
        self.scpi.write("clear_average")
        self.run_sweeps(averages, expected, allowed, progress)
        read, nothing = self.traces.read_all(len(self._axis)), np.zeros(len(self._axis))
        s, terms = np.zeros((len(nothing), len(self.ports), len(self.ports)), dtype=complex), None
        for name in self.traces.measured:
            s[:, int(name[1]) - 1, int(name[2]) - 1] = read[name]
        if "forward" in read:
            terms = two_port(nothing, read["forward"], read["reverse"], nothing)
        self.scpi.check_errors("the end of the sweep")
        return self._axis, s, terms

    def stated_time(self, settings: Settings) -> float:
        of_segments = self.scpi.ask("segment_time") if settings.spacing == "segmented" else None
        return self.scpi.number(of_segments or self.scpi.query("sweep_time"))

    def release(self) -> None:
        """Until the next ``prepare``, the screen is live and the front panel works."""
        self._released = True
        self.scpi.write(self.running_free[0], value=self.running_free[1])
        self.scpi.go_to_local()

    def restore(self) -> None:
        """Put back all that it will take. What it refuses stays in ``found``."""
        keys = [key for name in self.saved for key in self.notes.named(name)]
        first = [key for key in (self.running_free[0], "sweep_type") if key in self.found]
        refusals = []
        for step in (
            *(partial(self.notes.ensure, key, self.relied_on[key]) for key in first),
            *(partial(self._put_back, key) for key in (*keys, SELECTED, *self.notes.named(MODE))),
        ):
            try:
                step()
            except LinkError:
                raise
            except InstrumentError as error:
                refusals.append(str(error))
        if refusals:
            raise InstrumentError("; ".join(refusals))

    def hold_other_channels(self) -> None:  # noqa: B027 - only some families need to
        """Stop the other channels from taking turns with ours, and set ``alone``."""

    def require_own_ports(self, ports: tuple[int, ...]) -> None:  # noqa: B027 - as above
        """Raise ``UnsuitableError`` if, in an S-parameter, one of these means another port."""

    def channels(self) -> list[int]:
        """Those that exist; none if the analyser does not say."""
        return []

    @abstractmethod
    def correction_of_selected(self) -> Correction | None:
        """None if the selected trace is raw, although the channel's correction is on."""

    @abstractmethod
    def run_sweeps(self, count: int, expected: float, allowed: float, progress: Progress) -> None:
        """Make ``count`` sweeps, in about ``expected`` seconds and at most ``allowed``."""

    def _needed(self) -> dict[str, str]:
        relied_on = self.relied_on.items()
        return {k: value for k, value in relied_on if k not in OPTIONAL or k in self.found}

    def _quiet_port_2(self, corrections: Mapping[str, Correction]) -> bool:
        """False if a one-port capture will drive the other port all the same."""
        one_port = len(self.traces.measured) == 1
        driven = one_port and self.traces.theirs_drive(self.bench.ports[1])
        # A calibration may need the reverse sweep, and would correct with noise without it.
        if driven and all(one.ports == 1 for one in corrections.values()) and not self.bench.heads:
            return self.notes.change("source_2", self.source_off)
        if "source_2" in self.found:
            self.notes.ensure("source_2", self.found["source_2"])
        return not (driven or (one_port and any((c.ports or 0) > 1 for c in corrections.values())))

    def _sweep_changed(self) -> bool:
        if (settings := self._settings) is None:
            return False
        ours = {key: str(getattr(settings, key)) for key in GRID}
        ours["sweep_type"] = _SWEEP_TYPES[settings.spacing]
        return not all(
            same(self.found[key], value) for key, value in ours.items() if key in self.found
        )

    def _put_back(self, key: str) -> None:
        value = self.found.get(key, "")
        if key == SELECTED:
            self.traces.give_way_to(value)
        elif key == segments.COUNT:
            segments.remove_segments(self.scpi, self.notes)
        elif key == trace_corrections.SAVED:
            trace_corrections.put_back(self.notes, self.traces)
        elif key.partition(" ")[0] in POWERS:
            self.source.put_back(key, value)
        else:
            self.notes.ensure(key, value)
        self.found.pop(key, None)

    def _setting(self, key: str) -> float:
        return self.scpi.number(self.scpi.get(key))

    def _read_back(self, spacing: str) -> Settings:
        read, (power, power_2) = self._setting, self.source.levels()
        if spacing == "segmented":
            axis = self.traces.block("read_axis")
            start, stop, points = float(axis[0]), float(axis[-1]), float(len(axis))
        else:
            start, stop, points = map(read, GRID)
        averages = (
            int(read("average_count")) if "averaging" in self._lacks or read("averaging") else 1
        )
        return Settings(
            start, stop, int(points), read("if_bandwidth"), power, averages, power_2, spacing
        )

    def _require_unchanged(self, settings: Settings) -> None:
        """Somebody may have used the front panel while the run waited at a prompt."""
        wanted = self._needed() | {"output": "1", "sweep_type": _SWEEP_TYPES[settings.spacing]}
        has = (key for key in wanted if key not in self._lacks)
        moved = [key for key in has if not same(self.scpi.get(key), wanted[key])]
        changed = ", ".join(moved) or self._read_back(settings.spacing).differences(settings)
        segmented = settings.spacing == "segmented"
        if (
            not changed
            and segmented
            and not np.array_equal(self.traces.block("read_axis"), self._axis)
        ):
            changed = "segments"
        if changed:
            raise InstrumentError(f"the analyser's settings were changed during the run: {changed}")
