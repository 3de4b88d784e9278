"""The errors of a calculation's inputs, and their first-order effects.

A calculation is written once, as a function of a ``Draw`` from which it asks for the error of each
input. ``linearise`` moves one input at a time (Kragten's form of the GUM's law of propagation,
JCGM 100:2008, section 5), and ``RandomDraw`` moves them all at once (JCGM 101:2008). Either way the
errors go through the real calibration and extraction, so no method needs a derivative of its own.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Index, Real, power
from benchctl.memo import Memo

_STEP = 0.3
"""Of a standard deviation: the step of a numerical derivative."""


@dataclass(frozen=True, eq=False)
class Error:
    """A sum of known patterns, each with an unknown weight of standard deviation 1.

    The same ``term`` and ``key`` are the same error, wherever it acts.
    """

    term: str
    """Its name in the budget."""
    key: Hashable
    patterns: Complex
    """The axes are pattern, frequency, and those of the value that is in error. A value that is one
    for the whole band has one frequency."""
    cells: float = 1
    """Into how many stretches with independent weights the band falls. Infinite for noise."""

    @classmethod
    def noise(cls, term: str, key: Hashable, u: Real, cells: float = math.inf) -> "Error":
        """Complex errors of RMS ``u``, independent between the elements of the value."""
        return cls(term, key, _units(u.shape[1:])[:, None] * (u / 2**0.5), cells)

    @property
    def common(self) -> bool:
        """True if the whole band shares each weight."""
        return self.cells == 1

    @cached_property
    def variance(self) -> Real:
        total: Real = power(self.patterns).sum(axis=0)
        return total

    def times(self, factor: Complex | float) -> "Error":
        if not np.count_nonzero(factor != 1):
            return self
        return replace(self, patterns=self.patterns * factor)


def _units(shape: tuple[int, ...]) -> Complex:
    """1 and j in each element in turn."""
    ones = np.eye(math.prod(shape)).reshape(-1, *shape)
    return np.concatenate([ones, 1j * ones])


def merged(errors: Iterable[Error]) -> list[Error]:
    """With the effects that one error has by several paths added together."""
    found: dict[tuple[str, Hashable], Error] = {}
    for error in errors:
        if earlier := found.get((error.term, error.key)):
            error = replace(error, patterns=earlier.patterns + error.patterns)
        found[error.term, error.key] = error
    return list(found.values())


def by_error(rows: Complex, errors: Iterable[Error]) -> Iterator[Complex]:
    """``rows``, of which there is one for each pattern, split among the patterns' errors."""
    for error in errors:
        own, rows = rows[: len(error.patterns)], rows[len(error.patterns) :]
        yield own


class Draw:
    """One evaluation's errors. This base class makes them all zero."""

    def __init__(self, frequency: Real) -> None:
        self.frequency = frequency
        """The points being evaluated: some of the result's, which may be repeated."""
        self.once = Memo()
        """For the rest of this draw."""

    def index(self, frequency: Real) -> Index:
        """Where this draw's points lie in a grid that holds them."""
        return np.searchsorted(frequency, self.frequency)

    def common(self, term: str, key: Hashable, u: float) -> float:
        """An error shared by the whole band. The same ``term`` and ``key`` are the same error."""
        return u * self._common((term, key)) if u else 0.0

    def added(self, key: Hashable, errors: Callable[[], Sequence[Error]]) -> Complex | float:
        """The sum of ``errors()``, which are those of the complex array that ``key`` names."""
        return 0.0

    def noise(self, term: str, key: Hashable, u: Real) -> Complex | float:
        """Complex errors of RMS ``u``, independent between points and between elements."""
        return self.added((term, key), lambda: [Error.noise(term, key, u)])

    def _common(self, name: tuple[str, Hashable]) -> float:
        return 0.0


class _Census(Draw):
    """Notes every input that the calculation asks for."""

    def __init__(self, frequency: Real) -> None:
        super().__init__(frequency)
        self.scalars: dict[tuple[str, Hashable], None] = {}
        self.arrays: dict[Hashable, list[Error]] = {}

    def _common(self, name: tuple[str, Hashable]) -> float:
        self.scalars[name] = None
        return 0.0

    def added(self, key: Hashable, errors: Callable[[], Sequence[Error]]) -> float:
        if key not in self.arrays:
            self.arrays[key] = [error for error in errors() if error.patterns.any()]
        return 0.0


