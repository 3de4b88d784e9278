"""Questions about a guide and the analyser behind it, rather than about a material."""

from typing import Any, Unpack

import numpy as np
from pydantic import Field

from benchctl.api.arguments import Quantity, Reading, Span, fixture_from, settings, two_ports
from benchctl.api.exported import exported
from benchctl.design.full_wave import Block, full_wave
from benchctl.design.modes import illustrated, trapped_modes
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.reading import Source, load
from benchctl.fullwave.open_box import Mode
from benchctl.results.result import Result
from benchctl.spec.base import Band, MeasuredLength, Spec
from benchctl.spec.fixture import Fixture
from benchctl.techniques.slab.signal_to_noise import noise_report


class _Block(Spec):
    thickness: MeasuredLength
    eps: float = Field(ge=1, le=1e4)
    tan_delta: float = Field(ge=0, le=0.5)
    mu: float = Field(gt=0, le=1e3)
    band: Band | None = None

    def inside(self, fixture: Fixture) -> tuple[Fixture, float, complex, complex]:
        return fixture, self.thickness.value, self.eps * (1 - 1j * self.tan_delta), self.mu


@exported
def modes(
    fixture: str | dict[str, Any],
    thickness: Quantity,
    eps: float,
    tan_delta: float = 0.0,
    *,
    mu: float = 1.0,
    band: str | tuple[Quantity, Quantity] | None = None,
    air: float = 1.0,
    wall: str | None = None,
) -> list[Mode]:
    """The open-box modes of a block that fills a guide.

    Parameters
    ----------
    fixture
        The guide, such as ``"WR-90"``.
    thickness
        The block's length along the guide.
    eps, tan_delta, mu
        Its ε′, loss tangent and μ′.
    band
        Where to look; by default everything below twice the guide's cut-off.
    air
        ε′ of the empty guide. The default is a vacuum, as in published tables.
    wall
        A metal, such as ``"brass"``, or a conductivity. By default the walls are lossless.

    Returns
    -------
    The modes, each with its frequency.

    Examples
    --------
    >>> found = benchctl.modes("WR-90", "9.626 mm", 2.33, 0.002, band="8.2 GHz:12.4 GHz")
    >>> all(8.2e9 < mode.frequency < 12.4e9 for mode in found)
    True
    """
    block = settings(_Block, thickness=thickness, eps=eps, tan_delta=tan_delta, mu=mu, band=band)
    return trapped_modes(*block.inside(fixture_from(fixture, air=air, wall=wall)), block.band)


def mode_pictures(
    found: list[Mode], fixture: str, air: float, wall: str | None, **block: Any
) -> Result:
    """The table and the fields of what ``modes`` found with these arguments."""
    if not found:
        raise InputError("there is no mode in the band, so there is nothing to draw")
    guide = fixture_from(fixture, air=air, wall=wall)
    return illustrated(found, *settings(_Block, **block).inside(guide))


@exported
def fullwave(
    fixture: str | dict[str, Any],
    thickness: Quantity,
    eps: Any,
    tan_delta: float = 0.0,
    *,
    band: Span,
    points: int = 201,
    mu: float = 1.0,
    mu_tan_delta: float = 0.0,
    air: float | None = None,
    wall: str | None = None,
    gap: Quantity | None = None,
    outer_gap: Quantity | None = None,
    width: Quantity | None = None,
    side: Quantity | None = None,
    inhomogeneity: float = 0.0,
    coupling: float = 1.0,
) -> Result:
    """The computed spectrum of a sample that is not uniform, or does not fill its guide.

    The result's ``s`` is at the sample's faces. Its ``tables`` are ``s_parameters``, ``spectra``
    and ``peaks``. The finding ``not-converged`` marks any points that are not to be trusted.

    Parameters
    ----------
    fixture
        A rectangular, circular, parallel-plate or coaxial guide, such as ``"WR-90"``.
    thickness
        The sample's length along the guide.
    eps
        ε′ or ε′ - jε″; three principal values; a 3 × 3 matrix; or a function of x, y and z that
        gives any of these. Positions are in metres, with z from the front face, and x and y from a
        corner, from one plate, or from a circular guide's axis.
    tan_delta
        The loss tangent. It adds to any loss that ``eps`` has.
    band, points
        The sweep, which is linear.
    mu, mu_tan_delta
        μ′ and its loss tangent.
    air
        ε′ of the empty guide; by default that of laboratory air, as for ``extract``.
    wall
        A metal, such as ``"brass"``, or a conductivity. By default the walls are lossless.
    gap, outer_gap
        Air under and over a uniform sample; in a coax, around the pin and at the outer conductor.
    width, side
        The width of a uniform, full-height sample, and its distance from the side wall. It is
        centred unless ``side`` is given.
    inhomogeneity, coupling
        A printed block: the share by which ε′ varies along each axis, and the size of the
        off-diagonal terms relative to that.

    Returns
    -------
    A simulated result.

    Examples
    --------
    >>> result = benchctl.fullwave(
    ...     "WR-90", "9.626 mm", 2.3284, 0.0019, band="8.2 GHz:12.4 GHz", inhomogeneity=0.02
    ... )
    >>> result.tables["peaks"]["name"]
    ['TE201', 'TE011', 'TE111']
    """
    keys = {key: value for key, value in locals().items() if key in Block.model_fields}
    varying = callable(eps) or np.ndim(np.array(eps, dtype=object)) > 0
    block = settings(Block, **keys | ({"eps": None} if varying else _uniform(eps, tan_delta)))
    return full_wave(fixture_from(fixture, air=air, wall=wall), block, eps if varying else None)


def _uniform(eps: Any, tan_delta: float) -> dict[str, float]:
    """ε′, and the loss tangent with any loss that ``eps`` has."""
    try:
        value = complex(eps)
    except (TypeError, ValueError):
        raise InputError("eps must be a number, a tensor or a function of position") from None
    return {"eps": value.real, "tan_delta": float(tan_delta) - value.imag / (value.real or 1)}


@exported
def signal_to_noise(
    empty: Source,
    **reading: Unpack[Reading],
) -> Result:
    """The analyser's signal-to-noise ratio, in the details, from an empty line's transmission.

    The table ``sub_bands`` has it for each quarter of the sweep.

    Parameters
    ----------
    empty
        The empty line, calibrated: a file or a scikit-rf network.
    **reading
        What a file does not say about itself, as for ``read``.

    Returns
    -------
    A result that has details and a table, and no material.

    Examples
    --------
    >>> benchctl.signal_to_noise("empty.s2p").detail("snr_db") > 70
    True
    """
    data = two_ports(load(empty, Hints.of(reading)))
    return noise_report(data.source, data.frequency, data.s)
