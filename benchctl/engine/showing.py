"""Each sample's result as soon as it is measured: a replay of the session so far."""

from collections.abc import Callable
from functools import partial

from benchctl.calibration.recording import Recording
from benchctl.engine.operator import Operator
from benchctl.errors import BenchctlError, StoppedError
from benchctl.replay.outcome import is_analysed, results_after
from benchctl.spec.plan import Capture
from benchctl.uncertainty.error_model import DRIFT
from benchctl.units import show_duration


def show_result(recording: Recording, index: int, capture: Capture, operator: Operator) -> None:
    """Show what ``capture``, of step ``index``, completes. No failure here stops the run."""
    step = recording.sequence.steps[index]
    show = getattr(operator, "show", None)
    listens = callable(show) and getattr(show, "__func__", None) is not Operator.show
    if not listens or not is_analysed(step) or not (sample := step.sample_of(capture)):
        return
    try:
        results = results_after(recording, index, capture)
        for result in results:
            operator.show(result)
    except StoppedError:
        raise
    except Exception as error:
        reason = str(error) if isinstance(error, BenchctlError) else repr(error)
        _method(operator, "failed")(sample, reason)
        return
    largest = {one.uncertainty.largest("eps_real") for one in results if one.uncertainty}
    if DRIFT in largest and (age := _unverified_for(recording, index)):
        _method(operator, "offer_check")(
            f"Drift is now the largest error. The calibration was made or verified "
            f"{show_duration(age)} ago."
        )


def _method(operator: Operator, name: str) -> Callable[..., object]:
    """An operator that was written for release 1.1 may lack it, or have data of that name."""
    own: object = getattr(operator, name, None)
    return own if callable(own) else partial(getattr(Operator, name), operator)


def _unverified_for(recording: Recording, index: int) -> float:
    sequence = recording.sequence
    at = sequence.calibration_step(index)
    if at is None:
        return 0.0
    checks = [k for k, step in enumerate(sequence.steps) if k > at and step.kind == "verify"]
    times = [time for k in (at, *checks) for time in recording.times(k)]
    return recording.session.began + recording.session.duration - max(times) if times else 0.0
