"""The worst errors on simulated samples, whose truth is known.

python benchmarks/accuracy.py
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import skrf

import benchctl
from benchctl.arrays import decibels
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import slabs
from support.boxes import matched_line

SLABS, RUNS = 300, 20
W_BAND = {
    "PTFE 5 mm": ("5 mm", 2.05, 1e-4),
    "foam 30 mm": ("30 mm", 1.04, 1e-4),
    "PTFE 250 µm": ("250 um", 2.05, 1e-4),
    "Kapton 75 µm": ("75 um", 3.4, 1e-2),
}


def dry_run(sequence: str | Path, overrides: dict[str, object]) -> benchctl.Outcome:
    with tempfile.TemporaryDirectory() as folder:
        acquire(prepare(sequence, None, True, overrides), Path(folder, "s"), benchctl.Operator())
        return benchctl.replay(Path(folder, "s"))


def miss(result: benchctl.Result, key: str) -> float:
    return abs(result.summary[key] / result.medians(result.truth)[key] - 1)


def random_slabs() -> None:
    errors, alarms = [], 0
    for fixture in slabs.BANDS:
        for trial in range(SLABS):
            random = np.random.default_rng([7, trial, len(fixture)])
            eps, thickness, before, after = slabs.random_slab(random, fixture)
            lossy = eps * (1 - 1j * 10 ** random.uniform(-4, -1))
            clean = slabs.slab(fixture, thickness, lossy, before=before, after=after)
            network, holder = slabs.with_noise(clean, 1e-3, random), before + thickness + after
            result = benchctl.extract(network, fixture, thickness, holder=holder)
            errors.append(abs(result.summary["eps_real"] / eps - 1))
            alarms += bool(set(result.codes) - {"loss-below-floor", "low-signal"})
    print(f"{len(errors)} random slabs: worst ε′ {max(errors):.2%}; {alarms} false alarms")


def waveguide() -> None:
    for noise in (False, True):
        errors = []
        for seed in range(RUNS):
            random = np.random.default_rng(seed)
            changes = {
                "simulate.samples.abs": {"eps": random.uniform(1.5, 12), "tan_delta": 1e-3},
                "samples.abs.thickness": random.uniform(1e-3, 9.6e-3),
            }
            result = dry_run("trl-wr90", changes | {"simulate.seed": seed, "simulate.noise": noise})
            errors.append([miss(result["abs"], key) for key in ("eps_real", "tan_delta")])
        eps, loss = 100 * np.max(errors, axis=0)
        print(f"trl-wr90, noise {noise}, {RUNS} samples: worst ε′ {eps:.2g} %, tan δ {loss:.2g} %")


def free_space() -> None:
    changes = {
        "samples": {name: {"thickness": row[0]} for name, row in W_BAND.items()},
        "simulate.samples": {n: {"eps": row[1], "tan_delta": row[2]} for n, row in W_BAND.items()},
        "steps": [{"calibrate": {"method": "trm", "plate": "0.5 mm"}}]
        + [{"measure": name} for name in W_BAND],
    }
    runs = [dry_run("trm-wband", changes | {"simulate.seed": seed}) for seed in range(RUNS)]
    ideal = dry_run("trm-wband", changes | {"simulate.noise": False})
    for name in W_BAND:
        errors = 100 * np.array([miss(run[name], "eps_real") for run in runs])
        bounded = sum("loss-below-floor" in run[name].codes for run in runs)
        exact = miss(ideal[name], "eps_real")
        print(
            f"trm-wband, {name}, {RUNS} seeds: ε′ median {np.median(errors):.2g} %, worst "
            f"{errors.max():.2g} %; loss bounded in {bounded}; ideal {exact:.1g}"
        )


def gate() -> None:
    grid = skrf.Frequency(75, 110, 801, "GHz")
    flat = slabs.slab("free-space", 1e-3, slabs.AIR, frequency=grid).s[:, 1, 0]
    for size in (0, 0.1):
        network = matched_line(grid, flat + size * np.exp(-2j * np.pi * grid.f * 3e-9))
        gated = benchctl.extract(network, "free-space", "1 mm", gate="auto").s[:, 1, 0]
        print(
            f"gate, echo {size}: flat to {np.abs(decibels(gated)).max():.1g} dB; what is left over "
            f"the central 90 % is {decibels(gated - flat)[40:-40].max():.0f} dB"
        )


if __name__ == "__main__":
    for part in (random_slabs, waveguide, free_space, gate):
        part()
