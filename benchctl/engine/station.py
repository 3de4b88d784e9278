"""Where a job runs: a real bench, or its simulated twin."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from benchctl.engine.job import Job
from benchctl.engine.operator import WallClock
from benchctl.errors import InputError
from benchctl.inputs import also_reading_in
from benchctl.instruments.analyser import Analyser, Place
from benchctl.instruments.choosing import analyser_for
from benchctl.instruments.waiting import Clock
from benchctl.shipped import ROOT
from benchctl.spec.bench import Bench
from benchctl.spec.driver import inherited
from benchctl.spec.plan import Device, Reflect
from benchctl.spec.sequence import Sequence
from benchctl.spec.simulate.devices import SimulatedOven
from benchctl.spec.temperature import ControllerDriver, TemperatureControl

if TYPE_CHECKING:
    from benchctl.simulator.bench import SimulatedBench
    from benchctl.simulator.instrument import Instrument
    from benchctl.simulator.oven import Oven

_SIMULATED_TIMEOUT = 1.0
"""A simulated fault is noticed this soon. A dry run should not wait for a real time-out."""


@dataclass(frozen=True)
class Station:
    bench: Bench
    """With the addresses that are to be opened, which in a dry run are the simulator's."""
    analyser: Callable[[Place], Analyser]
    clock: Clock
    connected: Callable[[Device], None] = lambda device: None
    """Told what the operator has just connected."""
    moved: Callable[[float], None] = lambda distance: None
    """Told where the operator has just put port 2's antenna."""
    planned: Callable[[Sequence], None] = lambda sequence: None
    """Told the sequence as it was recorded, whenever that has grown."""
    heated: Callable[[float], None] = lambda celsius: None
    """Told the temperature that the operator has just read."""


@contextmanager
def station(job: Job) -> Iterator[Station]:
    if job.dry_run:
        with ExitStack() as stack:
            yield _simulated(job, stack)
    elif job.bench.address is None:
        example = "FOLDER" if job.by_folder else "TCPIP::<host>::5025::SOCKET"
        raise InputError(
            f"bench '{job.bench.name}' has no address. Give --bench with a bench file of your own, "
            f"add --set bench.address={example}, or simulate it with --dry-run."
        )
    else:
        yield real_station(job)


def real_station(job: Job) -> Station:
    return Station(job.bench, analyser_for(job.driver), WallClock())


def _simulated(job: Job, stack: ExitStack) -> Station:
    from benchctl.engine.stand_ins import SavedSweeps, StandIn
    from benchctl.simulator.bench import SimulatedBench
    from benchctl.simulator.devices.holder import solve_ahead
    from benchctl.simulator.faults import Faults
    from benchctl.simulator.oven import Oven
    from benchctl.simulator.server import Server

    sequence, wanted = job.sequence, job.sequence.simulate.analyser
    solve_ahead(sequence)
    bench = SimulatedBench(sequence, sequence.simulate.seed, sequence.simulate.noise)
    real, faults = analyser_for(job.driver), Faults()
    analyser: Callable[[Place], Analyser] = real
    keys: dict[str, Any] = {"address": None, "backend": "@py"}
    if job.by_folder:
        keys |= {"address": stack.enter_context(TemporaryDirectory()), "ports": (1, 2)}
        stack.enter_context(also_reading_in(Path(keys["address"])))
        analyser = partial(SavedSweeps, bench=bench)
    elif not job.driver.commands:
        analyser = partial(StandIn, bench=bench, switch_terms=real.gives_switch_terms)
    else:
        instrument = _instrument(job, bench)
        keys["address"] = stack.enter_context(Server(instrument)).resource
        faults = instrument.faults

    def connected(device: Device) -> None:
        if "wrong-standard" not in faults.at_sweep(faults.sweeps + 1):
            bench.connect(device)
        elif faults.sweeps == 0:  # otherwise, what was there before is still there
            bench.connect(Reflect())

    def moved(distance: float) -> None:
        if not distance or "wrong-standard" not in faults.at_sweep(faults.sweeps + 1):
            bench.antenna = distance

    clock = WallClock() if wanted.pace else bench
    bench.oven = oven = Oven(spec := sequence.simulate.oven or SimulatedOven(), clock.now)
    if wanted.faults or spec.fault:
        keys["timeout"] = min(job.bench.timeout, _SIMULATED_TIMEOUT)
    control = job.bench.temperature if job.heats else None
    keys["temperature"] = control and _controller(control, oven, stack)
    told = (connected, moved, bench.follow, oven.hold)
    return Station(job.bench.model_copy(update=keys), analyser, clock, *told)


def _instrument(job: Job, bench: "SimulatedBench") -> "Instrument":
    from benchctl.simulator.dialects import model_named

    sequence, wanted = job.sequence, job.sequence.simulate.analyser
    model = model_named(job.driver.model)
    if job.bench.heads and wanted.in_band:
        model = model.with_heads(job.bench.heads.band)
    instrument = model(bench)
    instrument.wired = job.bench.ports
    instrument.also_wired = job.bench.four_ports[2:] if job.four_port else ()
    if any(task.corrected for task in sequence.tasks()):
        low, high = model.frequencies
        sweep = sequence.sweep
        instrument.state.points = sweep.points or instrument.state.points
        instrument.calibrate(sweep.start or low, sweep.stop or high, sweep.frequencies())
    instrument.arrange(wanted)
    instrument.add_channel(job.bench.channel)
    return instrument


def _controller(control: TemperatureControl, oven: "Oven", stack: ExitStack) -> TemperatureControl:
    """A Julabo stands in for a plug-in's."""
    from benchctl.simulator.oven import serving

    driver = control.driver or inherited("controller", "julabo", ROOT).validate(ControllerDriver)
    address = stack.enter_context(serving(oven, driver.model))
    return control.model_copy(update={"address": address, "driver": driver})
