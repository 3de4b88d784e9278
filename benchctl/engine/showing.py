"""Each sample's result as soon as it is measured: a replay of the session so far."""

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
    listens = getattr(type(operator), "show", Operator.show) is not Operator.show
    if not listens or not is_analysed(step) or not (sample := step.sample_of(capture)):
        return
    try:
        results = results_after(recording, index, capture)
        for result in results:
            operator.show(result)
    except StoppedError:
        raise
    except Exception as error:
        operator.failed(sample, str(error) if isinstance(error, BenchctlError) else repr(error))
        return
    largest = {one.uncertainty.largest("eps_real") for one in results if one.uncertainty}
    if DRIFT in largest and (age := _unverified_for(recording, index)):
        operator.offer_check(
            f"Drift is now the largest error. The calibration was made or verified "
            f"{show_duration(age)} ago."
        )


def _unverified_for(recording: Recording, index: int) -> float:
    sequence = recording.sequence
    at = sequence.calibration_step(index)
    if at is None:
        return 0.0
    checks = [k for k, step in enumerate(sequence.steps) if k > at and step.kind == "verify"]
    times = [time for k in (at, *checks) for time in recording.times(k)]
    return recording.session.began + recording.session.duration - max(times) if times else 0.0
