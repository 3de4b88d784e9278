"""The axisymmetric solver against closed forms, and against the simulator's mode matching."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros, y0, y1

from benchctl.fullwave.resonators import rod_cavity, split_cylinder
from benchctl.simulator.devices.split_cylinder import Cylinder, te011

RADIUS, LENGTH = 0.019, 0.025
TE, TM = jn_zeros(1, 1)[0] / RADIUS, jn_zeros(0, 1)[0] / RADIUS


def first_root(function, low, high):
    grid = np.linspace(low, high, 400)
    at = np.flatnonzero(np.diff(np.sign([function(k) for k in grid])))[0]
    return brentq(function, grid[at], grid[at + 1], xtol=1e-13)


def with_sheet(eps, thickness):
    def mismatch(k):
        sheet, air = (np.sqrt(n * k**2 - TE**2 + 0j) for n in (eps, 1))
        inside = sheet * np.sin(sheet * thickness / 2) * np.sin(air * LENGTH) / air
        return (inside - np.cos(sheet * thickness / 2) * np.cos(air * LENGTH)).real

    return first_root(mismatch, 1.001 * TE / eps**0.5, 1.1 * TE)


def with_rod(eps, rod):
    def mismatch(k):
        a, wall, n = k * rod, k * RADIUS, eps**0.5
        e, h = (j(a) * y0(wall) - y(a) * j0(wall) for j, y in ((j0, y0), (j1, y1)))
        return n * j1(n * a) * e - j0(n * a) * h

    return first_root(mismatch, 0.99 * TM / eps**0.5, 1.01 * TM)


@pytest.mark.parametrize(("eps", "size"), [(1.0, 1e-3), (2.05, 1.5e-3), (9.8, 1e-3), (38.0, 2e-3)])
def test_a_closed_cylinder_meets_its_closed_forms(eps, size):
    sheet = split_cylinder(RADIUS, LENGTH, size, flange=RADIUS).mode(eps)
    assert sheet.k.real == pytest.approx(with_sheet(eps, size), rel=1e-5)
    rod = rod_cavity(RADIUS, 0.01, size).mode(eps)
    assert rod.k.real == pytest.approx(with_rod(eps, size), rel=1e-5)


def test_the_error_falls_as_the_fourth_power_of_the_elements():
    for body, exact in (
        (lambda n: split_cylinder(RADIUS, LENGTH, 1e-3, RADIUS, n), with_sheet(9.8, 1e-3)),
        (lambda n: rod_cavity(RADIUS, 0.01, 1e-3, 0, n), with_rod(9.8, 1e-3)),
    ):
        errors = np.array([body(n).mode(9.8).k.real / exact - 1 for n in (0.5, 1, 2)])
        assert (errors > 0).all()
        assert (errors[:-1] > 8 * errors[1:]).all()


def test_it_converges_at_the_corner_of_a_flange_and_of_a_hole():
    for body in (
        lambda n: split_cylinder(RADIUS, LENGTH, 1.5e-3, 1.5 * RADIUS, n),
        lambda n: rod_cavity(RADIUS, 0.01, 0.6e-3, 0.9e-3, n),
    ):
        coarse, usual, fine = (body(n).mode(4.0).k.real for n in (0.5, 1, 2))
        assert 0 < usual - fine < min(1e-5 * fine, (coarse - usual) / 4)


def test_the_walls_of_an_empty_cavity_lose_what_the_textbook_says():
    body = rod_cavity(RADIUS, 0.01, 1e-3)
    assert body.wall_loss(body.mode(1.0)) == pytest.approx(1 / RADIUS + 1 / 0.01, rel=1e-4)


@pytest.mark.parametrize(("eps", "thickness"), [(2.05, 1.5e-3), (9.8, 1e-3), (3.0, 3e-3)])
def test_the_flanges_and_the_losses_meet_mode_matching(eps, thickness):
    body = split_cylinder(RADIUS, LENGTH, thickness, 1.8 * RADIUS)
    mode = body.mode(eps)
    lossy = te011(Cylinder(RADIUS, LENGTH, thickness, eps * (1 - 1e-3j)), 0.0)
    assert mode.k.real == pytest.approx(lossy.real, rel=3e-5)
    assert mode.filling.real == pytest.approx(2e3 * lossy.imag / lossy.real, rel=1e-3)
    walls = te011(Cylinder(RADIUS, LENGTH, thickness, eps + 0j), 1e-7)
    assert body.wall_loss(mode) == pytest.approx(2e7 * walls.imag / walls.real, rel=0.002)
