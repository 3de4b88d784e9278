"""A dry run's split cylinder."""

from pydantic import Field

from benchctl.spec.base import Length, Spec


class SimulatedSplitCylinder(Spec):
    diameter: Length | None = Field(None, description="By default the step's, or else 38.1 mm.")
    length: Length | None = Field(None, description="By default, the step's.")
    conductivity: float = Field(2e7, ge=1e4, le=1e10, description="Of the walls, in S/m.")
    coupling: float = Field(0.005, gt=0, le=10, description="Of each port, when it is empty.")
    other_modes: bool = Field(True, description="False: only TE011 resonates.")
