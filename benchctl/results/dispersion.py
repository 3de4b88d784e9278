"""A dispersion model fitted to a result, with its residuals and a table for field solvers."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchctl.arrays import Complex, Real, rms, spread
from benchctl.errors import InputError
from benchctl.physics.dispersion import Drude, Lorentz, Relaxation, Shape, Spectrum, Wideband
from benchctl.physics.noise import trace_noise
from benchctl.results.charts import Chart, Series
from benchctl.results.codes import Code
from benchctl.results.dispersion_fit import Fit
from benchctl.results.findings import Finding
from benchctl.results.result import Detail, Result, Table
from benchctl.spec.dispersion import MOST_POLES, Dispersion
from benchctl.spec.document import Document
from benchctl.uncertainty.propagation import Uncertainty
from benchctl.units import show, show_band

_OWN_CODES = (Code.DISPERSION_MISFIT, Code.DISPERSION_NOT_FITTED)
_MOST_POINTS = 600
_ROWS_PER_DECADE, _PER_RESONANCE = 20, 81
_FINEST = 1e-5
"""No point is weighted as if it were known to a smaller share of |ε|."""
_MISFIT = 3.0
"""In standard uncertainties."""
_NEGLIGIBLE = 3e-4
"""A miss, as a share of |ε|, that no solver's user would mind."""


@dataclass(frozen=True)
class _Part:
    """ε or μ, and the names that go with it."""

    key: str
    symbol: str
    prefix: str
    """Of its details' keys, and with a hyphen of its tables' and charts' names."""
    curve: str
    columns: dict[str, str]
    """The key and the label of the real part, then of the loss."""

    @property
    def name(self) -> str:
        return f"{self.prefix}dispersion".replace("_", "-")

    def both(self, values: Complex) -> tuple[Real, Real]:
        return values.real, _loss(values) if self.key == "eps" else 0.0 - values.imag


_PARTS = {
    "eps": _Part("eps", "ε", "", "dk-df", {"dk": "Dk", "df": "Df"}),
    "mu": _Part("mu", "μ", "mu_", "mu-model", {"mu_real": "μ′", "mu_imag": "μ″"}),
}


def with_dispersion(
    result: Result, spec: Dispersion | str | dict[str, Any] | None, of: str = "eps"
) -> Result:
    """``result`` with a model fitted to the points in its summary; unchanged if ``spec`` is None.

    The parameters become details and the table ``dispersion``; the curve is the table ``dk-df``.
    For μ they are ``mu-dispersion`` and ``mu-model``. An earlier fit is replaced.
    """
    if spec is None:
        return result
    spec = Document(spec).validate(Dispersion)
    if of not in _PARTS:
        raise InputError(f"a model is fitted to 'eps' or to 'mu', not to '{of}'")
    if result.material is None or (of == "mu" and not result.magnetic):
        what = "permittivity" if of == "eps" else "permeability"
        raise InputError(f"'{result.name}' has no {what} to fit a dispersion model to")
    part = _PARTS[of]
    result, fit = _without_dispersion(result, part), _data(result, spec, part)
    if len(fit.frequency) < (needed := 2 * (spec.poles or 1) + 1):
        finding = Finding(
            Code.DISPERSION_NOT_FITTED,
            f"The {spec.model} model of {part.symbol} needs at least {needed} usable points.",
            "Sweep more points over a wider band.",
        )
        return replace(result, findings=(*result.findings, finding))
    model = _fitted(fit, spec)
    details, table = _details(model, fit, spec, part), _table(model, fit.frequency, spec, part)
    details = _with_errors(details, model, fit, spec, part, result.uncertainty)
    rows = {one.key: one.value for one in details}
    rows |= {f"u_{one.key}": one.u for one in details if one.u is not None}
    parameters = {"parameter": list(rows), "value": list(rows.values())}
    return replace(
        result,
        findings=(*result.findings, *_findings(model, fit, spec, part)),
        details=(*result.details, *details),
        charts=(*result.charts, *_charts(model, fit, table, spec.model, part)),
        tables={**result.tables, part.name: parameters, part.curve: table},
    )


def _without_dispersion(result: Result, part: _Part) -> Result:
    earlier = result.tables.get(part.name, {}).get("parameter", ())
    ours = [
        f for f in result.findings if f.code in _OWN_CODES and f" of {part.symbol} " in f.message
    ]
    return replace(
        result,
        findings=tuple(one for one in result.findings if one not in ours),
        details=tuple(one for one in result.details if one.key not in earlier),
        charts=tuple(one for one in result.charts if not one.name.startswith(f"{part.name}-")),
    )


