"""What a calibration with a kit leaves in a sample's budget."""

import numpy as np
import pytest
import skrf
from support.boxes import matched_line, reflect_pair
from support.slabs import with_noise

from benchctl.calibration.sol import unknown_thru
from benchctl.calibration.standards import Standards
from benchctl.spec.calibrations.solt import UnknownThru

COAX = {
    "fixture": {"preset": "7mm"},
    "sweep": {"start": "1 GHz", "stop": "12 GHz", "points": 56, "if_bandwidth": "100 Hz"},
}


def test_an_unknown_thru_is_no_more_exact_than_a_known_one(dry_run):
    """Both rest on the same definitions of the short, open and load, which no sweep can check."""
    known, unknown = (
        dry_run("trl-wr90", COAX | {"steps.0": {"calibrate": {"method": method}}}, "zva")["abs"]
        for method in ("solt", "unknown-thru")
    )
    assert unknown.detail("stated_error") > 10 ** (-45 / 20)
    ours, theirs = (one.uncertainty.budget["calibration"]["eps_real"] for one in (unknown, known))
    assert ours == pytest.approx(theirs, rel=0.3)


def test_an_unknown_thrus_noise_reaches_the_corrected_transmission():
    """The tracking is √(r1·r2·M21/M12). The thru gives it half of the noise power of one trace, and
    the short and the open, which set r1 and r2, a quarter."""
    grid, noise, random = skrf.Frequency(1, 18, 401, "GHz"), 1e-3, np.random.default_rng(0)
    ideal = {name: reflect_pair(grid, g) for name, g in (("short", -1), ("open", 1), ("load", 0))}
    ideal["thru"] = matched_line(grid, np.exp(-1j * grid.w * 80e-12))
    raw = {name: with_noise(one, noise, random).s for name, one in ideal.items()}
    calibration = unknown_thru(UnknownThru(), Standards(grid.f, raw))
    variance = sum(error.variance for error in calibration.residual(grid.f, ideal["thru"].s))
    assert np.median(variance[:, 1, 0]) == pytest.approx(0.75 * noise**2, rel=0.25)
