"""What an extraction answers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchctl.arrays import Complex, Index, rms
from benchctl.physics.slab import Material, Slab
from benchctl.techniques.slab.solver.families import Smooth
from benchctl.techniques.slab.solver.geometry import Geometry, Placement, Usable, to_planes
from benchctl.techniques.slab.solver.problem import Problem
from benchctl.techniques.slab.solver.solution import Candidate, Solution, View, ranked, solved

_MISFIT_POINTS = 512
_SCORED = 3


@dataclass(frozen=True, eq=False)
class Extraction:
    problem: Problem
    method: str
    material: Material
    usable: Usable
    """The S-parameters that the answer rests on."""
    solutions: list[Solution]
    """One for each likely branch, best first."""
    seed: Material
    """The chosen solution, at every frequency."""
    perturbed: Callable[[Index, Complex, Geometry], Material]
    """The answer at some of the points for slightly different data, on the same branch."""
    view: View = to_planes
    sparse: bool = False
    """True if the method answers at a few frequencies only."""
    uses_phase: bool = True

    @property
    def solution(self) -> Solution:
        return chosen(self.solutions, self.problem.guess)

    @property
    def placement(self) -> Placement:
        return self.solution.frame.placement

    def forward(self, slab: Slab, material: Material) -> Complex:
        """The S that a material would show at the reference planes, on any grid."""
        at = slab.response(material)
        return self.view(at.r, at.t, slab.line, self.problem.geometry, self.placement)

    @cached_property
    @np.errstate(all="ignore")
    def band_model(self) -> Complex:
        """The S of the one material that was fitted to the whole band."""
        return self.forward(self.problem.slab, self.seed)

    @property
    def reflection_set_aside(self) -> bool:
        """True if it was measured, but contradicted the transmission."""
        searched = self.solution.frame.problem.usable
        return searched.transmission and searched != self.problem.usable

    @property
    def magnetic(self) -> bool:
        return isinstance(self.material.mu, np.ndarray)

    @property
    def redundant(self) -> bool:
        """True if each frequency has more data than unknowns, so that its own fit can miss."""
        usable = self.usable
        if self.sparse or not (usable.transmission and usable.reflection):
            return False
        return not self.magnetic or usable == Usable()

    @cached_property
    @np.errstate(all="ignore")
    def misfit(self) -> float:
        """The RMS miss in every measured S-parameter, even those that the method set aside."""
        set_aside = self.usable.transmission and self.usable != self.problem.usable
        material = self.material if set_aside or self.redundant else self.seed
        index = self.problem.unflagged(_MISFIT_POINTS)
        thin = self.problem.take(index)
        model = self.forward(thin.slab, material.take(index))
        miss = thin.s - model if self.uses_phase else np.abs(thin.s) - np.abs(model)
        miss = miss[:, (self.problem.usable if set_aside else self.usable).mask()]
        miss = miss[np.isfinite(miss).all(axis=1)]
        return rms(miss) if len(miss) else np.nan


def chosen(solutions: list[Solution], guess: float | None) -> Solution:
    """The best, or the one nearest ``guess``."""
    if guess is None:
        return solutions[0]
    return min(solutions, key=lambda one: abs(complex(one.eps) ** 0.5 - complex(guess) ** 0.5))


def scored(problem: Problem, constants: Complex, view: View) -> list[Solution]:
    """The first few of a scan's permittivities, and the one nearest any guess, best first."""
    plain, values = Smooth(*problem.thinned.frequency[[0, -1]]), list(constants[:_SCORED])
    if problem.guess is not None:
        values.append(constants[np.abs(constants.real - problem.guess).argmin()])
    starts = (Candidate(Placement(), plain, None, (plain.constant(one),)) for one in values)
    return ranked([solved(problem, start, view) for start in starts])
