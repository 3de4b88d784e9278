"""How much a bench changes from one connection, or one hour, to the next.

The coaxial figures, and a waveguide joint's loss, are from the table of connector repeatability in
the HP 8719ET's reference guide: 0.0006 to 0.001 in coax up to 18 GHz, and 0.0002 in waveguide.
A waveguide's pieces also differ in size. Heights that are spread evenly over the IEC tolerance of
± a/500 make a step that reflects -55 dB RMS; -50 dB allows for width and displacement too.
The drifts are assumptions, for good cables in a room that stays within a degree.
"""

from pydantic import Field

from benchctl.spec.base import Angle, Distance, Level, Spec
from benchctl.spec.fixture import Fixture

_IN_WAVEGUIDE = {"reflection": -50.0, "loss": 0.002}


class Repeatability(Spec):
    """Standard deviations for each port. They enter the uncertainty; they correct nothing."""

    reflection: Level = Field(
        -60.0, lt=0, description="Left by a joint, at the top of the sweep. In waveguide, -50 dB."
    )
    length: Distance = Field(2e-6, description="By which a joint closes differently.")
    loss: Level = Field(
        0.005, ge=0, description="By which a joint's loss changes. In waveguide, 0.002 dB."
    )
    phase_drift: Angle = Field(0.3, ge=0, description="Per hour, at the top of the sweep.")
    gain_drift: Level = Field(0.002, ge=0, description="Per hour.")

    def in_line(self, fixture: Fixture | None) -> "Repeatability":
        """With the defaults that suit this fixture's joints."""
        if fixture is None or fixture.section.shape in ("coax", "free-space"):
            return self
        return self.defaulting_to(**_IN_WAVEGUIDE)

    def defaulting_to(self, **sizes: float) -> "Repeatability":
        unstated = {key: size for key, size in sizes.items() if key not in self.model_fields_set}
        return self.model_copy(update=unstated)
