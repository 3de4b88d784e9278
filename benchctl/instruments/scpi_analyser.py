"""An analyser that speaks SCPI: a family's procedure, in a driver file's words, over VISA."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from benchctl.errors import InstrumentError
from benchctl.instruments import segments, trace_corrections
from benchctl.instruments.analyser import Analyser, Place, Reading, Stimulus, Wanted
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.family import SELECTED
from benchctl.instruments.link import LinkError, NoReplyError, VisaLink
from benchctl.instruments.scpi import Scpi
from benchctl.instruments.settings import Settings
from benchctl.instruments.waiting import Progress


class ScpiAnalyser(Analyser):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        bench, driver = place.bench, place.driver
        self._link = VisaLink(bench.address or "", bench.backend, bench.timeout)
        self.scpi = Scpi(self._link, driver.commands, bench.timeout)
        self.family = FAMILIES[driver.family](self.scpi, driver, bench, place.clock)
        if len(place.ports) == 4:
            self.family.use_four_ports()
        self.found, self.transcript = self.family.found, self.scpi.transcript
        self.gives_switch_terms = bool(self.family.switch_term or self.scpi.knows("switch_term"))
        self._inherited: Mapping[str, str] | None = None
        self._connected = self._ever_connected = False

    def identify(self) -> str:
        self.scpi.open()
        return self.family.identify()

    def connect(self, expected: str) -> str:
        self._connected = False
        identity = super().connect(expected)
        self._connected = self._ever_connected = True
        self.scpi.write("*CLS")
        return identity

    def inherit(self, found: Mapping[str, str]) -> None:
        self._inherited = found

    def set_up(self, sweep: Stimulus) -> Settings:
        self.family.require_suitable()
        self._remember()
        settings = self.family.configure(sweep, sweep.power_2)
        too_high = self.family.source.above_ceiling(self.found)
        if too_high is not None and not self.bench.heads:
            self.tell(
                f"The source was found at {too_high:g} dBm, and is left at the bench's "
                f"power_ceiling of {self.bench.power_ceiling:g} dBm."
            )
        return settings

    def corrects(self, ports: int) -> bool:
        if not self.family.found_correcting:
            return False
        self.family.prepare(ports == 1, switch_terms=False)
        if not (holds := bool(self.family.switch_correction(on=True))):
            self.tell(f"The data are raw: {self.family.why_uncorrected()}.")
        return holds

    def prepare(self, wanted: Wanted) -> dict[str, Any]:
        self.family.prepare(wanted.ports == 1, wanted.switch_terms)
        return self.family.inspect(self.family.use_correction(wanted.corrected, wanted.in_part))

    def sweep(self, wanted: Wanted, progress: Progress) -> Reading:
        frequency, s, terms = self.family.capture(progress)
        return Reading(frequency, s, None if terms is None else (terms[:, 1, 0], terms[:, 0, 1]))

    def release(self) -> None:
        self.family.release()

    def put_back(self) -> None:
        if self._inherited and not self.found:
            self._remember()
        self.family.restore()

    def close(self) -> None:
        if self._connected:
            self._connected = False
            with suppress(InstrumentError):
                self.scpi.go_to_local()
        self._link.close()

    def explain(self, error: InstrumentError) -> str:
        """A query that the firmware lacks looks like a dead link; only its error queue can tell."""
        if isinstance(error, NoReplyError) and self._ever_connected:
            try:
                self.scpi.open()
                self.scpi.check_errors("that query")
            except LinkError:
                return ""
            except InstrumentError as refusal:
                return f"; {refusal}"
        return ""

    @property
    def changed(self) -> bool:
        return bool(self.found or self.family.traces.added or self._inherited)

    @property
    def still_to_restore(self) -> str:
        found = self.found or self._inherited or {}
        no_commands = (SELECTED, segments.COUNT, trace_corrections.SAVED)
        left = [self.scpi.command(k, value=v) for k, v in found.items() if k not in no_commands]
        raw = trace_corrections.raw(found.get(trace_corrections.SAVED, "{}"))
        left += [f"turn off the correction of '{name}'" for name in raw]
        if (count := found.get(segments.COUNT)) is not None:
            left.append(f"delete all but the first {count.lstrip('+')} segments")
        if self.family.traces.added:
            left.append("delete the traces named benchctl_*")
        return "; ".join(left) or "the selected trace"

    def _remember(self) -> None:
        self.family.remember(self._inherited)
        self._inherited = None
