"""The base of every schema, and the field types for quantities with units."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Union

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    Tag,
    WithJsonSchema,
    model_validator,
)

from benchctl import units
from benchctl.text import suggest
from benchctl.units import Dimension, Measured

KeyPath = tuple[str | int, ...]
TAG = "\0"
"""Marks the parts of a pydantic error location that are not keys in the user's file."""
SHORTHAND = "\0shorthand"
"""Holds a bare value, such as ``fixture: WR-90``, once ``--set`` has added keys beside it."""


class Spec(BaseModel):
    """Immutable, and strict about keys: a misspelt one is an error, never a silent default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def expand(cls, data: Any) -> Any:
        """Turn a shorthand, such as a bare name, into the full mapping."""
        return data

    @model_validator(mode="before")
    @classmethod
    def _prepare(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and SHORTHAND in data:
            bare = cls.expand(data[SHORTHAND])
            added = {key: value for key, value in data.items() if key != SHORTHAND}
            data = {**bare, **added} if isinstance(bare, Mapping) else bare
        data = cls.expand({} if data is None else data)
        if not isinstance(data, Mapping):
            return data
        for key in data:
            if key not in cls.model_fields:
                raise MistakeError((key,), f"unknown key. {suggest(str(key), cls.model_fields)}")
        # A key with nothing after it asks for the default.
        return {key: value for key, value in data.items() if value is not None}


class MistakeError(ValueError):
    """A mistake that a validator can pin on a key below the one it is checking."""

    def __init__(self, path: KeyPath, message: str) -> None:
        super().__init__(message)
        self.path = path


def _as_text(value: Any, dimension: Dimension) -> str:
    # YAML scalars always arrive as text, so a number here comes from Python and is in SI units.
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        return str(value)
    return f"{float(value)!r} {dimension.unit}"


def _schema(dimension: Dimension) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "examples": [f"5 {dimension.usual}"]})


def quantity(dimension: Dimension) -> GetPydanticSchema:
    """Annotates a float that is written with a unit."""
    annotated = Annotated[
        float,
        BeforeValidator(lambda value: dimension.parse(_as_text(value, dimension))),
        PlainSerializer(dimension.write, return_type=str),
        _schema(dimension),
    ]
    return GetPydanticSchema(lambda _, handler: handler.generate_schema(annotated))


def _parse_length(value: Any) -> Measured:
    if isinstance(value, Measured):
        return value
    return units.parse_measured(_as_text(value, units.LENGTH), units.LENGTH)


def _write_length(length: Measured) -> str:
    spread = f" ± {units.LENGTH.write(length.u)}" if length.u or length.exact else ""
    return units.LENGTH.write(length.value) + spread


def _require(test: Callable[[float], bool], wanted: str) -> AfterValidator:
    def check(value: Any) -> Any:
        if not test(value.value if isinstance(value, Measured) else value):
            raise ValueError(f"must be {wanted}")
        return value

    return AfterValidator(check)


POSITIVE = _require(lambda value: value > 0, "greater than zero")
NOT_NEGATIVE = _require(lambda value: value >= 0, "zero or more")
_SIZE = _require(lambda value: 1e-9 <= value <= 100, "greater than zero, from 1 nm to 100 m")
_SPAN = _require(lambda value: abs(value) <= 100, "within 100 m")

Offset = Annotated[float, quantity(units.LENGTH), _SPAN]
Distance = Annotated[Offset, NOT_NEGATIVE]
Length = Annotated[float, quantity(units.LENGTH), _SIZE]
MeasuredOffset = Annotated[
    Measured,
    PlainValidator(_parse_length),
    PlainSerializer(_write_length, return_type=str),
    _schema(units.LENGTH),
    _SPAN,
]
MeasuredDistance = Annotated[MeasuredOffset, NOT_NEGATIVE]
MeasuredLength = Annotated[MeasuredOffset, _SIZE]
Frequency = Annotated[float, quantity(units.FREQUENCY), POSITIVE]
Bandwidth = Annotated[float, quantity(units.BANDWIDTH), POSITIVE]
Duration = Annotated[float, quantity(units.TIME), NOT_NEGATIVE]
Delay = Annotated[float, quantity(units.DELAY)]
Power = Annotated[float, quantity(units.POWER)]
Level = Annotated[float, quantity(units.LEVEL)]
Angle = Annotated[float, quantity(units.ANGLE)]
Temperature = Annotated[float, quantity(units.TEMPERATURE)]
TemperatureStep = Annotated[float, quantity(units.TEMPERATURE_STEP), POSITIVE]
Name = Annotated[str, Field(min_length=1, max_length=200)]
ONE_OR_MORE = BeforeValidator(lambda given: [given] if isinstance(given, str) else given)


def span(dimension: Dimension) -> GetPydanticSchema:
    """Annotates a pair written ``LOW:HIGH`` or as a list of two."""

    def parse(value: Any) -> tuple[float, float]:
        if isinstance(value, list | tuple):
            value = ":".join(_as_text(end, dimension) for end in value)
        low, high = units.parse_range(str(value), dimension)
        if low >= high:
            raise ValueError("the lower end must come first")
        return low, high

    annotated = Annotated[
        tuple[float, float],
        PlainValidator(parse),
        PlainSerializer(lambda ends: ":".join(map(dimension.write, ends)), return_type=str),
        WithJsonSchema(
            {"type": ["string", "array"], "examples": [f"1 {dimension.usual}:5 {dimension.usual}"]}
        ),
    ]
    return GetPydanticSchema(lambda _, handler: handler.generate_schema(annotated))


Band = Annotated[tuple[float, float], span(units.FREQUENCY)]


def one_of(choices: Mapping[str, Any], tag: Callable[[Any], str]) -> Any:
    """The union of a registry's schemas. ``tag`` names the one that some data or instance needs."""
    members = tuple(Annotated[model, Tag(TAG + name)] for name, model in choices.items())
    if len(members) == 1:
        return members[0]
    return Annotated[Union[members], Discriminator(lambda data: TAG + tag(data))]  # noqa: UP007
