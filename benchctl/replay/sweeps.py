"""One sweep of a series, made to look like the single measurement that the series repeats."""

from dataclasses import replace

from benchctl.calibration.corrected import Calibration, Corrected
from benchctl.calibration.recording import Recording
from benchctl.results.codes import Code
from benchctl.results.findings import Finding
from benchctl.results.result import Result
from benchctl.results.series import with_conditions
from benchctl.spec.plan import Capture, capture_key
from benchctl.spec.steps.series import Series


class OneSweep(Recording):
    """Here the series' step has the captures of ``step``, and the sweep is the last of them."""

    def __init__(self, whole: Recording, index: int, sweep: Capture) -> None:
        vars(self).update(vars(whole))  # they share what is read and solved
        series = whole.sequence.steps[index]
        assert isinstance(series, Series)
        self._whole, self._index, self._sweep = whole, index, sweep
        self._others, self.step = series.repeated(whole.sequence)
        self._captures = [a for a in self.step.actions(whole.sequence) if isinstance(a, Capture)]

    def planned(self, step: int) -> list[Capture]:
        return self._captures if step == self._index else self._whole.planned(step)

    def key(self, step: int, name: str) -> str:
        return capture_key(*self._place(step, name))

    def corrected(self, step: int, name: str) -> Corrected:
        return self._whole.corrected(*self._place(step, name))

    def calibration(self, step: int) -> Calibration:
        return self._whole.calibration(step)

    def _place(self, step: int, name: str) -> tuple[int, str]:
        if step != self._index:
            return step, name
        return (step, self._sweep.name) if name == self._captures[-1].name else (self._others, name)

    def labelled(self, result: Result) -> Result:
        """With the sweep's name, its conditions, and any doubt about its temperature."""
        session, key = self.session, capture_key(self._index, self._sweep.name)
        first = capture_key(self._index, self._whole.planned(self._index)[0].name)
        began = session.swept(first) if session.has(first) else min(self._whole.times(self._index))
        conditions = {"time_s": round(session.swept(key) - began, 3)}
        read = session.event_of(key).get("temperature", {})
        values = [read[at] for at in ("typed_c", "before_c", "after_c") if at in read]
        if values:
            conditions["temperature_c"] = round(sum(values) / len(values), 6)
        assert self._sweep.hold is not None
        doubts = _unsteady(read, self._sweep.hold.within)
        name = self._sweep.name + result.name.removeprefix(result.sample or result.name)
        result = replace(result, name=name, findings=(*result.findings, *doubts))
        return with_conditions(result, conditions)


def _unsteady(read: dict[str, float], within: float) -> list[Finding]:
    if "before_c" not in read:
        return []
    if "after_c" not in read:
        message = "The temperature could not be read after this sweep."
    elif max(abs(read[at] - read["set_c"]) for at in ("before_c", "after_c")) > within:
        message = (
            f"The reading was {read['before_c']:g} °C before the sweep and {read['after_c']:g} °C "
            f"after it, which is outside {read['set_c']:g} ± {within:g} °C."
        )
    else:
        return []
    return [Finding(Code.UNSTEADY_TEMPERATURE, message, "Check the sensor, or settle for longer.")]
