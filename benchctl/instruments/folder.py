"""Any analyser that can save a file: the operator saves each sweep into a folder."""

import hashlib
from pathlib import Path
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Real, is_measured
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, same_grid
from benchctl.files.reading import load
from benchctl.inputs import require_allowed
from benchctl.instruments.analyser import Analyser, Place, QuestionError, Reading, Stimulus, Wanted
from benchctl.instruments.inbox import Inbox
from benchctl.instruments.settings import UnsuitableError, grid_text
from benchctl.instruments.waiting import Progress
from benchctl.spec.plan import capture_name
from benchctl.units import show_duration

_POLL = 0.05
_QUIET_IF_WHOLE = 0.5
"""Seconds without a change, for a file that has every point and ends with a whole line."""
_QUIET_IF_UNSURE = 3.0
"""The same for any other, whose writer may only have paused."""
_QUIET_IF_BEGUN = 20.0
"""And for a first file that holds just the start of the sequence's sweep."""
_AGAIN = "Save the sweep again, or stop."
_SWITCH_TERMS = (
    "SWITCH TERMS: leave the thru connected. Save the forward term (a2/b2, while port 1 drives), "
    "or one two-port file with the forward term as S21 and the reverse as S12.",
    "SWITCH TERMS: now save the reverse term (a1/b1, while port 2 drives).",
)


class Folder(Analyser):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.gives_switch_terms = bool(self.bench.switch_terms)
        self.path = Path(self.bench.address or "")
        self._inbox = Inbox(self.path)
        self._planned: Real | None = None
        self._due: str | None = None
        """The capture for which files are now taken."""
        self._parts: list[tuple[Measurement, dict[str, Any]]] = []
        """What it has so far: the sweep and then any switch terms, each with its file."""

    def identify(self) -> str:
        require_allowed(self.path)
        if not self.path.is_dir():
            raise UnsuitableError(
                f"there is no folder {self.path}; the bench's 'address' must be the folder where "
                "the analyser saves its sweeps"
            )
        self._inbox.open()
        return "an analyser that saves files"

    def set_up(self, sweep: Stimulus) -> None:
        self._planned = sweep.frequencies()
        if self.bench.power_ceiling is not None:
            self.tell("benchctl cannot set this analyser, so keep to the power_ceiling yourself.")

    def put_back(self) -> None:
        """Nothing was changed."""

    def prompt(self, key: str, instruction: str | None) -> str:
        if key != self._due:
            self._due, self._parts = key, []
            for path in self._inbox.pass_over():
                name = capture_name(key) or key
                self.tell(
                    f"'{path.name}' was saved before the prompt for {name}, so it is not used."
                )
        near = self.path.is_relative_to(Path.cwd()) and self.path != Path.cwd()
        place = f"the folder '{self.path.relative_to(Path.cwd()) if near else self.path}'"
        if instruction:
            return f"{instruction} Then save a sweep in {place}."
        return f"Save a new sweep in {place}."

    def sweep(self, wanted: Wanted, progress: Progress) -> Reading:
        parts = self._parts
        grid = parts[0][0].frequency if parts else wanted.frequency
        parts.append(self._next_file(None if parts else wanted, grid, progress))
        (data, _), *rest = parts
        terms = [trace for one, _ in rest for trace in _switch_terms(one)]
        if wanted.switch_terms and len(terms) < 2:
            raise QuestionError(_SWITCH_TERMS[len(terms)])
        self._due, self._parts = None, []
        if wanted.frequency is None and not self._as_planned(data.frequency):
            self.tell(f"The sweep is that of the first file: {grid_text(data.frequency)}.")
        files = [file for _, file in parts]
        self.transcript += [f"# took {file['name']}" for file in files]
        both = (terms[0], terms[-1]) if terms else None
        state = {"files": files, "numbers": hashlib.sha256(data.s.tobytes()).hexdigest()}
        return Reading(data.frequency, _matrices(data, wanted), both, state)

    def _next_file(
        self, wanted: Wanted | None, grid: Real | None, progress: Progress
    ) -> tuple[Measurement, dict[str, Any]]:
        """The one new file, once it is whole. With no ``wanted``, it holds switch terms."""
        began = changed = self.clock.now()
        seen, quiet = None, _QUIET_IF_WHOLE
        while True:
            progress(0.5 if seen else 0.0)
            new, now = self._inbox.new(), self.clock.now()
            if new != seen:
                seen, changed, quiet = new, now, _QUIET_IF_WHOLE
            if not new and now - began > self.bench.timeout:
                raise UnsuitableError(
                    f"no new file came to {self.path} in {show_duration(self.bench.timeout)}, "
                    "which is the bench's 'timeout'"
                )
            if new and now - changed >= quiet:
                try:
                    data = self._checked(list(new), wanted, grid)
                except InputError as error:
                    if now - changed >= (quiet := _QUIET_IF_UNSURE):
                        self._inbox.refuse(new)
                        raise QuestionError(f"{str(error).rstrip('.')}. {_AGAIN}") from error
                else:
                    quiet = self._quiet_time(data, grid)
                    if now - changed >= quiet and self._inbox.new() == new:
                        progress(1.0)
                        return data, self._inbox.take(Path(data.source))
            self.clock.sleep(_POLL)

    def _checked(self, paths: list[Path], wanted: Wanted | None, grid: Real | None) -> Measurement:
        if path := next(filter(self._inbox.grew, paths), None):
            raise InputError(
                f"'{path.name}' went on growing after it was recorded, so that capture is cut "
                "short and must be measured again"
            )
        if len(paths) > 1:
            raise InputError(
                f"There are {len(paths)} new files, and only one can be this sweep: "
                f"{', '.join(path.name for path in paths)}. If one is right, move the others away"
            )
        data = load(paths[0], Hints(any_trace=wanted is None))
        if wanted and data.s.shape[1] > 1 and (data.s.shape[1] > 2 or self.ports != (1, 2)):
            data = data.between(self.ports[: max(wanted.ports, 2)])
        above_dc = data.frequency > 0
        if above_dc.sum() < 2:
            raise InputError(f"{data.source} holds no sweep")
        data = Measurement(
            str(paths[0]),
            data.frequency[above_dc],
            data.s[above_dc],
            receivers=data.receivers,
            sources=data.sources,
        )
        if grid is not None and not same_grid(grid, data.frequency):
            raise InputError(
                f"{data.source} has {grid_text(data.frequency)}, but the first file had "
                f"{grid_text(grid)}. Set the analyser to that"
            )
        if wanted:
            _matrices(data, wanted)
        else:
            _switch_terms(data)
        return data

    def _quiet_time(self, data: Measurement, grid: Real | None) -> float:
        """For how long a file that can be read must stay as it is."""
        if grid is None and not self._as_planned(data.frequency):
            planned, points = self._planned, len(data.frequency)
            only_begun = planned is not None and same_grid(planned[:points], data.frequency)
            return _QUIET_IF_BEGUN if only_begun else _QUIET_IF_UNSURE
        ending = Path(data.source).read_bytes().rstrip(b"\0")[-1:]
        return _QUIET_IF_WHOLE if ending in (b"\n", b"\r") else _QUIET_IF_UNSURE

    def _as_planned(self, frequency: Real) -> bool:
        return self._planned is not None and same_grid(self._planned, frequency)


