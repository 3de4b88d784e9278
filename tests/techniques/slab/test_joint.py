"""Several measurements of one material, backings, and oblique incidence."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from support import other_benches, slabs
from support.real_slabs import REAL_SLABS, told_of
from support.specimens import filling, measured, with_gaps

import benchctl
from benchctl.api.batches import extract_together
from benchctl.api.joint import _row

EPS = 2.5 - 0.01j


def together(specimens, fixture, **shared):
    """The joint result, without the time that the single ones take."""
    rows = [_row(1, {"fixture": fixture} | shared | one) for one in specimens]
    return extract_together("all", rows)[0]


def half(result, key="eps_real"):
    return 1.96 * result.uncertainty.summary[key]


def assert_holds(result, eps, within):
    assert result.trust == "sound", result.findings
    assert abs(result.summary["eps_real"] - eps) <= half(result) <= within * eps


def test_the_joint_result_follows_the_single_ones_and_is_closer():
    specimens = filling(np.random.default_rng(0), "coax", EPS, [3, 8, 20])
    outcome = benchctl.joint(specimens, "PE", {"fixture": "7mm"})
    *singles, result = outcome
    assert [one.name for one in outcome] == ["d3.0", "d8.0", "d20.0", "PE"]
    assert (result.method, result.checks[0]) == ("joint", "several-specimens")
    assert_holds(result, 2.5, 0.01)
    assert half(result) < np.median([half(one) for one in singles])
    inside = np.abs(result.eps.real - 2.5) < 1.96 * result.uncertainty.points["eps_real"]
    assert inside.mean() > 0.9
    terms = [one["eps_real"] for one in result.uncertainty.budget.values()]
    assert np.linalg.norm(terms) == pytest.approx(result.uncertainty.summary["eps_real"])


def test_in_coax_no_gap_is_claimed_and_a_usual_one_is_sized():
    result = together(filling(np.random.default_rng(1), "coax", EPS, [4, 9]), "7mm")
    assert np.isnan(result.tables["specimens"]["gap_m"]).all()
    assert "air gaps" in result.uncertainty.not_included
    assert result.uncertainty.what_if[0]["eps_real"] > 2.55


def test_specimens_that_fill_a_guide_are_given_no_gap():
    specimens = [
        {"data": slabs.slab("WR-90", mm * 1e-3, EPS), "thickness": f"{mm} mm"} for mm in (4, 9, 17)
    ]
    result = together(specimens, "WR-90")
    assert result.summary["eps_real"] == pytest.approx(2.5, rel=5e-4)
    assert result.tables["specimens"]["gap_m"] == [0, 0, 0]


def test_gaps_that_the_walls_share_are_measured():
    specimens, gaps = with_gaps(np.random.default_rng(0), 9.8 - 0.01j, (4, 9), points=81)
    result = together(specimens, "WR-90")
    assert_holds(result, 9.8, 0.02)
    table = result.tables["specimens"]
    assert (np.abs(table["gap_m"] - gaps) < 2.5 * np.array(table["u_gap_m"])).all()


@pytest.mark.parametrize("factor", [0.6, 1.12, 3])
def test_the_odd_one_is_named(factor):
    specimens = filling(np.random.default_rng(2), "coax", [EPS, factor * EPS, EPS], [3, 8, 20])
    result = together(specimens, "coax")
    assert (result.trust, result.codes[0], result.checks) == ("doubtful", "specimens-differ", ())
    assert result.findings[0].message.startswith("'d8.0' is not")
    assert result.summary["eps_real"] == pytest.approx(2.5, rel=0.01)


def test_a_wrong_thickness_is_named_and_is_not_taken_for_another_material():
    specimens = filling(np.random.default_rng(2), "coax", EPS, [3, 8, 20])
    specimens[1]["thickness"] = 7.3e-3
    result = together(specimens, "coax")
    assert (result.trust, result.detail("likely_cause")) == ("doubtful", "thickness")
    assert "thickness of 'd8.0', for which the data fit 8.0" in result.findings[-1].message
    assert "specimens-differ" not in result.codes


def test_the_scatter_of_specimens_widens_the_interval():
    alike, apart = (
        together(filling(np.random.default_rng(3), "coax", eps, [15, 20, 25]), "coax")
        for eps in (EPS, [0.988 * EPS, EPS, 1.012 * EPS])
    )
    assert_holds(apart, 2.5, 0.02)
    assert half(apart) > 1.3 * half(alike)


def test_a_second_thickness_settles_a_branch():
    grid, random, specimens = skrf.Frequency(94, 94.05, 21, "GHz"), np.random.default_rng(0), []
    for mm in (20, 13.1, 4.7):
        network = slabs.slab("free-space", mm * 1e-3, 4.5 - 0.1j, frequency=grid)
        network = slabs.with_noise(network, 2e-3, random)
        network.s *= [[0, 0], [1, 0]]
        specimens.append({"data": network, "thickness": f"{mm} mm"})
    *singles, result = benchctl.joint(specimens, "all", {"fixture": "free-space"})
    assert all("ambiguous-branch" in one.codes for one in singles)
    assert_holds(result, 4.5, 0.02)


def test_other_grids_are_fitted_where_they_overlap_or_refused_by_name():
    def specimen(name, mm, *band):
        network = slabs.slab("coax", mm * 1e-3, EPS, frequency=skrf.Frequency(*band, "GHz"))
        return {"data": network, "name": name, "thickness": f"{mm} mm"}

    low = specimen("low", 5, 1, 10, 91)
    result = together([low, specimen("high", 12, 6, 18, 70)], "coax")
    assert (result.frequency[0], result.frequency[-1]) == pytest.approx((6e9, 10e9))
    np.testing.assert_allclose(result.eps, EPS, rtol=1e-3)
    with pytest.raises(benchctl.InputError, match=r"'low' covers 1 GHz to 10 GHz, and 'far'"):
        together([low, specimen("far", 12, 12, 18, 70)], "coax")


@pytest.mark.parametrize(
    ("specimens", "words"),
    [
        ([{"data": "a.s2p"}], "two or more"),
        ([{"data": "a.s2p"}, {"thickness": "1 mm"}], "specimen 2 needs its 'data'"),
        ([{"data": "a.s2p", "thicknes": "1 mm"}] * 2, "Did you mean 'thickness'"),
    ],
)
def test_bad_specimens_are_refused(specimens, words):
    with pytest.raises(benchctl.InputError, match=words):
        benchctl.joint(specimens)


def test_one_measurement_does_not_count_twice():
    (one,) = filling(np.random.default_rng(0), "coax", EPS, [8])
    with pytest.raises(benchctl.InputError, match=r"'d8.0' and 'copy' are the same measurement"):
        together([one, one | {"name": "copy"}], "coax")


def test_only_limits_on_the_material_judge_the_joint_result():
    specimens = filling(np.random.default_rng(0), "coax", EPS, [3, 8])
    result = together(specimens, "coax", limits={"eps_real": [2, 3], "s11": {"max": 0}})
    assert (result.passed, len(result.verdicts)) == (True, 1)


def on_a_backing(fixture, mm, eps, load, mu=1.0, after=0.0, frequency=None):
    sample = slabs.slab(fixture, mm * 1e-3, eps, mu, after=after, frequency=frequency)
    end = skrf.Network(frequency=sample.frequency, s=load + 0 * sample.s[:, 0, 0], z0=50)
    return sample**end, end


@pytest.mark.parametrize("backing", ["short", "match", "measured"])
def test_a_reflection_against_any_backing(backing):
    load = {"short": -1, "match": 0}.get(backing, 0.6 * np.exp(-1j * np.linspace(0, 4, 201)))
    network, end = on_a_backing("WR-90", 3, 4.3 - 0.08j, load, after=2e-3)
    told = {"holder": "5 mm", "offset": 0, "backing": end if backing == "measured" else backing}
    result = benchctl.extract(network, "WR-90", "3 mm", **told)
    assert (result.method, result.trust) == ("scl", "sound")
    np.testing.assert_allclose(result.eps, 4.3 - 0.08j, rtol=1e-6)
    assert ("the backing" in result.uncertainty.budget) == (backing != "short")


def test_scl_says_that_it_assumes_a_short():
    network, _ = on_a_backing("WR-90", 3, 4.3 - 0.08j, -1)
    result = benchctl.extract(network, "WR-90", "3 mm", method="scl")
    assert result.detail("backing") == "short, assumed"


def test_two_thicknesses_on_a_short_give_eps_and_a_dispersive_mu():
    grid = skrf.Frequency(2, 18, 81, "GHz")
    mu, random = 1 + 2 / (1 + 1j * grid.f / 6e9), np.random.default_rng(0)
    specimens = [
        {
            "data": slabs.with_noise(
                on_a_backing("coax", mm, 9 - 0.2j, -1, mu, 0, grid)[0], 1e-4, random
            )
        }
        | {"thickness": f"{mm} mm"}
        for mm in (1.5, 3.2)
    ]
    told = {"fixture": "coax", "backing": "short", "magnetic": True}
    (result,) = benchctl.joint(specimens, "ferrite", told)
    assert_holds(result, 9, 0.1)
    assert np.median(np.abs(result.mu / mu - 1)) < 0.01
    with pytest.raises(benchctl.InputError, match="--material"):
        benchctl.extract(**specimens[0], **told)


def test_a_toroid_on_a_short_gives_mu_alone():
    grid = skrf.Frequency(1, 100, 51, "MHz")
    mu = 1 + 799 / (1 + 1j * grid.f / 6e6)
    network, _ = on_a_backing("coax", 5, 15, -1, mu, frequency=grid)
    result = benchctl.extract(network, "coax", "5 mm", backing="short", magnetic=True)
    assert (result.trust, result.codes[0]) == ("sound", "eps-not-measured")
    assert np.isnan(result.eps).all()
    np.testing.assert_allclose(result.mu, mu, rtol=0.01)
    benchctl.save(result, "toroid")
    assert Path("toroid/report.html").exists()


def at_an_angle(degrees, polarisation, eps, mu=1.0, thickness=3e-3):
    """By Fresnel's coefficients and Airy's sum, in vacuum."""
    grid, angle = skrf.Frequency(26.5, 40, 101, "GHz"), np.radians(degrees)
    inside, outside = np.sqrt(eps * mu - np.sin(angle) ** 2), np.cos(angle)
    face = (mu * outside - inside) / (mu * outside + inside)
    if polarisation == "tm":
        face = (inside - eps * outside) / (inside + eps * outside)
    way = np.exp(-1j * grid.w / slabs.C * inside * thickness)
    r, t = (part / (1 - (face * way) ** 2) for part in (face * (1 - way**2), way * (1 - face**2)))
    return other_benches.network(grid, r, t, t, r)


@pytest.mark.parametrize("polarisation", ["te", "tm"])
@pytest.mark.parametrize("method", ["fit", "tef", "nist", "sni", "nrw"])
def test_oblique_incidence(polarisation, method):
    mu = 1.4 - 0.1j if method == "nrw" else 1.0
    told = {"angle": 40, "polarisation": polarisation, "method": method, "magnetic": mu != 1}
    network = at_an_angle(40, polarisation, 3.2 - 0.03j, mu, 1.5e-3)
    result = benchctl.extract(network, "free-space", "1.5 mm", air=1, **told)
    assert result.trust == "sound"
    np.testing.assert_allclose(result.eps, 3.2 - 0.03j, rtol=1e-6)
    np.testing.assert_allclose(result.mu, mu, rtol=1e-6)
    assert result.uncertainty.budget["angle of incidence"]["eps_real"] > 0


def test_several_angles_together():
    random, specimens = np.random.default_rng(0), []
    for angle, field in ((0, "te"), (45, "te"), (55, "tm")):
        network = at_an_angle(angle, field, 3.2 - 0.03j)
        specimens.append(measured(random, network, 3e-3, angle=angle, polarisation=field))
    assert_holds(together(specimens, "free-space", air=1), 3.2, 0.015)


def test_an_angle_needs_free_space():
    with pytest.raises(benchctl.InputError, match="needs free space"):
        benchctl.extract(slabs.slab("WR-90", 3e-3, EPS), "WR-90", "3 mm", angle=30)


@pytest.fixture
def case(data, cli, monkeypatch):
    if not (folder := data.parent / "cases/together").is_dir():
        pytest.skip("the folder of cases is not beside the reference measurements")
    monkeypatch.chdir(folder)
    return lambda text: cli("extract", *text.split(), "--json").json["results"][-1]


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("gaps-2.5/list.csv --fixture WR-90 --residual=-55dB", {"eps_real": 2.5}),
        ("gaps-9.8/list.csv --fixture WR-90 --residual=-55dB", {"eps_real": 9.8}),
        (
            "two-shorts.csv --fixture WR-90 --magnetic --backing short",
            {"eps_real": 5, "mu_real": 3},
        ),
        ("backed.s1p --fixture WR-90 --thickness 2mm --backing backing.s1p", {"eps_real": 4.3}),
    ],
)
def test_the_cases_from_other_solvers(case, text, truth):
    found = case(text)
    assert found["trust"] == "sound"
    for key, value in truth.items():
        assert abs(found["summary"][key] - value) <= 1.96 * found["summary"][f"u_{key}"]
    if "gaps" in text:
        table = found["tables"]["specimens"]
        apart = np.abs(np.subtract(table["gap_m"], [20e-6, 80e-6, 40e-6]))
        assert (apart < 1.96 * np.array(table["u_gap_m"])).all()


@pytest.mark.parametrize(
    ("names", "eps", "within"),
    [
        (["long-15", "long-30", "long-50"], 2.89, 0.0),
        (["long-15-no-empty", "long-30-no-empty", "long-50-no-empty"], 2.89, 0.0),
        (["hdpe-5", "hdpe-10", "hdpe-20"], 2.33, 0.01),
        (["absorber-1.61mm", "absorber-3.25mm"], 16, 0.0),
    ],
)
def test_real_specimens_give_one_sound_result(data, names, eps, within):
    specimens = [{"data": data / REAL_SLABS[name].file} | told_of(data, name) for name in names]
    result = together(specimens, None)
    assert result.trust == "sound"
    assert abs(result.summary["eps_real"] - eps) < half(result) + within * eps
    if "long" in names[0]:
        assert result.detail("guide_width_m") == pytest.approx(23.02e-3, abs=0.015e-3)
