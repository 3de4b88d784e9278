import numpy as np
import pytest

from benchctl import InputError

COARSE = {"sweep": {"start": "9.5 GHz", "stop": "10.4 GHz", "points": 401, "if_bandwidth": 100}}


@pytest.mark.parametrize("bench", ["e8364c", "znb"])
def test_a_wide_sweep_finds_what_a_narrow_one_measures(dry_run, bench):
    with pytest.raises(InputError, match="spans only"):
        dry_run("cavity-rod", COARSE, bench)
    result = dry_run("cavity-rod", COARSE | {"steps.0.cavity.narrow": True}, bench)[0]
    assert result.trust == "sound"
    assert result.summary["tan_delta"] == pytest.approx(0.005, rel=0.05)
    for trace in next(chart for chart in result.charts if chart.name == "sweep").series[:2]:
        assert np.isin(np.linspace(9.5e9, 10.4e9, 401).round(), trace.x.round()).all()
        assert len(trace.x) > 790


def test_it_needs_a_sweep_that_it_may_change(dry_run):
    with pytest.raises(InputError, match="needs a linear sweep"):
        dry_run("split-cylinder", sweep__spacing="log")
