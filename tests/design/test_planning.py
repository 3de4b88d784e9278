import math
from pathlib import Path

import pytest

import benchctl
from benchctl.api.planning import plan


@pytest.mark.parametrize(
    ("fixture", "material", "options"),
    [
        ("WR-90", (2.5, 0.002), {"wall": "brass"}),
        ("7mm", (9.8, 0.01), {"band": "0.5:6GHz"}),
        ("free-space", (3.4, 0.01), {"band": "75:110GHz"}),
        ("WR-62", (12, 0.02), {"mu": 1.8, "mu_tan_delta": 0.3, "tolerance": "1um"}),
    ],
)
def test_the_predicted_uncertainty_is_that_of_a_dry_run(dry_run, fixture, material, options):
    found = plan(fixture, *material, **options)
    Path("planned.yaml").write_text(found.sequence, encoding="utf-8")
    result = dry_run("planned.yaml")["sample"]
    assert result.codes == []
    terms = dict(result.uncertainty.budget)
    terms.pop("other explanations", None)  # it rests on the errors that this one run has
    for key in ("eps_real", "tan_delta"):
        u = math.hypot(*(term[key] for term in terms.values()))
        assert found.advice.detail(f"u_{key}") == pytest.approx(u, 0.3)


def test_it_shows_half_waves_modes_and_line_phase(cli):
    material = ["--eps", "2.325", "--tan-delta", "0.002", "--thickness", "9.626mm"]
    result = cli("plan", "--fixture", "WR-90", *material, "--json", "--out", "p").result
    assert result["tables"]["half-waves"]["frequency_hz"] == [pytest.approx(11.08e9, abs=5e6)]
    assert result["tables"]["modes"]["name"] == ["TE201", "TE011", "TE111"]
    assert result["details"]["line_m"] == pytest.approx(9.626e-3, rel=0.02)  # the standard kit's
    assert cli("check", "p/sequence.yaml").status == 0


def test_a_band_below_cut_off_is_named():
    with pytest.raises(benchctl.InputError, match="cut-off of WR-90"):
        plan("WR-90", 2.5, band="4:8GHz")


def test_it_says_when_a_second_specimen_helps_and_how_thick():
    advice = plan("WR-90", 9.8, thickness="5 mm", longest="20 mm").advice
    # By the capacitor formula, 1/ε′ = (1/9.8 - 25/10160) / (1 - 25/10160), which is 2.2 % more.
    assert "2.2 %" in advice.detail("second_specimen")
    second = advice.detail("second_thickness_m")
    assert second <= 20e-3
    assert all(abs(second - n * 5e-3) > 0.25e-3 for n in (0.5, 1, 2, 3, 4))
    advice = plan("7mm", 2.1, band="1:12 GHz").advice
    assert "cannot show an air gap" in advice.detail("second_specimen")
    assert advice.detail("second_thickness_m") is None


@pytest.mark.parametrize(("tan_delta", "below"), [(1e-4, True), (0.01, False)])
def test_a_loss_below_the_lines_floor_is_sent_to_a_resonator(tan_delta, below):
    advice = benchctl.plan("WR-90", 2.05, tan_delta, thickness="20 mm", points=81).advice
    pointers = [one.code for one in advice.findings if "split-cylinder" in one.advice]
    assert pointers == ["loss-below-floor"] * below
