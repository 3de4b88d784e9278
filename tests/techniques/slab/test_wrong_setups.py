"""The interval holds when the stated set-up is wrong, or else the result says so."""

import itertools

import numpy as np
import pytest
import skrf
from support import other_benches, slabs, wrong_setups
from support.real_slabs import REAL_SLABS, parts_of, real_slab

import benchctl
from benchctl.techniques.slab import ranking


def analysed(case):
    return benchctl.extract(case.network, case.fixture, case.thickness, **case.told)


def half(result, key="eps_real"):
    return 1.96 * result.uncertainty.summary[key]


def holds(result, eps):
    return abs(result.summary["eps_real"] - eps.real) <= half(result)


def drawn(family, count):
    cases = [family(np.random.default_rng([seed, 23])) for seed in range(count)]
    results = list(map(analysed, cases))
    sound = np.array([result.trust == "sound" for result in results])
    held = np.array([holds(one, case.eps) for one, case in zip(results, cases, strict=True)])
    return results, sound, held


def test_a_thin_slab_with_a_wrong_thickness_is_seldom_sound_and_outside():
    """Without the thickness's long tail, half are. The benchmark has enough draws for a figure."""
    _, sound, held = drawn(wrong_setups.wrong_thickness, 50)
    assert np.mean(sound & ~held) <= 0.2


def test_a_thin_slab_with_its_right_thickness_pays_little_for_that():
    results, sound, held = drawn(wrong_setups.right_thickness, 40)
    assert sound.mean() >= 0.95
    assert held.all()
    whole = np.array([one.uncertainty.summary["eps_real"] for one in results])
    others = [one.uncertainty.budget["other explanations"]["eps_real"] for one in results]
    assert np.median(whole) < 4 / 3 * np.median(np.sqrt(whole**2 - np.square(others)))


def test_a_long_guide_of_another_width_is_measured():
    results, sound, held = drawn(wrong_setups.wrong_width, 10)
    assert (sound & held).all()
    assert all(0.05e-3 < abs(one.detail("guide_width_m") - 22.86e-3) < 0.23e-3 for one in results)


def in_a_wide_guide(thickness):
    grid = slabs.grid("WR-90")
    return wrong_setups.in_a_guide(23e-3, 2.9 - 0.05j, 0.1, thickness, 0.17 - thickness, grid)


def test_the_empty_holder_gives_the_width_as_well_as_the_length():
    result = benchctl.extract(in_a_wide_guide(0.01), "WR-90", "10 mm", empty=in_a_wide_guide(0.0))
    assert (result.trust, result.codes, result.detail("fixture")) == ("sound", [], "WR-90")
    assert result.detail("guide_width_m") == pytest.approx(23e-3, abs=2e-6)
    assert result.detail("holder_m") == pytest.approx(0.27, abs=1e-5)
    assert result.summary["eps_real"] == pytest.approx(2.9, rel=1e-3)
    assert result.checks == ("reflection-and-transmission", "empty-holder")


def test_a_width_with_its_uncertainty_is_kept_and_the_other_is_named():
    fixture = "22.86+-0.003x10.16mm"
    result = benchctl.extract(in_a_wide_guide(0.01), fixture, "10 mm", holder="270 mm")
    assert (result.trust, result.detail("guide_width_m")) == ("doubtful", None)
    assert (result.detail("likely_cause"), result.checks) == ("width", ())
    assert result.alternatives[0]["guide_width_m"] == pytest.approx(23e-3, abs=5e-6)
    assert holds(result, 2.9 + 0j)


def test_a_sample_may_stand_proud_of_its_shim():
    def proud(by, **told):
        network = slabs.slab("WR-90", 1.6e-3 + 2 * by, 2.05 - 0.001j, before=-by, after=-by)
        return benchctl.extract(network, "WR-90", 1.6e-3 + 2 * by, holder="1.6 mm", **told)

    for result in (proud(0.16e-3), proud(2e-3, offset="-2 mm")):
        assert (result.trust, result.summary["eps_real"]) == ("sound", pytest.approx(2.05))
    with pytest.raises(benchctl.InputError, match="negative offset"):
        proud(2e-3)


def test_an_angle_that_was_not_stated_is_named():
    """A TE wave at an angle travels as in a guide whose cut-off is f·sin θ."""
    grid = skrf.Frequency(26.5, 40, 101, "GHz")
    index, air = np.sqrt(3.2 - 0.03j - 0.25), 0.75**0.5
    phase, z = grid.w / slabs.C * index * 3e-3, air / index
    t = 2 / (2 * np.cos(phase) + 1j * (z + 1 / z) * np.sin(phase))
    r = 0.5j * (z - 1 / z) * np.sin(phase) * t
    result = benchctl.extract(other_benches.network(grid, r, t, t, r), "free-space", "3 mm", air=1)
    angle = next(one for one in result.alternatives if one["cause"] == "angle")
    assert (result.trust, angle["polarisation"]) == ("doubtful", "te")
    assert (angle["angle_deg"], angle["eps_real"]) == pytest.approx((30, 3.2), rel=0.01)
    assert 0.9 < sum(one["probability"] for one in result.alternatives) <= 1