def _matrices(data: Measurement, wanted: Wanted) -> Complex:
    """Raise if the file does not hold what the capture needs."""
    measured, size = is_measured(data.s), data.s.shape[1]
    if size == 1 and data.receivers != data.sources and wanted.corrected and wanted.ports == 2:
        s = np.zeros((len(data.s), 2, 2), dtype=complex)
        s[:, data.receivers[0] - 1, data.sources[0] - 1] = data.s[:, 0, 0]
        return s
    if not measured.any():
        raise InputError(f"{data.source} is all zeros")
    if wanted.ports == 1:
        if not measured[0, 0] or (size == 1 and data.receivers != data.sources):
            raise InputError(f"{data.source} does not hold S11, which this capture needs")
        return data.s[:, :1, :1]
    if size < wanted.ports or measured.sum() == measured[0, 0]:
        raise InputError(
            f"{data.source} holds too few S-parameters; this capture needs {wanted.ports} ports"
        )
    if not (wanted.corrected or wanted.in_part):
        data.require_every_parameter("a calibration in software")
    return data.s


def _switch_terms(data: Measurement) -> list[Complex]:
    terms = [data.s[:, 0, 0]] if data.s.shape[1] == 1 else [data.s[:, 1, 0], data.s[:, 0, 1]]
    if data.s.shape[1] > 2 or np.median(np.abs(terms)) >= 1:
        raise InputError(f"{data.source} holds no switch terms, which are well below 1")
    return terms
