"""Starting or continuing a session at the bench."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

from benchctl.calibration.recording import Recording
from benchctl.engine.conditions import Conditions, still_hot
from benchctl.engine.connection import Connection, borrow
from benchctl.engine.earlier import EarlierCalibration, insist_on, tell_age
from benchctl.engine.job import Job, recorded_job
from benchctl.engine.operator import Operator, WallClock
from benchctl.engine.requests import Amend, Request, granted, require_possible
from benchctl.engine.run import Run
from benchctl.engine.station import real_station
from benchctl.errors import InputError, InstrumentError, SessionError
from benchctl.session.claim import claim, require_unused
from benchctl.session.reader import Session
from benchctl.session.writer import SessionWriter, versions
from benchctl.spec.document import Overrides


def acquire(job: Job, folder: Path, operator: Operator, calibration: Path | None = None) -> None:
    """Run ``job`` into the new session ``folder``, and leave the analyser as it was found.

    The standards of the session ``calibration`` are copied in, instead of being measured.
    """
    earlier = None if calibration is None else EarlierCalibration(job, Session(calibration))
    require_unused(folder)
    for finding in job.findings:
        operator.tell(f"{finding.code}: {finding.message} {finding.advice}")
    with claim(folder), borrow(job, operator) as connection:
        require_unused(folder)  # another run may have had it a moment ago
        if job.heats:
            operator.tell(job.heating)
            connection.conditions.check()
        if earlier:
            insist_on(earlier.session, connection)
        _configure(connection, None)
        instrument = {
            "identity": connection.identity,
            "settings": connection.settings and asdict(connection.settings),
            "found": connection.analyser.found,
        }
        manifest = job.manifest() | {"instrument": instrument}
        writer = SessionWriter.begin(folder, manifest, connection.station.clock.now)
        with _recorded(connection, writer, operator):
            writer.event("started")
            recording = Recording(writer.session, job.sequence)
            if earlier:
                earlier.copy_into(writer)
                tell_age(recording, earlier.step, connection, operator)
            Run(recording, operator).carry_out(connection, writer)


def continue_session(
    folder: Path,
    operator: Operator,
    bench: str | Path | None = None,
    overrides: Overrides = (),
    requests: Sequence[Request] = (),
) -> Path:
    """Measure what a session still lacks, and what ``requests`` add. Return its folder."""
    folder = Session(folder).folder
    with claim(folder):
        session = Session(folder)
        hot = session.set_point is not None and not session.simulated
        try:
            job = recorded_job(session, bench, overrides)
        except InputError as error:
            if hot:
                raise InputError(f"{still_hot(session)}\n{error}") from error
            raise
        if hot:  # first, since the analyser may be off
            with closing(Conditions(job, real_station(job), operator)) as conditions:
                conditions.make_safe(SessionWriter(session, WallClock().now))
        require_possible(session, requests)
        recording = Recording(session, job.sequence)
        run = Run(recording, operator)
        to_remeasure = run.to_remeasure()
        pending = run.first_pending(to_remeasure)
        if pending is None and not requests:
            operator.tell("Everything in this session is already measured. --add measures more.")
            if _left_changed(session) and not job.dry_run:
                _put_back(job, session, operator)
            return folder
        with borrow(job, operator) as connection:
            insist_on(session, connection)
            _configure(connection, _left_changed(session))
            writer = SessionWriter(session, connection.station.clock.now)
            with _recorded(connection, writer, operator):
                writer.event(
                    "resumed",
                    found=connection.analyser.found,
                    bench=job.manifest()["bench"],
                    versions=versions(),
                )
                for reason, keys in to_remeasure.items():
                    run.withdraw(writer, keys, reason)
                at = len(job.sequence.steps) - 1 if pending is None else pending.step
                own = job.sequence.steps[at].shares_standards
                if (step := at if own else job.sequence.calibration_step(at)) is not None:
                    tell_age(recording, step, connection, operator)
                for request in requests:
                    run.grant(request, connection, writer)
                run.carry_out(connection, writer)
    return folder


def amend_session(folder: Path, request: Amend) -> Path:
    """Record a correction, with no instrument. Return the session's folder."""
    folder = Session(folder).folder
    with claim(folder):
        session = Session(folder)
        event = granted(session, request)
        SessionWriter(session, WallClock().now).event(event.pop("event"), **event)
    return folder


def _left_changed(session: Session) -> dict[str, str] | None:
    """The settings that the session's last run found, if it never put them back."""
    last = session.latest("resumed", "restored") or session.manifest["instrument"]
    found: dict[str, str] | None = last.get("found")
    return found


def _put_back(job: Job, session: Session, operator: Operator) -> None:
    """Finish for a run that died after its last capture. The results do not depend on this."""
    try:
        with borrow(job, operator) as connection:
            insist_on(session, connection)
            connection.reconnect()
            connection.analyser.inherit(_left_changed(session) or {})
    except InstrumentError as error:
        operator.tell(f"The run did not put the analyser back, and a new attempt failed: {error}")
    else:
        if connection.restored:
            SessionWriter(session, connection.station.clock.now).event("restored")


def _configure(connection: Connection, found_earlier: dict[str, str] | None) -> None:
    job = connection.job
    captures = job.sequence.captures()
    connection.one_port = all(map(job.one_port, captures))
    connection.analyser.inherit(found_earlier or {})
    connection.configure()
    connection.rehearse(captures)
    connection.release()


@contextmanager
def _recorded(connection: Connection, writer: SessionWriter, operator: Operator) -> Iterator[None]:
    """Leave a record of how the block ended, and say how to go on if it ended badly."""
    advice = f"What was measured is safe; continue with: benchctl resume {_quoted(writer.folder)}"
    connection.on_retry = lambda reason: writer.event("retry", reason=reason)
    ending: dict[str, str] = {"kind": "finished"}
    try:
        yield
    except (InstrumentError, SessionError) as error:
        ending = {"kind": "failed", "reason": str(error)}
        raise type(error)(f"{error}\n{advice}") from error
    except BaseException:
        ending = {"kind": "stopped"}
        operator.tell(advice)
        raise
    finally:
        connection.on_retry = lambda reason: None
        connection.hand_back()
        # On a full disk these cannot be written, and nothing that was measured depends on them.
        with suppress(SessionError):
            writer.event(**ending)
            if connection.restored:
                writer.event("restored")
            writer.log(connection.analyser.transcript)


def _quoted(folder: Path) -> str:
    return f'"{folder}"' if " " in str(folder) else str(folder)
