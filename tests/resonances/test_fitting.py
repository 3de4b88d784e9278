from dataclasses import replace

import numpy as np
import pytest
import skrf
from scipy.signal import find_peaks
from skrf.media import DefinedGammaZ0
from support.resonators import CASES, F, trace

from benchctl import InputError, resonance
from benchctl.resonances.features import peaks
from benchctl.resonances.search import find_resonances


@pytest.mark.parametrize(
    ("name", "q"), [("Figure6b", 7454), ("Table6c27", 708), ("Figure27", 56020)]
)
def test_npls_resonators(cli, data, name, q):
    result = cli("cavity", data / f"resonators/{name}.txt", "--json").result
    assert result["details"]["q"] == pytest.approx(q, rel=0.005)


@pytest.mark.parametrize("phase", [True, False])
@pytest.mark.parametrize(
    "kind",
    [
        {},
        {"through": 0.03j},
        {"through": -1, "size": 0.6, "delay": 20e-9},
        {"through": -1, "size": 1.7, "delay": 40e-9},
        {"through": 1, "size": -0.8, "delay": 900e-9},
        {"q": 400},
    ],
    ids=["peak", "leaky", "dip", "overcoupled", "long cable", "narrow span"],
)
def test_a_resonance_behind_a_cable(kind, phase):
    made = trace(**kind)
    result = resonance(made if phase else replace(made, s=np.abs(made.s) + 0j))
    assert result.trust == "sound"
    assert result.detail("q") == pytest.approx(kind.get("q", 4000), rel=0.003)
    assert result.detail("resonance_hz") == pytest.approx(9.955e9, abs=2e4)


def test_a_notch_behind_250_ns_of_cable():
    result = resonance(CASES / "notch.s2p")
    assert result.detail("resonance_hz") == pytest.approx(5e9, abs=5e3)
    assert result.detail("q") == pytest.approx(5000, abs=2 * result.detail("u_q"))
    assert result.detail("u_q") < 50


def test_the_fits_uncertainty_is_its_scatter():
    fits = [resonance(trace(9.955e9 + k, noise=1e-3, frequency=F[350:650:3])) for k in range(25)]
    scatter = np.std([fit.detail("q") for fit in fits])
    assert np.mean([fit.detail("u_q") for fit in fits]) == pytest.approx(scatter, rel=0.4)


@pytest.mark.parametrize("phase", [True, False])
@pytest.mark.parametrize("apart", [1.2, 3, 7])
def test_neighbours_are_fitted_together(apart, phase):
    second = 9.955e9 - apart * 2.5e6
    s = trace(delay=8e-9).s + trace(second, 2500, size=0.06j, delay=8e-9).s
    found, _ = find_resonances(F, (s if phase else np.abs(s) + 0j)[:, 0, 0], "two")
    found.sort(key=lambda one: one.frequency)
    assert [one.frequency for one in found] == pytest.approx([second, 9.955e9], abs=3e4)
    assert [one.q for one in found] == pytest.approx([2500, 4000], rel=0.015)


def test_the_other_time_convention():
    made = trace(through=0.03j, delay=20e-9)
    assert resonance(replace(made, s=made.s.conj())).detail("q") == pytest.approx(4000, rel=0.003)


def test_a_peak_with_too_few_points_is_a_doubt():
    result = resonance(replace(trace(), s=trace().s + trace(9.94e9, 2e5, size=0.3).s))
    assert (result.trust, result.codes) == ("doubtful", ["ambiguous-mode"])
    assert "9.94 GHz" in result.findings[0].message


def test_a_higher_peak_that_has_no_fit_is_a_doubt():
    shaken = trace(9.94e9, size=0.3, frequency=F + 0.6e6 * np.sin(F / 0.2e6))
    result = resonance(replace(trace(), s=trace(9.962e9).s + shaken.s))
    assert result.trust == "doubtful"


def test_the_others_are_named():
    two = replace(trace(), s=trace().s + 0.8 * trace(9.938e9).s)
    assert resonance(two).codes == ["several-resonances"]


def circuit(kind):
    """A series RLC with Q = 4000 and R = 100 Ω, by scikit-rf, behind lossy cables."""
    medium, omega = (
        DefinedGammaZ0(skrf.Frequency.from_f(F, unit="Hz"), gamma=2j * np.pi * F / 3e8),
        2 * np.pi * 9.955e9,
    )
    rlc = medium.resistor(100) ** medium.inductor(4e5 / omega) ** medium.capacitor(1 / 4e5 / omega)
    cable = medium.attenuator(-3) ** medium.line(1.8, "m")
    if kind == "reflection":
        return cable**rlc ** medium.short()
    return cable ** (rlc if kind == "through" else medium.shunt(rlc ** medium.short())) ** cable


@pytest.mark.parametrize(
    ("kind", "parameter", "ohms"),
    [("reflection", "S11", 50), ("through", None, 100), ("notch", None, 25)],
)
def test_the_unloaded_q_of_a_circuit(kind, parameter, ohms):
    result = resonance(circuit(kind), parameter=parameter)
    assert result.detail("unloaded_q") == pytest.approx(4000, rel=0.002)
    assert result.detail("coupling") == pytest.approx(ohms / 100, rel=0.005)


def test_no_unloaded_q_is_given_where_the_data_do_not_hold_it():
    dip = trace(through=-1, size=0.6)
    assert resonance(dip).detail("coupling") == pytest.approx(0.3 / 0.7, rel=0.002)
    assert resonance(replace(dip, source="unnamed.txt")).detail("unloaded_q") is None
    assert resonance(replace(dip, s=np.abs(dip.s) + 0j)).detail("unloaded_q") is None


def test_a_resonance_that_shakes_during_the_sweep_is_not_sound():
    shaken = trace(frequency=F + 0.25e6 * np.sin(F / 0.25e6))
    assert resonance(replace(shaken, frequency=F)).trust == "doubtful"


def test_a_real_trace_with_no_clear_peak_is_not_sound(data):
    assert resonance(data / "split-cylinder/fr4.csv").codes == ["unclear-resonance"]


@pytest.mark.parametrize("seed", range(5))
def test_noise_and_ripple_are_no_resonance(seed):
    random = np.random.default_rng(seed)
    ripple = 0.1 * np.exp(-2j * np.pi * F * random.uniform(60e-9, 200e-9))
    for s in (0, 0.5 + ripple):
        noisy = s + random.normal(0, 1e-3, (len(F), 2)) @ [1, 1j]
        with pytest.raises(InputError, match="has no resonance"):
            resonance(replace(trace(), s=noisy[:, None, None]))


def test_peaks_are_scipys():
    level = np.random.default_rng(1).normal(size=300).cumsum()
    tops, about = find_peaks(level, prominence=2)
    assert dict(peaks(level, 2)) == pytest.approx(
        dict(zip(tops, about["prominences"], strict=True))
    )
