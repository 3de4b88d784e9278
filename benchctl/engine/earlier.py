"""Building on what an earlier run measured, which is sound only on the same bench and sweep."""

import math
from dataclasses import MISSING, fields

from benchctl.calibration.fixture import guide_of
from benchctl.calibration.recording import Recording
from benchctl.engine.connection import Connection
from benchctl.engine.job import Job, wiring_differences
from benchctl.engine.operator import Operator
from benchctl.errors import InputError, SessionError
from benchctl.instruments.settings import Settings
from benchctl.replay.recorded import recorded_sequence
from benchctl.results.codes import Code
from benchctl.session.reader import Session
from benchctl.session.writer import SessionWriter
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.plan import capture_key
from benchctl.spec.sequence import Sequence
from benchctl.units import show_duration


def insist_on(session: Session, connection: Connection) -> None:
    """Have ``connection`` accept only the instrument and settings that ``session`` had."""
    instrument = session.manifest["instrument"]
    try:
        connection.identity = str(instrument["identity"])
        if (recorded := instrument["settings"]) is not None:
            names = (f.name for f in fields(Settings) if f.name in recorded or f.default is MISSING)
            connection.settings = Settings(**{name: recorded[name] for name in names})
    except (KeyError, TypeError) as error:
        raise SessionError(f"{session.folder} does not record the analyser's {error}") from error
    if session.simulated:
        connection.station.clock.sleep(session.duration)  # its clock ran ahead of the wall's


def tell_age(recording: Recording, step: int, connection: Connection, operator: Operator) -> None:
    if times := recording.times(step):
        age = show_duration(max(connection.station.clock.now() - min(times), 0))
        operator.tell(
            f"The calibration's age is {age}. It is valid only if the cables have not been moved "
            "and the temperature is the same."
        )


class EarlierCalibration:
    """The standards in ``session`` that can stand in for the first calibration of ``job``."""

    def __init__(self, job: Job, session: Session) -> None:
        self.session, earlier = session, recorded_sequence(session)
        if not (ours := _in_software(job.sequence)):
            raise InputError("the sequence has no calibration in software, so none can be reused")
        self.step, spec = ours[0]
        recording = Recording(session, earlier)
        same = [at for at, one in _in_software(earlier) if one == spec]
        whole = [at for at in same if not recording.missing(at)]
        problems = _differences(job, session, earlier)
        if not same:
            problems.append(f"it has no '{spec.method}' calibration with the same standards")
        elif not whole:
            problems.append("its calibration was never finished")
        else:  # this also reads each standard, so a damaged one is found before the analyser is
            doubts = recording.doubts(whole[-1])
            problems += [
                one.message.rstrip(".") for one in doubts if one.code == Code.WRONG_STANDARD
            ]
        if problems:
            raise InputError(
                f"the calibration in {session.folder} cannot be reused: {'; '.join(problems)}"
            )
        self.keys = {
            capture_key(self.step, one.name): capture_key(whole[-1], one.name)
            for one in recording.planned(whole[-1])
        }
        """Each standard's key in the new session, and its key in the earlier one."""

    def copy_into(self, writer: SessionWriter) -> None:
        for key, earlier_key in self.keys.items():
            writer.adopt(key, self.session, earlier_key)


def _in_software(sequence: Sequence) -> list[tuple[int, Calibrate]]:
    steps = enumerate(sequence.steps)
    return [
        (at, step) for at, step in steps if isinstance(step, Calibrate) and not step.on_analyser
    ]


def _differences(job: Job, session: Session, earlier: Sequence) -> list[str]:
    sequence, problems = job.sequence, []
    if session.simulated != job.dry_run:
        problems.append(f"it is {'' if session.simulated else 'not '}simulated, unlike this run")
    elif job.dry_run and sequence.simulate.seed != earlier.simulate.seed:
        problems.append("simulate.seed differs, so the simulated bench is another")
    if (model := session.manifest.get("driver", {}).get("model")) != job.driver.model:
        problems.append(f"it was made on the {model}, not the {job.driver.model}")
    if wiring := wiring_differences(job.bench, session):
        problems.append(wiring)
    now, then = (one.sweep.model_dump(mode="json") for one in (sequence, earlier))
    problems += [
        f"sweep.{key} was {then[key] or 'not set'}, and is {now[key] or 'not set'}"
        for key in now
        if now[key] != then[key]
    ]
    if sequence.fixture and earlier.fixture:
        cutoffs = (guide_of(fixture).cutoff for fixture in (sequence.fixture, earlier.fixture))
        if not math.isclose(*cutoffs, rel_tol=0.01):
            problems.append(f"it was made in {earlier.fixture.label}, not {sequence.fixture.label}")
    return problems
