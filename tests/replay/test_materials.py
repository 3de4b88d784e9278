"""Samples of a sequence that share a material, lie on a backing or meet the beam at an angle."""

from pathlib import Path

import numpy as np
import pytest
from skrf.constants import c

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.scene import Scene
from benchctl.spec.plan import Capture, Holder
from benchctl.spec.sequence import read_sequence

pytestmark = pytest.mark.usefixtures("no_plots")
FERRITE = {"eps": 5, "tan_delta": 0.01, "mu": 3, "mu_tan_delta": 0.01}


def changes(samples, truth, steps=None, **more):
    """In a coax, where no gap is fitted, so that it is quick."""
    return {
        "fixture": {"preset": "7mm"},
        "sweep": {"start": "2 GHz", "stop": "8 GHz", "points": 41},
        "samples": samples,
        "steps": [{"calibrate": "analyser"}, *(steps or ({"measure": name} for name in samples))],
        "simulate.samples": dict.fromkeys(samples, truth),
    } | more


def run(overrides):
    return benchctl.run("trl-wr90", dry_run=True, overrides=overrides, out="s")


def prompts(overrides):
    actions = (task.action for task in read_sequence("trl-wr90", overrides)[0].tasks())
    return [one.instruction for one in actions if isinstance(one, Capture)]


def two(**keys):
    return {n: {"thickness": d, "material": "m"} | keys for n, d in (("a", "2mm"), ("b", "3.3mm"))}


def test_a_material_follows_its_samples_and_a_repeat_is_no_new_specimen(cli):
    steps = [{"measure": "a"}, {"measure": {"sample": "b", "repeats": 2}}, {"measure": "a"}]
    outcome = run(changes(two(), {"eps": 4.3, "tan_delta": 0.02}, steps))
    assert [one.name for one in outcome] == ["a", "b", "a (2)", "m"]
    assert outcome["m"].tables["specimens"]["name"] == ["a", "b"]
    assert outcome["m"].summary["eps_real"] == pytest.approx(4.3, rel=0.005)
    assert "Specimen 2" in cli("replay", "s").out  # in full, although there are four results
    assert benchctl.replay("s")["m"].summary == outcome["m"].summary
    alone = benchctl.replay("s", overrides={"samples.b.material": "other"})
    assert [one.name for one in alone] == ["a", "b", "a (2)"]


def test_a_failed_joint_fit_costs_no_other_result(monkeypatch):
    def singular(name, inputs):
        raise np.linalg.LinAlgError("Singular matrix")

    monkeypatch.setattr("benchctl.replay.materials.measure_together", singular)
    outcome = run(changes(two(), {"eps": 4.3}))
    assert [one.name for one in outcome] == ["a", "b"]
    assert [one.source for one in outcome.failures] == ["m"]
    assert not outcome.passed


def test_two_shorted_magnetic_samples_give_one_result_that_is_held_to_their_limits():
    samples = two(backing="short", magnetic=True)
    samples["b"]["limits"] = {"mu_real": {"min": 2.8, "max": 3.2}}
    outcome = run(changes(samples, FERRITE))
    (joint,) = outcome
    assert (joint.summary["eps_real"], joint.summary["mu_real"]) == pytest.approx((5, 3), rel=0.02)
    assert outcome.passed
    assert len(joint.verdicts) == 1
    assert not benchctl.replay("s", overrides={"samples.b.limits.mu_real.min": 3.1}).passed
    with pytest.raises(benchctl.InputError, match="both ε and μ"):
        benchctl.replay("s", overrides={"samples.b.material": "other"})


@pytest.mark.parametrize(
    ("backing", "words"),
    [("short", "a short"), ("match", "a matched load"), ("measured", "the backing")],
)
def test_a_backing_is_asked_for_simulated_and_allowed_for(backing, words):
    steps = ["backing"] * (backing == "measured") + [{"measure": "a"}]
    sample = {"a": {"thickness": "6 mm", "backing": backing}}
    overrides = changes(sample, {"eps": 4.3, "tan_delta": 0.05}, steps)
    assert prompts(overrides)[-1].endswith(f"on port 1, with {words} behind it.")
    (result,) = run(overrides)
    assert result.method == "scl"
    assert result.summary["eps_real"] == pytest.approx(4.3, rel=0.02)


@pytest.mark.parametrize(
    ("sample", "step", "words"),
    [
        ({"backing": "measured"}, {}, "'- backing' must come first"),
        ({"backing": "match"}, {"shorted": True}, "has 'backing: match'"),
        ({"backing": "match", "magnetic": True}, {}, "both ε and μ"),
        ({"angle": "30 deg"}, {}, "needs free space"),
    ],
)
def test_check_refuses(sample, step, words):
    steps = [{"measure": {"sample": "a"} | step}]
    overrides = changes({"a": {"thickness": "0.5 mm"} | sample}, FERRITE, steps)
    with pytest.raises(benchctl.InputError, match=words):
        benchctl.check("trl-wr90", overrides=overrides)


def test_a_toroid_on_a_short_gives_mu_alone_and_check_says_so(cli):
    sample = {"a": {"thickness": "5 mm", "backing": "short", "magnetic": True}}
    sweep = {"start": "10 MHz", "stop": "50 MHz", "points": 41}
    overrides = changes(sample, {"eps": 12, "mu": 100, "mu_tan_delta": 0.3}, sweep=sweep)
    text = read_sequence("trl-wr90", overrides)[0].model_dump_json(exclude_none=True)
    Path("toroid.yaml").write_text(text, encoding="utf-8")
    assert "eps-not-measured" in cli("check", "toroid.yaml").out
    acquire(prepare("toroid.yaml", None, True, {}), Path("s"), benchctl.Operator())
    assert benchctl.replay("s")["a"].summary["mu_real"] == pytest.approx(100, rel=0.03)


def test_a_sheet_lies_on_its_plate_after_a_free_space_calibration(dry_run):
    result = dry_run("trm-wband", {"sweep.points": 101, "samples.ptfe.backing": "short"})["ptfe"]
    assert result.trust == "sound"
    assert result.summary["eps_real"] == pytest.approx(2.05, rel=0.01)


def oblique(angle, polarisation):
    sample = {"a": {"thickness": "5 mm", "angle": angle, "polarisation": polarisation}}
    return changes(sample, {"eps": 4, "tan_delta": 0}, fixture={"preset": "free-space", "air": 1})


def test_the_simulated_sheet_obeys_brewster_and_fresnel():
    frequency, angle = np.linspace(2e9, 8e9, 5), np.arctan(2)

    def reflection(polarisation):
        sequence = read_sequence("trl-wr90", oblique(f"{np.degrees(angle)} deg", polarisation))[0]
        return DEVICES[Holder](Holder("a"), Scene(sequence, frequency))[:, 0, 0]

    assert np.abs(reflection("tm")).max() < 1e-9
    face = -0.6  # (cos θ - √(ε - sin²θ)) / (cos θ + √(ε - sin²θ))
    echo = np.exp(-4j * np.pi * frequency / c * 5e-3 * np.sqrt(4 - np.sin(angle) ** 2))
    assert reflection("te") == pytest.approx(face * (1 - echo) / (1 - face**2 * echo), abs=1e-6)


def test_an_angle_reaches_the_prompt_and_the_analysis():
    overrides = oblique("40 deg", "tm")
    assert "40° from its normal" in prompts(overrides)[0]
    assert "(TM)" in prompts(overrides)[0]
    assert run(overrides)["a"].summary["eps_real"] == pytest.approx(4, rel=0.005)
