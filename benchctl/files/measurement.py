"""What every reader returns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from benchctl.arrays import Complex, Real, is_measured
from benchctl.errors import InputError
from benchctl.files.hints import NO_HINTS, Hints
from benchctl.files.parameters import Waves, is_wave_impedance, rereferenced
from benchctl.files.rows import MOST_POINTS, require_at_most
from benchctl.physics.mixed_mode import IMPEDANCE_RATIO, Mode, Order, order_of, to_modes
from benchctl.units import show

if TYPE_CHECKING:
    import skrf

Place = tuple[int, int]
"""An S-parameter's two port numbers: (2, 1) is S21."""
_LARGEST_VALUE = 1e30
_NAMES_SHOWN = 4


def name_of(place: Place) -> str:
    return ("S{},{}" if max(place) > 9 else "S{}{}").format(*place)


def names_of(places: list[Place]) -> str:
    """The first few, since 64 ports have 4,096."""
    names, more = ", ".join(map(name_of, places[:_NAMES_SHOWN])), len(places) - _NAMES_SHOWN
    return f"{names} and {more:,} more" if more > 0 else names


@dataclass(frozen=True)
class Header:
    """Geometry that a file states about itself, in SI units."""

    thickness: float | None = None
    holder: float | None = None
    offset: float | None = None
    cutoff: float | None = None


