"""The ``calibrate`` step, whose settings depend on its method."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from benchctl.spec.base import SHORTHAND, MistakeError, one_of
from benchctl.spec.calibrations import CALIBRATIONS, Calibrate
from benchctl.spec.steps import STEPS
from benchctl.text import suggest


def _with_method(data: Any) -> Any:
    if isinstance(data, Calibrate):
        return data
    data = dict(data) if isinstance(data, dict) else {"method": data}
    method = data.pop(SHORTHAND, None) or data.get("method")
    name = str(method).lower().replace("analyzer", "analyser")
    if name not in CALIBRATIONS:
        problem = f"'{method}' is not a calibration" if method else "this key is required"
        raise MistakeError(("method",), f"{problem}. {suggest(name, CALIBRATIONS)}")
    return data | {"method": name}


def _method(data: Any) -> str:
    return str(data["method"] if isinstance(data, dict) else data.method)


STEPS.add("calibrate", Annotated[one_of(CALIBRATIONS, _method), BeforeValidator(_with_method)])
