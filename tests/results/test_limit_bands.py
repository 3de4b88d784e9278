"""A limit judges the points of its own band, and only a band that was swept."""

import numpy as np
import pytest
import skrf
from hypothesis import given, settings
from hypothesis import strategies as st
from support import slabs

import benchctl
from benchctl.results.limits import verdicts
from benchctl.spec.limits import Limits

X_BAND = slabs.grid("WR-90")
GHZ = X_BAND.f / 1e9


def judged(result, **limits):
    return verdicts(result, Limits.model_validate(limits))


@pytest.fixture(scope="module")
def samples():
    """A loss too small to resolve but for one line, a sloping ε′, a plastic and a film."""
    line = 3 + 0.0016 * 12.3**2 / (12.3**2 - GHZ**2 + 0.15j * GHZ)
    sloping = 3 + 6 / (1 + 1j * GHZ / 10)
    film = 5 - 1j * 1e4 * GHZ**-0.2 / (X_BAND.w * 8.854e-12)
    made = {"line": (3, line), "sloping": (3, sloping), "plastic": (3, 2.1), "film": (0.02, film)}
    random = np.random.default_rng(0)
    return {
        name: benchctl.extract(
            slabs.with_noise(slabs.slab("WR-90", mm * 1e-3, eps), 1e-4, random), "WR-90", f"{mm} mm"
        )
        for name, (mm, eps) in made.items()
    }


def test_the_whole_sweeps_loss_bound_does_not_stand_for_a_part(samples):
    result = samples["line"]
    assert result.detail("tan_delta_bound") < 0.01
    (part,) = judged(result, tan_delta={"max": 0.01}, band="12.2:12.4GHz")
    assert not part.passed
    assert part.value == pytest.approx(np.median(result.tan_delta[GHZ >= 12.2]))


@pytest.mark.parametrize("band", [None, "9:10GHz"])
def test_a_loss_that_is_not_resolved_passes_only_above_its_bound(samples, band):
    result = samples["plastic"]
    bound = result.detail("tan_delta_bound")
    assert abs(result.summary["tan_delta"]) < bound / 10
    assert not judged(result, tan_delta={"max": 0.9 * bound}, band=band)[0].passed
    assert judged(result, tan_delta={"max": 2 * bound}, band=band)[0].passed
    assert not judged(result, tan_delta={"min": bound / 100}, band=band)[0].passed


@pytest.mark.parametrize(
    ("band", "swept"),
    [
        ("0.9:18GHz", True),
        ("0.75:18.15GHz", True),
        ("0.7:18GHz", False),
        ("0.9:18.2GHz", False),
        ("30MHz:18.8GHz", False),
    ],
)
def test_a_band_must_be_swept_to_within_a_step(band, swept):
    network = slabs.slab("coax", 2e-3, 10 - 300j, frequency=skrf.Frequency(0.9, 18, 101, "GHz"))
    limits = {"shielding": "3 dB", "band": band}
    assert benchctl.extract(network, "coax", limits=limits).passed == swept


@pytest.mark.parametrize(
    ("band", "swept"), [("2:3GHz", True), ("2:11GHz", False), ("8:11GHz", False)]
)
def test_a_hole_between_segments_was_not_swept(band, swept):
    points = np.concatenate([np.linspace(2, 3, 21), [6.5], np.linspace(10, 11, 21)])
    grid = skrf.Frequency.from_f(points, unit="GHz")
    network = slabs.slab("coax", 2e-3, 10 - 300j, frequency=grid)
    limits = {"shielding": "3 dB", "band": band}
    assert benchctl.extract(network, "coax", limits=limits).passed == swept


def own_values(result, quantity, inside):
    """What the result's tables show in a band: a material's median, or each point of a level."""
    if quantity == "s21":
        return 20 * np.log10(np.abs(result.s[inside, 1, 0]))
    if quantity == "sheet_resistance":
        return 1 / (np.median(result.conductivity[inside]) * result.detail("thickness_m"))
    median = np.median(result.values[quantity][inside])
    return max(median, 0) if quantity == "tan_delta" else median


@settings(max_examples=400)
@given(
    name=st.sampled_from(["line", "sloping", "plastic", "film"]),
    quantity=st.sampled_from(["eps_real", "tan_delta", "conductivity", "sheet_resistance", "s21"]),
    ends=st.lists(st.floats(8.0, 12.6), min_size=2, max_size=2, unique=True).map(sorted),
    side=st.sampled_from(["min", "max"]),
    ratio=st.floats(0.5, 2),
)
def test_no_limit_passes_while_the_values_in_its_band_break_it(
    samples, name, quantity, ends, side, ratio
):
    result, (low, high) = samples[name], ends
    inside = (low * 1e9 <= X_BAND.f) & (high * 1e9 >= X_BAND.f) & ~result.flagged
    if not inside.any():
        return
    own = own_values(result, quantity, inside)
    limit = float(np.median(own)) * ratio
    stated = f"{limit!r} dB" if quantity == "s21" else limit
    band = f"{low * 1e9!r} Hz:{high * 1e9!r} Hz"
    (verdict,) = judged(result, **{quantity: {side: stated}}, band=band)
    margin = np.min(own - limit if side == "min" else limit - own)
    if margin < -1e-9 * abs(limit) or low < 8.2 - 0.0211 or high > 12.4 + 0.0211:
        assert not verdict.passed
    elif margin > 1e-9 and quantity in ("s21", "conductivity") and 8.2 <= low < high <= 12.4:
        assert verdict.passed
