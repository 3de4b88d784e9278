import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchctl import InputError, units


@pytest.mark.parametrize(
    ("text", "value", "u"),
    [
        ("9.626mm", 9.626e-3, 0),
        ("250 um", 250e-6, 0),
        ("250 µm", 250e-6, 0),
        ("62mil", 1.5748e-3, 0),
        ("5 m", 5, 0),
        ("2,5 mm", 2.5e-3, 0),
        ("5mm±0.01mm", 5e-3, 1e-5),
        ("5mm+-10um", 5e-3, 1e-5),
        ("5 +/- 0.01 mm", 5e-3, 1e-5),
        ("5 mm ± 1 %", 5e-3, 5e-5),
    ],
)
def test_lengths(text, value, u):
    measured = units.parse_measured(text, units.LENGTH)
    assert (measured.value, measured.u) == pytest.approx((value, u))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("5", "write '5 mm'"),
        ("5 GHz", "not a unit of length"),
        ("9,626 mm", "decimals or thousands"),
    ],
)
def test_a_bad_length_shows_the_right_spelling(text, words):
    with pytest.raises(InputError, match=words):
        units.LENGTH.parse(text)


@given(st.floats(1e-12, 1e13))
def test_written_values_read_back_exactly(value):
    for dimension in (units.LENGTH, units.FREQUENCY, units.DELAY):
        assert dimension.parse(dimension.write(value)) == value


@pytest.mark.parametrize(
    ("value", "u", "text"),
    [(2.324512, 0.00437, "2.3245 ± 0.0044"), (16.8, 0.996, "16.8 ± 1.0"), (2.5, 0, "2.5")],
)
def test_values_are_rounded_to_their_uncertainty(value, u, text):
    assert units.show_measured(value, u) == text
