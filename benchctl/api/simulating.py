"""A simulated analyser for other programs to talk to."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from benchctl.api.exported import exported
from benchctl.errors import InputError
from benchctl.files.reading import Source, load
from benchctl.simulator.bench import SimulatedBench
from benchctl.simulator.devices.tabulated import Tabulated, interpolated
from benchctl.simulator.dialects import model_named
from benchctl.simulator.server import Server
from benchctl.spec.document import Document
from benchctl.spec.simulate.analyser import SimulatedAnalyser
from benchctl.units import show_band


@exported
def simulate(
    model: str,
    *,
    port: int = 0,
    dut: Source | None = None,
    seed: int = 1,
    noise: bool = True,
    awkward: bool = False,
    faults: Iterable[str | Mapping[str, Any]] = (),
    pace: float = 0.0,
    channels: int = 1,
) -> Server:
    """A simulated analyser (VNA) on loopback, as a context manager.

    Its ``resource`` is the VISA address.

    Parameters
    ----------
    model
        One of ``catalogue("drivers")``.
    port
        The TCP port; by default any free one.
    dut
        A device to connect. The analyser then starts calibrated, on as much of the device's grid as
        lies in its range.
    seed, noise
        The seed of the random numbers, and whether the traces have noise.
    awkward, faults, pace, channels
        As under ``simulate.analyser`` in a sequence.

    Returns
    -------
    The server, which runs inside its ``with`` block.

    Examples
    --------
    >>> with benchctl.simulate("e8364c") as server:
    ...     "127.0.0.1" in server.resource
    True
    """
    asked = {"awkward": awkward, "faults": list(faults), "pace": pace, "channels": channels}
    wanted = Document(asked).validate(SimulatedAnalyser)
    if any(fault.kind == "wrong-standard" for fault in wanted.faults):
        raise InputError("only a dry run connects standards, so only it can connect a wrong one")
    bench = SimulatedBench(seed=seed, noise=noise)
    instrument = model_named(model)(bench)
    if dut is not None:
        data = load(dut)
        (low, high), most = instrument.model.frequencies, instrument.model.most_points
        frequency = data.frequency[(data.frequency >= low - 1) & (data.frequency <= high + 1)]
        if not 0 < len(frequency) <= most:
            raise InputError(
                f"{data.source} has {len(data.frequency)} points from "
                f"{show_band(data.frequency[0], data.frequency[-1])}, but '{model}' sweeps at "
                f"most {most} from {show_band(low, high)}"
            )
        bench.connect(Tabulated(data), by_hand=False)
        if data.s.shape[1] == 4 <= instrument.model.ports:
            instrument.also_wired, instrument.four_port = (3, 4), partial(interpolated, data)
        instrument.calibrate(float(frequency[0]), float(frequency[-1]), frequency)
        instrument.state.grid = frequency
    instrument.arrange(wanted)
    return Server(instrument, port)
