"""A sequence and a bench, read and checked against each other before the analyser is touched."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from benchctl import installed
from benchctl.calibration.kit import kit_mistakes
from benchctl.errors import InputError
from benchctl.instruments.choosing import beyond_the_driver
from benchctl.replay.preflight import mistakes_in, steps_bound_to_fail, warnings_in
from benchctl.replay.recorded import recorded_sequence
from benchctl.results.findings import Finding
from benchctl.session import layout
from benchctl.session.reader import Session
from benchctl.spec.base import MistakeError
from benchctl.spec.bench import Bench, bench_of, read_bench
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.document import Document, Overrides, as_pairs
from benchctl.spec.driver import FOLDER, Driver
from benchctl.spec.plan import Task
from benchctl.spec.sequence import Sequence, read_sequence
from benchctl.spec.steps.series import Series
from benchctl.text import suggest
from benchctl.units import show, show_band

_BENCH = "bench."


@dataclass(frozen=True)
class Job:
    sequence: Sequence
    bench: Bench
    driver: Driver
    dry_run: bool
    four_port: bool = field(default=False, kw_only=True)
    """True for a capture of all the bench's ``four_ports``. A sequence uses two."""

    def __repr__(self) -> str:
        return (
            f"<Job: {self.sequence.name!r} on {self.bench.model}, {len(self.sequence.steps)} steps>"
        )

    @property
    def findings(self) -> list[Finding]:
        """What is worth knowing before measuring, but need not stop the run."""
        return warnings_in(self.sequence)

    @property
    def by_folder(self) -> bool:
        """True if the operator saves each sweep as a file."""
        return self.driver.family == FOLDER

    @property
    def heats(self) -> bool:
        """True if the sequence has a series with temperatures."""
        return any(isinstance(step, Series) and step.temperature for step in self.sequence.steps)

    @property
    def heating(self) -> str:
        """In words, what the run will do with the temperature; empty if nothing."""
        points = [task.celsius for task in self.sequence.tasks() if task.celsius is not None]
        if not points:
            return ""
        span = " to ".join(dict.fromkeys(f"{end:g} °C" for end in (min(points), max(points))))
        if not (control := self.bench.temperature):
            return f"The bench has no controller, so you set {span} by hand, and give the readings."
        return f"The {control.label} will be set to {span}, and then to {control.rest:g} °C."

    def one_port(self, task: Task) -> bool:
        """True if the task's capture needs S11 alone, both in itself and to be corrected."""
        return self.sequence.one_port(task)

    def calibration_of(self, task: Task) -> Calibrate | None:
        return self.sequence.calibration_of(task)

    def with_points(self, points: int) -> "Job":
        """The same band with this many points. Segments keep their own."""
        if (sweep := self.sequence.sweep).segments:
            return self
        sweep = sweep.model_copy(update={"points": points})
        return replace(self, sequence=self.sequence.model_copy(update={"sweep": sweep}))

    def manifest(self) -> dict[str, Any]:
        parts = {"sequence": self.sequence, "bench": self.bench, "driver": self.driver}
        resolved: dict[str, Any] = {
            k: part.model_dump(mode="json", exclude_none=True) for k, part in parts.items()
        }
        has_series = any(isinstance(step, Series) for step in self.sequence.steps)
        version = 2 if has_series or self.bench.temperature else 1
        if plugins := [one.record for one in installed.every() if self._uses(one)]:
            resolved["plugins"] = plugins
        return {"format": version, "simulated": self.dry_run} | resolved

    def _uses(self, added: installed.Addition) -> bool:
        control = self.bench.temperature
        names = {
            "analyser": [self.driver.family],
            "controller": [control.model] if control and not control.driver else [],
            "technique": [step.kind for step in self.sequence.steps],
        }
        return added.name in names[added.kind]


def prepare(
    sequence: str | Path, bench: str | Path | None, dry_run: bool, overrides: Overrides = ()
) -> Job:
    """Read both files. Overrides whose keys start with ``bench.`` go to the bench."""
    for_sequence, for_bench = _divided(overrides)
    spec, document = read_sequence(sequence, for_sequence)
    beside = document.folder if bench is None else Path()
    found = read_bench(bench or spec.simulate.bench, for_bench, beside)
    return _checked(spec, document, *found, dry_run, *steps_bound_to_fail(spec))


def bench_job(bench: str | Path, dry_run: bool, overrides: Overrides = ()) -> Job:
    """A job with no sequence of its own: only a sweep, which ``overrides`` may set."""
    for_sequence, for_bench = _divided(overrides)
    document = Document({"name": "bench", "steps": [{"wait": "0 s"}]})
    document.override(for_sequence)
    found = read_bench(bench, for_bench)
    return _checked(document.validate(Sequence), document, *found, dry_run)


