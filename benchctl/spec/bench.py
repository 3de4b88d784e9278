"""A bench: what to measure with."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, field_validator

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.spec.base import Band, Duration, MistakeError, Name, Power, Spec
from benchctl.spec.document import Document, Overrides
from benchctl.spec.driver import FOLDER, Driver, from_plugin, read_driver
from benchctl.spec.heads import Heads
from benchctl.spec.temperature import TemperatureControl
from benchctl.units import show_band

_Port = Annotated[int, Field(ge=1, le=9)]
_FOLDER_TIMEOUT = 600.0
"""Seconds for an operator to save a sweep."""
_ONE_CHANNEL = re.compile(r":?(SENS|CALC|SOUR)[A-Z]*\d*:", re.IGNORECASE)


class Bench(Spec):
    name: Name = Field("unnamed", description="For reports.")
    description: str = Field("", description="One line, for lists.")
    model: str = Field(
        description="A shipped driver, 'folder', a plug-in's name, or the path of a driver file."
    )
    identity: str = Field("", description="Text that *IDN? must hold: a variant or serial number.")
    address: str | None = Field(
        None, description="The VISA resource, or the folder. A dry run never opens it."
    )
    backend: str = Field("@py", description="The VISA library: '@py', '@ivi' or a path.")
    timeout: Duration = Field(
        10.0, gt=0, description="For one reply, or with a folder for one file: 10 s, or 10 min."
    )
    retries: int = Field(2, ge=0, le=20, description="Further attempts after a fault.")
    band: Band | None = Field(None, description="If it is narrower than the driver's.")
    ports: tuple[_Port, _Port] = Field(
        (1, 2), description="The analyser's ports to use as 1 and 2."
    )
    more_ports: tuple[_Port, _Port] | None = Field(
        None,
        description="Ports 3 and 4 of a four-port capture; by default the lowest two free ones.",
    )
    channel: int = Field(1, ge=1, le=500, description="The analyser's channel. It must exist.")
    power_ceiling: Power | None = Field(None, description="The source is never set above this.")
    switch_terms: bool | None = Field(
        None, description="False: do without them. True: with a folder, prompt for them."
    )
    heads: Heads | None = Field(None, description="Millimetre-wave heads, if there are any.")
    temperature: TemperatureControl | None = Field(None, description="A controller, for a series.")

    @field_validator("ports", "more_ports", mode="before")
    @classmethod
    def _pair(cls, ports: Any) -> Any:
        if ports is None:
            return None
        ports = ports.replace(",", " ").split() if isinstance(ports, str) else ports
        if not isinstance(ports, list | tuple) or len(ports) != 2 or ports[0] == ports[1]:
            raise ValueError("give two different ports, such as [1, 2]")
        return ports

    @property
    def four_ports(self) -> tuple[int, ...]:
        free = [port for port in range(1, 5) if port not in self.ports]
        return (*self.ports, *(self.more_ports or free[:2]))

    def covers(self, driver: Driver) -> tuple[float, float]:
        """The lowest and highest frequency at the test ports."""
        limits = driver.limits
        own = (limits.lowest_frequency, limits.highest_frequency)
        low, high = self.heads.band if self.heads else own
        return (max(low, self.band[0]), min(high, self.band[1])) if self.band else (low, high)


def read_bench(
    name: str | Path, overrides: Overrides = (), beside: Path = Path()
) -> tuple[Bench, Driver]:
    """A bench file or shipped name, and the driver that it names."""
    path = shipped.locate("bench", name, beside)
    document = Document.read(path)
    document.data.setdefault("name", path.stem)
    document.override(overrides)
    return bench_of(document)


def bench_of(document: Document, driver: Driver | None = None) -> tuple[Bench, Driver]:
    """The bench in ``document``, checked against ``driver`` or else the one that it names."""
    bench = document.validate(Bench)
    if driver is None:
        try:
            from_plugin("driver", bench.model, document.folder)
        except InputError as error:
            raise InputError(document.blame(("model",), str(error))) from error
        driver = read_driver(bench.model, document.folder)
    document.refuse(_beyond_the_model(bench, driver))
    return (_of_a_folder(bench, document) if driver.family == FOLDER else bench), driver


def _of_a_folder(bench: Bench, document: Document) -> Bench:
    """With the whole path, so that a session can be resumed from anywhere."""
    changes: dict[str, Any] = (
        {} if "timeout" in bench.model_fields_set else {"timeout": _FOLDER_TIMEOUT}
    )
    if bench.address:
        typed = document.places.get(("address",), "").startswith("--set")
        beside = Path() if typed else document.folder
        changes["address"] = str((beside / os.path.expanduser(bench.address)).absolute())  # noqa: PTH111 - Path's raises
    return bench.model_copy(update=changes)


def _beyond_the_model(bench: Bench, driver: Driver) -> Iterator[MistakeError]:
    limits, heads = driver.limits, bench.heads
    if max(bench.ports) > limits.ports:
        yield MistakeError(("ports",), f"the {driver.model} has at most {limits.ports} ports")
    if bench.more_ports and (
        len(set(bench.four_ports)) < 4 or max(bench.more_ports) > limits.ports
    ):
        yield MistakeError(
            ("more_ports",), f"must be two other ports of the {driver.model}'s {limits.ports}"
        )
    fixed = [key for key, command in driver.commands.items() if _ONE_CHANNEL.match(command)]
    if bench.channel != 1 and fixed:
        yield MistakeError(
            ("channel",),
            f"the driver file fixes the channel of '{fixed[0]}'; write {{channel}} in its commands",
        )
    if heads is None:
        return
    if not limits.heads:
        yield MistakeError(("heads",), f"the {driver.model} driver does not support heads")
    low = max(heads.drive[0], limits.lowest_frequency)
    high = min(heads.drive[1], limits.highest_frequency)
    for source, ends in heads.plan.items():
        if ends[0] < low or ends[1] > high:
            yield MistakeError(
                ("heads", f"{source.lower()}_multiplier"),
                f"the {source} would sweep {show_band(*ends)}, but the analyser and controller "
                f"supply {show_band(low, high)}",
            )
