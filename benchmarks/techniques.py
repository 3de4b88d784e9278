"""How the interval and the trust of the probe and of lines hold up, on models that they do not use.

python benchmarks/techniques.py [DRAWS] [FAMILY...]
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import probes

FAMILIES = probes.FAMILIES


def trial(family, seed):
    """Whether it is sound, whether ε′ and ε″ are outside, the interval and the error, and doubts."""
    result, eps = FAMILIES[family](np.random.default_rng([seed, len(family)]))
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
        figures = np.array([row[:5] for row in rows])
        (sound, real, loss), (half, error) = figures[:, :3].mean(0), np.median(figures[:, 3:], 0)
        doubts = dict(Counter(code for row in rows for code in set(row[5])))
        print(
            f"{family:20}{sound:>7.0%}{real:>13.0%}{loss:>6.0%}{half:>10.2%}{error:>8.2%}  {doubts}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50, sys.argv[2:] or list(FAMILIES))
