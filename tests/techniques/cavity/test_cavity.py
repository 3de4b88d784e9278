from pathlib import Path

import pytest
from support.resonators import CASES, F, trace

from benchctl import InputError
from benchctl.api.cavity import cavity
from benchctl.files.measurement import Measurement

CYLINDER = {
    "fixture": "circular:76mm",
    "steps.0.cavity": {"sample": "rod", "rod": "1.5 mm"},
    "sweep": {"start": "3.005 GHz", "stop": "3.025 GHz", "points": 801},
}


def rod(empty, loaded, fixture="WR-90", **keys):
    return cavity(empty, loaded, fixture, **{"rod": "1 mm", "length": "140 mm"} | keys)


@pytest.mark.parametrize(
    "keys", [{}, CYLINDER, {"steps.0.cavity.parameter": "S11", "simulate.cavity.coupling": 0.5}]
)
@pytest.mark.parametrize("eps", [2.05, 3.8])
def test_a_thin_rod_in_an_exactly_solved_cavity(dry_run, keys, eps):
    result = dry_run("cavity-rod", keys, simulate__samples__rod__eps=eps)["rod"]
    assert result.summary["eps_real"] == pytest.approx(eps, rel=0.02)
    assert result.summary["tan_delta"] == pytest.approx(0.005, rel=0.05)
    assert abs(result.summary["eps_real"] - eps) < 2 * result.uncertainty.summary["eps_real"]


def test_permeability_at_the_magnetic_maximum(dry_run):
    sample = {"eps": 5, "mu": 2, "mu_tan_delta": 0.05}
    result = dry_run("cavity-rod", simulate__samples__rod=sample, samples__rod__magnetic=True)[
        "rod"
    ]
    assert result.mu[0] == pytest.approx(2 - 0.1j, rel=0.005)
    assert result.codes == ["eps-not-measured"]


def test_a_magnetic_measurement_reports_no_permittivity(cli):
    changes = ["samples.rod.magnetic=true", "simulate.samples.rod={eps: 5, mu: 2}"]
    changes += ["samples.rod.limits={eps_real: {max: 3}}"]
    flags = [word for change in changes for word in ("--set", change)]
    result = cli("run", "cavity-rod", "--dry-run", *flags, "--out", "s", "--json").result
    for key in ("eps_real", "eps_imag", "tan_delta", "u_eps_real", "u_tan_delta"):
        assert (result[key], result["summary"][key]) == ([None], None)
    assert result["summary"]["mu_real"] == pytest.approx(2, abs=3 * result["u_mu_real"][0])
    assert not result["limits"][0]["passed"]
    report = Path("s/results/report.html").read_text(encoding="utf-8")
    assert "1.0006" not in report
    assert ">nan<" not in report
    assert "Largest error in μ′" in cli("replay", "s").out


def test_a_thick_rod_is_too_much_for_the_theory(dry_run):
    keys = {"steps.0.cavity.rod": "2 mm", "sweep.start": "9.8 GHz", "simulate.samples.rod.eps": 5}
    result = dry_run("cavity-rod", keys)["rod"]
    assert "shift-too-large" in result.codes
    assert 0.1 < result.summary["eps_real"] - 5 < 2 * result.uncertainty.summary["eps_real"]


def test_the_textbook_formula_and_swapped_traces():
    empty, loaded = trace(), trace(9.945e9, 3000)
    volumes = 22.86 * 140 / 2
    expected = 1 + volumes / 2 * (10 / 9945) - 1j * volumes / 4 * (1 / 3000 - 1 / 4000)
    assert rod(empty, loaded, rod="1x2mm", air=1).eps[0] == pytest.approx(expected, rel=1e-3)
    swapped = rod(loaded, empty, rod="1x2mm", air=1)
    assert swapped.eps[0] == pytest.approx(expected, rel=1e-3)
    assert "files-swapped" in swapped.codes


@pytest.mark.parametrize(
    "flat", [{"size": 0}, {"size": 0, "through": 0.9, "delay": 9e-9}, {"centre": 10.1e9, "q": 300}]
)
def test_a_trace_with_no_resonance_is_named(flat):
    with pytest.raises(InputError, match=r"trace\.s1p has no resonance from 9\.93 GHz"):
        rod(trace(), trace(**flat))


def test_other_mistakes_are_named():
    empty, loaded = trace(), trace(9.95e9)
    for arguments, keys, reason in (
        ((empty, empty), {}, "given twice"),
        ((empty, trace(q=2e5)), {}, "spans only"),
        ((empty, loaded, "WR-28"), {}, "below its cut-off"),
        ((empty, loaded), {"length": None}, "needs its length"),
        ((empty, loaded, "circular:23mm"), {"magnetic": True}, "no magnetic field"),
    ):
        with pytest.raises(InputError, match=reason):
            rod(*arguments, **keys)
    assert "model-misfit" in rod(empty, loaded, length="130 mm").codes


def test_a_rod_at_the_node_of_an_even_mode():
    result = rod(trace(10.78e9, frequency=F + 0.83e9), trace(10.78e9 - 22e3, frequency=F + 0.83e9))
    assert result.detail("mode") == "TE108"
    assert {"node-at-centre", "sample-missing"} <= set(result.codes)


