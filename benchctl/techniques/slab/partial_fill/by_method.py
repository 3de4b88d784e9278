"""For the methods that never see r and t: a short-circuit line, and magnitudes alone.

The answer is the material for which the method reads, from the full-wave model's S-parameters,
what it read from the measured ones.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex
from benchctl.fullwave.cross_section import CrossSection
from benchctl.fullwave.inversion import TOLERANCE
from benchctl.fullwave.partial_fill import PartialFill, ladder
from benchctl.physics.slab import Material
from benchctl.techniques.slab.methods import METHODS
from benchctl.techniques.slab.partial_fill.apparent import true_eps
from benchctl.techniques.slab.partial_fill.sampling import Sampling
from benchctl.techniques.slab.partial_fill.shape import Doubt, doubts
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction
from benchctl.uncertainty.draws import Draw

_NUDGE = 1e-3
_LONGEST_STEP = 0.1
_MOST_STEPS = 10


class ByMethod:
    @np.errstate(all="ignore")
    def __init__(
        self, extraction: Extraction, section: CrossSection, unsure: Iterable[Doubt]
    ) -> None:
        self._extraction = extraction
        self._sampling = sampling = Sampling(extraction.problem.frequency)
        self._thin = thin = extraction.problem.take(sampling.index)
        thickness, typical = thin.geometry.thickness, extraction.seed.typical()[0]
        read = extraction.perturbed(sampling.index, thin.s, thin.geometry).eps
        start = true_eps(section, thickness, thin.frequency, typical)
        eps = np.full(len(read), start if np.isfinite(start) else typical)
        coarsest, *finer = ladder(section, thickness, thin.frequency, eps)
        for _ in range(_MOST_STEPS):
            here = self._reading(coarsest, eps)
            slope = (self._reading(coarsest, eps * (1 + _NUDGE)) - here) / (_NUDGE * eps)
            if _settled(step := (read - here) / (slope * eps)):
                break
            eps = self._stepped(eps, step)
        nominal = self._reading(coarsest, eps)
        self._doubts = {
            (one.term, one.key): sampling.everywhere(
                one.scale * (self._reading(coarsest.resized(one.section, thickness), eps) - nominal)
            )
            for one in unsure
        }
        for model in finer:
            eps = self._stepped(eps, step)
            here = self._reading(model, eps)
            if _settled(step := (read - here) / (slope * eps)):
                break
        solved = np.where(np.isfinite(step), [eps, here, slope], np.nan)
        self._eps, self._read, self._slope = map(sampling.everywhere, solved)
        self.extraction = self._on_thinned(model, Material(solved[0]).typical()[0])
        """With the misfit of the full-wave model in place of the slab's."""
        lost = np.isnan(step) & np.isfinite(read)
        self.findings = sampling.not_converged(np.where(lost, np.inf, np.abs(step)))
        if section.width is None and not extraction.sparse:
            self.findings += sampling.resonances(np.abs(slope))

    def drawn(self, draw: Draw, read: Material) -> Material:
        """The material, from what the method reads at the draw's points."""
        index = draw.index(self._sampling.frequency)
        miss = read.eps - self._read[index]
        for name, change in self._doubts.items():
            miss -= draw.common(*name, 1.0) * change[index]
        return Material(self._eps[index] + miss / self._slope[index])

    def _s(self, model: PartialFill, eps: Complex) -> Complex:
        thin, extraction = self._thin, self._extraction
        r, t = model.waves(thin.frequency, eps, np.ones_like(eps)).T
        return extraction.view(r, t, thin.slab.line, thin.geometry, extraction.placement)

    def _reading(self, model: PartialFill, eps: Complex) -> Complex:
        s = self._s(model, eps)
        return self._extraction.perturbed(self._sampling.index, s, self._thin.geometry).eps

    def _on_thinned(self, model: PartialFill, eps: complex) -> Extraction:
        """The method is run again, on its own slab plus what the full-wave model leaves over."""
        first = self._extraction
        problem, special = first.problem, METHODS[first.method].special
        real = self._sampling.everywhere(self._s(model, np.full(len(self._thin.s), eps)))
        s, slab = problem.s, first.band_model
        if first.uses_phase:
            s = s - real + slab
        else:
            s = (np.abs(s) - np.abs(real) + np.abs(slab)) * np.exp(1j * np.angle(s))
        if not (special and np.isfinite(s).all()):
            return first
        again = special(replace(problem, s=s * problem.usable.mask())) or first
        return replace(again, material=first.material, perturbed=first.perturbed)

    def _stepped(self, eps: Complex, step: Complex) -> Complex:
        """A point at which the method reads nothing follows its neighbours."""
        known, frequency = np.isfinite(step), self._thin.frequency
        if not known.any():
            return eps
        moved = eps * (1 + step / np.maximum(np.abs(step) / _LONGEST_STEP, 1))
        return np.interp(frequency, frequency[known], moved[known])


def _settled(step: Complex) -> bool:
    """True if nine points in ten have. The rest are at resonances, and will be flagged."""
    return bool(np.sum(np.abs(step) > TOLERANCE) <= 0.1 * np.isfinite(step).sum())


def by_method(setup: Setup, extraction: Extraction) -> ByMethod | None:
    """None if the sample fills the guide, or if the data have been made to look so."""
    if setup.section is None or setup.as_filled is not None:
        return None
    return ByMethod(extraction, setup.section, doubts(setup.section, setup.specimen.sample))
