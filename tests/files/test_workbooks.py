import itertools
import random
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import slabs

import benchctl
from benchctl.files.file_list import is_file_list
from benchctl.files.workbook import workbook_bytes

SLAB = slabs.slab("WR-90", 5e-3, 2.5 - 0.02j, frequency=slabs.grid("WR-90", 11))
SHEET = "xl/worksheets/sheet1.xml"


def workbook(name="x.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def rows(*traces):
    parts = (part for trace in traces for part in (trace.real, trace.imag))
    return np.column_stack([SLAB.f / 1e9, *parts]).tolist()


def rewritten(name, change):
    with zipfile.ZipFile(name) as old:
        parts = {part: old.read(part) for part in old.namelist()}
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for part, content in parts.items():
            new.writestr(part, change(content) if part == SHEET else content)
    return name


S11, S21 = SLAB.s[:, 0, 0], SLAB.s[:, 1, 0]
BOTH = [["Freq\n(GHz)", "S11", None, "S21"], [None, "Re", "Im", "Re", "Im"], *rows(S11, S21)]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": BOTH},
        {"Notes": [["Run", 7], [1, 2, 3, 4]], "Empty": [], "Data": [["A title"], [], *BOTH]},
        {"Data": [[None, *row] for row in BOTH]},
        {"Data": [[str(c).replace(".", ",") if c else c for c in row] for row in BOTH]},
        {name: [["GHz", "re", "im"], *rows(s)] for name, s in (("S21", S21), ("S11", S11))},
        {"Pasted": [["# GHz S RI R 50"], *rows(S11, S21, 0 * S11, 0 * S11)]},
    ],
)
def test_a_measurement_however_its_sheets_are_laid_out(sheets):
    network = benchctl.read(workbook(**sheets))
    np.testing.assert_allclose(network.f, SLAB.f)
    np.testing.assert_allclose(network.s[:, :, 0], SLAB.s[:, :, 0], atol=1e-12)


def test_rival_sheets_are_listed_and_a_bad_cell_is_named():
    name = workbook(empty=[*BOTH[:2], *rows(S21, S11)], loaded=BOTH)
    with pytest.raises(benchctl.InputError, match=r"1: empty; 2: loaded.*--trace"):
        benchctl.read(name)
    np.testing.assert_allclose(benchctl.read(name, trace=2).s[:, 0, 0], S11)
    name = workbook(good=BOTH, bad=[*BOTH, [13, "=A1", 0, 0, 0]])
    with pytest.raises(benchctl.InputError, match=r"x.xlsx\[bad\]:14: '=A1' is not a number"):
        benchctl.read(name)


def test_a_formula_gives_the_value_that_was_saved_with_it():
    name = workbook(Data=[["Hz", "S11 re", "S11 im"], [1e9, "=1/4", 0]])
    rewritten(name, lambda xml: xml.replace(b"<v />", b"<v/>").replace(b"<v/>", b"<v>0.25</v>"))
    assert benchctl.read(name).s.item() == 0.25


def test_a_list_goes_in_and_a_workbook_comes_out_with_users_text_as_text(cli):
    benchctl.convert(SLAB, "slab.xlsx")
    listed = [["File", "Name", "Thickness"], [None, None, "mm"], ["slab.xlsx", "=1+1", 5]]
    name = workbook("list.xlsx", About=[["Tuesday"]], Samples=[*listed, ["slab.xlsx", 'a/2"', 5]])
    assert (is_file_list(Path(name)), is_file_list(Path("slab.xlsx"))) == (True, False)
    assert cli("extract", name, "--fixture", "WR-90", "--out", "out.xlsx").status == 0
    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Summary", "Findings", "Details", "=1+1", 'a 2"']
    assert [cell.value for cell in book["Summary"]["A"]] == ["name", "=1+1", 'a/2"']
    assert book["Summary"]["C2"].value == pytest.approx(2.5)
    assert not [c for sheet in book for row in sheet for c in row if c.data_type == "f"]
    assert "not overwritten" in cli("extract", name, "--fixture", "WR-90", "--out", "out.xlsx").err
    assert "input is never" in cli("extract", name, "--fixture", "WR-90", "--out", name).err


@settings(max_examples=25)
@given(st.text(), st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1))
def test_any_title_can_be_written_and_any_text_comes_back(title, text):
    Path("x.xlsx").write_bytes(workbook_bytes([(title, {"a": [f"={text}", "\x00"]})] * 2))
    first, second = openpyxl.load_workbook("x.xlsx")
    assert (first["A2"].value, first["A2"].data_type) == (f"={text}", "s")
    assert first.title != second.title


def test_a_workbook_that_unpacks_past_the_limit_is_refused_quickly():
    name = workbook(Data=BOTH)
    with (
        zipfile.ZipFile(name, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/padding.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(b" " * 10**6)
    start = time.process_time()
    with pytest.raises(benchctl.InputError, match="unpacks to more than the limit of 200 MB"):
        benchctl.read(name)
    assert time.process_time() - start < 0.5


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda xml: xml.replace(b'r="E13"', b'r="XFD13"'), "13: a number is missing"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml.split(b"?>")[-1], "damaged workbook"),
        (lambda xml: xml[:-200], "damaged workbook"),
        (lambda xml: xml.replace(b'<row r="13"', b'<row r="99999999"'), "more rows"),
    ],
)
def test_a_sheet_that_is_too_large_or_damaged_is_refused(change, reason):
    with pytest.raises(benchctl.InputError, match=reason):
        benchctl.read(rewritten(workbook(Data=BOTH), change))


