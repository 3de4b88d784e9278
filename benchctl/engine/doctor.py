"""Finding out whether a bench works, before anything depends on it."""

from dataclasses import dataclass, field, replace

from benchctl.engine.connection import borrow
from benchctl.engine.job import Job
from benchctl.engine.operator import Operator
from benchctl.errors import InstrumentError
from benchctl.instruments.family import OFFER_OF_FOLDER
from benchctl.instruments.settings import UnsuitableError
from benchctl.instruments.trials import Trial, trials_of


@dataclass(frozen=True)
class Examination:
    identity: str
    trials: tuple[Trial, ...]
    problem: str
    """What stopped a whole sweep, or the examination itself; empty if nothing did."""
    transcript: tuple[str, ...]
    verdict: str = field(default="", kw_only=True)
    """If it passed, what that shows."""

    def __repr__(self) -> str:
        state = "passed" if self.passed else "failed"
        return f"<Examination of {self.identity!r}: {len(self.trials)} trials, {state}>"

    @property
    def passed(self) -> bool:
        return not self.problem and all(trial.status != "refused" for trial in self.trials)


def examine(job: Job, operator: Operator) -> Examination:
    """Try each command, then make one short sweep, and leave the analyser as found."""
    with borrow(job, operator) as connection:
        trials = trials_of(connection.analyser, connection.reconnect)
        try:
            connection.reconnect()
            if trials:
                trials.try_each()
            if not (job.by_folder or (trials and trials.refused)):
                connection.configure()
                connection.capture(False, trials.has_switch_terms if trials else True)
            problem = ""
        except InstrumentError as error:
            silent = trials and not (connection.identity or isinstance(error, UnsuitableError))
            problem = f"{error}. {OFFER_OF_FOLDER}" if silent else str(error)
    if not connection.restored:
        problem = problem or "the analyser could not be put back as it was found"
    tried = trials.results() if trials else ()
    accepted = "accepted every command, " if tried else ""
    if any(trial.status == "unavailable" for trial in tried):
        accepted = "accepted every command that is not optional, "
    verdict = f"The analyser {accepted}made a sweep, and is as it was found."
    if job.by_folder:
        verdict = "The folder can be read. To try a file, use 'benchctl capture', and save a sweep."
    elif not connection.has_switch_terms:
        verdict += " It gives no switch terms: calibrate it at its front panel, or by SOLT."
    transcript = tuple(connection.analyser.transcript)
    found = Examination(connection.identity, tried, problem, transcript)
    return replace(found, verdict=verdict) if found.passed else found