def recorded_job(session: Session, bench: str | Path | None, overrides: Overrides = ()) -> Job:
    """The job that ``session`` began. Only the way to reach its analyser may change."""
    for_sequence, for_bench = _divided(overrides)
    if for_sequence:
        raise InputError(
            f"--set {next(iter(for_sequence))}: only 'bench.' keys can change during a session; "
            "'benchctl amend' corrects a setting, and 'benchctl replay --set' tries one"
        )
    source, manifest = str(session.folder / layout.MANIFEST), session.manifest
    if bench is None:
        installed.require(manifest, "analyser", "controller")
        document = Document(deepcopy(manifest["bench"]), source)
        if "temperature.model" in for_bench:
            document.data.get("temperature", {}).pop("driver", None)
        document.override(for_bench)
        renamed = "model" in for_bench
        driver = None if renamed else Document(manifest.get("driver"), source).validate(Driver)
        found = bench_of(document, driver)
    else:
        found = read_bench(bench, for_bench)
    if changed := wiring_differences(found[0], session):
        raise InputError(f"{session.folder} was recorded on another bench: {changed}")
    sequence = recorded_sequence(session)
    # A rehearsal's faults have had their turn.
    analyser = sequence.simulate.analyser.model_copy(update={"faults": []})
    oven = sequence.simulate.oven and sequence.simulate.oven.model_copy(update={"fault": None})
    simulate = sequence.simulate.model_copy(update={"analyser": analyser, "oven": oven})
    sequence = sequence.model_copy(update={"simulate": simulate})
    return _checked(sequence, Document({}, source), *found, session.simulated)


def wiring_differences(bench: Bench, session: Session) -> str:
    """How ``bench`` differs from a session's in ways that would spoil a calibration."""
    now, then = bench.model_dump(mode="json"), {"channel": 1} | session.manifest["bench"]
    return ", ".join(
        f"'{key}' was {then.get(key) or 'not set'}, and is {now[key] or 'not set'}"
        for key in ("ports", "channel", "heads")
        if now[key] != then.get(key)
    )


def _checked(
    spec: Sequence,
    document: Document,
    bench_spec: Bench,
    driver: Driver,
    dry_run: bool,
    *more: MistakeError,
) -> Job:
    job = Job(spec, bench_spec, driver, dry_run)
    mistakes = [
        *beyond_the_driver(spec.sweep, driver),
        *_unstated_sweep(job),
        *mistakes_in(spec),
        *more,
        *kit_mistakes(spec),
        *_beyond_the_bench(job),
        *_beyond_the_controller(spec, bench_spec),
        *_unsimulated(job),
    ]
    document.refuse(mistakes)
    return job


def _divided(overrides: Overrides) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those for the sequence, and those for the bench."""
    pairs = as_pairs(overrides)
    return (
        {key: value for key, value in pairs if not key.startswith(_BENCH)},
        {key.removeprefix(_BENCH): value for key, value in pairs if key.startswith(_BENCH)},
    )


def _unstated_sweep(job: Job) -> Iterator[MistakeError]:
    """With a folder, the sweep is that of the first file."""
    own = (step for step in job.sequence.steps if isinstance(step, Calibrate))
    if any(not step.on_analyser for step in own) and (job.dry_run or not job.by_folder):
        for key in ("start", "stop", "points"):
            if getattr(job.sequence.sweep, key) is None:
                yield MistakeError(("sweep", key), "a calibration in software needs this key")


def _beyond_the_bench(job: Job) -> Iterator[MistakeError]:
    sweep, limits = job.sequence.sweep, job.driver.limits
    low, high = job.bench.covers(job.driver)
    for key, value in (("start", sweep.start), ("stop", sweep.stop)):
        if value is not None and not low <= value <= high:
            yield MistakeError(
                ("sweep", key),
                f"bench '{job.bench.name}' covers {show_band(low, high)}, not {show(value, 'Hz')}",
            )
    if sweep.points and sweep.points > limits.points:
        yield MistakeError(
            ("sweep", "points"), f"the {job.driver.model} has at most {limits.points}"
        )
    ceiling = job.bench.power_ceiling
    if sweep.power is not None and ceiling is not None and sweep.power > ceiling:
        yield MistakeError(
            ("sweep", "power"),
            f"{sweep.power:g} dBm is above the power_ceiling of bench '{job.bench.name}', "
            f"{ceiling:g} dBm",
        )


def _beyond_the_controller(sequence: Sequence, bench: Bench) -> Iterator[MistakeError]:
    for index, step in enumerate(sequence.steps):
        for at, celsius in enumerate(step.temperature if isinstance(step, Series) else ()):
            if bench.temperature and (problem := bench.temperature.refusal(celsius)):
                yield MistakeError(("steps", index, step.kind, "temperature", at), problem)


def _unsimulated(job: Job) -> Iterator[MistakeError]:
    if not job.dry_run:
        return
    sequence = job.sequence
    if sequence.simulate.analyser.faults and not job.driver.commands:
        yield MistakeError(
            ("simulate", "analyser", "faults"), f"the {job.driver.model} has no simulated firmware"
        )
    needed = [name for step in sequence.steps for name in step.simulated_samples()]
    for name in dict.fromkeys(needed):
        if name not in sequence.simulate.samples:
            yield MistakeError(
                ("simulate", "samples"),
                f"a dry run needs a material for '{name}', such as "
                f"'{name}: {{eps: 2.1, tan_delta: 0.001}}'",
            )
    for name in sequence.simulate.samples.keys() - sequence.samples.keys() - set(needed):
        yield MistakeError(
            ("simulate", "samples", name), f"no such sample. {suggest(name, sequence.samples)}"
        )
