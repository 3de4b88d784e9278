"""Proposing what some files are, from their names and their data. The user confirms it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchctl.api.interactive.samples import glance
from benchctl.api.interactive.technique import SLAB, Technique
from benchctl.api.interactive.techniques import techniques
from benchctl.arrays import Complex
from benchctl.errors import InputError
from benchctl.files.measurement import Measurement, same_grid
from benchctl.physics.liquids import liquid
from benchctl.units import LENGTH, show

_NAME = "from its name"
_SWITCH = "sw|switch|gamma"
_REVERSE = "reverse|rev|12|r"
_SIZE = re.compile(r"(?i)(?<![\d.])(\d+(?:[._,p]\d+)?) ?(mm|um|µm|cm|mil)(?![a-z])")
_LEAST_Q = 100
"""A narrower peak is taken for a resonator's. That of a slab is far wider."""
_ROD_SHIFT = 0.01
"""A rod moves a cavity's resonance by less than this share, and a sheet usually by more."""


@dataclass(frozen=True)
class Guess:
    file: str
    role: str
    """Empty if the technique has no use for the file."""
    reason: str = ""


@dataclass(frozen=True)
class Proposal:
    technique: str
    reason: str
    """It follows "because"."""
    guesses: dict[str, list[Guess]]
    """For every technique, since the user may choose another."""
    answers: dict[str, dict[str, str]]
    """By file, what its name says to each thing that a role may ask."""
    joins: bool
    """True if the files seem to belong with those that are open."""


class _File:
    def __init__(self, name: str) -> None:
        self.name, self.stem = name, Path(name).stem
        self.words = " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", self.stem)).lower()
        self.data = glance(Path(name))
        self.ports = self.data.s.shape[1] if self.data else 0
        self.resonance = _resonance(self.data) if self.data else None
        self.delay = _delay(self.data) if self.data else 0.0
        self.liquid = next(filter(_is_liquid, self.words.split()), "")
        sizes = _SIZE.findall(self.stem)
        self.size = "{} {}".format(*sizes[0]).lower() if len(sizes) == 1 else ""
        self.size = re.sub(r"(?<=\d)[_,p](?=\d)", ".", self.size)

    def says(self, words: str) -> bool:
        return bool(words and re.search(rf"\b(?:{words})\b", self.words))


def propose(names: Sequence[str], beside: tuple[str, str] | None = None) -> Proposal:
    """``beside`` is the technique and the file that the user has open."""
    files, known = [*map(_File, sorted(names))], techniques()
    key, reason = _technique_of(files)
    guesses = {name: _guesses(one, files) for name, one in known.items()}
    no_sample = all(one.role != "data" for one in guesses[SLAB])
    joins = False
    if beside and beside[0] == SLAB:
        joins = key == SLAB and no_sample
    elif beside and (joins := _are_more(files, known[beside[0]], _File(beside[1]))):
        key = beside[0]
        guesses[key] = [Guess(one.name, str(known[key].subject)) for one in files]
    if beside and joins:
        reason = f"what you added seems to belong with {Path(beside[1]).name}."
    elif no_sample:
        guesses[SLAB] = [Guess(one.name, "data") for one in files]
    return Proposal(key, reason, guesses, {one.name: _answers(one) for one in files}, joins)


def _technique_of(files: list[_File]) -> tuple[str, str]:
    def named(words: str) -> list[_File]:
        return [one for one in files if one.says(words)]

    thrus, lines = named("x?thru|through"), named("line|trace")
    reflects, loads = named("short|open|reflect"), named("load|match")
    reflections = not any(one.delay for one in files)
    if any(one.liquid for one in files) and (reflections or reflects):
        return "probe", "a name has a liquid in it, and the files seem to be reflections."
    if reflections and named("short") and named("open|air") and not loads:
        return "probe", "the files are reflections, with a short and an open but no load."
    if reflects and (loads or lines):
        several = sum(_length(one) > 0 for one in lines) > 1
        method = ("multiline-trl" if several else "trl") if lines else "solt" if thrus else "sol"
        return f"calibrate {method}", "the names are those of calibration standards."
    if peaks := [one.resonance for one in files if one.resonance]:
        if len(files) == 1:
            return "resonance", f"it has a sharp resonance at {show(peaks[0], 'Hz')}."
        if 2 * len(peaks) >= len(files):
            rod = named("rod|cavity") or 0 < max(peaks) / min(peaks) - 1 < _ROD_SHIFT
            sheet = named("split|sheet") or not rod
            return "split_cylinder" if sheet else "cavity", "the files have sharp resonances."
    if len(files) == 4 and len(named("empty|air")) == 2:
        return "airlines", "two of four files are named as empty."
    if len(files) > 1 and all(one in thrus + lines and _length(one) >= 0 for one in files):
        return "lines", "each name has a line and a length in it."
    if thrus or named("fdf|fixture") or any(one.ports == 4 for one in files):
        return "deembed", "a name speaks of a thru or a fixture, or a file has four ports."
    return SLAB, "nothing in the names or the data points to another technique."


def _are_more(files: list[_File], technique: Technique, other: _File) -> bool:
    def alike(one: _File) -> bool:
        if not (one.data and other.data) or one.ports != other.ports:
            return False
        resonant = bool(one.resonance and other.resonance)
        return resonant or same_grid(one.data.frequency, other.data.frequency)

    others = (role for role in technique.roles if role.key != technique.subject)
    standard = "|".join(role.words for role in others if role.words)
    return bool(technique.subject) and all(alike(one) and not one.says(standard) for one in files)


