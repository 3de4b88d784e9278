"""Calibrations for a beam between two antennas."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field, model_validator

from benchctl.spec.base import Distance, Length, Level, MistakeError, Offset
from benchctl.spec.calibrations import CALIBRATIONS, Calibrate
from benchctl.spec.plan import MOVE_BACK, Action, Capture, Device, Message, Reflect, Thru
from benchctl.units import show

if TYPE_CHECKING:
    from benchctl.spec.sequence import Sequence


@dataclass(frozen=True)
class Plate(Device):
    """A metal plate whose middle is ``offset`` past the centre plane, towards port 2."""

    thickness: float
    offset: float


@dataclass(frozen=True)
class Absorber(Device):
    pass


_THRU = Capture(
    "thru",
    Thru(),
    "THRU: leave the sample holder in place and empty, with nothing else in the beam.",
    switch_terms=True,
)
_MATCH = Capture(
    "match",
    Absorber(),
    "MATCH: take the plate out. Stand the absorber in the beam at the holder, tilted by about 45° "
    "so that what it reflects misses both antennas.",
)


class _WithPlate(Calibrate):
    """Both reference planes are at the centre of the bench."""

    plate: Distance = Field(description="The metal plate's thickness.")
    plate_offset: Offset = Field(0.0, description="Of its middle from the centre, towards port 2.")

    def _reflect(self) -> Capture:
        instruction = (
            f"REFLECT: put the {show(self.plate, 'm')} metal plate in the holder, flat and square "
            "to the beam. It must cover the whole opening."
        )
        return Capture("reflect", Plate(self.plate, self.plate_offset), instruction)

    def check(self, sequence: "Sequence") -> None:
        if sequence.fixture is not None and not sequence.in_free_space:
            raise MistakeError(("method",), f"'{self.method}' needs 'fixture: free-space'")


class WithAbsorber(Calibrate):
    """What is known of the absorber enters the uncertainty; the solve takes it as perfect."""

    absorber: Level = Field(-45.0, le=0, description="Its reflection, RMS.")
    absorber_depth: Distance = Field(40e-3, description="The depth over which it reflects.")


@CALIBRATIONS.register("trm")
class Trm(_WithPlate, WithAbsorber):
    """Thru, metal plate and absorber. Nothing is moved."""

    method: Literal["trm"] = "trm"

    def actions(self, sequence: "Sequence") -> list[Action]:
        return [_THRU, self._reflect(), _MATCH]


@CALIBRATIONS.register("free-space-trl")
class FreeSpaceTrl(_WithPlate):
    """Thru, metal plate, and one antenna moved back by about a quarter wave."""

    method: Literal["free-space-trl"] = "free-space-trl"
    line: Length = Field(description="How far the antenna is moved.")

    def actions(self, sequence: "Sequence") -> list[Action]:
        return [_THRU, self._reflect(), _moved("line", self.line), MOVE_BACK]


@CALIBRATIONS.register("free-space-lrl")
class FreeSpaceLrl(_WithPlate):
    """As free-space TRL, but with the antenna moved for both transmission standards."""

    method: Literal["free-space-lrl"] = "free-space-lrl"
    thru: Length = Field(description="How far the antenna is moved for the first line.")
    line: Length = Field(description="And for the second, from the same start.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.line <= self.thru:
            raise MistakeError(("line",), "must be longer than 'thru'")
        return self

    def actions(self, sequence: "Sequence") -> list[Action]:
        lines = _moved("thru", self.thru), _moved("line", self.line)
        return [*lines, MOVE_BACK, self._reflect()]


def _moved(name: str, distance: float) -> Capture:
    instruction = (
        f"LINE: with nothing in the beam, move port 2's antenna and lens to {show(distance, 'm')} "
        "behind their measuring position."
    )
    return Capture(name, Thru(), instruction, switch_terms=name == "thru", antenna=distance)


@CALIBRATIONS.register("grl")
class Grl(_WithPlate):
    """Gated-reflect-line: a gate on the empty bench's reflection takes the absorber's place."""

    method: Literal["grl"] = "grl"
    second_tier: bool = Field(
        False, description="Build on the calibration before this one, at the antennas' connectors."
    )

    @property
    def on_top(self) -> bool:
        return self.second_tier

    def actions(self, sequence: "Sequence") -> list[Action]:
        if not self.second_tier:
            return [_THRU, self._reflect()]
        antennas = Message("Connect the antennas where the first calibration was made.")
        return [antennas, replace(_THRU, switch_terms=False), self._reflect()]

    def check(self, sequence: "Sequence") -> None:
        super().check(sequence)
        if self.second_tier:
            first = sequence.first_tier(len(sequence.steps_before(self)))
            if first is None or not getattr(sequence.steps[first], "at_connectors", False):
                raise MistakeError(
                    ("second_tier",),
                    "needs an 'analyser', 'solt' or 'unknown-thru' calibration before it",
                )


@CALIBRATIONS.register("normalise")
class Normalise(_WithPlate):
    """Divide by the thru and by the plate, and gate out the echoes that remain."""

    method: Literal["normalise"] = "normalise"

    def actions(self, sequence: "Sequence") -> list[Action]:
        return [_THRU, self._reflect()]


@CALIBRATIONS.register("one-port")
class OnePort(WithAbsorber):
    """Short, offset short and match on port 1. The reference plane is the short's face."""

    two_port: ClassVar[bool] = False
    method: Literal["one-port"] = "one-port"
    offset: Length = Field(description="Of the second short: about a quarter wave.")

    def actions(self, sequence: "Sequence") -> list[Action]:
        short = "SHORT: put the metal plate where the device's face will be."
        moved = f"OFFSET SHORT: move the plate {show(self.offset, 'm')} further from port 1."
        return [
            Capture("short", Reflect("short"), short),
            Capture("offset-short", Reflect("short", self.offset), moved),
            _MATCH,
        ]
