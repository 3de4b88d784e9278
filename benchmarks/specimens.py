"""Three specimens in WR-90 with air gaps that are not stated, fitted together; and the time taken.

    python benchmarks/specimens.py [DRAWS]

The files come from tests/support/specimens.py.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import benchctl

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.specimens import filling, with_gaps


def timed(specimens, fixture):
    start = time.process_time()
    outcome = benchctl.joint(specimens, "all", {"fixture": fixture})
    return outcome, time.process_time() - start


def trial(eps, seed):
    """The error, the interval, whether it is sound, the singles' error, the gaps' and the time."""
    specimens, gaps = with_gaps(np.random.default_rng([seed, 24]), eps * (1 - 0.001j))
    (*singles, result), seconds = timed(specimens, "WR-90")
    return (
        abs(result.summary["eps_real"] / eps - 1),
        1.96 * result.uncertainty.summary["eps_real"] / eps,
        result.trust == "sound",
        np.median([abs(one.summary["eps_real"] / eps - 1) for one in singles]),
        np.median(np.abs(result.tables["specimens"]["gap_m"] - gaps)),
        seconds,
    )


if __name__ == "__main__":
    draws = int(sys.argv[1]) if sys.argv[1:] else 20
    with ProcessPoolExecutor() as pool:
        for eps in (2.5, 9.8):
            rows = np.array(list(pool.map(trial, [eps] * draws, range(draws))))
            error, half, sound, *_ = rows.T
            joint, interval, _, alone, gap, seconds = np.median(rows, axis=0)
            print(
                f"ε′ {eps}: median error {joint:.2%} (each alone {alone:.2%}), ± {interval:.2%}, "
                f"gaps to {gap * 1e6:.0f} µm, {seconds:.1f} s; sound {sound.mean():.0%}, "
                f"sound and outside {np.mean(sound * (error > half)):.0%}"
            )
    random = np.random.default_rng(0)
    for fixture in ("coax", "WR-90"):
        few, many = (
            timed(filling(random, fixture, 2.5 - 0.01j, np.linspace(4, 17, count)), fixture)[1]
            for count in (3, 30)
        )
        print(f"{fixture}: 3 specimens {few:.2f} s, 30 specimens {many:.2f} s")
