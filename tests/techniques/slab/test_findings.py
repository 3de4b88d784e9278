"""Each finding fires on data made to have that fault."""

import re

import numpy as np
import pytest
import skrf
from support import slabs

import benchctl


def measured(fixture="WR-90", thickness=6e-3, eps=2.05 - 0.02j, **more):
    clean = slabs.slab(fixture, thickness, eps, **more)
    return slabs.with_noise(clean, 1e-4, np.random.default_rng(0))


def finding(result, code):
    assert code in result.codes
    return result.findings[result.codes.index(code)]


@pytest.mark.parametrize("fixture", slabs.BANDS)
def test_clean_data_raise_no_alarm(fixture):
    assert benchctl.extract(measured(fixture), fixture, "6 mm").codes == []


@pytest.mark.parametrize("one_direction", [False, True])
def test_a_holder_left_out_is_named_with_its_length(one_direction):
    network = measured(before=5e-3, after=12e-3)
    network.s[:, :, 1] *= not one_direction
    message = finding(benchctl.extract(network, "WR-90", "6 mm"), "model-misfit").message
    assert "holder's length" in message
    assert re.search(r"fit (22.99|23.0[01]) mm", message)


@pytest.mark.parametrize(
    ("network", "arguments", "words"),
    [
        (measured(eps=6 - 0.1j), ("WR-90", "5 mm"), "thickness: the data fit 6 mm"),
        (measured(), ("coax", "6 mm"), "wrong fixture: the data fit WR-90"),
        (measured(), ("WR-75", "6 mm"), "wrong fixture: the data fit WR-90"),
        (measured(eps=8 - 0.1j, mu=1.6 - 0.4j), ("WR-90", "6 mm"), "magnetic sample"),
    ],
    ids=["thickness", "coax", "other-guide", "magnetic"],
)
def test_a_misfit_names_its_cause(network, arguments, words):
    assert words in finding(benchctl.extract(network, *arguments), "model-misfit").message


def test_centre_planes_read_as_faces_are_named():
    network = measured("free-space", 2e-3, before=-1e-3, after=-1e-3)
    assert (
        "--planes centre"
        in finding(benchctl.extract(network, "free-space", "2mm"), "model-misfit").advice
    )


def test_real_fr4_with_the_nominal_holder_points_at_its_length(data):
    file, empty = (
        data / "wr90" / name
        for name in ("FR4_d1_82_d2_81_delta_2.S2P", "AIR_d1_0_d2_0_delta_165.S2P")
    )
    message = finding(
        benchctl.extract(file, "WR-90", "2 mm", holder="165 mm"), "model-misfit"
    ).message
    assert "holder's length: the data fit 164." in message
    assert "model-misfit" not in benchctl.extract(file, "WR-90", "2 mm", empty=empty).codes


def test_a_real_magnetic_sample_read_as_a_dielectric(data):
    result = benchctl.extract(data / "coax-magnetic/22-2.txt")
    assert "--magnetic" in finding(result, "model-misfit").advice


def test_flagged_points_stay_in_the_table_and_out_of_the_summary():
    network = measured(eps=2.05 - 0.002j)
    network.s[:120] *= 1.03
    result = benchctl.extract(network, "WR-90", "6 mm")
    assert finding(result, "non-passive").ranges == ((network.f[0], network.f[119]),)
    assert np.isfinite(result.eps).all()
    assert result.summary["eps_imag"] == pytest.approx(0.002, rel=0.05)


def test_the_published_nrw_example_is_flagged_as_not_passive():
    s11, s21 = 0.856 * np.exp(np.radians(163.2) * 1j), 0.609 * np.exp(np.radians(-140.5) * 1j)
    network = skrf.Network(f=[8e9], s=[[[s11, s21], [s21, s11]]], f_unit="Hz")
    assert (
        "1.1 times"
        in finding(
            benchctl.extract(network, "cutoff:5.26GHz", "4 mm", method="nrw"), "non-passive"
        ).message
    )


def test_switch_terms_left_in_are_named():
    network = measured(eps=5 - 0.05j)
    terms = [skrf.Network(frequency=network.frequency, s=np.full(201, g)) for g in (0.1, -0.1j)]
    result = benchctl.extract(skrf.calibration.terminate(network, *terms), "WR-90", "6 mm")
    assert "Switch terms" in finding(result, "non-reciprocal").advice


def test_half_wave_points_are_flagged_only_where_mu_is_solved_for():
    network = measured(thickness=9.626e-3, eps=2.325 - 0.004j)
    ((low, high),) = finding(
        benchctl.extract(network, "WR-90", "9.626 mm", method="nrw"), "half-wave"
    ).ranges
    assert low < 11.08e9 < high
    assert benchctl.extract(network, "WR-90", "9.626 mm").codes == []


