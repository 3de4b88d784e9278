"""Running a sequence."""

import itertools
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

from benchctl.api.arguments import Keys, settings
from benchctl.api.exported import exported
from benchctl.api.interactive.editing import with_listed
from benchctl.api.sessions import replay
from benchctl.engine.acquire import acquire, amend_session, continue_session
from benchctl.engine.job import Job, prepare
from benchctl.engine.operator import Operator
from benchctl.engine.requests import Add, Again, Amend, Check, Request
from benchctl.errors import InputError, SessionError
from benchctl.report.folder import save
from benchctl.results.result import Outcome
from benchctl.session import layout
from benchctl.spec.about import About
from benchctl.spec.document import Overrides, as_pairs
from benchctl.text import file_stem


@exported
def check(sequence: str | Path, bench: str | Path | None = None, overrides: Overrides = ()) -> Job:
    """Check a sequence, and that a bench can run it, without touching an instrument.

    Parameters
    ----------
    sequence
        A sequence file, or a shipped name.
    bench
        A bench file, or a shipped name.
    overrides
        Keys to change: ``{"sweep.points": 101}``, or ``["sweep.points=101"]``.

    Returns
    -------
    The sequence and the bench, as they were understood.

    Examples
    --------
    >>> benchctl.check("trl-wr90", "e8364c").sequence.sweep.points
    421
    """
    return prepare(sequence, bench, dry_run=False, overrides=overrides)


@exported
def run(
    sequence: str | Path,
    bench: str | Path | None = None,
    *,
    dry_run: bool = False,
    overrides: Overrides = (),
    out: str | Path | None = None,
    operator: Operator | None = None,
    calibration: str | Path | None = None,
    samples: str | Path | None = None,
    about: Keys | None = None,
) -> Outcome:
    """Run a sequence into a new session, then analyse it and write its report.

    Parameters
    ----------
    sequence
        A sequence file, or a shipped name.
    bench
        A bench file, or a shipped name.
    dry_run
        Use a simulated analyser (VNA) on loopback, and never the bench's address.
    overrides
        Keys to change: ``{"sweep.points": 101}``, or ``["sweep.points=101"]``.
    out
        The new session's folder; by default one under ``sessions``.
    operator
        Who is prompted and told. By default every answer is "continue".
    calibration
        An earlier session whose standards are copied in, instead of being measured.
    samples
        A CSV file or a workbook of samples, which take the place of the sequence's.
    about
        For the report's first page, as for ``save``. The session records it.

    Returns
    -------
    The results, and the folder of the ``session``.

    Examples
    --------
    >>> outcome = benchctl.run("trl-wr90", dry_run=True, overrides={"sweep.points": 41}, out="s")
    >>> outcome.simulated, "abs" in outcome
    (True, True)
    """
    if samples is not None:
        overrides = with_listed(sequence, Path(samples), overrides)
    if about:
        given = {f"about.{key}": text for key, text in settings(About, **about).given.items()}
        overrides = dict(as_pairs(overrides)) | given
    job = prepare(sequence, bench, dry_run, overrides)
    folder = new_folder(job.sequence.name) if out is None else Path(out)
    acquire(job, folder, operator or Operator(), None if calibration is None else Path(calibration))
    with (operator if isinstance(operator, Operator) else Operator()).analysing():
        return conclude(folder)


@exported
def resume(
    session: str | Path,
    bench: str | Path | None = None,
    *,
    overrides: Overrides = (),
    operator: Operator | None = None,
    add: str | Iterable[str] = (),
    redo: str | Iterable[str] = (),
    verify: bool = False,
) -> Outcome:
    """Continue a session from its last good capture, then analyse it and write its report.

    Parameters
    ----------
    session
        The session's folder.
    bench, overrides
        Where its analyser is now: a bench, or keys such as ``bench.address``.
    operator
        Who is prompted and told. By default every answer is "continue".
    add
        New samples to measure. ``overrides`` such as ``samples.NAME.thickness`` describe them.
    redo
        Samples to measure again. Their earlier captures stay in the session.
    verify
        First measure a standard again, to see whether the bench has drifted.

    Returns
    -------
    The results of the whole session.

    Examples
    --------
    >>> benchctl.resume("this-morning").passed
    True
    """
    rest = dict(as_pairs(overrides))
    requests: list[Request] = [Check()] if verify else []
    requests += map(Again, [redo] if isinstance(redo, str) else redo)
    for name in [add] if isinstance(add, str) else add:
        keys = (_taken(rest, f"{part}.{name}.") for part in ("samples", "simulate.samples"))
        requests.append(Add(name, *keys))
    return conclude(continue_session(Path(session), operator or Operator(), bench, rest, requests))


def _taken(pairs: dict[str, Any], prefix: str) -> dict[str, Any]:
    return {k.removeprefix(prefix): pairs.pop(k) for k in list(pairs) if k.startswith(prefix)}


@exported
def amend(session: str | Path, overrides: Overrides = (), reason: str = "") -> Outcome:
    """Record a correction in a session, then analyse it and write its report again.

    Parameters
    ----------
    session
        The session's folder.
    overrides
        The keys to correct, as for ``replay``. Every later replay uses them.
    reason
        Why, for the report.

    Returns
    -------
    The results, as they are now.

    Examples
    --------
    >>> outcome = benchctl.amend("my-session", {"samples.abs.thickness": "9.62 mm"}, "a misreading")
    >>> [finding.code for finding in outcome.findings]
    ['amended']
    """
    return conclude(amend_session(Path(session), Amend(dict(as_pairs(overrides)), reason)))


def conclude(folder: Path) -> Outcome:
    """Analyse a session that has just been recorded, and save the results in it."""
    try:
        outcome = replay(folder)
        save(outcome, folder / layout.RESULTS)
    except SessionError:
        raise
    except InputError as error:
        raise InputError(
            f"{error}\nThe measurements are safe in {folder}; 'benchctl replay' tries again."
        ) from error
    return outcome


def new_folder(name: str) -> Path:
    stem = f"{datetime.now():%Y%m%d-%H%M%S}-{file_stem(name).lower()}"
    names = (stem if number == 1 else f"{stem}-{number}" for number in itertools.count(1))
    return next(path for one in names if not (path := Path("sessions", one)).exists())
