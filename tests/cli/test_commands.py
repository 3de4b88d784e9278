import subprocess
import sys
from pathlib import Path

import pytest
from support import slabs

KEYS = {"name", "method", "frequency_hz", "eps_real", "eps_imag", "tan_delta", "mu_real", "mu_imag"}


@pytest.fixture
def slab_file():
    slabs.slab("WR-90", 5e-3, 3 - 0.03j).write_touchstone("slab")
    return "slab.s2p"


def test_a_dry_run_says_simulated_and_shows_truth_time_and_report(cli):
    ran = cli("run", "trl-wr90", "--dry-run", "--yes", "--out", "s")
    assert ran.status == 0
    for words in ("SIMULATED", "(truth 2.325)", "would take 2 min", "report.html"):
        assert words in ran.out
    assert "data:image/png" in Path("s/results/report.html").read_text(encoding="utf-8")
    assert Path("s/results/abs.csv").read_text(encoding="utf-8").startswith("frequency_hz,eps_real")
    again = cli("run", "trl-wr90", "--dry-run", "--yes", "--out", "s")
    assert (again.status, "already exists" in again.err) == (2, True)
    assert cli("replay", "s", "--out", "s").status == 2


def test_redo_keeps_both_takes_and_stop_keeps_what_was_measured(cli):
    ran = cli("run", "trl-wr90", "--dry-run", "--out", "s", typed="\nr\n\nwhat\n\ns\n")
    assert ran.status == 130
    names = sorted(
        path.name for path in Path("s/captures").glob("*.s2p") if "switch" not in path.name
    )
    assert names == ["001-thru.s2p", "002-thru.s2p", "003-reflect.s2p"]
    assert cli("replay", "s", "--json").json["findings"][0]["code"] == "incomplete-session"


def test_extract_prints_strict_json_and_writes_nothing(cli, slab_file):
    ran = cli("extract", slab_file, "--fixture", "wr90", "--thickness", "5mm", "--json")
    assert ran.json["session"] is None
    assert KEYS | {"u_eps_real", "u_tan_delta", "summary", "findings"} <= ran.result.keys()
    assert ran.result["summary"]["tan_delta"] == pytest.approx(0.01)
    assert [path.name for path in Path().iterdir()] == [slab_file]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("extract slab.s2p --fixture WR-90 --thickness 5", "write '5 mm'"),
        ("extract slab.s2p --fixture WR-91 --thickness 5mm", "Did you mean"),
        ("extract slab.s2p --fixture WR-90", "--thickness"),
        ("extract slab.s2p --thickness 5mm", "--fixture"),
        ("extract slab.s2p --fixture WR-90 --thickness 5mm --holder 2mm", "does not fit"),
        (
            "extract slab.s2p --fixture WR-90 --thickness 5mm --method tef --magnetic",
            "assumes μ = 1",
        ),
        ("extract slab.s2p --fixture WR-90 --thickness 5mm --band 1:2GHz", "holds no point"),
        ("extract slab.s2p --fixture coax --thickness 5mm --wall brass", "dimensions"),
        ("extract absent.s2p --fixture WR-90 --thickness 5mm", "cannot read"),
        ("run trl-wr9 --dry-run", "Did you mean 'trl-wr90'"),
        ("run trl-wr90", "has no address"),
        ("run trl-wr90 --dry-run --set nonsense", "KEY=VALUE"),
        ("replay .", "not a session"),
        ("sim --model e9", "no simulated"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(cli, slab_file, arguments, words):
    ran = cli(*arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_check_and_list(cli):
    assert "thru, reflect, line" in cli("check", "trl-wr90").out
    assert "sample-insert" in cli("list", "--json").json["sequences"]


def test_sim_serves_a_run_and_a_dead_link_exits_with_3(cli, no_plots, slab_file):
    command = [sys.executable, "-m", "benchctl", "sim", "--model", "e8364c", "--dut", slab_file]
    Path("s.yaml").write_text(
        "fixture: WR-90\nsamples: {x: {thickness: 5 mm}}\nsteps: [calibrate: analyser, measure: x]",
        encoding="utf-8",
    )
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            run = ["run", "s.yaml", "--set", f"bench.address={server.stdout.readline().strip()}"]
            assert cli(*run, "--yes", "--json").result["summary"]["eps_real"] == pytest.approx(
                3, 1e-3
            )
        finally:
            server.kill()
    ran = cli(*run, "--yes")
    assert (ran.status, "127.0.0.1" in ran.err) == (3, True)
