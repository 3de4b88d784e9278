"""Which model of permittivity over frequency to fit to a result."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from benchctl.spec.base import Band, Frequency, MistakeError, Spec
from benchctl.text import suggest

MOST_POLES = 12
_MODELS = ("djordjevic-sarkar", "debye", "cole-cole")
_ALIASES = {"ds": "djordjevic-sarkar", "wideband-debye": "djordjevic-sarkar"}


class Dispersion(Spec):
    """Written as a model's name, such as ``cole-cole`` or ``debye:3`` for three poles."""

    model: Literal["djordjevic-sarkar", "debye", "cole-cole"] = "djordjevic-sarkar"
    poles: int | None = Field(
        None, ge=1, le=MOST_POLES, description="Debye only; by default as many as the data support."
    )
    corners: Band = Field((1e3, 1e12), description="Djordjevic-Sarkar's two corner frequencies.")
    conductivity: bool = Field(False, description="Fit a DC conductivity too.")
    reference: Frequency = Field(1e9, description="Where the model's Dk and Df are quoted.")
    extend_to: Frequency | None = Field(None, description="Tabulate the model up to here.")

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        return dict(zip(("model", "poles"), data.split(":", 1), strict=False))

    @field_validator("model", mode="before")
    @classmethod
    def _known(cls, given: Any) -> str:
        name = "-".join(str(given).lower().replace("_", " ").replace("–", " ").split())
        name = _ALIASES.get(name, name)
        if name not in _MODELS:
            raise ValueError(f"'{given}' is not a dispersion model. {suggest(name, _MODELS)}")
        return name

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.poles and self.model != "debye":
            raise MistakeError(("poles",), "only the debye model has a number of poles")
        if self.corners[0] <= 0:
            raise MistakeError(("corners",), "both must be greater than zero")
        return self