def test_a_damaged_workbook_gives_usable_data_or_our_own_error():
    whole, rng, read = Path(workbook(Data=BOTH)).read_bytes(), random.Random(0), 0
    for _ in range(100):
        at = rng.randrange(len(whole))
        Path("y.xlsx").write_bytes(whole[:at] + rng.randbytes(2) + whole[at + 2 :])
        with suppress(benchctl.InputError):
            np.testing.assert_allclose(benchctl.read("y.xlsx").s[:, 0, 0], S11)
            read += 1
    assert 0 < read < 100


@pytest.mark.parametrize("row", [1, 3, 8, 15])
def test_a_note_in_the_last_column_does_no_harm(row):
    book = openpyxl.load_workbook(workbook(Data=BOTH))
    book.active[f"XFD{row}"] = "checked"
    book.save("x.xlsx")
    np.testing.assert_allclose(benchctl.read("x.xlsx").s[:, :, 0], SLAB.s[:, :, 0], atol=1e-12)


def test_an_empty_cell_or_row_keeps_its_place_where_the_next_has_no_address():
    def point(last):
        return b'<row><c s="0"/><c><v>1e9</v></c><c><v>0.5</v></c><c>%b</c></row>' % last

    def with_rows(more):
        name = workbook(Data=[["note", "Hz", "S11 re", "S11 im"]])
        return rewritten(name, lambda xml: xml.replace(b"</sheetData>", more + b"</sheetData>"))

    assert benchctl.read(with_rows(point(b"<v>0.25</v>"))).s.item() == 0.5 + 0.25j
    with pytest.raises(benchctl.InputError, match=r"\[Data\]:5: "):
        benchctl.read(with_rows(b"<row/><row/>" + point(b"<v>0.25</v>") + point(b"")))


@pytest.mark.parametrize(
    ("row", "count", "limit"),
    [
        (b'<row><c s="0"/><c s="0"/></row>', 1_000_000, None),
        (b"<row><c><v>1</v></c><c><v>0</v></c></row>", 1_048_581, "more rows"),
        (b"<row><c><v>1</v></c><c><v>0</v></c></row>", 1_000_005, "more points"),
    ],
)
def test_a_million_rows_that_are_empty_or_too_many_are_not_parsed(row, count, limit, monkeypatch):
    end = b"</sheetData>"
    name = rewritten(workbook(Data=BOTH), lambda xml: xml.replace(end, row * count + end))
    parser = openpyxl.worksheet._reader.WorkSheetParser
    parse_row, parsed = parser.parse_row, itertools.count(1)

    def counted(self, element):
        assert next(parsed) <= len(BOTH)
        return parse_row(self, element)

    monkeypatch.setattr(parser, "parse_row", counted)
    if limit:
        with pytest.raises(benchctl.InputError, match=limit):
            benchctl.read(name)
    else:
        np.testing.assert_allclose(benchctl.read(name).f, SLAB.f)


@pytest.mark.parametrize("before", [[], [None], ["cut A"]])
@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize("text", ["none", "see note 3", "1 or 2"])
def test_text_in_the_first_row_of_data_is_named(before, column, text):
    table = [["GHz", "S11 re", "S11 im"], *rows(SLAB.s[:, 0, 0])]
    table[1][column] = text
    with pytest.raises(benchctl.InputError, match=f":2: '{text}' is not a number"):
        benchctl.read(workbook(Data=[before + row for row in table]))


def test_a_unit_in_the_first_row_alone_does_not_make_the_others_hertz():
    table = [["GHz", "S11 re", "S11 im"], *rows(SLAB.s[:, 0, 0])]
    table[1][0] = "8.2 GHz"
    with pytest.raises(benchctl.InputError, match=":3: this frequency has no unit"):
        benchctl.read(workbook(Data=table))


@pytest.mark.parametrize(
    "cell", [b'<c t="s"><v>%d</v></c>', b'<c t="inlineStr"><is><t>%d</t></is></c>']
)
def test_points_stored_as_text_are_counted_before_they_are_parsed(cell, monkeypatch):
    monkeypatch.setattr("benchctl.files.sheet_xml.MOST_POINTS", 10)
    table = [["Hz", "S11 re", "S11 im"], *([f"{k}e9", "0.5", "0"] for k in range(1, 11))]
    assert len(benchctl.read(workbook(Data=table)).f) == 10
    more = b"<row>%b</row></sheetData>" % (cell % 2)
    name = rewritten("x.xlsx", lambda xml: xml.replace(b"</sheetData>", more))
    with zipfile.ZipFile(name, "a") as archive:
        strings = "<si><t>Hz</t></si><si><t/></si><si><t>11e9</t></si>"
        archive.writestr("xl/sharedStrings.xml", f"<sst>{strings}</sst>")
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(benchctl.InputError, match="more points"):
        benchctl.read(name)
