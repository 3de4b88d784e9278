"""Transmission/reflection extraction from start to finish: place, find the branch, solve."""

from dataclasses import dataclass, replace

import numpy as np

from benchctl.arrays import Complex, Index, Real
from benchctl.errors import InputError
from benchctl.extraction.branch import Branch, BranchSearch
from benchctl.extraction.geometry import Faces, Geometry, Placement, Usable, to_faces, to_planes
from benchctl.extraction.methods import METHODS, Solver, require_method
from benchctl.extraction.placement import (
    CONTRADICTION,
    place_dielectric,
    placeable,
    placements,
)
from benchctl.physics.slab import Material, Slab


@dataclass(frozen=True)
class Extraction:
    method: str
    frequency: Real
    material: Material
    geometry: Geometry
    usable: Usable
    """The S-parameters that the answer rests on."""
    placement: Placement
    branch: Branch
    model: Complex
    """The S that ``material`` would show at the reference planes."""
    contradicted: bool
    """True if no non-magnetic slab explains both the transmission and the reflection."""
    solver: Solver

    def again(self, index: Index, s: Complex, geometry: Geometry) -> Material:
        """The answer at points ``index`` for slightly different data, on the same branch."""
        line = geometry.guide.at(self.frequency[index])
        shift = self.placement.shift
        if not self.placement.found:
            # A stated position is measured from plane 1, not from the middle.
            moved = (geometry.offset or 0.0) - (self.geometry.offset or 0.0)
            shift += moved - (geometry.gap - self.geometry.gap) / 2 * (geometry.offset is not None)
        faces = to_faces(s, self.usable, line, geometry, replace(self.placement, shift=shift))
        mu = self.material.mu
        seed = Material(self.material.eps[index], mu[index] if isinstance(mu, np.ndarray) else mu)
        return self.solver(Slab(line, geometry.thickness), faces, seed)


@np.errstate(all="ignore")  # a point with no answer becomes NaN, and is reported as such
def extract_slab(
    frequency: Real,
    s: Complex,
    noise: Real,
    geometry: Geometry,
    method: str = "auto",
    magnetic: bool = False,
    guess: float | None = None,
) -> Extraction:
    """The material of a slab, from its two-port ``s`` and the RMS ``noise`` on transmission."""
    usable = Usable.of(s)
    _check(usable, method, magnetic)
    line = geometry.guide.at(frequency)
    slab = Slab(line, geometry.thickness)
    if magnetic and not placeable(usable, geometry):
        raise InputError(
            "with only one reflection measured, a magnetic sample's position must be known: "
            "give --offset, or measure all four S-parameters"
        )
    options = placements(s, usable, line, geometry)
    placement, miss = options[0], 0.0
    faces = to_faces(s, usable, line, geometry, placement)
    search = BranchSearch(slab, faces, noise, magnetic)
    if search.opaque and (magnetic or not usable.reflection or method == "tef"):
        raise InputError(
            "the transmission is lost in the noise, and this method needs it; "
            "use a thinner sample, a narrower IF bandwidth or more power"
        )
    if usable.reflection and not magnetic:
        placement, miss = place_dielectric(s, usable, line, geometry, options, search)
        faces = to_faces(s, usable, line, geometry, placement)

    contradicted = miss > CONTRADICTION + 3 * float(np.median(noise))
    if method == "auto":
        method = "tef" if contradicted or not usable.reflection else "fit"
    if method == "nrw" and contradicted and placeable(usable, geometry):
        # NRW solves for μ whether or not it was asked to, so a magnetic slab is no contradiction.
        return extract_slab(frequency, s, noise, geometry, method, True, guess)
    chosen = METHODS[method]
    if not chosen.uses_reflection:
        usable = replace(usable, s11=False, s22=False)
    trusted = Faces(faces.t, None) if contradicted else faces
    branch = search.choose(trusted, guess)
    solver = chosen.magnetic if magnetic else chosen.dielectric
    assert solver is not None  # _check saw to that
    material = solver(slab, faces, branch.seed)
    response = slab.response(material)
    model = to_planes(response.r, response.t, line, geometry, placement)
    return Extraction(
        method,
        frequency,
        material,
        geometry,
        usable,
        placement,
        branch,
        model,
        contradicted,
        solver,
    )


def _check(usable: Usable, method: str, magnetic: bool) -> None:
    if not usable.transmission:
        raise InputError(
            "S21 and S12 were not measured (they are zero or -200 dB); "
            "for a sample in front of a short, use method 'scl'"
        )
    chosen = require_method(method, magnetic)
    if (magnetic or chosen.needs_reflection) and not usable.reflection:
        what = "a magnetic sample" if magnetic else f"method '{method}'"
        raise InputError(f"{what} needs S11 or S22, and neither was measured")
