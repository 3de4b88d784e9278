"""Working on curves that are already there: a model for one, or the distance between two."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from benchctl.api.arguments import Keys, TableReading
from benchctl.api.exported import exported
from benchctl.arrays import Complex
from benchctl.errors import InputError
from benchctl.files.hints import Hints
from benchctl.files.permittivity import read_table
from benchctl.physics import distance
from benchctl.physics.slab import Material
from benchctl.results import dispersion, orientations
from benchctl.results.result import Result


@exported
def read_permittivity(
    path: str | Path,
    *,
    name: str | None = None,
    **reading: Unpack[TableReading],
) -> Result:
    """A table of permittivity against frequency, from another program, as a result.

    It has no uncertainty and no findings: benchctl has not seen the measurement.

    Parameters
    ----------
    path
        A text file or a workbook, with a heading for each column.
    name
        The result's name; by default from the file's.
    frequency_unit, decimal, trace
        What a file does not say about itself, as for ``read``.
    columns
        A name for each column, such as ``"freq_GHz,eps_real,tan_delta"``.

    Returns
    -------
    A result, with the table's ε and any μ.

    Examples
    --------
    >>> _ = benchctl.save(benchctl.extract("sample.s2p", "WR-90", "9.626 mm"), "table.xlsx")
    >>> round(benchctl.read_permittivity("table.xlsx").summary["eps_real"], 1)
    2.3
    """
    table = read_table(Path(path), Hints.of(reading))
    material = Material(table.eps) if table.mu is None else Material(table.eps, table.mu)
    return Result(name or Path(path).stem, "table", table.frequency, material)


@exported
def with_dispersion(
    result: Result | str | Path, spec: str | Keys | None, of: str = "eps"
) -> Result:
    """A copy of a result, with a dispersion model fitted to the points in its summary.

    The parameters become details and the table ``dispersion``. The curve is the table ``dk-df``.
    An earlier fit is replaced.

    Parameters
    ----------
    result
        A material's result, from any technique; or a table, as for ``read_permittivity``.
    spec
        ``"djordjevic-sarkar"``, ``"debye"``, ``"debye:3"``, ``"cole-cole"``, ``"drude"``,
        ``"lorentz"`` or ``"conductivity"``, to which ``"+conductivity"`` may be added; or the keys
        of a sequence's ``analysis.dispersion``. None leaves the result as it is.
    of
        ``"eps"``, or ``"mu"`` for a magnetic result's permeability.

    Returns
    -------
    The copy.

    Examples
    --------
    >>> result = benchctl.extract("sample.s2p", "WR-90", "9.626 mm")
    >>> sorted(benchctl.with_dispersion(result, "debye:1").tables)
    ['dispersion', 'dk-df']
    """
    given = result if isinstance(result, Result) else read_permittivity(result)
    return dispersion.with_dispersion(given, spec, of)


@exported
def principal_axes(results: Mapping[str, Result]) -> Result:
    """The permittivities of one part along two or three of its axes, side by side.

    Parameters
    ----------
    results
        A material's result for each axis that lay along the electric field, by the axis's name.

    Returns
    -------
    A result whose details compare the axes.

    Examples
    --------
    >>> result = benchctl.extract("sample.s2p", "WR-90", "9.626 mm")
    >>> benchctl.principal_axes({"x": result, "z": result}).detail("anisotropy")
    'not resolved'
    """
    return orientations.side_by_side(dict(results))


@exported
def modified_hausdorff(first: Any, second: Any) -> float:
    """How unlike two traces are: the modified Hausdorff distance (MHD).

    It is the mean distance in the complex plane from one trace's points to the other's nearest,
    in the direction in which that is larger.

    Parameters
    ----------
    first, second
        Arrays of complex numbers. They need not share a grid.

    Returns
    -------
    The distance, in the unit of the traces.

    Examples
    --------
    >>> benchctl.modified_hausdorff([0, 1], [0.5j, 1 + 0.5j])
    0.5
    """
    one, other = _trace(first, "first"), _trace(second, "second")
    if max(one.ndim, other.ndim) > 2 or one[0].size != other[0].size:
        raise InputError("give one trace of each network, such as network.s[:, 1, 0]")
    return distance.modified_hausdorff(one, other)


def _trace(given: Any, name: str) -> Complex:
    try:
        trace = np.atleast_1d(np.asarray(given, dtype=complex))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} must be an array of numbers, such as network.s[:, 1, 0]"
        ) from error
    if not trace.size or not np.isfinite(trace).all():
        raise InputError(f"{name} must hold at least one number, and only finite ones")
    return trace
