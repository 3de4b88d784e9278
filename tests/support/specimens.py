"""Several specimens of one material, for ``benchctl.joint``."""

import numpy as np

from support import slabs
from support.full_wave import held
from support.other_benches import Case, rippled

RESIDUAL = 10 ** (-45 / 20)


def measured(random, network, thickness, **told):
    """With rippling residual terms of -45 dB and noise, as the keywords of one specimen."""
    noisy = rippled(random, Case(network, "", thickness, 0j), RESIDUAL).network
    return {"data": noisy, "name": f"d{thickness * 1e3:.1f}", "thickness": thickness} | told


def with_gaps(random, eps, millimetres=(4, 9, 17), points=401):
    """In WR-90, with gaps of 20 to 80 µm that the two walls share at random; and those gaps.

    The fields are benchctl's own full-wave solution, which other tests hold to outside solvers.
    Each thickness is 5 µm RMS from the one that is stated.
    """
    frequency, specimens, gaps = slabs.grid("WR-90", points).f, [], []
    for nominal in millimetres:
        thickness = nominal * 1e-3 * random.uniform(0.95, 1.05)
        gap, share = random.uniform(20e-6, 80e-6), random.uniform()
        shape = {"gap": gap * share, "outer_gap": gap * (1 - share)}
        true = held("WR-90", thickness + 5e-6 * random.standard_normal(), eps, frequency, **shape)
        specimens.append(measured(random, true, thickness))
        gaps.append(gap)
    return specimens, np.array(gaps)


def filling(random, fixture, eps, millimetres, mu=1.0):
    """With no gaps, from scikit-rf. ``eps`` is one for all, or a list."""
    each = eps if isinstance(eps, list) else [eps] * len(millimetres)
    return [
        measured(random, slabs.slab(fixture, mm * 1e-3, one, mu), mm * 1e-3)
        for mm, one in zip(millimetres, each, strict=True)
    ]
