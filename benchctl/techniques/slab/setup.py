"""One slab measurement made ready for extraction: averaged, gated, and its geometry settled."""

import math
from collections.abc import Callable, Hashable, Iterable
from copy import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np

from benchctl.arrays import Complex, Real, from_decibels
from benchctl.calibration.conditioning import condition
from benchctl.calibration.corrected import Corrected
from benchctl.calibration.fixture import guide_of, width_of, with_width
from benchctl.errors import InputError
from benchctl.memo import Memo
from benchctl.physics.constants import C0
from benchctl.physics.guides import Guide
from benchctl.results.findings import Finding, flagged
from benchctl.results.result import Detail
from benchctl.spec.analysis import Analysis
from benchctl.spec.sample import Layer
from benchctl.techniques.slab.empty_holder import MeasuredHolder
from benchctl.techniques.slab.feasibility import require_feasible, sample_size
from benchctl.techniques.slab.partial_fill.as_filled import AsFilled
from benchctl.techniques.slab.partial_fill.shape import section_of
from benchctl.techniques.slab.repeats import combine
from benchctl.techniques.slab.screening import (
    bad_points,
    below_cutoff,
    blocked,
    carried,
    without_glitches,
)
from benchctl.techniques.slab.solver.geometry import (
    WIDEST_MISTAKE,
    Geometry,
    Usable,
    transmits,
)
from benchctl.techniques.slab.solver.known_layers import Stack
from benchctl.techniques.slab.solver.problem import Problem, Tolerances
from benchctl.techniques.specimen import Specimen
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, Error, linearise
from benchctl.uncertainty.error_model import Band, Scales, beam, wall_loss
from benchctl.uncertainty.propagation import COVERAGE
from benchctl.units import Measured, show_band

_MOST_FLAGGED = 0.9
"""With more of the band flagged than this, the rest could not choose a branch alone."""


