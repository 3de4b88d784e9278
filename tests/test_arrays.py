import numpy as np

from benchctl.arrays import logarithm


def test_the_quick_logarithm_is_numpys():
    random = np.random.default_rng(0)
    waves = 10 ** random.uniform(-12, 3, 500) * np.exp(1j * random.uniform(-np.pi, np.pi, 500))
    np.testing.assert_allclose(logarithm(waves), np.log(waves), rtol=1e-14)
