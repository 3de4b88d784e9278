"""How often a resonator's 95 % intervals hold the truth, over dry runs of random materials.

    python benchmarks/resonators.py [RUNS]

Each stated size is wrong by its own standard uncertainty. The split cylinder gets no guess.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare


def sheet(random):
    """Sheets of 0.3 to 2 mm, which move the resonance by up to 0.7 GHz."""
    thickness = random.uniform(0.3e-3, 2e-3)
    eps = 1 + random.uniform(0.4e-3, 2.9e-3) / thickness
    truth = {"eps": eps, "tan_delta": 10 ** random.uniform(-4.5, -2.2)}
    return {
        "sweep.start": "9.2 GHz",
        "sweep.points": 10001,
        "samples.sheet": {"thickness": f"{thickness + random.normal(0, 3e-6):.7f} m ± 3 um"},
        "simulate.samples.sheet": truth | {"thickness": f"{thickness:.7f} m"},
        "simulate.split_cylinder": {
            "diameter": f"{random.normal(38.1, 0.02):.4f} mm",
            "length": f"{random.normal(25, 0.01):.4f} mm",
            "conductivity": random.uniform(1e7, 3e7),
        },
    }, {}


def rod(random):
    """Rods of 1 to 3 mm, through holes, in a flat TM010 cavity. The size is corrected in replay."""
    size = random.uniform(1, 3)
    step = {"sample": "rod", "length": "12 mm", "hole": f"{size * random.uniform(1.1, 1.6):.3f} mm"}
    truth = {"eps": random.uniform(2, 10), "tan_delta": 10 ** random.uniform(-4, -2)}
    return {
        "fixture": "circular:76mm",
        "sweep": {"start": "2.92 GHz", "stop": "3.03 GHz", "points": 2001, "if_bandwidth": 100},
        "steps.0.cavity": step | {"rod": f"{size:.4f} mm"},
        "simulate.samples.rod": truth,
    }, {"steps.0.cavity.rod": f"{random.normal(size, 0.003):.4f} mm ± 0.003 mm"}


def measured(sequence, draw, seed):
    true, stated = draw(np.random.default_rng(seed))
    with tempfile.TemporaryDirectory() as folder:
        session = Path(folder) / "session"
        job = prepare(sequence, None, True, true | {"simulate.seed": seed})
        acquire(job, session, benchctl.Operator())
        return benchctl.replay(session, overrides=stated)[0]


def main(runs):
    for sequence, draw in (("split-cylinder", sheet), ("cavity-rod", rod)):
        counts = Counter()
        for seed in range(runs):
            try:
                result = measured(sequence, draw, seed)
            except benchctl.InputError as error:
                print(f"  seed {seed} is refused: {error}")
                continue
            truth, u = result.medians(result.truth), result.uncertainty.summary
            misses = {k: (result.summary[k] - truth[k]) / u[k] for k in ("eps_real", "tan_delta")}
            counts.update(f"{key} held" for key, miss in misses.items() if abs(miss) < 1.96)
            counts[result.trust] += 1
            if max(map(abs, misses.values())) > 4:
                counts[f"{result.trust}, and over 4 u out"] += 1
                print(f"  seed {seed} is {result.trust} {result.codes}, and misses by {misses} u")
        print(f"{sequence}, of {runs}: {dict(sorted(counts.items()))}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
