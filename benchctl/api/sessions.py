"""Replaying sessions, alone or side by side."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from benchctl.api.arguments import Keys, TableReading
from benchctl.api.curves import read_permittivity, with_dispersion
from benchctl.api.exported import exported
from benchctl.replay.outcome import analyse_session
from benchctl.replay.recorded import amendments, recorded_sequence
from benchctl.results.result import Detail, Failure, Outcome, Result, distinct
from benchctl.session.reader import Session
from benchctl.spec.document import Overrides, as_pairs


@exported
def replay(session: str | Path, overrides: Overrides = (), *, as_recorded: bool = False) -> Outcome:
    """Analyse a recorded session, with no instrument and without changing it.

    Parameters
    ----------
    session
        The session's folder.
    overrides
        Changes to its sequence.
    as_recorded
        Leave out its amendments.

    Returns
    -------
    A result for each sample or device.

    Examples
    --------
    >>> benchctl.replay("my-session", {"analysis.method": "nist"})["abs"].method
    'nist'
    """
    recorded = Session(Path(session))
    outcome = analyse_session(recorded, recorded_sequence(recorded, overrides, as_recorded))
    notes = () if as_recorded else amendments(recorded)
    return replace(outcome, sections=(*outcome.sections, *notes))


@exported
def compare(
    sessions: Iterable[str | Path | Result],
    methods: Iterable[str] = (),
    overrides: Overrides = (),
    *,
    dispersion: str | Keys | None = None,
    **reading: Unpack[TableReading],
) -> Outcome:
    """Every sample of several sessions, or by several methods, side by side.

    Parameters
    ----------
    sessions
        The sessions' folders. The list may also hold tables of permittivity, and results.
    methods
        The methods to use; by default each session's own.
    overrides
        Changes to every session's sequence.
    dispersion
        A model to fit to every material, as for ``with_dispersion``.
    **reading
        What a table does not say about itself, as for ``read_permittivity``.

    Returns
    -------
    The results, each under a name of its own.

    Examples
    --------
    >>> "abs (nrw)" in benchctl.compare(["my-session"], ["fit", "nrw"])
    True
    """
    given = [one if isinstance(one, Result) else Path(one) for one in sessions]
    tables = [one for one in given if isinstance(one, Path) and one.is_file()]
    folders = [one for one in given if isinstance(one, Path) and one not in tables]
    changes = dict(as_pairs(overrides))
    choices = [{"analysis.method": method} for method in methods] or [{}]
    results: list[Result] = []
    series: list[Result] = []
    failures: list[Failure] = []
    unmeasured: list[str] = []
    simulated = False
    for folder in given:
        if isinstance(folder, Result) or folder in tables:
            results.append(
                folder if isinstance(folder, Result) else read_permittivity(folder, **reading)
            )
            continue
        for choice in choices:
            outcome = replay_one(folder, changes | choice, named=len(folders) > 1)
            series += outcome.series
            simulated |= outcome.simulated
            unmeasured += outcome.unmeasured
            failures += (replace(f, source=f"{folder}: {f.source}") for f in outcome.failures)
            for result in outcome.results:
                name = f"{result.name} ({result.method})" if len(choices) > 1 else result.name
                results.append(
                    replace(result, name=name, findings=result.findings + outcome.findings)
                )
    sources = tuple(Detail("session", "Session", folder.resolve().name) for folder in folders)
    sources += tuple(Detail("file", "File", table.name) for table in tables)
    return Outcome(
        "Comparison",
        distinct([with_dispersion(r, dispersion) if r.material else r for r in results]),
        provenance=sources,
        simulated=simulated,
        failures=tuple(failures),
        unmeasured=tuple(unmeasured),
        series=distinct(series),
    )


def replay_one(
    session: Path, overrides: Overrides, named: bool, as_recorded: bool = False
) -> Outcome:
    """``named`` puts the session's name before each result's."""
    outcome = replay(session, overrides, as_recorded=as_recorded)
    prefix = f"{session.resolve().name}: " if named else ""
    results, series = (
        tuple(replace(r, name=prefix + r.name) for r in part)
        for part in (outcome.results, outcome.series)
    )
    return replace(outcome, results=results, series=series)
