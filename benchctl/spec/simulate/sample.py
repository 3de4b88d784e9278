"""The truth about a sample, known to a dry run's bench and never to the analysis."""

from typing import Any

from pydantic import Field

from benchctl.spec.base import Distance, Frequency, Length, Offset, Spec


class Relaxation(Spec):
    """A Debye term, ``strength / (1 + jf/frequency)``."""

    strength: float = Field(ge=0, description="What it adds at DC.")
    frequency: Frequency = Field(description="Where its loss is highest.")


class Resonance(Spec):
    """A Lorentz term, ``strength·f0² / (f0² - f² + jf·width)``, with f0 the ``frequency``."""

    strength: float = Field(ge=0, description="What it adds at DC.")
    frequency: Frequency = Field(description="Its centre.")
    width: Frequency = Field(description="Its full width.")


class Plasma(Spec):
    """A Drude term, ``-frequency² / (f² - jf·damping)``."""

    frequency: Frequency = Field(description="The plasma frequency.")
    damping: Frequency = Field(description="The collision rate over 2π.")


class Notch(Spec):
    """The dip that an open-box mode leaves in an imperfect sample's transmission."""

    frequency: Frequency = Field(description="Its centre.")
    q: float = Field(600.0, gt=1, description="Its quality factor.")
    depth: float = Field(0.03, gt=0, le=1, description="Roughly, the share of power absorbed.")


class SimulatedSample(Spec):
    eps: float = Field(ge=1, le=1e4, description="Its ε′.")
    tan_delta: float = Field(0.0, ge=0, le=1e3, description="Its loss tangent.")
    eps_per_kelvin: float | None = Field(None, description="The change in ε′, from 25 °C.")
    mu: float = Field(1.0, gt=0, le=1e4, description="Its μ′.")
    mu_tan_delta: float = Field(0.0, ge=0, le=1e3, description="Its magnetic loss tangent.")
    relaxation: Relaxation | None = Field(None, description="Added to the permittivity.")
    resonance: Resonance | None = Field(None, description="Added to the permittivity.")
    plasma: Plasma | None = Field(None, description="Added to the permittivity.")
    conductivity: float = Field(0.0, ge=0, le=1e8, description="In S/m.")
    mu_relaxation: Relaxation | None = Field(None, description="Added to the permeability.")
    mu_resonance: Resonance | None = Field(None, description="Added to the permeability.")
    thickness: Length | None = Field(None, description="By default, as under 'samples'.")
    offset: Offset | None = Field(None, description="From plane 1; by default off centre.")
    holder: Distance | None = Field(None, description="By default, as under 'fixture'.")
    gap: Distance | None = Field(None, description="By default, as under 'samples'.")
    outer_gap: Distance | None = Field(None, description="By default, as under 'samples'.")
    width: Length | None = Field(None, description="By default, as under 'samples'.")
    side: Distance | None = Field(None, description="By default, as under 'samples'.")
    inhomogeneity: float = Field(
        0.0, ge=0, le=0.5, description="The share by which ε′ varies. It makes notches."
    )
    coupling: float = Field(1.0, ge=0, le=100, description="Scales the anisotropy that it brings.")
    notches: list[Notch] = Field(
        default_factory=list, description="Dips to add to its transmission."
    )


def material_keys(written: dict[str, Any]) -> dict[str, Any]:
    """Without the sizes, which belong to one piece of the material."""
    sizes = ("thickness", "offset", "holder", "gap", "outer_gap", "width", "side")
    return {key: value for key, value in written.items() if key not in sizes}