@dataclass(frozen=True)
class Measurement:
    source: str
    frequency: Real
    s: Complex
    """One matrix for each frequency."""
    z0: float = 50.0
    header: Header = field(default_factory=Header)
    u_magnitude: Real | None = None
    u_phase: Real | None = None
    """Standard uncertainties that the file states for ``s``; the phase's in radians."""
    receivers: tuple[int, ...] = ()
    sources: tuple[int, ...] = ()
    """The file's own port numbers for the rows and columns of ``s``, if it has any."""
    pairs: tuple[tuple[int, ...], ...] = ()
    """If the file held mixed-mode parameters, the rows of ``s`` that each of its pairs became."""

    @classmethod
    def of(cls, network: "skrf.Network", hints: Hints = NO_HINTS) -> "Measurement":
        data = cls(network.name or "network", np.array(network.f), np.array(network.s))
        if len(network.f):
            ohms = np.broadcast_to(network.z0, data.s.shape[:2])
            data = data.referred_to(ohms, getattr(network, "s_def", "power"), hints)
        return data.tidied()

    def referred_to(self, ohms: Complex, waves: Waves, hints: Hints) -> "Measurement":
        """With one ``z0``, given that ``s`` is referred to these ohms at each frequency and port.

        Fixed resistances become that of the first port used. See ``with_own_ports`` for the rest.
        """
        if (ohms[1:] != ohms[:-1]).any() or ohms[0].imag.any() or not (ohms[0].real > 0).all():
            return self.with_own_ports(ohms, waves, hints)
        old = ohms[0].real
        used = [port - 1 for port in hints.ports if port <= len(old) and not hints.mode]
        used, new = used or list(range(len(old))), old.copy()
        new[used] = old[used[0]]
        s = self.s if (new == old).all() else rereferenced(self.s, old, new, waves, self.source)
        return replace(self, s=s, z0=float(old[used[0]]))

    def with_own_ports(self, ohms: Complex, waves: Waves, hints: Hints) -> "Measurement":
        """Renormalised from a field solver's port impedances to ``z0``, if ``hints`` ask for it.

        A hollow guide's data stay as they are, which is how an analyser gives them after TRL.
        """
        if not hints.renormalise or (ohms == self.z0).all():
            return self
        usable = (np.abs(ohms) > 1e-9) & (np.abs(ohms) < _LARGEST_VALUE) & (ohms.real >= 0)
        if not usable.all():
            at = show(self.frequency[np.argmin(usable.all(axis=1))], "Hz")
            raise InputError(f"{self.source}: a port's impedance at {at} cannot be a reference")
        if np.isfinite(self.frequency).all() and is_wave_impedance(self.frequency, ohms):
            return self
        if not is_measured(self.s).any(axis=0).all() and self.s.shape[1] > 1:
            raise InputError(f"{self.source} cannot be renormalised: not every port was driven")
        new = np.full(self.s.shape[1], self.z0)
        return replace(self, s=rereferenced(self.s, ohms, new, waves, self.source))

    def network(self) -> "skrf.Network":
        return as_network(self.frequency, self.s, self.source, self.z0)

    @property
    def places(self) -> dict[Place, tuple[int, int]]:
        """The row and column of each S-parameter, by the file's name for it."""
        plain = range(1, self.s.shape[1] + 1)
        rows, columns = self.receivers or plain, self.sources or plain
        return {(r, c): (i, j) for i, r in enumerate(rows) for j, c in enumerate(columns)}

    @property
    def measured(self) -> list[Place]:
        measured = is_measured(self.s)
        return [place for place, at in self.places.items() if measured[at]]

    def selected(self, hints: Hints) -> "Measurement":
        """Only the ports that ``hints`` name."""
        if hints.mode:
            pairs = self.pairs
            if not pairs and self.s.shape[1] == 4:
                order = self.port_order(hints)
                pairs = (order[:2], order[2:])
            if max(hints.ports) > len(pairs):
                raise InputError(
                    f"{self.source} has no balanced port {max(hints.ports)} for --ports; "
                    f"it has {len(pairs)}"
                )
            modes = [Mode(hints.mode, pairs[port - 1]) for port in hints.ports]
            s, z0 = to_modes(self.s, modes), self.z0 * IMPEDANCE_RATIO[hints.mode]
            return Measurement(self.source, self.frequency, s, z0, self.header)
        if self.pairs and hints.ports:
            raise InputError(
                f"{self.source} holds mixed-mode parameters, so a port's number is not enough. "
                "Give --ports d1,d2 for the differential mode, or c1,c2 for the common mode"
            )
        return self.between(hints.ports)

    def port_order(self, hints: Hints) -> Order:
        """A four-port's two pairs: as the file says, or the user, or else its transmission."""
        order = sum(self.pairs, ()) if len(self.pairs) == 2 else hints.port_order
        if found := order or order_of(self.s):
            return found
        raise InputError(
            f"{self.source} does not show which ports are its pairs; give --port-order 1,2:3,4 or "
            "1,3:2,4, with the left pair first"
        )

    def require_every_parameter(self, purpose: str) -> None:
        """Refuse a transmission without its reverse sweep. Elsewhere a zero may be a fair value."""
        if self.s.shape[1] == 1 and self.receivers != self.sources:
            only = name_of(min(self.places))
            raise InputError(f"{self.source} holds only {only}, and {purpose} needs the others too")
        measured = is_measured(self.s)
        idle = np.flatnonzero(~measured.any(axis=0)).tolist()
        if idle and (measured & ~np.eye(len(measured), dtype=bool)).any():
            missing = [at for at, (_, j) in self.places.items() if j in idle]
            raise InputError(
                f"{self.source} does not hold {names_of(missing)}: they were not measured, "
                f"and {purpose} needs them. Measure it turned round too, and join the two with "
                "'benchctl convert forward=FILE reverse=FILE --out both.s2p'"
            )

    def between(self, ports: tuple[int, ...]) -> "Measurement":
        """Only these ports, in this order, with the others left matched."""
        if not ports:
            return self
        known = {i: at[0] for (i, j), at in self.places.items() if i == j}
        if absent := set(ports) - known.keys():
            listed = ", ".join(map(str, known)) or "one transmission trace"
            raise InputError(
                f"{self.source} has no port {min(absent)} for --ports; it has {listed}"
            )
        index = [known[port] for port in ports]
        return self.rearranged(lambda matrix: matrix[:, index][:, :, index])

    def rearranged(self, move: Callable[[Complex], Complex]) -> "Measurement":
        """With the ports of ``s`` and of its uncertainties moved alike, and numbered afresh."""
        u_magnitude, u_phase = (
            u if u is None else move(u) for u in (self.u_magnitude, self.u_phase)
        )
        return Measurement(
            self.source, self.frequency, move(self.s), self.z0, self.header, u_magnitude, u_phase
        )

    def tidied(self) -> "Measurement":
        """In rising order, without repeated rows, and checked to be usable."""
        if len(self.frequency) == 0:
            raise InputError(f"{self.source} holds no data")
        require_at_most(len(self.frequency), MOST_POINTS, "points", self.source)
        if not (
            abs(np.vdot(self.s, self.s)) < _LARGEST_VALUE and np.isfinite(self.frequency).all()
        ):
            numbers = np.abs(self.s) < _LARGEST_VALUE
            if numbers.any() and (idle := ~numbers.any(axis=0)).any():  # a port was not driven
                return replace(self, s=np.where(idle, 0, self.s)).tidied()
            if not (usable := np.isfinite(self.frequency) & numbers.all(axis=(1, 2))).all():
                raise InputError(
                    f"{self.source}: point {np.argmin(usable) + 1} is not a number "
                    "(NaN, infinity, or the 9.91E37 that marks missing data)"
                )
        if self.frequency.min() < 0:
            raise InputError(f"{self.source} has negative frequencies: it is not a frequency sweep")
        if (np.diff(self.frequency) > 0).all():
            return self
        frequency, first, where = np.unique(self.frequency, return_index=True, return_inverse=True)
        if len(frequency) == 1 and len(self.frequency) > 1:
            raise InputError(
                f"{self.source} has every point at {show(frequency[0], 'Hz')}: "
                "it is a CW, time or power sweep, not a frequency sweep"
            )
        # Segments may meet at a frequency that is then measured twice, but only here and there.
        change = np.abs(self.s - self.s[first][where]).max(axis=(1, 2))
        if change.max() > 0.05 or np.count_nonzero(change) > max(1, len(change) // 10):
            at = show(self.frequency[change.argmax()], "Hz", 6)
            raise InputError(
                f"{self.source} has two different rows for {at}: it holds several sweeps, or its "
                "frequencies were saved with too few digits"
            )
        return replace(
            self,
            frequency=frequency,
            s=self.s[first],
            u_magnitude=None if self.u_magnitude is None else self.u_magnitude[first],
            u_phase=None if self.u_phase is None else self.u_phase[first],
        )


def as_network(frequency: Real, s: Complex, name: str, z0: float = 50.0) -> "skrf.Network":
    import skrf

    grid = skrf.Frequency.from_f(frequency, unit="Hz")
    return skrf.Network(frequency=grid, s=s, z0=z0, name=name)


def same_grid(a: Real, b: Real) -> bool:
    """True if two frequency grids differ by no more than the rounding of a printed number."""
    if len(a) != len(b) or np.array_equal(a, b):
        return len(a) == len(b)
    step = np.diff(a).min() if len(a) > 1 else np.inf
    return bool((np.abs(a - b) <= np.minimum(1e-5 * a + 1, step / 4)).all())
