"""A day at the bench: results at once, more samples, redos and amendments, all in one session."""

import json
import shutil
from contextlib import chdir
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from support.bad_days import captures
from support.benches import SMALL, Scripted
from support.folders import contents

import benchctl
from benchctl import Answer
from benchctl.engine.requests import Add, Again, Amend, Check
from benchctl.session.reader import Session

GO, STOP = Answer.CONTINUE, Answer.STOP
STANDARDS = [GO] * 3
TRL = {"calibrate": {"method": "trl", "line": "9.626 mm"}}
pytestmark = pytest.mark.usefixtures("no_plots")


def run(operator=None, **keys):
    Path("list.csv").write_text("name,thickness (mm)\na,3\nb,4\n", encoding="utf-8")
    return benchctl.run(
        "trl-wr90",
        dry_run=True,
        overrides=SMALL | keys,
        out="s",
        operator=operator,
        samples="list.csv",
    )


@pytest.fixture(scope="module")
def _recorded(tmp_path_factory):
    with (
        chdir(tmp_path_factory.mktemp("day")),
        mock.patch("benchctl.report.plots.draw", return_value=b""),
    ):
        return run().session.resolve()


@pytest.fixture
def before(_recorded):
    """What a finished session, ``s``, holds."""
    return contents(shutil.copytree(_recorded, Path("s")))


def stored_format():
    return json.loads(Path("s/session.json").read_bytes())["format"]


@pytest.mark.parametrize(
    "name", ["trl-wr90", "probe-liquid", "cavity-rod", "two-airline", "polariser-wband", "2x-thru"]
)
def test_what_is_shown_is_what_a_replay_gives(dry_run, name):
    operator = Scripted()
    outcome = dry_run(name, operator=operator, sweep__points=101)
    assert [one.name for one in operator.shown] == [one.name for one in outcome]
    for shown, replayed in zip(operator.shown, outcome, strict=True):
        np.testing.assert_array_equal(shown.eps, replayed.eps)
        assert (shown.findings, shown.verdicts) == (replayed.findings, replayed.verdicts)


def test_a_result_comes_before_the_next_prompt():
    seen = []
    operator = Scripted([*STANDARDS, GO, lambda: seen.extend(operator.shown)])
    run(operator)
    assert [one.name for one in seen] == ["a"]
    assert stored_format() == 1


def test_a_failure_in_the_analysis_does_not_stop_the_run(monkeypatch):
    monkeypatch.setattr("benchctl.engine.showing.results_after", lambda *_: 1 / 0)
    operator = Scripted()
    operator.failed = False  # a program may already use that name
    assert len(run(operator)) == 2
    assert operator.heard("'a' is recorded, but has no result: ZeroDivisionError")


def test_an_operator_of_release_1_1_needs_no_new_methods():
    old = ("ask", "review", "doubt", "tell", "progress")
    operator = type("Old", (), {name: getattr(benchctl.Operator, name) for name in old})()
    assert len(run(operator)) == 2


def test_a_sample_keeps_its_result_until_it_is_measured_again():
    first, kept = run()["a"], captures(Path("s"))
    with pytest.raises(benchctl.StoppedError):
        benchctl.resume("s", redo="a", operator=Scripted([STOP]))
    np.testing.assert_array_equal(benchctl.replay("s")["a"].eps, first.eps)
    outcome = benchctl.resume("s", redo="a", operator=(operator := Scripted()))
    assert [one.name for one in outcome] == ["a", "b"]
    assert len(operator.asked) == 1
    assert (outcome["a"].eps != first.eps).all()
    assert kept.items() < captures(Path("s")).items()


def test_after_a_new_calibration_a_sample_is_measured_again_with_that_one():
    steps = [TRL, {"measure": "abs"}, TRL]
    benchctl.run("trl-wr90", dry_run=True, overrides=SMALL | {"steps": steps}, out="s")
    assert [one.name for one in benchctl.resume("s", redo="abs")] == ["abs", "abs (2)"]
    assert Session(Path("s")).has("3/abs-1")


def test_a_sample_is_added_later_with_the_limits_but_not_the_sizes_of_the_last():
    run(**{"samples.b.limits": {"eps_real": {"max": 2.5}}, "samples.b.offset": "1 mm"})
    keys = {"samples.c.1.thickness": "5 mm", "simulate.samples.c.1.eps": 3}
    outcome = benchctl.resume("s", add="c.1", overrides=keys, operator=(operator := Scripted()))
    assert outcome["c.1"].summary["eps_real"] == pytest.approx(3, abs=0.03)
    assert not outcome["c.1"].passed
    assert "offset" not in Session(Path("s")).latest("added")["samples"]["c.1"]
    assert operator.heard("The calibration's age is")
    assert stored_format() == 2


