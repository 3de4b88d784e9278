"""The imperfections of a dry run's free-space bench."""

from pydantic import Field

from benchctl.spec.base import Level, Offset, Spec


class SimulatedBeam(Spec):
    ideal: bool = Field(False, description="A perfect absorber, and no stray echo.")
    absorber: Level = Field(-45.0, le=0, description="The absorber's reflection.")
    stray_echo: Level = Field(-50.0, le=0, description="A path round the sample.")
    misplacement: Offset = Field(0.4e-3, description="Of a sample's middle, towards port 2.")
