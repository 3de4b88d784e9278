from dataclasses import replace

import numpy as np
import pytest
import skrf
from support import slabs
from support.boxes import matched_line

import benchctl
from benchctl.arrays import decibels
from benchctl.physics.guides import Guide
from benchctl.physics.slab import Material, Slab
from benchctl.simulator.bench import SimulatedBench
from benchctl.spec.calibrations.free_space import Absorber, Plate
from benchctl.spec.plan import Holder, Thru
from benchctl.techniques.slab.methods.fit import fit
from benchctl.techniques.slab.solver.geometry import Geometry, Placement, Usable, to_faces

PAPER = {
    "ptfe-5mm": ("5 mm", 2.05, 1e-4, 0.003),
    "foam": ("30 mm", 1.04, 1e-4, 0.003),
    "ptfe-film": ("250 um", 2.05, 1e-4, 0.02),
    "kapton": ("75 um", 3.4, 1e-2, 0.02),
}
FOUR_SAMPLES = {
    "samples": {name: {"thickness": row[0]} for name, row in PAPER.items()},
    "simulate.samples": {name: {"eps": r[1], "tan_delta": r[2]} for name, r in PAPER.items()},
    "steps": [{"calibrate": {"method": "trm", "plate": "0.5 mm"}}]
    + [{"measure": name} for name in PAPER],
}


@pytest.mark.parametrize("seed", [1, 2])
def test_the_papers_four_samples_on_the_imperfect_bench(dry_run, seed):
    outcome = dry_run("trm-wband", FOUR_SAMPLES, simulate__seed=seed)
    for name, (_, eps, _, within) in PAPER.items():
        assert outcome[name].summary["eps_real"] == pytest.approx(eps, rel=within)
    assert outcome["ptfe-5mm"].detail("misplacement_m") == pytest.approx(0.4e-3, abs=1e-5)
    assert "loss-below-floor" in outcome["ptfe-film"].codes
    assert 1e-4 < outcome["ptfe-film"].detail("tan_delta_bound") < 2.2e-2


def test_the_papers_four_samples_with_ideal_standards(dry_run):
    outcome = dry_run("trm-wband", FOUR_SAMPLES, simulate__noise=False)
    for name, (_, eps, tan_delta, _) in PAPER.items():
        np.testing.assert_allclose(outcome[name].eps, eps * (1 - 1j * tan_delta), atol=1e-6, rtol=0)


def centred(thickness, eps, misplacement, points=201):
    before, after = -thickness / 2 + misplacement, -thickness / 2 - misplacement
    grid = slabs.grid("free-space", points)
    return slabs.slab("free-space", thickness, eps, before=before, after=after, frequency=grid)


@pytest.mark.parametrize("misplacement", [0, 0.8e-3, -47.3e-3])
@pytest.mark.parametrize("thickness", [75e-6, 5e-3])
def test_centre_planes_hold_far_off_centre_and_across_nulls(thickness, misplacement):
    network = slabs.with_noise(
        centred(thickness, 2.05, misplacement), 1e-4, np.random.default_rng(0)
    )
    result = benchctl.extract(network, "free-space", thickness, planes="centre")
    np.testing.assert_allclose(result.eps, 2.05, rtol=5e-3)
    assert result.detail("misplacement_m") == pytest.approx(misplacement, abs=1e-6)


def test_a_magnetic_sample_is_not_held_to_the_forbidden_phase_rule():
    network = slabs.slab("free-space", 1e-3, 1.5 - 0.1j, 3 - 0.3j, before=0.002, after=-0.003)
    result = benchctl.extract(network, "free-space", "1 mm", planes="centre", magnetic=True)
    np.testing.assert_allclose([result.eps, result.mu], [[1.5 - 0.1j] * 201, [3 - 0.3j] * 201])


