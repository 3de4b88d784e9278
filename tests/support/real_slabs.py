"""Every real slab of the reference measurements, with what is known of it."""

from typing import NamedTuple

import numpy as np

import benchctl


class Slab(NamedTuple):
    file: str
    told: dict
    eps: float | None = None
    known_to: float = 0.0
    """The share to which the reference is known."""


def _long(name, thickness, **holder):
    told = {"fixture": "23.1x10mm", "thickness": thickness} | holder
    return Slab(f"wr90-long-holder/{name}.s2p", told, 2.89, 0.005)


def _hdpe(name, thickness):
    told = {"fixture": "coax", "thickness": thickness, "empty": "coax-hdpe/coax_50mm_air_9-15.s2p"}
    return Slab(f"coax-hdpe/coax_50mm_HDPE_{name}mm_9-15.s2p", told, 2.33, 0.005)


def _absorber(thickness):
    told = {"fixture": "coax", "thickness": thickness, "magnetic": True}
    told["empty"] = "coax-absorber/coax_50mm_air_10-19.dat"
    return Slab(f"coax-absorber/coax_50mm_DD-13490_{thickness}_10-19.dat", told, 16.0)


def _w_band(name, eps):
    return Slab(f"w-band-slabs/{name}.s2p", {"fixture": "free-space"}, eps)


_LONG = {"15": "10.62 mm", "30": "30.13 mm", "50": "50.2 mm"}
REAL_SLABS = {
    "rexolite": Slab(
        "coax-rexolite/rexolite_PAL.txt", {"fixture": "14mm", "thickness": "149.89 mm"}, 2.475
    ),
    "magnetic": Slab("coax-magnetic/22-2.txt", {"magnetic": True}, 16.8),
    "fr4": Slab(
        "wr90/FR4_d1_82_d2_81_delta_2.S2P",
        {"fixture": "WR-90", "thickness": "2 mm", "empty": "wr90/AIR_d1_0_d2_0_delta_165.S2P"},
        4.9,
    ),
    "glass": Slab(
        "wr90/GLASS_d1_82_d2_70.15_delta_5.85.S2P",
        {"fixture": "WR-90", "thickness": "5.85 mm", "holder": "158 mm"},
        6.3,
    ),
    "ptfe": _w_band("PTFE", 1.909),
    "acrylic": _w_band("Acrylic_19052022_1", 2.779),
    "concrete-1": _w_band("Concrete_19052022_1", 4.566),
    "concrete-2": _w_band("Concrete_19052022_2_2", 4.71),
    "concrete-3": _w_band("Concrete_19052022_2", None),
    "asphalt": _w_band("Asphalt_58421130CI_19052022_2", 4.72),
    **{f"long-{n}": _long(n, mm, empty="wr90-long-holder/00.s2p") for n, mm in _LONG.items()},
    **{f"long-{n}-no-empty": _long(n, mm, holder="270 mm") for n, mm in _LONG.items()},
    **{f"hdpe-{n}": _hdpe(n, mm) for n, mm in ((5, "5.1 mm"), (10, "10.04 mm"), (20, "20.1 mm"))},
    **{f"absorber-{thickness}": _absorber(thickness) for thickness in ("1.61mm", "3.25mm")},
}


def told_of(data, name):
    told = dict(REAL_SLABS[name].told)
    return told | {"empty": data / told["empty"]} if "empty" in told else told


def real_slab(data, name):
    return benchctl.extract(data / REAL_SLABS[name].file, **told_of(data, name))


def parts_of(data, name, count):
    """Results from a tenth to the whole of the band, with every point or down to every twelfth."""
    whole, random = real_slab(data, name), np.random.default_rng(list(name.encode()))
    told = told_of(data, name) | {"thickness": whole.detail("thickness_m")}
    if "fixture" not in told:
        told |= {"fixture": "coax", "holder": whole.detail("holder_m")}
    network, points = benchctl.read(data / REAL_SLABS[name].file), len(whole.frequency)
    yield whole
    for _ in range(count):
        length = int(points * 10 ** random.uniform(-1, 0))
        first = random.integers(points - length + 1)
        step = min(random.choice([1, 1, 3, 12]), max(length // 10, 1))
        yield benchctl.extract(network[first : first + length : int(step)], **told)
