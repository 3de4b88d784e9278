"""One procedure for each family of SCPI analysers. A driver file names its family."""

from benchctl.instruments.family import Family
from benchctl.registry import Registry

FAMILIES: Registry[str, type[Family]] = Registry(__name__)
