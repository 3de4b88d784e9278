"""Extraction with an air gap, or of a narrow sample."""

from itertools import pairwise

import numpy as np
import pytest
import skrf
from skrf.media import Coaxial
from support import slabs
from support.full_wave import CASES, held, network, random_sample

import benchctl
from benchctl.techniques.slab.methods import METHODS

X_BAND = np.linspace(8.2e9, 12.4e9, 21)


def extracted(name, data=None, stated=True, **more):
    case = CASES[name]
    keywords = {"air": 1} | (case.shape if stated else {}) | more
    return benchctl.extract(data or network(name), case.fixture, case.thickness, **keywords)


def assert_is(result, name):
    assert result.summary["eps_real"] == pytest.approx(CASES[name].eps, rel=1e-3), result.method
    assert result.summary["tan_delta"] == pytest.approx(CASES[name].tan_delta, rel=0.03)
    assert result.trust == "sound", (result.method, result.codes)


@pytest.mark.parametrize("name", [name for name in CASES if name != "abs-tensor"])
def test_another_programs_sample_at_every_point_that_is_not_flagged(name):
    result = extracted(name)
    assert_is(result, name)
    np.testing.assert_allclose(result.eps.real[result.used], CASES[name].eps, rtol=1e-3)
    assert ("open-box-mode" in result.codes) == bool(CASES[name].notches)
    measured, modelled, *_ = result.charts[0].series
    assert np.median(np.abs(measured.y - modelled.y)) < 0.01


def test_an_uneven_samples_notches_are_named_and_their_fields_drawn():
    result = extracted("abs-tensor", stated=False)
    assert_is(result, "abs-tensor")
    assert {"TE201-along", "TE011-across"} <= {chart.name for chart in result.charts}


def test_every_method_takes_the_gap():
    outcome = benchctl.extract_all(network("gap-coax"), "7mm", "2 mm", air=1, gap="25 um")
    assert {result.method for result in outcome} == set(METHODS)
    for result in outcome:
        assert_is(result, "gap-coax")


@pytest.mark.parametrize("name", ["gap-coax", "narrow-bar"])
def test_one_port_with_a_short(name):
    two_port = network(name)
    short = skrf.Network(frequency=two_port.frequency, s=-np.ones(len(two_port)))
    assert_is(extracted(name, two_port**short, method="scl"), name)


@pytest.mark.parametrize("kept", [[[1, 0], [1, 0]], [[0, 0], [1, 0]]], ids=["forward", "S21"])
def test_a_bar_at_an_unknown_place_with_part_of_s(kept):
    data = held("WR-90", 5e-3, 6 - 0.1j, X_BAND, 3e-3, 10e-3, width=8e-3)
    data.s = data.s * kept
    result = benchctl.extract(data, "WR-90", "5 mm", holder="18 mm", width="8 mm")
    np.testing.assert_allclose(result.eps, 6 - 0.1j, rtol=1e-3)


@pytest.mark.parametrize("method", ["fit", "nrw"])
def test_a_magnetic_sample_in_a_long_coax_at_low_frequency_is_three_lines_in_series(method):
    grid, eps, mu = skrf.Frequency(20, 200, 11, "MHz"), 9 - 0.5j, 2 - 0.3j
    diameters = [3.04e-3, 3.08e-3, 6.94e-3, 7e-3]
    rings = [Coaxial(grid, Dint=a, Dout=b, sigma=np.inf) for a, b in pairwise(diameters)]
    whole = Coaxial(grid, Dint=3.04e-3, Dout=7e-3, sigma=np.inf)
    seen_eps = 1 / sum(
        whole.C / (ring.C * e) for ring, e in zip(rings, (slabs.AIR, eps, slabs.AIR), strict=True)
    )
    seen_mu = sum(ring.L * m for ring, m in zip(rings, (1, mu, 1), strict=True)) / whole.L
    data = slabs.slab("coax", 0.1, seen_eps, seen_mu, frequency=grid)
    gaps = {"gap": "20 um", "outer_gap": "30 um"}
    result = benchctl.extract(data, "7mm", "100 mm", magnetic=True, method=method, **gaps)
    np.testing.assert_allclose([result.eps / eps, result.mu / mu], 1, rtol=1e-3)


@pytest.mark.parametrize(("kind", "seed"), [("gap", 1), ("bar", 3)])
def test_the_search_finds_a_random_sample_in_a_noisy_holder(kind, seed):
    random = np.random.default_rng(seed)
    fixture, band, thickness, eps, shape = random_sample(random, kind)
    data = held(fixture, thickness, eps, np.linspace(*band, 21), 4e-3, 13e-3, **shape)
    noisy = slabs.with_noise(data, 1e-3, random)
    result = benchctl.extract(noisy, fixture, thickness, holder=thickness + 17e-3, **shape)
    assert result.summary["eps_real"] == pytest.approx(eps.real, rel=3e-3)


def test_a_notch_is_not_taken_for_dispersion():
    data = held("WR-90", 3e-3, 16 - 0.03j, np.linspace(8.2e9, 12.4e9, 41), gap=80e-6)
    result = benchctl.extract(data, "WR-90", "3 mm", gap="80 um")
    np.testing.assert_allclose(result.eps, 16 - 0.03j, rtol=1e-3)


def test_a_long_sweep_keeps_each_points_own_value():
    frequency = np.linspace(0.5e9, 10e9, 601)
    eps = 4 + 6 / (1 + 1j * frequency / 3e9)
    eps[300:303] *= 1.01
    result = benchctl.extract(held("7mm", 3e-3, eps, frequency, gap=2e-4), "7mm", 3e-3, gap=2e-4)
    np.testing.assert_allclose(result.eps, eps, rtol=2e-4)


