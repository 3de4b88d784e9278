"""A sequence: what to measure."""

from collections.abc import Mapping
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    GetCoreSchemaHandler,
    GetPydanticSchema,
    PlainSerializer,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from benchctl import installed, shipped
from benchctl.spec.about import About
from benchctl.spec.analysis import Analysis
from benchctl.spec.base import MistakeError, Name, Spec, one_of
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.document import Document, Overrides
from benchctl.spec.fixture import Fixture
from benchctl.spec.plan import Capture, Task
from benchctl.spec.repeatability import Repeatability
from benchctl.spec.sample import Sample
from benchctl.spec.simulate import Simulate
from benchctl.spec.steps import STEPS, Step
from benchctl.spec.sweep import Sweep
from benchctl.text import suggest

MOST_STEPS = 2000


def _kinds_of_step() -> dict[str, Any]:
    return {**STEPS, **{one.name: one.thing for one in installed.every("technique")}}


def _one_key(data: Any) -> Any:
    if isinstance(data, Step):
        return {data.kind: data}
    data = {data: None} if isinstance(data, str) else data
    if not isinstance(data, Mapping) or len(data) != 1:
        raise ValueError(
            "a step is one key, such as '- measure: {sample: abs}'; indent its settings below it"
        )
    if (kind := next(iter(data))) not in STEPS and not installed.find("technique", kind):
        advice = suggest(kind, _kinds_of_step()) + installed.perhaps_broken()
        raise MistakeError((kind,), f"unknown step. {advice}")
    return data


def _keyed(kind: str, settings: Any) -> Any:
    """The schema of ``{kind: settings}``, which validates to the settings alone."""

    def schema(_: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        field = core_schema.typed_dict_field(handler.generate_schema(settings))
        mapping = core_schema.typed_dict_schema({kind: field}, extra_behavior="forbid")
        return core_schema.no_info_after_validator_function(lambda data: data[kind], mapping)

    return Annotated[Step, GetPydanticSchema(schema)]


def _any_step(_: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    kinds = {kind: _keyed(kind, settings) for kind, settings in _kinds_of_step().items()}
    return handler.generate_schema(one_of(kinds, lambda data: str(next(iter(data)))))


_Step = Annotated[
    Step,
    GetPydanticSchema(_any_step),
    BeforeValidator(_one_key),
    PlainSerializer(lambda step: step.written()),
]


class Sequence(Spec):
    name: Name = Field("unnamed", description="For reports.")
    description: str = Field("", description="One line, for lists.")
    about: About | None = Field(None, description="For the first page of the report.")
    fixture: Fixture | None = Field(None, description="The line or beam that holds the samples.")
    sweep: Sweep = Field(Sweep(), description="The frequencies and receiver settings.")
    samples: dict[Name, Sample] = Field(
        default_factory=dict, description="What is known of each sample, by name."
    )
    steps: list[_Step] = Field(
        min_length=1, max_length=MOST_STEPS, description="What to do, in order."
    )
    analysis: Analysis = Field(Analysis(), description="How the data become a result.")
    repeatability: Repeatability = Field(
        Repeatability(), validate_default=True, description="How much the joints and cables change."
    )
    simulate: Simulate = Field(Simulate(), description="Read by a dry run only.")

    @field_validator("repeatability")
    @classmethod
    def _of_the_fixture(cls, size: Repeatability, info: ValidationInfo) -> Repeatability:
        return size.in_line(info.data.get("fixture"))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for index, step in enumerate(self.steps):
            at = ("steps", index, step.kind)
            if step.needs_calibration and self.calibration_step(index) is None:
                raise MistakeError(
                    at,
                    "no calibration comes before this step. Add '- calibrate: {method: trl, ...}', "
                    "or '- calibrate: analyser' to use the one that is active on the analyser.",
                )
            try:
                step.check(self)
            except MistakeError as mistake:
                raise MistakeError(at + mistake.path, str(mistake)) from mistake
        return self

    @property
    def in_free_space(self) -> bool:
        return self.fixture is not None and self.fixture.section.shape == "free-space"

    def steps_before(self, step: Step) -> list[Step]:
        return list(takewhile(lambda other: other is not step, self.steps))

    def calibration_step(self, index: int) -> int | None:
        """The index of the calibration that is in force at step ``index``."""
        return self._in_force[index]

    def calibration_of(self, task: Task) -> Calibrate | None:
        at = self.calibration_step(task.step)
        step = None if at is None else self.steps[at]
        return step if isinstance(step, Calibrate) else None

    def one_port(self, task: Task) -> bool:
        calibration = self.calibration_of(task)
        if calibration is not None and not calibration.on_analyser:
            return not calibration.two_port
        return isinstance(task.action, Capture) and task.action.device.one_port

    def first_tier(self, index: int) -> int | None:
        """The index of the calibration that the one in force at step ``index`` builds on."""
        at = self.calibration_step(index)
        if at is None or not getattr(self.steps[at], "on_top", False):
            return None
        earlier = ((k, self.steps[k]) for k in reversed(range(at)))
        return next(
            (k for k, one in earlier if isinstance(one, Calibrate) and not one.on_top), None
        )

    @cached_property
    def _in_force(self) -> list[int | None]:
        latest, in_force = None, []
        for index, step in enumerate(self.steps):
            latest = index if isinstance(step, Calibrate) else latest
            in_force.append(latest)
        return in_force

    def settings(self) -> dict[str, Any]:
        """Every single value outside the steps, by its dotted key."""
        parts = {"fixture", "sweep", "samples", "analysis"}
        return _flat(self.model_dump(mode="json", exclude_none=True, include=parts))

    def tasks(self) -> list[Task]:
        tasks = []
        for index, step in enumerate(self.steps):
            first = self.first_tier(index)
            at = self.calibration_step(index) if first is None else first
            calibration = None if at is None else self.steps[at]
            corrected = isinstance(calibration, Calibrate) and calibration.on_analyser
            tasks += [Task(index, action, corrected) for action in step.actions(self)]
        return tasks

    def captures(self) -> list[Task]:
        """The tasks that record a sweep."""
        return [task for task in self.tasks() if isinstance(task.action, Capture)]


def _flat(tree: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            flat[prefix + key] = value
    return flat


def read_sequence(name: str | Path, overrides: Overrides = ()) -> tuple[Sequence, Document]:
    """A sequence file or shipped name, with the document that locates later complaints."""
    path = shipped.locate("sequence", name)
    document = Document.read(path)
    document.data.setdefault("name", path.stem)
    document.override(overrides)
    return document.validate(Sequence), document
