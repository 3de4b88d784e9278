import numpy as np
import pytest

from benchctl import InputError
from benchctl.files.reading import parse

KEYSIGHT = "!CSV A.01.01\n!Source: Standard\n\nBEGIN CH1_DATA\n{}\nEND\n"


@pytest.mark.parametrize(
    "text",
    [
        KEYSIGHT.format("Freq(Hz),S11(REAL),S11(IMAG)\n1000000000,0,0.1\n2000000000,-1,0"),
        KEYSIGHT.format("Freq(Hz),S22(DB),S22(DEG)\n1e9,-20,90\n2e9,0,180"),
        '"# Channel 1"\nFrequency, Formatted Data, Formatted Data\n+1E+009, +0, +.1\n2E9, -1, 0\n',
        "freq[Hz];re:Trc1_S11;im:Trc1_S11;\n1,0E9;0;0,1;\n2,0E9;-1,0;0;\n",
        "% FREQ  S21\n% MHz   Re.   Im.   Mg.   Ph.\n1000 0 0.1 0.1 90\n2000 -1 0 1 180\n",
        "1.0\t0\t0.1\n2.0\t-1\t0\n",
        "1,0 0,0 0,1\n2,0 -1,0 0,0\n",
        '"1000000000","0","0,1"\n"2000000000","-1","0"\n',
        "Freq(GHz),S11(REAL),S11(IMAG),Notes\n1,0,0.1,\n2,-1,0,checked\n",
        "2e9 0 180\n1e9 -20 90\n",
    ],
)
def test_one_trace_however_it_is_written(text):
    data = parse(text, "x.csv")
    np.testing.assert_allclose(data.frequency, [1e9, 2e9])
    np.testing.assert_allclose(data.s, [[[0.1j]], [[-1]]], atol=1e-12)


def test_traces_go_to_their_places():
    heading = "Freq(Hz),S21(MAG),S21(DEG),S11(REAL),S11(IMAG)"
    data = parse(KEYSIGHT.format(f"{heading}\n1e9,0.5,90,0.1,0.2"), "x.csv")
    np.testing.assert_allclose(data.s[0], [[0.1 + 0.2j, 0], [0.5j, 0]], atol=1e-12)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (KEYSIGHT.format("Freq(Hz),S11(DB),S21(DB)\n1e9,-3,-4"), "magnitudes only"),
        ("Frequency, Formatted Data, Formatted Data\n1e9, -3, 0\n2e9, -4, 0", "magnitudes only"),
        (KEYSIGHT.format("Freq(Hz),S11(REAL),S11(IMAG)"), "header but no data"),
        (KEYSIGHT.format("Freq(Hz),S11(REAL),S11(IMAG)\n1e9,1,1")[:-4], "cut off"),
        (KEYSIGHT.format("Time(s),S11(REAL),S11(IMAG)\n0.1,1,1"), "time sweep"),
        ("1e9,0,1\n2e9,0\n", "x.csv:2: this row has 2 numbers"),
        ("1e9 48 -20\n2e9 45 -31\n", "look like ohms"),
        ("1000 0 1\n2000 0 1\n", "have no unit"),
        ("1e9 0 1 0 1\n", "columns are not named"),
    ],
)
def test_what_cannot_be_read_is_explained(text, reason):
    with pytest.raises(InputError, match=reason):
        parse(text, "x.csv")
