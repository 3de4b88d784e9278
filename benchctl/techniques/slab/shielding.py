"""Shielding effectiveness (SE), from the powers alone. It needs no thickness and no phase.

    total = -10·log|t|²      reflection = -10·log(1 - |r|²)      absorption = total - reflection

All are in dB. They hold for the wave in the fixture, which in a waveguide is not a plane wave.
"""

from dataclasses import replace

import numpy as np

from benchctl.arrays import Complex, Mask, Real, from_decibels, is_measured, power, runs, spread
from benchctl.calibration.conditioning import Conditioned, condition
from benchctl.calibration.corrected import Corrected
from benchctl.calibration.fixture import guide_of
from benchctl.errors import InputError
from benchctl.results.charts import Chart, Series
from benchctl.results.codes import DOUBT, NOTE, Code
from benchctl.results.findings import Finding
from benchctl.results.limits import verdicts
from benchctl.results.result import Detail, Result
from benchctl.spec.analysis import Analysis
from benchctl.spec.limits import Limits
from benchctl.techniques.slab.screening import below_cutoff, carried, unphysical
from benchctl.techniques.slab.solver.geometry import Usable
from benchctl.techniques.specimen import Specimen
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw, linearise
from benchctl.uncertainty.propagation import COVERAGE, MOST_POINTS
from benchctl.units import show_band

_PARTS = ("total", "reflection", "absorption")
_ABOVE_FLOOR = 3.0
_OPEN = 0.01
"""A share of the power that no closed holder passes."""
_ROUNDING = 1e-4
_GAIN_DB = 0.5
"""By less than this, a sample can seem to pass more than a holder that is poorly matched."""


def is_wanted(settings: Analysis, limits: Limits | None) -> bool:
    return settings.shielding or bool(limits and limits.on_shielding)


def shielding_alone(
    specimen: Specimen, repeats: list[Corrected], settings: Analysis, empty: Corrected | None
) -> Result:
    """For a sample with no thickness, or data with no phase."""
    name, fixture = specimen.name, specimen.fixture
    guide = guide_of(fixture)

    # Powers are averaged, because a sample that is put back in another place changes the phase.
    mean = np.sqrt(np.mean([power(one.s) for one in repeats], axis=0))
    first = repeats[0]
    data = replace(first, s=mean * np.exp(1j * np.angle(first.s)))
    lost = below_cutoff(data.within(settings.band).frequency, guide, fixture.label)
    conditioned = _conditioned(data, specimen, settings)
    size = specimen.repeatability
    data = conditioned.data.with_error_model(guide, settings.residual, size, "sample")
    findings = [*data.calibration.findings, *lost, *conditioned.findings]
    findings += unphysical(data, Usable.of(data.s))
    if has_no_phase(first.s):
        message = "The data have no phase, so they give the shielding and not the permittivity."
        findings.append(Finding(Code.NO_PHASE, message))
    s = None if has_no_phase(first.s) else data.s
    result = Result(name, "shielding", data.frequency, findings=tuple(findings), s=s, sample=name)
    result = with_shielding(result, data, empty, specimen, settings)
    return replace(result, verdicts=verdicts(result, specimen.sample.limits))


def _conditioned(data: Corrected, specimen: Specimen, settings: Analysis) -> Conditioned:
    if has_no_phase(data.s) and settings.gate and settings.gate.enabled:
        raise InputError(f"a gate needs the phase, and {data.name} holds magnitudes")
    return condition(data.only(carried(data.frequency, guide_of(specimen.fixture))), settings)


def has_no_phase(s: Complex) -> bool:
    return not s.imag.any()


