"""Using an analyser without recording a session."""

import itertools
from collections.abc import Generator, Iterable
from dataclasses import asdict, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchctl.api.exported import exported
from benchctl.engine.connection import connect
from benchctl.engine.doctor import Examination, examine
from benchctl.engine.job import Job, bench_job, prepare
from benchctl.engine.operator import Operator
from benchctl.errors import InputError
from benchctl.files.measurement import as_network
from benchctl.files.output import publish_measured, require_writable
from benchctl.files.touchstone import touchstone_text
from benchctl.instruments.settings import receiver_text
from benchctl.replay.analyser_state import findings_of
from benchctl.session.layout import SWITCH_TERMS
from benchctl.spec.document import Overrides, as_pairs

if TYPE_CHECKING:
    import skrf

_SHORT_SWEEP = {"sweep.if_bandwidth": "1 kHz"}
_FEW_POINTS = 21
_BRISK = {"sweep.if_bandwidth": "1 kHz", "sweep.averages": 1}
_POINTS = 101


@exported
def doctor(
    bench: str | Path,
    *,
    dry_run: bool = False,
    overrides: Overrides = (),
    log: str | Path | None = None,
    operator: Operator | None = None,
) -> Examination:
    """Try every command of the bench's driver, one at a time.

    Parameters
    ----------
    bench
        A bench file, or a shipped name.
    dry_run
        Use a simulated analyser (VNA) on loopback, and never the bench's address.
    overrides
        Keys to change: ``{"sweep.points": 101}``, or ``["sweep.points=101"]``.
    log
        A new file in which to save the exchange.
    operator
        Who is prompted and told. By default every answer is "continue".

    Returns
    -------
    What was tried, and how each trial went.

    Examples
    --------
    >>> benchctl.doctor("e8364c", dry_run=True).passed
    True
    """
    changes = _SHORT_SWEEP | dict(as_pairs(overrides))
    job = bench_job(bench, dry_run, changes)
    job = job if job.sequence.sweep.points else job.with_points(_FEW_POINTS)
    if log is not None:
        require_writable([Path(log)])
    examination = examine(job, operator or Operator())
    if log is not None:
        publish_measured({Path(log): "".join(f"{line}\n" for line in examination.transcript)})
    return examination


@exported
def capture(
    bench: str | Path,
    file: str | Path | None = None,
    *,
    raw: bool = False,
    switch_terms: bool = False,
    one_port: bool = False,
    four_port: bool = False,
    channel: int | None = None,
    spacing: str | None = None,
    segments: Iterable[Any] | None = None,
    dry_run: bool = False,
    overrides: Overrides = (),
    operator: Operator | None = None,
) -> "skrf.Network":
    """One sweep, as the analyser is set unless ``overrides`` such as ``sweep.points`` say more.

    Parameters
    ----------
    bench
        A bench file, or a shipped name.
    file
        A new Touchstone file to save it in.
    raw
        Leave it uncorrected, even if the analyser's calibration is on.
    switch_terms
        Save the switch terms beside ``file``. It implies ``raw``.
    one_port
        Measure S11 alone. So does a ``file`` named ``.s1p``.
    four_port
        Measure all 16 parameters of four ports. So does a ``file`` named ``.s4p``.
    channel
        The analyser's channel to use.
    spacing
        ``"linear"`` or ``"log"``.
    segments
        The sweep's segments, each ``(start, stop, points)`` or ``"8 GHz:9 GHz:101"``.
    dry_run
        Use a simulated analyser (VNA) on loopback, and never the bench's address.
    overrides
        Keys to change: ``{"sweep.points": 101}``, or ``["sweep.points=101"]``.
    operator
        Who is prompted and told. By default every answer is "continue".

    Returns
    -------
    The sweep.

    Examples
    --------
    >>> len(benchctl.capture("e8364c", dry_run=True, overrides={"sweep.points": 11}))
    11
    """
    asked = {
        "bench.channel": channel,
        "sweep.spacing": spacing,
        "sweep.segments": None if segments is None else list(segments),
    }
    given = [(key, value) for key, value in asked.items() if value is not None]
    job = bench_job(bench, dry_run, dict([*as_pairs(overrides), *given]))
    operator = operator or Operator()
    paths = [] if file is None else [Path(file)]
    suffix = paths[0].suffix.lower() if paths else ""
    one_port = one_port or suffix == ".s1p"
    if four_port or suffix == ".s4p":
        job = _on_four_ports(job, suffix, one_port or switch_terms)
    if one_port and switch_terms:
        raise InputError("switch terms need both ports, so a one-port capture has none")
    if one_port and suffix == ".s2p":
        raise InputError(f"a one-port capture is saved as .s1p, not as {file}")
    if switch_terms and file is None:
        raise InputError("switch terms are saved beside the capture, so it needs a file")
    paths += [switch_file(path) for path in paths if switch_terms]
    require_writable(paths)
    with connect(job, operator, one_port) as connection:
        corrected = not (raw or switch_terms) and connection.corrects()
        if switch_terms and not connection.has_switch_terms:
            raise InputError(f"bench '{job.bench.name}' gives no switch terms")
        if request := connection.analyser.prompt("capture", None):
            operator.tell(request)
        data = connection.capture(
            corrected, switch_terms, "sweeping", one_port=one_port, in_part=True
        )
        measured = data.s[:, :1, :1] if one_port else data.s
        used = job.bench.four_ports[: measured.shape[1]]
        ports = (", " if job.four_port else " and ").join(map(str, used))
        channel_used = f", channel {job.bench.channel}" if job.bench.channel != 1 else ""
        about = [
            f"benchctl {'SIMULATED capture' if dry_run else 'capture'}, "
            f"{datetime.fromtimestamp(data.time, UTC).isoformat(timespec='seconds')}",
            f"{connection.identity}, {'port' if one_port else 'ports'} {ports}{channel_used}",
            *([receiver_text(asdict(connection.settings))] if connection.settings else []),
            *(f"{one.code}: {one.message}" for one in findings_of(data.analyser)),
        ]
        state = data.described(corrected)
        texts = {}
        for path, s, what in zip(
            paths, (measured, data.switch_terms), (state, SWITCH_TERMS), strict=False
        ):
            assert s is not None
            texts[path] = touchstone_text(data.frequency, s, [*about, what])
        if texts:
            publish_measured(texts)
    network = as_network(data.frequency, measured, paths[0].stem if paths else "capture")
    network.comments = "\n".join([*about, state])
    return network


