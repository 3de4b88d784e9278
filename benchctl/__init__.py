"""Measure permittivity and permeability with a vector network analyser.

Names are imported on first use, so that the command line starts quickly.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

from benchctl.errors import BenchctlError, InputError, InstrumentError, SessionError, StoppedError
from benchctl.version import __version__

if TYPE_CHECKING:
    from benchctl.api.airline import airline
    from benchctl.api.calibrating import calibrate
    from benchctl.api.cavity import cavity, resonance
    from benchctl.api.curves import (
        modified_hausdorff,
        principal_axes,
        read_permittivity,
        with_dispersion,
    )
    from benchctl.api.deembedding import deembed
    from benchctl.api.examples import examples
    from benchctl.api.files import convert, read, save
    from benchctl.api.guides import fullwave, modes, signal_to_noise
    from benchctl.api.instruments import capture, doctor, watch
    from benchctl.api.joint import joint
    from benchctl.api.planning import Plan, optics, plan
    from benchctl.api.probe import probe
    from benchctl.api.running import amend, check, resume, run
    from benchctl.api.sessions import compare, replay
    from benchctl.api.simulating import simulate
    from benchctl.api.slab import extract, extract_all
    from benchctl.api.split_cylinder import split_cylinder
    from benchctl.api.starting import catalogue, init
    from benchctl.engine.doctor import Examination
    from benchctl.engine.job import Job
    from benchctl.engine.operator import Answer, Operator
    from benchctl.fullwave.open_box import Mode
    from benchctl.instruments.trials import Trial
    from benchctl.physics.slab import Material
    from benchctl.results.charts import Chart, Series
    from benchctl.results.findings import Finding
    from benchctl.results.result import Detail, Failure, Outcome, Result, Section, Verdict
    from benchctl.simulator.server import Server
    from benchctl.uncertainty.propagation import Uncertainty

_MODULES = {
    "api.airline": "airline",
    "api.calibrating": "calibrate",
    "api.cavity": "cavity resonance",
    "api.curves": "modified_hausdorff principal_axes read_permittivity with_dispersion",
    "api.deembedding": "deembed",
    "api.examples": "examples",
    "api.files": "convert read save",
    "api.guides": "fullwave modes signal_to_noise",
    "api.instruments": "capture doctor watch",
    "api.joint": "joint",
    "api.planning": "Plan optics plan",
    "api.probe": "probe",
    "api.running": "amend check resume run",
    "api.sessions": "compare replay",
    "api.simulating": "simulate",
    "api.slab": "extract extract_all",
    "api.split_cylinder": "split_cylinder",
    "api.starting": "catalogue init",
    "engine.doctor": "Examination",
    "engine.job": "Job",
    "engine.operator": "Answer Operator",
    "fullwave.open_box": "Mode",
    "instruments.trials": "Trial",
    "physics.slab": "Material",
    "results.charts": "Chart Series",
    "results.findings": "Finding",
    "results.result": "Detail Failure Outcome Result Section Verdict",
    "simulator.server": "Server",
    "uncertainty.propagation": "Uncertainty",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Answer",
    "BenchctlError",
    "Chart",
    "Detail",
    "Examination",
    "Failure",
    "Finding",
    "InputError",
    "InstrumentError",
    "Job",
    "Material",
    "Mode",
    "Operator",
    "Outcome",
    "Plan",
    "Result",
    "Section",
    "Series",
    "Server",
    "SessionError",
    "StoppedError",
    "Trial",
    "Uncertainty",
    "Verdict",
    "__version__",
    "airline",
    "amend",
    "calibrate",
    "capture",
    "catalogue",
    "cavity",
    "check",
    "compare",
    "convert",
    "deembed",
    "doctor",
    "examples",
    "extract",
    "extract_all",
    "fullwave",
    "init",
    "joint",
    "modes",
    "modified_hausdorff",
    "optics",
    "plan",
    "principal_axes",
    "probe",
    "read",
    "read_permittivity",
    "replay",
    "resonance",
    "resume",
    "run",
    "save",
    "signal_to_noise",
    "simulate",
    "split_cylinder",
    "watch",
    "with_dispersion",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'benchctl' has no attribute '{name}'")
    exported = getattr(importlib.import_module(f"benchctl.{_HOMES[name]}"), name)
    if subpackage := sys.modules.get(f"benchctl.{name}"):
        # ``import benchctl.replay.outcome as x`` looks for the module in the function ``replay``.
        for key, value in vars(subpackage).items():
            if isinstance(value, ModuleType):
                setattr(exported, key, value)
    return exported


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})


class _Package(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        """A subpackage, such as ``replay``, must not hide the function of the same name."""
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
