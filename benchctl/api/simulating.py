"""A simulated analyser for other programs to talk to."""

from benchctl.errors import InputError
from benchctl.files.reading import Source, load
from benchctl.simulator.bench import SimulatedBench
from benchctl.simulator.devices.tabulated import Tabulated
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.server import Server
from benchctl.text import suggest


def simulate(
    model: str, *, port: int = 0, dut: "Source | None" = None, seed: int = 1, noise: bool = True
) -> Server:
    """A context manager that serves ``model`` on loopback; its ``resource`` is the VISA address.

    With ``dut`` it starts calibrated, on that device's grid, with the device connected.
    """
    name = model.lower()
    if name not in MODELS:
        raise InputError(f"there is no simulated '{model}'. {suggest(name, MODELS)}")
    bench = SimulatedBench(seed=seed, noise=noise)
    instrument = MODELS[name](bench)
    if dut is not None:
        data = load(dut)
        bench.connect(Tabulated(data), by_hand=False)
        instrument.calibrate(float(data.frequency[0]), float(data.frequency[-1]))
        instrument.state.points, instrument.state.grid = len(data.frequency), data.frequency
    return Server(instrument, port)
