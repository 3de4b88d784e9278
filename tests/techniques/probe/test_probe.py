import itertools

import numpy as np
import pytest
from support import probes, slabs

import benchctl
from benchctl.api.probe import probe
from benchctl.physics.liquids import liquid
from benchctl.techniques.probe.aperture import Aperture

F = np.geomspace(2e8, 3e9, 60)


def methanol(frequency):
    """Barthel and others, 1990, at 25 °C."""
    poles = ((32.50 - 5.91, 51.5e-12), (5.91 - 4.90, 7.09e-12), (4.90 - 2.79, 1.12e-12))
    return 2.79 + sum(step / (1 + 2j * np.pi * frequency * time) for step, time in poles)


def median_error(result, low, high):
    inside = (result.frequency >= low) & (result.frequency <= high)
    return np.median(np.abs(result.eps / methanol(result.frequency) - 1)[inside])


def measured(data, folder, liquids, **keys):
    files = {p.stem[3:].lower(): p for p in (data / "probe" / folder).glob("*.csv")}
    standards = {"short": files["short"], "open": files["open"], "temperature": 25}
    return probe(files["methanol"], liquids={n: files[n] for n in liquids}, **standards, **keys)


@pytest.mark.parametrize("band", ["low", "high"])
@pytest.mark.parametrize("liquids", [["water"], ["water", "acetone"]])
def test_measured_methanol_up_to_3_ghz(data, band, liquids):
    assert median_error(measured(data, band, liquids), 0, 3e9) < 0.02


def test_the_band_on_measured_methanol_is_neither_blind_nor_useless(data):
    result = measured(data, "high", ["water", "acetone"], band="0.2GHz:20GHz")
    u = result.uncertainty.points["eps_real"]
    assert np.mean(np.abs((result.eps - methanol(result.frequency)).real) < 2 * u) > 0.9
    assert u[result.frequency < 3e9].max() < 1


@pytest.mark.parametrize("liquids", [["water"], ["water", "acetone"]])
@pytest.mark.parametrize("radii", [None, "0.3mm:0.8mm"])
def test_measured_methanol_where_the_probe_radiates(data, liquids, radii):
    result = measured(data, "high", liquids, radii=radii)
    assert median_error(result, 10e9, 20e9) < 0.02
    assert median_error(result, 20e9, 40e9) < 0.04
    assert result.trust == "sound"
    assert result.checks == ("spare-standard",) * (len(liquids) - 1)


def test_a_sweep_that_starts_where_the_probe_radiates_shows_its_size(data):
    result = measured(data, "high", ["water"], band="10GHz:40GHz")
    whole = measured(data, "high", ["water"]).detail("estimated_radius_m")
    assert result.detail("estimated_radius_m") == pytest.approx(whole, rel=0.05)
    assert median_error(result, 10e9, 20e9) < 0.02


def test_a_large_probe_from_20_ghz_shows_its_size():
    frequency = np.linspace(20e9, 50e9, 21)
    media = {"sample": 4 - 1.7j, "short": None, "open": 1.00059}
    traces = {name: probes.seen(frequency, eps) for name, eps in media.items()}
    water = probes.seen(frequency, liquid("water").eps(frequency, 25))
    result = probe(traces.pop("sample"), liquids={"water": water}, temperature=25, **traces)
    assert result.detail("estimated_radius_m") == pytest.approx(probes.RADII[1], rel=0.05)
    assert holds(result, 4)


def test_diameters_given_as_radii_are_noticed(data):
    assert "probe-size" in measured(data, "high", ["water"], radii="0.6mm:1.6mm").codes


@pytest.mark.parametrize("band", ["low", "high"])
def test_measured_liquids_under_the_wrong_names(data, band):
    files = {p.stem[3:].lower(): p for p in (data / "probe" / band).glob("*.csv")}

    def findings(**named):
        liquids = {name: files[really] for name, really in named.items()}
        given = {"short": files["short"], "open": files["open"], "temperature": 25}
        result = probe(files["methanol"], liquids=liquids, **given)
        return {finding.code: finding.message for finding in result.findings}

    assert "exchanged" in findings(water="acetone", acetone="water")["liquids-disagree"]
    assert "exchanged" not in findings(water="water", acetone="methanol")["liquids-disagree"]
    assert "beyond-standards" in findings(water="acetone")
    for names in itertools.permutations(["water", "acetone", "methanol"], 2):
        right = findings(**{name: name for name in names})
        assert not right.keys() & {"liquids-disagree", *["beyond-standards"] * ("water" in names)}


def seen(eps, name="x"):
    return probes.seen(F, eps, name=name)


def standards(**changes):
    water = seen(liquid("water").eps(F, 25), "w")
    usual = {"short": seen(None, "s"), "open": seen(1.00059, "o"), "temperature": 25}
    return usual | {"liquids": {"water": water}} | changes


