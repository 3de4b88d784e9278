"""Two or more lines of known lengths that cannot be emptied, such as a board's traces.

γ is the slope of their electrical lengths against their stated ones. Each line acts a little
longer or shorter than it is, because of its launches and its own material. With three lines or
more, their scatter about that slope measures by how much.
"""

import itertools
import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.calibration.corrected import Corrected
from benchctl.physics.constants import DB_PER_NEPER
from benchctl.physics.sweeps import group_delay
from benchctl.techniques.airline.pairs import Pair
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, Error
from benchctl.uncertainty.mixture import WEIGHT, half_width, mistaken, probabilities
from benchctl.uncertainty.objective import Fit, Measurement, Model, Objective, Parameter, Values
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import Measured

_SCALES = {1 / 30: 0.1, 1 / 10: 0.2, 1 / 3: 0.3, 1.0: 1.0, 3.0: 0.3}
"""How unlike a set of lines may be, over the default, and the odds of each. Assumed."""
_MISTAKES = dict.fromkeys((0.3e-3, 1e-3, 3e-3, 10e-3), 0.03)
_RAW = 0.25
"""In nepers: no calibrated line is so far from its own loss."""


@dataclass(frozen=True, eq=False)
class LineSet:
    lengths: list[Measured]
    """In rising order. Only their differences count."""
    pairs: dict[tuple[int, int], Pair]
    uniformity: float | None
    """The standard deviation of ε′ from one line to the next, as a share, if it is stated."""

    @classmethod
    def of(
        cls, lengths: list[Measured], lines: list[Corrected], uniformity: float | None
    ) -> "LineSet":
        every = itertools.combinations(range(len(lines)), 2)
        pairs = {(a, b): Pair.of(lines[a], lines[b]) for a, b in every}
        clear = np.all([pair.clear for pair in pairs.values()], axis=0)
        shared = {key: replace(pair, among=clear) for key, pair in pairs.items()}
        return cls(lengths, shared, uniformity)

    @property
    def widest(self) -> Pair:
        return self.pairs[0, len(self.lengths) - 1]

    @cached_property
    def extra(self) -> Real:
        """Each line's stated length, less the shortest's."""
        return np.array([one.value - self.lengths[0].value for one in self.lengths])

    @cached_property
    def by_delay(self) -> float | None:
        """The shortest line's length in metres. None of raw data, whose delay is the cables'."""
        pair, span = self.widest, self.extra[-1]
        frequency, through = pair.short.frequency[pair.clear], pair.short.s[pair.clear, 1, 0]
        turns = pair.phase / pair.short.frequency.mean() / (2 * np.pi)
        length = group_delay(frequency, through) / turns * span
        # What the line would not itself lose is the launches', which is little, and nothing at DC.
        rest = -np.log(np.abs(through)) - pair.length.real[pair.clear] * length / span
        calibrated = abs(np.median(rest[: len(rest) // 10 + 1])) < _RAW and np.median(rest) > -_RAW
        return float(length) if calibrated and length > 0 else None

    @property
    def shortest(self) -> float:
        """A raw line is assumed to be as long as the least difference. Two lines have no scatter
        that would show if that is too little, so their stated length counts too."""
        stated = self.lengths[0].value if len(self.lengths) == 2 else 0.0
        return self.by_delay or max(float(np.diff(self.extra).min()), stated)

    @cached_property
    def _errors(self) -> dict[str, Real]:
        """By how much each line acts longer, in metres: a standard deviation for each cause."""
        uniformity = defaults.TRACE_UNIFORMITY if self.uniformity is None else self.uniformity
        return {
            "length difference": np.array([defaults.length(one) for one in self.lengths]),
            "launch delay": np.full(len(self.lengths), defaults.SOLDERED_LAUNCH),
            "uniformity": uniformity / 2 * (self.shortest + self.extra),
        }

    @cached_property
    def u(self) -> Real:
        """Of all of those causes together."""
        u: Real = np.linalg.norm(list(self._errors.values()), axis=0)
        return u

    @property
    def _design(self) -> Real:
        """Of a straight line through the lines, by weighted least squares."""
        design: Real = np.stack([self.extra / self.u, 1 / self.u], axis=1)
        return design

    @cached_property
    def _weights(self) -> Real:
        """Of each line's electrical length in γ."""
        weights: Real = np.linalg.pinv(self._design)[0] / self.u
        return weights

    def electrical(self, draw: Draw) -> Complex:
        """Each line's γ·l less the shortest's, in a column.

        Each pair is weighted by sin²(βΔl): least where it differs by a multiple of half a wave.
        """
        index, every = draw.index(self.widest.short.frequency), np.eye(len(self.lengths))
        steps = np.array([every[b] - every[a] for a, b in self.pairs])[:, 1:]
        weight = np.stack([np.sin(one.length.imag[index]) ** 2 for one in self.pairs.values()], 1)
        weight = np.nan_to_num(weight)[:, None] + 1e-3
        measured = np.stack([one.drawn(draw) for one in self.pairs.values()], axis=1)
        found = np.linalg.solve(steps.T * weight @ steps, steps.T * weight @ measured[..., None])
        return np.pad(found[..., 0], ((0, 0), (1, 0)))

    @cached_property
    def _nominal(self) -> Complex:
        return self.electrical(Draw(self.widest.short.frequency))

    @cached_property
    def gamma(self) -> Complex:
        return self._nominal @ self._weights

    @cached_property
    def acts_longer(self) -> Real:
        """Each line's miss in metres, over the band."""
        clear = self.widest.clear
        beta = self.gamma.imag[clear]
        longer = beta @ self._nominal.imag[clear] / (beta @ beta) - self.extra
        centred: Real = longer - np.average(longer, weights=self.u**-2)
        return centred

    @property
    def odd_one(self) -> tuple[int, float]:
        """The line that lies furthest from the others, and its miss if they alone set the slope."""
        left = 1 - np.diag(self._design @ np.linalg.pinv(self._design))
        odd = int(np.argmax(np.abs(self.acts_longer) / self.u / np.sqrt(left)))
        return odd, float(self.acts_longer[odd] / left[odd])

    @cached_property
    def fits(self) -> dict[tuple[float, int | None], Fit]:
        """Of those misses, for each scale of the lines' errors and each line that may be odd."""
        count = len(self.lengths)
        rounding = Error.noise("rounding", 0, np.full(count, 1e-7))
        objective = Objective([Measurement(self.acts_longer + 0j, [rounding])])

        def predict(values: Values) -> Complex:
            own = np.hstack([values[line] for line in range(count)])
            misses: Complex = values["slope"] * self.extra + values["offset"] + own + 0j
            return misses

        fits: dict[tuple[float, int | None], Fit] = {}
        for scale, odds in _SCALES.items():
            parameters: dict[Hashable, Parameter] = {
                "slope": Parameter(0.0, 1.0),
                "offset": Parameter(0.0, self.extra[-1]),
            }
            for line, u in enumerate(scale * self.u):
                parameters[line] = Parameter(0.0, u, mistakes=_MISTAKES)
            fit = objective.fit([Model(parameters, predict)], parameters)
            fits[scale, None] = fit = replace(fit, score=fit.score - 2 * math.log(odds) / WEIGHT)
            for line in range(count):
                if tail := mistaken(fit, line):
                    fits[scale, line] = tail[0]
        return fits

    @cached_property
    def scale(self) -> float:
        """The lines' errors over their defaults: it gives the 95 % interval of all the scales."""
        scales = np.array(list(_SCALES))
        shares = probabilities(WEIGHT * np.array([self.fits[one, None].score for one in _SCALES]))
        return half_width(shares, 0 * scales, scales, scales[0]) / COVERAGE

    @cached_property
    def _scatter(self) -> Complex:
        """For each line, the error in γ that goes with what is left of its miss at each point."""
        left = self._nominal - np.outer(self.gamma, self.extra + self.acts_longer)
        left -= np.average(left, axis=1, weights=self.u**-2)[:, None]
        spare = max(len(self.lengths) - 2, 1)
        scatter: Complex = left / self.u * np.linalg.norm(self._weights * self.u) / spare**0.5
        return np.nan_to_num(scatter)

    def drawn(self, draw: Draw) -> Complex:
        """γ, in 1/m."""
        index = draw.index(self.widest.short.frequency)
        gamma, rise = self.gamma[index], draw.frequency / self.widest.short.frequency[-1]
        found: Complex = self.electrical(draw) @ self._weights
        # Two lines have no scatter that could overrule what was stated.
        stated = {"length difference"}
        if self.uniformity is not None:
            stated.add("uniformity")
        scales = {
            t: 1 if t in stated and len(self.pairs) == 1 else self.scale for t in self._errors
        }
        for line, weight in enumerate(self._weights):
            longer = sum(draw.common(t, line, scales[t] * u[line]) for t, u in self._errors.items())
            lossier = draw.common("uniformity", (line, "loss"), defaults.BOARD_LOSS)
            loss = gamma.real * lossier * (self.shortest + self.extra[line])
            loss += rise * draw.common("launch loss", line, defaults.LAUNCH_LOSS_DB / DB_PER_NEPER)
            found = found + weight * (gamma * longer + loss)
            if len(self.lengths) > 2:
                found += self._scatter[index, line] * draw.common("scatter of the lines", line, 1.0)
        return found
