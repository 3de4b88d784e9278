"""Budgets against closed forms that were worked out by hand."""

import numpy as np
import pytest
import skrf
from support import slabs

import benchctl
from benchctl.uncertainty.median import MedianError

EPS, LENGTH, HERTZ = 1.00059, 0.1, 10e9
NEPERS_PER_DB = np.log(10) / 20


def air_line(points=1):
    """It reflects nothing, so t = exp(-jφ) with φ = k·d·√ε, and dε = 2ε·dφ/φ."""
    grid = skrf.Frequency(HERTZ - 1e6 * (points > 1), HERTZ, points, "Hz")
    network = slabs.slab("coax", LENGTH, EPS, frequency=grid)
    network.s[:, [0, 1], [0, 1]] = 0
    return network, 2 * np.pi * HERTZ * LENGTH * EPS**0.5 / slabs.C


@pytest.fixture(scope="module")
def single():
    stated = {
        "length": "3 um",
        "loss": "0.02 dB",
        "phase_drift": "0.5 deg",
        "gain_drift": "0.01 dB",
    }
    told = {"residual": "-40 dB", "repeatability": stated | {"reflection": "-46 dB"}}
    return benchctl.extract(air_line()[0], "coax", "100 mm ± 0.05 mm", guess=1, **told)


def test_a_whole_budget(single):
    phase, residual = air_line()[1], 0.01
    both_ports, by_phase, by_loss = 2**0.5, 2 * EPS / phase, 2 / phase
    noise = 3e-4 / 2  # half of its power is in phase, and S21 and S12 are averaged
    third = residual / 3**0.5
    tracking = third / 2 * (0.5 + 1 + 1) ** 0.5  # the smooth part, the ripple and the fine ripple
    expected = {
        "thickness": (2 * EPS * 0.05e-3 / LENGTH, 0),
        "noise, assumed for a short sweep": (by_phase * noise, by_loss * noise),
        "drift": (
            by_phase * both_ports * np.radians(0.5),
            by_loss * both_ports * 0.01 * NEPERS_PER_DB,
        ),
        "reconnection": (
            by_phase * both_ports * np.hypot(10 ** (-46 / 20), phase * 3e-6 / LENGTH),
            0,
        ),
        "loss in the joints": (0, by_loss * both_ports * 0.02 * NEPERS_PER_DB),
        "calibration": (by_phase * both_ports * third * (2 * 0.9) ** 0.5, 0),
        "model misfit": (
            by_phase * np.hypot(tracking, third / 4 * 1.5**0.5),
            by_loss * np.hypot(tracking, third / 4 * 0.5**0.5),
        ),
    }
    budget = {
        term: shares
        for term, shares in single.uncertainty.budget.items()
        if max(shares.values()) > 1e-9
    }
    assert budget.keys() == {*expected, "wall loss", "other explanations"}
    for term, (eps, loss) in expected.items():
        assert budget[term]["eps_real"] == pytest.approx(eps, rel=0.01, abs=2e-6), term
        assert budget[term]["tan_delta"] == pytest.approx(loss, rel=0.01, abs=2e-6), term
    total = np.linalg.norm([eps for eps, _ in expected.values()])
    total = np.hypot(total, budget["other explanations"]["eps_real"])
    assert single.uncertainty.summary["eps_real"] == pytest.approx(total, rel=0.01)


def test_the_interval_that_is_shown_is_1_96_standard_uncertainties(single):
    shown = float(repr(single).split("±")[2].split()[0])
    assert shown == pytest.approx(1.96 * single.uncertainty.summary["eps_real"], rel=0.03)


def test_a_session_carries_drift_in_proportion_to_its_rate(dry_run):
    session = dry_run("trl-wr90", sweep__points=41).session
    slow, fast = (
        benchctl.replay(session, {"repeatability.phase_drift": rate})["abs"].uncertainty.budget
        for rate in ("0.3 deg", "3 deg")
    )
    assert fast["drift"]["eps_real"] == pytest.approx(10 * slow["drift"]["eps_real"], rel=0.1)
    assert slow["drift"]["eps_real"] > 1e-5


def test_the_noise_of_repeats_falls_as_the_root_of_their_number(dry_run):
    one, nine = (
        dry_run("trl-wr90", {"steps.1.measure.repeats": count})["abs"].uncertainty.budget
        for count in (1, 9)
    )
    ratio = one["trace noise"]["eps_real"] / nine["trace noise"]["eps_real"]
    assert ratio == pytest.approx(3, rel=0.2)


def test_a_ripple_that_has_no_mean_still_moves_the_median():
    """To first order it moves nothing. The simulation takes real medians."""
    x = (np.arange(96) + 0.5) / 96
    waves = np.array([np.cos(2 * np.pi * k * x + p) for k in (1, 2, 3) for p in (0, np.pi / 2)])
    simulated = np.median(np.random.default_rng(0).standard_normal((4000, 6)) @ waves, axis=1).std()
    error = MedianError(np.zeros((1, 96)), waves[:, None], np.zeros((1, 96)))
    assert error.of_common().sum() ** 0.5 == pytest.approx(simulated, rel=0.35)


def test_a_verify_step_measures_drift_that_was_not_stated(dry_run):
    changes = {"repeatability.phase_drift": "300 deg", "sweep.points": 41}
    changes["steps"] = [
        {"calibrate": {"method": "trl", "line": "9.626 mm"}},
        {"measure": "abs"},
        {"verify": {"tolerance": "-1 dB"}},
    ]
    outcome = dry_run("trl-wr90", changes)
    assert "drift, as verified" not in outcome["abs"].uncertainty.budget
    result = benchctl.replay(outcome.session, {"repeatability.phase_drift": "0.3 deg"})["abs"]
    assert result.uncertainty.budget["drift, as verified"]["eps_real"] > 0.005
    assert abs(result.summary["eps_real"] - 2.325) < 2 * result.uncertainty.summary["eps_real"]


def test_a_few_vague_points_do_not_widen_the_median_of_a_sloping_curve(dry_run):
    """The sweep starts near DC, where a point is a thousand times less certain than the rest."""
    found = dry_run("two-airline")[0].uncertainty
    assert found.points["eps_real"].max() > 100 * np.median(found.points["eps_real"])
    assert found.summary["eps_real"] < 3 * np.median(found.points["eps_real"])
