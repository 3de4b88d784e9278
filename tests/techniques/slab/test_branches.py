"""The branch is found with no guess. ``BENCHCTL_TRIALS`` makes these tests longer."""

import os

import numpy as np
import pytest
import skrf
from support import slabs

import benchctl

TRIALS = int(os.environ.get("BENCHCTL_TRIALS", "20"))


def trials(fixture, seed):
    for trial in range(TRIALS):
        random = np.random.default_rng([seed, trial, len(fixture)])
        yield trial, random, *slabs.random_slab(random, fixture)


def measure(fixture, random, thickness, before, after, eps, mu=1.0, **options):
    clean = slabs.slab(fixture, thickness, eps, mu, before, after)
    network = slabs.with_noise(clean, 1e-3, random)
    return benchctl.extract(
        network, fixture, thickness, holder=before + thickness + after, **options
    )


def error(result, name, truth):
    found = getattr(result, name)
    return abs(np.median((found.real / np.real(truth))[result.used]) - 1)


def debye(random, fixture, strength):
    frequency = slabs.grid(fixture).f
    return strength / (1 + 1j * frequency / (frequency.mean() * 10 ** random.uniform(-1, 1)))


@pytest.mark.parametrize("fixture", slabs.BANDS)
def test_random_slabs_are_right_every_time(fixture):
    for trial, random, eps, *lengths in trials(fixture, 1):
        tan_delta = 10 ** random.uniform(-4, -1)
        result = measure(fixture, random, *lengths, eps * (1 - 1j * tan_delta))
        assert result.summary["eps_real"] == pytest.approx(eps, rel=0.01), trial


@pytest.mark.parametrize("fixture", slabs.BANDS)
def test_dispersive_slabs_are_right_or_flagged(fixture):
    for trial, random, level, *lengths in trials(fixture, 2):
        eps = level + debye(random, fixture, level * random.uniform(0.02, 0.8))
        result = measure(fixture, random, *lengths, eps)
        assert error(result, "eps", eps) < 0.01 or "ambiguous-branch" in result.codes, trial


@pytest.mark.parametrize("fixture", slabs.BANDS)
def test_magnetic_slabs_are_right_or_flagged(fixture):
    for trial, random, level, thickness, *gaps in trials(fixture, 3):
        eps = level * (1 - 0.01j) + (trial % 3 == 2) * debye(random, fixture, 0.2 * level)
        mu = 1 + debye(random, fixture, random.uniform(0, 2)) if trial % 3 else 2 - 0.05j
        try:
            result = measure(fixture, random, thickness / 3, *gaps, eps, mu, magnetic=True)
        except benchctl.InputError as refusal:
            assert "close to the noise" in str(refusal), trial  # noqa: PT017
            continue
        right = max(error(result, "eps", eps), error(result, "mu", mu)) < 0.01
        assert right or "ambiguous-branch" in result.codes, trial


@pytest.mark.parametrize("fixture", slabs.BANDS)
@pytest.mark.parametrize("wavelengths", [0.05, 0.4, 0.5, 1.0])
def test_high_permittivities_thin_and_near_a_half_wave(fixture, wavelengths):
    thickness = wavelengths * slabs.C / np.mean(slabs.BANDS[fixture]) / 250**0.5
    result = measure(fixture, np.random.default_rng(0), thickness, 0.01, 0.02, 250 - 2j)
    assert (result.method, result.summary["eps_real"]) == ("fit", pytest.approx(250, rel=0.01))


def test_a_sweep_that_starts_many_wavelengths_in_gives_the_same_answer():
    network = slabs.slab("coax", 0.15, 2.53 - 0.002j, frequency=slabs.grid("coax", 801))
    cropped = benchctl.extract(network, "coax", "150 mm", band="16GHz:18GHz")
    np.testing.assert_allclose(cropped.eps, 2.53 - 0.002j, rtol=1e-7)


def test_a_coarse_sweep_is_followed():
    network = slabs.slab("coax", 0.15, 2.53 - 0.002j, frequency=slabs.grid("coax", 21))
    np.testing.assert_allclose(
        benchctl.extract(network, "coax", 0.15).eps, 2.53 - 0.002j, rtol=1e-7
    )


def test_a_narrow_band_of_transmission_is_ambiguous_until_a_guess_settles_it():
    frequency = skrf.Frequency(94, 94.05, 51, "GHz")
    clean = slabs.slab("free-space", 0.02, 4.5 - 0.2j, frequency=frequency)
    network = slabs.with_noise(clean, 5e-3, np.random.default_rng(0))
    network.s[:, [0, 1], [0, 1]] = 0
    assert "ambiguous-branch" in benchctl.extract(network, "free-space", 0.02).codes
    guessed = benchctl.extract(network, "free-space", 0.02, guess=4.4)
    assert guessed.summary["eps_real"] == pytest.approx(4.5, rel=2e-3)
    assert "ambiguous-branch" not in guessed.codes


def test_a_magnetic_sample_is_not_put_outside_its_holder():
    """At one frequency, ε and μ exchanged fit as well a quarter wave further on."""
    one, random = skrf.Frequency(10, 10, 1, "GHz"), np.random.default_rng(2)
    sample = slabs.slab("WR-90", 3.76e-3, 30 - 0.6j, 1.86 - 0.44j, frequency=one)
    for _ in range(8):
        noisy = slabs.with_noise(sample, 1e-3, random)
        result = benchctl.extract(noisy, "WR-90", "3.76 mm", magnetic=True)
        assert abs(result.detail("position_m")) < 1e-4
        assert (result.eps[0], result.mu[0]) == pytest.approx((30 - 0.6j, 1.86 - 0.44j), rel=0.02)
