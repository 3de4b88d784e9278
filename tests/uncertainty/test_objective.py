"""The fit and the mixture, against dense Gaussian algebra and SciPy."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchctl.uncertainty.draws import Error
from benchctl.uncertainty.error_model import RIPPLE
from benchctl.uncertainty.mixture import WEIGHT, half_width, mistaken
from benchctl.uncertainty.objective import Measurement, Model, Objective, Parameter
from benchctl.uncertainty.regression import Block, regress

X = np.linspace(-1, 1, 40)


def test_regression_by_blocks_is_the_dense_one():
    random = np.random.default_rng(0)
    shapes = [(3, [0, 2], 9), (40, [1, 2, 3], 50), (0, [3], 4)]
    blocks = [
        Block(*(random.normal(size=size) for size in (n, (own, n), (len(at), n))), np.array(at))
        for own, at, n in shapes
    ]
    design, row, column = np.zeros((4 + 43, 63)), 4, 0
    for block in blocks:
        where = slice(column, column := column + len(block.data))
        design[block.index, where] = block.shared
        design[row : (row := row + len(block.own)), where] = block.own
    data = np.concatenate([block.data for block in blocks])
    covariance = np.linalg.inv(np.eye(47) + design @ design.T)
    found = regress(blocks, 4)
    np.testing.assert_allclose(found.weights, covariance @ design @ data, atol=1e-9)
    np.testing.assert_allclose(found.variance, covariance.diagonal(), atol=1e-9)
    np.testing.assert_allclose(found.leverage, np.diag(design.T @ covariance @ design), atol=1e-9)
    density = stats.multivariate_normal(cov=np.eye(63) + design.T @ design).logpdf(data)
    assert found.score == pytest.approx(-2 * density - 63 * math.log(2 * math.pi))


def line(data, *errors):
    """A measurement with noise of 0.01, and an allowance for ripple."""
    ripple = Error(RIPPLE, id(data), 1e-4 * np.cos(9 * X)[None] + 0j)
    return Measurement(data + 0j, [Error.noise("noise", id(data), 0.01 + 0 * X), ripple, *errors])


def test_an_error_that_two_measurements_share_cancels_from_their_difference():
    def u_of_step(keys):
        lines = [line(0 * X, Error("offset", key, 0.02 + 0j * X[None])) for key in keys]
        models = [
            Model(["level"], lambda values: values["level"] + 0j * X),
            Model(["level", "step"], lambda values: values["level"] + values["step"] + 0j * X),
        ]
        parameters = {"level": Parameter(0.0, 10.0), "step": Parameter(0.0, 10.0)}
        return Objective(lines).fit(models, parameters).found("step")[1]

    assert u_of_step([1, 2]) == pytest.approx(0.02 * 2**0.5, rel=0.01)
    assert u_of_step([1, 1]) < 0.002


def sloping(slope, u, **tail):
    model = Model(["level", "slope"], lambda v: v["level"] + v["slope"] * (X + 2) + 0j)
    parameters = {"level": Parameter(0.0, 10.0), "slope": Parameter(0.0, u, **tail)}
    return Objective([line(1 + slope * (X + 2))]).fit([model], parameters)


def test_a_mistake_that_is_scored_from_one_fit_is_the_fit_with_that_prior():
    found, _ = mistaken(sloping(0.004, 1e-4, mistakes={0.5: 0.03}), "slope")
    direct = sloping(0.004, 0.5)
    np.testing.assert_allclose(found.mean, direct.mean, rtol=1e-3)
    np.testing.assert_allclose(found.covariance, direct.covariance, rtol=1e-3)
    assert found.score == pytest.approx(direct.score - 2 * math.log(0.03) / WEIGHT, abs=0.05)


def test_a_mistake_that_the_data_cannot_see_has_no_say():
    stated = sloping(0.0, 1e-6, mistakes={1e-5: 0.3})
    found, _ = mistaken(stated, "slope")
    assert math.exp(WEIGHT * (stated.score - found.score) / 2) < 1e-4


def test_the_interval_holds_95_percent_of_the_mixture():
    shares, means, u = np.array([[0.7, 0.2, 0.1], [0.0, 3.0, -8.0], [1.0, 0.5, 2.0]])
    parts = stats.norm(means, u)
    true = optimize.brentq(lambda h: shares @ (parts.cdf(h) - parts.cdf(-h)) - 0.95, 1, 20)
    assert half_width(shares, means, u, 1.96) == pytest.approx(true, rel=2e-3)
    assert half_width(shares, means, u, 30.0) == 30