@pytest.mark.parametrize(
    ("name", "term", "key", "value", "u"),
    [
        ("gap-coax", "air gap", "gap", 25e-6, 1e-6),
        ("gap-coax", "thickness", "thickness", 2e-3, 1e-5),
        ("narrow-bar", "sample width", "width", 10e-3, 1e-4),
    ],
)
def test_a_terms_size_is_what_that_error_does(name, term, key, value, u):
    case, data = CASES[name], network(name)[12:13]

    def with_size(size):
        keywords = {"thickness": case.thickness, "air": 1} | case.shape | {key: size}
        return benchctl.extract(data, case.fixture, **keywords)

    stated, moved = with_size(f"{value} m ± {u} m"), with_size(value + u)
    change = abs(moved.summary["eps_real"] - stated.summary["eps_real"])
    assert stated.uncertainty.budget[term]["eps_real"] == pytest.approx(change, rel=0.05)


def test_the_interval_allows_for_a_sample_that_does_not_lie_on_the_wall():
    data = held("WR-90", 5e-3, 9.8 - 0.01j, X_BAND, gap=70e-6, outer_gap=30e-6)
    result = benchctl.extract(data, "WR-90", "5 mm", gap="0.1 mm")
    share = result.uncertainty.budget["where the air gap is"]["eps_real"]
    assert 0.5 * share < abs(result.summary["eps_real"] - 9.8) < 1.96 * share


def test_a_gap_with_no_stated_uncertainty_is_known_to_a_fifth():
    data = held("WR-90", 5e-3, 4 - 0.01j, X_BAND, gap=50e-6)
    default, stated = (
        benchctl.extract(data, "WR-90", "5 mm", gap=gap).uncertainty.budget["air gap"]["eps_real"]
        for gap in ("50 um", "50 um ± 10 um")
    )
    assert default == pytest.approx(stated, rel=1e-6)


def test_a_gap_of_zero_changes_nothing_but_the_budget():
    data = slabs.slab("WR-90", 5e-3, 4 - 0.01j)
    result = benchctl.extract(data, "WR-90", "5 mm", gap="0 um ± 10 um")
    np.testing.assert_allclose(result.eps, 4 - 0.01j, rtol=1e-6)
    capacitor = 4 * (4 - 1) * 10e-6 / 10.16e-3
    assert result.uncertainty.budget["air gap"]["eps_real"] == pytest.approx(capacitor, rel=0.1)


def test_what_if_and_expect_size_the_gap_by_the_full_wave():
    result = extracted("gap-coax", stated=False, band="0.5:8 GHz", expect=30)
    (case,) = result.uncertainty.what_if
    assert (case["assumed"], case["eps_real"]) == ("25 µm", pytest.approx(30, rel=0.01))
    assert result.detail("explaining_gap_m") == pytest.approx(25e-6, rel=0.03)
    wrong = extracted("gap-coax", gap="15 um", expect=30)
    assert wrong.detail("explaining_gap_m") == pytest.approx(25e-6, rel=0.03)


@pytest.mark.parametrize(("fixture", "eps"), [("WR-90", 2.6), ("WR-90", 8.0), ("7mm", 1.9)])
def test_the_shortcut_for_a_slight_effect_agrees_with_the_full_wave(fixture, eps):
    data = held(fixture, 3e-3, eps - 0.01j, X_BAND, gap=25e-6)
    (case,) = benchctl.extract(data, fixture, "3 mm").uncertainty.what_if
    assert case["eps_real"] == pytest.approx(eps, rel=3e-3)


def test_a_narrow_bar_in_a_sequence_and_on_the_command_line(dry_run, cli):
    shape = {"thickness": "5 mm", "width": "9 mm", "side": "3 mm"}
    result = dry_run("trl-wr90", samples__abs=shape, sweep__points=11)["abs"]
    assert result.summary["eps_real"] == pytest.approx(2.325, rel=0.01)
    assert {"sample width", "sample side"} <= result.uncertainty.budget.keys()
    network("narrow-bar")[::4].write_touchstone("bar")
    flags = "--fixture WR-90 --thickness 5mm --air 1 --width 10mm --side 6.43mm --json"
    summary = cli("extract", "bar.s2p", *flags.split()).result["summary"]
    assert summary["eps_real"] == pytest.approx(4.4, rel=1e-3)


@pytest.mark.parametrize(
    ("fixture", "shape", "named"),
    [
        ("coax", {"gap": "20 um"}, "size is given"),
        ("WR-90", {"gap": "6 mm"}, "over half"),
        ("WR-90", {"width": "30 mm"}, "does not fit"),
        ("WR-90", {"side": "3 mm"}, "needs the sample's width"),
        ("7mm", {"width": "3 mm"}, "not in 7mm"),
    ],
)
def test_a_shape_that_is_not_solved_is_refused(fixture, shape, named):
    with pytest.raises(benchctl.InputError, match=named):
        benchctl.extract(network("narrow-bar"), fixture, "5 mm", **shape)


def test_a_metal_plate_is_named_as_it_is_without_a_gap():
    plate = skrf.Network(frequency=slabs.grid("WR-90"), s=np.tile(-0.999 * np.eye(2), (201, 1, 1)))
    plate = slabs.with_noise(plate, 1e-6, np.random.default_rng(0))
    assert benchctl.extract(plate, "WR-90", "1 mm", gap="0.1 mm").codes == ["path-blocked"]
