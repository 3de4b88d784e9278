"""Where a job runs: a real bench, or its simulated twin."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from benchctl.engine.job import Job
from benchctl.engine.operator import Clock, WallClock
from benchctl.errors import InputError
from benchctl.spec.plan import Device
from benchctl.text import suggest


@dataclass(frozen=True)
class Station:
    address: str
    backend: str
    clock: Clock
    connected: Callable[[Device], None]
    """Told what the operator has just connected."""


@contextmanager
def station(job: Job) -> Iterator[Station]:
    if job.dry_run:
        with _simulated(job) as simulated:
            yield simulated
    elif job.bench.address is None:
        raise InputError(
            f"bench '{job.bench.name}' has no address. Give --bench with a bench file of your own, "
            "add --set bench.address=TCPIP::<host>::5025::SOCKET, or rehearse with --dry-run."
        )
    else:
        yield Station(job.bench.address, job.bench.backend, WallClock(), lambda device: None)


@contextmanager
def _simulated(job: Job) -> Iterator[Station]:
    from benchctl.simulator.bench import SimulatedBench
    from benchctl.simulator.dialects import MODELS
    from benchctl.simulator.server import Server

    model, sequence = job.driver.model.lower(), job.sequence
    if model not in MODELS:
        raise InputError(f"there is no simulated {job.driver.model}. {suggest(model, MODELS)}")
    bench = SimulatedBench(sequence, sequence.simulate.seed, sequence.simulate.noise)
    instrument = MODELS[model](bench)
    if any(task.corrected for task in sequence.tasks()):
        low, high = instrument.model.frequencies
        instrument.calibrate(sequence.sweep.start or low, sequence.sweep.stop or high)
    with Server(instrument) as server:
        yield Station(server.resource, "@py", bench, bench.connect)
