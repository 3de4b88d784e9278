"""Random error boxes and switch terms around known devices, by scikit-rf."""

import numpy as np
import skrf


def phasors(random, shape, low, high):
    return random.uniform(low, high, shape) * np.exp(2j * np.pi * random.random(shape))


def random_network(random, frequency, reflection=0.4):
    """Non-reciprocal, and different at every frequency."""
    s = phasors(random, (len(frequency), 2, 2), 0.3, 1.0)
    s[:, [0, 1], [0, 1]] = phasors(random, (len(frequency), 2), 0, reflection)
    return skrf.Network(frequency=frequency, s=s)


def matched_line(frequency, transmission):
    s = np.zeros((len(frequency), 2, 2), dtype=complex)
    s[:, 0, 1] = s[:, 1, 0] = transmission
    return skrf.Network(frequency=frequency, s=s)


def reflect_pair(frequency, value):
    return skrf.Network(frequency=frequency, s=np.ones((len(frequency), 1, 1)) * value * np.eye(2))


class Boxes:
    def __init__(self, seed, frequency, reflection=0.4):
        random = np.random.default_rng(seed)
        self.left, self.right, self.device = (
            random_network(random, frequency, reflection) for _ in range(3)
        )
        self.switch_terms = [
            skrf.Network(frequency=frequency, s=phasors(random, len(frequency), 0, 0.2))
            for _ in range(2)
        ]

    def measure(self, network):
        return skrf.calibration.terminate(self.left**network**self.right, *self.switch_terms)
