"""The public names with which a package adds an analyser, a controller or a technique.

The package names a module under the entry point ``benchctl.plugins``. That module calls
``add_analyser``, ``add_controller`` or ``add_technique`` when it is imported.
"""

import inspect
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from benchctl import installed, shipped
from benchctl.calibration.conditioning import condition
from benchctl.calibration.recording import Recording
from benchctl.errors import InputError
from benchctl.files.measurement import as_network
from benchctl.instruments.analyser import Analyser, Reading, Stimulus, Wanted
from benchctl.instruments.settings import Settings, UnsuitableError
from benchctl.instruments.thermostat import Thermostat
from benchctl.results.result import Result
from benchctl.spec.base import Duration, Frequency, Length, Name
from benchctl.spec.driver import Limits
from benchctl.spec.plan import Action, Capture
from benchctl.spec.sequence import Sequence
from benchctl.spec.steps import STEPS, Step
from benchctl.spec.steps.component import Part

if TYPE_CHECKING:
    import skrf

__all__ = [
    "Analyser",
    "Duration",
    "Frequency",
    "Length",
    "Reading",
    "Settings",
    "Stimulus",
    "Technique",
    "Thermostat",
    "UnsuitableError",
    "Wanted",
    "add_analyser",
    "add_controller",
    "add_technique",
]


class Technique(Step):
    """A step of a sequence. Its annotated attributes are its keys, as in any pydantic model."""

    needs_calibration: ClassVar[bool] = True

    name: Name = Field(description="Of what is measured.")

    def prompts(self) -> Mapping[str, str]:
        """What to ask of the operator before each sweep, by a name for that sweep."""
        return {self.name: f"Put '{self.name}' between the ports."}

    @abstractmethod
    def analyse(self, sweeps: Mapping[str, "skrf.Network"]) -> Result:
        """From the corrected sweeps, by those names."""

    def actions(self, sequence: Sequence) -> list[Action]:
        return [Capture(key, Part(key, 0.0), text) for key, text in self.prompts().items()]

    def sample_of(self, capture: Capture) -> str:
        return self.name

    def results(self, index: int, recording: Recording) -> list[Result]:
        """With the findings of the calibration and of any gate."""
        settings = recording.sequence.analysis
        done = {key: condition(recording.corrected(index, key), settings) for key in self.prompts()}
        sweeps = {key: as_network(one.data.frequency, one.data.s, key) for key, one in done.items()}
        try:
            result = self.analyse(sweeps)
            findings = [*result.findings, *recording.calibration(index).findings]
        except InputError:
            raise
        except Exception as error:  # the other steps keep their results
            raise InputError(f"the plug-in's technique '{self.kind}' failed: {error!r}") from error
        findings += [finding for one in done.values() for finding in one.findings]
        return [replace(result, findings=tuple(dict.fromkeys(findings)))]


def add_analyser(
    model: str,
    analyser: type[Analyser],
    *,
    band: tuple[float | str, float | str],
    points: int,
    ports: int = 2,
) -> None:
    """Let a bench name ``model``. ``band`` and ``points`` are the most that it can sweep."""
    _require_whole(analyser, Analyser)
    ends = dict(zip(("lowest_frequency", "highest_frequency"), band, strict=True))
    limits = Limits.model_validate(ends | {"points": points, "ports": ports})
    installed.add("analyser", model, analyser, shipped.names("driver"), limits)


def add_controller(model: str, controller: type[Thermostat]) -> None:
    """Let a bench's ``temperature`` name ``model``."""
    _require_whole(controller, Thermostat)
    installed.add("controller", model, controller, shipped.names("controller"))


def add_technique(step: str, technique: type[Technique]) -> None:
    """Let a sequence have the key ``step`` among its steps."""
    _require_whole(technique, Technique)
    technique.model_json_schema()  # a mistake in its keys must not break every sequence
    installed.add("technique", step, technique, STEPS)
    technique.kind = step
    if Sequence.__pydantic_complete__:
        Sequence.model_rebuild(force=True)


def _require_whole(given: Any, base: type) -> None:
    if not (inspect.isclass(given) and issubclass(given, base)):
        raise InputError(f"{given!r} is not a subclass of {base.__name__}")
    if lacking := sorted(getattr(given, "__abstractmethods__", ())):
        raise InputError(f"{given.__name__} lacks: {', '.join(lacking)}")
