import itertools
from pathlib import Path

import numpy as np
import pytest
from support.airlines import AIR, four_lines, line, wideband

from benchctl import InputError
from benchctl.api.airline import airline
from benchctl.physics.slab import Material

F = np.linspace(90e6, 40e9, 400)
EPS = wideband(F)


def measured(lines, **keys):
    return airline(lines[:2], lines[2:], **keys)


def again(network):
    copy = network.copy()
    copy.s = copy.s * 0.9999
    return copy


def assert_material(result, eps, rtol):
    np.testing.assert_allclose(result.eps.real, eps.real, rtol=rtol)
    np.testing.assert_allclose(result.tan_delta, -eps.imag / eps.real, rtol=rtol)


@pytest.mark.parametrize("outer", [2.92e-3, 1.85e-3, 1e-3])
@pytest.mark.parametrize(("dk", "df"), [(2, 2e-4), (3, 0.02), (10, 0.05)])
def test_unlike_launches_leave_no_error_at_any_point(outer, dk, df):
    eps = wideband(F, dk, df)
    result = measured(four_lines(F, eps, outer=outer))
    assert_material(result, eps, 1e-6)
    assert result.detail("length_difference_m") == pytest.approx(0.01, rel=1e-4)


@pytest.mark.parametrize(("size", "dk"), [("2.92mm", 2), ("1.85mm", 10), ("1mm", 5)])
def test_a_quiet_dry_run_gives_the_simulated_material(dry_run, size, dk):
    keys = {"sweep.points": 401, "simulate.samples.resin.eps": dk, "simulate.noise": False}
    result = dry_run("two-airline", keys, fixture=size)["resin"]
    assert_material(result, wideband(result.frequency, dk), 5e-4)
    np.testing.assert_allclose(result.truth.eps, wideband(result.frequency, dk), rtol=1e-9)
    assert result.codes == ["half-wave"]


def test_the_interval_holds_the_truth_in_noisy_dry_runs(dry_run):
    scores = []
    for seed in range(8):
        result = dry_run("two-airline", sweep__points=401, simulate__seed=seed)["resin"]
        truth, u = result.medians(result.truth), result.uncertainty.summary
        scores.append([(result.summary[k] - truth[k]) / u[k] for k in ("eps_real", "tan_delta")])
    assert np.abs(scores).max() < 3.5
    # The simulated fillings are alike, and the interval of ε′ allows for ones that are not.
    assert (np.sqrt(np.mean(np.square(scores), axis=0)) > [0.2, 0.4]).all()


def test_the_papers_route_is_close_and_its_error_is_in_the_budget():
    f = np.linspace(40e6, 40e9, 1000)
    like = measured(four_lines(f, wideband(f), launches=(1e-21, 0)), method="deembed")
    assert like.method == "deembed"
    for key, truth in like.medians(Material(wideband(f))).items():
        assert like.summary[key] == pytest.approx(truth, rel=2e-3)
    unlike = measured(four_lines(f, wideband(f)), method="deembed")
    miss = np.abs(unlike.eps - wideband(f))
    assert 1e-4 < miss.max() < 3e-3
    u = np.hypot(*(unlike.uncertainty.points[key] for key in ("eps_real", "eps_imag")))
    assert np.mean(miss < 2 * u) > 0.98


def test_half_wave_points_are_flagged_but_kept():
    result = measured(four_lines(F, EPS))
    for at, flagged in ((0.2e9, False), (5e9, False), (8.8e9, True), (15e9, True), (30e9, True)):
        assert result.flagged[np.argmin(np.abs(F - at))] == flagged
    assert np.isfinite(result.eps).all()


@pytest.mark.parametrize("start", [18e9, 33e9])
def test_a_sweep_that_starts_many_turns_up(start):
    f = np.linspace(start, 40e9, 101)
    assert_material(measured(four_lines(f, wideband(f, 10))), wideband(f, 10), 1e-6)


def test_files_in_any_order_are_put_right():
    lines = four_lines(F[::2], EPS[::2])
    for order in itertools.permutations(range(4)):
        result = measured([lines[k] for k in order])
        assert_material(result, EPS[::2], 1e-6)
        assert ("files-swapped" in result.codes) == (order != (0, 1, 2, 3))