class _OneInput(Draw):
    def __init__(self, frequency: Real, name: Hashable, step: Any) -> None:
        super().__init__(frequency)
        self._name, self._step = name, step

    def _common(self, name: tuple[str, Hashable]) -> float:
        return float(self._step) if name == self._name else 0.0

    def added(self, key: Hashable, errors: Callable[[], Sequence[Error]]) -> Any:
        return self._step if ("array", key) == self._name else 0.0


class RandomDraw(Draw):
    """``known`` keeps the arrays' errors from one trial to the next. ``thinned`` is the share of
    the sweep's points that are evaluated, which must average noise as well as all of them would.
    """

    def __init__(
        self,
        frequency: Real,
        random: np.random.Generator,
        known: dict[Hashable, Sequence[Error]],
        thinned: float = 1.0,
    ) -> None:
        super().__init__(frequency)
        self._normal, self._known, self._thinned = random.standard_normal, known, thinned

    def _common(self, name: tuple[str, Hashable]) -> float:
        return self.once(name, lambda: float(self._normal()))

    def added(self, key: Hashable, errors: Callable[[], Sequence[Error]]) -> Any:
        if key not in self._known:
            self._known[key] = errors()
        return sum(map(self._drawn, self._known[key]), 0.0)

    def _drawn(self, error: Error) -> Complex:
        count, points = error.patterns.shape[:2]
        cells = int(min(error.cells, points))
        weights = self.once((error.term, error.key, count), lambda: self._normal((count, cells)))
        weights = weights[:, np.arange(points) * cells // points]
        scale = self._thinned**0.5 if math.isinf(error.cells) else 1.0
        drawn: Complex = np.einsum("kn,kn...->n...", weights * scale, error.patterns)
        return drawn


@np.errstate(all="ignore")
def linearise(
    calculation: Callable[[Draw], Complex], frequency: Real, pointwise: bool = True
) -> tuple[Complex, list[Error]]:
    """The calculation's value, whose first axis is frequency, and the errors in that value.

    If each point's value depends on that point's data alone, a few derivatives by the data carry
    all their errors. Otherwise each pattern needs a run of its own.
    """
    census = _Census(frequency)
    nominal = calculation(census)

    def moved(name: Hashable, step: Any) -> Complex:
        shift: Complex = (calculation(_OneInput(frequency, name, _STEP * step)) - nominal) / _STEP
        return shift

    def through(name: Hashable, errors: list[Error]) -> Iterator[Error]:
        size = np.sqrt(sum(error.variance for error in errors))
        steps = _units(size.shape[1:])[:, None] * size
        slopes = np.zeros((len(steps), *nominal.shape), dtype=nominal.dtype)
        live = np.flatnonzero([step.any() for step in steps])
        if len(size) == len(frequency) > 1:  # as one long sweep, which is much quicker
            long = _OneInput(
                np.tile(frequency, len(live)), name, _STEP * np.concatenate(steps[live])
            )
            slopes[live] = (calculation(long).reshape(-1, *nominal.shape) - nominal) / _STEP
        else:
            slopes[live] = [moved(name, step) for step in steps[live]]
        slopes = slopes.reshape(len(steps), len(frequency), -1).swapaxes(0, 1)
        patterns = np.concatenate([error.patterns for error in errors])
        shares = (patterns * (1 / np.maximum(size, 1e-300))).reshape(*patterns.shape[:2], -1)
        shares = np.concatenate([shares.real, shares.imag], axis=-1).swapaxes(0, 1)
        effects = (shares @ slopes).swapaxes(0, 1).copy().reshape(-1, *nominal.shape)
        for error, effect in zip(errors, by_error(effects, errors), strict=True):
            yield replace(error, patterns=effect)

    found = [Error(*name, moved(name, 1.0)[None]) for name in census.scalars]
    for key, errors in census.arrays.items():
        name = ("array", key)
        if errors and pointwise:
            found += through(name, errors)
            continue
        for error in errors:
            effects = np.array([moved(name, pattern) for pattern in error.patterns])
            found.append(replace(error, patterns=effects))
    return nominal, merged(found)
