"""A plot does not depend on those that were drawn before it."""

import numpy as np

from benchctl.report.plots import draw
from benchctl.results.charts import Chart, Series


def test_a_plot_is_the_same_whatever_came_before():
    x = np.linspace(1e9, 2e9, 50)
    charts = [
        Chart("band", "A", "y", (Series("a", x, x / 1e9, 0 * x + 0.1),), shaded=((1e9, 1.2e9),)),
        Chart("points", "B", "dB", (Series("b", x[:3] / 1e9, -x[:3], x[:3], "points"),), "t", "s"),
        Chart("nothing", "C", "", (Series("c", x, x * np.nan),)),
        Chart("log", "D", "y", tuple(Series(str(n), 10 * x, n * x) for n in range(6)), log_x=True),
        Chart("empty", "E", "y", (), log_x=True),
    ]
    first = [draw(chart) for chart in charts]
    assert len(set(first)) == len(charts)
    assert [draw(chart) for chart in charts[::-1]] == first[::-1]
