"""Lines whose launches and materials are not quite alike, and any number of them."""

import itertools

import numpy as np
import pytest
import skrf
from support import airlines, lines, slabs

import benchctl

BOARD = {"0mm": "0_0", "2.5mm": "2_5", "10mm": "10_0", "15mm": "15_0", "50mm": "50_0"}


def half_width(result):
    return 1.96 * result.uncertainty.summary["eps_real"]


def holds(result, eps):
    truth = np.median(np.broadcast_to(eps, result.eps.shape).real[result.used])
    return result.trust == "sound" and abs(result.summary["eps_real"] - truth) < half_width(result)


@pytest.fixture
def board(data):
    return {key: data / f"multiline-raw/line_{name}mm.s2p" for key, name in BOARD.items()}


@pytest.mark.parametrize(
    ("stem", "difference", "eps"),
    [
        ("launch-", "5mm", 3.75),
        ("traces-plain/", "81mm+-0.02mm", 3.0),
        ("traces-weave/", "89mm+-0.02mm", 3.0),
        ("raw-", "6.5mm", 2.4),
        ("top-", "119mm", 3.25),
    ],
)
def test_two_traces_hold_the_truth(data, stem, difference, eps):
    files = [data.parent / f"cases/lines/{stem}{which}.s2p" for which in ("short", "long")]
    result = benchctl.airline(None, files, difference=difference)
    assert holds(result, eps)
    assert "low-signal" not in result.codes
    assert result.flagged[result.frequency > 61e9].all() or stem != "top-"
    assert result.further_check == "a third line"


@pytest.mark.parametrize(("folder", "eps"), [("airlines-beads", 4.966), ("airlines-fill", 4.195)])
def test_each_airline_alone_shows_how_the_two_differ(data, folder, eps):
    files = ([data.parent / f"cases/lines/{folder}/{s}{n}.s2p" for n in (50, 60)] for s in "ef")
    result = benchctl.airline(*files)
    assert holds(result, eps)
    assert result.detail("eps_real_alone") == pytest.approx(eps, rel=0.003)


@pytest.mark.parametrize("seed", range(3))
def test_alike_airlines_keep_a_narrow_interval(seed):
    result, eps = lines.four(np.random.default_rng(seed))
    assert holds(result, eps)
    assert half_width(result) < 0.015 * result.summary["eps_real"]
    assert "each-line-alone" in result.checks


def test_every_pair_of_a_measured_board_holds(board):
    for pair in itertools.combinations(board.items(), 2):
        assert holds(benchctl.airline(lines=pair, band="0.1GHz:14GHz", dispersion=None), 3.75)


def test_all_five_lines_of_that_board(board):
    result = benchctl.airline(lines=board, band="0.1GHz:14GHz")
    assert result.summary["eps_real"] == pytest.approx(3.75, rel=0.005)
    assert half_width(result) < 0.02 * 3.75
    assert result.checks == ("several-lines",)
    assert result.detail("odd_line").startswith("the 10 mm line, which acts 0.1")
    whole = benchctl.airline(lines=board)
    assert whole.trust == "sound"
    assert whole.flagged[whole.frequency > 17e9].all()


def test_only_the_differences_of_the_lengths_count(board):
    first = benchctl.airline(lines={0.0: board["0mm"], 0.01: board["10mm"], 0.05: board["50mm"]})
    second = benchctl.airline(lines={0.07: board["50mm"], 0.02: board["0mm"], 0.03: board["10mm"]})
    assert second.summary == pytest.approx(first.summary)
    assert half_width(second) == pytest.approx(half_width(first), rel=1e-3)


def test_precise_lines_earn_a_narrower_interval():
    usual, precise = (
        lines.FAMILIES[name](np.random.default_rng(0)) for name in ("five-traces", "five-precise")
    )
    assert holds(*precise)
    assert half_width(precise[0]) < half_width(usual[0]) / 2


@pytest.mark.parametrize("odd", [1.5e-3, 6e-3])
def test_the_odd_line_is_named(odd):
    result, eps = lines.traces(np.random.default_rng(1), lines.FIVE, odd=odd)
    assert any("the 22.5 mm line acts" in one.message for one in result.findings)
    assert holds(result, eps) or result.trust == "doubtful"
    assert not result.checks


def alike(frequency, eps, lengths, noise=1e-4):
    random = np.random.default_rng(0)
    made = (airlines.line(frequency, length, eps, launches=(15e-15, 0)) for length in lengths)
    return [slabs.with_noise(one, noise, random) for one in made]


@pytest.mark.parametrize("order", [(2, 1, 0), (1, 0, 2), (0, 2, 1)])
def test_lines_with_each_others_lengths_are_sorted(order):
    lengths = [0.02, 0.04, 0.06]
    made = alike(lines.FREQUENCY, 3.5 - 0.035j, lengths)
    result = benchctl.airline(lines=[(lengths[n], made[at]) for n, at in enumerate(order)])
    assert holds(result, 3.5)
    assert "files-swapped" in result.codes
    assert result.detail("loss_db_per_m") > 0


def test_one_of_three_lines_measured_twice_is_refused():
    made = alike(lines.FREQUENCY, 3.5, [0.02, 0.07, 0.07])
    with pytest.raises(benchctl.InputError, match="measured twice"):
        benchctl.airline(lines=list(zip([0.02, 0.03, 0.07], made, strict=True)))


