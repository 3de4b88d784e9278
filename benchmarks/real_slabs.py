"""Sub-bands and thinnings of every real slab: how many are sound, and whether those agree.

BENCHCTL_DATA=FOLDER python benchmarks/real_slabs.py [PARTS] [SLAB...]
"""

import itertools
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.real_slabs import REAL_SLABS, parts_of


def trial(name, count):
    """The number of sound results, and each pair of them whose intervals do not meet."""
    sound = [
        (one.summary["eps_real"], 1.96 * one.uncertainty.summary["eps_real"])
        for one in parts_of(Path(os.environ["BENCHCTL_DATA"]), name, count)
        if one.trust == "sound"
    ]
    pairs = itertools.combinations(sound, 2)
    return len(sound), [(a, b) for a, b in pairs if abs(a[0] - b[0]) > a[1] + b[1]]


if __name__ == "__main__":
    count, names = int(sys.argv[1]) if sys.argv[1:] else 20, sys.argv[2:] or list(REAL_SLABS)
    with ProcessPoolExecutor() as pool:
        for name, (sound, apart) in zip(
            names, pool.map(trial, names, [count] * len(names)), strict=True
        ):
            shown = ("{:.3f} ± {:.3f} and {:.3f} ± {:.3f}".format(*a, *b) for a, b in apart[:3])
            print(f"{name:18}{sound:3} of {count + 1} sound, {len(apart)} contradict", *shown)