def test_a_probe_keeps_its_standards_for_one_more_sample():
    steps = benchctl.check("probe-liquid").manifest()["sequence"]["steps"]
    keys = SMALL | {"steps": [*steps, {"prompt": "Rinse"}]}
    benchctl.run("probe-liquid", dry_run=True, overrides=keys, out="s")
    outcome = benchctl.resume("s", add="more", operator=(operator := Scripted()))
    assert len(operator.asked) == 1
    assert outcome["more"].summary["eps_real"] == pytest.approx(
        outcome[-2].summary["eps_real"], rel=0.02
    )


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"add": "c"}, "'c' needs a thickness"),
        ({"add": "a"}, "already a sample 'a'"),
        ({"add": "c", "overrides": {"samples.c.thickness": "20 mm"}}, "holder"),
        ({"add": "c", "overrides": {"samples.c.thickness": "2"}}, "needs a unit"),
        ({"redo": "aa"}, "no sample 'aa' has been measured"),
    ],
)
def test_a_bad_request_changes_nothing(before, asked, words):
    with pytest.raises(benchctl.InputError, match=words):
        benchctl.resume("s", **asked)
    assert contents(Path("s")) == before


def test_requests_in_the_middle_of_a_run():
    wrong = Amend({"samples.a.thickness": "thick"})
    right = Amend({"samples.a.thickness": "3.5 mm"}, "misread")
    replies = [
        *STANDARDS,
        GO,
        wrong,
        right,
        Add("c", {"thickness": "5 mm"}),
        Check(),
        GO,
        Again("a"),
    ]
    outcome = run(operator := Scripted(replies), **{"simulate.samples.a.thickness": "3.5 mm"})
    assert operator.heard("That cannot be done")
    shown = [(one.name, one.detail("likely_cause")) for one in operator.shown]
    assert shown == [("a", "thickness"), *((name, None) for name in "aabc")]
    made = [e["key"] for e in Session(Path("s")).events if e["event"] == "capture"]
    assert made[6:8] == ["4/verify-thru", "1/a-1"]
    assert "Verification with the thru, step 5" in [one.title for one in outcome.sections]
    assert Path("s/results/plots/Verification-with-the-thru-step-4.drift.png").exists()


def test_a_next_sample_that_is_refused_need_not_be_typed_again(cli):
    tries = ["n", "abs", "20", "n", "next", "", "n", "", "4"]
    typed = "\n".join([*[""] * 4, *tries, "", "n", "", ""])
    ran = cli("run", "trl-wr90", "--dry-run", "--set=sweep.points=41", "--out=s", typed=typed)
    assert ran.err.count("That cannot be done") == 2
    assert ran.err.count("sample (Enter = next)") == 1  # and no more once it is measured
    assert Session(Path("s")).latest("added")["samples"]["next"]["thickness"] == "4 mm"


def test_a_verification_does_not_vouch_for_what_was_measured_long_after_it():
    steps = [TRL, {"measure": "abs"}, "verify", {"wait": "9 h"}]
    outcome = benchctl.run("trl-wr90", dry_run=True, overrides=SMALL | {"steps": steps}, out="s")
    assert "old-calibration" not in outcome["abs"].codes
    assert "old-calibration" in benchctl.resume("s", redo="abs")["abs"].codes


@pytest.mark.parametrize(("wait", "offered"), [("1 s", False), ("40 h", True)])
def test_a_verification_is_offered_when_drift_is_the_largest_error(dry_run, wait, offered):
    steps = [TRL, {"wait": wait}, {"measure": "abs"}]
    outcome = dry_run("trl-wr90", SMALL, operator=(operator := Scripted()), steps=steps)
    assert (outcome["abs"].uncertainty.largest("eps_real") == "drift") == offered
    assert operator.heard("was made or verified 40 h") == offered


def test_an_amendment_reaches_the_tables_and_can_be_left_out(cli):
    first = run(**{"simulate.samples.a.thickness": "3.5 mm"})
    ran = cli(
        "amend", "s", "--set", "samples.a.thickness=3.5mm", "--reason", "<b>misread", "--json"
    )
    assert ran.result["summary"]["eps_real"] == pytest.approx(2.325, abs=0.02)
    assert ran.json["duration_s"] == first.duration
    assert json.loads(Path("s/results/results.json").read_bytes()) == ran.json
    report = Path("s/results/report.html").read_text(encoding="utf-8")
    assert "is 3.5mm, and was 3 mm. Reason: &lt;b&gt;misread" in report
    recorded = cli("replay", "s", "--as-recorded", "--json")
    assert recorded.result["summary"]["eps_real"] == first["a"].summary["eps_real"]
    assert (recorded.json["findings"], stored_format()) == ([], 2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ([], "nothing to amend"),
        (["sweep.points=5"], "cannot change what was measured"),
        (["steps.1.measure.repeats=1"], "cannot take steps or captures away"),
        (["samples.aa.thickness=1mm"], "has no sample 'aa'"),
        (["samples.a.thickness=20mm"], "holder"),
    ],
)
def test_a_bad_amendment_is_not_recorded(before, change, words):
    with pytest.raises(benchctl.InputError, match=words):
        benchctl.amend("s", change)
    assert contents(Path("s")) == before
