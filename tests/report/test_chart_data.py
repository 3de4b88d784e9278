"""The views that the console adds, against closed forms and scikit-rf."""

import json

import numpy as np
import pytest
from support import slabs

import benchctl
from benchctl.report.chart_data import chart_json
from benchctl.report.data import json_text
from benchctl.report.network_charts import smith_charts, time_charts
from benchctl.report.overview import chart_groups, overview
from benchctl.results.charts import Chart, Series

FREQUENCY = np.linspace(8e9, 12e9, 401)


def delayed(frequency, seconds, size):
    s = np.zeros((len(frequency), 2, 2), dtype=complex)
    s[:, 1, 0] = size * np.exp(-2j * np.pi * frequency * seconds)
    return s


def test_a_delay_peaks_at_its_time_and_size():
    (chart,) = time_charts(FREQUENCY, delayed(FREQUENCY, 7e-9, 0.1))
    (series,) = chart.series
    assert series.x[series.y.argmax()] == pytest.approx(7e-9, abs=3e-11)
    assert series.y.max() == pytest.approx(-20, abs=0.05)


def test_what_the_data_cannot_show_is_left_out():
    uneven = np.geomspace(8e9, 12e9, 401)
    assert time_charts(uneven, delayed(uneven, 1e-9, 1)) == []
    assert smith_charts(FREQUENCY, delayed(FREQUENCY, 1e-9, 1)) == []


def test_the_smith_grid_is_the_textbook_circles():
    network = slabs.slab("WR-90", 3e-3, 4.3)
    (chart,) = smith_charts(network.f, network.s)
    np.testing.assert_array_equal(chart.series[0].y, network.s_im[:, 0, 0])
    curves = {one.label: one.x + 1j * one.y for one in chart.grid}
    np.testing.assert_allclose(np.abs(curves["2"] - 2 / 3), 1 / 3)
    np.testing.assert_allclose(np.abs(curves["-0.5j"] - (1 - 2j)), 2)


def test_the_residual_is_what_was_added_to_a_perfect_slab():
    network = slabs.slab("WR-90", 9e-3, 2.3 - 0.01j)
    network.s[:, 0, 0] += 0.001 * np.exp(-2j * np.pi * network.f * 8e-9)
    charts = {one.name: one for one in benchctl.extract(network, "WR-90", "9 mm").charts}
    s11, s21, _ = charts["residual"].series
    assert np.median(s11.y) == pytest.approx(-60, abs=0.5)
    assert np.median(s21.y) < -70


def test_thinning_keeps_a_spike_and_a_window_has_every_point():
    x, y = np.linspace(1e9, 2e9, 100_001), np.zeros(100_001)
    y[54_321] = 7
    chart = Chart("spike", "Spike", "dB", (Series("one", x, y),))
    whole, part = (chart_json(chart, *window) for window in ((), [(1.5, 1.51)]))
    assert (whole["x"]["unit"], whole["series"][0]["y"].max()) == ("GHz", 7)
    assert len(whole["series"][0]["x"]) < 2500
    np.testing.assert_allclose(np.diff(part["series"][0]["x"]), 1e-5)


@pytest.mark.parametrize("sequence", ["magnetic-absorber", "cavity-rod", "polariser-wband"])
def test_every_chart_of_the_report_is_in_a_group(dry_run, sequence):
    outcome = dry_run(sequence)
    assert len(json.loads(json_text(overview(outcome)))["results"]) == len(outcome)
    for result in outcome:
        charts = [chart for group in chart_groups(outcome, result).values() for chart in group()]
        names = {json.loads(json_text(chart_json(chart)))["name"] for chart in charts}
        assert names >= {chart.name for chart in result.charts}
