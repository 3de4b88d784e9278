"""How the interval and the trust hold up beside the slab, on models that benchctl does not use.

python benchmarks/techniques.py [DRAWS] [FAMILY...]
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import figures, lines, probes

FAMILIES = probes.FAMILIES | lines.FAMILIES


def trial(family, seed):
    """Whether it is sound, whether ε′ and ε″ are outside, the interval, the error, and doubts.

    A figure that is not ε stands in the place of ε′.
    """
    random = np.random.default_rng([seed, len(family)])
    if family in figures.FAMILIES:
        result, held, half, error = figures.FAMILIES[family](random)
        return result.trust == "sound", result.trust == "sound" and not held, 0, half, error, []
    result, eps = FAMILIES[family](random)
    eps = np.broadcast_to(eps, result.eps.shape)[result.used]
    truth = {"eps_real": np.median(eps.real), "eps_imag": np.median(-eps.imag)}
    half = {key: 1.96 * result.uncertainty.summary[key] for key in truth}
    error = {key: abs(result.summary[key] - truth[key]) for key in truth}
    sound = result.trust == "sound"
    doubts = [] if sound else [one.code for one in result.findings if one.severity != "note"]
    shares = (one["eps_real"] / truth["eps_real"] for one in (half, error))
    return sound, *(sound and not error[key] <= half[key] for key in truth), *shares, doubts


def main(draws, families):
    print(f"{'':20}{'sound':>7}{'outside: ε′':>13}{'ε″':>6}{'median ±':>10}{'error':>8}  doubts")
    for family in families:
        rows = [trial(family, seed) for seed in range(draws)]
        table = np.array([row[:5] for row in rows])
        (sound, real, loss), (half, error) = table[:, :3].mean(0), np.nanmedian(table[:, 3:], 0)
        doubts = dict(Counter(code for row in rows for code in set(row[5])))
        shares = f"{sound:>7.0%}{real:>13.0%}{loss:>6.0%}{half:>10.2%}{error:>8.2%}"
        print(f"{family:20}{shares}  {doubts}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50, sys.argv[2:] or [*FAMILIES, *figures.FAMILIES])
