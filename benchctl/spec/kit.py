"""Calibration standards whose values are known: from a data file, or a kit's coefficients."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, model_validator

from benchctl.spec.base import Delay, MistakeError, Spec
from benchctl.spec.plan import Device
from benchctl.text import read_text

_LARGEST_FILE = 20_000_000
Kind = Literal["short", "open", "load", "thru"]


class Definition(Spec):
    """By default, ideal and flush. Coefficients are in the units that kit data sheets use."""

    file: str | None = Field(None, description="Its S-parameters, beside the sequence.")
    content: str | None = Field(
        None, repr=False, description="The file's text, which a session keeps so as to stand alone."
    )
    delay: Delay = Field(0.0, description="Of the offset line, one way.")
    loss: float = Field(0.0, ge=0, description="Of the offset line at 1 GHz, in GΩ/s.")
    z0: float = Field(50.0, gt=0, description="Of the offset line, in Ω.")
    c: list[float] = Field([], max_length=4, description="An open's C0 (1e-15 F) to C3 (1e-45).")
    l: list[float] = Field([], max_length=4, description="A short's L0 (1e-12 H) to L3 (1e-42).")  # noqa: E741
    r: float = Field(50.0, gt=0, description="A load's resistance, in Ω.")

    @model_validator(mode="before")
    @classmethod
    def _with_content(cls, data: Any, info: ValidationInfo) -> Any:
        if isinstance(data, str | Path):
            data = {} if data == "ideal" else {"file": str(data)}
        if isinstance(data, dict) and data.get("file") and data.get("content") is None:
            folder = (info.context or {}).get("folder", Path())
            return data | {"content": read_text(folder / str(data["file"]), _LARGEST_FILE)}
        return data

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.content is not None and (self.delay or self.loss or self.c or self.l):
            raise MistakeError(("file",), "give a file or coefficients, not both")
        return self


@dataclass(frozen=True, eq=False)
class KitStandard(Device):
    """The thru between the ports, or a one-port on each."""

    kind: Kind
    definitions: tuple[Definition, ...]
