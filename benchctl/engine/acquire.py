"""Carrying out a job's tasks, one after another, into a session."""

from dataclasses import asdict
from pathlib import Path

from benchctl.engine.connection import Connection, connect
from benchctl.engine.job import Job
from benchctl.engine.operator import Answer, Operator
from benchctl.engine.station import Station
from benchctl.errors import StoppedError
from benchctl.session.writer import SessionWriter, require_unused
from benchctl.spec.plan import Capture, Message, Pause, Task
from benchctl.units import show_duration

_PAUSE_STEPS = 100


def acquire(job: Job, folder: Path, operator: Operator) -> None:
    """Run ``job`` into the new session ``folder``, and leave the analyser as it was found."""
    require_unused(folder)
    with connect(job, operator) as connection:
        tasks = job.sequence.tasks()
        if any(task.corrected for task in tasks):
            connection.use_correction(True)  # better to learn now that there is none
        writer = SessionWriter(folder, connection.station.clock.now)
        assert connection.settings is not None
        instrument = {"identity": connection.identity, "settings": asdict(connection.settings)}
        writer.begin(job.manifest() | {"instrument": instrument})
        _Run(connection, connection.station, writer, operator).carry_out(tasks)


class _Run:
    def __init__(
        self, analyser: Connection, place: Station, writer: SessionWriter, operator: Operator
    ) -> None:
        self._analyser, self._place, self._writer, self._operator = (
            analyser,
            place,
            writer,
            operator,
        )

    def carry_out(self, tasks: list[Task]) -> None:
        index = 0
        last: int | None = None
        """The task at which the operator last connected something."""
        while index < len(tasks) or last is not None:
            action = tasks[index].action if index < len(tasks) else None
            answer = self._ask(action, None if last is None else _name(tasks[last]))
            if answer is Answer.STOP:
                self._writer.event("stopped")
                raise StoppedError(f"stopped; what was measured is kept in {self._writer.folder}")
            if answer is Answer.REDO and last is not None:
                self._writer.event("redo", key=tasks[last].key)
                index, last = last, None
                continue
            if action is None:
                break
            if isinstance(action, Capture):
                last = index if action.instruction else last
                self._capture(tasks[index], action)
            elif isinstance(action, Pause):
                self._pause(action.seconds)
            index += 1
        self._writer.event("finished")

    def _ask(self, action: Capture | Message | Pause | None, redo: str | None) -> Answer:
        if action is None:
            return self._operator.review(redo or "")
        if isinstance(action, Message):
            return self._operator.ask(action.text, redo)
        if isinstance(action, Capture) and action.instruction:
            return self._operator.ask(action.instruction, redo)
        return Answer.CONTINUE

    def _capture(self, task: Task, capture: Capture) -> None:
        if capture.instruction:
            self._place.connected(capture.device)
        with self._operator.progress(capture.name) as progress:
            data = self._analyser.capture(task.corrected, capture.switch_terms, progress)
        self._writer.capture(task.key, data.frequency, data.s, data.switch_terms, task.corrected)
        self._writer.log(self._analyser.scpi.transcript)
        self._analyser.scpi.transcript.clear()

    def _pause(self, seconds: float) -> None:
        with self._operator.progress(f"waiting {show_duration(seconds)}") as progress:
            for step in range(_PAUSE_STEPS):
                self._place.clock.sleep(seconds / _PAUSE_STEPS)
                progress((step + 1) / _PAUSE_STEPS)
        self._writer.event("waited", seconds=seconds)


def _name(task: Task) -> str:
    return task.key.partition("/")[2]