class Setup:
    def __init__(
        self,
        specimen: Specimen,
        repeats: list[Corrected],
        settings: Analysis,
        empty: Corrected | None,
        width: Measured | None = None,
    ) -> None:
        """``width`` is the guide's, if the data have measured it."""
        self._stated, self._fitted_width = specimen, width
        if width is not None:
            specimen = replace(specimen, fixture=with_width(specimen.fixture, width))
        self.specimen, self._settings, self._given = specimen, settings, (repeats, empty)
        sample = specimen.sample
        usable = Usable.of(repeats[0].s)
        self.backed = settings.method == "scl" and not transmits(repeats[0].s, usable)
        if self.backed:
            usable = replace(usable, s21=False, s12=False)
        require_feasible(specimen.fixture, sample, settings, usable)
        self.centred = (settings.planes or repeats[0].calibration.planes) == "centre"
        self.geometry = self._stated_geometry()
        self.findings = sample_size(specimen.name, specimen.fixture, sample)
        mean = combine(self._above_cutoff(repeats), self.geometry.guide)
        mean, self.glitches = without_glitches(mean)
        self.conditioned = condition(mean, settings, self.geometry.gap / C0)
        self.findings += [
            f for f in self.glitches if f.covers(self.conditioned.data.frequency).any()
        ]
        self.findings += self.conditioned.findings
        self.measured = self._with_errors(self.conditioned.data, "sample")
        """At the reference planes. ``data`` is the same without any known layers."""
        self._empty, self.empty, self._holder_by_width = None, empty, 0.0
        if empty is not None:
            empty = empty.only(carried(empty.frequency, self.geometry.guide))
            empty = condition(empty, settings).data
            empty = self._with_errors(empty, "empty holder")
            self._empty = MeasuredHolder(empty, self.measured.frequency, self.geometry)
            self.geometry = self._empty.fill(self.geometry)
            self._holder_by_width = self._empty.length_by_width()
            self.findings += self._empty.findings(specimen.fixture, specimen.thickness.value)
        else:
            walls = wall_loss(self.geometry.guide, self.geometry.holder)
            self.measured = replace(self.measured, sources=(*self.measured.sources, walls))
        self.data, self._before = self.measured, 0.0
        self.stack: Stack | None = None
        if sample.layers:
            self._peel()
        section = section_of(specimen.fixture, sample, self.geometry.guide.resistivity)
        self.section = None if section and blocked(self.measured, self.in_free_space) else section
        """None unless the sample is said to leave air beside it, and there is one to solve for."""
        self.as_filled: AsFilled | None = None
        self._errors = Memo()
        self.once = Memo()
        """For this setup and all its copies."""
        noise = np.maximum(self.data.noise[:, 1, 0], self.data.noise[:, 0, 1])
        self.problem = Problem(
            self.data.frequency,
            self.data.s,
            noise if noise.any() else self.data.noise.max(axis=(1, 2)),
            _bare(self.geometry) if sample.layers else self.geometry,
            copy(self)._errors_at,  # a cycle back to this setup would delay freeing its arrays
            Tolerances(filled=True, peeled=self.stack.spare) if self.stack else self._tolerances(),
            settings.magnetic or sample.magnetic,
            settings.guess if sample.guess is None else sample.guess,
        )
        self._screen(self.problem.usable)

    def reread(self, change: Callable[[Corrected], Corrected], with_empty: bool) -> "Setup":
        """The same measurement, with its files understood in another way."""
        repeats, empty = self._given
        empty = change(empty) if empty and with_empty else empty
        changed = list(map(change, repeats))
        return Setup(self._stated, changed, self._settings, empty, self._fitted_width)

    def with_width(self, width: Measured) -> "Setup":
        repeats, empty = self._given
        return Setup(self._stated, repeats, self._settings, empty, width).asking(
            sign=self.problem.sign, flagged=self.problem.flagged
        )

    def with_empty_holders_width(self) -> "Setup":
        """With that width, if the empty holder shows it better than it is known."""
        if self._empty is None or not self.width_is_nominal:
            return self
        assert self.width is not None
        (error, u), known = self._empty.width(), self.problem.tolerances.width
        shown = u < known or abs(error) > COVERAGE * math.hypot(u, known)
        if not (shown and abs(error) < WIDEST_MISTAKE):
            return self
        return self.with_width(Measured(self.width.value * (1 + error), self.width.value * u))

    def asking(self, **changes: Any) -> Self:
        """With these changes to its problem."""
        other = copy(self)
        other.problem = replace(self.problem, **changes)
        return other

    def without(self, findings: Iterable[Finding]) -> Self:
        """With the points that ``findings`` flag given no say."""
        other = copy(self)
        other._flag(findings)
        return other

    def as_if_filled(self, inverted: AsFilled) -> Self:
        """With the data that the sample would have given, had it filled the guide."""
        other, problem = copy(self), self.problem
        s = inverted.drawn(Draw(problem.frequency), problem.s, problem.geometry)
        other.as_filled, other.data, other._errors = inverted, self.data.filtered(s), Memo()
        other.problem = replace(problem, s=s, errors=copy(other)._errors_at)
        other._flag(inverted.findings)
        return other

    def trusting(self, usable: Usable) -> Self:
        """With no point flagged for a fault of an S-parameter that has been set aside."""
        other = copy(self)
        other.findings = [one for one in self.findings if one not in self._screened]
        other._screen(usable)
        return other

    def _screen(self, usable: Usable) -> None:
        guide, label = self.geometry.guide, self.specimen.fixture.label
        self._screened = bad_points(self.measured, usable, guide, label)
        self._flag(self._screened)

    def _flag(self, findings: Iterable[Finding]) -> None:
        # Points that are flagged already need no second explanation.
        frequency, inherited = self.data.frequency, self.data.calibration.findings
        clean = ~flagged((*inherited, *self.findings), frequency)
        new = [one for one in findings if not one.ranges or (one.covers(frequency) & clean).any()]
        self.findings = [*self.findings, *new]
        mask = flagged((*inherited, *self.findings), frequency)
        share = np.count_nonzero(mask) / len(mask)
        self.problem = replace(self.problem, flagged=mask if 0 < share < _MOST_FLAGGED else None)

    def _with_errors(self, data: Corrected, connection: str) -> Corrected:
        size, guide = self.specimen.repeatability, self.geometry.guide
        if self.in_free_space and data.calibration.residual is None:
            sources = (*data.sources, beam(Band(data.frequency, guide)))
            data = replace(data, sources=sources, joints_known=True)
        return data.with_error_model(guide, self._settings.residual, size, connection)

    def _errors_at(self, frequency: Real) -> list[Error]:
        def errors() -> list[Error]:
            if self.stack or self.as_filled:
                return linearise(lambda draw: self.drawn(draw, self.measured)[0], frequency)[1]
            return self.measured.errors(frequency)

        return self._errors(frequency.tobytes(), errors)

    def _stated_geometry(self) -> Geometry:
        fixture, sample = self.specimen.fixture, self.specimen.sample
        thickness = self.specimen.thickness.value
        whole = thickness + sample.layers
        holder = 0.0 if self.centred else fixture.holder.value if fixture.holder else whole
        offset = sample.offset.value if sample.offset else None
        guide = _at_an_angle(guide_of(fixture), sample.angle or 0.0, sample.te_or_tm)
        return Geometry(guide, thickness, holder, offset, backing=self._backing(0.0))

    def _backing(self, error: complex) -> Callable[[Real], Complex] | None:
        if (measured := self.specimen.backing) is not None:
            reflection = measured.s[:, 0, 0] + error
            return lambda frequency: np.interp(frequency, measured.frequency, reflection)
        if self.specimen.sample.backing == "match":
            return lambda frequency: np.full(len(frequency), error + 0j)
        return None

    def _tolerances(self) -> Tolerances:
        fixture, offset = self.specimen.fixture, self.specimen.sample.offset
        holder = 0.0
        if self._empty is not None:
            holder = self._empty.u_length
        elif fixture.holder and not (self.centred or self.filled):
            holder = defaults.length(fixture.holder)
        return Tolerances(
            defaults.thickness(self.specimen.thickness),
            holder,
            defaults.length(offset or Measured(0.0)),
            defaults.guide_size(self.width) / self.width.value if self.width else 0.0,
            filled=self.filled,
            holder_by_width=self._holder_by_width,
            nominal_thickness=not self.specimen.thickness.has_u,
            in_a_beam=self.in_free_space,
        )

    def _above_cutoff(self, repeats: list[Corrected]) -> list[Corrected]:
        wanted, guide = repeats[0].within(self._settings.band), self.geometry.guide
        self.findings += below_cutoff(wanted.frequency, guide, self.specimen.fixture.label)
        return [one.only(carried(one.frequency, guide)) for one in repeats]

    def _peel(self) -> None:
        data = self.data
        self.stack = self._stack(self.geometry, Draw(data.frequency))
        self._before = self.stack.locate(data.frequency, data.s)
        self.data = data.filtered(self.stack.peel(data.frequency, data.s, self._before))

    def _stack(self, geometry: Geometry, draw: Draw) -> Stack:
        front, back = (
            [_drawn_layer(layer, (side, n), draw) for n, layer in enumerate(layers)]
            for side, layers in enumerate((self.specimen.sample.front, self.specimen.sample.back))
        )
        return Stack(geometry, front, back)

    def drawn(self, draw: Draw, measured: Corrected) -> tuple[Complex, Geometry]:
        """The problem's S and geometry, with a draw's errors at the sizes that ``measured`` has."""
        s, geometry = measured.drawn(draw), self._drawn_geometry(draw, measured.scales)
        if self.stack is not None:
            s, geometry = self._peeled(draw, s, geometry)
        return self.as_filled.drawn(draw, s, geometry) if self.as_filled else s, geometry

    def _peeled(self, draw: Draw, s: Complex, geometry: Geometry) -> tuple[Complex, Geometry]:
        stack = self._stack(geometry, draw)
        if self.filled:
            stack = replace(stack, geometry=replace(geometry, holder=geometry.holder - stack.spare))
        before = self._before if geometry.offset is None else geometry.offset
        return stack.peel(draw.frequency, s, before), _bare(geometry)

    def _drawn_geometry(self, draw: Draw, scales: Scales) -> Geometry:
        nominal, fixture, offset = self.geometry, self.specimen.fixture, self.specimen.sample.offset
        thicker = draw.common("thickness", 0, defaults.thickness(self.specimen.thickness))
        guide = replace(guide_of(fixture, draw), resistivity=nominal.guide.resistivity)
        if angle := self.specimen.sample.angle:
            angle += draw.common("angle of incidence", 0, defaults.ANGLE_DEGREES)
            guide = _at_an_angle(guide, angle, self.specimen.sample.te_or_tm)
        geometry = replace(nominal, guide=guide, thickness=nominal.thickness + thicker)
        if nominal.backing:
            u = from_decibels(defaults.BACKING_DB) / 2**0.5
            error = complex(*(draw.common("the backing", part, u) for part in range(2)))
            geometry = replace(geometry, backing=self._backing(error))
        if offset is not None:
            moved = draw.common("position", 0, defaults.length(offset))
            geometry = replace(geometry, offset=offset.value + moved)
        if self._empty is not None:
            wider = nominal.guide.kc / guide.kc - 1 if guide.kc else 0.0
            geometry = replace(geometry, holder=nominal.holder + wider * self._holder_by_width)
            return self._empty.drawn(geometry, draw, scales)
        if self.filled:
            return replace(geometry, holder=nominal.holder + thicker)
        if self.centred or fixture.holder is None:
            return geometry
        longer = draw.common("holder length", 0, defaults.length(fixture.holder))
        return replace(geometry, holder=nominal.holder + longer)

    @property
    def width(self) -> Measured | None:
        """The guide's size that sets its cut-off, if it has one."""
        return width_of(self.specimen.fixture)

    @property
    def label(self) -> str:
        """Of the fixture as it was stated."""
        return self._stated.fixture.label

    @property
    def width_was_fitted(self) -> bool:
        return self._fitted_width is not None

    @property
    def width_is_nominal(self) -> bool:
        """True if it has no ±, and the sample is a plain slab, so that the data may replace it."""
        width = self.width
        return not (width is None or width.has_u or self.stack or self.section)

    @property
    def holder_measured(self) -> bool:
        return self._empty is not None

    @property
    def in_free_space(self) -> bool:
        return self.specimen.fixture.section.shape == "free-space"

    @property
    def filled(self) -> bool:
        """True if the planes are at the sample's faces, so that one length has one error."""
        return not (self.centred or self.specimen.fixture.holder or self.holder_measured)

    @property
    def not_included(self) -> tuple[str, ...]:
        sample, inherited = self.specimen.sample, self.data.calibration.not_included
        if self.in_free_space:
            return inherited or ("the beam's departure from a plane wave",)
        return inherited if sample.gap or sample.outer_gap else ("air gaps", *inherited)

    @property
    def details(self) -> list[Detail]:
        geometry, u_thickness = self.geometry, defaults.thickness(self.specimen.thickness)
        details = [
            Detail("fixture", "Fixture", self.label),
            Detail("thickness_m", "Thickness", geometry.thickness, "m", u_thickness),
        ]
        if (sample := self.specimen.sample).axis:
            details.append(Detail("axis", "Axis along the field", sample.axis))
        if sample.axis and sample.part:
            details.append(Detail("part", "Part", sample.part))
        if sample.material:
            details.append(Detail("material", "Material", sample.material))
        if sample.angle:
            details.append(Detail("angle_deg", "Angle of incidence", sample.angle, "°"))
            details.append(Detail("polarisation", "Polarisation", sample.te_or_tm))
        if self.backed:
            stated = self.specimen.backing.name if self.specimen.backing else sample.backing
            details.append(Detail("backing", "Behind the sample", stated or "short, assumed"))
        if width := self._fitted_width:
            details.append(
                Detail("guide_width_m", "Guide's width, fitted", width.value, "m", width.u)
            )
        if not self.centred:
            label = "Holder, from the empty one" if self._empty else "Holder"
            details.append(Detail("holder_m", label, geometry.holder, "m"))
        if geometry.guide.resistivity and self.specimen.fixture.section.sized:
            conductivity = 1 / geometry.guide.resistivity
            details.append(Detail("wall_s_per_m", "Wall conductivity", conductivity, "S/m"))
        if self.stack is not None:
            details.append(Detail("position_m", "First layer from plane 1", self._before, "m"))
        return [
            *details,
            *(self._empty.details() if self._empty else ()),
            *self.conditioned.details,
        ]


