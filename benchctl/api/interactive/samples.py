"""A sample's file that is worked on again and again: it is read once, and each result is kept."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from threading import Lock
from typing import Any

from cachetools import LRUCache, cached

from benchctl.api.arguments import fixture_from
from benchctl.api.slab import extract, extract_all
from benchctl.calibration.fixture import guide_of
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, names_of
from benchctl.files.reading import load
from benchctl.results.result import Result
from benchctl.spec.fixture import presets
from benchctl.techniques.slab.methods import ALL
from benchctl.units import FREQUENCY, LENGTH, show_band

Settings = Mapping[str, str | bool]
"""Keywords of ``extract``, as they are typed."""
_READING = ("ports", "frequency_unit", "format", "phase_unit", "decimal", "columns", "trace")
_LAYERS = ("front", "back")
_USUAL_BAND = (1.15, 2.0)
"""Where a rectangular guide is used, in multiples of its cut-off."""
_POINTS_KEPT = 500_000
"""Of files, and again of results: hundreds of usual sweeps, or a few very long ones."""


@dataclass(frozen=True)
class Contents:
    """What a file says about itself."""

    band: str
    summary: str
    stated: dict[str, str]
    """The geometry in its header, as keywords of ``extract``."""
    guides: list[str]
    """The standard waveguides in which its band is a usual one."""


@dataclass(frozen=True)
class _Version:
    """A file as it is now. One that is saved again is another."""

    path: Path
    identity: tuple[Path, int, int]

    @classmethod
    def of(cls, path: Path) -> "_Version":
        status = path.stat()
        return cls(path, (path.resolve(), status.st_mtime_ns, status.st_size))


def contents(file: Path, settings: Settings) -> Contents:
    data = _read(_Version.of(file), _hints(settings))
    low, high, sizes = data.frequency[0], data.frequency[-1], asdict(data.header)
    cutoff = sizes.pop("cutoff")
    stated = {key: LENGTH.write(size) for key, size in sizes.items() if size is not None}
    if cutoff is not None:
        stated["fixture"] = f"cutoff:{FREQUENCY.write(cutoff)}" if cutoff else "coax"
    cutoffs = {name: guide_of(fixture_from(name)).cutoff for name in presets() if name[:2] == "WR"}
    guides = [
        n for n, f in cutoffs.items() if _USUAL_BAND[0] * f < low and high < _USUAL_BAND[1] * f
    ]
    summary = f"{len(data.frequency):,} points, {names_of(data.measured)}"
    return Contents(show_band(low, high), summary, stated, guides)


def fixture_shapes() -> dict[str, str]:
    """Each fixture that can be named, and its shape."""
    return {name: str(fixture_from(name).section.shape) for name in presets()}


def results_of(file: Path, settings: Settings) -> tuple[Result, ...]:
    """What ``benchctl extract`` gives: one result, or one for each method."""
    empty = _Version.of(Path(str(settings["empty"]))) if "empty" in settings else None
    return _extracted(_Version.of(file), empty, tuple(sorted(settings.items())))


def lengths_in(result: Result) -> dict[str, str]:
    """The holder's length and the sample's position, as the analysis has them."""
    found = {"holder": result.detail("holder_m"), "offset": result.detail("position_m")}
    return {key: f"{max(size, 0) * 1e3:.3f} mm" for key, size in found.items() if size is not None}


def _hints(settings: Settings) -> Hints:
    return replace(Hints.of(settings), magnitudes=bool(settings.get("shielding")))


def _points(results: tuple[Result, ...]) -> int:
    return sum(len(result.frequency) for result in results)


@cached(LRUCache(_POINTS_KEPT, lambda data: len(data.frequency)), lock=Lock())
def _read(file: _Version, hints: Hints) -> Measurement:
    return load(file.path, hints)


@cached(LRUCache(_POINTS_KEPT, _points), lock=Lock())
def _extracted(
    file: _Version, empty: _Version | None, settings: tuple[tuple[str, str | bool], ...]
) -> tuple[Result, ...]:
    hints = _hints(dict(settings))
    keywords: dict[str, Any] = {key: value for key, value in settings if key not in _READING}
    keywords |= {key: [keywords[key]] for key in _LAYERS if key in keywords}
    keywords |= {"empty": _read(empty, hints)} if empty else {}
    if keywords.get("method") == ALL:
        return extract_all(_read(file, hints), **keywords).results
    return (extract(_read(file, hints), **keywords),)