def test_an_overmoded_line_and_a_weak_signal():
    network = measured(frequency=skrf.Frequency(10, 14, 201, "GHz"))
    assert finding(benchctl.extract(network, "WR-90", "6 mm"), "higher-mode").ranges[0][
        0
    ] == pytest.approx(13.12e9)
    lossy = benchctl.extract(measured("coax", 0.03, 10 - 6j), "coax", "30 mm")
    assert finding(lossy, "low-signal").ranges[-1][1] == 18e9
    assert lossy.summary["eps_real"] == pytest.approx(10, rel=1e-3)


def test_notches_are_named_though_they_lie_off_the_prediction(dry_run):
    notches = [{"frequency": f"{f} GHz"} for f in (10.0729 * 1.009, 12.0446 * 0.995, 9.3)]
    result = dry_run("trl-wr90", simulate__samples__abs__notches=notches)["abs"]
    assert result.codes == ["higher-mode", "open-box-mode", "open-box-mode"]
    assert "TE201" in result.findings[1].message
    assert "TE111" in result.findings[2].message
    assert np.abs(result.tan_delta[result.used] / 0.001926 - 1).max() < 0.3


def test_a_loss_below_the_floor_is_shown_as_a_bound(cli):
    measured(thickness=1e-3, eps=2.05 - 2e-6j).write_touchstone("thin")
    ran = cli("extract", "thin.s2p", "--fixture", "WR-90", "--thickness", "1mm")
    assert "loss-below-floor" in ran.out
    assert any(line.split()[:3] == ["tan", "δ", "<"] for line in ran.out.splitlines())


def test_one_glitch_costs_one_point():
    network = measured(thickness=0.02, eps=4 - 0.04j)
    network.s[100] *= -1
    result = benchctl.extract(network, "WR-90", "20 mm")
    assert (result.codes, np.flatnonzero(np.isnan(result.eps)).tolist()) == (["glitch"], [100])
    assert result.summary["eps_real"] == pytest.approx(4, rel=1e-5)


@pytest.mark.parametrize(
    "frequency",
    [np.geomspace(3e5, 18e9, 201), np.r_[np.linspace(1e9, 2e9, 101), np.linspace(4e9, 6e9, 101)]],
    ids=["log", "segments"],
)
def test_uneven_sweeps_are_not_taken_for_noisy_ones(frequency):
    grid = skrf.Frequency.from_f(frequency, unit="Hz")
    result = benchctl.extract(measured("coax", 0.15, 2.53 - 0.02j, frequency=grid), "coax", 0.15)
    assert set(result.codes) <= {"too-thin"}
    assert result.summary["eps_real"] == pytest.approx(2.53, rel=1e-4)
    assert result.uncertainty.budget["trace noise"]["eps_real"] < 1e-3


def test_a_resonant_material_is_not_charged_for_its_dispersion():
    ratio = slabs.grid("coax").f / 6e9
    mu = 1 + 3 / (1 - ratio**2 + 0.3j * ratio)
    network = measured("coax", 3e-3, 13 - 0.1j, mu=mu)
    result = benchctl.extract(network, "coax", "3 mm ± 0 mm", magnetic=True, **slabs.FLAWLESS)
    assert set(result.codes) <= {"half-wave"}
    assert abs(result.summary["eps_real"] - 13) < 2 * result.uncertainty.summary["eps_real"] < 0.05


def test_a_small_error_stands_out_against_a_good_calibration(dry_run):
    changes = {"samples.abs.thickness": "2 mm", "simulate.samples.abs.holder": "9.726 mm"}
    changes |= {"repeatability": {"reflection": "-75 dB", "length": "0.5 um"}}
    message = finding(dry_run("trl-wr90", changes)["abs"], "model-misfit").message
    assert "holder's length: the data fit 9.7" in message


def test_a_holder_left_out_is_named_when_mu_is_solved_for_too():
    result = benchctl.extract(measured(before=5e-3, after=12e-3), "WR-90", "6 mm", method="nrw")
    assert "23.00 mm" in finding(result, "model-misfit").message
    assert result.uncertainty.summary["eps_real"] > 0.1


def test_impossible_answers_are_named_and_fail_their_limits():
    gain = measured("coax", eps=4 + 0.004j)
    result = benchctl.extract(
        gain, "coax", "6 mm", limits={"tan_delta": {"max": 0.001}}, **slabs.FLAWLESS
    )
    assert (result.codes, result.passed) == (["negative-loss"], False)
    sheet = measured("free-space", 0.5e-3, 2.6 - 0.02j, before=-0.5e-3)
    sheet.s[:, [0, 1], [0, 1]] = 0
    result = benchctl.extract(sheet, "free-space", "0.5 mm")
    assert (result.trust, result.codes) == ("invalid", ["model-misfit"])
    assert "--planes centre" in result.findings[0].advice
    one = skrf.Frequency(10, 10, 1, "GHz")
    point = slabs.slab("coax", 3e-3, 0.6 - 0.001j, frequency=one)
    assert "below-air" in benchctl.extract(point, "coax", "3 mm", guess=0.6).codes


