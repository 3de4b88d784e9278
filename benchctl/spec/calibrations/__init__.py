"""The settings and standards of each calibration. Each module here registers its own."""

from typing import ClassVar

from benchctl.registry import Registry
from benchctl.spec.steps import Step


class Calibrate(Step):
    """Applies to every later step, up to the next calibration."""

    kind: ClassVar[str] = "calibrate"
    on_analyser: ClassVar[bool] = False
    """True if the analyser corrects the data, false if they are recorded raw."""

    method: str


CALIBRATIONS: Registry[str, type[Calibrate]] = Registry(__name__)
