"""The part of a sequence that only a dry run reads."""

from pydantic import Field

from benchctl.spec.base import Name, Spec
from benchctl.spec.simulate.analyser import SimulatedAnalyser
from benchctl.spec.simulate.devices import (
    SimulatedAirlines,
    SimulatedBeam,
    SimulatedBoard,
    SimulatedCavity,
    SimulatedOven,
    SimulatedProbe,
    SimulatedSplitCylinder,
)
from benchctl.spec.simulate.sample import SimulatedSample


class Simulate(Spec):
    bench: str = Field("e8364c", description="The bench to simulate when --bench names none.")
    seed: int = Field(1, ge=0, description="Fixes every random error.")
    noise: bool = Field(True, description="False: no noise, drift or reconnection error.")
    samples: dict[Name, SimulatedSample] = Field(
        default_factory=dict, description="What each sample is really made of."
    )
    analyser: SimulatedAnalyser = Field(
        SimulatedAnalyser(), description="How the analyser behaves."
    )
    free_space: SimulatedBeam = Field(SimulatedBeam(), description="The beam and its devices.")
    airlines: SimulatedAirlines = Field(SimulatedAirlines(), description="The two airlines.")
    cavity: SimulatedCavity = Field(SimulatedCavity(), description="The cavity.")
    split_cylinder: SimulatedSplitCylinder | None = Field(None, description="The split cylinder.")
    probe: SimulatedProbe = Field(SimulatedProbe(), description="The probe.")
    board: SimulatedBoard = Field(SimulatedBoard(), description="The board and its 2X-thru.")
    oven: SimulatedOven | None = Field(None, description="The oven or bath of a series.")
