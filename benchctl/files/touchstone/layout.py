"""A Touchstone file's option line and keywords, set apart from its rows of numbers."""

import re
from dataclasses import dataclass, field

from benchctl.errors import InputError
from benchctl.files.cells import separator_of
from benchctl.files.numerals import Rows, is_number
from benchctl.files.rows import MOST_PORTS, other_sweep, require_at_most
from benchctl.physics.mixed_mode import Mode
from benchctl.units import FREQUENCY

_OTHER_SWEEPS = {"dbm": "power", "s": "time", "ms": "time", "sec": "time", "ns": "time"}
_KINDS, _FORMS = ("s", "y", "z", "g", "h"), ("ri", "ma", "db")
_NUMERIC = frozenset("0123456789+-.")
_LINES_SEARCHED = 5000
_CHOICES = {"two-port data order": ("12_21", "21_12"), "matrix format": ("full", "lower", "upper")}


@dataclass
class Layout:
    source: str
    unit: str = ""
    kind: str = "s"
    form: str = ""
    references: list[float] = field(default_factory=list)
    keywords: dict[str, str] = field(default_factory=dict)
    """Those of version 2, in lower case."""
    rows: Rows = field(default_factory=Rows)

    def count(self, keyword: str) -> int | None:
        if keyword not in self.keywords:
            return None
        if not re.fullmatch("0{0,9}[1-9][0-9]{0,17}", self.keywords[keyword]):
            raise InputError(f"{self.source}: [{keyword.title()}] must be a whole number above 0")
        return int(self.keywords[keyword])

    def modes(self, ports: int) -> list[Mode]:
        """What ``[Mixed-Mode Order]`` says each row is: ``D1,2 C1,2 S3``."""
        listed = re.findall(
            r"([dcs])(\d{1,3})(?:,(\d{1,3}))?", self.keywords.get("mixed-mode order", "")
        )
        modes = [Mode(kind, tuple(int(n) - 1 for n in ends if n)) for kind, *ends in listed]
        ports_of = {k: sorted(sorted(m.ports) for m in modes if m.kind == k) for k in "dcs"}
        sizes = all(len(mode.ports) == (1 if mode.kind == "s" else 2) for mode in modes)
        every = sorted(port for ends in ports_of["d"] + ports_of["s"] for port in ends)
        if "mixed-mode order" in self.keywords and not (
            sizes and ports_of["d"] == ports_of["c"] and every == list(range(ports))
        ):
            raise InputError(
                f"{self.source}: [Mixed-Mode Order] must name each of the {ports} ports: "
                "alone, or in a pair that has both a D and a C"
            )
        return modes


def _bare(line: str) -> str:
    """Without its comment, and without what a spreadsheet adds at each end."""
    line = line.partition("!")[0].strip().rstrip(",; \t")
    if '"' not in line:
        return line
    whole = line[:2] in ('"#', '"[') or (line[:1] == line[-1:] == '"' and line.count('"') == 2)
    return line.strip('"') if whole or line == '"' else line


def words_of(line: str) -> list[str]:
    return re.findall(r"[^\s\",;#]++(?:(?<=\d),\d++)?", line.lower())


def _is_option_line(line: str, named: bool) -> bool:
    """Tables have comments that start with ``#`` too. ``named`` is true for ``.s2p`` and so on."""
    words = words_of(line)
    known = [
        word in (*_KINDS, *_FORMS, "r", *_OTHER_SWEEPS, *FREQUENCY.scales) or is_number(word)
        for word in words[:100]
    ]
    if words and is_number(words[0]):
        return False
    sure = bool({"s", "ri", "ma", "r"} & set(words))
    if named:
        return all(known) or (known[0] and sure)
    return sure and (all(known) or (len(known) > 3 and all(known[:3])))


def is_touchstone(lines: list[str], source: str) -> bool:
    named = re.search(r"(?i)\.(s\d+p|ts)$", source) is not None
    for line in map(_bare, lines[:_LINES_SEARCHED]):
        if line.lower().startswith("[version]"):
            return True
        if line.startswith("#") and _is_option_line(line, named):
            return True
    return False


def layout_of(lines: list[str], source: str) -> Layout:
    layout = Layout(source)
    rows = layout.rows
    section, has_options = "", False
    for number, line in enumerate(map(_bare, lines), 1):
        if not line:
            continue
        if line[0] == "[":
            section = _keyword(layout, line, section, number)
        elif section in ("begin information", "noise data", "end"):
            continue
        elif line[0] == "#":
            # Only the first option line counts, and a bare '#' may be no more than a rule.
            if not has_options and words_of(line) and _is_option_line(line, named=True):
                note_options(layout, words_of(line), f"{source}:{number}")
                has_options = True
        elif section == "reference" and len(layout.references) < _ports(layout):
            layout.references += _ohms(words_of(line), f"{source}:{number}")
        elif section == "mixed-mode order" and line[0] in "dDcCsS":
            layout.keywords[section] += f" {line.lower()}"
        elif rows.texts or (line[0] in _NUMERIC and has_options) or separator_of(line):
            rows.texts.append(line)
            rows.lines.append(number)
        elif number > _LINES_SEARCHED:  # until then, it may be a title
            raise InputError(f"{source}:{number}: '{line[:40]}' is not a row of numbers")
    return layout


def _ports(layout: Layout) -> int:
    ports = layout.count("number of ports") or 0
    require_at_most(ports, MOST_PORTS, "ports", layout.source)
    return ports


def _keyword(layout: Layout, line: str, section: str, number: int) -> str:
    """Notes one keyword, and returns the section that follows it."""
    name, _, rest = line[1:].lower().partition("]")
    name, where = " ".join(name.replace("_", " ").split()), f"{layout.source}:{number}"
    if section == "end" or (section == "begin information" and name != "end information"):
        return section
    value = layout.keywords[name] = rest.strip(' \t",;')
    if name == "reference":
        layout.references = _ohms(words_of(value), where)
    if name in _CHOICES and value not in _CHOICES[name]:
        raise InputError(f"{where}: [{name.title()}] must be {' or '.join(_CHOICES[name])}")
    return name


def note_options(layout: Layout, words: list[str], where: str) -> None:
    if words[0] in _OTHER_SWEEPS and (words[0] != "s" or words.count("s") > 1):
        raise other_sweep(where, _OTHER_SWEEPS[words[0]])
    ohms = []
    for word in words:
        if word in FREQUENCY.scales:
            layout.unit = word
        elif word in _KINDS:
            layout.kind = word
        elif word in _FORMS:
            layout.form = word
        elif is_number(word.removeprefix("r")):
            ohms.append(word.removeprefix("r"))
        elif word not in ("r", "ohm", "ohms"):
            raise InputError(f"{where}: '{word[:40]}' has no meaning in an option line")
    layout.references = layout.references or _ohms(ohms, where)


def _ohms(words: list[str], where: str) -> list[float]:
    """Field solvers write 0 for data that are referred to the port's own impedance."""
    ohms = []
    for word in words:
        try:
            value = complex(word.replace(",", "."))
        except ValueError:
            value = -1
        if value.imag or not 0 <= value.real < 1e9:
            raise InputError(f"{where}: '{word[:40]}' is not a reference resistance")
        ohms.append(value.real or 50.0)
    return ohms
