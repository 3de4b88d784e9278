"""Carrying out a sequence's tasks, one after another, into a session."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from benchctl.arrays import Real
from benchctl.calibration.recording import Recording
from benchctl.engine.connection import Connection
from benchctl.engine.narrowing import narrowed
from benchctl.engine.operator import Answer, Operator
from benchctl.engine.requests import Amend, Check, Request, granted
from benchctl.engine.showing import show_result
from benchctl.errors import InputError, SessionError, StoppedError
from benchctl.replay.analyser_state import saved_twice
from benchctl.replay.recorded import recorded_sequence
from benchctl.replay.verification import verification
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.session.writer import SessionWriter
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.plan import MOVE_BACK, Capture, Message, Pause, Task, capture_key, capture_name
from benchctl.units import show_duration

_PAUSE_STEPS = 100


class Run:
    """The session itself says which tasks are done, so a fresh run and a resumed one are alike."""

    def __init__(self, recording: Recording, operator: Operator) -> None:
        self._recording, self._session, self._operator = recording, recording.session, operator
        self._tasks = recording.sequence.tasks()
        self._antenna_out = False
        """True while port 2's antenna may be away from its measuring position."""
        self._shown_findings: dict[str, list[Finding]] = {}
        """The findings that the operator has seen, by the capture that gave rise to them."""
        self._again: dict[str, list[str]] = {}
        """Captures that count until one of their sample's is made again: each with all of those."""
        self._verify_now = False
        """True if the last task, a verification, is wanted before its turn."""

    def to_remeasure(self) -> dict[str, list[str]]:
        """The captures that should be measured again, by the reason why."""
        to_remeasure: dict[str, list[str]] = {}
        for key in filter(self._session.has, self._keys(self._tasks)):
            try:
                self._session.files(key)
            except SessionError:
                to_remeasure[f"'{capture_name(key)}' is missing or does not match its checksum"] = [
                    key
                ]
        damaged = {key for keys in to_remeasure.values() for key in keys}
        for step in range(len(self._recording.sequence.steps)):
            keys = [capture_key(step, one.name) for one in self._recording.planned(step)]
            if damaged.isdisjoint(keys) and (wrong := self._wrong_standard(step)):
                cause = wrong.message.rstrip(".")
                to_remeasure[f"the standards of step {step + 1} were wrong ({cause})"] = keys
        return to_remeasure

    def first_pending(self, to_remeasure: dict[str, list[str]]) -> Task | None:
        again = {key for keys in to_remeasure.values() for key in keys}
        for index, task in enumerate(self._tasks):
            if not self._done(index) or not again.isdisjoint(self._keys([task])):
                return task
        return None

    def withdraw(self, writer: SessionWriter, keys: list[str], reason: str = "") -> None:
        if reason:
            self._operator.tell(f"To be measured again, because {reason}.")
        writer.event("redo", keys=keys, reason=reason or "the operator asked")
        for key in keys:
            self._recording.forget(key)
            self._shown_findings.pop(key, None)
            self._again.pop(key, None)

    def grant(self, request: Request, connection: Connection, writer: SessionWriter) -> None:
        """Record what the operator asks for, and plan for it."""
        event = granted(self._session, request)
        if (kind := event.pop("event")) == "redo":
            self._again |= dict.fromkeys(event["keys"], event["keys"])
            return
        writer.event(kind, **event)
        before, sequence = self._recording.sequence, recorded_sequence(self._session)
        self._recording, self._tasks = Recording(self._session, sequence), sequence.tasks()
        connection.job = replace(connection.job, sequence=sequence)
        self._tell_simulator(connection)
        if isinstance(request, Check):
            self._verify_now = True
        elif isinstance(request, Amend):
            self._show_again({k for k, v in sequence.samples.items() if v != before.samples[k]})

    def carry_out(self, connection: Connection, writer: SessionWriter) -> None:
        with connection.conditions.ending_at_rest(writer):
            self._go_through(connection, writer)

    def _go_through(self, connection: Connection, writer: SessionWriter) -> None:
        index = 0
        last: Task | None = None
        """The task at which the operator last connected something."""
        in_place = False
        """True while what the operator connected is what the next task needs."""
        review = False
        """True once the operator has asked for something, and so may want more at the end."""
        self._tell_simulator(connection)
        self._find_antenna(connection)
        while index < len(self._tasks) or last is not None or review:
            if out_of_turn := self._verify_now:
                index, self._verify_now = len(self._tasks) - 1, False
            if index < len(self._tasks) and self._done(index):
                index, in_place = index + 1, False
                continue
            task = self._tasks[index] if index < len(self._tasks) else None
            instruction = None if task is None else self._instruction(task, in_place)
            self._antenna_out |= task is not None and task.antenna != 0  # even if not confirmed
            if task is None or instruction or task.celsius is None:
                connection.conditions.rest(writer)
            answer = self._ask(task, self._prompt(task, instruction, connection), last)
            if not isinstance(answer, Answer):
                self._grant_or_refuse(answer, connection, writer)
                index, in_place, review = 0, False, True
                continue
            if answer is Answer.CONTINUE:
                if task is None:
                    return
                self._place_antenna(task, connection, writer)
                if isinstance(task.action, Capture):
                    last, in_place = task if instruction else last, True
                    self._capture(task, bool(instruction), connection, writer)
                    answer = self._check_capture(task, writer)
                    show_result(self._recording, task.step, task.action, self._operator)
                else:
                    self._wait_and_pass(index, connection, writer)
                index += 1
            if answer is Answer.STOP:
                raise StoppedError(f"stopped; what was measured is kept in {writer.folder}")
            if answer is not Answer.CONTINUE and last is not None:
                self._rewind(writer, last, answer is Answer.ALL)
                index, last, in_place = 0, None, False
            elif out_of_turn:
                index, in_place = 0, False

    def _grant_or_refuse(
        self, request: Request, connection: Connection, writer: SessionWriter
    ) -> None:
        try:
            self.grant(request, connection, writer)
        except SessionError:
            raise
        except InputError as error:
            self._operator.tell(f"That cannot be done: {error}")

    def _tell_simulator(self, connection: Connection) -> None:
        """An amendment corrects what is said of a sample. It does not change the sample."""
        if self._session.simulated and self._session.latest("added", "amended"):
            connection.station.planned(recorded_sequence(self._session, as_recorded=True))

    def _show_again(self, samples: set[str]) -> None:
        latest = {}
        for index, step in enumerate(self._recording.sequence.steps):
            for capture in self._recording.planned(index):
                made = self._session.has(capture_key(index, capture.name))
                if made and (sample := step.sample_of(capture)) in samples:
                    latest[index, capture.name if capture.hold else sample] = capture
        for (index, _), capture in latest.items():
            show_result(self._recording, index, capture, self._operator)

    def _rewind(self, writer: SessionWriter, last: Task, whole_step: bool) -> None:
        """Withdraw what was connected at the task ``last``, or its whole step."""
        tasks = [task for task in self._tasks if task.step == last.step]
        keys = self._keys(tasks) if whole_step else self._same_connection(tasks, last)
        if last.capture.hold:  # one key must not cost hours
            self._again |= dict.fromkeys(keys, keys)
        else:
            self.withdraw(writer, keys)

    def _done(self, index: int) -> bool:
        task = self._tasks[index]
        if isinstance(task.action, Capture):
            return self._session.has(task.key) and task.key not in self._again
        return self._is_over(index) and not (task.action == MOVE_BACK and self._antenna_out)

    def _is_over(self, index: int) -> bool:
        """True of a prompt or a wait that was passed, and that no redo has made due again.

        It is due again if a capture before it was withdrawn, unless the next one is already made.
        """
        passed = withdrawn = False
        earlier = set(self._keys(self._tasks[:index]))
        step = self._tasks[index].step
        # A sample that joins an earlier step moves the tasks after it, but not their steps.
        alone = sum(task.step == step for task in self._tasks) == 1
        key, place = ("step", step) if alone else ("task", index)
        for event in self._session.events:
            if event["event"] == "passed" and event.get(key) == place:
                passed, withdrawn = True, False
            elif event["event"] == "redo" and not earlier.isdisjoint(event["keys"]):
                withdrawn = True
        if passed and withdrawn:
            return any(map(self._session.has, self._keys(self._tasks[index:])[:1]))
        return passed

    def _find_antenna(self, connection: Connection) -> None:
        """Anything may have happened since an earlier run, so the operator is asked again."""
        if self._session.latest("resumed"):
            self._antenna_out = any(task.antenna for task in self._tasks)
        if moved := self._session.latest("moved"):
            connection.station.moved(float(moved.get("antenna_m", 0.0)))

    def _place_antenna(self, task: Task, connection: Connection, writer: SessionWriter) -> None:
        """Record the move that the operator has just confirmed, if there was one."""
        if self._antenna_out and (isinstance(task.action, Capture) or task.action == MOVE_BACK):
            writer.event("moved", antenna_m=task.antenna)
            connection.station.moved(task.antenna)
            self._antenna_out = task.antenna != 0

    def _keys(self, tasks: Iterable[Task]) -> list[str]:
        return [task.key for task in tasks if isinstance(task.action, Capture)]

    def _same_connection(self, tasks: list[Task], first: Task) -> list[str]:
        """The captures from ``first`` on that needed nothing else to be connected."""
        captures = [task for task in tasks if isinstance(task.action, Capture)]
        keys = [first.key]
        for task in captures[self._keys(captures).index(first.key) + 1 :]:
            if task.capture.instruction or not self._session.has(task.key):
                break
            keys.append(task.key)
        return keys

    def _instruction(self, task: Task, in_place: bool) -> str | None:
        if not isinstance(task.action, Capture):
            return task.action.text if isinstance(task.action, Message) else None
        capture = task.action
        connect = capture if in_place else self._recording.connection(task.step, capture.name)
        if self._antenna_out and not capture.antenna:
            return f"{MOVE_BACK.text} {connect.instruction or ''}".strip()
        return connect.instruction

    def _prompt(self, task: Task | None, text: str | None, connection: Connection) -> str | None:
        """With what the analyser needs of the operator, such as to save the sweep."""
        if task is None or not isinstance(task.action, Capture) or task.action.hold:
            return text  # a sweep of a series is asked for when it is due
        return connection.analyser.prompt(task.key, text)

    def _ask(
        self, task: Task | None, instruction: str | None, last: Task | None
    ) -> Answer | Request:
        redo = None if last is None else last.capture.name
        if task is None:
            answer = self._operator.review(redo or "")
        else:
            answer = self._operator.ask(instruction, redo) if instruction else Answer.CONTINUE
        if answer in (Answer.REDO, Answer.ALL):
            return Answer.REDO if redo else Answer.CONTINUE
        return answer

    def _capture(
        self, task: Task, newly_connected: bool, connection: Connection, writer: SessionWriter
    ) -> None:
        capture = task.capture
        if newly_connected:
            connection.station.connected(capture.device)
        read = connection.conditions.reach(capture.hold, writer) if capture.hold else {}
        if capture.hold and (request := connection.analyser.prompt(task.key, None)):
            self._operator.tell(request)
        if capture.narrow:
            data = narrowed(connection, capture.narrow, partial(connection.record, task, None))
        else:
            data = connection.record(task, self._frequency(task))
        try:
            read |= connection.conditions.after_sweep()
        finally:  # the sweep is kept even if the sensor is lost
            if replaced := self._again.get(task.key):
                self.withdraw(writer, replaced)
            writer.capture(
                task.key, data, task.corrected, **({"temperature": read} if read else {})
            )
        writer.log(connection.analyser.transcript)

    def _frequency(self, task: Task) -> Real | None:
        """That of the first capture that counts, unless ``task`` is to replace it."""
        for other in self._tasks:
            wide = isinstance(other.action, Capture) and not other.action.narrow
            if wide and other is not task and self._session.has(other.key):
                return self._recording.raw(other.step, other.capture.name).frequency
        return None

    def _wait_and_pass(self, index: int, connection: Connection, writer: SessionWriter) -> None:
        action = self._tasks[index].action
        if isinstance(action, Pause):
            with self._operator.progress(f"waiting {show_duration(action.seconds)}") as progress:
                for step in range(_PAUSE_STEPS):
                    connection.station.clock.sleep(action.seconds / _PAUSE_STEPS)
                    progress((step + 1) / _PAUSE_STEPS)
        writer.event("passed", task=index, step=self._tasks[index].step)

    def _check_capture(self, task: Task, writer: SessionWriter) -> Answer:
        """Check a standard that has just been captured, and ask about anything new."""
        step = self._recording.sequence.steps[task.step]
        keys = self._keys(one for one in self._tasks if one.step == task.step)
        known = {one for key in keys for one in self._shown_findings.get(key, ())}
        twice = saved_twice(self._session).get(task.key)
        found = self._findings(task.step) + ([twice] if twice else [])
        findings = [one for one in found if one not in known]
        if not findings:
            return Answer.CONTINUE
        self._shown_findings[task.key] = findings
        answer = self._operator.doubt(findings, task.capture.name, isinstance(step, Calibrate))
        for finding in findings:
            accepted = answer is Answer.CONTINUE
            writer.event("finding", key=task.key, accepted=accepted, **finding.as_json())
        if answer is None and any(one.code == Code.WRONG_STANDARD for one in findings):
            self._operator.tell("Going on; 'benchctl resume' will measure the standards again.")
        return answer or Answer.CONTINUE

    def _findings(self, step: int) -> list[Finding]:
        try:
            if self._recording.sequence.steps[step].kind == "verify":
                return list(verification(self._recording, step).findings)
            return self._recording.doubts(step)
        except SessionError:
            raise
        except InputError as error:  # what the analysis cannot use is no reason to stop recording
            self._operator.tell(f"This could not be checked: {error}")
            return []

    def _wrong_standard(self, step: int) -> Finding | None:
        """A wrong standard that no person chose to keep, as when the run was unattended.

        Stored sessions know a kept one by its message, so those messages must not be reworded.
        """
        wrong = [one for one in self._recording.doubts(step) if one.code == Code.WRONG_STANDARD]
        accepted = wrong and {e.get("message") for e in self._session.events if e.get("accepted")}
        return next((one for one in wrong if one.message not in accepted), None)
