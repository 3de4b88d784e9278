"""Large files take little memory. Their times are in ``benchmarks/large_files.py``."""

import io
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from skrf.io import Touchstone

import benchctl
from benchctl.files import reading, rows
from benchctl.files.touchstone import touchstone_text

FREQUENCY = np.linspace(1e9, 2e9, 400)
S = np.random.default_rng(0).uniform(-1, 1, (400, 16, 32)).round(3).view(complex)
TEXT = touchstone_text(FREQUENCY, S)
MDIF = "BEGIN ACDATA\n# Hz S RI R 50\n% F n11x n11y\n{}END\n"


def with_peak(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module")
def their_peak():
    file = io.StringIO(TEXT)
    file.name = "x.s16p"
    theirs, peak = with_peak(lambda: Touchstone(file))
    np.testing.assert_array_equal(theirs.s, S)
    return peak


@pytest.mark.parametrize("mark", ".,")
def test_many_ports_take_less_memory_than_in_scikit_rf(their_peak, mark):
    text = TEXT.replace(".", mark)
    ours, peak = with_peak(lambda: reading.parse(text, "x.s16p"))
    np.testing.assert_array_equal(ours.s, S)
    assert peak < their_peak


def test_writing_takes_little_more_memory_than_the_text():
    text, peak = with_peak(lambda: touchstone_text(FREQUENCY, S))
    assert peak < 4 * len(text)


@pytest.mark.parametrize(
    ("frame", "row", "above"),
    [
        (MDIF, "{} 0.25 0.5\n", 3),
        ("# Hz S RI\n{}", "{} 0,25 0,5\n", 1),
        ("Hz;S11 re;S11 im\n{}", "{};0,25;0,5\n", 1),
    ],
)
def test_rows_are_split_a_batch_at_a_time(frame, row, above, monkeypatch):
    monkeypatch.setattr(rows, "_BATCH", 1000, raising=False)
    count = 20_000
    text = frame.format("".join(map(row.format, range(10**6, 10**6 + count))))
    data, peak = with_peak(lambda: reading.parse(text, "x"))
    np.testing.assert_array_equal(data.s[:, 0, 0], [0.25 + 0.5j] * count)
    assert peak < 400 * count
    with pytest.raises(benchctl.InputError, match=f"x:{above + 12_346}: '0x5' is not a number"):
        reading.parse(text.replace(row.format(1_012_345), row.format(1_012_345)[:-3] + "x5\n"), "x")


@pytest.mark.parametrize(
    ("frame", "point"),
    [(MDIF, "1 0 0\n"), ("# Hz S RI\n{}", "1 0 0 0 0 0 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n")],
)
def test_too_many_points_are_refused_before_their_numbers_are_split(frame, point, monkeypatch):
    for reader in ("mdif", "touchstone.reading"):
        monkeypatch.setattr(f"benchctl.files.{reader}.MOST_POINTS", 10_000)
    text = frame.format(point * 10_001)

    def refused():
        with pytest.raises(benchctl.InputError, match="more points"):
            reading.parse(text, "x")

    assert with_peak(refused)[1] < 150 * text.count("\n")


@pytest.mark.parametrize("step", ["files.reading.lines_of", "api.files.touchstone_text"])
def test_a_lack_of_memory_is_said_plainly(step, cli, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    Path("x.s1p").write_text("# Hz S RI\n1e9 0.5 0\n", encoding="utf-8")
    monkeypatch.setattr(f"benchctl.{step}", exhausted)
    ran = cli("convert", "x.s1p", "--out", "y.s1p")
    assert (ran.status, "needs more memory" in ran.err) == (2, True)
    assert not Path("y.s1p").exists()


def test_the_names_of_many_parameters_are_not_all_printed(cli):
    Path("x.s16p").write_text(touchstone_text(FREQUENCY[:3], S[:3]), encoding="utf-8")
    ran = cli("convert", "x.s16p", "--out", "y.s16p")
    assert ran.out.startswith("Saved S11, S12, S13, S14 and 252 more at 3 points")
    assert len(cli("extract", "x.s16p", "--fixture", "coax", "--thickness", "1mm").err) < 300
