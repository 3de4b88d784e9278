"""Each firmware's own commands and habits. Each module here registers its models."""

from collections.abc import Callable

from benchctl.registry import Registry
from benchctl.simulator.bench import SimulatedBench
from benchctl.simulator.instrument import Instrument

MODELS: Registry[str, Callable[[SimulatedBench], Instrument]] = Registry(__name__)
