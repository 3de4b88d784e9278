"""How recorded data become a result. A replay can change all of it."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from benchctl.spec.base import Band, Frequency, Length, Level, Spec
from benchctl.spec.dispersion import Dispersion
from benchctl.spec.gate import Gate
from benchctl.units import LENGTH, parse_range

_Planes = Annotated[
    Literal["faces", "centre"], BeforeValidator(lambda word: "centre" if word == "center" else word)
]


_THICKNESS_STEPS = 20


def _several(given: Any) -> Any:
    """One value, a list, or text with commas that spaces or units set apart from decimals."""
    given = given.tolist() if hasattr(given, "tolist") else given  # NumPy's and pandas'
    items = given if isinstance(given, list | tuple) else [given]
    split = (
        re.split(r"(?<![0-9]),|,(?![0-9])", one) if isinstance(one, str) else [one] for one in items
    )
    return [part for parts in split for part in parts]


def _thicknesses(given: Any) -> Any:
    """``LOW:HIGH`` stands for 21 thicknesses, and ``LOW:HIGH:STEP`` for those steps."""
    found: list[Any] = []
    for one in _several(given):
        if not (isinstance(one, str) and ":" in one):
            found.append(one)
            continue
        ends, _, step = one.rpartition(":") if one.count(":") == 2 else (one, "", "")
        low, high = parse_range(ends, LENGTH)
        size = LENGTH.parse(step) if step else (high - low) / _THICKNESS_STEPS
        if not 0 < (high - low) / 500 < size:
            raise ValueError(f"'{one}' must rise, in at most 500 steps")
        found += [round(low + size * n, 12) for n in range(int((high - low) / size + 1e-6) + 1)]
    return found


class Analysis(Spec):
    method: str = Field("auto", description="auto, fit, nrw, nist, sni, tef and so on.")
    magnetic: bool = Field(False, description="Solve every sample for permeability too.")
    guess: float | None = Field(None, description="Takes the branch nearest this ε′.")
    band: Band | None = Field(None, description="Analyse only this part: '9 GHz:11 GHz'.")
    planes: _Planes | None = Field(
        None, description="Where the reference planes are; by default as the calibration says."
    )
    gate: Gate | None = Field(None, description="auto, off, a span, or 'START:STOP'.")
    smoothing: int = Field(1, ge=1, le=10_001, description="Points in a moving average of S.")
    residual: Level | None = Field(
        None, le=-10, description="The RMS reflection that the calibration and each joint leave."
    )
    at: Annotated[list[Frequency], BeforeValidator(_several)] = Field(
        [], max_length=100, description="Also give the values at these frequencies."
    )
    shielding: bool = Field(False, description="Give each sample's shielding effectiveness.")
    metal_backed: Annotated[list[Length], BeforeValidator(_thicknesses)] = Field(
        [], max_length=500, description="Coatings for the reflection loss: a list, or 'LOW:HIGH'."
    )
    monte_carlo: int = Field(0, ge=0, le=100_000, description="Trials that check the uncertainty.")
    dispersion: Dispersion | None = Field(None, description="A model to fit to each result.")
    mu_dispersion: Dispersion | None = Field(None, description="The same for a magnetic one's μ.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"method": data} if isinstance(data, str) else data
