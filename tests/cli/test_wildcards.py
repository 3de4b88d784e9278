"""Windows shells pass wildcards on, so the command expands them. Others have done it already."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from support import slabs

SLAB = ["--fixture", "WR-90", "--thickness", "3mm", "--json"]


def write(name, eps):
    slabs.slab("WR-90", 3e-3, eps - 0.02j).write_touchstone("new.s2p")
    Path(name).parent.mkdir(exist_ok=True)
    Path("new.s2p").rename(name)


def found(output):
    return [round(one["summary"]["eps_real"], 3) for one in output["results"]]


@pytest.fixture(autouse=True)
def _files():
    for name, eps in {"s[1].s2p": 2, "s1.s2p": 3, "s2.s2p": 4, "day[1]/a.s2p": 5}.items():
        write(name, eps)


@pytest.fixture
def _as_on_windows(monkeypatch):
    monkeypatch.setattr("benchctl.cli.wildcards.SHELL_EXPANDS", False)


def test_a_file_that_exists_as_written_is_the_one_that_is_analysed():
    command = [sys.executable, "-m", "benchctl", "extract", "s[1].s2p", *SLAB]
    assert found(json.loads(subprocess.check_output(command))) == [2]


@pytest.mark.usefixtures("_as_on_windows")
@pytest.mark.parametrize(
    ("argument", "eps"),
    [("s[1].s2p", [2]), ("s?.s2p", [3, 4]), ("s[12].s2p", [3, 4]), ("day[1]/*.s2p", [5])],
)
def test_any_other_file_argument_is_expanded(cli, argument, eps):
    assert found(cli("extract", argument, *SLAB).json) == eps


@pytest.mark.usefixtures("_as_on_windows")
def test_the_home_folder_and_a_wildcard_for_one_file(cli, monkeypatch, tmp_path):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "day[1]"))
    assert found(cli("extract", "~/a.s2p", *SLAB).json) == [5]
    assert cli("snr", "s2.*").status == 0
    assert "t*.s2p" in cli("extract", "t*.s2p", *SLAB).err


@pytest.mark.usefixtures("_as_on_windows")
def test_an_option_and_the_name_of_a_new_file_stay_as_written(cli):
    assert cli("convert", "s1.s2p", "--out", "s[2].s2p").status == 0
    assert cli("capture", "s[12].s2p", "--bench", "znb", "--dry-run").status == 0
    assert {"s[2].s2p", "s[12].s2p"} <= {path.name for path in Path().iterdir()}
