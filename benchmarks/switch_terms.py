"""What a TRL calibration loses without switch terms.

BENCHCTL_DATA=... python benchmarks/switch_terms.py
"""

import os
import tempfile
from pathlib import Path

import numpy as np

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare


def simulated(seed: int) -> tuple[float, float, float]:
    """The errors of ε′ at the worst point and in the median, and of tan δ at the worst point."""
    keys = {"simulate.seed": seed, "simulate.noise": False, "sweep.points": 101}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "session")
        acquire(prepare("trl-wr90", "fieldfox", True, keys), folder, benchctl.Operator())
        eps = benchctl.replay(folder)["abs"].eps
    error = eps.real / 2.325 - 1
    return np.abs(error).max(), abs(np.median(error)), np.abs(eps.imag / eps.real + 0.001926).max()


def measured(raw: Path) -> float:
    """The median change in the corrected S of the device, below 14 GHz."""
    lines = {"2_5": 2.5e-3, "10_0": 10e-3, "15_0": 15e-3, "50_0": 50e-3}
    standards = {"thru": raw / "line_0_0mm.s2p", "reflect": raw / "short_0_0mm.s2p"}
    standards |= {f"line-{n}": raw / f"line_{size}mm.s2p" for n, size in enumerate(lines, 1)}
    given, without = (
        benchctl.calibrate(
            "multiline-trl",
            standards,
            [raw / "step_line.s2p"],
            settings={"lines": list(lines.values())},
            switch_terms=terms,
        ).results[0]
        for terms in ([raw / "Gamma_21.s1p", raw / "Gamma_12.s1p"], None)
    )
    return np.median(np.abs(given.s - without.s)[given.frequency < 14e9])


if __name__ == "__main__":
    worst, median, loss = np.max([simulated(seed) for seed in range(1, 6)], axis=0)
    print(f"simulated: ε′ {worst:.1%} at worst, {median:.2%} in the median; tan δ {loss:.1g}")
    if data := os.environ.get("BENCHCTL_DATA"):
        print(f"measured: S moves by {measured(Path(data, 'multiline-raw')):.2g}")