def reflection_alone(
    specimen: Specimen, repeats: list[Corrected], settings: Analysis
) -> tuple[list[Corrected], Analysis]:
    """With a backing, only one reflection is used, and only one method can use it."""
    if specimen.backing is None and specimen.sample.backing is None:
        return repeats, settings
    if settings.method not in ("auto", "all", "scl"):
        raise InputError(f"with a backing the method is 'scl', and not '{settings.method}'")
    if specimen.backing is not None:
        known, wanted = specimen.backing.frequency, repeats[0].within(settings.band).frequency
        if known[0] > wanted[0] * (1 + 1e-6) or known[-1] < wanted[-1] * (1 - 1e-6):
            raise InputError(
                f"the backing, {specimen.backing.name}, covers {show_band(known[0], known[-1])}, "
                f"and is needed over {show_band(wanted[0], wanted[-1])}; --band can narrow that"
            )
    first = Usable.of(repeats[0].s).s11
    kept = Usable(first, False, False, not first).mask()
    repeats = [replace(one, s=one.s * kept) for one in repeats]
    return repeats, settings.model_copy(update={"method": "scl"})


def _at_an_angle(guide: Guide, degrees: float, polarisation: str) -> Guide:
    oblique = math.sin(math.radians(degrees)) ** 2
    return replace(guide, oblique=oblique, in_plane=oblique if polarisation == "tm" else 0.0)


def _drawn_layer(layer: Layer, key: Hashable, draw: Draw) -> tuple[float, complex]:
    """Its thickness and permittivity, with the draw's errors."""

    def error(part: str, u: float) -> float:
        return draw.common("backing layers", (key, part), u)

    thickness = layer.thickness.value + error("length", defaults.thickness(layer.thickness))
    eps = layer.eps + error("eps", defaults.layer_eps(layer.eps, layer.u_eps))
    loss = layer.tan_delta + error("loss", defaults.layer_loss(layer.tan_delta, layer.u_tan_delta))
    return thickness, eps * (1 - 1j * loss)


def _bare(geometry: Geometry) -> Geometry:
    """The sample alone, with the planes on its faces."""
    return Geometry(geometry.guide, geometry.thickness, geometry.thickness)
