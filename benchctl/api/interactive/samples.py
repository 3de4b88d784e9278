"""A sample's file that is worked on again and again: it is read once, and each result is kept."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from threading import Lock
from typing import Any

from cachetools import LRUCache, cached

from benchctl.api.arguments import fixture_from
from benchctl.api.interactive.technique import READING, Part, Settings
from benchctl.api.interactive.techniques import technique_named
from benchctl.api.slab import NAMED_BACKINGS, extract, extract_all, slab_input
from benchctl.calibration.fixture import standard_guides
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.measurement import Measurement, names_of
from benchctl.files.reading import load
from benchctl.results.result import Outcome, Result
from benchctl.spec.fixture import presets
from benchctl.techniques.slab.joint.analysis import measure_together
from benchctl.techniques.slab.methods import ALL
from benchctl.techniques.slab.short_sample import NeedsAnotherError
from benchctl.units import FREQUENCY, LENGTH, show_band

_LAYERS = ("front", "back")
_QUASI_OPTICAL = 75e9
"""Above this, a waveguide often only feeds an antenna."""
_POINTS_KEPT = 500_000
"""Of files, and again of results: hundreds of usual sweeps, or a few very long ones."""


@dataclass(frozen=True)
class Contents:
    """What a file says about itself."""

    band: str
    summary: str
    stated: dict[str, str]
    """The geometry in its header, as keywords of ``extract``."""
    fixtures: list[str]
    """The standard waveguides in which its band is a usual one, and free space."""


@dataclass(frozen=True)
class _Version:
    """A file as it is now. One that is saved again is another."""

    path: Path
    identity: tuple[Path, int, int]

    @classmethod
    def of(cls, path: Path) -> "_Version":
        status = path.stat()
        return cls(path, (path.resolve(), status.st_mtime_ns, status.st_size))


@dataclass(frozen=True)
class _Request:
    """All that a sample's result depends on."""

    file: _Version
    others: tuple[tuple[str, _Version], ...]
    settings: str
    """As JSON."""

    @classmethod
    def of(cls, file: Path, settings: Settings) -> "_Request":
        others = ((key, _Version.of(Path(name))) for key, name in other_files(settings).items())
        return cls(_Version.of(file), tuple(others), json.dumps(settings, sort_keys=True))

    def arguments(self) -> tuple[Measurement, dict[str, Any]]:
        """The data and the keywords, for ``extract``."""
        hints = _hints(settings := json.loads(self.settings))
        keywords: dict[str, Any] = {key: one for key, one in settings.items() if key not in READING}
        keywords |= {key: [keywords[key]] for key in _LAYERS if key in keywords}
        keywords |= {key: _read(file, hints) for key, file in self.others}
        return _read(self.file, hints), keywords


def other_files(settings: Settings) -> dict[str, str]:
    """The settings that name a file."""
    named = {key: str(settings[key]) for key in ("empty", "backing", "floor") if key in settings}
    return {
        key: name for key, name in named.items() if key != "backing" or name not in NAMED_BACKINGS
    }


def contents(file: Path, settings: Settings) -> Contents:
    data = _read(_Version.of(file), _hints(settings))
    low, high, sizes = data.frequency[0], data.frequency[-1], asdict(data.header)
    cutoff = sizes.pop("cutoff")
    stated = {key: LENGTH.write(size) for key, size in sizes.items() if size is not None}
    if cutoff is not None:
        stated["fixture"] = f"cutoff:{FREQUENCY.write(cutoff)}" if cutoff else "coax"
    guides = [name for name in standard_guides(low, high) if name.startswith("WR")]
    if high > _QUASI_OPTICAL:
        guides.append("free-space")
    summary = f"{len(data.frequency):,} points, {names_of(data.measured)}"
    return Contents(show_band(low, high), summary, stated, guides)


def glance(file: Path) -> Measurement | None:
    """Whatever traces it holds; None if it cannot be read without being told how."""
    try:
        return _read(_Version.of(file), Hints(any_trace=True, magnitudes=True))
    except InputError:
        return None


def outcome_of(key: str, parts: Sequence[Part], settings: Settings) -> Outcome:
    """What the technique ``key`` makes of these files."""
    versions = tuple(_Version.of(Path(part.file)) for part in parts)
    return _analysed(key, tuple(parts), versions, json.dumps(settings, sort_keys=True))


def fixture_shapes() -> dict[str, str]:
    """Each fixture that can be named, and its shape."""
    return {name: str(fixture_from(name).section.shape) for name in presets()}


def results_of(file: Path, settings: Settings, grouped: bool = False) -> tuple[Result, ...]:
    """What ``benchctl extract`` gives: one result, or one for each method.

    If it is ``grouped`` with others, it need not give a result by itself.
    """
    try:
        return _extracted(_Request.of(file, settings))
    except NeedsAnotherError:
        if not grouped:
            raise
        return ()


def joint_result(material: str, specimens: Sequence[tuple[Path, Settings]]) -> Result:
    return _fitted_together(material, tuple(_Request.of(*one) for one in specimens))


def lengths_in(result: Result) -> dict[str, str]:
    """The holder's length and the sample's position, as the analysis has them."""
    found = {"holder": result.detail("holder_m"), "offset": result.detail("position_m")}
    return {key: f"{max(size, 0) * 1e3:.3f} mm" for key, size in found.items() if size is not None}


def _hints(settings: Settings) -> Hints:
    return replace(Hints.of(settings), magnitudes=bool(settings.get("shielding")))


def _points(results: tuple[Result, ...]) -> int:
    """A resonator's result has one point, but its charts have all of its traces'."""
    return sum(max(len(result.frequency), 500) for result in results)


@cached(LRUCache(_POINTS_KEPT, lambda data: len(data.frequency)), lock=Lock())
def _read(file: _Version, hints: Hints) -> Measurement:
    return load(file.path, hints)


@cached(LRUCache(_POINTS_KEPT, lambda outcome: _points(outcome.results)), lock=Lock())
def _analysed(key: str, parts: tuple[Part, ...], _: tuple[_Version, ...], settings: str) -> Outcome:
    return technique_named(key).outcome(parts, json.loads(settings))


@cached(LRUCache(_POINTS_KEPT, _points), lock=Lock())
def _extracted(request: _Request) -> tuple[Result, ...]:
    data, keywords = request.arguments()
    if keywords.get("method") == ALL:
        return extract_all(data, **keywords).results
    return (extract(data, **keywords),)


@cached(LRUCache(_POINTS_KEPT, lambda result: len(result.frequency)), lock=Lock())
def _fitted_together(material: str, requests: tuple[_Request, ...]) -> Result:
    inputs = [
        slab_input(data, keywords.pop("fixture", None), keywords.pop("thickness", None), keywords)
        for data, keywords in map(_Request.arguments, requests)
    ]
    return measure_together(material, inputs)
