"""A device known only from a file."""

from dataclasses import dataclass

import numpy as np

from benchctl.arrays import Complex, traces, two_port
from benchctl.files.measurement import Measurement
from benchctl.simulator.devices import DEVICES
from benchctl.simulator.scene import Scene
from benchctl.spec.plan import Device


@dataclass(frozen=True, eq=False)
class Tabulated(Device):
    data: Measurement


@DEVICES.register(Tabulated)
def tabulated(device: Tabulated, scene: Scene) -> Complex:
    data = device.data
    ports = min(data.s.shape[1], 2)
    s = np.zeros((len(data.s), 2, 2), dtype=complex)
    s[:, :ports, :ports] = data.s[:, :ports, :ports]
    return two_port(*(np.interp(scene.frequency, data.frequency, trace) for trace in traces(s)))
