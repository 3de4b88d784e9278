"""One procedure for each family of analysers. A driver file names its family."""

from benchctl.instruments.analyser import Analyser
from benchctl.registry import Registry

FAMILIES: Registry[str, type[Analyser]] = Registry(__name__)
