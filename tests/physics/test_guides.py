from dataclasses import replace

import numpy as np
import pytest
import skrf
from skrf.media import CircularWaveguide, Coaxial
from support import slabs

from benchctl.physics import guides
from benchctl.physics.noise import trace_noise
from benchctl.physics.slab import Material, Slab

BRASS = 1 / 1.6129e7
WR90 = replace(guides.rectangular(22.86e-3, 10.16e-3), resistivity=BRASS)


def test_empty_brass_wr90_has_the_published_loss():
    assert WR90.at(np.array([11.1e9])).gamma0.real == pytest.approx(0.0221, abs=5e-5)


def test_wall_loss_inverts_to_the_permittivity_that_scikit_rf_was_given():
    frequency, eps = slabs.grid("WR-90"), 2.325 * (1 - 20e-4j)
    gamma = slabs.medium("WR-90", frequency, eps, rho=BRASS).gamma
    np.testing.assert_allclose(WR90.at(frequency.f).permittivity(gamma), eps, rtol=1e-7)


def test_ignoring_the_walls_overstates_the_loss():
    frequency = skrf.Frequency(9, 9, 1, "GHz")
    gamma = slabs.medium("WR-90", frequency, 2.325 * (1 - 20e-4j), rho=BRASS).gamma
    eps = replace(WR90, resistivity=0.0).at(frequency.f).permittivity(gamma)[0]
    assert -eps.imag / eps.real == pytest.approx(21.6e-4, abs=0.05e-4)


def test_coaxial_and_circular_wall_loss_match_scikit_rf():
    frequency = skrf.Frequency(8, 9.5, 5, "GHz")
    pairs = [
        (
            guides.coaxial(3.04e-3, 7e-3),
            Coaxial(frequency, Dint=3.04e-3, Dout=7e-3, sigma=1 / BRASS),
        ),
        (guides.circular(23.825e-3), CircularWaveguide(frequency, r=23.825e-3 / 2, rho=BRASS)),
    ]
    for guide, medium in pairs:
        ours = replace(guide, resistivity=BRASS).at(frequency.f).gamma0
        np.testing.assert_allclose(ours.real, medium.gamma.real, rtol=2e-3)
        np.testing.assert_allclose(ours.imag, medium.gamma.imag, rtol=5e-4)


@pytest.mark.parametrize("moved", ["eps", "mu"])
def test_slopes_match_finite_differences(moved):
    slab = Slab(WR90.at(np.linspace(8.2e9, 12.4e9, 7)), 7e-3)
    material = Material(np.full(7, 5 - 0.4j), 1.4 - 0.2j)
    here = slab.response(material)
    there = slab.response(replace(material, **{moved: getattr(material, moved) + 1e-7}))
    r_slope, log_t_slope = getattr(here, f"by_{moved}")()
    np.testing.assert_allclose(r_slope, (there.r - here.r) / 1e-7, rtol=1e-4)
    np.testing.assert_allclose(log_t_slope, (there.log_t - here.log_t) / 1e-7, rtol=1e-4)


@pytest.mark.parametrize("level", [1e-3, 3e-5])
def test_trace_noise_is_found_under_a_rippling_response(level):
    clean = slabs.slab("WR-90", 0.04, 6.0, before=0.05, frequency=slabs.grid("WR-90", 801))
    noisy = slabs.with_noise(clean, level, np.random.default_rng(1))
    assert trace_noise(noisy.s).mean() == pytest.approx(level, rel=0.15)