def test_the_other_time_convention_is_named():
    network = measured(eps=4 - 0.4j)
    network.s = network.s.conj()
    assert "conjugate" in finding(benchctl.extract(network, "WR-90", 6e-3), "model-misfit").advice


def test_stated_values_that_the_data_contradict_are_named():
    network = measured(before=5e-3, after=12e-3)
    thru = measured(thickness=1e-9, eps=slabs.AIR)
    for code, stated in {
        "position-differs": {"offset": 0.012},
        "holder-differs": {"empty": thru},
    }.items():
        assert code in benchctl.extract(network, "WR-90", 6e-3, holder=0.023, **stated).codes
    guessed = benchctl.extract(measured("free-space", 0.02), "free-space", 0.02, guess=2.5)
    assert "2.05 fits much better" in finding(guessed, "ambiguous-branch").message


def test_smoothing_pays_for_its_bias():
    result = benchctl.extract(
        measured(thickness=5e-3, eps=9.8 - 0.001j), "WR-90", 5e-3, smoothing=21
    )
    assert abs(result.summary["tan_delta"] - 1.02e-4) < 2 * result.uncertainty.summary["tan_delta"]


def test_fabry_perot_has_an_uncertainty_on_a_long_sweep():
    network = measured(thickness=9.626e-3, eps=2.325 - 0.0045j, frequency=slabs.grid("WR-90", 1601))
    result = benchctl.extract(network, "WR-90", "9.626 mm ± 0.005 mm", method="fabry-perot")
    assert result.uncertainty.budget["thickness"]["eps_real"] == pytest.approx(2.05e-3, rel=0.1)


def test_reverse_terms_that_are_copies_are_left_out():
    network = measured(thickness=1.6e-3, eps=4.3 - 0.08j, after=8e-3)
    network.s[:, :, 1] = network.s[:, ::-1, 0]
    result = benchctl.extract(network, "WR-90", "1.6 mm", holder="9.6 mm")
    assert result.codes == ["reverse-copied"]
    assert result.summary["eps_real"] == pytest.approx(4.3, rel=1e-3)


@pytest.mark.parametrize("holder", ["15.5 mm", "15.7 mm", "17 mm"])
def test_a_symmetric_file_does_not_excuse_a_wrong_holder(holder):
    network = slabs.slab("WR-90", 6e-3, 2.05 - 0.02j, before=5e-3, after=5e-3)
    network.s[:, :, 1] = network.s[:, ::-1, 0]
    result = benchctl.extract(network, "WR-90", "6 mm", holder=holder)
    assert "16.00 mm" in finding(result, "model-misfit").message


@pytest.mark.parametrize("only_the_label", [False, True])
def test_a_file_in_75_ohms(only_the_label):
    s = measured("coax", 10e-3, 2.55 - 0.02j)
    network = skrf.Network(frequency=s.frequency, s=s.s, z0=75 if only_the_label else 50)
    network.renormalize(75)
    result = benchctl.extract(network, "coax", "10 mm")
    assert result.codes == ([] if only_the_label else ["renormalised"])
    assert result.summary["eps_real"] == pytest.approx(2.55, rel=1e-3)


def test_planes_wrongly_said_to_meet_are_named_first_and_no_loss_is_bounded():
    network = measured("free-space", 3e-3, 6.3 - 0.001j)
    result = benchctl.extract(network, "free-space", "3 mm", planes="centre")
    assert "--planes faces" in result.findings[0].advice
    assert "loss-below-floor" not in result.codes


def test_uncalibrated_data_are_called_meaningless():
    network = measured()
    cables = np.exp(-2j * np.pi * network.f * 9e-9)[:, None, None]
    network.s = network.s * cables * [[0.3, 0.7], [-0.7j, 0.4]] + 0.3 * np.eye(2)
    result = benchctl.extract(network, "WR-90", "6 mm")
    assert "uncalibrated" in finding(result, "model-misfit").advice


def test_a_touchstone_file_with_no_phase_is_refused():
    scalar = slabs.slab("WR-90", 3e-3, 2.5 - 0.01j)
    scalar.s = np.abs(scalar.s) * [[0, 0], [1, 0]]
    with pytest.raises(benchctl.InputError, match="no phase"):
        benchctl.extract(scalar, "WR-90", "3 mm")


def test_a_gate_that_cuts_off_the_echo_in_the_sample():
    ceramic = slabs.slab("free-space", 10e-3, 20 - 0.003j)
    short, roomy = (
        benchctl.extract(ceramic, "free-space", "10 mm", gate=gate) for gate in ("0.3 ns", "auto")
    )
    assert short.trust != "sound"
    assert "gate-too-short" in short.codes
    assert roomy.trust == "sound"
