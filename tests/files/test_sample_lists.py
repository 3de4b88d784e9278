"""A list of samples, in a file or pasted, takes the place of a sequence's."""

from pathlib import Path

import openpyxl
import pytest

import benchctl
from benchctl.api.interactive.editing import listed_rows, with_listed
from benchctl.files.file_list import read_file_list


def samples(content, name="list.csv", overrides=()):
    if content is not None:
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return benchctl.check("trl-wr90", None, with_listed("trl-wr90", Path(name), overrides)).sequence


def thicknesses(sequence):
    return {name: one.thickness.value for name, one in sequence.samples.items()}


@pytest.mark.parametrize(
    "content",
    [
        "name,thickness\n001,2.5 mm\nµ.2,3mm\n",
        "```csv\nname,thickness\n001,2.5 mm\nµ.2,3mm\n```\n",
        "Batch 7\n\nSample;Thickness (mm);Remarks\n001;2,5;chipped\n;;\nµ.2;3;\n",
        "Sample ID\tthickness\n\tmm\n001\t2.5\nµ.2\t3\n".encode("utf-16"),
    ],
)
def test_lists_as_people_save_them(content):
    sequence = samples(content)
    assert thicknesses(sequence) == {"001": 2.5e-3, "µ.2": 3e-3}
    assert [(s.sample, s.repeats) for s in sequence.steps[1:]] == [("001", 3), ("µ.2", 3)]


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["About this batch"])
    sheet = book.create_sheet()
    for row in (["name", "thickness (mm)"], ["a", 2.5], [7, 3]):
        sheet.append(row)
    book.save("list.xlsx")
    assert thicknesses(samples(None, "list.xlsx")) == {"a": 2.5e-3, "7": 3e-3}


def test_any_key_of_a_sample_is_a_column_and_set_comes_last():
    text = "name,thickness,magnetic,front,limits.eps_real.max,notes\na,2mm,yes,1mm:2.1,3,new\n"
    sequence = samples(text, overrides=["samples.a.guess=4", "steps.1.measure.repeats=2"])
    one = sequence.samples["a"]
    assert (one.magnetic, one.front[0].eps, one.limits.eps_real.max) == (True, 2.1, 3)
    assert (one.notes, one.guess, sequence.steps[1].repeats) == ("new", 4, 2)


@pytest.mark.parametrize(
    "text", ["a\t2,5\r\nb\t3", "a,2.5\nb,3 mm", "name;thickness\na;2,5mm\nb;3mm"]
)
def test_pasted_cells_need_no_heading(text):
    rows = listed_rows(benchctl.check("trl-wr90").sequence, text)
    assert [(row.name, row.thickness.replace(" ", "").replace(",", ".")) for row in rows] == [
        ("a", "2.5mm"),
        ("b", "3mm"),
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,thickness\na,2mm\na,3mm", "list.csv:3: 'a' is listed twice"),
        ("name,thickness\na,2mm\nabs,", "list.csv:3: 'abs' has no thickness"),
        ("name,thickness\na,2", "list.csv:2: thickness: a length needs a unit"),
        ("name,thickness\n,2mm", "list.csv:2: this row names no sample"),
        ("name,thicknes\na,2mm", "unknown column 'thicknes'"),
        ("name,thickness\na,2mm\nTotal,2mm", "list.csv:3: 'Total' looks like a summary"),
        ("name,thickness,Thickness\na,2mm,3mm", "list.csv:2: two columns give 'thickness'"),
        ("a,2mm", "no heading with a 'name' column"),
    ],
)
def test_a_mistake_is_named_with_its_line(content, words):
    with pytest.raises(benchctl.InputError, match=words):
        samples(content)


def test_a_list_of_files_takes_the_last_of_two_columns_as_release_1_1_does():
    Path("files.csv").write_text("file,sample,name\na.s2p,S1,abs\n", encoding="utf-8")
    assert read_file_list(Path("files.csv"))[0]["name"] == "abs"
