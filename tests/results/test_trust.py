"""One word on trust, wherever a result is shown."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from support import slabs

import benchctl
from benchctl.results.findings import Finding, trust_in

GRID = slabs.grid("WR-90", 41)
FLAGS = ("--fixture", "WR-90", "--thickness", "4mm")


@pytest.fixture
def files():
    def slab(*material, **where):
        return slabs.slab("WR-90", 4e-3, *material, frequency=GRID, **where)

    made = {
        "sound": slab(3 - 0.06j),
        "doubtful": slab(3 - 0.06j, 1.15 - 0.1j),
        "invalid": slab(3 - 0.06j, before=20e-3, after=31e-3),
    }
    for name, network in made.items():
        network.write_touchstone(name)


@pytest.mark.parametrize("trust", ["sound", "doubtful", "invalid"])
def test_the_terminal_the_report_and_the_status(files, cli, no_plots, trust):
    ran = cli("extract", f"{trust}.s2p", *FLAGS, "--out", "out")
    assert ran.status == 0
    assert ran.out.splitlines()[1].split()[0] == f"{trust.upper()}."
    assert f'class="trust is-{trust}"' in Path("out/report.html").read_text(encoding="utf-8")
    assert cli("extract", f"{trust}.s2p", *FLAGS, "--strict").status == (trust != "sound")
    limited = benchctl.extract(f"{trust}.s2p", "WR-90", "4 mm", limits={"eps_real": {"min": -1e9}})
    assert limited.passed == (trust == "sound")


def test_an_invalid_result_shows_no_number_and_json_keeps_its_keys(files, cli):
    rows = [line.split() for line in cli("extract", "invalid.s2p", *FLAGS).out.splitlines()]
    assert ["ε′", "no", "answer"] in rows
    found = cli("extract", "invalid.s2p", *FLAGS, "--json").result
    assert found["trust"] == "invalid"
    assert found["summary"]["eps_real"] is not None
    assert found["findings"][0]["severity"] == "invalid"
    assert found["alternatives"][0]["eps_real"] == pytest.approx(3, rel=0.01)


def test_a_magnetic_sample_is_offered_with_its_values(files):
    (other,) = benchctl.extract("doubtful.s2p", "WR-90", "4 mm").alternatives
    assert other["cause"] == "magnetic"
    assert (other["eps_real"], other["mu_real"]) == pytest.approx((3, 1.15), rel=0.02)


def test_flagged_points_leave_the_rest_sound_until_they_are_most_of_the_band():
    frequency = np.arange(10.0)
    for count, trust in ((5, "sound"), (6, "doubtful")):
        found = Finding.at("low-signal", frequency, frequency < count, "", "")
        assert trust_in(found, frequency) == trust
    assert trust_in([Finding("loss-below-floor", "")], frequency) == "sound"


def test_a_gap_that_no_fit_can_see_is_sized_and_found_from_a_known_sample():
    """Around the pin of a coax, air and sample are two capacitors in series."""
    inner, outer = 3.04e-3, 7e-3

    def seen(gap):
        air = np.log(1 + 2 * gap / inner) / np.log(outer / inner)
        return slabs.slab("coax", 12e-3, 1 / (air / slabs.AIR + (1 - air) / 2.05), frequency=low)

    low = skrf.Frequency(0.5, 3, 41, "GHz")
    (case,) = benchctl.extract(seen(25e-6), "7mm", "12 mm").uncertainty.what_if
    assert (case["cause"], case["assumed"]) == ("air-gap", "25 µm")
    assert case["eps_real"] == pytest.approx(2.05, abs=0.003)
    result = benchctl.extract(seen(130e-6), "7mm", "12 mm", expect=2.05)
    assert result.trust == "doubtful"
    assert result.detail("explaining_gap_m") == pytest.approx(130e-6, rel=0.05)
    assert benchctl.extract(seen(0), "7mm", "12 mm", expect=2.05).trust == "sound"


def test_a_stated_residual_replaces_the_default(files):
    usual, better = (
        benchctl.extract("sound.s2p", "WR-90", "4 mm", residual=level).uncertainty.budget
        for level in (None, "-65 dB")
    )
    ratio = usual["calibration"]["eps_real"] / better["calibration"]["eps_real"]
    assert ratio == pytest.approx(10, rel=0.15)


def test_renormalising_a_sample_renormalises_its_empty_holder():
    sample = slabs.slab("coax", 9e-3, 2.5 - 0.0125j, before=4e-3, after=7e-3)
    empty = slabs.slab("coax", 20e-3, slabs.AIR)
    for network in (sample, empty):
        network.renormalize(75)
    result = benchctl.extract(sample, "coax", "9 mm", empty=empty)
    assert "renormalised" in result.codes
    assert result.summary["tan_delta"] == pytest.approx(0.005, abs=2e-5)


def test_an_invalid_result_shows_no_model_and_no_other_branch(cli):
    raw = slabs.slab("WR-90", 4e-3, 3 - 0.06j, frequency=GRID)
    raw.s = 0.2 + 0.6 * raw.s * np.exp(-2j * np.pi * GRID.f * 2e-9)[:, None, None]
    raw.write_touchstone("raw")
    flags = ("extract", "raw.s2p", *FLAGS, "--dispersion", "debye")
    shown = cli(*flags).out
    assert "INVALID" in shown
    assert "Dk at" not in shown
    assert "branch" not in shown
    assert "dispersion" in cli(*flags, "--json").result["tables"]


def test_a_narrow_terminal_cuts_no_value_short(files, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    flags = ("extract", *["sound.s2p", "doubtful.s2p"] * 2, *FLAGS, "--magnetic")
    narrow = cli(*flags).out.split()
    monkeypatch.setenv("COLUMNS", "200")
    assert sorted(narrow) == sorted(cli(*flags).out.split())


def test_a_mistake_that_a_freer_material_could_absorb_is_named():
    magnetic = slabs.slab("WR-90", 2e-3, 10 - 1j, 1.5 - 0.3j, frequency=GRID)
    result = benchctl.extract(magnetic, "coax", "2 mm", magnetic=True)
    assert result.trust != "sound"
    assert result.alternatives[0]["fixture"] == "WR-90"
    magnetic.s[:, [0, 1], [0, 1]] *= -1
    result = benchctl.extract(magnetic, "WR-90", "2 mm", magnetic=True)
    assert "reflection-sign" in result.codes
    assert result.summary["eps_real"] == pytest.approx(10, rel=1e-4)


def test_points_near_dc_do_not_outvote_the_rest():
    grid = skrf.Frequency.from_f(np.geomspace(1e4, 8e9, 201), unit="Hz")
    clean = slabs.slab("coax", 0.01, 2.05 - 0.001j, frequency=grid)
    result = benchctl.extract(slabs.with_noise(clean, 1e-4, np.random.default_rng(0)), "7mm", 0.01)
    assert (result.trust, result.flagged[0], result.flagged[-1]) == ("sound", True, False)
    assert result.summary["eps_real"] == pytest.approx(2.05, abs=0.005)
    assert result.uncertainty.summary["eps_real"] < 0.05


def test_a_limit_does_not_pass_for_a_band_that_was_only_partly_measured(files):
    def passed(band):
        limits = {"eps_real": [2, 4], "band": band}
        return benchctl.extract("sound.s2p", "WR-90", "4 mm", limits=limits).passed

    assert passed("8.1 GHz:12.4 GHz")
    assert not passed("1 GHz:18 GHz")
