"""Any three standards calibrate a probe, a fourth checks them, and ions at the tip are removed."""

import numpy as np
import pytest
from support import probes

import benchctl
from benchctl.physics.liquids import liquid

FREQUENCY = np.geomspace(1e8, 3e9, 61)
OMEGA = 2 * np.pi * FREQUENCY


def seen(eps):
    return probes.seen(FREQUENCY, eps)


def in_liquids(*names):
    return {name: seen(liquid(name).eps(FREQUENCY, 25)) for name in names}


SHORT, AIR = {"short": seen(None)}, {"open": seen(1.00059)}


@pytest.mark.parametrize(
    ("others", "liquids"),
    [
        (AIR, ["water", "ethanol"]),
        (SHORT, ["water", "isopropanol"]),
        ({}, ["water", "methanol", "ethanol"]),
        (AIR, ["water", "methanol", "ethanol"]),
    ],
)
def test_any_three_will_do(others, liquids):
    result = benchctl.probe(seen(20 - 3j), **others, liquids=in_liquids(*liquids), temperature=25)
    np.testing.assert_allclose(result.eps, 20 - 3j, rtol=0.005)
    assert result.trust == "sound"
    assert ("calibration-unchecked" in result.codes) == (len(others) + len(liquids) == 3)


def test_two_will_not():
    with pytest.raises(benchctl.InputError, match="three standards"):
        benchctl.probe(seen(20), **AIR, liquids=in_liquids("water"), temperature=25)


@pytest.mark.parametrize("others", [AIR | SHORT, AIR])
def test_a_spare_liquid_shows_a_bubble(others):
    liquids = {"water": seen((liquid("water").eps(FREQUENCY, 25) + 1) / 2)}
    liquids |= in_liquids(*["ethanol", "methanol"][: 3 - len(others)])
    result = benchctl.probe(seen(20), **others, liquids=liquids, temperature=25)
    assert result.trust == "invalid"


def test_the_alcohols_agree_with_barthels_independent_fits():
    """Barthel and others, Chem. Phys. Lett. 165, 369 (1990): three relaxations at 25 °C."""
    fits = {
        "ethanol": ([24.32, 4.49, 3.82, 2.69], [163, 8.97, 1.81]),
        "2-propanol": ([19.40, 3.47, 3.04, 2.42], [359, 14.5, 1.96]),
    }
    for name, (levels, times) in fits.items():
        steps = zip(-np.diff(levels), times, strict=True)
        theirs = levels[-1] + sum(step / (1 + 1e-12j * OMEGA * time) for step, time in steps)
        np.testing.assert_allclose(liquid(name).eps(FREQUENCY, 25), theirs, rtol=0.025)


def brine(series, more=0):
    eps = 5 + 62 / (1 + 8e-12j * OMEGA) + 8 / (1j * OMEGA * 8.854e-12) + more
    standards = {**AIR, **SHORT, "liquids": in_liquids("water"), "temperature": 25}
    with_ions = 1 / (1 / eps + 20e-15 / series)  # in series with an aperture of 20 fF
    return eps, benchctl.probe(seen(with_ions), **standards)


@pytest.mark.parametrize("series", [2e-10, 1e-9, 3e-10 * (1j * FREQUENCY / 1e8) ** -0.15])
def test_ions_at_the_tip_are_removed(series):
    eps, result = brine(series)
    assert "electrode-polarisation" in result.codes
    np.testing.assert_allclose(result.eps.real[result.used], eps.real[result.used], rtol=0.02)
    assert result.trust == "sound"


def test_clean_brine_is_left_alone_and_a_tissues_own_rise_is_not_removed():
    assert "electrode-polarisation" not in brine(np.inf)[1].codes
    eps, result = brine(np.inf, more=4000 / (1 + (1j * FREQUENCY / 1e6) ** 0.7))
    np.testing.assert_allclose(result.eps, eps, rtol=0.02)
    assert result.flagged[0]


def test_a_sequence_without_a_short(dry_run):
    changes = {"steps.0.probe.short": False, "steps.0.probe.liquids": ["water", "methanol"]}
    result = dry_run("probe-liquid", changes, simulate__noise=False)[0]
    low = result.frequency < 2e9
    np.testing.assert_allclose(result.eps[low], result.truth.eps[low], rtol=0.02)
