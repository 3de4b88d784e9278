"""Conductors, absorbers and resonant materials: their summaries, figures and models."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from skrf.media import Freespace
from support import other_benches, passive, slabs
from support.truth import held

import benchctl

GRID = skrf.Frequency(2, 18, 81, "GHz")
FERRITE = passive.lorentz(0.8, 9e9, 6e9)(GRID.f)
EPS = 12 - 0.5j


def film(thickness=25e-6, sigma=1e4):
    return passive.slab("coax", GRID, thickness, passive.conductor(3, sigma)(GRID.f))


def in_scikit_rf(thickness, eps, mu=1.0):
    medium = Freespace(GRID, ep_r=eps, mu_r=mu, z0_port=Freespace(GRID).z0)
    return medium.line(thickness, "m")


def test_a_film_leads_with_its_sheet_resistance_and_hides_what_it_cannot_know(cli):
    film().write_touchstone("film")
    flags = ("extract", "film.s2p", "--fixture", "coax", "--thickness", "25um+-2um")
    rows = [line.split() for line in cli(*flags).out.splitlines()[2:5]]
    assert [row[0] for row in rows] == ["Sheet", "σ", "ε′"]
    assert rows[2][1:] == ["not", "resolved"]
    found = cli(*flags, "--json").result
    assert found["conductivity"] == pytest.approx([1e4] * 81, rel=1e-3)
    assert found["details"]["sheet_resistance_ohm"] == pytest.approx(4, rel=1e-3)
    # σ carries the thickness's 8 %. The sheet resistance does not.
    assert found["summary"]["u_conductivity"] == pytest.approx(800, rel=0.1)
    assert found["details"]["u_sheet_resistance_ohm"] < 0.05
    assert [one["code"] for one in found["findings"]] == ["eps-not-resolved"]


def test_the_skin_depth_of_a_conductor_is_the_textbook_one():
    table = benchctl.extract(film(), "coax", "25 um").tables["skin_depth"]
    expected = (np.pi * GRID.f * 4e-7 * np.pi * 1e4) ** -0.5
    np.testing.assert_allclose(table["skin_depth_m"], expected, rtol=1e-3)


def test_shielding_agrees_with_scikit_rf():
    true = in_scikit_rf(2e-3, passive.conductor(12, 30)(GRID.f))
    measured = passive.slab("coax", GRID, 2e-3, passive.conductor(12, 30)(GRID.f))
    for thickness in (None, "2 mm"):
        result = benchctl.extract(measured, "coax", thickness, shielding=True)
        table = result.tables["shielding"]
        np.testing.assert_allclose(table["total_db"], -true.s_db[:, 1, 0], atol=0.01)
        reflection = -10 * np.log10(1 - true.s_mag[:, 0, 0] ** 2)
        np.testing.assert_allclose(table["reflection_db"], reflection, atol=0.01)
        np.testing.assert_allclose(
            table["absorption_db"], table["total_db"] - reflection, atol=0.01
        )


def test_the_shieldings_interval_holds():
    true, inside = passive.slab("coax", GRID, 2e-3, passive.conductor(12, 30)(GRID.f)), []
    for seed in range(20):
        case = other_benches.Case(true, "coax", 2e-3, 0)
        measured = other_benches.rippled(
            np.random.default_rng(seed), case, 10 ** (-45 / 20)
        ).network
        table = benchctl.extract(measured, shielding=True).tables["shielding"]
        miss = table["reflection_db"] + 10 * np.log10(1 - true.s_mag[:, 0, 0] ** 2)
        inside.append(np.mean(np.abs(miss) < 1.96 * table["u_reflection_db"]))
    assert 0.9 < np.mean(inside) < 0.999


@pytest.mark.parametrize("heading", ["Freq(Hz),S11(dB),S21(dB)", "Frequency (Hz),S11,S21"])
def test_magnitudes_are_enough_for_shielding_and_for_nothing_else(cli, heading):
    decibels = film().s_db
    np.savetxt(
        "scalar.csv", np.c_[GRID.f, decibels[:, :, 0]], delimiter=",", header=heading, comments=""
    )
    found = cli("extract", "scalar.csv", "--shielding", "--json").result
    # A sheet of 4 Ω passes 2·4/(2·4 + 377) of the wave.
    assert found["tables"]["shielding"]["total_db"][0] == pytest.approx(33.64, abs=0.02)
    assert found["trust"] == "sound"
    refused = cli("extract", "scalar.csv", "--fixture", "coax", "--thickness", "25um")
    assert refused.status == 2
    assert "--shielding" in refused.err


def test_a_gate_that_is_off_needs_no_phase():
    magnitudes = skrf.Network(frequency=GRID, s=film().s_mag)
    result = benchctl.extract(magnitudes, shielding=True, gate="off")
    assert result.detail("shielding_total_db") == pytest.approx(33.64, abs=0.05)
    with pytest.raises(benchctl.InputError, match="needs the phase"):
        benchctl.extract(magnitudes, shielding=True, gate="auto")


def test_limits_on_the_figures():
    def passed(**limits):
        return benchctl.extract(film(), "coax", "25 um", limits=limits).passed

    assert passed(shielding="30 dB", sheet_resistance=[3, 5], conductivity={"min": 9e3})
    assert passed(skin_depth={"max": "0.2 mm"})
    assert not passed(shielding="35 dB")
    assert not passed(sheet_resistance={"max": 3})
    with pytest.raises(benchctl.InputError, match="metal_backed"):
        passed(reflection_loss="-10 dB")


@pytest.fixture(scope="module")
def absorber():
    network = passive.slab("coax", GRID, 1.5e-3, EPS, FERRITE)
    keys = {"metal_backed": "1 mm:3 mm:1 mm", "at": ["9 GHz", "30 GHz"], "mu_dispersion": "lorentz"}
    return benchctl.extract(network, "coax", "1.5 mm", magnetic=True, **keys)


def test_reflection_loss_agrees_with_scikit_rf(absorber):
    table, dips = absorber.tables["reflection_loss"], absorber.tables["reflection_loss_dips"]
    for row, thickness in enumerate((1e-3, 2e-3, 3e-3)):
        true = (in_scikit_rf(thickness, EPS, FERRITE) ** Freespace(GRID).short()).s_db[:, 0, 0]
        found = table["reflection_loss_db"][np.isclose(table["thickness_m"], thickness)]
        np.testing.assert_allclose(found, true, atol=0.01)
        assert dips["dip_db"][row] == pytest.approx(true.min(), abs=0.01)
        points = max(map(len, "".join(" x"[int(level < -10)] for level in true).split(" ")))
        assert dips["bandwidth_hz"][row] == pytest.approx(0.2e9 * points, abs=0.2e9)
    assert absorber.detail("deepest_dip_db") == min(dips["dip_db"])


def test_a_dip_is_at_most_the_upper_end_of_its_interval(absorber):
    table, dips = absorber.tables["reflection_loss"], absorber.tables["reflection_loss_dips"]
    for dip, at_most in zip(dips["dip_db"], dips["at_most_db"], strict=True):
        (u,) = table["u_reflection_loss_db"][table["reflection_loss_db"] == dip]
        assert at_most - dip == pytest.approx(20 * np.log10(1 + 1.96 * u / 8.686), rel=1e-3)


def test_the_reflection_losss_uncertainty_is_that_of_a_thickness_error(monkeypatch):
    monkeypatch.setattr(benchctl.Uncertainty, "widened", lambda budget, *_: budget)

    def table(thickness, **told):
        network = passive.slab("coax", GRID, 1.5e-3, EPS, FERRITE)
        result = benchctl.extract(
            network, "coax", thickness, magnetic=True, metal_backed=2e-3, **told
        )
        return result.tables["reflection_loss"]

    stated = table("1.5 mm ± 0.005 mm", **slabs.FLAWLESS)
    moved = np.abs(table("1.505 mm")["reflection_loss_db"] - stated["reflection_loss_db"])
    assert np.median(stated["u_reflection_loss_db"] / moved) == pytest.approx(1, abs=0.05)


def test_a_dispersive_sample_gives_its_range_and_named_values(absorber):
    assert absorber.detail("mu_real_min") == pytest.approx(FERRITE.real.min(), abs=0.01)
    assert absorber.detail("eps_real_min") is None
    assert " to " in repr(absorber).splitlines()[3]
    at = absorber.tables["at"]
    assert (at["mu_real"][0], at["mu_imag"][0]) == pytest.approx((1, 1.2), abs=1e-3)
    assert np.isnan(at["mu_real"][1])
    assert "outside-band" in absorber.codes
    assert absorber.plot("cole-cole-mu").axes or absorber.plot("cole-cole-mu").subfigs


def test_lorentz_is_fitted_to_mu(absorber):
    found = [absorber.detail(f"mu_{key}") for key in ("delta_1", "resonance_1_hz", "width_1_hz")]
    assert found == pytest.approx([0.8, 9e9, 6e9], rel=1e-3)


@pytest.mark.parametrize(
    ("eps", "model", "expected"),
    [
        (passive.drude(20e9, 0.3e9), "drude", {"plasma_hz": 20e9, "damping_hz": 0.3e9}),
        (passive.lorentz(2, 11e9, 1e9), "lorentz", {"resonance_1_hz": 11e9, "delta_eps_1": 2}),
        (passive.conductor(7, 3), "conductivity", {"conductivity_s_per_m": 3, "eps_infinity": 7}),
        (
            lambda f: passive.conductor(4, 1)(f) + 9 / (1 + 1j * f / 6e9),
            "debye:1+conductivity",
            {"conductivity_s_per_m": 1, "delta_eps_1": 9},
        ),
    ],
)
def test_models_of_eps(eps, model, expected):
    network = passive.slab("coax", GRID, 1e-3, eps(GRID.f))
    result = benchctl.extract(network, "coax", "1 mm", dispersion=model)
    assert {key: result.detail(key) for key in expected} == pytest.approx(expected, rel=2e-3)
    assert "dispersion-misfit" not in result.codes


def test_one_command_makes_a_map(cli):
    passive.slab("coax", GRID, 1.5e-3, EPS, FERRITE).write_touchstone("ferrite")
    flags = ("--fixture", "coax", "--thickness", "1.5mm", "--magnetic", "--out", "out", "--json")
    found = cli("extract", "ferrite.s2p", "--metal-backed", "1mm", "2mm", "4mm", *flags).result
    assert found["tables"]["reflection_loss_dips"]["thickness_m"] == [1e-3, 2e-3, 4e-3]
    assert Path("out/plots/ferrite.reflection-loss-map.png").stat().st_size > 10_000


def test_orientations_side_by_side(cli):
    for name, eps in (("flat", 2.9), ("upright", 2.6)):
        slabs.slab("WR-90", 10e-3, eps - 0.03j).write_touchstone(name)
    flags = ("--fixture", "WR-90", "--thickness", "10mm", "--axes", "x,z", "--json")
    found = cli("extract", "flat.s2p", "upright.s2p", *flags).json["results"][-1]
    assert found["tables"]["principal"]["eps_real"] == pytest.approx([2.9, 2.6], rel=1e-4)
    assert found["details"]["anisotropy"] == "resolved"
    with pytest.raises(benchctl.InputError, match="no one direction"):
        benchctl.extract(film(), "coax", "25 um", axis="x")


def test_the_shipped_sequences(dry_run):
    shield = dry_run("shielding-film")["film"]
    assert held(shield, conductivity=1e4)
    assert shield.passed
    coating = dry_run("magnetic-absorber")["absorber"]
    assert held(coating)
    assert coating.detail("mu_resonance_1_hz") == pytest.approx(9e9, rel=0.05)
    bare = {"samples.film": {}, "simulate.samples.film.thickness": "25 um"}
    alone = dry_run("shielding-film", bare)["film"]
    assert alone.detail("shielding_total_db") == pytest.approx(shield.detail("shielding_total_db"))


def test_the_simulator_makes_a_negative_index(dry_run):
    truth = {"eps": 1, "plasma": {"frequency": "20 GHz", "damping": "0.3 GHz"}}
    truth["mu_resonance"] = {"strength": 1.2, "frequency": "10 GHz", "width": "0.5 GHz"}
    changes = {"simulate.samples.absorber": truth, "simulate.noise": False, "fixture": "WR-90"}
    result = dry_run("magnetic-absorber", changes)["absorber"]
    grid = skrf.Frequency.from_f(result.frequency, unit="Hz")
    eps, mu = passive.drude(20e9, 0.3e9)(grid.f), passive.lorentz(1.2, 10e9, 0.5e9)(grid.f)
    np.testing.assert_allclose(result.s, passive.slab("WR-90", grid, 2e-3, eps, mu).s, atol=1e-5)
    np.testing.assert_allclose(result.mu, mu, atol=1e-3)


def test_a_limit_does_not_pass_on_a_figure_that_means_nothing():
    wide = {key: {"max": 1e30} for key in ("eps_real", "tan_delta", "conductivity")}
    hidden = benchctl.extract(film(), "coax", "25 um", limits=wide)
    assert [one.passed for one in hidden.verdicts] == [False, False, True]
    plasma = passive.slab("coax", GRID, 3e-3, 1 - 400e18 / (GRID.f * (GRID.f - 2e9j)))
    negative = benchctl.extract(plasma, "coax", "3 mm", limits=wide)
    assert negative.trust == "sound"
    assert [one.passed for one in negative.verdicts] == [True, False, True]


def test_a_conductor_is_never_told_that_its_loss_is_too_small():
    band = slabs.grid("WR-90", 41)
    sample = passive.slab("WR-90", band, 1e-4, passive.conductor(5, 1e3)(band.f))
    assert benchctl.extract(sample, "WR-90", "0.1 mm", method="sni").codes == ["eps-not-resolved"]


def test_a_long_column_of_soil_is_not_a_film():
    sweep = skrf.Frequency.from_f(np.geomspace(1e5, 3e9, 81), unit="Hz")
    soil = passive.slab("coax", sweep, 0.1, passive.conductor(12, 0.05)(sweep.f))
    result = benchctl.extract(soil, "coax", "100 mm")
    assert result.detail("skin_depth_m") > 0.1
    assert result.detail("sheet_resistance_ohm") is None


def test_shielding_needs_an_empty_holder_that_suits_it():
    empty = passive.slab("coax", GRID, 25e-6, 1.0)
    with pytest.raises(benchctl.InputError, match="covers 2 GHz to"):
        benchctl.extract(film(), shielding=True, empty=empty[:20])
    swapped = benchctl.extract(empty, shielding=True, empty=film())
    assert (swapped.trust, swapped.codes) == ("doubtful", ["holder-not-empty"])


def test_shielding_alone_says_what_it_leaves_out():
    with pytest.raises(benchctl.InputError, match="--metal-backed needs the permittivity"):
        benchctl.extract(film(), shielding=True, metal_backed="2 mm")
    with pytest.raises(benchctl.InputError, match="below its cut-off"):
        benchctl.extract(film(), "WR-28", shielding=True)
    assert "below-cutoff" in benchctl.extract(film(), "WR-90", shielding=True).codes
    assert "gate-edge" in benchctl.extract(film(), shielding=True, gate="1 ns").codes


def test_an_absorber_is_told_which_of_its_losses_is_too_small():
    sample = passive.slab("coax", GRID, 2e-3, 12.0, FERRITE)
    (finding,) = benchctl.extract(sample, "coax", "2 mm", magnetic=True).findings
    assert finding.message.startswith("The electric loss is too small")


def test_frequencies_and_coatings_may_be_arrays():
    sample, coatings = passive.slab("coax", GRID, 2e-3, EPS), np.linspace(1e-3, 3e-3, 5)
    tables = benchctl.extract(sample, "coax", "2 mm", at=GRID.f[:2], metal_backed=coatings).tables
    np.testing.assert_allclose(tables["at"]["frequency_hz"], GRID.f[:2])
    np.testing.assert_allclose(tables["reflection_loss_dips"]["thickness_m"], coatings)
