"""Measure permittivity and permeability with a vector network analyser.

Names are imported on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

from benchctl.errors import BenchctlError, InputError, InstrumentError, SessionError, StoppedError
from benchctl.version import __version__

if TYPE_CHECKING:
    from benchctl.analysis.findings import Finding
    from benchctl.analysis.from_files import extract, extract_all
    from benchctl.analysis.result import Outcome, Result
    from benchctl.analysis.uncertainty import Uncertainty
    from benchctl.api.catalogue import catalogue
    from benchctl.api.comparing import compare
    from benchctl.api.files import read, save
    from benchctl.api.guides import modes, signal_to_noise
    from benchctl.api.running import check, run
    from benchctl.api.sessions import replay
    from benchctl.api.simulating import simulate
    from benchctl.engine.operator import Answer, Operator

_MODULES = {
    "analysis.findings": "Finding",
    "analysis.from_files": "extract extract_all",
    "api.comparing": "compare",
    "api.guides": "modes signal_to_noise",
    "analysis.result": "Outcome Result",
    "analysis.uncertainty": "Uncertainty",
    "api.catalogue": "catalogue",
    "api.files": "read save",
    "api.running": "check run",
    "api.sessions": "replay",
    "api.simulating": "simulate",
    "engine.operator": "Answer Operator",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Answer",
    "BenchctlError",
    "Finding",
    "InputError",
    "InstrumentError",
    "Operator",
    "Outcome",
    "Result",
    "SessionError",
    "StoppedError",
    "Uncertainty",
    "__version__",
    "catalogue",
    "check",
    "compare",
    "extract",
    "extract_all",
    "modes",
    "read",
    "replay",
    "run",
    "save",
    "signal_to_noise",
    "simulate",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'benchctl' has no attribute '{name}'")
    return getattr(importlib.import_module(f"benchctl.{_HOMES[name]}"), name)