def _data(result: Result, spec: Dispersion, part: _Part) -> Fit:
    index = np.flatnonzero(result.used)
    index = index[spread(len(index), _MOST_POINTS)]
    values = getattr(result, part.key)[index]
    if result.uncertainty:
        spreads = [result.uncertainty.points[f"{part.key}_{k}"][index] for k in ("real", "imag")]
    else:  # another program's table, of which only the scatter can be seen
        spreads = [trace_noise(one) for one in (values.real, values.imag)]
    u_real, u_imag = (np.fmax(u, _FINEST * np.abs(values)) for u in spreads)
    conducting = part.key == "eps" and (spec.conductivity or spec.model == "conductivity")
    least = 1.0 if part.key == "eps" else 0.0
    return Fit(result.frequency[index], values, u_real, u_imag, conducting, least)


def _fitted(fit: Fit, spec: Dispersion) -> Spectrum:
    match spec.model:
        case "debye":
            most = min(MOST_POLES, (len(fit.frequency) - 1) // 2)
            return fit.debye(spec.poles or most, exactly=spec.poles is not None)
        case "cole-cole":
            return fit.cole_cole()
        case "drude":
            return fit.drude()
        case "lorentz":
            return fit.lorentz(spec.poles or 1)
        case "conductivity":
            return fit.constant()
    return fit.djordjevic_sarkar(*spec.corners)


def _loss(eps: Complex) -> Real:
    loss: Real = 0.0 - eps.imag / eps.real
    return loss


def _weighted_rms(miss: Real, u: Real) -> float:
    return rms(miss / u) / rms(1 / u)


def _details(model: Spectrum, fit: Fit, spec: Dispersion, part: _Part) -> list[Detail]:
    at, symbol = show(spec.reference, "Hz"), part.symbol
    if not fit.frequency[0] <= spec.reference <= fit.frequency[-1]:
        at += " (extrapolated)"
    names = [(key.removeprefix(part.prefix), label) for key, label in part.columns.items()]
    quoted = zip(names, part.both(model(np.array([spec.reference]))), strict=True)
    title = "Dispersion model of μ" if part.prefix else "Dispersion model"
    details = [
        Detail("dispersion_model", title, spec.model),
        Detail("reference_hz", "Quoted at", spec.reference, "Hz"),
        *(Detail(key, f"Model {label} at {at}", float(value[0])) for (key, label), value in quoted),
        Detail("infinity" if part.prefix else "eps_infinity", f"{symbol}∞", model.eps_infinity),
    ]
    for number, (strength, shape) in enumerate(model.terms, 1):
        details += _term(
            strength, shape, number if spec.model in ("debye", "lorentz") else 0, spec, part
        )
    if fit.conducting:
        details.append(Detail("conductivity_s_per_m", "DC conductivity", model.conductivity, "S/m"))
    misses = np.subtract(part.both(fit.eps), part.both(model(fit.frequency)))
    details += [
        Detail(f"{key}_residual", f"Residual in {label} (weighted RMS)", _weighted_rms(miss, u))
        for (key, label), miss, u in zip(names, misses, (fit.u_real, fit.u_imag), strict=True)
    ]
    return [replace(one, key=part.prefix + one.key) for one in details]


@np.errstate(all="ignore")
def _with_errors(
    details: list[Detail],
    model: Spectrum,
    fit: Fit,
    spec: Dispersion,
    part: _Part,
    uncertainty: Uncertainty | None,
) -> list[Detail]:
    """Each fitted figure with its uncertainty: every error of the result is carried through the
    fit, so those that the band shares do not average away."""
    if uncertainty and not uncertainty.patterns:  # nothing is known to average
        common, scatter = np.array([fit.u_real, -1j * fit.u_imag]), np.zeros((2, len(fit.eps)))
    elif uncertainty and (known := uncertainty.patterns):
        both = slice(0, 2) if part.key == "eps" else slice(2, 4)
        spread_out = known.noise + known.ripple * len(fit.eps)
        rows = np.concatenate([spread_out[None], known.common])[..., both].swapaxes(1, 2)
        rows = np.apply_along_axis(
            lambda row: np.interp(fit.frequency, known.frequency, row), 2, rows
        )
        common, scatter = rows[1:, 0] - 1j * rows[1:, 1], rows[0]
    else:
        common, scatter = np.zeros((0, len(fit.eps))), np.array([fit.u_real, fit.u_imag]) ** 2

    def figures(other: Spectrum) -> Real:
        values = (one.value for one in _details(other, fit, spec, part))
        return np.array([0.0 if isinstance(value, str) else value for value in values])

    u = fit.uncertainty_of(figures, model, common, scatter)
    return [
        replace(one, u=float(its)) if its and not one.key.endswith("_residual") else one
        for one, its in zip(details, u, strict=True)
    ]


def _term(
    strength: float, shape: Shape, number: int, spec: Dispersion, part: _Part
) -> list[Detail]:
    key, label = (f"_{number}", f", pole {number}") if number else ("", "")
    name = "delta" if part.prefix else "delta_eps"
    size = Detail(name + key, f"Δ{part.symbol}{label}", strength)
    match shape:
        case Relaxation(time, alpha):
            spread = [Detail("alpha", "α", alpha)] if spec.model == "cole-cole" else []
            return [size, Detail(f"tau{key}_s", f"τ{label}", time, "s"), *spread]
        case Lorentz(centre, width):
            at = Detail(f"resonance{key}_hz", f"Resonance{label}", centre, "Hz")
            return [size, at, Detail(f"width{key}_hz", f"Width{label}", width, "Hz")]
        case Drude(damping):
            plasma = Detail("plasma_hz", "Plasma frequency", strength**0.5, "Hz")
            return [plasma, Detail("damping_hz", "Damping", damping, "Hz")]
        case Wideband(low, high):
            lower = Detail("lower_corner_hz", "Lower corner", low, "Hz")
            return [size, lower, Detail("upper_corner_hz", "Upper corner", high, "Hz")]


def _findings(model: Spectrum, fit: Fit, spec: Dispersion, part: _Part) -> list[Finding]:
    miss, size = fit.eps - model(fit.frequency), np.abs(fit.eps)
    both = ((miss.real, fit.u_real), (miss.imag, fit.u_imag))
    beyond = [np.abs(by) > np.maximum(_MISFIT * u, _NEGLIGIBLE * size) for by, u in both]
    share = float(np.mean(beyond[0] | beyond[1]))
    if share < 0.25:
        return []
    return [
        Finding(
            Code.DISPERSION_MISFIT,
            f"The {spec.model} model of {part.symbol} differs from {share:.0%} of the points by "
            f"over {_MISFIT:g} standard uncertainties, so do not trust it outside the band.",
            "Look at the residuals. Try 'debye' with more poles, or fit a conductivity too.",
        )
    ]


def _table(model: Spectrum, measured: Real, spec: Dispersion, part: _Part) -> Table:
    """Evenly spaced in log f, with more rows at the band's ends, the reference and resonances."""
    marks = [measured[0], measured[-1], spec.reference, spec.extend_to or measured[-1]]
    low, high = min(marks), max(marks)
    rows = max(math.ceil(_ROWS_PER_DECADE * math.log10(high / low)), _ROWS_PER_DECADE)
    for _, shape in model.terms:
        if isinstance(shape, Lorentz):  # even steps in its phase
            near = shape.centre + shape.width / 2 * np.tan(np.linspace(-1.53, 1.53, _PER_RESONANCE))
            marks += list(near[(near > low) & (near < high)])
    frequency = np.unique(np.round([*marks, *np.geomspace(low, high, rows + 1)[1:-1]]))
    outside = (frequency < measured[0] - 1) | (frequency > measured[-1] + 1)
    return {
        "frequency_hz": frequency,
        **dict(zip(part.columns, part.both(model(frequency)), strict=True)),
        "extrapolated": outside.astype(int),
    }


def _charts(model: Spectrum, fit: Fit, table: Table, name: str, part: _Part) -> list[Chart]:
    measured, grid, modelled = fit.frequency, table["frequency_hz"], model(fit.frequency)
    ends = ((grid[0], measured[0]), (measured[-1], grid[-1]))
    charts = [
        Chart(
            f"{part.name}-{key}".replace("_", "-"),
            f"{label} and the {name} model, fitted from {show_band(measured[0], measured[-1])}",
            label,
            (
                Series("measured", measured, values),
                Series("model", grid, table[key], style="dashed"),
            ),
            shaded=tuple((low, high) for low, high in ends if high > low + 1),
            shaded_label="extrapolated",
            log_x=grid[-1] > 20 * grid[0],
        )
        for key, label, values in zip(
            part.columns, part.columns.values(), part.both(fit.eps), strict=True
        )
    ]
    miss = (fit.eps - modelled) / np.abs(modelled) * 100
    residuals = (
        Series(f"{part.symbol}′", measured, miss.real),
        Series(f"{part.symbol}″", measured, -miss.imag),
    )
    label = f"% of |{part.symbol}|"
    return [*charts, Chart(f"{part.name}-residual", "Measured minus modelled", label, residuals)]