def test_three_standards_remove_any_error_box():
    result = probe(seen(methanol(F)), **standards(), dispersion="debye:2")
    np.testing.assert_allclose(result.eps, methanol(F), rtol=0.005)
    assert result.detail("tau_1_s") == pytest.approx(51.5e-12, rel=0.01)


def test_mistaken_standards_are_named():
    sample, usual = seen(methanol(F)), standards()
    with pytest.raises(benchctl.InputError, match=r"the open \(o\) and water \(o\) are the same"):
        probe(sample, **standards(liquids={"water": usual["open"]}))
    with pytest.raises(benchctl.InputError, match="water is given twice"):
        probe(sample, **standards(liquids=[("water", sample), ("Water", usual["open"])]))
    with pytest.raises(benchctl.InputError, match="Did you mean 'acetone'"):
        probe(sample, **standards(liquids={"aceton": sample}))
    with pytest.raises(benchctl.InputError, match="degrees Celsius"):
        probe(sample, **standards(temperature=298))
    assert (
        "non-passive" in probe(sample, **standards(short=usual["open"], open=usual["short"])).codes
    )
    assert "outside-model-range" in probe(sample, **standards(temperature="70 °C")).codes


def test_swapped_liquids_flag_every_point():
    water, acetone = (seen(liquid(name).eps(F, 25), name) for name in ("water", "acetone"))
    sample = seen(methanol(F))
    assert probe(sample, **standards(liquids={"water": water, "acetone": acetone})).codes == []
    swapped = probe(sample, **standards(liquids={"water": acetone, "acetone": water}))
    assert "liquids-disagree" in swapped.codes
    assert swapped.flagged.all()


@pytest.mark.parametrize(("celsius", "static"), [(0, 87.90), (20, 80.20), (25, 78.38), (50, 69.91)])
def test_waters_static_permittivity_follows_temperature(celsius, static):
    assert liquid("water").eps(np.array([1e6]), celsius)[0].real == pytest.approx(static, abs=0.06)


def test_the_other_liquids_against_known_values():
    at = np.array([1e9])
    assert liquid("methanol").eps(at, 25)[0] == pytest.approx(29.95 - 7.89j, rel=0.01)
    # 0.1 mol/L of sodium chloride conducts 1.067 S/m at 25 °C.
    loss = -liquid("saline:0.1M").eps(at / 1e3, 25)[0].imag
    assert loss * 2 * np.pi * 1e6 * 8.854e-12 == pytest.approx(1.067, rel=0.06)
    assert liquid("saline:0.9%").molarity == pytest.approx(liquid("saline").molarity, rel=1e-3)


@pytest.mark.parametrize(("celsius", "siemens_per_metre"), [(20, 22.60), (25, 25.13)])
def test_strong_saline_conducts_like_saturated_brine(celsius, siemens_per_metre):
    # The standard "saturated NaCl" in the manual of Mettler Toledo's S230 conductivity meter. It
    # holds 5.4 mol/L, and conductivity has nearly levelled off by the model's 5 mol/L.
    loss = -liquid("saline:5M").eps(np.array([1e6]), celsius)[0].imag
    assert loss * 2 * np.pi * 1e6 * 8.854e-12 == pytest.approx(siemens_per_metre, rel=0.03)


@pytest.mark.parametrize("sample", [{"eps": 2.1}, {"eps": 60, "tan_delta": 0.6}, None])
def test_the_rings_meet_the_simulators_mode_matching(dry_run, sample):
    keys = {"simulate.samples.liquid": sample} if sample else {}
    result = dry_run("probe-liquid", keys, simulate__noise=False, sweep__points=34)["liquid"]
    np.testing.assert_allclose(result.eps, result.truth.eps, rtol=0.01)


@pytest.mark.parametrize(
    ("eps", "reflections"),
    [
        (1, [0.9999 - 0.0135j, 0.9904 - 0.1362j, 0.9558 - 0.2769j]),
        (10 - 1j, [0.9810 - 0.1201j, 0.3388 - 0.8030j, -0.3068 - 0.6560j]),
    ],
)
def test_the_aperture_meets_a_separate_solver_with_28_modes(eps, reflections):
    y = Aperture(*probes.RADII, 2.05).admittance(np.array([1e9, 10e9, 20e9]), np.full(3, eps + 0j))
    np.testing.assert_allclose((1 - y) / (1 + y), reflections, atol=0.005)


def test_without_radii_the_standards_give_the_size(dry_run):
    step = {"sample": "liquid", "temperature": "25"}
    result = dry_run("probe-liquid", {"steps.0.probe": step}, sweep__points=34)["liquid"]
    assert result.detail("estimated_radius_m") == pytest.approx(1e-3, rel=0.05)
    miss = np.abs(result.eps.real - result.truth.eps.real)
    assert (miss < 3 * result.uncertainty.points["eps_real"]).all()
    assert result.further_check