def test_each_correction_is_needed():
    network = centred(0.25e-3, 2.05, 0.3e-3)
    # The ports disagree, and the calibration took the other root for the reflect.
    network.s = network.s * np.array([[-1.02, 1 / 1.005], [1.005, -1 / 1.02]])
    result = benchctl.extract(network, "free-space", "0.25 mm", planes="centre")
    assert "reflection-sign" in result.codes
    np.testing.assert_allclose(result.eps, 2.05, atol=2e-4)

    guide = Guide(air=slabs.AIR)
    line, geometry = guide.at(network.f), Geometry(guide, 0.25e-3, holder=0.0)
    placed = Placement(0.3e-3, sign=-1)

    def error(usable=None, geometry=geometry, at=placed):
        faces = to_faces(network.s, usable or Usable(), line, geometry, at)
        eps = fit(Slab(line, 0.25e-3), faces, Material(np.full(201, 2.05 + 0j))).eps
        return np.median(np.nan_to_num(np.abs(eps - 2.05), nan=1))

    assert error() < 2e-4
    assert error(usable=Usable(s12=False, s22=False)) > 0.01  # no averaging
    assert error(at=replace(placed, shift=0.0)) > 0.01  # no misplacement
    assert error(geometry=replace(geometry, holder=0.25e-3)) > 0.01  # no thickness phase
    assert error(at=replace(placed, sign=1)) > 0.01  # no forbidden phase range


@pytest.mark.parametrize(
    ("sequence", "within"),
    [("trl-wband", 1e-9), ("lrl-wband", 1e-9), ("grl-wband", 1e-3), ("normalise-wband", 2e-3)],
)
def test_the_other_calibrations_with_a_plate_off_centre(dry_run, sequence, within):
    offset = {"steps.0.calibrate.plate_offset": "1.3 mm"}
    result = dry_run(sequence, offset, simulate__noise=False)["ptfe"]
    np.testing.assert_allclose(result.eps[result.used], 2.05 * (1 - 3e-4j), rtol=within)
    assert result.detail("misplacement_m") == pytest.approx(0.4e-3, abs=2e-6)


def test_one_port_calibration_and_a_metal_backed_sheet(dry_run):
    result = dry_run("one-port-wband", simulate__noise=False)["acrylic"]
    np.testing.assert_allclose(result.eps, 2.6 - 0.026j, rtol=1e-8)


def test_grl_with_a_plate_echo_weaker_than_the_antennas_is_a_finding(dry_run):
    poor = {"simulate.free_space": {"horn": "-8 dB", "path_loss": "14 dB"}}
    assert "weak-plate-echo" in dry_run("grl-wband", poor)["ptfe"].codes


def test_components_are_judged_in_each_state(dry_run):
    grid = dry_run("polariser-wband")
    assert grid.passed
    assert grid["grid 0°"].detail("isolation_db") == pytest.approx(34, abs=0.3)
    assert grid["grid 45°"].detail("insertion_loss_db") == pytest.approx(6.27, abs=0.1)
    assert grid["grid 90°"].detail("insertion_loss_db") == pytest.approx(0.25, abs=0.02)
    assert dry_run("absorber-wband").passed
    assert not dry_run(
        "absorber-wband", simulate__free_space__components__load__reflection="-20 dB"
    ).passed


@pytest.mark.parametrize(
    ("wanted", "left", "words"),
    [
        (Thru, Plate(5e-4, 0), "left in the beam"),
        (Absorber, Plate(5e-4, 0), "plate may have been left in the beam"),
        (Plate, Thru(), "plate is missing"),
        (Plate, Absorber(), "not a metal plate"),
        (Holder, Plate(5e-4, 0), "plate was left in the beam"),
        (Holder, Absorber(), "absorber was left in the beam"),
    ],
)
def test_the_wrong_thing_in_the_beam_is_named(dry_run, monkeypatch, wanted, left, words):
    connect = SimulatedBench.connect
    monkeypatch.setattr(
        SimulatedBench,
        "connect",
        lambda bench, device, **how: connect(
            bench, left if isinstance(device, wanted) else device, **how
        ),
    )
    outcome = dry_run("trm-wband", sweep__points=21)
    findings = [*outcome.findings, *(f for result in outcome.results for f in result.findings)]
    assert words in " ".join(finding.message for finding in findings)


