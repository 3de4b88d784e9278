"""Which ``Analyser`` serves a driver, and what a driver cannot do."""

from collections.abc import Iterator

from benchctl import installed
from benchctl.errors import InputError
from benchctl.instruments import segments
from benchctl.instruments.analyser import Analyser
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.folder import Folder
from benchctl.instruments.scpi_analyser import ScpiAnalyser
from benchctl.spec.base import MistakeError
from benchctl.spec.driver import FOLDER, Driver
from benchctl.spec.sweep import Sweep
from benchctl.text import suggest


def analyser_for(driver: Driver) -> type[Analyser]:
    if driver.family == FOLDER:
        return Folder
    if driver.family in FAMILIES:
        needs = FAMILIES[driver.family].needs
        if key := next((key for key in driver.values or () if key not in needs), None):
            raise InputError(
                f"the driver file's 'values' cannot set '{key}'. {suggest(key, needs)}"
            )
        return ScpiAnalyser
    if added := installed.find("analyser", driver.family):
        kind: type[Analyser] = added.thing
        return kind
    raise InputError(f"driver family '{driver.family}'. {suggest(driver.family, FAMILIES)}")


def beyond_the_driver(sweep: Sweep, driver: Driver) -> Iterator[MistakeError]:
    if analyser_for(driver) is not ScpiAnalyser:
        return
    needs = {"segmented": ("segments", segments.COMMANDS), "log": ("spacing", ("sweep_type",))}
    key, commands = needs.get(sweep.kind, ("", ()))
    if lacking := [one for one in commands if one not in driver.commands]:
        yield MistakeError(("sweep", key), f"the driver file has no command '{lacking[0]}'")