@np.errstate(all="ignore")
def with_shielding(
    result: Result, data: Corrected, empty: Corrected | None, specimen: Specimen, settings: Analysis
) -> Result:
    """For a wave from port 1, if that was measured. ``empty`` takes the holder's own loss off."""
    usable, frequency = Usable.of(data.s), data.frequency
    if not usable.transmission:
        raise InputError(
            "shielding needs S21 or S12; if the file's one trace is that, give it as S21=FILE"
        )
    port = int(not usable.s21 or (usable.s12 and usable.s22 and not usable.s11))
    reflects, leak = (usable.s11, usable.s22)[port], _leak(specimen.floor, frequency)
    if empty is not None:
        _require_over(empty, frequency, "the empty holder")
        empty = _on(frequency, _conditioned(empty, specimen, settings).data)
        guide, size = guide_of(specimen.fixture), specimen.repeatability
        empty = empty.with_error_model(guide, settings.residual, size, "empty holder")

    def levels(draw: Draw) -> Real:
        back, through = data.drawn(draw)[:, [port, 1 - port], port].T
        through = through + draw.noise("leak", 0, leak[draw.index(frequency)])
        kept = 1.0 if empty is None else power(_transmission(empty.drawn(draw)))
        total, back = -10 * np.log10(power(through) / kept), power(back) / kept
        reflection = -10 * np.log10(np.where(reflects & (back < 1), 1 - back, np.nan))
        return np.stack([total, reflection, total - reflection], axis=-1)

    thin = frequency[spread(len(frequency), MOST_POINTS)]
    errors = linearise(lambda draw: levels(draw) + 0j, thin)[1]
    variance = sum((error.variance for error in errors), np.zeros((len(thin), 3)))
    values = levels(Draw(frequency)).T
    u = [np.interp(frequency, thin, row) for row in variance.T**0.5]
    # The size of pure noise is twice its own scatter, so magnitudes alone hide half of it.
    noise = data.noise[:, 1 - port, port] * (2 if has_no_phase(data.s) else 1)
    passed = np.abs(data.s[:, 1 - port, port])
    at_least = passed < _ABOVE_FLOOR * np.maximum(noise, leak)
    if specimen.floor is not None:
        # The leak may have cancelled as much of the sample's own wave.
        values[[0, 2]] -= at_least * 20 * np.log10(1 + leak / passed)
    table: dict[str, Real] = {"frequency_hz": frequency}
    table |= {f"{part}_db": row for part, row in zip(_PARTS, values, strict=True)}
    table |= {f"u_{part}_db": row for part, row in zip(_PARTS, u, strict=True)}
    table["at_least"], bounded = at_least, bool(at_least.mean() >= 0.5)
    shown = [one for one in zip(_PARTS, values, u, strict=True) if np.isfinite(one[1]).any()]
    details = [
        Detail(
            f"shielding_{part}_db",
            f"Shielding, {part}",
            _median(row),
            "dB",
            _median(error),
            at_least=bounded and part != "reflection",
        )
        for part, row, error in shown
    ]
    least, everywhere = np.nanmin(values[0]), bool(at_least.all())
    details.append(
        Detail("least_shielding_db", "Least shielding", least, "dB", at_least=everywhere)
    )
    series = tuple(Series(part, frequency, row, COVERAGE * error) for part, row, error in shown)
    title = "Shielding effectiveness, with 95 % bands"
    bounds = tuple((frequency[first], frequency[last]) for first, last in runs(at_least))
    chart = Chart("shielding", title, "dB", series, shaded=bounds, shaded_label="a lower bound")
    findings = _at_the_floor(result, at_least & (noise > leak), at_least, specimen.floor)
    if result.material is None and specimen.floor is None:
        result = replace(result, further_check="the holder closed by a metal plate (--floor)")
    elif specimen.floor is not None and not at_least.any():
        result = replace(result, checks=(*result.checks, "floor"))
    if empty is not None and (total := _median(values[0])) < -_GAIN_DB:
        message = f"The sample passes {-total:.3g} dB more than the empty holder, '{empty.name}'."
        findings.append(Finding(Code.HOLDER_NOT_EMPTY, message, "Are the files swapped?"))
    return replace(
        result,
        findings=(*result.findings, *findings),
        details=(*details, *result.details),
        charts=(chart, *result.charts),
        tables={**result.tables, "shielding": table},
    )


def _median(values: Real) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _transmission(s: Complex) -> Complex:
    return s[:, 1, 0] if is_measured(s[:, 1, 0]) else s[:, 0, 1]


def _require_over(other: Corrected, frequency: Real, role: str) -> None:
    low, high = other.frequency[[0, -1]]
    if low > frequency[0] * (1 + _ROUNDING) or high < frequency[-1] * (1 - _ROUNDING):
        raise InputError(
            f"{role}, {other.name}, covers {show_band(low, high)}, and the shielding needs it "
            f"over {show_band(frequency[0], frequency[-1])}; --band can narrow that"
        )


def _on(frequency: Real, empty: Corrected) -> Corrected:
    """On the sample's grid. Only its power counts, so its size alone is interpolated."""
    Usable.of(empty.s).require_transmission()
    if np.array_equal(frequency, empty.frequency):
        return empty
    near = np.searchsorted(empty.frequency, frequency).clip(max=len(empty.frequency) - 1)
    size = np.abs(_transmission(empty.s))
    change = np.interp(frequency, empty.frequency, size) / size[near]
    s = empty.s[near] * change[:, None, None]
    return Corrected(empty.name, frequency, s, known_noise=empty.noise[near])


def _leak(floor: Corrected | None, frequency: Real) -> Real:
    """The RMS wave that passes round a sample. A leak's nulls move when the holder is opened, so
    each point takes the mean power of a tenth of the sweep."""
    from scipy.ndimage import uniform_filter1d

    if floor is None:
        return np.full(len(frequency), from_decibels(defaults.LEAK_DB))
    _require_over(floor, frequency, "the floor")
    passed = power(floor.s[:, [1, 0], [0, 1]]).max(axis=1)
    if np.median(passed) > _OPEN:
        raise InputError(f"{floor.name} transmits too much to be a holder closed by a metal plate")
    mean = uniform_filter1d(passed, len(passed) // 10 + 1)
    return np.interp(frequency, floor.frequency, np.sqrt(np.abs(mean)))


def _at_the_floor(
    result: Result, noisy: Mask, at_least: Mask, floor: Corrected | None
) -> list[Finding]:
    higher = "The true shielding may be higher than shown."
    message, advice = "The transmission is too close to the floor.", "Seal the flanges better."
    if floor is None:
        message = "So little passes that it could be a leak round the sample."
        advice = "Measure the holder closed by a metal plate, and give that as --floor."
    # A leak that was measured is in S21, and so in any material that is found from it.
    severity = DOUBT if floor is not None and result.material is not None else NOTE
    leaking = Finding(Code.SHIELDING_AT_FLOOR, f"{message} {higher}", advice, severity=severity)
    faint = Finding(
        Code.SHIELDING_AT_FLOOR,
        f"The transmission is too close to the noise. {higher}",
        "Use a narrower IF bandwidth or more power.",
    )
    return [
        replace(finding.over(result.frequency, where), excludes=False)
        for finding, where in ((faint, noisy), (leaking, at_least & ~noisy))
        if where.any()
    ]
