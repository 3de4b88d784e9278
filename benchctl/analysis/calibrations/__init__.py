"""Solving each calibration from its measured standards, and judging how well it went."""

from collections.abc import Callable
from typing import Any

from benchctl.analysis.corrected import Calibration
from benchctl.analysis.findings import Finding
from benchctl.analysis.standards import Standards
from benchctl.registry import Registry

SOLVERS: Registry[str, Callable[[Any, Standards], Calibration]] = Registry(__name__)
"""By method. The first argument is the sequence's ``calibrate`` step."""

CHECKS: Registry[str, Callable[[Any, Standards], list[Finding]]] = Registry(__name__)
"""By method: what is wrong with the standards captured so far, which may be only some of them."""
