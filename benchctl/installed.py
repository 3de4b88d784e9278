"""What installed packages add, through the entry point ``benchctl.plugins``."""

import logging
import sys
import threading
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from benchctl.errors import InputError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP = "benchctl.plugins"
Kind = Literal["analyser", "controller", "technique"]


@dataclass(frozen=True)
class Addition:
    kind: Kind
    name: str
    thing: Any
    package: str
    limits: Any = None
    """An analyser's."""

    @property
    def record(self) -> dict[str, str]:
        """What a session that uses it says of it."""
        return {"kind": self.kind, "name": self.name, "package": self.package}


class _Plugins:
    def __init__(self) -> None:
        self.added: dict[tuple[Kind, str], Addition] = {}
        self.broken: dict[str, str] = {}
        self.loading = ""
        self._begun, self._lock = False, threading.RLock()

    def load(self) -> "_Plugins":
        from importlib.metadata import entry_points

        with self._lock:
            if not self._begun:
                self._begun = True
                for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
                    self._load(entry)
        return self

    def _load(self, entry: "EntryPoint") -> None:
        before, package = dict(self.added), entry.dist
        self.loading = f"{package.name} {package.version}" if package else entry.value
        try:
            with redirect_stdout(sys.stderr):  # --json must stay one object
                entry.load()
        except (Exception, SystemExit) as error:  # it is somebody else's code
            name, reason = f"'{entry.name}' of {self.loading}", f"{type(error).__name__}: {error}"
            self.added, self.broken[name] = before, reason
            logging.getLogger("benchctl").warning("The plug-in %s is broken: %s", name, reason)
        finally:
            self.loading = ""


_PLUGINS = _Plugins()


def add(kind: Kind, name: str, thing: Any, own: Iterable[str], limits: Any = None) -> None:
    """``own`` has benchctl's names of that kind."""
    earlier = _PLUGINS.added.get((kind, name))
    if earlier or name in own:
        holder = earlier.package if earlier else "benchctl"
        raise InputError(f"{holder} already has the {kind} '{name}'")
    package = _PLUGINS.loading or thing.__module__
    _PLUGINS.added[kind, name] = Addition(kind, name, thing, package, limits)


def find(kind: Kind, name: str) -> Addition | None:
    return _PLUGINS.load().added.get((kind, name))


def every(kind: Kind | None = None) -> list[Addition]:
    return [one for one in _PLUGINS.load().added.values() if kind in (None, one.kind)]


def broken() -> dict[str, str]:
    """Why each plug-in that failed to load did so."""
    return _PLUGINS.load().broken


def perhaps_broken() -> str:
    """To follow the refusal of a name."""
    return "".join(
        f" It may be in the plug-in {name}, which is broken: {reason}."
        for name, reason in broken().items()
    )


def require(manifest: Mapping[str, Any], *kinds: Kind) -> None:
    """Raise if a session needs an addition of one of these kinds that is not there."""
    for needed in manifest.get("plugins", ()):
        if needed["kind"] in kinds and not find(needed["kind"], needed["name"]):
            raise InputError(
                f"this session needs the {needed['kind']} '{needed['name']}', from the plug-in "
                f"package {needed['package']}; install it.{perhaps_broken()}"
            )
