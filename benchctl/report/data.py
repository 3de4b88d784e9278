"""An outcome for programs: JSON and CSV."""

import io
import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from benchctl.results.result import Outcome, Result, Table
from benchctl.uncertainty.propagation import QUANTITIES, quantities


def json_text(content: Any) -> str:
    """Strict JSON: what is not a finite number becomes ``null``."""
    return json.dumps(_plain(content), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    return {
        "session": None if outcome.session is None else str(outcome.session),
        "about": dict(outcome.about),
        "simulated": outcome.simulated,
        "duration_s": outcome.duration,
        "passed": outcome.passed,
        "results": [_result_json(result) for result in outcome.results],
        "series": [_result_json(result) for result in outcome.series],
        "findings": [finding.as_json() for finding in outcome.findings],
        "errors": [asdict(failure) for failure in outcome.failures],
    }


def _result_json(result: Result) -> dict[str, Any]:
    content: dict[str, Any] = {"name": result.name, "method": result.method, "trust": result.trust}
    content |= {prefix + key: [] for prefix in ("", "u_") for key in QUANTITIES}
    content |= {"frequency_hz": []} if result.brief else _columns(result)
    summary: dict[str, Any] = dict(result.summary)
    if uncertainty := result.uncertainty:
        summary |= {f"u_{key}": u for key, u in uncertainty.summary.items()}
        content["uncertainty"] = {
            "budget": uncertainty.budget,
            "largest": {key: uncertainty.largest(key) for key in ("eps_real", "tan_delta")},
            "not_included": uncertainty.not_included,
            "monte_carlo": uncertainty.monte_carlo,
            "what_if": uncertainty.what_if,
        }
    if result.truth is not None:
        content["truth"] = result.medians(result.truth)
    return content | {
        "conditions": dict(result.conditions),
        "flagged": [] if result.brief else result.flagged,
        "summary": summary,
        "findings": [finding.as_json() for finding in result.findings],
        "alternatives": result.alternatives,
        "checks": result.checks,
        "details": {detail.key: detail.value for detail in result.details}
        | {f"u_{detail.key}": detail.u for detail in result.details if detail.u is not None},
        "limits": [asdict(verdict) for verdict in result.verdicts],
        "tables": {name: dict(table) for name, table in result.tables.items()},
    }


def _columns(result: Result) -> dict[str, Any]:
    columns: dict[str, Any] = {"frequency_hz": result.frequency}
    if result.material is not None:
        unknown = np.full(len(result.frequency), np.nan)
        points = result.uncertainty.points if result.uncertainty else {}
        solved = result.solved
        columns |= result.values
        columns |= {f"u_{k}": np.where(solved, points.get(k, unknown), np.nan) for k in QUANTITIES}
    return columns


def result_table(result: Result) -> Table:
    """One row for each frequency, with the codes of the findings that flag it."""
    flags = np.full(len(result.frequency), "", dtype=object)
    for finding in result.findings:
        if finding.excludes:
            flags[finding.covers(result.frequency)] += f" {finding.code}"
    columns = {name: column.tolist() for name, column in _columns(result).items()}
    return conductivity_last(columns | {"flags": [text.strip() for text in flags]})


def spectra_csv(results: Sequence[Result]) -> bytes:
    """Thousands of results in one table, to seven digits. ``result`` counts them from 1."""
    keys = ["eps_real", "eps_imag"]
    if any(result.magnetic for result in results):
        keys += ["mu_real", "mu_imag"]
    file = io.BytesIO()
    heading = ["result", "frequency_hz", *keys, *(f"u_{key}" for key in keys), "flagged"]
    file.write(",".join(heading).encode() + b"\n")
    row = "%d,%.12g," + "%.7g," * len(keys) + "%.3g," * len(keys) + "%d\n"
    for number, result in enumerate(results, 1):
        if result.conditions and result.material and result.uncertainty:
            # Not ``result.values``, which would be kept.
            values = dict(
                zip(QUANTITIES, quantities(result.material, result.frequency), strict=True)
            )
            columns = [np.full(len(result.frequency), number), result.frequency]
            columns += [values[key] for key in keys] + [result.uncertainty.points[k] for k in keys]
            cells = np.column_stack([*columns, result.flagged])
            file.write(
                (row * len(cells) % tuple(cells.ravel().tolist())).replace("nan", "").encode()
            )
    return file.getvalue()


def conductivity_last(table: Table) -> Table:
    """Programs may read the other columns by their position."""
    return dict(sorted(table.items(), key=lambda column: column[0].endswith("conductivity")))
