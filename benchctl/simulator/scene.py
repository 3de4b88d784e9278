"""The sequence's fixture as scikit-rf media, from which simulated devices are built."""

from functools import cached_property, reduce
from typing import Any

import numpy as np
import skrf
from skrf.constants import c
from skrf.media import CircularWaveguide, Coaxial, Freespace, Media, RectangularWaveguide

from benchctl.arrays import Complex, Real, two_port
from benchctl.spec.fixture import Fixture
from benchctl.spec.sequence import Sequence

_WIDE = 1e6
"""Parallel plates are a rectangular guide whose other pair of walls is this many times further."""


class Scene:
    """All S-parameters here are normalised to the empty line."""

    def __init__(self, sequence: Sequence | None, frequency: Real) -> None:
        self._sequence, self.frequency = sequence, frequency
        self.fixture = (sequence and sequence.fixture) or Fixture(preset="coax")
        self.grid = skrf.Frequency.from_f(frequency, unit="Hz")

    @property
    def sequence(self) -> Sequence:
        assert self._sequence is not None, "only a dry run connects a sequence's devices"
        return self._sequence

    @cached_property
    def empty(self) -> tuple[Complex, Complex]:
        """γ and characteristic impedance of the empty line."""
        return self.wave(self.fixture.air, 1.0)

    def wave(self, eps: Complex | complex, mu: Complex | complex) -> tuple[Complex, Complex]:
        medium = self._medium(eps + 0j, mu + 0j)
        gamma, z0 = medium.gamma, medium.z0_characteristic
        # The wave must die away. A lossless root can land on either side, and then it must lag.
        gamma = np.where(gamma.real + 1e-9 * gamma.imag < 0, -gamma, gamma)
        return gamma, np.where((z0 * gamma / (1j * mu)).real < 0, -z0, z0)  # as γ·Z = jωμ

    def line(self, length: float) -> Complex:
        """Empty line. A negative length takes some away."""
        through = np.exp(-self.empty[0] * length)
        return two_port(0 * through, through, through, 0 * through)

    def filled(self, length: float, eps: Complex | complex, mu: Complex | complex = 1.0) -> Complex:
        gamma, z0 = self.wave(eps, mu)
        return section(gamma * length, z0 / self.empty[1])

    def _medium(self, eps: Complex | complex, mu: Complex | complex) -> Media:
        shape, rho = self.fixture.section, self.fixture.resistivity
        filling = {"frequency": self.grid, "ep_r": eps, "mu_r": mu, "rho": rho or None}
        if shape.shape == "rectangular":
            return RectangularWaveguide(a=shape.size("width"), b=shape.size("height"), **filling)
        if shape.shape == "circular":
            return _as_rectangular(shape.size("diameter") / 2, rho, filling)
        if shape.shape == "parallel-plate":
            near, far = shape.size("spacing"), shape.size("spacing") * _WIDE
            a, b = (near, far) if shape.mode == "TE1" else (far, near)
            return RectangularWaveguide(a=a, b=b, **filling)
        if shape.cutoff:
            return RectangularWaveguide(a=c / 2 / shape.cutoff, **filling)
        if rho:
            inner, outer = shape.size("inner"), shape.size("outer")
            dielectric = {"ep_r": eps, "mu_r": mu}
            return Coaxial(self.grid, Dint=inner, Dout=outer, sigma=1 / rho, dielectric=dielectric)
        return Freespace(self.grid, ep_r=eps, mu_r=mu)


class ObliqueScene(Scene):
    """Free space along the normal of a sample that the beam meets at an angle, by Snell's law."""

    def __init__(self, scene: Scene, degrees: float, polarisation: str) -> None:
        super().__init__(scene.sequence, scene.frequency)
        self._sine, self._polarisation = np.sin(np.radians(degrees)), polarisation

    def wave(self, eps: Complex | complex, mu: Complex | complex) -> tuple[Complex, Complex]:
        gamma, z0 = super().wave(eps, mu)
        cosine = np.sqrt(1 - self._sine**2 * self.fixture.air / (eps * mu) + 0j)
        return gamma * cosine, z0 / cosine if self._polarisation == "te" else z0 * cosine


def _as_rectangular(radius: float, rho: float, filling: dict[str, Any]) -> Media:
    """scikit-rf's circular guide drops a filling's loss, so a rectangular one stands in, with the
    same cut-off and with walls that lose the same power."""
    kc = CircularWaveguide(filling["frequency"], r=radius).kc
    a, b = np.pi / kc, radius * ((kc * radius) ** 2 - 1)
    walls = (
        {"wall_a": {"sigma": 1 / rho}, "wall_b": {"sigma": (2 * radius / a) ** 2 / rho}}
        if rho
        else {}
    )
    return RectangularWaveguide(a=a, b=b, **filling, **walls)


def section(electrical: Complex, z: Complex) -> Complex:
    """A uniform line of electrical length γl and normalised impedance ``z``.

    From its ABCD matrix, S21 = 2 / (2 cosh γl + (z + 1/z) sinh γl), and
    S11 = (z - 1/z) sinh γl · S21 / 2 (Pozar, Microwave Engineering, tables 4.1 and 4.2).
    """
    electrical = np.minimum(electrical.real, 100) + 1j * electrical.imag  # opaque is opaque
    cosh, sinh = np.cosh(electrical), np.sinh(electrical)
    through = 2 / (2 * cosh + (z + 1 / z) * sinh)
    back = (z - 1 / z) * sinh * through / 2
    return two_port(back, through, through, back)


def chain(*networks: Complex) -> Complex:
    """Two-ports in a row."""
    joined: Complex = reduce(lambda a, b: skrf.network.connect_s(a, 1, b, 0), networks)
    return joined


def terminations(port1: Complex, port2: Complex) -> Complex:
    """A one-port on each port, with nothing between them."""
    return two_port(port1, 0 * port1, 0 * port1, port2)


def tanh(x: Complex) -> Complex:
    """For Re x ≥ 0. Some C libraries overflow in the complex tanh of a mode far below cut-off."""
    decay = np.exp(-2 * x)
    return np.asarray((1 - decay) / (1 + decay))
