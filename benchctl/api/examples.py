"""Simulated files to learn with. The tutorials use them."""

from pathlib import Path
from typing import Any

from benchctl.api.exported import exported
from benchctl.files.output import publish
from benchctl.files.touchstone.writing import touchstone_text
from benchctl.simulator.bench import SimulatedBench, Stimulus
from benchctl.spec.plan import Capture
from benchctl.spec.sequence import read_sequence

_SHEET = {
    "samples.abs.thickness": "2 mm",
    "simulate.samples.abs": {"eps": 4.3, "tan_delta": 0.02},
    "steps": [{"calibrate": "analyser"}, "empty", {"measure": "abs"}],
}
_FILES: dict[str, tuple[str, str, dict[str, Any], int]] = {
    "sample.s2p": ("ABS that fills 9.626 mm of WR-90", "trl-wr90", {}, -1),
    "sheet.s2p": ("2 mm of laminate in a WR-90 holder of 9.626 mm", "trl-wr90", _SHEET, -1),
    "empty.s2p": ("that holder, empty", "trl-wr90", _SHEET, -2),
    "film.s2p": ("a conducting film, 25 µm thick, in WR-90", "shielding-film", {}, -1),
    "absorber.s2p": ("2 mm of magnetic absorber in that holder", "magnetic-absorber", {}, -1),
    "2x-thru.s2p": ("a board's 2X-thru", "2x-thru", {}, -2),
    "board.s2p": ("that board, with a 30 Ω line in its middle", "2x-thru", {}, -1),
}
"""What each is, and the shipped sequence, the changes to it and the capture that make it."""


@exported
def examples(folder: str | Path = "examples") -> dict[Path, str]:
    """Write simulated, calibrated measurements to learn with, and return what each one is.

    No file is replaced, unless it is the same example.

    Parameters
    ----------
    folder
        Where to write them.

    Returns
    -------
    Each file, and a line about it.

    Examples
    --------
    >>> benchctl.examples("examples").popitem()[0].name
    'board.s2p'
    """
    texts = {Path(folder, name): _simulated(*recipe) for name, recipe in _FILES.items()}
    publish(texts, ours=[path for path, text in texts.items() if _holds(path, text)])
    return {Path(folder, name): recipe[0] for name, recipe in _FILES.items()}


def _simulated(about: str, name: str, changes: dict[str, Any], capture: int) -> str:
    sequence = read_sequence(name, changes)[0]
    # The seed is the length of ``about``: rewording it changes the tutorials' numbers.
    bench, frequency = SimulatedBench(sequence, seed=len(about)), sequence.sweep.frequencies()
    assert frequency is not None
    captures = [task.action for task in sequence.tasks() if isinstance(task.action, Capture)]
    bench.connect(captures[capture].device)
    reading = bench.measure(Stimulus(frequency, 1000.0, 0.0, 1, corrected=True))
    return touchstone_text(frequency, reading.s, ["SIMULATED by benchctl examples"])


def _holds(path: Path, text: str) -> bool:
    try:
        return path.read_text(encoding="utf-8") == text
    except (OSError, ValueError):
        return False
