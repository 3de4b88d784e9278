"""One slab measurement made ready for extraction: repeats averaged, and the geometry settled."""

from dataclasses import dataclass, replace

import numpy as np

from benchctl.analysis.conditioning import condition
from benchctl.analysis.corrected import Corrected
from benchctl.analysis.findings import Finding
from benchctl.analysis.fixtures import guide_of
from benchctl.analysis.repeats import combine
from benchctl.analysis.result import Detail
from benchctl.analysis.uncertainty import Draw
from benchctl.arrays import Complex
from benchctl.errors import InputError
from benchctl.extraction.geometry import Geometry, Usable, mean_transmission
from benchctl.extraction.holder import EmptyHolder, find_holder, fit_holder
from benchctl.files.measurement import same_grid
from benchctl.physics.constants import C0
from benchctl.spec.analysis import Analysis
from benchctl.spec.fixture import Fixture
from benchctl.spec.sample import Sample
from benchctl.units import Measured, show

_NOT_EMPTY = 0.1
"""An RMS difference from a plain line that no empty holder shows."""


@dataclass(frozen=True)
class Specimen:
    name: str
    fixture: Fixture
    sample: Sample


class Setup:
    def __init__(
        self,
        specimen: Specimen,
        repeats: list[Corrected],
        settings: Analysis,
        empty: Corrected | None,
    ) -> None:
        self.specimen = specimen
        fixture, sample = specimen.fixture, specimen.sample
        assert sample.thickness is not None
        self.thickness: Measured = sample.thickness
        guide = guide_of(fixture)
        self.centred = (settings.planes or repeats[0].calibration.planes) == "centre"
        holder = 0.0 if self.centred else (fixture.holder or self.thickness).value
        if 0 < holder < 0.95 * self.thickness.value:
            raise InputError(
                f"the sample ({show(self.thickness.value, 'm')}) does not fit in the holder "
                f"({show(holder, 'm')}), which is the distance between the reference planes"
            )
        offset = sample.offset.value if sample.offset else None
        self.geometry = Geometry(guide, self.thickness.value, holder, offset)
        spare_delay = self.geometry.gap / C0
        self.conditioned = condition(combine(repeats, guide), settings, spare_delay)
        self.data, self.findings = self.conditioned.data, list(self.conditioned.findings)
        self.empty: Corrected | None = None
        self._holder: EmptyHolder | None = None
        if empty is not None:
            self._use_empty(condition(empty, settings).data)

    def _use_empty(self, empty: Corrected) -> None:
        frequency, guide = self.data.frequency, self.geometry.guide
        empty = empty.within((frequency[0], frequency[-1]))
        empty = empty.only(empty.frequency > guide.cutoff * 1.001)
        if same_grid(empty.frequency, frequency):
            # The holder is fitted to the whole band, so its point-to-point noise averages away.
            self.empty = replace(empty, frequency=frequency, known_noise=np.zeros(empty.s.shape))
        usable = Usable.of(empty.s)
        if not usable.transmission:
            raise InputError(f"the empty holder, {empty.name}, has no transmission measured")
        t = mean_transmission(empty.s, usable)
        self._holder = holder = find_holder(empty.frequency, t, guide, self.geometry.holder)
        reflection = float(np.median(np.abs(empty.s[:, 0, 0])))
        if max(holder.misfit, reflection) > _NOT_EMPTY:
            self.findings.append(
                Finding(
                    "holder-not-empty",
                    f"'{empty.name}' is not like an empty {self.specimen.fixture.label} line: "
                    f"it misses one by {holder.misfit:.2g} and reflects {reflection:.2g}.",
                    "Check that the files are not swapped, and that the fixture is the right one.",
                )
            )
        self.geometry = holder.fill(self.geometry)

    def drawn(self, draw: Draw) -> Complex:
        return self.data.drawn(draw)

    def drawn_geometry(self, draw: Draw) -> Geometry:
        nominal, fixture, offset = self.geometry, self.specimen.fixture, self.specimen.sample.offset
        thicker = draw.common("thickness", 0, self.thickness.u)
        guide = replace(guide_of(fixture, draw), resistivity=nominal.guide.resistivity)
        geometry = replace(nominal, guide=guide, thickness=nominal.thickness + thicker)
        if offset is not None:
            geometry = replace(geometry, offset=offset.value + draw.common("position", 0, offset.u))
        if self.empty is not None:
            t = mean_transmission(self.empty.drawn(draw), Usable.of(self.empty.s))
            return fit_holder(draw.frequency, t, guide, nominal.holder).fill(geometry)
        if self._holder is not None or self.centred:
            return geometry
        if self.filled:
            return replace(geometry, holder=nominal.holder + thicker)
        longer = draw.common("holder length", 0, fixture.holder.u if fixture.holder else 0.0)
        return replace(geometry, holder=nominal.holder + longer)

    @property
    def filled(self) -> bool:
        """True if the sample fills the holder, so that they are one length with one error."""
        return abs(self.geometry.gap) < 1e-9

    @property
    def not_included(self) -> tuple[str, ...]:
        fixture, unknown = self.specimen.fixture, []
        if not self.thickness.u:
            unknown.append("thickness (state it as '5 mm ± 0.01 mm')")
        if not (
            self.filled or self.centred or self._holder or (fixture.holder and fixture.holder.u)
        ):
            unknown.append("holder length")
        return (*unknown, *self.data.calibration.not_included)

    @property
    def details(self) -> list[Detail]:
        geometry = self.geometry
        details = [
            Detail("fixture", "Fixture", self.specimen.fixture.label),
            Detail("thickness_m", "Thickness", geometry.thickness, "m"),
        ]
        if not self.centred:
            label = "Holder, from the empty one" if self._holder else "Holder"
            details.append(Detail("holder_m", label, geometry.holder, "m"))
        if geometry.guide.resistivity and self.specimen.fixture.section.sized:
            conductivity = 1 / geometry.guide.resistivity
            details.append(Detail("wall_s_per_m", "Wall conductivity", conductivity, "S/m"))
        return [*details, *self.conditioned.details]
