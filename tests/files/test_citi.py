import numpy as np
import pytest

from benchctl import InputError
from benchctl.files.reading import parse

LISTED = "VAR_LIST_BEGIN\n1e9\n2e9\n3e9\nVAR_LIST_END\n"
SEGMENTS = "SEG_LIST_BEGIN\nSEG 1e9 2e9 2\nSEG 3e9 3e9 1\nSEG_LIST_END\n"


def citi(sweep=LISTED, form="RI", pair="0, 0.1", name="S[2,1]"):
    return (
        f"CITIFILE A.01.01\n#NA VERSION\nNAME DATA\nVAR Freq MAG 3\nDATA E[1] RI\n"
        f"DATA {name} {form}\n{sweep}BEGIN\n9,9\n9,9\n9,9\nEND\nBEGIN\n" + f"{pair}\n" * 3 + "END\n"
    )


@pytest.mark.parametrize("sweep", [LISTED, SEGMENTS])
@pytest.mark.parametrize(
    ("form", "pair"), [("RI", "0,1E-1"), ("MAGANGLE", "0.1, 90"), ("DBANGLE", "-20,0\t90,0")]
)
def test_each_sweep_and_format(sweep, form, pair):
    data = parse(citi(sweep, form, pair), "x")
    assert data.frequency.tolist() == [1e9, 2e9, 3e9]
    np.testing.assert_allclose(data.s, [[[0, 0], [0.1j, 0]]] * 3, atol=1e-15)


def test_packages_are_joined_and_memory_is_left_out():
    memory = citi(pair="1,0").replace("NAME DATA", "NAME MEMORY")
    data = parse(memory + citi() + citi(pair="0.5,0", name="S[1,1]"), "x")
    np.testing.assert_array_equal(data.s[0], [[0.5, 0], [0.1j, 0]])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (citi()[:-8], "x:20: .*cut off"),
        (citi().rpartition("BEGIN")[0], "2 arrays are declared but 1 follow"),
        (citi(sweep=""), "does not list its frequencies"),
        (citi().replace("Freq", "POWER"), "power sweep"),
        (citi(form="MAG", pair="1"), "magnitudes only"),
        (citi(name="E[2]"), r"E\[1\], E\[2\], but no S-parameters"),
        (citi().replace("0, 0.1\n", "", 1), "2 points, not 3"),
        (citi(SEGMENTS.replace("2e9 2", "2e9 99999999999")), "limit"),
    ],
)
def test_what_cannot_be_read_is_explained(text, reason):
    with pytest.raises(InputError, match=reason):
        parse(text, "x")