def test_with_one_trace_the_headline_says_that_nothing_checked_it(cli):
    network = slabs.slab("WR-90", 8e-3, 2.5 - 0.01j)
    network.write_touchstone("both")
    network.s *= [[0, 0], [1, 0]]
    network.write_touchstone("one")
    flags = ("--fixture", "WR-90", "--thickness", "8mm")
    assert cli("extract", "both.s2p", *flags, "--json").result["checks"] == [
        "reflection-and-transmission"
    ]
    assert cli("extract", "one.s2p", *flags, "--json").result["checks"] == []
    headline = cli("extract", "one.s2p", *flags).out.splitlines()[1]
    assert "SOUND. Nothing checked this result" in headline
    assert "measure the reflection" in headline


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "family",
    [
        other_benches.trl,
        other_benches.ripple,
        other_benches.magnetic,
        wrong_setups.right_thickness,
        wrong_setups.wrong_thickness,
        wrong_setups.wrong_width,
    ],
)
def test_ending_the_search_early_changes_neither_the_trust_nor_the_interval(
    family, seed, monkeypatch
):
    case = family(np.random.default_rng([seed, 24]))
    quick = analysed(case)
    monkeypatch.setattr(ranking, "is_ordinary", lambda _: False)
    full = analysed(case)
    assert quick.trust == full.trust
    assert quick.summary["eps_real"] == pytest.approx(full.summary["eps_real"], rel=1e-4)
    for key in ("eps_real", "eps_imag"):
        assert half(quick, key) == pytest.approx(half(full, key), rel=0.05)


@pytest.fixture
def case(data, cli, monkeypatch):
    if not (folder := data.parent / "cases/slab").is_dir():
        pytest.skip("the folder of cases is not beside the reference measurements")
    monkeypatch.chdir(folder)

    def run(text):
        file, fixture, thickness, *more = text.split()
        flags = ("--fixture", fixture, "--thickness", thickness, *more, "--json")
        return cli("extract", file, *flags).result

    return run


CAREFUL = "22.86+-0.003x10.16mm 10mm+-0.002mm --residual=-55dB --repeatability phase_drift=0.05deg"


@pytest.mark.parametrize(
    ("text", "eps", "trust", "width"),
    [
        ("thin.s2p WR-90 2.471mm --holder 20mm", 7.22, "doubtful", None),
        ("width-540.s2p WR-90 30mm --holder 540mm", 2.94, "sound", 23e-3),
        ("width-270-30mm.s2p 23.1x10mm 30mm --empty width-270-empty.s2p", 2.9, "sound", 23e-3),
        ("proud.s2p WR-90 1.92mm --holder 1.6mm", 2.05, "sound", None),
        ("oblique-s21.csv free-space 3mm --planes centre", 3.2, "doubtful", None),
        ("oblique.s2p free-space 3mm", 3.2, "doubtful", None),
        (f"careful.s2p {CAREFUL}", 2.9936, "sound", None),
    ],
)
def test_the_cases_hold(case, text, eps, trust, width):
    found = case(text)
    summary = found["summary"]
    assert found["trust"] == trust
    assert abs(summary["eps_real"] - eps) <= 1.96 * summary["u_eps_real"]
    assert found["details"].get("guide_width_m") == (width and pytest.approx(width, abs=1e-5))
    if "careful" in text:
        assert 1.96 * summary["u_eps_real"] < 0.008


def test_the_other_time_convention_gets_its_cause_alone(case):
    (finding,) = case("conjugate.s2p free-space 1mm --magnetic")["findings"]
    assert "time convention" in finding["message"]
    assert "differs" not in finding["message"]


@pytest.mark.parametrize("name", [name for name, slab in REAL_SLABS.items() if slab.eps])
def test_a_real_slab_is_sound_and_agrees_with_its_reference(data, name):
    slab, result = REAL_SLABS[name], real_slab(data, name)
    assert result.trust == "sound"
    assert abs(result.summary["eps_real"] - slab.eps) < half(result) + slab.known_to * slab.eps


@pytest.mark.parametrize("name", REAL_SLABS)
def test_no_two_sound_results_of_one_real_file_contradict_each_other(data, name):
    """``benchmarks/real_slabs.py`` takes many more parts."""
    sound = [one for one in parts_of(data, name, 3) if one.trust == "sound"]
    for one, other in itertools.combinations(sound, 2):
        assert abs(one.summary["eps_real"] - other.summary["eps_real"]) <= half(one) + half(other)


def test_a_wrong_set_up_neither_agrees_with_a_known_sample_nor_passes_a_limit():
    network = slabs.slab("WR-90", 10e-3, 4.3 - 0.02j)
    limits = {"eps_real": [4.4, 4.6]}
    result = benchctl.extract(network, "WR-90", "9.75 mm", limits=limits)
    assert 4.4 < result.summary["eps_real"] < 4.6
    assert result.alternatives[0]["cause"] == "thickness"
    assert (result.passed, result.checks) == (False, ())
    known = benchctl.extract(network, "WR-90", "9.75 mm", expect=4.3)
    assert "not-as-expected" in known.codes
    assert known.detail("explaining_thickness_m") == pytest.approx(10e-3, rel=0.002)


def test_a_fitted_width_keeps_the_notches():
    network = in_a_wide_guide(0.01)
    network.s *= (1 - 0.03 / (1 + 600j * (network.f / 9.964e9 - 1)))[:, None, None]
    result = benchctl.extract(network, "WR-90", "10 mm", holder="270 mm")
    assert result.detail("guide_width_m")
    assert result.flagged[np.abs(network.f - 9.964e9).argmin()]


def test_nothing_checks_the_thickness_of_a_magnetic_sample_that_fills_a_coax():
    network = slabs.slab("coax", 3e-3, 5 - 0.1j, 2 - 0.1j)
    assert benchctl.extract(network, "coax", "3.5 mm", magnetic=True).checks == ()
