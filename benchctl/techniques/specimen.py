"""A sample with the fixture that holds it."""

from dataclasses import dataclass, field

from benchctl.calibration.corrected import Corrected
from benchctl.spec.fixture import Fixture
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sample import Sample
from benchctl.units import Measured


@dataclass(frozen=True)
class Specimen:
    name: str
    fixture: Fixture
    sample: Sample
    repeatability: Repeatability = field(default_factory=Repeatability)
    backing: Corrected | None = None
    """The reflection of what ends the holder, if that was measured."""
    floor: Corrected | None = None
    """The holder closed by a metal plate, if that was measured."""

    @property
    def thickness(self) -> Measured:
        assert self.sample.thickness is not None  # checked with the sequence, or the arguments
        return self.sample.thickness
