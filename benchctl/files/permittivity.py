"""Tables of permittivity and permeability against frequency, as other programs write them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.errors import InputError, NoDataError
from benchctl.files.cells import Block, blocks_in
from benchctl.files.headings import Part, names_above, understand
from benchctl.files.hints import Hints
from benchctl.files.reading import texts_of
from benchctl.files.rows import lines_of
from benchctl.files.tables import hertz
from benchctl.files.traces import chosen
from benchctl.physics.constants import EPS0

_PRIMES = str.maketrans({"′": "'", "’": "'", "`": "'", "´": "'", "″": "''", '"': "''", "”": "''"})
_LETTERS = str.maketrans(
    {"ε": "eps ", "ϵ": "eps ", "µ": "mu ", "μ": "mu ", "δ": " d", "σ": "sigma"}
)
_NOT_A_VALUE = re.compile(r"^u[_(](?!r\b|re|im)|\b(unc\w*|std\w*|err(or)?|sd|abs|mag\w*|phase)\b|±")
_LOSS = re.compile(r"\b(tan|tg) ?(d\w*)?\b|\bdf\b|loss ?tan\w*|dissipation")
_MU = re.compile(r"\b(mue?|u) ?r?\b|permeab|magnetic|\btan ?(d|delta)? ?m\b")
_EPS = re.compile(r"\b(eps(ilon)?|e) ?r?\b|permitt|dielectric|\bdk\b|loss factor")
_CONDUCTIVITY = re.compile(r"\bsigma\b|conductivity")
_IMAGINARY = re.compile(r"''|\bim(ag\w*)?\b|loss|\bpp\b|\b(eps|e|mu) ?2\b")
_ADVICE = "name them, as in --columns freq_GHz,eps_real,tan_delta, with - for one to skip"


@dataclass(frozen=True, eq=False)
class PermittivityTable:
    source: str
    frequency: Real
    eps: Complex
    """ε′ - jε″, whichever sign the table gives to loss."""
    mu: Complex | None


def read_table(path: Path, hints: Hints) -> PermittivityTable:
    """Rows with no value, or at no frequency above zero, are left out."""
    tables, refusals = [], []
    for source, text in texts_of(path).items():
        for block in blocks_in(lines_of(text, source), source, hints.decimal):
            try:
                tables.append((block.where, _table(block, str(path), hints)))
            except NoDataError as refusal:
                refusals.append(refusal)
    if not tables:
        raise refusals[-1] if refusals else InputError(f"{path} holds no rows of numbers")
    problem = f"{path} holds {len(tables)} tables of permittivity"
    return chosen(tables, lambda table: table[0], problem, hints)[1]


def quantity(name: str) -> str | None:
    """``eps_real``, ``eps_imag`` or ``eps_loss`` (tan δ); those of ``mu``; ``conductivity``."""
    name = name[:200].lower().strip()
    text = re.sub(r"(?<=[a-z])(?=real|imag|[12]\b)|_", " ", name.translate(_LETTERS))
    text = text.translate(_PRIMES).replace("\\", " ")
    if _NOT_A_VALUE.search(name) or _NOT_A_VALUE.search(text) or understand(name).place:
        return None
    of = "mu" if _MU.search(text) else "eps"
    if _LOSS.search(text):
        return f"{of}_loss"
    if _CONDUCTIVITY.search(text):
        return "conductivity" if not re.search(r"\b(ms|mu s|us)\b|cm\b", text) else None
    if of == "eps" and not _EPS.search(re.sub(r" [12]\b", "", text)):
        return None
    return f"{of}_imag" if _IMAGINARY.search(text) else f"{of}_real"


def _table(block: Block, source: str, hints: Hints) -> PermittivityTable:
    names = _names(block, hints)
    grid = next((k for k in names if understand(names[k]).part is Part.FREQUENCY), None)
    columns: dict[str, list[int]] = {}
    for k, name in names.items():
        if k != grid and (key := quantity(name)):
            columns.setdefault(key, []).append(k)
    if grid is None or "eps_real" not in columns:
        missing = "frequency" if "eps_real" in columns else "permittivity"
        raise NoDataError(f"{block.where}: no column is named as a {missing}; {_ADVICE}")
    block.require_first_row()
    if alike := next((ks for ks in columns.values() if len(ks) > 1), None):
        both = " and ".join(f"'{names[k][:30]}'" for k in alike[:2])
        raise InputError(f"{block.where}: {both} name the same quantity; {_ADVICE}")
    frequency = hertz(block, grid, understand(names[grid]), hints)
    values = {key: block.column(k, gaps=True) for key, (k,) in columns.items()}
    with np.errstate(all="ignore"):
        if "conductivity" in values and not values.keys() & {"eps_imag", "eps_loss"}:
            values["eps_imag"] = values["conductivity"] / (2 * np.pi * frequency * EPS0)
        primed = {key for key, (k,) in columns.items() if "''" in names[k].translate(_PRIMES)}
        eps, mu = (_complex(values, of, primed, block.where) for of in ("eps", "mu"))
    assert eps is not None
    if not (finite := np.isfinite(frequency)).all():
        line = block.lines[np.argmin(finite)]
        raise InputError(f"{block.source}:{line}: the frequency is not a number")
    keep = np.flatnonzero((frequency > 0) & np.isfinite(eps) & np.isfinite(1 if mu is None else mu))
    if not len(keep):
        raise InputError(f"{block.where}: no row holds a permittivity")
    keep = keep[np.argsort(frequency[keep])]
    if len(repeated := np.flatnonzero(np.diff(frequency[keep]) == 0)) > len(keep) // 10:
        line = block.lines[keep[repeated[0] + 1]]
        raise InputError(f"{block.source}:{line}: frequencies repeat, so it holds several sweeps")
    keep = np.delete(keep, repeated)
    mu = None if mu is None or (mu[keep] == 1).all() else mu[keep]
    return PermittivityTable(source, frequency[keep], eps[keep], mu)


def _names(block: Block, hints: Hints) -> dict[int, str]:
    if not hints.columns:
        return names_above(block, lambda name: quantity(name) is not None)
    if len(hints.columns) != len(block.numeric):
        count = len(block.numeric)
        raise NoDataError(f"{block.where}: --columns does not name these {count} columns")
    return dict(zip(block.numeric, hints.columns, strict=True))


def _complex(values: dict[str, Real], of: str, primed: set[str], where: str) -> Complex | None:
    """Programs differ on the sign of an imaginary part, but ε″ and tan δ are positive for loss."""
    if (real := values.get(f"{of}_real")) is None:
        return None
    if np.iscomplexobj(real):
        values = values | {f"{of}_imag": real.imag}
    loss, tangent = values.get(f"{of}_imag"), values.get(f"{of}_loss")
    if loss is None and tangent is None:
        if of == "eps":
            raise InputError(f"{where}: no column gives the loss, as ε″, tan δ or σ; {_ADVICE}")
        return real.astype(complex)
    if tangent is not None:
        from_tangent = real.real * tangent.real
        loss = from_tangent if loss is None else np.copysign(loss.real, from_tangent)
    elif loss is not None and f"{of}_imag" not in primed and np.nanmedian(loss.real) < 0:
        loss = -loss
    assert loss is not None
    whole: Complex = real.real - 1j * loss.real
    return whole
