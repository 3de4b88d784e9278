"""Checks on standards as they are captured, verification, and reusing a calibration."""

import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from support.bad_days import ABS, assert_wrong_standard
from support.benches import SMALL, Scripted, resumed

import benchctl
from benchctl import Answer
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.simulator.bench import SimulatedBench
from benchctl.spec.plan import Reflect, Thru

EXACT = SMALL | {"simulate.noise": False}
TRL = {"calibrate": {"method": "trl", "line": "9.626 mm"}}


@pytest.fixture
def operator_connects(monkeypatch):
    """The first connections are these devices, whatever is asked for. None is as asked."""

    def arrange(*devices):
        connect, slips = SimulatedBench.connect, iter(devices)
        monkeypatch.setattr(
            SimulatedBench,
            "connect",
            lambda bench, asked: connect(bench, next(slips, None) or asked),
        )

    return arrange


@pytest.mark.parametrize("noise", [False, True])
@pytest.mark.parametrize(
    ("devices", "name", "words"),
    [
        ([Reflect()], "thru", "does not transmit"),
        ([None, Thru()], "reflect", "ports are joined"),
        ([None, None, Thru()], "line", "the same as the thru"),
        ([None, None, Thru(23e-3)], "line", "about 23 mm long"),
    ],
)
def test_a_wrong_standard_is_caught_at_its_step_and_redone(
    dry_run, operator_connects, devices, name, words, noise
):
    operator_connects(*devices)
    operator = Scripted(verdicts=[Answer.REDO])
    result = dry_run("trl-wr90", SMALL, operator=operator, simulate__noise=noise)["abs"]
    ((redo, code, message),) = operator.doubts
    assert (redo, code, words in message) == (name, "wrong-standard", True)
    assert result.summary["eps_real"] == pytest.approx(2.325, rel=2e-3)
    assert "wrong-standard" not in result.codes


def test_an_exchanged_thru_and_line_are_mended_by_redoing_all(dry_run, operator_connects):
    operator_connects(Thru(9.626e-3), None, Thru())
    operator = Scripted(verdicts=[Answer.ALL])
    result = dry_run("trl-wr90", EXACT, operator=operator)["abs"]
    assert "exchanged" in operator.doubts[0][2]
    np.testing.assert_allclose(result.eps, ABS, rtol=1e-6)


@pytest.mark.parametrize("noise", [False, True])
def test_unattended_the_finding_reaches_the_result(tmp_path, operator_connects, noise):
    operator_connects(None, None, Thru())
    job = prepare("trl-wr90", None, True, SMALL | {"simulate.noise": noise})
    acquire(job, tmp_path / "s", benchctl.Operator())
    assert_wrong_standard(tmp_path / "s")


def test_what_a_person_chose_to_keep_is_not_measured_again(dry_run, operator_connects):
    operator_connects(None, None, Thru(6e-3))
    folder = dry_run("trl-wr90", SMALL, operator=Scripted(verdicts=[Answer.CONTINUE])).session
    assert "wrong-standard" in resumed(folder, operator := Scripted())["abs"].codes
    assert not operator.asked


@pytest.mark.parametrize(("key", "kept"), [("", False), ("r", False), ("k", True), ("c", True)])
def test_at_a_terminal_enter_redoes_a_wrong_standard(
    cli, no_plots, no_live_results, key, kept, monkeypatch
):
    keyboard = SimpleNamespace(
        at_terminal=True, forget_typing=lambda: None, read_line=lambda: sys.stdin.readline()
    )
    monkeypatch.setattr("benchctl.cli.console_operator.Keyboard", lambda: keyboard)
    keys = ["--set", "simulate.analyser.faults=[wrong-standard@3]", "--set", "sweep.points=41"]
    ran = cli("run", "trl-wr90", "--dry-run", "--json", *keys, typed=f"\n\n\n{key}\n")
    assert ("wrong-standard" in ran.out) == kept
    assert kept or ran.result["summary"]["eps_real"] == pytest.approx(2.325, rel=2e-3)
    assert "Enter or r = redo line, k = keep it, a = redo all the standards" in ran.err


@pytest.mark.parametrize(("key", "kept"), [("", True), ("r", False)])
def test_an_empty_line_from_a_pipe_goes_on_so_that_the_run_ends(
    cli, no_plots, no_live_results, key, kept
):
    keys = ["--set", "simulate.analyser.faults=[wrong-standard@3]", "--set", "sweep.points=41"]
    ran = cli("run", "trl-wr90", "--dry-run", "--json", *keys, typed=f"\n\n\n{key}" + "\n" * 20)
    assert ("wrong-standard" in ran.out) == kept
    assert "Enter or k = keep it, r = redo line" in ran.err


