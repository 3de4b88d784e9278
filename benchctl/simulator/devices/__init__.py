"""The simulated twin of each thing that an operator connects."""

from collections.abc import Callable
from typing import Any

from benchctl.arrays import Complex
from benchctl.registry import Registry
from benchctl.simulator.scene import Scene
from benchctl.spec.plan import Device

DEVICES: Registry[type[Device], Callable[[Any, Scene], Complex]] = Registry(__name__)
"""For each kind of device, the function that gives its true S-parameters."""
