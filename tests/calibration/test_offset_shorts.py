"""A waveguide's kit has two shorts and a load, and no open."""

import numpy as np
import pytest
import skrf

import benchctl

GRID = skrf.Frequency(1.7, 2.6, 51, "GHz")
GUIDE = skrf.media.RectangularWaveguide(GRID, a=109.22e-3, rho=None, ep_r=1.00059, z0_override=50)
ADAPTER = skrf.Network(frequency=GRID, s=np.tile([[0.05j, 0.9], [0.9, 0.1]], (51, 1, 1)))
DEVICE = GUIDE.delay_load(0.4 + 0.3j, 0.01, "m")
FIRST, SECOND, LOAD = (
    ADAPTER**one
    for one in (GUIDE.delay_short(0.022, "m"), GUIDE.delay_short(0.066, "m"), GUIDE.match())
)


@pytest.mark.parametrize("fixture", ["WR-430", None])
def test_sol_names_the_method_that_takes_them(fixture):
    (result,) = benchctl.calibrate(
        "sol",
        {"short": FIRST, "open": SECOND, "load": LOAD},
        [ADAPTER**DEVICE],
        settings={"short.delay": "73.4 ps", "open.delay": "220.2 ps"},
        fixture=fixture,
    )
    assert result.trust == "invalid"
    assert "'one-port'" in result.findings[0].advice


def test_that_method_works_as_the_advice_says():
    (result,) = benchctl.calibrate(
        "one-port",
        {"short": FIRST, "offset-short": SECOND, "match": LOAD},
        [ADAPTER**DEVICE],
        settings={"offset": f"{(220.2 - 73.4) * 0.2998} mm"},
        fixture="WR-430",
    )
    at_the_first_short = GUIDE.line(-0.022, "m") ** DEVICE
    np.testing.assert_allclose(result.s[:, 0, 0], at_the_first_short.s[:, 0, 0], atol=1e-3)


def by_sol(short, open_, settings):
    standards = {"short": ADAPTER**short, "open": ADAPTER**open_, "load": LOAD}
    return benchctl.calibrate(
        "sol", standards, [ADAPTER**DEVICE], settings=settings, fixture="WR-430"
    )[0]


def test_a_coaxial_kit_in_front_of_a_waveguide_gives_its_answer_with_a_doubt():
    coax = skrf.media.DefinedGammaZ0(GRID, gamma=1j * GRID.w / skrf.constants.c)
    short, open_ = (
        kind(30e-12 * skrf.constants.c, "m") for kind in (coax.delay_short, coax.delay_open)
    )
    result = by_sol(short, open_, {"short.delay": "30 ps", "open.delay": "30 ps"})
    np.testing.assert_allclose(result.s[:, 0, 0], DEVICE.s[:, 0, 0], atol=1e-9)
    assert (result.trust, result.flagged.any()) == ("doubtful", False)
    assert "'one-port'" in result.findings[0].advice


def test_a_matched_loads_delay_changes_nothing():
    result = by_sol(GUIDE.short(), GUIDE.open(), {"load.delay": "30 ps"})
    np.testing.assert_allclose(result.s[:, 0, 0], DEVICE.s[:, 0, 0], atol=1e-9)
    assert result.trust == "sound"
