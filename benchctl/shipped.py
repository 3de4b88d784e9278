"""The sequences, benches, drivers and tables that come with the package."""

from pathlib import Path

from benchctl.errors import InputError
from benchctl.text import suggest

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout keeps them beside it.
ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
_FOLDERS = {
    "sequence": "sequences",
    "bench": "config/benches",
    "driver": "drivers",
    "controller": "drivers/temperature",
}


def folders() -> list[Path]:
    return [ROOT / name for name in ("config", "drivers", "sequences")]


def names(kind: str) -> list[str]:
    """The shipped files of one kind: ``sequence``, ``bench``, ``driver`` or ``controller``."""
    return sorted(path.stem for path in (ROOT / _FOLDERS[kind]).glob("*.yaml"))


def locate(kind: str, name: str | Path, beside: Path = Path()) -> Path:
    """The file that ``name`` means: a path from ``beside``, or else a shipped file."""
    if (beside / name).is_file():
        return beside / name
    stem = str(name).lower().removesuffix(".yaml")
    if stem in names(kind):
        return ROOT / _FOLDERS[kind] / f"{stem}.yaml"
    raise InputError(
        f"there is no file '{name}', and no shipped {kind} of that name. "
        f"{suggest(stem, names(kind))}"
    )
