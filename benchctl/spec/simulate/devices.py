"""What stands on a dry run's bench, with its imperfections."""

from typing import Literal

from pydantic import Field

from benchctl.spec.base import Distance, Duration, Length, Level, Name, Offset, Spec, Temperature
from benchctl.spec.steps.deembed import Ohms
from benchctl.spec.steps.probe import Radii

OvenFault = Literal["lost-sensor", "dead-heater", "runaway", "dropped-link", "lost-link"]


class SimulatedAirline(Spec):
    inner: Length | None = Field(None, description="Diameter; by default the fixture's.")
    outer: Length | None = Field(None, description="The outer conductor's inside diameter.")


class SimulatedAirlines(Spec):
    short: SimulatedAirline = Field(SimulatedAirline(), description="The shorter line.")
    long: SimulatedAirline = Field(SimulatedAirline(), description="The longer line.")
    tolerance: Distance = Field(
        1e-6, description="Standard deviation of each diameter, drawn if there is noise."
    )
    launches: float = Field(1.0, ge=0, le=10, description="Scales both ends' imperfections.")


class SimulatedComponent(Spec):
    kind: Literal["absorber", "wire-grid"] = Field(description="What the device is.")
    reflection: Level = Field(-28.0, le=0, description="Of an absorber.")
    insertion_loss: Level = Field(0.25, ge=0, description="Of a grid across the field.")
    isolation: Level = Field(34.0, gt=0, description="Of a grid along it, at the top of the sweep.")


class SimulatedBeam(Spec):
    ideal: bool | None = Field(None, description="A perfect absorber; by default, if noise is off.")
    absorber: Level = Field(-45.0, le=0, description="The match's reflection, RMS.")
    absorber_depth: Distance = Field(
        40e-3, description="The depth from which the absorber reflects."
    )
    horn: Level = Field(-27.0, lt=0, description="Each horn's reflection.")
    lens: Level = Field(-24.0, lt=0, description="Each lens's reflection.")
    path_loss: Level = Field(3.5, ge=0, description="From horn to horn.")
    misplacement: Offset = Field(0.4e-3, description="Of a sample's middle, towards port 2.")
    components: dict[Name, SimulatedComponent] = Field(
        default_factory=dict, description="The devices, by name."
    )


class SimulatedBoard(Spec):
    length: Length = Field(50e-3, description="Of each half's trace.")
    eps: float = Field(3.4, ge=1, le=100, description="The traces' effective permittivity.")
    tan_delta: float = Field(0.01, ge=0, le=1, description="Of the board.")
    impedance: Ohms = Field(51.0, description="Of the 2X-thru's traces.")
    device_board_impedance: Ohms | None = Field(None, description="By default, the same.")
    launch: float = Field(0.15, ge=0, le=1, description="Its reflection at the top of the sweep.")
    device_impedance: Ohms = Field(30.0, description="Of the line that is the device, in ohms.")


class SimulatedCavity(Spec):
    q: float = Field(5000.0, ge=10, le=1e7, description="Unloaded, when it is empty.")
    coupling: float = Field(0.05, gt=0, le=100, description="Of each port.")


class SimulatedOven(Spec):
    lag: Duration = Field(120.0, gt=0, description="Its time constant. The sample adds a quarter.")
    fault: OvenFault | None = Field(None, description="What is to go wrong.")
    above: Temperature = Field(30.0, description="The reading at which it does.")


class SimulatedProbe(Spec):
    radii: Radii | None = Field(None, description="By default the step's, or 0.3 mm:1 mm.")
    length: Length = Field(0.1, description="Of its PTFE-filled line.")


class SimulatedSplitCylinder(Spec):
    diameter: Length | None = Field(None, description="By default the step's, or else 38.1 mm.")
    length: Length | None = Field(None, description="By default, the step's.")
    conductivity: float = Field(2e7, ge=1e4, le=1e10, description="Of the walls, in S/m.")
    coupling: float = Field(0.005, gt=0, le=10, description="Of each port, when it is empty.")
    other_modes: bool = Field(True, description="False: only TE011 resonates.")
