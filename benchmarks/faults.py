"""Every fault at every step and at every message, and hard kills, against simulated analysers.

    python benchmarks/faults.py [steps] [further] [messages] [kills] [ovens] [later_kills]

Any wrong answer, lost capture or analyser not put back is an AssertionError.
"""

import contextlib
import itertools
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import benchctl

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import bad_days, benches

KILLS, LATER_KILLS = 100, 10
WAITING_AT_ONCE = 3
"""Most of a fault's time is spent waiting for a time-out."""


def steps(scratch: Path) -> Counter[str]:
    with ThreadPoolExecutor(WAITING_AT_ONCE) as pool:
        return Counter(pool.map(lambda c: bad_days.endure(c, scratch / str(c)), bad_days.cases()))


def further(scratch: Path) -> Counter[str]:
    """The other models, with each fault once, at the thru and at the sample."""
    every = bad_days.cases(bad_days.FURTHER_MODELS)
    cases = [one for one in every if one.times == 1 and one.sweep in (1, 4)]
    with ThreadPoolExecutor(WAITING_AT_ONCE) as pool:
        return Counter(pool.map(lambda c: bad_days.endure(c, scratch / str(c)), cases))


def messages(scratch: Path) -> Counter[str]:
    """One capture, from the first *IDN? to the last setting put back."""
    dut = benches.device()

    def strike(model: str, kind: str, message: int) -> tuple[str, int]:
        faults = [{"kind": kind, "message": message}]
        folder = scratch / f"{model}-{kind}-{message}"
        with (
            benchctl.simulate(model, dut=dut, noise=False, awkward=True, faults=faults) as server,
            benches.left_as_found(server),
        ):
            session = benches.record(server, model, folder=folder, bench__timeout="0.5 s")
        np.testing.assert_allclose(session.capture("1/x-1").s, dut.s, atol=1e-14)
        struck = server.instrument.faults
        return "right" if struck.struck else "nothing left to strike", struck.messages

    cases = [
        (model, kind, message)
        for model in ("e8364c", "zva")
        for message in range(1, strike(model, "late-reply", 10**6)[1] + 1)
        for kind in ("dropped-link", "late-reply", "queued-error")
    ]
    with ThreadPoolExecutor(WAITING_AT_ONCE) as pool:
        return Counter(pool.map(lambda case: strike(*case)[0], cases))


def kills(scratch: Path) -> Counter[str]:
    return Counter(bad_days.kill_and_resume(seed, scratch) for seed in range(KILLS))


def ovens(scratch: Path) -> Counter[str]:
    """Each fault of a controller, and a lost analyser, on the way to each of three set-points."""
    cases = itertools.product(
        ("julabo", "lakeshore-336"), (*bad_days.OVEN_FAULTS, "missing-data"), (30, 50, 70)
    )
    return Counter(bad_days.endure_in_an_oven(*case, scratch / str(case)) for case in cases)


def later_kills(scratch: Path) -> Counter[str]:
    """While samples are added and redone, and while an oven is hot."""
    ways = (bad_days.kill_during_a_request, bad_days.kill_while_hot)
    return Counter(kill(seed, scratch) for kill in ways for seed in range(LATER_KILLS))


if __name__ == "__main__":
    for part in (steps, further, messages, kills, ovens, later_kills):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
                endings = part(Path(scratch))
            print(f"{part.__name__}: {endings.total()} cases, {dict(endings)}", flush=True)
