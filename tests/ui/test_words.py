"""What the console says, it says plainly and once."""

from dataclasses import replace

import numpy as np

import benchctl
from benchctl.report.overview import overview
from benchctl.results.findings import Finding
from benchctl.ui.activity import Activity
from benchctl.ui.operator import PageOperator

DEVICE = benchctl.Result("device", "trl", np.linspace(1e9, 10e9, 10))


def shown(*findings):
    return overview(benchctl.Outcome("", (replace(DEVICE, findings=findings),)))["results"][0]


def test_a_check_that_failed_at_some_points_is_not_denied():
    some = Finding("poor-separation", "Hidden.", ranges=((9e9, 10e9),), excludes=True)
    assert shown()["meaning"] == "No check failed."
    assert shown(some)["trust"] == "sound"
    assert shown(some)["meaning"].startswith("A check failed in a part of the band")


def test_a_wrong_standard_is_headed_so_and_its_step_is_counted_from_one(dry_run, cli):
    keys = {"sweep.points": 41, "simulate.analyser.faults": ["wrong-standard@3"]}
    (result,) = overview(dry_run("trl-wr90", keys))["results"]
    headings = {one["code"]: one["heading"] for one in result["findings"]}
    assert headings["wrong-standard"] == "Wrong standard"
    assert "the standards of step 1 were wrong" in cli("resume", "session-0", "--json").err


def test_a_note_is_given_once():
    note, activity = Finding("half-wave", "A note.", severity="note"), Activity()
    activity.update(notices=[])
    for _ in range(5):
        PageOperator(activity).tell("Trying again.")
    assert (activity.state["notices"], len(shown(*[note] * 5)["findings"])) == (
        ["Trying again."],
        1,
    )


def test_too_long_a_value_is_refused_in_plain_words(client, setup):
    def mistakes(**changes):
        return [one["message"] for one in client.call("bench/check", **setup | changes)["mistakes"]]

    (long_name,) = mistakes(samples=[{"name": "x" * 201, "like": "abs", "thickness": "2 mm"}])
    assert long_name.endswith("this has 201 characters, and the limit is 200")
    (many,) = mistakes(changes={"analysis.at": ",".join(["9 GHz"] * 101)})
    assert many.endswith("this has 101 items, and the limit is 100")


def test_a_mistake_that_five_samples_share_is_given_once(client, setup):
    five = [{"name": f"cut-{k}", "like": "abs", "thickness": "5 mm"} for k in range(5)]
    checked = client.call(
        "bench/check", **setup | {"samples": five, "changes": {"fixture.holder": "1 mm"}}
    )
    assert [one["field"] for one in checked["mistakes"]] == ["fixture.holder"]
