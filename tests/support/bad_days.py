"""Faults and hard kills, each followed through to the answer. The benchmark runs them all."""

import itertools
import random
import subprocess
import sys
import time
from typing import NamedTuple

import numpy as np

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.session.reader import Session
from support import slabs
from support.benches import resumed, snapshot

LINK_FAULTS = ("dropped-link", "late-reply", "cut-block", "queued-error")
SWEEP_FAULTS = (*LINK_FAULTS, "endless-sweep", "missing-data")
ABS = 2.325 * (1 - 0.001926j)
STANDARDS, CAPTURES = 3, 6


class Case(NamedTuple):
    bench: str
    kind: str
    sweep: int
    times: int
    """Three in a row outlast the retries."""

    def __str__(self):
        return f"{self.bench}-{self.kind}@{self.sweep}x{self.times}"


def cases():
    benches = ("e8364b", "e8364c", "zva", "znb")
    faults = itertools.product(benches, SWEEP_FAULTS, range(1, CAPTURES + 1), (1, 3))
    slips = itertools.product(benches, ["wrong-standard"], range(1, STANDARDS + 1), [1])
    return [Case(*case) for case in (*faults, *slips)]


def captures(folder):
    return {path.name: path.read_bytes() for path in folder.glob("captures/*.s2p")}


def endure(case, folder):
    """Run ``trl-wr90`` with the fault, require the exact answer, and say how it was reached."""
    keys = {
        "sweep.points": 41,
        "bench.timeout": "0.5 s",
        "simulate.noise": False,
        "simulate.analyser": {
            "awkward": True,
            "faults": [f"{case.kind}@{case.sweep}x{case.times}"],
        },
    }
    ending = "recovered"
    try:
        acquire(prepare("trl-wr90", case.bench, True, keys), folder, benchctl.Operator())
    except benchctl.InstrumentError as error:
        ending, message = "resumed", str(error)
        assert "benchctl resume" in message
        assert len(captures(folder)) == case.sweep - (case.sweep == 1)  # the thru makes two files
    if case.kind == "wrong-standard":
        ending = "resumed"
        assert_wrong_standard(folder)
    else:
        assert Session(folder).latest("retry")
    kept = captures(folder)
    result = resumed(folder, overrides={"bench.timeout": "10 s"})["abs"]
    assert kept.items() <= captures(folder).items()
    np.testing.assert_allclose(result.eps, ABS, rtol=1e-6)
    assert "wrong-standard" not in result.codes
    return ending


def assert_wrong_standard(folder):
    """It is named on the result, with every point flagged, or else in the error."""
    try:
        result = benchctl.replay(folder)["abs"]
    except benchctl.InputError as error:
        named = "measure it again" in str(error)
    else:
        named = "wrong-standard" in result.codes and result.flagged.all()
    assert named


def kill_and_resume(seed, scratch):
    """Kill a run, in its own process, at a random moment after it first speaks to the analyser.

    Even seeds use an analyser that outlives the run, which must end as it was found.
    """
    chance, folder = random.Random(seed), scratch / f"killed-{seed}"
    model = chance.choice(["e8364b", "e8364c", "zva", "znb"])
    dut = slabs.slab("WR-90", 9.626e-3, ABS)
    with benchctl.simulate(model, dut=dut, noise=False, awkward=True) as server:
        before, real = snapshot(server), seed % 2 == 0
        keys = ["simulate.noise=false", "steps.1.measure.repeats=20"]
        if real:
            keys += [f"bench.address={server.resource}", "sweep={}", "fixture.wall=null"]
            keys += ["steps.0={calibrate: analyser}"]
        command = [sys.executable, "-m", "benchctl", "run", "trl-wr90", "--bench", model, "--yes"]
        command += ["--out", str(folder), *(f"--set={key}" for key in keys)]
        command += [] if real else ["--dry-run"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, **quiet) as run:
            while not folder.exists():
                assert run.poll() is None
                time.sleep(0.001)
            # Anywhere in the run, however fast the machine: after so many files, and a little more.
            files = chance.randrange(-2, 21)
            while files >= 0 and run.poll() is None:
                if (folder / "session.json").exists() and len(list(folder.glob("*/*"))) >= files:
                    break
                time.sleep(0.001)
            time.sleep(chance.uniform(0, 0.03))
            run.kill()
        kept, ending = captures(folder), "resumed"
        if not (folder / "session.json").exists():
            ending = "run again"
            subprocess.run(command, check=True, **quiet)
        elif Session(folder).latest("restored"):
            ending = "had finished"
        result = resumed(folder)["abs"]
        if real and ending != "run again":
            np.testing.assert_equal(snapshot(server), before)
    assert kept.items() <= captures(folder).items()
    np.testing.assert_allclose(result.eps, ABS, rtol=1e-5)
    return ending
