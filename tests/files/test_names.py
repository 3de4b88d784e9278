"""What users call their files, samples and columns."""

import csv
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import slabs

import benchctl
from benchctl.report.folder import _distinct_stems

GRID = slabs.grid("WR-90", 21)
FLAGS = ("--fixture", "WR-90")


def slab(name, eps=2.4):
    text = slabs.slab("WR-90", 5e-3, eps, frequency=GRID).write_touchstone("x", return_string=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_each_sample_is_in_the_file_of_its_own_name(cli, no_plots):
    stems = {"-20C": "-20C", "20C": "20C", "PTFE +20C": "PTFE+20C", "PTFE 20C": "PTFE-20C-2"}
    stems |= {"PTFE-20C": "PTFE-20C", "\N{MINUS SIGN}5C": "-5C", "cut 2": "cut-2"}
    rows = [f"{slab(f'{eps}.s2p', eps)},{name},5" for eps, name in enumerate(stems, 2)]
    Path("list.csv").write_text("\n".join(["file,name,thickness (mm)", *rows]), encoding="utf-8")
    assert cli("extract", "list.csv", *FLAGS, "--out", "o").status == 0
    for eps, stem in enumerate(stems.values(), 2):
        first = next(csv.DictReader(Path(f"o/{stem}.csv").read_text("utf-8-sig").splitlines()))
        assert float(first["eps_real"]) == pytest.approx(eps, rel=0.002)


@given(st.lists(st.text("aA2-+ ./", min_size=1, max_size=4), unique=True))
def test_no_file_has_another_samples_name(names):
    stems = [stem.lower() for stem in _distinct_stems(names)]
    assert len(set(stems)) == len(names)
    for name, stem in zip(names, stems, strict=True):
        assert stem == name.lower() or stem not in map(str.lower, names)


def wide(text):
    return "".join("\u3000" if one == " " else chr(ord(one) + 0xFEE0) for one in text)


@pytest.mark.parametrize(
    "table",
    [
        f"file,name,thickness {wide('(')}mm{wide(')')}\n{{}},5",
        f"{wide('File')},{wide('name')},{wide('thickness [mm]')}\n{{}},{wide('5.0')}",
        f"file,name,thickness\n,,{wide('(mm)')}\n{{}},5",
        "file,name,thickness\n{},5\N{SQUARE MM}",
    ],
)
def test_a_list_may_be_typed_in_full_width_and_its_names_stay_so(table, cli):
    name = wide("A(1)")
    Path("list.csv").write_text(table.format(f"{slab(name + '.s2p')},{name}"), encoding="utf-8")
    result = cli("extract", "list.csv", *FLAGS, "--json").result
    assert result["name"] == name
    assert result["eps_real"] == pytest.approx([2.4] * 21, rel=0.002)


@pytest.mark.parametrize("name", ["NOT SIMULATED", "SIMULATED"])
def test_a_name_does_not_mark_data_as_simulated(name, cli, no_plots):
    benchctl.convert(slab(f"{name}.s2p"), "copy.s2p")
    cli("extract", f"{name}.s2p", *FLAGS, "--thickness", "5mm", "--out", "o")
    for file in ("copy.s2p", *Path("o").glob("*.s2p")):
        assert not cli("extract", file, *FLAGS, "--thickness", "5mm", "--json").json["simulated"]


def test_a_heading_in_an_unknown_code_page_is_refused_as_that(cli):
    table = f"file,thickness {wide('(')}mm{wide(')')}\n{slab('a.s2p')},5"
    Path("list.csv").write_text(table, encoding="gbk")
    assert "Save the file as UTF-8" in cli("extract", "list.csv", *FLAGS).err
    Path("list.csv").write_text(f"# encoding: gbk\n{table}", encoding="gbk")
    assert cli("extract", "list.csv", *FLAGS).status == 0