def test_a_verification_keeps_its_released_plot_name(cli, no_plots):
    steps = "[{calibrate: analyser}, {verify: thru}]"
    text = f"sweep: {{start: 8.2 GHz, stop: 12.4 GHz, points: 21}}\nsteps: {steps}\n"
    Path("v.yaml").write_text(text, encoding="utf-8")
    ran = cli("run", "v.yaml", "--bench", "e8364b", "--dry-run", "--yes", "--out", "s", "--json")
    assert ran.status == 0
    assert list(Path("s").rglob("Verification-with-the-thru-step-1.drift.png"))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("line", "9.626 cm", "mm long, but is declared as 96.26 mm"),
        ("line", "9.626 mil", "measures about 9.6"),
        ("reflect", "open", "an open waveguide radiates"),
        ("reflect_offset", "7.5 mm", "sign of every S11"),
    ],
)
def test_a_wrong_declaration_is_caught_where_the_data_show_it(dry_run, key, value, words):
    folder = dry_run("trl-wr90", SMALL).session
    result = benchctl.replay(folder, {f"steps.0.calibrate.{key}": value})["abs"]
    assert words in result.findings[result.codes.index("wrong-standard")].message


def test_line_phase_is_raised_at_the_line_even_if_nothing_is_measured_after(dry_run):
    steps = [{"calibrate": {"method": "trl", "line": "20 mm"}}]
    outcome = dry_run("trl-wr90", SMALL, operator=(operator := Scripted()), steps=steps)
    assert [doubt[:2] for doubt in operator.doubts] == [("line", "line-phase")]
    assert [finding.code for finding in outcome.findings] == ["line-phase"]


def test_verify_blames_only_what_was_measured_since_the_last_good_one(dry_run):
    measure, verify = {"measure": "abs"}, {"verify": "thru"}
    steps = [TRL, measure, verify, {"wait": "12 h"}, measure, verify]
    outcome = dry_run("trl-wr90", SMALL, operator=(operator := Scripted()), steps=steps)
    assert ["drift" in result.codes for result in outcome.results] == [False, True]
    assert [doubt[:2] for doubt in operator.doubts] == [("verify-thru", "drift")]


@pytest.mark.parametrize("calibration", [TRL, {"calibrate": "analyser"}])
def test_verify_measures_a_known_change(dry_run, operator_connects, calibration):
    """A thru that is 0.1 mm longer turns S21 by βl: 0.0215 rad at 95 % of the band."""
    operator_connects(*[None] * 3 * (calibration is TRL), Thru(1e-4))
    outcome = dry_run("trl-wr90", EXACT, steps=[calibration, "verify"])
    assert outcome.sections[-1].details[0].value == pytest.approx(20 * np.log10(0.0215), abs=0.2)


def test_an_old_calibration_is_noted_unless_a_verification_vouches_for_it(dry_run):
    steps = [TRL, {"wait": "9 h"}, {"measure": "abs"}]
    assert "old-calibration" in dry_run("trl-wr90", EXACT, steps=steps)["abs"].codes
    assert (
        "old-calibration" not in dry_run("trl-wr90", EXACT, steps=[*steps, "verify"])["abs"].codes
    )


def test_a_reused_calibration_leaves_a_session_that_stands_alone(dry_run):
    earlier = dry_run("trl-wr90", EXACT).session
    job = prepare("trl-wr90", None, True, EXACT | {"simulate.samples.abs.eps": 3})
    acquire(job, Path("later"), operator := Scripted(), earlier)
    shutil.rmtree(earlier)
    outcome = benchctl.replay(shutil.move("later", "moved"))
    assert outcome["abs"].summary["eps_real"] == pytest.approx(3, rel=1e-6)
    assert (len(operator.asked), operator.heard("calibration's age")) == (1, True)
    assert earlier.name in [detail.value for detail in outcome.provenance]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--dry-run --set sweep.points=42", "sweep.points was 41, and is 42"),
        ("--dry-run --bench zva", "made on the E8364C"),
        ("--dry-run --set bench.ports=[2,1]", "'ports' was [1, 2]"),
        ("--dry-run --set steps.0.calibrate.line=9mm", "same standards"),
        ("--set bench.address=unused", "it is simulated"),
    ],
)
def test_a_calibration_from_another_bench_or_sweep_is_refused(cli, dry_run, arguments, words):
    earlier = dry_run("trl-wr90", SMALL).session
    ran = cli(
        "run", "trl-wr90", "--calibration", earlier, "--set=sweep.points=41", *arguments.split()
    )
    assert (ran.status, words in ran.err) == (2, True)
