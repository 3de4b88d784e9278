"""The values of a calibration kit's standards."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

import numpy as np

from benchctl.arrays import Complex, Real, two_port
from benchctl.errors import InputError
from benchctl.files.reading import parse
from benchctl.physics.networks import cascade
from benchctl.results.result import Detail
from benchctl.spec.base import MistakeError
from benchctl.spec.calibrations.solt import UnknownThru, WithKit
from benchctl.spec.kit import Definition, Kind, KitStandard
from benchctl.spec.sequence import Sequence
from benchctl.units import show_band

Z0 = 50.0
_SCALES = (1.0, 1e-12, 1e-21, 1e-30)
"""Of the coefficients of f⁰ to f³, relative to the first."""


def defined(standard: KitStandard, frequency: Real) -> Complex:
    """The standard as a two-port."""
    networks = [_network(standard.kind, one, frequency) for one in standard.definitions]
    if standard.kind == "thru":
        return networks[0]
    first, second = (network[:, 0, 0] for network in networks)
    return two_port(first, 0 * first, 0 * first, second)


def kit_details(spec: WithKit) -> tuple[Detail, ...]:
    """Where each known standard's definition came from."""

    def source(definition: Definition) -> str:
        if definition.file:
            return PureWindowsPath(definition.file).name  # it knows both kinds of slash
        return "ideal" if definition == Definition() else "coefficients"

    kinds = sorted(spec.kit, key=lambda kind: kind == "thru")
    return (
        Detail("reference_planes", "Reference planes", "where the kit's definitions put them"),
        *(
            Detail(kind, kind.capitalize(), source(getattr(spec, kind)))
            for kind in kinds
            if not (kind == "thru" and isinstance(spec, UnknownThru))
        ),
    )


def kit_mistakes(sequence: Sequence) -> Iterator[MistakeError]:
    """Definitions that cannot be read, or do not span the sweep."""
    ends = np.array([end for end in (sequence.sweep.start, sequence.sweep.stop) if end])
    for index, step in enumerate(sequence.steps if len(ends) else ()):
        for kind, standard in step.kit.items() if isinstance(step, WithKit) else ():
            try:
                defined(standard, ends)
            except InputError as error:
                yield MistakeError(("steps", index, "calibrate", kind), str(error))


def _network(kind: Kind, definition: Definition, frequency: Real) -> Complex:
    if definition.content is not None:
        return _tabulated(kind, definition.content, str(definition.file), frequency)
    offset = _offset_line(definition, frequency)
    if kind == "thru":
        return offset
    omega = 2 * np.pi * frequency
    terms = zip(definition.c or definition.l, _SCALES, strict=False)
    size = np.polynomial.polynomial.polyval(frequency, [c * scale for c, scale in terms] or [0.0])
    if kind == "open":
        y = 1j * omega * size * 1e-15 * Z0
        end = (1 - y) / (1 + y)
    else:
        z = (1j * omega * size * 1e-12 + (definition.r if kind == "load" else 0)) / Z0
        end = (z - 1) / (z + 1)
    return cascade(offset, two_port(end, 0 * end, 0 * end, end))


def _offset_line(definition: Definition, frequency: Real) -> Complex:
    """The kit makers' model of a coaxial line, whose loss grows as √f."""
    omega, loss = 2 * np.pi * frequency, definition.loss * 1e9 * np.sqrt(frequency / 1e9)
    skin = loss * definition.delay / (2 * definition.z0)
    through = np.exp(-skin - 1j * (omega * definition.delay + skin))
    impedance = definition.z0 + (1 - 1j) * loss / (2 * omega)
    step = (impedance - Z0) / (impedance + Z0)
    echoes = 1 - (step * through) ** 2
    back, forth = step * (1 - through**2) / echoes, through * (1 - step**2) / echoes
    return two_port(back, forth, forth, back)


def _tabulated(kind: Kind, content: str, name: str, frequency: Real) -> Complex:
    from scipy.interpolate import CubicSpline

    data, ports = parse(content, name), 2 if kind == "thru" else 1
    if data.s.shape[1] != ports:
        raise InputError(f"{name} has {data.s.shape[1]} ports, but a {kind} has {ports}")
    if data.z0 != Z0:
        raise InputError(f"{name} is referred to {data.z0:g} Ω; definitions must be in {Z0:g} Ω")
    low, high = data.frequency[[0, -1]]
    if low == high or frequency[0] < low * (1 - 1e-6) or frequency[-1] > high * (1 + 1e-6):
        raise InputError(
            f"{name} defines the {kind} from {show_band(low, high)}, but the sweep is "
            f"{show_band(frequency[0], frequency[-1])}"
        )
    return np.asarray(CubicSpline(data.frequency, data.s)(frequency))
