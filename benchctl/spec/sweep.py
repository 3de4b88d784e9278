"""The stimulus."""

from typing import Self

from pydantic import Field, model_validator

from benchctl.spec.base import Bandwidth, Frequency, MistakeError, Power, Spec

MOST_POINTS = 200_001


class Sweep(Spec):
    """A linear sweep. With the analyser's own calibration, what is left out stays as found."""

    start: Frequency | None = None
    stop: Frequency | None = None
    points: int | None = Field(None, ge=2, le=MOST_POINTS)
    if_bandwidth: Bandwidth | None = None
    power: Power | None = None
    averages: int = Field(1, ge=1, le=1000)

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if self.start and self.stop and self.start >= self.stop:
            raise MistakeError(("stop",), "must be above the start")
        return self
