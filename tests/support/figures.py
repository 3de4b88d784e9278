"""Benches for figures other than ε. Each gives the result, whether it holds the truth, and its
95 % interval and its error as shares of the truth."""

import numpy as np
from skrf.media import DefinedGammaZ0

import benchctl
from support import lines, other_benches, probes, slabs

X_BAND = slabs.grid("WR-90", 101)


def detail(result, key):
    return next(one for one in result.details if one.key == key)


def sheet(random, through, leak):
    """A sheet that passes ``through``, with a rippling leak round it and -45 dB of ripple."""
    passed = through + other_benches.echoes(random, X_BAND, leak)
    true = other_benches.network(X_BAND, through - 1, passed, passed, through - 1)
    case = other_benches.Case(true, "WR-90", 0, 0)
    return other_benches.rippled(random, case, 10 ** (-45 / 20)).network


def shielding(random, floor=False):
    """20 to 120 dB, with a leak of -65 to -95 dB that changes when the holder is opened."""
    true, leak = random.uniform(20, 120), other_benches.level(random, -95, -65)
    plate = sheet(random, 0, leak) if floor else None
    result = benchctl.extract(sheet(random, 10 ** (-true / 20), leak), shielding=True, floor=plate)
    total = detail(result, "shielding_total_db")
    half, error = 1.96 * total.u, total.value - true
    held = error < half if total.at_least else abs(error) < half
    return result, held, *([np.nan] * 2 if total.at_least else [half / true, abs(error) / true])


def coupon(random):
    """Impedance correction. The Dk is 1.5 % RMS from the coupon's, and the impedance 2 %."""

    def line(dk, ohms):
        gamma = 2j * np.pi * lines.FREQUENCY * np.sqrt(dk * (1 - 0.01j)) / 299792458
        return DefinedGammaZ0(lines.GRID, z0_port=50, z0=ohms, gamma=gamma)

    length, device = random.uniform(0.02, 0.05), line(3.5, 50).line(0.02, "m")
    first, second = (
        medium.shunt_capacitor(80e-15) ** medium.line(length, "m")
        for medium in (line(3.5, 50), line(3.5 * random.normal(1, 0.015), random.normal(50, 1)))
    )
    thru, board = first ** first.flipped(), second**device ** second.flipped()
    result = benchctl.deembed(
        slabs.with_noise(board, 1e-4, random),
        thru=slabs.with_noise(thru, 1e-4, random),
        impedance_correction=True,
    )
    at, lag = 100, -np.degrees(np.unwrap(np.angle(device.s[:, 1, 0])))
    error = abs(np.degrees(np.angle(result.s[at, 1, 0] / device.s[at, 1, 0])))
    half = 1.96 * result.tables["uncertainty"]["u_s21_phase_deg"][at]
    return result, error < half, half / lag[at], error / lag[at]


def relaxation_time(random):
    """τ of a Debye liquid on a probe."""
    result, eps = probes.bench(random, top=20e9)
    result = benchctl.with_dispersion(result, "debye:1")
    # For one relaxation, ε′ is a straight line in ωε″, of slope -τ.
    true = np.polyfit(2 * np.pi * result.frequency * eps.imag, eps.real, 1)[0]
    tau = detail(result, "tau_1_s")
    error, half = abs(tau.value - true), 1.96 * tau.u
    return result, error < half, half / true, error / true


FAMILIES = {
    "shielding": shielding,
    "shielding-floor": lambda random: shielding(random, floor=True),
    "coupon": coupon,
    "relaxation-time": relaxation_time,
}
