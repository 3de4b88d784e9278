"""A long day at the simulated bench: the wait for each verdict, a long series, and its slope.

python benchmarks/day.py [verdict] [series] [slope]
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import benchctl
from benchctl.api.interactive.editing import with_listed
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare

SAMPLES, SEEDS = 100, 60


class Stopwatch(benchctl.Operator):
    """From the analyser's last point to ``show``: reading it, storing it, and the analysis."""

    def __init__(self) -> None:
        self.waits: list[np.ndarray] = []
        self.trust: list[str] = []

    @contextlib.contextmanager
    def progress(self, label):
        def advance(fraction):
            self._ended = np.array([time.perf_counter(), time.process_time()])

        yield advance

    def show(self, result) -> None:
        self.trust.append(result.trust)
        self.waits.append([time.perf_counter(), time.process_time()] - self._ended)


def verdict() -> None:
    rows = (f"s{number},{2 + number % 7} mm\n" for number in range(SAMPLES))
    Path("list.csv").write_text("name,thickness\n" + "".join(rows), encoding="utf-8")
    keys = with_listed(
        "trl-wr90", Path("list.csv"), ["sweep.points=1601", "steps.1.measure.repeats=1"]
    )
    acquire(prepare("trl-wr90", None, True, keys), Path("s"), watch := Stopwatch())
    for name, waits in zip(("clock", "processor"), np.transpose(watch.waits), strict=True):
        print(
            f"verdict, {name}: first {waits[0]:.2f} s, hundredth {waits[-1]:.2f} s, median "
            f"{np.median(waits):.2f} s, worst {waits.max():.2f} s; over 0.5 s: "
            f"{[watch.trust[at] for at in np.flatnonzero(waits > 0.5)]}"
        )


def series() -> None:
    """The whole command, which also shows each sweep's result. It needs ``os.wait4``."""
    for count in (200, 2000):
        step = f"steps.1={{series: {{sample: abs, every: 10 s, count: {count}}}}}"
        command = ["run", "trl-wr90", "--dry-run", "--yes", "--out", str(count), "--set", step]
        quiet, began = subprocess.DEVNULL, time.perf_counter()
        run = subprocess.Popen(
            [sys.executable, "-m", "benchctl", *command], stdout=quiet, stderr=quiet
        )
        _, status, used = os.wait4(run.pid, 0)
        assert status == 0
        print(
            f"{count} sweeps: {time.perf_counter() - began:.0f} s, processor "
            f"{used.ru_utime + used.ru_stime:.0f} s, {used.ru_maxrss / 1e3:.0f} MB, report "
            f"{Path(str(count), 'results/report.html').stat().st_size / 1e6:.2f} MB",
            flush=True,
        )


def slope() -> None:
    """Each bench has its own noise, joints and drift, and a thickness that is off by its ±."""
    control = {"model": "julabo", "lowest": "5 °C", "highest": "90 °C"}
    found = []
    for seed in range(SEEDS):
        true = 5e-3 + 2e-5 * np.random.default_rng(seed).standard_normal()
        keys = {"simulate.seed": seed, "sweep.points": 101, "bench.temperature": control}
        keys["simulate.samples.polymer.thickness"] = true
        acquire(prepare("heated-wr90", None, True, keys), Path(f"seed-{seed}"), benchctl.Operator())
        detail = benchctl.replay(f"seed-{seed}").series[0].details[0]
        found.append((detail.value, 1.96 * detail.u))
    values, halves = np.transpose(found)
    print(
        f"slope: -0.004 is inside {np.sum(abs(values + 0.004) < halves)} of {SEEDS} intervals; "
        f"mean {values.mean():.5f}, 1.96 standard deviations {1.96 * values.std(ddof=1):.5f}, "
        f"median interval ± {np.median(halves):.5f}"
    )


if __name__ == "__main__":
    for part in (verdict, series, slope):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
                part()
