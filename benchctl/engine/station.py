"""Where a job runs: a real bench, or its simulated twin."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

from benchctl.engine.job import Job
from benchctl.engine.operator import WallClock
from benchctl.errors import InputError
from benchctl.instruments.waiting import Clock
from benchctl.spec.bench import Bench
from benchctl.spec.plan import Device, Reflect
from benchctl.spec.sequence import Sequence
from benchctl.spec.simulate.oven import SimulatedOven

_SIMULATED_TIMEOUT = 1.0
"""A simulated fault is noticed this soon. A dry run should not wait for a real time-out."""


@dataclass(frozen=True)
class Station:
    address: str
    backend: str
    timeout: float
    clock: Clock
    connected: Callable[[Device], None] = lambda device: None
    """Told what the operator has just connected."""
    moved: Callable[[float], None] = lambda distance: None
    """Told where the operator has just put port 2's antenna."""
    planned: Callable[[Sequence], None] = lambda sequence: None
    """Told the sequence as it was recorded, whenever that has grown."""
    heated: Callable[[float], None] = lambda celsius: None
    """Told the temperature that the operator has just read."""
    controller: str | None = None
    """The temperature controller's address."""


@contextmanager
def station(job: Job) -> Iterator[Station]:
    bench = job.bench
    if job.dry_run:
        with _simulated(job) as simulated:
            yield simulated
    elif bench.address is None:
        raise InputError(
            f"bench '{bench.name}' has no address. Give --bench with a bench file of your own, "
            "add --set bench.address=TCPIP::<host>::5025::SOCKET, or simulate it with --dry-run."
        )
    else:
        yield real_station(bench)


def real_station(bench: Bench) -> Station:
    controller = bench.temperature.address if bench.temperature else None
    return Station(
        bench.address or "", bench.backend, bench.timeout, WallClock(), controller=controller
    )


@contextmanager
def _simulated(job: Job) -> Iterator[Station]:
    from benchctl.simulator.bench import SimulatedBench
    from benchctl.simulator.devices.holder import solve_ahead
    from benchctl.simulator.dialects import model_named
    from benchctl.simulator.oven import Oven, serving
    from benchctl.simulator.server import Server

    sequence, wanted = job.sequence, job.sequence.simulate.analyser
    solve_ahead(sequence)
    model = model_named(job.driver.model)
    if job.bench.heads and wanted.in_band:
        model = model.with_heads(job.bench.heads.band)
    bench = SimulatedBench(sequence, sequence.simulate.seed, sequence.simulate.noise)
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

    def connected(device: Device) -> None:
        faults = instrument.faults
        if "wrong-standard" not in faults.at_sweep(faults.sweeps + 1):
            bench.connect(device)
        elif faults.sweeps == 0:  # otherwise, what was there before is still there
            bench.connect(Reflect())

    def moved(distance: float) -> None:
        faults = instrument.faults
        if not distance or "wrong-standard" not in faults.at_sweep(faults.sweeps + 1):
            bench.antenna = distance

    clock = WallClock() if wanted.pace else bench
    bench.oven = oven = Oven(spec := sequence.simulate.oven or SimulatedOven(), clock.now)
    faults = wanted.faults or spec.fault
    timeout = min(job.bench.timeout, _SIMULATED_TIMEOUT) if faults else job.bench.timeout
    control = job.bench.temperature if job.heats else None
    with (
        Server(instrument) as server,
        serving(oven, control.driver.model) if control else nullcontext() as controller,
    ):
        told = (connected, moved, bench.follow, oven.hold)
        yield Station(server.resource, "@py", timeout, clock, *told, controller)
