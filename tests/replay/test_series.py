"""A series of any technique, its conditions, and the slope with its interval."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from support import slabs
from support.bad_days import CONTROL
from support.benches import SMALL, Scripted

import benchctl

OVEN = SMALL | {"bench.temperature": CONTROL | {"model": "lakeshore-336"}}


def slope(outcome, key="eps_real_per_kelvin"):
    found = next(one for one in outcome.series[0].details if one.key == key)
    return found.value, 1.96 * found.u


def steps_of(name):
    return benchctl.check(name).manifest()["sequence"]["steps"]


def test_a_simulated_slope_is_recovered_and_each_sweep_is_shown_at_once(dry_run):
    outcome = dry_run("heated-wr90", OVEN, operator=(operator := Scripted()))
    value, half = slope(outcome)
    assert abs(value + 0.004) < half < 0.0006
    assert outcome.series[0].trust == "sound"
    assert [(one.name, one.conditions, one.summary) for one in operator.shown] == [
        (one.name, one.conditions, one.summary) for one in outcome
    ]


def test_the_thickness_cancels_from_the_slope_and_drift_does_not(dry_run):
    steady = {"repeatability": {"phase_drift": "0 deg", "gain_drift": "0 dB"}}
    vague = {"samples.polymer.thickness": "5 mm ± 0.1 mm", "analysis.method": "nist"}
    outcome = dry_run("heated-wr90", SMALL | steady | vague)
    each = 1.96 * outcome[0].uncertainty.summary["eps_real"]
    # Independent errors of that size, at 25, 45, 65 and 85 °C, would give each/√2000.
    assert slope(outcome)[1] < 0.15 * each / 2000**0.5
    slow = {"steps.1.series.settle": "3 h"}
    assert (
        slope(dry_run("heated-wr90", SMALL | slow))[1] > 5 * slope(dry_run("heated-wr90", SMALL))[1]
    )


@pytest.mark.parametrize("name", ["probe-liquid", "cavity-rod"])
def test_other_techniques_repeat_with_their_own_standards(dry_run, name):
    sample = next(iter(benchctl.check(name).sequence.samples))
    series = {"series": {"sample": sample, "temperature": ["25 °C", "45 °C"], "settle": "1 s"}}
    keys = {"steps": [*steps_of(name), series], f"simulate.samples.{sample}.eps_per_kelvin": -0.004}
    outcome = dry_run(name, keys)
    assert outcome[-2].summary["eps_real"] == pytest.approx(
        outcome[0].summary["eps_real"], rel=0.01
    )
    value, half = slope(outcome)
    assert abs(value + 0.004) < half


def test_a_long_series_over_time_keeps_its_pace_and_a_small_folder(no_plots):
    series = {"series": {"sample": "abs", "every": "30 s", "count": 22}}
    keys = {"sweep.points": 21, "steps.1": series}
    outcome = benchctl.run("trl-wr90", dry_run=True, overrides=keys, out="s")
    times = [one.conditions["time_s"] for one in outcome]
    np.testing.assert_allclose(times, 30 * np.arange(22), atol=0.5)
    value, half = slope(outcome, "eps_real_per_hour")
    assert abs(value) < half
    results = Path("s/results")
    assert sorted(one.name for one in results.glob("*.s2p")) == ["abs-1.s2p", "abs-22.s2p"]
    spectra = np.genfromtxt(results / "spectra.csv", delimiter=",", names=True)
    np.testing.assert_allclose(
        spectra["eps_real"][spectra["result"] == 7], outcome[6].eps.real, 1e-6
    )
    rows = list(csv.DictReader((results / "summary.csv").read_text(encoding="utf-8").splitlines()))
    assert [float(row["time_s"]) for row in rows] == times
    saved = json.loads((results / "results.json").read_bytes())
    assert (len(saved["results"]), saved["series"][0]["details"]["sweeps"]) == (22, 22)


def test_a_temperature_that_leaves_its_window_puts_the_slope_in_doubt(dry_run):
    series = {"count": 2, "every": "1 min", "temperature": ["25 °C", "45 °C"], "settle": "0 s"}
    keys = {"steps.1.series": series | {"sample": "polymer"}}
    keys["simulate.oven"] = {"fault": "dead-heater", "above": "44.55 °C"}
    outcome = dry_run("heated-wr90", OVEN | keys)
    assert ["unsteady-temperature" in one.codes for one in outcome] == [False] * 3 + [True]
    assert outcome.series[0].trust == "doubtful"


@pytest.mark.parametrize(
    ("name", "series", "words"),
    [
        ("trl-wr90", {"sample": "abs"}, "give a 'count'"),
        ("trl-wr90", {"sample": "abs", "count": 20000}, "at most 10,000"),
        ("trl-wr90", {"sample": "abs", "temperature": ["-300 °C"]}, "absolute zero"),
        ("two-airline", {"count": 2}, "exchanged by hand"),
    ],
)
def test_a_mistake_is_found_before_the_run(name, series, words):
    series = {"sample": next(iter(benchctl.check(name).sequence.samples))} | series
    with pytest.raises(benchctl.InputError, match=words):
        benchctl.check(name, None, {"steps": [*steps_of(name), {"series": series}]})


def test_a_list_of_files_gives_the_same(cli):
    rows = ["file;Temperature (K);time (min)"]
    for at, celsius in enumerate((20, 40, 60)):
        slabs.slab("WR-90", 5e-3, 3.2 - 0.004 * (celsius - 25) - 0.03j).write_touchstone(
            f"t{at}.s2p"
        )
        rows.append(f"t{at}.s2p;{celsius + 273},15;{10 * at}")
    Path("list.csv").write_text("\n".join(rows), encoding="utf-8")
    found = cli("extract", "list.csv", "--fixture=WR-90", "--thickness=5mm", "--json").json
    assert found["results"][1]["conditions"] == {"time_s": 600, "temperature_c": 40}
    assert found["series"][0]["trust"] == "sound"
    details = found["series"][0]["details"]
    assert details["eps_real_per_kelvin"] == pytest.approx(-0.004, rel=1e-3)
    assert details["coefficient_ppm_per_kelvin"] == pytest.approx(-4000 / 3.14, rel=1e-3)
    Path("list.csv").write_text("file,temperature\nt0.s2p,300\nt1.s2p,40 C", encoding="utf-8")
    ran = cli("extract", "list.csv", "--fixture=WR-90", "--thickness=5mm")
    assert "list.csv:2: temperature: a temperature needs a unit" in ran.err


@pytest.mark.parametrize(("second", "cause"), [("3,", "thickness"), ("5,9GHz:10GHz", "band")])
def test_files_that_are_not_alike_give_no_sound_slope(cli, second, cause):
    slabs.slab("WR-90", 5e-3, 2.6 - 0.02j).write_touchstone("a.s2p")
    slabs.slab("WR-90", int(second[0]) * 1e-3, 2.05 - 0.02j).write_touchstone("b.s2p")
    rows = f"file,temperature (°C),thickness (mm),band\na.s2p,22.5,5,\nb.s2p,23.1,{second}"
    Path("list.csv").write_text(rows, encoding="utf-8")
    found = cli("extract", "list.csv", "--fixture=WR-90", "--json").json
    assert [one["trust"] for one in found["results"]] == ["sound", "sound"]
    assert found["series"][0]["trust"] == "doubtful"
    assert f"differ in {cause}," in found["series"][0]["findings"][0]["message"]


def test_a_redo_that_is_not_carried_out_keeps_the_series(dry_run, tmp_path):
    operator = Scripted([None] * 4 + [benchctl.Answer.STOP])
    operator.review = lambda redo: benchctl.Answer.REDO
    with pytest.raises(benchctl.StoppedError):
        dry_run("heated-wr90", SMALL, operator=operator)
    assert len(benchctl.replay(tmp_path / "session-0")) == 4
