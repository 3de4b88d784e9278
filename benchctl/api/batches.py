"""Many files or sessions at once, where one that is bad does not stop the rest."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchctl import units
from benchctl.errors import InputError, RowError
from benchctl.files.file_list import PLACE, data_files, is_file_list, read_file_list
from benchctl.files.provenance import MARK, all_simulated
from benchctl.files.reading import split_name
from benchctl.inputs import note_inputs, noting_inputs
from benchctl.parallel import each
from benchctl.results.result import Detail, Failure, Outcome, Result, distinct, title_of
from benchctl.results.series import TEMPERATURE, TIME, with_conditions

if TYPE_CHECKING:
    from benchctl.techniques.slab.analysis import SlabInput

Job = tuple[str, Callable[[], Outcome]]
"""A name for messages, and work that can be sent to another process."""
_WORTH_A_POOL = 4
_CELLS = "listed_keys"
_CONDITIONS = (("time", TIME, units.TIME), ("temperature", TEMPERATURE, units.TEMPERATURE))


def listed(
    paths: list[Path], common: dict[str, Any], combine: bool = False
) -> list[dict[str, Any]]:
    """The settings of each file that ``paths`` name, directly, in a folder or in a list."""
    if combine or any(split_name(str(path))[0] for path in paths):
        return [common | {"file": split_name(str(paths[0]))[1], "parts": paths}]
    rows: list[dict[str, Any]] = []
    for path in paths:
        if path.is_dir():
            shared = {common[key].resolve() for key in ("empty", "floor") if common.get(key)}
            rows += [{"file": file} for file in data_files(path) if file.resolve() not in shared]
        else:
            rows += _rows_of(path) if is_file_list(path) else [{"file": path}]
    return [common | row for row in rows]


def _rows_of(path: Path) -> list[dict[str, Any]]:
    return [row | {_CELLS: row.keys() - {"file", "name"}} for row in read_file_list(path)]


def with_axes(rows: list[dict[str, Any]], axes: str | None) -> list[dict[str, Any]]:
    """``axes`` names one for each row, with commas between them."""
    names = [name.strip() for name in axes.split(",")] if axes else []
    if names and len(names) != len(rows):
        raise InputError(f"--axes names {len(names)} axes, for {len(rows)} files")
    return [row | {"axis": name} for row, name in zip(rows, names, strict=False)] or rows


def extraction_jobs(rows: list[dict[str, Any]]) -> list[Job]:
    """One for each row, and then one for each ``material`` that several of them share.

    A material at another temperature or time is another material.
    """
    materials: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        if name := str(row.get("material") or "").strip():
            conditions = (str(row[column]) for column, *_ in _CONDITIONS if column in row)
            materials.setdefault(", ".join((name, *conditions)), []).append(row)
    materials = {name: its for name, its in materials.items() if len(its) > 1}
    grouped = {id(row) for its in materials.values() for row in its}
    jobs: list[Job] = [
        (str(row["file"]), partial(extract_one, row, id(row) in grouped)) for row in rows
    ]
    return jobs + [(name, partial(extract_together, name, its)) for name, its in materials.items()]


def extract_together(name: str, rows: list[dict[str, Any]]) -> Outcome:
    from benchctl.techniques.slab.joint.analysis import measure_together

    with noting_inputs() as read:
        result = measure_together(name, list(map(_input_of, rows)))
    note_inputs(read)
    return Outcome(name, (result,), simulated=all_simulated(read))


def _input_of(row: dict[str, Any]) -> "SlabInput":
    from benchctl.api.slab import slab_input

    options = {key: value for key, value in row.items() if key not in (PLACE, _CELLS)}
    file, fixture, thickness = (options.pop(key, None) for key in ("file", "fixture", "thickness"))
    data = options.pop("loaded", options.pop("parts", None) or file)
    return slab_input(data, fixture, thickness, options)


def extract_one(options: dict[str, Any], grouped: bool = False) -> Outcome:
    """If it is ``grouped`` with others, it need not give a result by itself."""
    from benchctl.techniques.slab.analysis import measure_material
    from benchctl.techniques.slab.short_sample import NeedsAnotherError

    file, parts = options["file"], options.get("parts")
    try:
        conditions = _conditions(options)
        results = measure_material(*_input_of(options))
    except InputError as error:
        about = re.match(r"(?:--)?([\w-]+)", str(error))
        if about and about[1].replace("-", "_") in options.get(_CELLS, ()):
            raise RowError(f"{options[PLACE]}: {error}") from error
        if not (grouped and isinstance(error, NeedsAnotherError)):
            raise
        results = []
    files = [("File", split_name(str(part))[1]) for part in parts or [file]]
    files += [("Empty holder", options.get("empty") or ""), ("Floor", options.get("floor") or "")]
    sources = tuple(Detail("file", label, Path(at).name) for label, at in files if at)
    return Outcome(
        options.get("name") or Path(file).stem,
        tuple(with_conditions(result, conditions) for result in results),
        provenance=sources,
        simulated=all_simulated(at for _, at in files),
    )


def _conditions(row: dict[str, Any]) -> dict[str, float]:
    found: dict[str, float] = {}
    for column, key, dimension in _CONDITIONS:
        try:
            found |= {key: dimension.parse(row[column])} if column in row else {}
        except InputError as error:
            raise InputError(f"{column}: {error}") from error
    return found


def outcome_of(result: Result, files: Sequence[Path | None]) -> Outcome:
    """One result, with the names of the files that its report should list."""
    return Outcome(result.name, (result,), provenance=_named(files), simulated=all_simulated(files))


def jobs_for(
    technique: Callable[[Path], Result], files: Iterable[Path], shared: Sequence[Path | None]
) -> list[Job]:
    """A job for each of ``files``. Every one of them also reads the ``shared`` files."""
    return [(str(file), partial(_one_file, technique, file, shared)) for file in files]


def _one_file(
    technique: Callable[[Path], Result], file: Path, shared: Sequence[Path | None]
) -> Outcome:
    return outcome_of(technique(file), [file, *shared])


def _named(files: Iterable[Path | None]) -> tuple[Detail, ...]:
    return tuple(Detail("file", "File", file.name) for file in files if file)


def run_batch(
    title: str,
    jobs: Sequence[Job],
    shared: Sequence[Path | None] = (),
    track: Callable[[Iterator[Any]], Iterable[Any]] = iter,
) -> Outcome:
    """A job with bad input becomes a ``Failure``, unless it is the only one.

    ``track`` passes on each job as it ends, and may show the progress.
    """
    if len(jobs) == 1:
        return jobs[0][1]()
    done = []
    for one, read in track(each(_attempt, jobs, _WORTH_A_POOL)):
        done.append(one)
        note_inputs(read)
    outcomes = [one for one in done if isinstance(one, Outcome)]
    # One dry run marks a whole batch. A simulated file among measured ones marks its own result.
    marks = [outcome.simulated for outcome in outcomes]
    simulated = any(marks) and (all(marks) or any(one.session for one in outcomes))
    own_mark = () if simulated else (Detail("data", "Data", MARK),)
    results = [
        replace(
            result,
            findings=tuple(dict.fromkeys(result.findings + outcome.findings)),
            details=result.details + (own_mark if outcome.simulated else ()),
        )
        for outcome in outcomes
        for result in outcome.results
    ]
    return Outcome(
        title_of(results) if results else title,
        distinct(results),
        provenance=tuple(Detail("source", "Source", name) for name, _ in jobs) + _named(shared),
        simulated=simulated,
        series=tuple(one for outcome in outcomes for one in outcome.series),
        unmeasured=tuple(name for outcome in outcomes for name in outcome.unmeasured),
        failures=tuple(
            f for one in done for f in ([one] if isinstance(one, Failure) else one.failures)
        ),
    )


def run_in_turn(title: str, jobs: Sequence[Job]) -> Outcome:
    """In this process, and bad input raises."""
    outcomes = [work() for _, work in jobs]
    results = distinct([result for outcome in outcomes for result in outcome.results])
    return Outcome(title, results, simulated=all(outcome.simulated for outcome in outcomes))


def _attempt(job: Job) -> tuple[Outcome | Failure, set[Path]]:
    """Also the files that were read, since this may be another process."""
    name, work = job
    with noting_inputs() as read:
        try:
            return work(), read
        except RowError as error:
            return Failure(str(error).partition(": ")[0], str(error)), read
        except InputError as error:
            return Failure(name, str(error)), read
