"""Lines that are not quite alike, from scikit-rf's parts."""

import numpy as np
import skrf
from scipy import sparse
from skrf.media import DefinedGammaZ0, MLine

import benchctl
from support import airlines, slabs

FREQUENCY = np.linspace(1e8, 20e9, 200)
GRID = skrf.Frequency.from_f(FREQUENCY, unit="Hz")


def launched(random, medium, length, spread=0.1, shift=0.07e-3):
    """Each launch's C and L differ by ``spread``, and each connector sits a little in or out."""

    def launch():
        c, inductance = random.normal(1, spread, 2) * [60e-15, 100e-12]
        return medium.shunt_capacitor(c) ** medium.inductor(inductance)

    line = medium.line(length + random.normal(0, shift, 2).sum(), "m")
    return slabs.with_noise(launch() ** line ** launch().flipped(), 3e-4, random)


def traces(random, lengths, weave=0.005, odd=0.0, **launches):
    """Each trace's Dk and impedance are its own. The second is ``odd`` metres longer than said."""
    eps = airlines.wideband(FREQUENCY, random.uniform(2.2, 4.5), random.uniform(0.002, 0.02))
    lines = {}
    for at, length in enumerate(lengths):
        gamma = 2j * np.pi * FREQUENCY * np.sqrt(eps * random.normal(1, weave)) / 299792458
        medium = DefinedGammaZ0(GRID, z0_port=50, z0=random.normal(50, 0.3), gamma=gamma)
        lines[length] = launched(random, medium, length + odd * (at == 1), **launches)
    return benchctl.airline(lines=lines, dispersion=None), eps


def pair(random, short=(0.02, 0.1), longer=(0.03, 0.15)):
    first = random.uniform(*short)
    return traces(random, [first, first + random.uniform(*longer)])


FIVE = [0.02, 0.0225, 0.03, 0.035, 0.07]


def static_eps(width, height, thickness, dk):
    """A microstrip's effective ε′ at DC, by finite differences on half of it."""
    steps = np.geomspace(2e-3, 1, 24)
    x = np.unique([*width / 2 * (1 - steps), width / 2, *width / 2 + 40 * height * steps**1.6])
    y = np.unique([*height * (1 - steps), height, *height + thickness * np.array([0.1, 0.5, 0.9])])
    y = np.concatenate([y, height + thickness + 40 * height * np.append(0, steps**1.6)])
    inside = (x[:, None] <= width / 2) & (y >= height) & (y <= height + thickness)
    free = (~inside & (y > 0)).ravel()

    def along(axis, eps):
        """The stiffness and the lumped mass of one direction."""
        difference, size = np.diff(np.eye(len(axis)), axis=0), np.diff(axis)
        return difference.T * (eps / size) @ difference, np.diag(eps * size / 2 @ abs(difference))

    def energy(eps):
        (kx, mx), (ky, my) = along(x, 1.0), along(y, np.where(y[1:] <= height, eps, 1.0))
        whole, volts = (sparse.kron(kx, my) + sparse.kron(mx, ky)).tocsr(), inside.ravel() * 1.0
        volts[free] = sparse.linalg.spsolve(whole[free][:, free], -(whole @ volts)[free])
        return volts @ whole @ volts

    return energy(dk) / energy(1.0)


def microstrip(random):
    """Etched 15 µm and pressed 3 % from its drawing, with copper of 0.3 to 2 µm roughness."""
    eps = airlines.wideband(FREQUENCY, random.uniform(3, 4.5), random.uniform(0.003, 0.02))
    sizes = {"w": random.normal(1e-3, 15e-6), "h": random.normal(0.5e-3, 15e-6), "t": 35e-6}
    sizes |= {"rough": random.uniform(0.3e-6, 2e-6), "diel": "frequencyinvariant", "z0_port": 50}
    lines = {}
    for length in (0.03, 0.05, 0.1):
        dk = eps.real * random.normal(1, 0.005)
        line = MLine(GRID, ep_r=dk, tand=-eps.imag / eps.real, disp="yamashita", **sizes)
        solved = static_eps(sizes["w"], sizes["h"], sizes["t"], dk[0]) / line.ep_reff[0].real
        gamma = line.gamma * solved**0.5 + 1j * line.alpha_conductor
        medium = DefinedGammaZ0(GRID, z0_port=50, z0=line.z0_characteristic, gamma=gamma)
        lines[length] = launched(random, medium, length)
    return benchctl.airline(lines=lines, section="microstrip:1mm:0.5mm:35um", dispersion=None), eps


def four(random, fillings=0.0, beads=0.0):
    """50 and 60 mm, with a bead of 2 mm at each end. The sample is bored wider at one end."""
    frequency = 2 * FREQUENCY
    eps = airlines.wideband(frequency, random.uniform(2, 8), random.uniform(0.002, 0.03))
    bare, empty, filled = {"launches": (1e-21, 0)}, [], []
    for length in (0.05, 0.06):
        own = eps * random.normal(1, fillings)
        plastics = 2.5 * random.normal(1, beads, 2)
        first, last = (airlines.line(frequency, 2e-3, 1.2 * one / 2.5, **bare) for one in plastics)
        for kept, inside in ((empty, airlines.AIR), (filled, own)):
            middle = airlines.line(
                frequency, length - 1e-3 + random.normal(0, 2e-6), inside, launches=(15e-15, 0)
            )
            socket = airlines.line(frequency, 1e-3, 0.8 * inside + 0.2, launches=(1e-21, 40e-12))
            kept.append(slabs.with_noise(first**middle**socket**last, 1e-4, random))
    return benchctl.airline(empty, filled, dispersion=None), eps


FAMILIES = {
    "traces": pair,
    "short-traces": lambda random: pair(random, (0.01, 0.03), (0.004, 0.015)),
    "five-traces": lambda random: traces(random, FIVE),
    "five-precise": lambda random: traces(random, FIVE, weave=3e-4, spread=0.01, shift=3e-6),
    "five-one-odd": lambda random: traces(random, FIVE, odd=random.uniform(0.5e-3, 1.5e-3)),
    "microstrip": microstrip,
    "airlines-alike": four,
    "airlines-beads": lambda random: four(random, beads=0.02),
    "airlines-fill": lambda random: four(random, fillings=0.003),
}
