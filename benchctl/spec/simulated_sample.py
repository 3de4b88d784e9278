"""The truth about a sample, known to a dry run's bench and never to the analysis."""

from pydantic import Field

from benchctl.spec.base import Frequency, Length, Offset, Spec


class Relaxation(Spec):
    """A Debye term, ``strength / (1 + jf/frequency)``."""

    strength: float = Field(ge=0)
    frequency: Frequency


class SimulatedSample(Spec):
    eps: float = Field(ge=1, le=1e4)
    tan_delta: float = Field(0.0, ge=0, le=1e3)
    mu: float = Field(1.0, gt=0, le=1e4)
    mu_tan_delta: float = Field(0.0, ge=0, le=1e3)
    relaxation: Relaxation | None = Field(None, description="Added to the permittivity.")
    thickness: Length | None = Field(None, description="By default, as under 'samples'.")
    offset: Offset | None = Field(None, description="From plane 1; by default off centre.")
