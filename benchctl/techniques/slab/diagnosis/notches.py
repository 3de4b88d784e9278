"""Modes other than the working one, which leave notches in the absorbed power."""

from contextlib import suppress

import numpy as np

from benchctl.arrays import Mask, Real, power, rms, runs
from benchctl.errors import InputError
from benchctl.fullwave.open_box import Mode
from benchctl.physics.guides import cutoff_frequency
from benchctl.results.charts import Chart
from benchctl.results.codes import Code
from benchctl.results.field_charts import field_charts
from benchctl.results.findings import Finding
from benchctl.techniques.slab.modes import open_box_modes
from benchctl.techniques.slab.setup import Setup
from benchctl.techniques.slab.solver.extraction import Extraction
from benchctl.units import show

TOLERANCE = 0.012
"""Measured notches lie up to 1 % from where a perfect sample would put them."""
_SHALLOWEST = 0.002
_SIGMAS = 7
_WIDEST = 0.006
"""At half depth, relative to frequency."""
_BASELINE = 0.025
"""Half the stretch, relative to frequency, whose median a notch must stand out from."""
_EXPLAINED = 0.2
_FEWEST_POINTS = 64
_MOST_NOTCHES = 24
_MOST_DRAWN = 4


def other_modes(setup: Setup, extraction: Extraction) -> tuple[list[Finding], list[Chart]]:
    """A finding for each notch, and pictures of the first few modes that are named."""
    frequency, guide = setup.data.frequency, setup.geometry.guide
    findings: list[Finding] = []
    found = _notches(setup, extraction) if np.isfinite(guide.kc_next) else []
    if not found:
        return [], []
    eps, mu = extraction.seed.typical()
    if not (eps * mu).real > guide.air:
        return [], []
    lowest = (1 - TOLERANCE) * cutoff_frequency(guide.kc_next, (eps * mu).real)
    notches = [notch for notch in found if lowest < notch[0] <= guide.next_cutoff]
    predicted: list[Mode] | None = None
    if notches:
        with suppress(InputError):  # this fixture's modes are not solved, so they go unnamed
            band = (0.98 * notches[0][0], 1.02 * notches[-1][0])
            predicted = open_box_modes(
                setup.specimen.fixture, setup.geometry.thickness, eps, mu, band
            )
    likeliest: dict[str, Mode] = {}
    for centre, where in notches:
        near = sorted(predicted or (), key=lambda mode: abs(mode.frequency - centre))[:3]
        near = [mode for mode in near if abs(mode.frequency / centre - 1) < TOLERANCE]
        named = [f"{mode.name} (predicted at {show(mode.frequency, 'Hz')})" for mode in near]
        likeliest |= {mode.name: mode for mode in near[:1]}
        if predicted is not None and not named and _like_a_material(extraction, where):
            findings.append(_absorption_line(frequency[where], centre))
            continue
        what = f"the open-box mode {' or '.join(named)}" if named else "a higher mode"
        findings += Finding.at(
            Code.OPEN_BOX_MODE if named else Code.HIGHER_MODE,
            frequency,
            where,
            f"The notch at {show(centre, 'Hz')} is {what}, trapped in the sample; it is not loss.",
            "A more uniform, better fitting sample excites it less; another thickness moves it.",
        )
    sample = (setup.specimen.fixture, setup.geometry.thickness, eps, mu)
    drawn = list(likeliest.values())[:_MOST_DRAWN]
    return findings, [chart for mode in drawn for chart in field_charts(mode, *sample)]


def _like_a_material(extraction: Extraction, where: Mask) -> bool:
    """True if one ε at each point meets both the reflection and the transmission there."""
    there, used = extraction.problem.take(np.flatnonzero(where)), extraction.usable.mask()
    own = extraction.forward(there.slab, extraction.material.take(np.flatnonzero(where)))
    misses = [rms((there.s - model)[:, used]) for model in (own, extraction.band_model[where])]
    return extraction.redundant and misses[0] < _EXPLAINED * misses[1]


def _absorption_line(frequency: Real, centre: float) -> Finding:
    return Finding(
        Code.ABSORPTION_LINE,
        f"The narrow absorption at {show(centre, 'Hz')} matches no mode of the sample, and may be "
        "a resonance of the material itself.",
        "Measure another thickness: a material's line stays where it is, and a mode moves.",
        ((float(frequency[0]), float(frequency[-1])),),
    )


def _notches(setup: Setup, extraction: Extraction) -> list[tuple[float, Mask]]:
    """Narrow peaks in absorptance that the slab's own response does not have."""
    frequency, mask = setup.data.frequency, extraction.usable.mask()
    # A gate or an average smears a notch, and behind a short the slab's own resonances are sharp.
    if (
        len(frequency) < _FEWEST_POINTS
        or setup.conditioned.filtered
        or not mask[[0, 1], [1, 0]].any()
    ):
        return []
    extra = (power(extraction.band_model) - power(setup.data.s)).reshape(-1, 4) @ mask.ravel()
    extra = np.nan_to_num(extra) / mask.any(axis=0).sum()
    if not np.ptp(extra) > _SHALLOWEST:
        return []
    extra -= _running_median(frequency, extra)
    scatter = 1.48 * float(np.median(np.abs(extra), axis=-1))
    threshold = np.maximum(_SHALLOWEST, _SIGMAS * np.maximum(scatter, 1.5 * setup.problem.noise))
    found = []
    for first, last in runs(extra > threshold / 3)[: 100 * _MOST_NOTCHES]:
        peak = first + int(extra[first : last + 1].argmax())
        if extra[peak] > threshold[peak] and first > 0 and last < len(frequency) - 1:
            # Its tails bend the phase well beyond where they absorb.
            reach = max(frequency[last + 1] - frequency[first - 1], 0.004 * frequency[peak])
            if _stands_alone(frequency, extra, extraction, peak, reach):
                found.append((extra[peak], float(frequency[peak]), reach))
    deepest = sorted(sorted(found, reverse=True)[:_MOST_NOTCHES], key=lambda notch: notch[1])
    return [(centre, np.abs(frequency - centre) <= reach) for _, centre, reach in deepest]


def _stands_alone(
    frequency: Real, extra: Real, extraction: Extraction, peak: int, reach: float
) -> bool:
    """A calibration's ripple is broad, dips as well as peaks, and is sharpened only where the
    slab's own transmission changes quickly."""
    near = np.abs(frequency - frequency[peak]) <= 2 * reach
    width = np.sum(extra[near] > extra[peak] / 2) * (frequency[peak + 1] - frequency[peak])
    through = np.abs(extraction.band_model[near, 1, 0])
    narrow = width < max(_WIDEST * frequency[peak], 1.5 * (frequency[peak + 1] - frequency[peak]))
    return bool(narrow and extra[near].min() > -0.2 * extra[peak] and np.ptp(through) < 0.15)


def _running_median(frequency: Real, values: Real) -> Real:
    anchors = np.linspace(frequency[0], frequency[-1], min(len(frequency), 200))
    reach = np.maximum(_BASELINE * anchors, 8 * np.ptp(frequency) / len(frequency))
    around = anchors[:, None] + reach[:, None] * np.linspace(-1, 1, 41)
    baseline: Real = np.interp(
        frequency, anchors, np.median(np.interp(around, frequency, values), axis=-1)
    )
    return baseline
