"""Airlines with unlike launches, by scikit-rf alone."""

import numpy as np
import skrf
from skrf.media import Coaxial, DefinedAEpTandZ0

AIR = 1.00059


def wideband(frequency, dk=3.0, df=0.02):
    grid = skrf.Frequency.from_f(frequency, unit="Hz")
    return DefinedAEpTandZ0(grid, ep_r=dk, tanD=df, f_ep=1e9, model="djordjevicsvensson").ep_r_f


def line(frequency, length, eps, outer=2.92e-3, launches=(15e-15, 60e-12)):
    grid = skrf.Frequency.from_f(frequency, unit="Hz")
    filling = {"ep_r": eps * np.ones(len(frequency), dtype=complex)}
    coax = Coaxial(grid, z0_port=50, Dint=outer / 2.302, Dout=outer, sigma=4e7, dielectric=filling)
    whole = (
        coax.shunt_capacitor(launches[0]) ** coax.line(length, "m") ** coax.inductor(launches[1])
    )
    whole.name = f"{'empty' if np.isscalar(eps) else 'filled'}-{length * 1e3:.0f}"
    return whole


def four_lines(frequency, eps, **keys):
    return [line(frequency, length, e, **keys) for e in (AIR, eps) for length in (0.05, 0.06)]
