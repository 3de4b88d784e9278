"""What a slab's analysis cannot do. The same rules run before a sequence, and on its data."""

from benchctl.errors import InputError
from benchctl.physics.beams import smallest_sample, spilled
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.spec.analysis import Analysis
from benchctl.spec.fixture import Fixture
from benchctl.spec.sample import Sample
from benchctl.techniques.slab.methods import ALL, require_method
from benchctl.techniques.slab.partial_fill.shape import section_of
from benchctl.techniques.slab.solver.geometry import Usable
from benchctl.techniques.slab.solver.placement import shortest_holder
from benchctl.units import show


def require_feasible(fixture: Fixture, sample: Sample, settings: Analysis, usable: Usable) -> None:
    """``usable`` says which S-parameters there are, or will be."""
    assert sample.thickness is not None
    backed = settings.method == "scl" and not usable.transmission
    require_method(settings.method, (settings.magnetic or sample.magnetic) and not backed)
    if sample.angle and fixture.section.shape != "free-space":
        raise InputError(f"an angle of incidence needs free space, and not {fixture.label}")
    section_of(fixture, sample)
    whole, holder = sample.thickness.value + sample.layers, fixture.holder
    stands_out = sample.offset is not None and sample.offset.value < 0
    least = shortest_holder(whole)
    if holder and 0 < holder.value < least and not (stands_out or settings.planes == "centre"):
        what = "the sample with its layers" if sample.layers else "the sample"
        raise InputError(
            f"{what} ({show(whole, 'm')}) does not "
            f"fit in the holder ({show(holder.value, 'm')}), which is the distance between the "
            "reference planes; if it does stand out so far, give it a negative offset"
        )
    if sample.axis and fixture.section.shape in ("coax", "circular"):
        raise InputError(
            f"the field in {fixture.label} has no one direction, so it mixes the sample's axes; "
            "use a rectangular waveguide or free space"
        )
    if sample.limits and sample.limits.reflection_loss and not settings.metal_backed:
        raise InputError("a limit on the reflection loss needs a 'metal_backed' thickness")
    if sample.layers and usable != Usable():
        raise InputError("a sample between layers needs all four S-parameters")
    if not backed and (settings.method != ALL or settings.magnetic or sample.magnetic):
        usable.require_transmission()


def sample_size(name: str, fixture: Fixture, sample: Sample) -> list[Finding]:
    if not (fixture.beam and sample.size) or sample.size >= smallest_sample(fixture.beam):
        return []
    message = (
        f"'{name}' is {show(sample.size, 'm')} across, so {spilled(sample.size, fixture.beam):.1%} "
        "of the beam's power passes outside it."
    )
    advice = f"Use a sample at least {show(smallest_sample(fixture.beam), 'm', 3)} across."
    return [Finding(Code.SAMPLE_TOO_SMALL, message, advice)]