@pytest.mark.parametrize(
    "frequency", [np.geomspace(1e6, 20e9, 201), np.linspace(20e9, 40e9, 201)], ids=["log", "high"]
)
def test_long_lossy_lines_are_no_misfit(frequency):
    eps = airlines.wideband(frequency, 4.3, 0.02)
    result = benchctl.airline(None, alike(frequency, eps, [0.02, 0.22]), difference=0.2)
    assert holds(result, eps)
    assert "model-misfit" not in result.codes


def test_water_that_fades_into_the_noise_is_no_misfit():
    frequency = np.linspace(1e8, 5.4e9, 60)
    eps = 5 + 73 / (1 + 1j * frequency / 19e9)
    pairs = (alike(frequency, inside, [0.05, 0.06]) for inside in (airlines.AIR, eps))
    assert holds(benchctl.airline(*pairs, dispersion=None), eps)


def test_a_foam_has_too_little_echo_to_check_its_fillings():
    empty = alike(lines.FREQUENCY, airlines.AIR, [0.05, 0.06])
    filled = alike(lines.FREQUENCY, 1.098, [0.05]) + alike(lines.FREQUENCY, 1.102, [0.06])
    result = benchctl.airline(empty, filled, dispersion=None)
    assert holds(result, 1.1)
    assert "each-line-alone" not in result.checks


def test_two_raw_lines_are_as_long_as_stated():
    """Each trace's Dk is 0.5 % out, which their difference magnifies twenty times."""
    made = alike(lines.FREQUENCY, 3.5 * 0.995, [0.2]) + alike(lines.FREQUENCY, 3.5 * 1.005, [0.21])
    for one in made:
        one.s = one.s / 2
    result = benchctl.airline(lines={0.2: made[0], 0.21: made[1]}, dispersion=None)
    assert result.detail("shortest_line_m") == 0.2
    assert holds(result, 3.5)


def test_one_traces_model_is_refused_for_a_differential_pair():
    pairs = [
        skrf.Network(frequency=one.frequency, s=np.kron(one.s, np.eye(2)))
        for one in alike(lines.FREQUENCY, 3.5 - 0.1j, [0.02, 0.1])
    ]
    with pytest.raises(benchctl.InputError, match="differential pair"):
        benchctl.airline(None, pairs, difference=0.08, section="microstrip:1mm:0.5mm:35um")
    assert holds(
        benchctl.airline(None, pairs, difference=0.08, section="stripline:2mm:3mm:35um"), 3.5
    )


def test_a_stated_uniformity_replaces_the_default(data):
    files = [data.parent / f"cases/lines/traces-weave/{n}.s2p" for n in ("short", "long")]
    shares = [
        benchctl.airline(None, files, difference="89mm", uniformity=u).uncertainty.budget[
            "uniformity"
        ]
        for u in ("0.1%", 0.004)
    ]
    assert shares[1]["eps_real"] == pytest.approx(4 * shares[0]["eps_real"], rel=0.01)


def test_the_measured_microstrips_substrate(data):
    files = [data / f"2x-thru/P1-MSL_Thru_{length}-P2.s2p" for length in (100, 200)]
    section = "microstrip:3mm:1.55mm:50um"
    result = benchctl.airline(None, files, difference="100mm", section=section)
    found = np.interp([1e9, 5e9], result.frequency, result.eps.real)
    np.testing.assert_allclose(found, [4.46, 4.37], rtol=0.015)
    assert result.detail("eps_effective") == pytest.approx(3.4, abs=0.05)
    assert {"line model", "copper loss", "cross-section"} <= result.uncertainty.budget.keys()


def test_a_substrate_from_a_field_solvers_microstrip():
    assert holds(*lines.microstrip(np.random.default_rng(0)))


def test_striplines_copper_loss_against_pozars_example():
    """Microwave Engineering, example 3.5: 50 Ω in ε′ 2.2 loses 0.122 Np/m at 10 GHz."""
    from benchctl.techniques.airline.substrate import _line

    _, alpha = _line("stripline", np.array([1e10]), np.array([2.2]), 2.66e-3, 3.2e-3, 10e-6)
    assert alpha[0] == pytest.approx(0.122, rel=0.05)


@pytest.mark.parametrize(
    "section", [None, "microstrip:1mm:0.5mm:35um", "coplanar:1mm:0.15mm:0.8mm:35um"]
)
def test_a_sequence_measures_a_set_of_lines(dry_run, section):
    step = {"sample": "resin", "lines": ["50 mm", "0 mm", "12 mm"], "section": section}
    keys = {"steps.1.airlines": step, "sweep.points": 201, "sweep.stop": "20 GHz"}
    result = dry_run("two-airline", keys)["resin"]
    assert holds(result, result.truth.eps)


def test_the_command_takes_each_line_and_names_mistakes(cli, board):
    flags = [word for length, file in board.items() for word in ("--line", f"{length}={file}")]
    assert len(cli("airline", *flags, "--json").result["tables"]["lines"]["length_m"]) == 5
    assert "10mm=line.s2p" in cli("airline", "--line", "a.s2p").err
    assert "at least 2" in cli("airline", *flags[:2]).err
    assert "same length" in cli("airline", *flags[:2], "--line", f"0mm={board['10mm']}").err
    assert "microstrip:W:H:T" in cli("airline", *flags, "--section", "microstrip:3mm").err
    assert "0.5 %" in cli("airline", *flags, "--uniformity", "0.5").err


def test_a_shorted_cable_is_pointed_to_lines(data):
    result = benchctl.extract(
        data.parent / "cases/lines/cable_short.s1p", "coax", "1m", method="scl"
    )
    assert any("'airline'" in one.advice for one in result.findings)
