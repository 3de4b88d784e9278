"""A seeded share of the benchmarks in which the analysis is told nothing about the bench."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from support import other_benches


def benchmark(name):
    return runpy.run_path(str(Path(__file__).parents[2] / f"benchmarks/{name}.py"))


BENCHES, CAUSES, PASSIVE, STATED = map(benchmark, ("other_benches", "causes", "passive", "stated"))


@pytest.mark.parametrize("family", other_benches.FAMILIES)
def test_the_interval_holds_and_is_not_idle(family):
    rows = [BENCHES["trial"](family, seed) for seed in range(10)]
    sound, eps_outside, loss_outside, width = BENCHES["figures"](rows)
    assert sound >= 0.9
    assert max(eps_outside, loss_outside) <= 0.1
    # With μ free or one frequency, the data hardly show the thickness, and the interval says so.
    assert width < (0.045 if family in ("magnetic", "single_point") else 0.03)


def test_with_the_true_sizes_stated_it_is_neither_too_wide_nor_too_narrow():
    shares = np.mean([STATED["trial"](seed) for seed in range(60)], axis=0)
    assert (shares > 0.88).all()
    assert (shares[2:4] < 0.995).all()


@pytest.mark.parametrize("cause", CAUSES["CAUSES"])
def test_a_planted_mistake_is_named(cause):
    assert [CAUSES["trial"](cause, seed) for seed in range(2)] == ["named"] * 2


@pytest.mark.parametrize("family", PASSIVE["FAMILIES"])
def test_any_passive_material_is_found_with_no_guess(family):
    for seed in range(2):
        sound, error, doubts = PASSIVE["trial"](family, seed)
        assert sound, doubts
        assert error < 0.1
