"""A list's material, backing and angle, as people type them."""

from pathlib import Path

import pytest

from benchctl.api.batches import extraction_jobs
from benchctl.files.file_list import read_file_list
from benchctl.spec.sample import Sample


def only_row(text):
    Path("list.csv").write_text(text, encoding="utf-8")
    (row,) = read_file_list(Path("list.csv"))
    return row


@pytest.mark.parametrize(
    "text",
    [
        "file,angle (°)\na,30.5",
        "file,angle_deg\na,30.5",
        "file,thickness,angle\n,mm,deg\na,2,30.5",
        "file;angle\na;30,5º",
        "file,angle\na,30.5 degrees",
    ],
)
def test_an_angle(text):
    assert Sample(angle=only_row(text)["angle"]).angle == 30.5


def test_a_material_and_a_backings_file_stay_as_typed():
    row = only_row("file,material,backing\na,樹脂\uff21,負荷\uff11.s1p")
    assert (row["material"], row["backing"]) == ("樹脂\uff21", "負荷\uff11.s1p")


def test_a_material_is_fitted_together_only_at_one_temperature():
    rows = [
        {"file": f"{name}.s2p", "material": "PE", "temperature": f"{celsius} °C"}
        for name, celsius in zip("abcde", (20, 20, 60, 60, 80), strict=True)
    ]
    assert [name for name, _ in extraction_jobs(rows)[5:]] == ["PE, 20 °C", "PE, 60 °C"]


@pytest.mark.parametrize(
    "text",
    [
        "file,thickness (mm)\na.s2p,2\nTotal,2",
        "name;file;thickness (mm)\nx;a.s2p;2\nSumme:;;2",
        "name,file\nx,a.s2p\nGrand total,1",
        "thickness (mm),file\n2,a.s2p\n2,Total",
        ",file\n1,a.s2p\n合計,",
    ],
)
def test_a_row_of_totals_is_no_file(text):
    assert only_row(text)["file"] == "a.s2p"


def test_a_file_or_a_sample_may_still_be_named_total():
    assert only_row("name,file\nTotal,missing.s2p")["name"] == "Total"
    Path("total").touch()
    assert only_row("file\ntotal")["file"] == "total"
