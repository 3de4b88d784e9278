from pathlib import Path

import numpy as np
import pytest
import skrf
from support.benches import Scripted, bench_keys

import benchctl

RUN = ["run", "trl-wr90", "--dry-run", "--yes", "--json", "--set"]


@pytest.mark.parametrize(
    ("limits", "passed"),
    [
        ({"eps_real": ["2.3", "2.35"], "tan_delta": {"max": "0.003"}}, [True, True]),
        ({"eps_real": {"min": "2.4"}}, [False]),
        ({"return_loss": "10 dB", "insertion_loss": "2 dB"}, [True, False]),
        ({"return_loss": "20 dB", "band": "10.9 GHz:11.2 GHz"}, [True]),
        ({"s21": {"min": "-1 dB"}}, [False]),
    ],
)
def test_limits_pass_or_fail(dry_run, limits, passed):
    outcome = dry_run("trl-wr90", samples__abs__limits=limits)
    assert [verdict.passed for verdict in outcome["abs"].verdicts] == passed
    assert outcome.passed == all(passed)


def test_a_limit_fails_in_a_replay_if_its_band_was_not_measured(dry_run):
    limits = {"eps_real": {"min": "1"}, "band": "20 GHz:30 GHz"}
    session = dry_run("trl-wr90").session
    outcome = benchctl.replay(session, overrides={"samples.abs.limits": limits})
    assert [verdict.passed for verdict in outcome["abs"].verdicts] == [False]


def test_a_failed_limit_exits_with_1_and_still_reports(cli):
    ran = cli(*RUN, "samples.abs.limits.tan_delta.max=0.001", "--out", "s")
    assert ran.status == 1
    assert ran.result["limits"][0]["value"] == pytest.approx(0.00193, rel=0.05)
    assert cli("replay", "s", "--set", "samples.abs.limits.tan_delta.max=0.01").status == 0


WIDE = {"eps_real": {"min": 0.1, "max": 1000}, "s21": {"max": "10 dB"}}


@pytest.mark.parametrize(
    ("sequence", "changes", "answered"),
    [("trl-wr90", {"samples.abs.limits": WIDE}, 3), ("polariser-wband", {}, 4)],
)
def test_what_was_never_measured_cannot_pass(dry_run, cli, sequence, changes, answered):
    with pytest.raises(benchctl.StoppedError):
        dry_run(sequence, changes, operator=Scripted([None] * answered + [benchctl.Answer.STOP]))
    for command in (["replay"], ["replay", "session-0"], ["compare"]):
        ran = cli(*command, "session-0", "--json")
        assert (ran.status, ran.json["passed"]) == (1, False)


def test_a_wrong_standard_cannot_pass(dry_run):
    session = dry_run("trl-wr90", samples__abs__limits=WIDE).session
    outcome = benchctl.replay(session, {"steps.0.calibrate.line": "14 mm"})
    assert "wrong-standard" in outcome["abs"].codes
    assert [verdict.passed for verdict in outcome["abs"].verdicts] == [False, False]


def slab(frequency, eps, millimetres):
    medium = skrf.media.Freespace(frequency, ep_r=eps, z0_port=376.730313)
    return medium.line(millimetres, "mm")


def test_an_ambiguous_branch_cannot_pass():
    network = slab(skrf.Frequency(10, 10, 1, "GHz"), 2.5 - 0.1j, 40)
    network.s[:, [0, 1], [0, 1]] = 0
    limits = {"eps_real": {"min": 0.5, "max": 3}}
    result = benchctl.extract(network, "free-space", "40mm", limits=limits)
    assert "ambiguous-branch" in result.codes
    assert not result.passed


@pytest.mark.parametrize("filler", [0, 1e-10])
def test_a_parameter_that_was_not_measured_cannot_pass(filler):
    network = slab(skrf.Frequency(8, 12, 41, "GHz"), 2.5 - 0.01j, 5)
    network.s[:, :, 1] = filler
    limits = {"s11": {"max": "0 dB"}, "s22": {"max": "-20 dB"}, "reverse_isolation": "20 dB"}
    result = benchctl.extract(network, "free-space", "5mm", limits=limits)
    assert [verdict.passed for verdict in result.verdicts] == [True, False, False]


def test_an_isolator_is_judged_on_s12():
    frequency = skrf.Frequency(8, 12, 11, "GHz")
    isolator = skrf.Network(frequency=frequency, s=np.tile([[0.1, 0.05], [0.8, 0.1]], (11, 1, 1)))
    part = "steps: [calibrate: analyser, component: {name: x, limits: {reverse_isolation: 25 dB}}]"
    Path("isolator.yaml").write_text(part, encoding="utf-8")
    with benchctl.simulate("e8364c", dut=isolator, noise=False) as server:
        outcome = benchctl.run("isolator.yaml", "e8364c", overrides=bench_keys(server), out="s")
    assert outcome.passed
    assert outcome["x"].detail("reverse_isolation_db") == pytest.approx(26.02, abs=0.01)
    assert outcome["x"].detail("isolation_db") == pytest.approx(1.94, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"steps.1.measure.shorted": True, "samples.abs.magnetic": True}, "both ε and μ"),
        ({"samples.abs.front": ["3 mm:2.1"]}, "with its layers .* does not fit"),
        ({"samples.abs.thickness": "12 mm"}, "does not fit"),
        ({"steps.1.measure.shorted": True, "samples.abs.back": ["0.1 mm:2"]}, "all four"),
        ({"steps.0": {"calibrate": {"method": "one-port", "offset": "9 mm"}}}, "S21 and S12"),
    ],
)
def test_check_refuses_what_could_not_be_analysed(changes, words):
    with pytest.raises(benchctl.InputError, match=f"steps.1.measure.sample: .*{words}"):
        benchctl.check("trl-wr90", overrides=changes)