class _Casting:
    """Gives each file one role, and a role for one file to the first that is offered."""

    def __init__(self, technique: Technique, files: list[_File]) -> None:
        self.roles = {role.key: role for role in technique.roles}
        self.left, self.given = list(files), dict[str, Guess]()

    def free(self, key: str) -> bool:
        taken = any(one.role == key for one in self.given.values())
        return key in self.roles and (self.roles[key].many or not taken)

    def give(self, key: str, files: Sequence[_File], reason: str = _NAME) -> None:
        for file in list(files):
            if file in self.left and self.free(key):
                self.left.remove(file)
                self.given[file.name] = Guess(file.name, key, reason)

    def where(self, test: Callable[[_File], object]) -> list[_File]:
        """Those that are left, the shortest first."""
        return sorted(filter(test, self.left), key=lambda one: one.delay)

    def named(self, words: str) -> list[_File]:
        """Those that are left; first those whose names start with the words."""
        found = [one for one in self.left if one.says(words)]
        return sorted(found, key=lambda one: not re.match(words, one.words))


def _guesses(technique: Technique, files: list[_File]) -> list[Guess]:
    cast = _Casting(technique, files)
    unused = _standards(cast) if technique.key.startswith("calibrate") else []
    for role in technique.roles:
        cast.give(role.key, sorted(cast.named(role.words), key=lambda one: one.delay))
    if "liquids" in cast.roles:
        # If every file names a liquid, some of them are what was to be measured.
        liquids = sorted(cast.where(lambda one: one.liquid), key=lambda one: one.liquid != "water")
        needed = max(3 - len(cast.given), 1)
        cast.give("liquids", liquids if len(liquids) < len(cast.left) else liquids[:needed])
    if len(files) > 1 and technique.subject == "loaded":
        peaks = sorted(cast.where(lambda one: one.resonance), key=lambda one: -(one.resonance or 0))
        cast.give("empty", peaks, "its resonance is the highest")
    if len(files) > 1 and technique.key == "deembed" and cast.free("left") and cast.free("right"):
        cast.give("thru", cast.where(lambda one: one.delay), "its delay is the shortest")
    if technique.subject is None:
        for role in technique.roles:
            cast.give(role.key, cast.where(lambda _: True), "" if role.many else "by its delay")
    cast.give(technique.subject or "", cast.left, "")
    left_out = {one.name: Guess(one.name, "", "not the thru's switch terms") for one in unused}
    return [(cast.given | left_out).get(one.name, Guess(one.name, "")) for one in files]


def _standards(cast: _Casting) -> list[_File]:
    """What a calibration's words alone would get wrong. It returns the files of no use."""
    switches = cast.named(_SWITCH)
    reverse = [one for one in switches if one.ports == 1 and one.says(_REVERSE)]
    cast.give("switch_terms 2", reverse)
    cast.give("switch_terms", sorted(switches, key=lambda one: not one.says("thru")))
    unused = [one for one in switches if one in cast.left]
    cast.left = [one for one in cast.left if one not in unused]
    for key, role in cast.roles.items():
        if f"kit {key}" in cast.roles:
            defined = [one for one in cast.named(role.words) if one.says("kit|def|ideal|f+|m+")]
            cast.give(f"kit {key}", defined)
    lines = cast.named("line")
    cast.give("thru", [*cast.named("thru|through"), *(one for one in lines if not _length(one))])
    if any(_length(one) > 0 for one in lines):
        cast.give("devices", [one for one in lines if _length(one) < 0], "")
    for key, role in cast.roles.items():
        if key.endswith(" 2"):  # in the order of their names, as with open_A and open_B
            its = cast.named(role.words)
            cast.give(key[:-2], its)
            cast.give(key, its)
    return unused


def _answers(file: _File) -> dict[str, str]:
    stated = file.data and file.data.header.thickness
    return {
        "liquid": file.liquid,
        "reflect": "open" if file.says("open") else "short",
        "thickness": LENGTH.write(stated) if stated else file.size,
        "length": file.size or (f"{_length(file):g} mm" if _length(file) > 0 else ""),
    }


def _length(file: _File) -> float:
    """The number that a name gives as a length, or -1. A bare one has two or three digits."""
    found = file.size.split()[:1] or re.findall(r"(?i)(?<![\da-z])[1-9]\d\d?(?![\da-z])", file.stem)
    return float(found[0]) if len(found) == 1 else -1


def _is_liquid(word: str) -> bool:
    try:
        liquid(word)
    except InputError:
        return False
    return True


def _transmission(data: Measurement) -> Complex | None:
    s = data.s[:, 1, 0] if data.s.shape[1] > 1 else None
    return s if s is not None and np.abs(s).any() else None


def _delay(data: Measurement) -> float:
    """From port 1 to the port that it transmits to most; zero if there is none."""
    if _transmission(data) is None or len(data.frequency) < 2:
        return 0.0
    paths = data.s[:, 1:, 0]
    through = paths[:, np.abs(paths[0]).argmax()]
    turns = np.angle(through[1:] * through[:-1].conj()) / (2 * np.pi)
    return float(np.median(-turns / np.diff(data.frequency)))


def _resonance(data: Measurement) -> float | None:
    """The frequency of the highest peak in transmission, or dip in reflection, if it is sharp."""
    trace = _transmission(data)
    power = np.abs(data.s[:, 0, 0] if trace is None else trace) ** 2
    if trace is None and np.median(power) > 0.25:
        power = np.abs(np.median(power) - power)
    peak, low = int(power.argmax()), np.flatnonzero(power < power.max() / 2)
    below, above = low[low < peak], low[low > peak]
    if not (len(below) and len(above)) or above[0] - below[-1] < 4:  # or it is noise
        return None
    width = data.frequency[above[0]] - data.frequency[below[-1]]
    sharp = data.frequency[peak] > _LEAST_Q * width and power.max() > 2 * np.median(power)
    return float(data.frequency[peak]) if sharp else None
