"""Whatever a technique can do in a session, it can do on files."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import benchctl

PROBE = {"short": "s.csv", "open": "o.csv", "liquids": {"water": "w.csv"}, "temperature": 25}
PROBE_FLAGS = "--short s.csv --open o.csv --liquid water=w.csv --temperature 25"
LINES = (["e50.s2p", "e60.s2p"], ["f50.s2p", "f60.s2p"])
TECHNIQUES = {
    "probe": lambda **keys: benchctl.probe("oil.csv", **PROBE, **keys),
    "airline": lambda **keys: benchctl.airline(*LINES, **keys),
    "cavity": lambda **keys: benchctl.cavity(
        "resonator.s2p", "loaded.s2p", "WR-90", "1 mm ± 0.005 mm", length="140 mm", **keys
    ),
}
COMMANDS = [
    f"probe oil.csv {PROBE_FLAGS} --monte-carlo 20",
    "airline --empty e50.s2p e60.s2p --filled f50.s2p f60.s2p --monte-carlo 20",
    "cavity resonator.s2p loaded.s2p --fixture WR-90 --length 140mm --rod 1mm --monte-carlo 20",
    "cavity resonator.s2p",
    "deembed board.s2p --left a.s2p --right b.s2p --band 1GHz:5GHz",
    "calibrate trl device.s2p --standard thru=t.s2p --standard reflect=r.s2p --standard "
    "line=l.s2p --set line=9.626mm --switch-terms t.switch.s2p --fixture WR-90",
    "snr empty.s2p",
]


@pytest.fixture(autouse=True)
def _files(example_files, tmp_path):
    shutil.copytree(example_files, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("name", TECHNIQUES)
def test_limits_and_monte_carlo(name):
    result = TECHNIQUES[name](limits={"eps_real": {"min": 1.2}}, monte_carlo=200)
    assert [verdict.passed for verdict in result.verdicts] == [True]
    linear = result.uncertainty.summary["eps_real"]
    assert result.uncertainty.monte_carlo["eps_real"] == pytest.approx(linear, rel=0.3)
    assert not TECHNIQUES[name](limits={"eps_real": {"max": 1.2}}).passed


def test_a_deembedded_file_is_held_to_limits_within_its_band():
    keys = {"thru": "2x-thru.s2p", "band": "50 MHz:8 GHz"}
    result = benchctl.deembed("board.s2p", **keys, limits={"insertion_loss": "20 dB"})
    assert result.frequency[-1] == pytest.approx(8e9)
    assert [verdict.passed for verdict in result.verdicts] == [True]
    assert not benchctl.deembed("board.s2p", **keys, limits={"return_loss": "90 dB"}).passed


@pytest.mark.parametrize("line", COMMANDS, ids=lambda line: line.split()[0])
def test_the_reading_flags_reach_every_file(cli, line):
    expected = cli(*line.split(), "--json").result
    for file in {word.rpartition("=")[2] for word in line.split()}:
        if Path(file).is_file():
            network = benchctl.read(file)
            traces = network.s.transpose(0, 2, 1).reshape(len(network), -1)
            parts = np.stack([np.abs(traces), np.angle(traces)], axis=2).reshape(len(network), -1)
            np.savetxt(f"{file}.txt", np.c_[network.f / 1e6, parts])
            line = line.replace(f" {file}", f" {file}.txt").replace(f"={file}", f"={file}.txt")
    flags = "--frequency-unit MHz --format ma --phase-unit rad --json"
    flags += "" if line.startswith("probe") else " --columns S11,S21,S12,S22"
    found = cli(*line.split(), *flags.split()).result
    assert found["frequency_hz"] == pytest.approx(expected["frequency_hz"])
    assert found["eps_real"] == pytest.approx(expected["eps_real"], rel=1e-5)
    figures = {k: v for k, v in expected["details"].items() if not isinstance(v, str)}
    assert {k: found["details"][k] for k in figures} == pytest.approx(figures, rel=1e-4, abs=1e-9)
    if "--monte-carlo" in line:
        assert found["uncertainty"]["monte_carlo"]["eps_real"] > 0


def test_a_real_resonance_with_no_heading(cli, data):
    file = data / "resonators/Figure27.txt"
    found = cli("cavity", file, "--frequency-unit", "GHz", "--format", "ri", "--json").result
    rows = np.loadtxt(file)
    deepest = rows[np.hypot(rows[:, 1], rows[:, 2]).argmin(), 0] * 1e9
    assert found["details"]["resonance_hz"] == pytest.approx(deepest, rel=1e-5)


@pytest.mark.parametrize(
    ("command", "good", "rest"),
    [("probe", "oil.csv", PROBE_FLAGS), ("deembed", "board.s2p", "--left a.s2p")],
)
@pytest.mark.parametrize("copies", [1, 3], ids=["in one process", "in several"])
def test_one_bad_file_does_not_end_a_batch(cli, command, good, rest, copies):
    Path("bad.s2p").write_text("", encoding="utf-8")
    ran = cli(command, "bad.s2p", *[good] * copies, *rest.split(), "--json")
    assert ran.status == 2
    assert [error["source"] for error in ran.json["errors"]] == ["bad.s2p"]
    assert len(ran.json["results"]) == copies


def test_airline_has_the_same_defaults_in_python_and_as_a_command(cli):
    command = cli("airline", "--empty", *LINES[0], "--filled", *LINES[1], "--json").result
    details = benchctl.airline(*LINES).details
    uncertainties = {f"u_{one.key}": one.u for one in details if one.u is not None}
    assert {one.key: one.value for one in details} | uncertainties == command["details"]
    for nothing in (None, "none"):
        assert not benchctl.airline(*LINES, dispersion=nothing).tables


def test_a_magnetic_cavity_has_no_permittivity():
    result = TECHNIQUES["cavity"](magnetic=True, limits={"mu_real": {"min": 1}})
    assert np.isnan([result.eps.real, result.eps.imag, result.tan_delta]).all()
    assert result.passed
    assert result.to_dataframe()["u_mu_real"][0] > 0
    assert "dispersion-not-fitted" in benchctl.with_dispersion(result, "debye").codes
