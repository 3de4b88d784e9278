"""Whatever the operator answers, each capture is made with the bench as its step needs it."""

import random
from pathlib import Path

import pytest
from support import bad_days
from support.benches import Scripted, resumed

import benchctl
from benchctl import Answer, shipped
from benchctl.engine.acquire import acquire, continue_session
from benchctl.engine.job import prepare
from benchctl.engine.requests import Add, Again, Amend, Check
from benchctl.engine.run import Run
from benchctl.replay.recorded import recorded_sequence
from benchctl.session.layout import checksum
from benchctl.session.reader import Session
from benchctl.simulator.bench import SimulatedBench
from benchctl.spec.plan import Capture

GO, REDO, STOP = Answer.CONTINUE, Answer.REDO, Answer.STOP
FOLDER = Path("s")


class Restless(benchctl.Operator):
    """Answers at random until its patience runs out."""

    def __init__(self, seed):
        self._random, self._patience = random.Random(seed), 14

    def _answer(self, *choices):
        self._patience -= 1
        return self._random.choice(choices) if self._patience > 0 else GO

    def ask(self, instruction, redo):
        return self._answer(GO, GO, GO, REDO, REDO, STOP)

    def review(self, redo):
        return self._answer(GO, REDO, STOP)


class Demanding(Restless):
    """Also adds, redoes, amends and verifies, and gives temperatures that are off."""

    def __init__(self, seed, names):
        super().__init__(seed)
        self._names = list(names) or ["none"]

    def _answer(self, *choices):
        name, new = self._random.choice(self._names), f"new-{self._patience}"
        amend = Amend({f"samples.{name}.notes": new})
        requests = (Add(new, {"thickness": "2 mm"}), Again(name), amend, Check())
        answer = super()._answer(*choices, GO, GO, *requests)
        self._names += [new] * isinstance(answer, Add)
        return answer

    def thermometer(self, instruction):
        return self._random.choice([None, None, 31.0])


@pytest.fixture
def sweeps(monkeypatch):
    """What each sweep needed, beside what the simulated bench really held."""
    seen, wanted = [], []
    capture, measure = Run._capture, SimulatedBench.measure

    def capturing(run, task, *rest):
        wanted.append(task.action)
        start = len(seen)
        capture(run, task, *rest)
        wanted.clear()
        if task.action.narrow:  # several sweeps make one capture
            assert_as_needed(seen[start:])
            del seen[start + 1 :]

    def measuring(bench, stimulus):
        seen.extend((one, bench.device, bench.antenna) for one in wanted)
        return measure(bench, stimulus)

    monkeypatch.setattr(Run, "_capture", capturing)
    monkeypatch.setattr(SimulatedBench, "measure", measuring)
    return seen


def finish(job, operator):
    try:
        acquire(job, FOLDER, operator)
    except benchctl.StoppedError:
        for _ in range(20):
            try:
                continue_session(FOLDER, operator)
            except benchctl.StoppedError:
                continue
            break


def assert_as_needed(sweeps):
    assert sweeps
    for needed, device, antenna in sweeps:
        assert (repr(device), antenna) == (repr(needed.device), needed.antenna), needed.name


@pytest.mark.parametrize(
    ("name", "seed"),
    [(name, seed) for name in shipped.names("sequence") for seed in range(2)]
    + [(name, seed) for name in ("trl-wband", "lrl-wband") for seed in range(2, 10)],
)
def test_random_answers(sweeps, name, seed):
    job = prepare(name, None, True, {"sweep.points": 64})
    finish(job, Restless(f"{name} {seed}"))
    assert_as_needed(sweeps)
    session = Session(FOLDER)
    assert all(session.has(t.key) for t in job.sequence.tasks() if isinstance(t.action, Capture))


@pytest.mark.parametrize(
    ("name", "seed"),
    [(name, 0) for name in shipped.names("sequence")]
    + [
        (name, seed)
        for name in ("trl-wband", "probe-liquid", "heated-wr90")
        for seed in range(1, 7)
    ],
)
def test_random_requests_lose_nothing(sweeps, monkeypatch, name, seed):
    control = {"bench.temperature": bad_days.CONTROL | {"model": "julabo"}}
    heats = name == "heated-wr90" and seed % 2
    quick = {"simulate.oven.lag": "2 s", "steps.1.series.settle": "3 s"} | control if heats else {}
    job = prepare(name, None, True, {"sweep.points": 64} | quick)
    operator, ask = Demanding(f"{name} {seed}", job.sequence.samples), Run._ask

    def asking(run, task, instruction, last):
        if heats and (instruction or task is None):
            assert latest().set_point <= 25
        return ask(run, task, instruction, last)

    monkeypatch.setattr(Run, "_ask", asking)
    with bad_days.watched_ovens() as latest:
        finish(job, operator)
    assert_as_needed(sweeps)
    session = Session(FOLDER)
    tasks = recorded_sequence(session).tasks()
    assert all(session.has(t.key) for t in tasks if isinstance(t.action, Capture))
    made = [event for event in session.events if event["event"] == "capture"]
    assert len(made) == len(sweeps)
    assert all(checksum((FOLDER / one["file"]).read_bytes()) == one["sha256"] for one in made)
    assert session.set_point is None


def test_a_redone_line_does_not_leave_the_antenna_out():
    job = prepare("trl-wband", None, True, {"sweep.points": 101})
    with pytest.raises(benchctl.StoppedError):
        acquire(job, FOLDER, Scripted([GO, GO, GO, GO, REDO, GO, STOP]))
    operator = Scripted()
    assert resumed(FOLDER, operator)["ptfe"].summary["eps_real"] == pytest.approx(2.05, abs=0.01)
    assert "back to their measuring position" in operator.asked[0]


def test_a_dry_run_shows_an_antenna_that_is_left_out(dry_run, monkeypatch):
    place = Run._place_antenna
    monkeypatch.setattr(
        Run, "_place_antenna", lambda run, task, *rest: task.antenna and place(run, task, *rest)
    )
    result = dry_run("trl-wband", sweep__points=101)["ptfe"]
    assert result.trust != "sound"
    assert result.alternatives[0]["holder_m"] == pytest.approx(0.81e-3, rel=0.01)


def test_the_antenna_goes_back_after_a_line_is_verified(sweeps):
    steps = prepare("lrl-wband", None, True).manifest()["sequence"]["steps"]
    changes = {"sweep.points": 64, "steps": [steps[0], "verify", steps[1]]}
    finish(prepare("lrl-wband", None, True, changes), Scripted())
    assert_as_needed(sweeps)


def test_the_antenna_goes_back_when_all_standards_are_redone(sweeps):
    changes = {"sweep.points": 64, "simulate.analyser.faults": ["wrong-standard@2"]}
    finish(prepare("trl-wband", None, True, changes), Scripted(verdicts=[GO, Answer.ALL]))
    assert all(antenna == needed.antenna for needed, _, antenna in sweeps)


def test_a_withdrawn_prompt_is_asked_again_after_a_stop():
    steps = ["calibrate: analyser", "measure: abs", "prompt: Heat it", "measure: abs"]
    changes = [f"steps=[{', '.join(f'{{{step}}}' for step in steps)}]", "sweep.points=41"]
    with pytest.raises(benchctl.StoppedError):
        acquire(
            prepare("trl-wr90", None, True, changes), FOLDER, Scripted([GO, GO, REDO, GO, STOP])
        )
    operator = Scripted()
    continue_session(FOLDER, operator)
    assert operator.asked[0] == "Heat it"
