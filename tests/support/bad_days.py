"""Faults and hard kills, each followed through to the answer. The benchmark runs them all."""

import itertools
import random
import subprocess
import sys
import time
from contextlib import contextmanager
from typing import NamedTuple
from unittest import mock

import numpy as np

import benchctl
from benchctl.engine.acquire import acquire, amend_session, continue_session
from benchctl.engine.job import prepare
from benchctl.engine.requests import Amend
from benchctl.session.reader import Session
from benchctl.simulator import oven
from benchctl.spec.simulate.devices import SimulatedOven
from support import slabs
from support.benches import AS_FOUND, Scripted, bench_keys, calibrated, resumed, snapshot

LINK_FAULTS = ("dropped-link", "late-reply", "cut-block", "queued-error")
SWEEP_FAULTS = (*LINK_FAULTS, "endless-sweep", "missing-data")
ABS = 2.325 * (1 - 0.001926j)
STANDARDS, CAPTURES = 3, 6
NO_SWITCH_TERMS = ("e5063a", "fieldfox")
FURTHER_MODELS = ("e5080", "e5071c", "copper-mountain", *NO_SWITCH_TERMS)


class Case(NamedTuple):
    bench: str
    kind: str
    sweep: int
    times: int
    """Three in a row outlast the retries."""

    def __str__(self):
        return f"{self.bench}-{self.kind}@{self.sweep}x{self.times}"


def cases(benches=("e8364b", "e8364c", "zva", "znb")):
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
    ending, switched = "recovered", case.bench not in NO_SWITCH_TERMS
    try:
        acquire(prepare("trl-wr90", case.bench, True, keys), folder, benchctl.Operator())
    except benchctl.InstrumentError as error:
        ending, message = "resumed", str(error)
        assert "benchctl resume" in message
        assert len(captures(folder)) == case.sweep - 1 + (case.sweep > 1 and switched)
    if case.kind == "wrong-standard":
        ending = "resumed"
        assert_wrong_standard(folder)
    else:
        assert Session(folder).latest("retry")
    kept = captures(folder)
    result = resumed(folder, overrides={"bench.timeout": "10 s"})["abs"]
    assert kept.items() <= captures(folder).items()
    np.testing.assert_allclose(result.eps, without_a_fault(case.bench, keys, folder), rtol=1e-6)
    assert "wrong-standard" not in result.codes
    return ending


def without_a_fault(bench, keys, folder):
    """The truth; or, with no switch terms, what the same bench gives on a good day."""
    if bench not in NO_SWITCH_TERMS:
        return ABS
    job = prepare("trl-wr90", bench, True, keys | {"simulate.analyser": {}})
    acquire(job, good := folder.with_name(f"{folder.name}-good"), benchctl.Operator())
    return benchctl.replay(good)["abs"].eps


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


OVEN_FAULTS = ("lost-sensor", "dead-heater", "runaway", "dropped-link", "lost-link")
CONTROL = {"lowest": "5 °C", "highest": "90 °C", "rest": "20 °C"}
HEATED = {"sweep.points": 41, "simulate.noise": False, "steps.1.series.timeout": "20 min"}


@contextmanager
def watched_ovens():
    """The simulated oven of each dry run in the block."""
    with mock.patch("benchctl.simulator.oven.serving", wraps=oven.serving) as serving:
        yield lambda: serving.call_args.args[0]


def assert_slope(outcome):
    assert [round(one.conditions["temperature_c"]) for one in outcome] == [25, 45, 65, 85]
    np.testing.assert_allclose(outcome.series[0].detail("eps_real_per_kelvin"), -0.004, rtol=2e-3)


def endure_in_an_oven(model, fault, above, folder):
    """Run ``heated-wr90`` with a fault of the oven or the analyser, and say how it ended."""
    keys = HEATED | {"bench.temperature": CONTROL | {"model": model}}
    if fault in OVEN_FAULTS:
        keys["simulate.oven"] = {"fault": fault, "above": f"{above} °C"}
    else:
        keys["simulate.analyser.faults"] = [f"{fault}@{4 + (above - 10) // 20}x3"]
    ending = "recovered"
    with watched_ovens() as latest:
        try:
            acquire(prepare("heated-wr90", None, True, keys), folder, benchctl.Operator())
        except benchctl.InstrumentError as error:
            ending = "warned" if "COULD NOT BE PUT AT REST" in str(error) else "rested"
        assert (round(latest().set_point, 6) == 20) == (ending != "warned")
    kept = captures(folder)
    assert_slope(resumed(folder))
    assert kept.items() <= captures(folder).items()
    return ending


def kill_after(command, folder, events, chance):
    """Kill ``benchctl COMMAND`` a moment after it has recorded so many more events."""
    log = folder / "events.jsonl"

    def count():
        return log.read_bytes().count(b"\n") if log.exists() else 0

    quiet, wanted = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}, count() + events
    with subprocess.Popen([sys.executable, "-m", "benchctl", *map(str, command)], **quiet) as run:
        while run.poll() is None and count() < wanted:
            time.sleep(0.002)
        time.sleep(chance.uniform(0, 0.02))
        run.kill()


def kill_during_a_request(seed, scratch):
    """Kill a run that redoes one sample and adds another, in a session that has an amendment."""
    chance, folder = random.Random(seed), scratch / f"request-{seed}"
    keys = {"sweep.points": 41, "simulate.noise": False}
    acquire(prepare("trl-wr90", None, True, keys), folder, benchctl.Operator())
    amend_session(folder, Amend({"samples.abs.notes": "kept"}))
    before = captures(folder)
    command = ["resume", folder, "--yes", "--verify", "--redo", "abs", "--add", "b"]
    kill_after(
        [*command, "--set", "samples.b.thickness=4mm"], folder, chance.randint(1, 11), chance
    )
    kept, outcome = captures(folder), resumed(folder)
    assert before.items() <= kept.items() <= captures(folder).items()
    assert [one.code for one in outcome.findings] == ["amended"]
    for result in outcome:
        np.testing.assert_allclose(result.eps, ABS, rtol=1e-5)
    return "with the new sample" if "b" in outcome else "before the new sample"


def kill_while_hot(seed, scratch):
    """The oven outlives the run. ``resume`` must put it at rest before it asks for anything."""
    chance, folder = random.Random(seed), scratch / f"hot-{seed}"
    hot, sequence = oven.Oven(SimulatedOven(lag=0.01), time.monotonic), scratch / "hot.yaml"
    series = "{sample: x, temperature: [40 °C, 60 °C, 80 °C], settle: 0 s}"
    sequence.write_text(AS_FOUND.replace("measure: x", f"series: {series}"), encoding="utf-8")
    with calibrated("znb") as server, oven.serving(hot, "Lake Shore 336") as address:
        keys = bench_keys(server, bench__temperature__model="lakeshore-336")
        keys |= {f"bench.temperature.{k}": v for k, v in (CONTROL | {"address": address}).items()}
        command = ["run", sequence, "--bench", "znb", "--yes", "--out", folder]
        command += [f"--set={key}={value!r}" for key, value in keys.items()]
        kill_after(command, folder, chance.randint(2, 7), chance)
        kept, ending = captures(folder), "left hot" if hot.set_point > 30 else "at rest"
        at_prompts = []
        continue_session(folder, Scripted([lambda: at_prompts.append(hot.set_point)]))
        assert all(one < 30 for one in at_prompts)
        assert round(hot.set_point, 6) == 20
    assert kept.items() <= captures(folder).items()
    assert all(Session(folder).has(f"1/x-{number}") for number in (1, 2, 3))
    return ending