def flat_cavity(**keys):
    files = (CASES / f"hole-{role}.s2p" for role in ("empty", "loaded"))
    return cavity(*files, "circular:76mm", "1.2mm+-0.002mm", length="10 mm", **keys)


def test_the_holes_of_a_flat_cavity_are_allowed_for_or_sized():
    stated = flat_cavity(hole="1.85 mm")
    assert stated.summary["eps_real"] == pytest.approx(3.543, rel=0.002)
    assert (stated.trust, stated.checks) == ("sound", ("resonance-shape", "empty-resonance"))
    sized = {case["cause"]: case["eps_real"] for case in flat_cavity().uncertainty.what_if}
    assert sized["holes"] == pytest.approx(3.543, rel=0.01)
    for none_left in (stated, flat_cavity(hole=0)):
        assert [case["cause"] for case in none_left.uncertainty.what_if] == ["off-centre"]


@pytest.mark.parametrize(
    ("sample", "step"),
    [
        ({"eps": 9.8, "tan_delta": 0.001}, {"rod": "6 mm"}),
        ({"eps": 4, "tan_delta": 0.01}, {"rod": "6 mm", "hole": "6 mm", "length": "12 mm"}),
        ({"eps": 78, "tan_delta": 0.1}, {"rod": "1.5 mm", "hole": "2 mm", "length": "20 mm"}),
    ],
    ids=["thick", "thick, in tight holes", "like water"],
)
def test_a_thick_rod_in_the_cylinder_meets_mode_matching(dry_run, sample, step):
    keys = CYLINDER | {"steps.0.cavity": {"sample": "rod"} | step, "simulate.samples.rod": sample}
    keys["sweep"] = {"start": "2.5 GHz", "stop": "3.05 GHz", "points": 5001}
    result = dry_run("cavity-rod", keys, simulate__noise=False, simulate__cavity__coupling=0.01)[0]
    assert result.trust == "sound"
    assert result.summary["eps_real"] == pytest.approx(sample["eps"], rel=0.002)
    assert result.summary["tan_delta"] == pytest.approx(sample["tan_delta"], rel=0.03)


def test_the_holes_of_a_rectangular_cavity(dry_run):
    keys = {"steps.0.cavity.hole": "1.5 mm", "simulate.noise": False}
    stated = dry_run("cavity-rod", keys)[0]
    ignored = dry_run("cavity-rod", keys | {"steps.0.cavity.hole": 0})[0]
    assert stated.detail("shift_hz") < 0.95 * ignored.detail("shift_hz")
    assert stated.summary["eps_real"] == pytest.approx(ignored.summary["eps_real"], rel=0.002)


def test_magnitudes_alone(cli):
    sizes = ["--fixture", "WR-90", "--length", "140mm", "--rod", "2mm", "--json"]
    result = cli("cavity", CASES / "db-empty.csv", CASES / "db-loaded.csv", *sizes).result
    assert result["summary"]["eps_real"] == pytest.approx(2.53, rel=0.003)
    details = result["details"]
    assert (details["empty_q"], details["loaded_q"]) == pytest.approx((5000, 4900), rel=1e-4)
    assert "holes" in [case["cause"] for case in result["uncertainty"]["what_if"]]


@pytest.mark.parametrize(
    ("fixture", "keys", "reason"),
    [
        ("circular:76mm", {"rod": "76x0.5mm"}, "is not thin"),
        ("circular:76mm", {"rod": "80 mm"}, "is not thin"),
        ("WR-90", {"rod": "22.86x1mm"}, "is not thin"),
        ("WR-90", {"hole": "0.5 mm"}, "must take the rod"),
        ("WR-90", {"hole": "2 mm", "magnetic": True}, "only for a rod in the electric field"),
        ("circular:76mm", {"hole": "2 mm", "length": None}, "needs the cavity's height"),
    ],
)
def test_what_the_model_cannot_describe_is_refused(fixture, keys, reason):
    with pytest.raises(InputError, match=reason):
        rod(trace(), trace(9.95e9), fixture, **keys)


def test_two_loaded_resonances_are_listed_until_a_guess_decides():
    two = Measurement("two", F, trace(9.952e9, 3500).s + trace(9.941e9, 3400).s)
    unsure = rod(trace(), two)
    assert (unsure.trust, unsure.codes[0]) == ("doubtful", "ambiguous-mode")
    # ε′ - 1 is 2·(Δf/f)·(a·L/4)/(π·r²).
    assert sorted(x["eps_real"] for x in unsure.alternatives) == pytest.approx(
        [1.61, 3.87], abs=0.01
    )
    assert rod(trace(), two, guess=1.7).detail("loaded_resonance_hz") == pytest.approx(9.952e9)


def test_a_mode_that_the_rod_did_not_move_is_no_rival():
    other = 1.5 * trace(9.936e9, 6000).s
    empty, loaded = (Measurement("two", F, trace(at).s + 0.6 * other) for at in (9.955e9, 9.952e9))
    result = rod(empty, loaded)
    assert result.trust == "sound"
    assert result.detail("shift_hz") == pytest.approx(3e6, rel=0.002)


def test_a_disc_is_refused_before_it_is_measured(dry_run):
    with pytest.raises(InputError, match="is not thin"):
        dry_run("cavity-rod", {"steps.0.cavity.rod": "20x1 mm"})
    assert not list(Path().glob("session-*"))
