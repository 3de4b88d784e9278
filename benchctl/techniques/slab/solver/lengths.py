"""Proposing another thickness or holder, for data that the stated one does not suit."""

import numpy as np

from benchctl.arrays import Complex, Real, power
from benchctl.physics.slab import Material, Slab, face_and_pass
from benchctl.techniques.slab.solver import scan
from benchctl.techniques.slab.solver.geometry import Faces, Placement, mean_transmission, to_faces
from benchctl.techniques.slab.solver.least_squares import minimise, safe_step
from benchctl.techniques.slab.solver.position import alignments
from benchctl.techniques.slab.solver.problem import Problem

_CANDIDATES = 3
_MOST_STEPS = 400


class LengthSearch:
    """Each length is tried with one constant material. ``starts`` are likely permittivities."""

    def __init__(self, problem: Problem, starts: list[complex]) -> None:
        self._problem, self._starts = problem.thinned, starts
        self._line = self._problem.slab.line
        self._beta = self._line.gamma0.imag
        self._turn = 2 * np.pi / self._beta.max()

    def holder(self) -> float:
        """Magnitudes propose ε, whatever the holder, and the phase then gives its length."""
        problem = self._problem
        s, usable, thickness = problem.s, problem.usable, problem.geometry.thickness
        t = mean_transmission(s, usable)
        faces = Faces(t, s[:, 0, 0] if usable.s11 else s[:, 1, 1])
        proposed = scan.scan(problem.slab, scan.power_residuals(faces))[0][:_CANDIDATES]
        starts = []
        for eps in (*proposed, *self._starts):
            at = problem.slab.response(Material(np.full(len(t), eps + 0j)))
            gap = alignments(t * np.conj(at.t), self._beta, problem.geometry.gap, 30 * self._turn)
            starts.append(self._start(eps, thickness, gap[0].length))
        return sum(self._polish(np.array(starts), (0, 1)))

    def magnetic_holder(self, placement: Placement) -> float:
        """The one with which ε and μ, by Nicolson, Ross and Weir, are most nearly constant."""
        problem, line = self._problem, self._line
        slab, geometry = problem.slab, problem.geometry
        faces = to_faces(problem.s, problem.usable, line, geometry, placement)
        reach = max(abs(geometry.gap), self._turn)
        count = min(int(60 * reach / self._turn), _MOST_STEPS)
        longer = np.linspace(max(-reach, -geometry.holder), reach, 2 * count + 1)
        r, t = (wave / line.passage(longer[:, None]) for wave in (np.asarray(faces.r), faces.t))
        face, one_pass = face_and_pass(r, t)
        gamma = -(np.log(np.abs(one_pass)) + 1j * np.unwrap(np.angle(one_pass))) / slab.thickness
        mu = line.permeability(gamma, slab.impedance(face))
        eps, mu = (
            np.maximum(np.median(one.real, axis=1), 1) + 1j * np.median(one.imag, axis=1)
            for one in (line.permittivity(gamma, mu), mu)
        )
        at = slab.response(Material(eps[:, None], mu[:, None]))
        miss = np.nan_to_num((power(r - at.r) + power(t - at.t)).sum(axis=1), nan=np.inf)
        return geometry.holder + float(longer[miss.argmin()])

    def thickness(self) -> float:
        """Each start keeps the measured phase of transmission, at another thickness."""
        geometry, filled = self._problem.geometry, self._problem.tolerances.filled
        outside, starts = 0 if filled else self._line.gamma0, []
        for start in self._starts:
            gamma = self._line.wave(start + 0j)[0]
            for ratio in np.geomspace(0.4, 2.5, 7):
                eps = self._line.permittivity(outside + (gamma - outside) / ratio)[len(gamma) // 2]
                thickness = ratio * geometry.thickness
                gap = 0 if filled else geometry.holder - thickness
                starts.append(self._start(eps, thickness, gap))
        return self._polish(np.array(starts), (1, 0 if filled else -1))[0]

    def _start(self, eps: complex, thickness: float, gap: float) -> list[float]:
        """ε′, ε″, thickness, gap, and the shift that best suits the reflections."""
        s = self._problem.s
        r = Slab(self._line, thickness).response(Material(np.full(len(s), eps + 0j))).r
        r = r * np.exp(-self._line.gamma0 * gap)
        turn = s[:, 0, 0] * np.conj(r) + np.conj(s[:, 1, 1]) * r
        shift = alignments(turn, 2 * self._beta, 0.0, abs(gap) / 2 + 20 * self._turn)[0].length
        return [eps.real, -eps.imag, thickness, gap, shift]

    def _polish(self, starts: Real, direction: tuple[int, int]) -> tuple[float, float]:
        """Fit ε, the shift, and one length, which moves thickness and gap along ``direction``."""
        problem, gamma0 = self._problem, self._line.gamma0

        def unpack(free: Real) -> tuple[Real, Real]:
            thickness, gap = (starts[:, 2:4] + free[:, 2:3] * direction).T
            return thickness[:, None], gap[:, None]

        def residuals(free: Real) -> Complex:
            thickness, gap = unpack(free)
            eps = free[:, :1] - 1j * free[:, 1:2]
            at = Slab(self._line, thickness).response(Material(eps))
            way, turn = np.exp(-gamma0 * gap), np.exp(2 * gamma0 * free[:, 3:])
            model = {(0, 0): at.r / turn, (1, 0): at.t, (0, 1): at.t, (1, 1): at.r * turn}
            used = (ij for ij in model if problem.usable.mask()[ij])
            return np.concatenate(
                [problem.s[:, i, j] - model[i, j] * way for i, j in used], axis=-1
            )

        first = np.column_stack([starts[:, :2], 0 * starts[:, 0], starts[:, 4]])
        step = safe_step(problem.slab, starts[:, 0])
        lengths = np.full((len(starts), 2), self._turn / 20)
        free, misfit = minimise(residuals, first, np.column_stack([step, step, lengths]), steps=15)
        thickness, gap = unpack(free)
        best = int(np.where(thickness[:, 0] > 0, misfit, np.inf).argmin())
        return float(thickness[best, 0]), float(gap[best, 0])
