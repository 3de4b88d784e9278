"""The way from a test port to the centre of a free-space bench: a horn, then a lens."""

import numpy as np

from benchctl.arrays import Complex, from_decibels, two_port
from benchctl.simulator.scene import Scene, chain

_HORN_TO_LENS = (0.18, 0.187)
_LENS_TO_CENTRE = (0.24, 0.229)
"""Path lengths in metres on each side, which are never quite equal."""


def beam_path(scene: Scene, port: int) -> Complex:
    """From the waveguide flange of ``port`` (0 or 1) to the centre plane."""
    bench = scene.sequence.simulate.free_space
    rise = (scene.frequency - scene.frequency[0]) / scene.frequency[-1]
    spill = from_decibels(-bench.path_loss / 2) * (1.01 - 0.06 * rise)
    return chain(
        _partial_mirror(from_decibels(bench.horn), np.ones(len(rise))),
        scene.line(_HORN_TO_LENS[port]),
        _partial_mirror(from_decibels(bench.lens), np.minimum(spill, 1)),
        scene.line(_LENS_TO_CENTRE[port]),
    )


def _partial_mirror(reflection: float, efficiency: Complex) -> Complex:
    through = (1 - reflection**2) ** 0.5 * efficiency
    return two_port(reflection + 0 * through, through, through, -reflection + 0 * through)