@pytest.mark.parametrize(
    "placed", [{"gap": "8 um"}, {"depth": "0.5 mm"}, {"depth": "0.5 mm", "behind": "metal"}]
)
def test_a_sequence_gives_a_gap_or_a_depth(dry_run, placed):
    keys = {"samples.liquid": placed, "simulate.samples.liquid": {"eps": 6, "tan_delta": 0.02}}
    result = dry_run("probe-liquid", keys, simulate__noise=False, sweep__points=21)["liquid"]
    np.testing.assert_allclose(result.eps, result.truth.eps, rtol=0.02)


def case(data, folder, *liquids, **keys):
    files = {p.stem: p for p in (data.parent / "cases/probe" / folder).glob("*.s1p")}
    given = {"short": files["short"], "open": files["open"], "temperature": 25}
    return probe(
        files["sample"], liquids={n: files[n] for n in ("water", *liquids)}, **given, **keys
    )


def holds(result, eps):
    return abs(result.summary["eps_real"] - eps) < 1.96 * result.uncertainty.summary["eps_real"]


def what_if(result, cause):
    return next(one["eps_real"] for one in result.uncertainty.what_if if one["cause"] == cause)


def test_a_large_probe_to_20_ghz(data):
    result = case(data, "radii", radii="0.456mm:1.49mm")
    assert result.summary["eps_real"] == pytest.approx(4.26, rel=0.01)


def test_a_gap_is_sized_if_it_is_not_stated_and_removed_if_it_is(data):
    radii = "0.255mm:0.838mm"
    assert 7.27 < what_if(case(data, "gap", "methanol", radii=radii), "air-gap") < 8
    stated = case(data, "gap", "methanol", radii=radii, gap="7.4um")
    assert stated.summary["eps_real"] == pytest.approx(7.27, rel=0.01)


def test_and_so_is_a_finite_depth(data):
    stated = case(data, "shallow", "methanol", radii="0.456mm:1.49mm", depth="0.508mm")
    eps = 3.958 + 8.859 / (1 + 2j * np.pi * stated.frequency * 49.73e-12)
    np.testing.assert_allclose(stated.eps, eps, rtol=0.02)
    unstated = case(data, "shallow", "methanol", radii="0.456mm:1.49mm")
    assert what_if(unstated, "depth") == pytest.approx(np.median(eps.real), rel=0.02)


def test_an_impure_liquid_widens_the_interval_and_is_named(data):
    result = case(data, "wet-ethanol", "ethanol")
    assert holds(result, 14.74)
    assert "liquids-disagree" in result.codes
    assert not result.checks


@pytest.mark.parametrize(
    ("top", "noise", "checks"), [(10e9, 3e-4, ("spare-standard",)), (3e7, 5e-3, ())]
)
def test_noise_low_in_the_sweep_is_no_disagreement_and_no_check(top, noise, checks):
    frequency, random = np.geomspace(3e5, top, 41), np.random.default_rng(0)

    def trace(eps):
        return slabs.with_noise(probes.seen(frequency, eps), noise, random)

    liquids = {name: trace(liquid(name).eps(frequency, 25)) for name in probes.TWO}
    result = probe(trace(20), short=trace(None), open=trace(1), liquids=liquids, temperature=25)
    assert result.checks == checks
    assert not checks or result.trust == "sound"


def test_metal_behind_needs_a_depth():
    with pytest.raises(benchctl.InputError, match="give the sample's depth"):
        probe(seen(3), **standards(), behind="metal")


def test_the_command(cli):
    usual = standards()
    files = {"x": seen(30 - 5j), "s": usual["short"], "o": usual["open"]}
    for name, file in (files | {"w": usual["liquids"]["water"]}).items():
        file.write_touchstone(f"{name}.s1p")
    flags = ("x.s1p", "--short", "s.s1p", "--open", "o.s1p", "--temperature", "25", "--liquid")
    assert cli("probe", *flags, "water=w.s1p", "--json").result["summary"][
        "eps_imag"
    ] == pytest.approx(5, abs=0.05)
    assert "water=water.csv" in cli("probe", *flags, "w.s1p").err


def test_the_open_and_the_water_exchanged():
    frequency = np.linspace(2e8, 6e9, 60)

    def seen(eps):
        return probes.seen(frequency, eps)

    water = 5.2 + 73.2 / (1 + 2j * np.pi * frequency * 8.27e-12)
    sample, given = seen(methanol(frequency)), {"short": seen(None), "temperature": 25}
    right = probe(sample, open=seen(1), liquids={"water": seen(water)}, **given)
    wrong = probe(sample, open=seen(water), liquids={"water": seen(1)}, **given)
    assert "non-passive" not in right.codes
    assert wrong.flagged.mean() < 0.5
    assert wrong.trust == "doubtful"
