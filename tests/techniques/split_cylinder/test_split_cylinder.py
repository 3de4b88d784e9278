from dataclasses import replace

import numpy as np
import pytest
from support.resonators import trace

import benchctl
from benchctl import InputError

THICKNESS = {"alumina": 0.645, "ptfe": 1.509, "ro4003c": 0.513, "fr4": 1.496}


@pytest.fixture
def real(data):
    def measure(name, **keys):
        files = (data / f"split-cylinder/{one}.csv" for one in ("empty", name))
        return benchctl.split_cylinder(*files, f"{THICKNESS[name]} mm", "25.023 mm", **keys)

    return measure


@pytest.mark.parametrize(
    ("name", "eps", "tan_delta", "trust"),
    [
        ("alumina", 9.163, 5.9e-4, "sound"),
        ("ptfe", 2.057, 1.8e-4, "sound"),
        ("ro4003c", 3.631, 3.0e-3, "doubtful"),
    ],
)
def test_real_sheets_agree_with_their_owners_results(real, name, eps, tan_delta, trust):
    result = real(name)
    assert result.summary["eps_real"] == pytest.approx(eps, rel=0.003)
    assert result.summary["tan_delta"] == pytest.approx(tan_delta, abs=5e-5 + 0.1 * tan_delta)
    assert result.detail("diameter_m") == pytest.approx(38.144e-3, abs=3e-6)
    assert result.uncertainty.largest("eps_real") == "thickness"
    assert (result.trust, result.checks) == (trust, ("resonance-shape", "empty-q"))
    if trust == "doubtful":
        assert result.codes == ["ambiguous-mode"]
        listed = [one["eps_real"] for one in result.alternatives]
        assert listed[:2] == pytest.approx([3.63, 3.51], abs=0.01)


@pytest.mark.parametrize("keys", [{"guess": 3.65}, {"band": "9.72 GHz:9.74 GHz"}])
def test_a_guess_or_a_band_decides(real, keys):
    result = real("ro4003c", **keys)
    assert (result.trust, result.alternatives) == ("sound", ())
    assert result.summary["eps_real"] == pytest.approx(3.631, rel=0.003)


def test_a_lossy_laminate_with_no_clear_peak_is_not_sound(real):
    result = real("fr4", guess=4.5)
    assert (result.trust, result.codes) == ("doubtful", ["unclear-resonance"])
    assert "resonance-shape" not in result.checks


def peak(*centres, q=9000, size=1.5e-3):
    frequency = np.linspace(min(centres) - 8e6, max(centres) + 8e6, 601)
    each = [trace(at, q, size=size, noise=1e-6, frequency=frequency) for at in centres]
    return replace(each[0], source="peak", s=sum(one.s for one in each))


EMPTY = peak(10.04e9, q=12000, size=2e-3)


def sheet(loaded, empty=EMPTY, thickness="1.5 mm", length="25 mm", **keys):
    return benchctl.split_cylinder(empty, loaded, thickness, length, **keys)


def test_the_budget_is_what_solving_again_gives():
    loaded = peak(9.0e9, q=4000, size=1e-3)
    result = sheet(loaded, thickness="1 mm ± 0.01 mm", length="25 mm ± 0.1 mm", monte_carlo=400)
    for term, moved in (
        ("thickness", sheet(loaded, thickness="1.01 mm")),
        ("resonator length", sheet(loaded, thickness="1 mm", length="25.1 mm")),
    ):
        change = abs(moved.summary["eps_real"] - result.summary["eps_real"])
        assert result.uncertainty.budget[term]["eps_real"] == pytest.approx(change, rel=0.03)
    for key in ("eps_real", "tan_delta"):
        trials, linear = result.uncertainty.monte_carlo[key], result.uncertainty.summary[key]
        assert trials == pytest.approx(linear, rel=0.15)


@pytest.mark.parametrize(
    ("loaded", "keys", "code"),
    [
        (peak(9.80e9, 9.82e9), {"guess": 1.63}, "ambiguous-mode"),
        (peak(9.8e9), {"guess": 4}, "ambiguous-mode"),
        (peak(9.8e9, size=3e-5), {}, "ambiguous-mode"),
        (peak(9.8e9), {"diameter": "40 mm"}, "model-misfit"),
        (peak(9.8e9), {"empty": peak(10.04e9, q=1500, size=2e-3)}, "model-misfit"),
        (peak(9.8e9), {"empty": peak(10.04e9, 10.06e9, q=12000)}, "ambiguous-mode"),
        (peak(9.8e9, q=20000), {}, "negative-loss"),
        (peak(10.0401e9, q=12000), {}, "sample-missing"),
        (peak(6.0e9), {"thickness": "14 mm"}, "sheet-too-thick"),
    ],
)
def test_what_is_doubtful_says_why(loaded, keys, code):
    result = sheet(loaded, **keys)
    assert code in result.codes
    assert result.trust != "sound"


@pytest.mark.parametrize(
    ("loaded", "keys", "reason"),
    [
        (EMPTY, {}, "given twice"),
        (EMPTY, {"empty": peak(9.8e9)}, "exchanged"),
        (peak(9.8e9), {"length": "2.5 mm"}, "depth of each half"),
        (peak(9.8e9), {"thickness": "1.5 m"}, "thickness, and its unit"),
        (peak(9.8e9), {"band": "9 GHz:9.5 GHz"}, r"only 9\.8 GHz"),
    ],
)
def test_mistakes_are_named(loaded, keys, reason):
    with pytest.raises(InputError, match=reason):
        sheet(loaded, **keys)


def test_a_dry_run_of_two_sheets_among_other_modes(dry_run):
    keys = {
        "samples.film": {"thickness": "0.3 mm ± 0.001 mm", "guess": 7},
        "simulate.samples.film": {"eps": 7.2, "tan_delta": 0.002},
        "steps.0.split_cylinder.sample": ["sheet", "film"],
    }
    outcome = dry_run("split-cylinder", keys)
    assert [result.name for result in outcome] == ["sheet", "film"]
    for result in outcome:
        assert (result.trust, result.codes) == ("sound", ["several-resonances"])
        assert "empty-resonance" in result.checks
        assert result.detail("wall_conductivity_s_per_m") == pytest.approx(2e7, rel=0.03)
        for key, truth in result.medians(result.truth).items():
            assert result.summary[key] == pytest.approx(
                truth, abs=2 * result.uncertainty.summary[key]
            )
        field = next(chart.map for chart in result.charts if chart.name == "field")
        row, column = np.unravel_index(np.nanargmax(field.values), field.values.shape)
        assert (field.y[row], abs(field.x[column])) == pytest.approx((0, 9.15e-3), abs=4e-4)


def test_a_sheet_needs_its_thickness(dry_run):
    with pytest.raises(InputError, match="needs a thickness"):
        dry_run("split-cylinder", {"samples.sheet": {"guess": 2}})
