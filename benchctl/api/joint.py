"""One material from several files."""

import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchctl.api import batches
from benchctl.api.arguments import Keys
from benchctl.api.exported import exported
from benchctl.api.slab import extract
from benchctl.errors import InputError
from benchctl.results.result import Outcome
from benchctl.text import suggest


@exported
def joint(
    specimens: Sequence[Keys], material: str = "material", shared: Keys | None = None
) -> Outcome:
    """Each specimen's result, and then one from fitting them all together.

    The last result has the name ``material``, the method ``joint``, and the table ``specimens``.

    Parameters
    ----------
    specimens
        For each, the keywords of ``extract``: its ``data``, its ``thickness`` and so on.
    material
        The joint result's name.
    shared
        The keywords that are the same for all, such as ``fixture``.

    Returns
    -------
    The results.

    Examples
    --------
    >>> thin = benchctl.read("sample.s2p")
    >>> thick = thin**thin  # in place of a second file
    >>> specimens = [
    ...     {"data": thin, "name": "thin", "thickness": "9.626 mm"},
    ...     {"data": thick, "name": "thick", "thickness": "19.252 mm"},
    ... ]
    >>> outcome = benchctl.joint(specimens, "ABS", {"fixture": "WR-90"})
    >>> round(outcome["ABS"].summary["eps_real"], 1)
    2.3
    """
    if len(specimens) < 2 or not material.strip():
        raise InputError("joint() needs two or more specimens, and a name for their material")
    rows = [_row(number, (shared or {}) | one) for number, one in enumerate(specimens, 1)]
    jobs = batches.extraction_jobs([row | {"material": material} for row in rows])
    return batches.run_in_turn(material, jobs)


def _row(number: int, keys: Keys) -> dict[str, Any]:
    known = inspect.signature(extract).parameters
    for key in sorted(keys.keys() - known.keys()):
        raise InputError(f"specimen {number} has no option '{key}'. {suggest(key, known)}")
    if (data := keys.get("data")) is None:
        raise InputError(f"specimen {number} needs its 'data'")
    row = {key: value for key, value in keys.items() if key != "data"}
    if isinstance(data, str | Path):
        return row | {"file": data}
    name = row.get("name") or getattr(data, "name", None) or f"specimen {number}"
    return row | {"file": name, "name": name, "loaded": data}
