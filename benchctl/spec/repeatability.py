"""How much a bench changes from one connection, or one hour, to the next."""

from pydantic import Field

from benchctl.spec.base import Angle, Distance, Level, Spec


class Repeatability(Spec):
    """Standard deviations for each port. They enter the uncertainty; they correct nothing."""

    reflection: Level = Field(-78.0, description="Left by a joint, at the top of the sweep.")
    length: Distance = Field(0.5e-6, description="By which a joint closes differently.")
    loss: Level = Field(1e-4, ge=0, description="By which a joint's loss changes.")
    phase_drift: Angle = Field(0.3, ge=0, description="Per hour, at the top of the sweep.")
    gain_drift: Level = Field(0.002, ge=0, description="Per hour.")
