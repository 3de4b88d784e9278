"""Reading and converting measured data, and saving results."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import numpy as np

from benchctl.api.arguments import Keys, PairReading, settings
from benchctl.api.exported import exported, inputs_of
from benchctl.arrays import Complex
from benchctl.errors import InputError
from benchctl.files.geometry import header_lines
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, name_of
from benchctl.files.output import publish, require_free
from benchctl.files.provenance import MARK, all_simulated
from benchctl.files.reading import Sources, load
from benchctl.files.touchstone import touchstone_text
from benchctl.files.workbook import workbook_bytes
from benchctl.inputs import noted_inputs
from benchctl.report import folder as report_folder
from benchctl.report.first_page import described
from benchctl.report.sheets import sheets
from benchctl.results.result import Outcome, Result
from benchctl.results.tables import s_parameter_table
from benchctl.session import layout
from benchctl.spec.about import About
from benchctl.version import __version__

if TYPE_CHECKING:
    import skrf


@exported
def read(
    path: Sources,
    **reading: Unpack[PairReading],
) -> "skrf.Network":
    """Any supported file as a scikit-rf network. Nothing is ever unpickled.

    A unit or a format that the file states has priority over the one given here.

    Parameters
    ----------
    path
        A file. Parameters saved apart are combined from a list of files, or from ``{"S11": a,
        "S21": b}``; a device measured each way round, from ``{"forward": a, "reverse": b}``.
    ports
        The ports to take from a larger file: ``"1,3"`` or ``(1, 3)``. From a differential one,
        ``"d1,d2"`` takes the differential mode and ``"c1,c2"`` the common mode.
    frequency_unit
        Such as ``"GHz"``.
    format
        ``"ri"``, ``"ma"`` or ``"db"``.
    phase_unit
        ``"deg"`` or ``"rad"``.
    decimal
        The decimal mark: ``"point"`` or ``"comma"``.
    columns
        The names of a table's columns, such as ``"S11,S21"``.
    trace
        Which of several traces or sweeps to take, counted from 1.
    port_order
        A four-port's left pair and then its right pair: ``"1,3:2,4"``. By default it is found
        from the paths that transmit.

    Returns
    -------
    The network.

    Examples
    --------
    >>> benchctl.read("sample.s2p", ports=[2]).nports
    1
    """
    return load(path, Hints.of(reading, renormalise=True)).network()


@exported
def convert(
    data: Sources,
    out: str | Path,
    **reading: Unpack[PairReading],
) -> "skrf.Network":
    """Save any readable file as plain Touchstone or as a workbook, and return what was read.

    Parameters
    ----------
    data
        What ``read`` takes.
    out
        A new ``.s1p``, ``.s2p``, ``.s4p`` or ``.xlsx`` file. One that exists is never replaced.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    The network that was read.

    Examples
    --------
    >>> network = benchctl.convert("oil.csv", "oil.s1p")
    >>> benchctl.read("oil.s1p") == network
    True
    """
    return write_converted(data, Path(out), Hints.of(reading, renormalise=True)).network()


@exported
def save(
    outcome: Outcome | Result,
    folder: str | Path,
    *,
    all_cores: bool = False,
    about: Keys | None = None,
) -> Path:
    """Write the report, plots and tables, and return the report's path.

    Earlier results are replaced. If an input or any other file would be, nothing is written.

    Parameters
    ----------
    outcome
        An outcome, or one result.
    folder
        Where to write. It is made if it is not there. A name that ends in ``.xlsx`` gives one new
        workbook of the tables instead, and its path is returned.
    all_cores
        Draw in several processes. A script then needs its ``if __name__ == "__main__"``.
    about
        For the first page: ``title``, ``operator``, ``laboratory``, ``customer`` and ``notes``.

    Returns
    -------
    The path of the report, or of the workbook.

    Examples
    --------
    >>> benchctl.save(benchctl.resonance("resonator.s2p"), "results").name
    'report.html'
    """
    if isinstance(outcome, Result):
        outcome = Outcome(outcome.name, (outcome,), simulated=all_simulated(outcome.inputs))
    return save_with({}, with_about(outcome, about or {}), Path(folder), all_cores)


def with_about(outcome: Outcome, about: Keys) -> Outcome:
    """With these keys laid over its own."""
    return replace(outcome, about=settings(About, **{**outcome.about, **about}).given)


def save_with(drafts: Mapping[str, str], outcome: Outcome, folder: Path, all_cores: bool) -> Path:
    """``save``, with ``drafts`` as further new files, by name."""
    inputs = inputs_of(outcome) | noted_inputs()
    if folder.suffix.lower() == ".xlsx" and not folder.is_dir():
        require_outside_session(folder.parent)
        beside = {folder.with_name(name): text for name, text in drafts.items()}
        require_free([folder, *beside], inputs=inputs)
        publish(
            {folder: workbook_bytes(sheets(outcome, described(outcome, inputs))), **beside},
            inputs=inputs,
        )
        return folder
    require_outside_session(folder)
    return report_folder.save(outcome, folder, all_cores, inputs, drafts)


def require_outside_session(folder: Path) -> None:
    """Refuse a folder in which results would overwrite part of a session."""
    folder = folder.resolve()
    recorded = folder.name in (layout.CAPTURES, layout.RESULTS) and folder.is_dir()
    if (folder / layout.MANIFEST).exists() or (
        recorded and (folder.parent / layout.MANIFEST).exists()
    ):
        raise InputError(
            f"{folder} belongs to a session, which is never overwritten; choose another"
        )


def write_converted(data: Sources, out: Path, hints: Hints) -> Measurement:
    """Write ``data`` to a new Touchstone file or workbook, and return what was read."""
    ending = re.fullmatch(r"\.(?:s([1-9]\d?)p|xlsx)", out.suffix.lower())
    if not ending:
        raise InputError(f"{out} must end in .s1p, .s2p, .s4p or the like, or in .xlsx")
    require_free([out])
    read = load(data, hints)
    if not ending[1]:
        publish({out: _workbook(read)})
        return read
    ports, count = int(ending[1]), read.s.shape[1]
    if ports != count and (count, ports) != (1, 2):
        some = ",".join((["d1", "d2"] if read.pairs else ["1", "2"])[:ports])
        kind = "mixed-mode parameters of " if read.pairs else ""
        pick = f", or pick some with --ports {some}" if ports < 3 else ""
        raise InputError(f"{read.source} holds {kind}{count} ports; write .s{count}p{pick}")
    s = read.s if ports == count else _in_its_place(read)
    comments = [f"benchctl {__version__}: from {Path(read.source).name}"]
    if all_simulated([read.source]):
        comments.append(MARK)
    if ports == 1 and read.receivers:
        comments.append(f"Measurement: {name_of(min(read.places))}")
    if read.pairs:
        pairs = "; ".join(" and ".join(str(row + 1) for row in pair) for pair in read.pairs)
        comments.append(f"Single-ended, from mixed-mode parameters. The pairs are ports {pairs}")
    comments += header_lines(read.header)
    publish({out: touchstone_text(read.frequency, s, comments, read.z0)})
    return read


def _in_its_place(trace: Measurement) -> Complex:
    """A lone trace in a two-port: a reflection as S11, and a transmission the way that it went."""
    receiver, source = min(trace.places)
    s = np.zeros((len(trace.s), 2, 2), dtype=complex)
    s[:, int(receiver > source), int(receiver < source)] = trace.s[:, 0, 0]
    return s


def _workbook(data: Measurement) -> bytes:
    if data.s.shape[1] > 9:
        raise InputError(f"{data.source} has too many ports for a table; write Touchstone")
    if data.z0 != 50:
        raise InputError(
            f"{data.source} is referred to {data.z0:g} Ω, which a table cannot say; "
            "write Touchstone"
        )
    s = _in_its_place(data) if data.receivers != data.sources else data.s
    return workbook_bytes([("S-parameters", s_parameter_table(data.frequency, s))])