def test_unlike_grids_are_interpolated_or_refused():
    lines, other = four_lines(F, EPS), np.linspace(1e9, 30e9, 777)
    result = measured([*lines[:3], line(other, 0.06, wideband(other))])
    assert "grids-differ" in result.codes
    assert_material(result, wideband(result.frequency), 5e-4)
    for grid, reason in ((other + 50e9, "share no band"), (other[::40], "too coarse")):
        with pytest.raises(InputError, match=reason):
            measured([*lines[:2], line(grid[:-1], 0.05, 3), line(grid + 1e8, 0.06, 3)])


def test_one_file_twice_and_one_line_twice_are_named():
    lines = four_lines(F, EPS)
    with pytest.raises(InputError, match="given twice, as the empty short line"):
        measured([lines[0], lines[1], lines[0], lines[3]])
    with pytest.raises(InputError, match="one line was measured twice"):
        airline(None, [lines[2], again(lines[2])], difference="10 mm")
    assert "sample-missing" in measured([*lines[:2], *map(again, lines[:2])]).codes


def short_of_material(lacking):
    bare = {"launches": (1e-21, 0)}
    long = line(F, 0.06 - lacking, EPS, **bare) ** line(F, lacking, AIR, **bare)
    return measured([*four_lines(F, EPS, **bare)[:3], long])


@pytest.mark.parametrize("lacking", [3e-3, 0.5e-3])
def test_a_line_that_is_only_partly_filled_is_a_misfit(lacking):
    assert "model-misfit" in short_of_material(lacking).codes


def test_a_shortfall_too_small_to_see_is_listed_with_its_size():
    result = short_of_material(0.1e-3)
    error = 1 - result.summary["eps_real"] / result.medians(Material(EPS))["eps_real"]
    assert error == pytest.approx(0.0066, abs=2e-4)
    (case,) = (one for one in result.uncertainty.what_if if one["cause"] == "under-fill")
    assert case["eps_real"] == pytest.approx(result.medians(Material(EPS))["eps_real"], rel=3e-4)


@pytest.mark.parametrize("df", [0.1, 0.2])
def test_lines_that_fade_into_the_noise_are_right_where_they_are_heard(dry_run, df):
    material = {"eps": 10, "tan_delta": df}
    result = dry_run("two-airline", sweep__points=801, simulate__samples__resin=material)["resin"]
    assert result.codes == ["half-wave", "low-signal"]
    heard = result.used & (result.frequency > 1e9)
    np.testing.assert_allclose(result.eps[heard], result.truth.eps[heard], rtol=0.06)


def test_air_gaps_are_corrected():
    layers = np.log([1.288 / 1.268, 2.91 / 1.288, 2.92 / 2.91])
    seen = layers.sum() / (layers[0] / AIR + layers[1] / EPS + layers[2] / AIR)
    result = measured(four_lines(F, seen), fixture="2.92mm", gap="10um±2um", outer_gap="5um")
    assert_material(result, EPS, 1e-6)
    assert result.uncertainty.largest("eps_real") == "air gap"


def test_the_command_fits_and_exports_a_model(cli):
    names = [f"{k}.s2p" for k in range(4)]
    for name, network in zip(names, four_lines(F, EPS), strict=True):
        network.write_touchstone(name)
    files = ("--empty", *names[:2], "--filled", *names[2:])
    result = cli("airline", *files, "--extend-to", "106GHz", "--out", "o", "--json").result
    assert (result["details"]["dk"], result["details"]["df"]) == pytest.approx((3, 0.02), rel=1e-5)
    assert result["tables"]["dk-df"]["dk"][-1] == pytest.approx(2.8220, abs=1e-4)
    assert Path("o/3.dk-df.csv").is_file()
    assert "--difference" in cli("airline", *files[3:]).err


@pytest.mark.parametrize("method", ["trace", "deembed"])
def test_measured_microstrip_by_both_routes(data, method):
    lines = [data / f"2x-thru/P1-MSL_Thru_{length}-P2.s2p" for length in (100, 200)]
    result = airline(None, lines, difference="100 mm", method=method)
    assert result.summary["eps_real"] == pytest.approx(3.4, abs=0.05)
