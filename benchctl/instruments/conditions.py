"""What else on the analyser bears on the data, read before each sweep and recorded with it."""

from collections.abc import Iterator, Mapping

from benchctl.instruments.correction import Correction
from benchctl.instruments.scpi import Scpi, same
from benchctl.spec.bench import Bench

_OFF = ("0", "FUND", "50,0")
"""The last is a reference impedance that changes nothing."""


def switches(bench: Bench, fixturing: tuple[str, ...]) -> dict[str, str]:
    """The finding that each query can give, by its key. ``fixturing`` has the family's for that."""
    codes = {"port_extensions": "port-extensions"} | dict.fromkeys(fixturing, "fixturing")
    # With heads, the receivers are never tuned to the source, so an offset means nothing.
    return codes if bench.heads else codes | {"frequency_offset": "frequency-offset"}


def switched_on(scpi: Scpi, key: str, ports: tuple[int, ...]) -> bool:
    asked = ports if scpi.knows(key) and "{port}" in scpi.command(key) else ports[:1]
    replies = (scpi.ask(key, port=port) for port in asked)
    return any(reply and not any(same(reply, off) for off in _OFF) for reply in replies)


def doubts_about(
    corrections: Mapping[str, Correction], sweep_changed: bool, ports: int
) -> Iterator[str]:
    """Firmware that does not say so is taken to interpolate once the sweep is not the user's."""
    each = corrections.values()
    if any(sweep_changed if one.interpolated is None else one.interpolated for one in each):
        yield "interpolated-correction"
    if any(one.changed for one in each):
        yield "changed-since-calibration"
    needed = 1 if set(corrections) == {"S11"} else ports
    if any(one.ports is not None and one.ports < needed for one in each):
        yield "partial-calibration"
