"""Errors of usual benches that no fit can see: each is in the interval, or named with a size."""

import numpy as np
import pytest
import skrf
from support import figures, other_benches, slabs

import benchctl


@pytest.fixture
def cases(data):
    return data.parent / "cases/shielding"


def what_if(result, cause):
    return next(one for one in result.uncertainty.what_if if one["cause"] == cause)


def test_what_could_be_a_leak_is_a_lower_bound(cases, cli):
    assert "at least 79.1 dB" in cli("extract", cases / "leak.s2p", "--shielding").out
    limits = {"shielding": {"min": "60 dB"}, "shielding_absorption": {"max": "90 dB"}}
    result = benchctl.extract(cases / "leak.s2p", limits=limits)
    assert result.tables["shielding"]["at_least"].all()
    assert result.charts[0].shaded == ((8.2e9, 12.4e9),)
    assert [one.passed for one in result.verdicts] == [True, False]
    assert "--floor" in result.further_check


@pytest.mark.parametrize(("leak", "bounded"), [(3e-3, True), (1e-5, False)])
def test_a_measured_floor_decides(leak, bounded):
    random = np.random.default_rng(0)
    sheet, plate = (figures.sheet(random, through, leak) for through in (2e-3, 0))
    result = benchctl.extract(sheet, shielding=True, floor=plate)
    assert figures.detail(result, "shielding_total_db").at_least == bounded
    assert result.checks == ("floor",) * (not bounded)


def test_a_floor_needs_the_shielding_and_a_plate():
    sheet = figures.sheet(np.random.default_rng(0), 0.3, 0)
    with pytest.raises(benchctl.InputError, match="add --shielding"):
        benchctl.extract(sheet, "WR-90", "1mm", floor=sheet)
    with pytest.raises(benchctl.InputError, match="closed by a metal plate"):
        benchctl.extract(sheet, shielding=True, floor=sheet)
    with pytest.raises(benchctl.InputError, match="has no S21"):
        benchctl.extract(sheet, shielding=True, floor=sheet.s11)


def test_a_leak_that_cancels_the_samples_wave_does_not_raise_the_bound():
    """80 dB, and a leak nearly as large in the opposite phase: the analyser sees 100 dB."""
    sheet, plate = (other_benches.network(figures.X_BAND, -0.9, t, t, -0.9) for t in (1e-5, -9e-5))
    result = benchctl.extract(sheet, floor=plate, limits={"shielding": {"min": "90 dB"}})
    np.testing.assert_allclose(result.tables["shielding"]["total_db"], 80)
    assert not result.verdicts[0].passed


def test_a_sequence_measures_the_floor(dry_run):
    steps = [{"calibrate": "analyser"}, "floor", {"measure": "abs"}]
    keys = {"steps": steps, "analysis.shielding": True, "sweep.points": 41}
    assert "floor" in dry_run("trl-wr90", keys)["abs"].checks


def test_the_empty_holders_noise_is_in_the_interval(cases):
    result = benchctl.extract(cases / "sheet.s2p", shielding=True, empty=cases / "noisy-empty.s2p")
    assert np.median(result.tables["shielding"]["u_total_db"]) == pytest.approx(0.26, rel=0.25)


def test_the_empty_holder_is_gated_as_the_sample_is():
    grid = slabs.grid("WR-90", 401)
    echo = 1 + 0.2 * np.exp(-2j * np.pi * grid.f * 8e-9)
    sheet, empty = (other_benches.network(grid, 0, t * echo, t * echo, 0) for t in (0.09, 0.9))
    result = benchctl.extract(sheet, shielding=True, empty=empty, gate="4ns")
    np.testing.assert_allclose(result.tables["shielding"]["total_db"][50:-50], 20, atol=0.05)


def test_a_films_contact_resistance_is_sized(cases, cli):
    result = benchctl.extract(cases / "contact.s2p", "WR-90", "0.053mm")
    assert 6 < what_if(result, "contact-resistance")["sheet_resistance_ohm"] < 7.14
    shown = cli("extract", cases / "contact.s2p", "--fixture", "WR-90", "--thickness", "0.053mm")
    assert "contact resistance at the rim" in shown.out


def test_a_wedge_is_sized_as_a_loss():
    """The slab is averaged over a Gaussian beam of 10 mm, across which its thickness changes."""
    across = np.linspace(-25e-3, 25e-3, 21)
    weights = np.exp(-2 * (across / 10e-3) ** 2)
    sizes, eps = 5e-3 + np.radians(1) * across, 2.6 * (1 - 0.004j)
    grid = skrf.Frequency(75, 110, 101, "GHz")
    parts = [slabs.slab("free-space", d, eps, 1, 0, 5e-3 - d, frequency=grid) for d in sizes]
    wedge = parts[0].copy()
    wedge.s = np.average([one.s for one in parts], axis=0, weights=weights) * [[0, 1], [1, 0]]
    result = benchctl.extract(wedge, {"preset": "free-space", "beam": "10 mm"}, "5mm")
    assert result.summary["tan_delta"] > 0.0045
    assert what_if(result, "wedge")["tan_delta"] == pytest.approx(0.004, abs=3e-4)


def test_a_board_unlike_its_coupon_has_its_phase_in_the_interval(data):
    folder = data.parent / "cases/lines/2x-coupon"
    result = benchctl.deembed(
        folder / "board.s2p", thru=folder / "thru.s2p", impedance_correction=True
    )
    error = np.angle(result.s[:, 1, 0] / benchctl.read(folder / "truth.s2p").s[:, 1, 0], deg=True)
    assert (np.abs(error) < 1.96 * result.tables["uncertainty"]["u_s21_phase_deg"]).all()
    assert result.further_check


def test_a_models_parameters_carry_the_errors_that_the_band_shares():
    sample = slabs.slab("WR-90", 2e-3, 4 - 0.08j)
    result = benchctl.extract(sample, "WR-90", "2mm+-0.05mm", dispersion="conductivity")
    table = dict(zip(*result.tables["dispersion"].values(), strict=True))
    assert table["u_eps_infinity"] == pytest.approx(result.uncertainty.summary["eps_real"], rel=0.2)
    assert table["u_conductivity_s_per_m"] > 0


def test_an_alpha_that_ends_at_zero_has_its_uncertainty(data):
    files = {p.stem: p for p in (data.parent / "cases/probe/shallow").glob("*.s1p")}
    given = {"short": files["short"], "open": files["open"], "liquids": {"water": files["water"]}}
    given |= {"radii": "0.456mm:1.49mm", "depth": "0.508mm", "temperature": 25}
    result = benchctl.probe(files["sample"], dispersion="cole-cole", conductivity=True, **given)
    alpha = figures.detail(result, "alpha")
    assert alpha.value < 1e-3 < alpha.u < 0.05


def test_a_relaxation_times_interval_holds():
    rows = [figures.relaxation_time(np.random.default_rng(seed))[1:] for seed in range(4)]
    held, half, _ = np.array(rows).T
    assert held.all()
    assert np.median(half) < 0.1
