"""A dry run's oven or bath."""

from typing import Literal

from pydantic import Field

from benchctl.spec.base import Duration, Spec, Temperature

OvenFault = Literal["lost-sensor", "dead-heater", "runaway", "dropped-link", "lost-link"]


class SimulatedOven(Spec):
    lag: Duration = Field(120.0, gt=0, description="Its time constant. The sample adds a quarter.")
    fault: OvenFault | None = Field(None, description="What is to go wrong.")
    above: Temperature = Field(30.0, description="The reading at which it does.")
