"""How the interval and the trust hold up on benches of which the analysis is told nothing.

    python benchmarks/other_benches.py [DRAWS] [FAMILY...]

The files come from other_benches.py and wrong_setups.py in tests/support. Only the nominal
geometry is given.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import benchctl

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import other_benches, wrong_setups

FAMILIES = other_benches.FAMILIES | wrong_setups.FAMILIES


def trial(family, seed):
    """Whether it is sound, whether ε′ and tan δ are outside, the interval's share, and doubts."""
    case = FAMILIES[family](np.random.default_rng([seed, len(family)]))
    result = benchctl.extract(case.network, case.fixture, case.thickness, **case.told)
    truth = {"eps_real": case.eps.real, "tan_delta": -case.eps.imag / case.eps.real}
    half = {key: 1.96 * result.uncertainty.summary[key] for key in truth}
    outside = [not abs(result.summary[key] - truth[key]) <= half[key] for key in truth]
    sound = result.trust == "sound"
    doubts = [] if sound else [one.code for one in result.findings if one.severity != "note"]
    return sound, *outside, half["eps_real"] / case.eps.real, doubts


def figures(rows):
    """The shares that are sound, and sound but outside for each; then the median interval."""
    sound, eps, loss, width = np.array([row[:4] for row in rows]).T
    return sound.mean(), np.mean(sound * eps), np.mean(sound * loss), np.median(width)


def main(draws, families):
    print(f"{'':20}{'sound':>8}{'outside: ε′':>13}{'tan δ':>8}{'median ±':>10}  doubts")
    with ProcessPoolExecutor() as pool:
        for family in families:
            rows = list(pool.map(trial, [family] * draws, range(draws)))
            sound, eps, loss, width = figures(rows)
            doubts = dict(Counter(code for row in rows for code in set(row[4])))
            print(f"{family:20}{sound:>8.1%}{eps:>13.1%}{loss:>8.1%}{width:>10.2%}  {doubts}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200, sys.argv[2:] or list(FAMILIES))
