"""A session as the analysis sees it: captures by step, raw or corrected."""

from functools import cached_property

from cachetools import LRUCache

from benchctl.calibration.corrected import Calibration, Corrected
from benchctl.calibration.error_terms import SwitchTerms
from benchctl.calibration.fixture import guide_of
from benchctl.calibration.solving import check, solve
from benchctl.calibration.standards import Standards
from benchctl.physics.guides import Guide
from benchctl.results.findings import Finding
from benchctl.session.layout import Recorded
from benchctl.session.reader import Session
from benchctl.spec.calibrations import Calibrate
from benchctl.spec.plan import Capture, capture_key
from benchctl.spec.sequence import Sequence
from benchctl.uncertainty.error_model import CALIBRATION, RECONNECTION, Band, Source, drift, joints

_CAPTURES_HELD = 64


class Recording:
    def __init__(self, session: Session, sequence: Sequence) -> None:
        self.session, self.sequence = session, sequence
        self._raw: LRUCache[str, Recorded] = LRUCache(_CAPTURES_HELD)
        self._calibrations: dict[int, Calibration] = {}
        self._measured_errors: dict[int, tuple[Source, ...]] = {}
        self._planned: dict[int, list[Capture]] = {}
        self._connections: dict[int, dict[str, Capture]] = {}

    def allow_for(self, step: int, sources: tuple[Source, ...]) -> None:
        """Errors in the step's captures that another step has measured."""
        self._measured_errors[step] = sources

    def forget(self, key: str) -> None:
        """Drop what was made of a capture that is being measured again."""
        self._raw.pop(key, None)
        self._calibrations.clear()

    @cached_property
    def guide(self) -> Guide | None:
        return guide_of(self.sequence.fixture) if self.sequence.fixture else None

    def planned(self, step: int) -> list[Capture]:
        if step not in self._planned:
            actions = self.sequence.steps[step].actions(self.sequence)
            self._planned[step] = [action for action in actions if isinstance(action, Capture)]
        return self._planned[step]

    def connection(self, step: int, name: str) -> Capture:
        """The capture at which the operator connected what ``name`` measures."""
        if step not in self._connections:
            found = self._connections[step] = {}
            latest = None
            for capture in self.planned(step):
                latest = found[capture.name] = (
                    capture if capture.instruction or latest is None else latest
                )
        return self._connections[step][name]

    def key(self, step: int, name: str) -> str:
        """Of a capture in the session."""
        return capture_key(step, name)

    def times(self, step: int) -> list[float]:
        """When each of the step's captures so far was swept."""
        keys = (self.key(step, capture.name) for capture in self.planned(step))
        return [self.session.swept(key) for key in keys if self.session.has(key)]

    def missing(self, step: int) -> list[str]:
        """The names of the step's captures that the session does not hold."""
        names = (capture.name for capture in self.planned(step))
        return [name for name in names if not self.session.has(self.key(step, name))]

    def raw(self, step: int, name: str) -> Recorded:
        key = self.key(step, name)
        if key not in self._raw:
            self._raw[key] = self.session.capture(key)
        return self._raw[key]

    def calibration(self, step: int) -> Calibration:
        """The calibration in force at ``step``."""
        at = self.sequence.calibration_step(step)
        if at is None:
            return Calibration()
        if at not in self._calibrations:
            spec = self.sequence.steps[at]
            assert isinstance(spec, Calibrate)
            solved = Calibration() if spec.on_analyser else solve(spec, self.standards(at))
            self._calibrations[at] = solved.after(self._first_tier(at)) if spec.on_top else solved
        return self._calibrations[at]

    def _first_tier(self, step: int) -> Calibration:
        first = self.sequence.first_tier(step)
        return Calibration() if first is None else self.calibration(first)

    def doubts(self, step: int) -> list[Finding]:
        """What is wrong with the standards that a calibration step has so far."""
        spec = self.sequence.steps[step]
        if not isinstance(spec, Calibrate) or not self.times(step):
            return []
        return check(spec, self.standards(step))

    def standards(self, step: int) -> Standards:
        """The captures that a calibration step has so far."""
        missing = self.missing(step)
        captures = {
            c.name: self.raw(step, c.name) for c in self.planned(step) if c.name not in missing
        }
        terms = next(
            (one.switch_terms for one in captures.values() if one.switch_terms is not None), None
        )
        return Standards(
            next(iter(captures.values())).frequency,
            {name: self._first_tier(step).correct(one.s) for name, one in captures.items()},
            None if terms is None else SwitchTerms(terms[:, 1, 0], terms[:, 0, 1]),
            self.guide,
            {name: self._sources(step, name, CALIBRATION) for name in captures},
            self.sequence.analysis,
        )

    def corrected(self, step: int, name: str) -> Corrected:
        raw, calibration = self.raw(step, name), self.calibration(step)
        sources, s = self._sources(step, name, RECONNECTION), calibration.correct(raw.s)
        sources += self._measured_errors.get(step, ())
        return Corrected(name, raw.frequency, s, calibration, sources, joints_known=True)

    def _sources(self, step: int, name: str, term: str) -> tuple[Source, ...]:
        size, raw = self.sequence.repeatability, self.raw(step, name)
        band = Band(raw.frequency, self.guide or Guide())
        ageing = drift(size, raw.time - self.session.began, band)
        if self.sequence.in_free_space:
            return (ageing,)
        return joints(size, term, (step, self.connection(step, name).name), band), ageing
