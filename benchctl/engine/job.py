"""A sequence and a bench, read and checked against each other before the analyser is touched."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchctl.analysis.preflight import mistakes_in
from benchctl.errors import InputError
from benchctl.instruments.families import FAMILIES
from benchctl.spec.base import MistakeError
from benchctl.spec.bench import Bench, read_bench
from benchctl.spec.document import Overrides, as_pairs
from benchctl.spec.driver import Driver
from benchctl.spec.sequence import Sequence, read_sequence
from benchctl.text import suggest
from benchctl.units import show, show_band

_BENCH = "bench."


@dataclass(frozen=True)
class Job:
    sequence: Sequence
    bench: Bench
    driver: Driver
    dry_run: bool

    def manifest(self) -> dict[str, Any]:
        parts = {"sequence": self.sequence, "bench": self.bench, "driver": self.driver}
        resolved = {k: part.model_dump(mode="json", exclude_none=True) for k, part in parts.items()}
        return {"simulated": self.dry_run} | resolved


def prepare(
    sequence: str | Path, bench: str | Path | None, dry_run: bool, overrides: Overrides = ()
) -> Job:
    """Read both files. Overrides whose keys start with ``bench.`` go to the bench."""
    pairs = dict(as_pairs(overrides))
    spec, document = read_sequence(sequence, _without_bench(pairs))
    for_bench = {k.removeprefix(_BENCH): v for k, v in pairs.items() if k.startswith(_BENCH)}
    beside = document.folder if bench is None else Path()
    bench_spec, driver = read_bench(bench or spec.simulate.bench, for_bench, beside)
    if driver.family not in FAMILIES:
        raise InputError(f"driver family '{driver.family}'. {suggest(driver.family, FAMILIES)}")
    job = Job(spec, bench_spec, driver, dry_run)
    mistakes = [*mistakes_in(spec), *_beyond_the_bench(job), *_unsimulated(job)]
    if mistakes:
        raise InputError("\n".join(document.blame(one.path, str(one)) for one in mistakes))
    return job


def _without_bench(pairs: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in pairs.items() if not key.startswith(_BENCH)}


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


def _unsimulated(job: Job) -> Iterator[MistakeError]:
    if not job.dry_run:
        return
    sequence = job.sequence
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