@pytest.mark.parametrize(("stated", "named"), [("0.8 mm", False), ("1.3 mm", True), ("2 mm", True)])
def test_a_plate_thickness_that_could_turn_the_sign_is_named(dry_run, stated, named):
    session = dry_run("trm-wband", sweep__points=101).session
    result = benchctl.replay(session, {"steps.0.calibrate.plate": stated})["ptfe"]
    assert ("wrong-standard" in result.codes) == named


def test_a_small_sample_in_a_stated_beam_is_a_warning(dry_run):
    outcome = dry_run("trm-wband", fixture__beam="47 mm", samples__ptfe__size="80 mm")
    assert "sample-too-small" in outcome["ptfe"].codes


class TestGate:
    @staticmethod
    def echoing(points=801, band=(75, 110), delay=3e-9):
        grid = skrf.Frequency(*band, points, "GHz")
        clean = slabs.slab("free-space", 1e-3, slabs.AIR, frequency=grid)
        return clean, matched_line(
            grid, clean.s[:, 1, 0] + 0.1 * np.exp(-2j * np.pi * grid.f * delay)
        )

    @pytest.mark.parametrize(
        ("band", "gate"),
        [((75, 110), "auto"), ((75, 110), "2ns"), ((75, 110), "-1:1.5ns"), ((18, 26.5), "auto")],
    )
    def test_it_removes_an_echo_3_ns_away(self, band, gate):
        clean, network = self.echoing(band=band)
        result = benchctl.extract(network, "free-space", "1 mm", gate=gate)
        assert decibels(result.s - clean.s)[40:-40, 1, 0].max() < -50
        assert result.flagged[[0, -1]].all()
        assert "sweep-too-coarse" not in result.codes
        assert "time-response" in [chart.name for chart in result.charts]

    def test_the_automatic_gate_keeps_a_thick_samples_own_echoes(self):
        network = centred(0.012, 6 - 0.006j, 0.002, points=1601)
        result = benchctl.extract(network, "free-space", "12 mm", planes="centre", gate="auto")
        np.testing.assert_allclose(result.eps[result.used], 6 - 0.006j, rtol=5e-4)

    def test_a_sweep_too_coarse_for_the_echo_is_flagged(self):
        network = self.echoing(points=141)[1]
        assert (
            "sweep-too-coarse" in benchctl.extract(network, "free-space", "1 mm", gate="1ns").codes
        )

    @pytest.mark.parametrize(
        ("gate", "words"),
        [
            ("40:45ns", "outside this sweep's time range"),
            ("5:7ns", "leaves out the main"),
            ("1ps", "shorter"),
        ],
    )
    def test_a_useless_gate_is_named(self, gate, words):
        with pytest.raises(benchctl.InputError, match=words):
            benchctl.extract(self.echoing()[1], "free-space", "1 mm", gate=gate)

    def test_a_replay_can_change_it(self, dry_run):
        gated = dry_run("normalise-wband")
        bare = benchctl.replay(gated.session, ["analysis.gate=off"])["ptfe"]
        smoothed = benchctl.replay(gated.session, ["analysis.gate=off", "analysis.smoothing=61"])[
            "ptfe"
        ]
        ripple = [np.std(one.eps[100:-100]) for one in (gated["ptfe"], smoothed, bare)]
        assert ripple[0] < ripple[2] / 10
        assert ripple[1] < ripple[2] / 2
        with pytest.raises(benchctl.InputError, match=r"analysis.gate.*time range"):
            benchctl.check("normalise-wband", overrides=["analysis.gate=50ns:60ns"])