def _on_four_ports(job: Job, suffix: str, wants_fewer: bool) -> Job:
    if wants_fewer or suffix in (".s1p", ".s2p"):
        raise InputError("a four-port capture is saved as .s4p, and has no switch terms")
    if job.driver.limits.ports < 4 or job.bench.heads:
        what = "a bench with heads" if job.bench.heads else f"the {job.driver.model}"
        raise InputError(f"{what} has two ports, so it cannot make a four-port capture")
    return replace(job, four_port=True)


def switch_file(path: Path) -> Path:
    return path.with_suffix(".switch.s2p")


@exported
def watch(
    sequence: str | Path | None = None,
    bench: str | Path | None = None,
    *,
    count: int | None = None,
    dry_run: bool = False,
    overrides: Overrides = (),
    operator: Operator | None = None,
) -> "Generator[skrf.Network, None, None]":
    """Quick raw sweeps, for aligning a bench. Nothing is recorded.

    The analyser is put back as it was found when the iterator ends or is closed.

    Parameters
    ----------
    sequence
        The sequence whose band is swept; by default the analyser's own band is.
    bench
        A bench file, or a shipped name.
    count
        How many sweeps to make; by default there is no end.
    dry_run
        Use a simulated analyser (VNA) on loopback, and never the bench's address.
    overrides
        Keys to change: ``{"sweep.points": 101}``, or ``["sweep.points=101"]``.
    operator
        Who is prompted and told. By default every answer is "continue".

    Returns
    -------
    An iterator of sweeps.

    Examples
    --------
    >>> [len(sweep) for sweep in benchctl.watch("trl-wr90", count=2, dry_run=True)]
    [101, 101]
    """
    changes: dict[str, Any] = _BRISK | dict(as_pairs(overrides))
    if sequence is not None:
        job = prepare(sequence, bench, dry_run, changes | {"analysis.gate": "off"})
    elif bench is not None:
        job = bench_job(bench, dry_run, changes)
    else:
        raise InputError("name a sequence, whose band is swept, or a --bench")
    job = job if "sweep.points" in changes else job.with_points(_POINTS)
    if job.by_folder:
        raise InputError("a folder has no live sweeps; use the analyser's own screen to align")
    with connect(job, operator or Operator()) as connection:
        for _ in itertools.repeat(None) if count is None else range(count):
            data = connection.capture(corrected=False)
            yield as_network(data.frequency, data.s, "watch")
